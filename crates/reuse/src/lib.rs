#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The steps, in order. A *gram* is a window of `min_words` words.
//
//   sieve, excerpts       a source -> the parts of it that the steps below need
//   words, disguises      text -> folded words, as they read
//   vocabulary            words -> numbers
//   corpus                all documents -> one array of word numbers
//   discounts, citations  templates, common text and quotations -> blanks in the array
//   fingerprints, repeats the array -> which grams are equal
//   grams                 equal grams -> classes, and where each occurs
//   junctions             the array -> where equal words go on after a gap
//   sweep                 one document -> the stretches it shares with each of the others
//   runs, chains          a pair's stretches and junctions -> its passages
//   rank, search          all of these -> the pairs with the highest shares
//   report                the pairs -> a page
mod chains;
mod characters;
mod citations;
mod compare;
mod comparer;
mod corpus;
mod discounts;
mod disguises;
mod excerpts;
mod fingerprints;
mod grams;
mod junctions;
mod look_alikes;
mod pairing;
mod rank;
mod repeats;
mod report;
mod results;
mod runs;
mod search;
mod sieve;
mod strand;
mod sweep;
mod vocabulary;
mod words;

pub use compare::Document;
pub use comparer::Comparer;
pub use excerpts::Excerpts;
pub use report::{Entry, Report};
pub use results::{Citation, Comparison, Error, Pair, Passage, Summary};
pub use sieve::Sieve;
