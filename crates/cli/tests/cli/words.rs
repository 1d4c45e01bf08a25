//! What is equal, and what a word is.
