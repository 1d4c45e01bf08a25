//! The library against a brute-force search, the rules for words, and inputs built to explode.

mod citations;
mod gaps;
mod oracle;
mod repetition;
mod sieve;
mod words;
