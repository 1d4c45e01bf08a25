//! Finds the passages that documents share, word for word.
//!
//! ```
//! use igla_reuse::{Comparer, Document};
//!
//! let essay = "I say: The Quick, brown\nfox jumps far away";
//! let source = "the quick brown fox jumps";
//! let found = Comparer::new().min_words(5).compare([essay, source].map(Document::new))?;
//!
//! let pair = &found.pairs[0];
//! assert_eq!((pair.a, pair.b, pair.b_share), (0, 1, 1.0));
//! assert_eq!(&essay[pair.passages[0].a_range()], "The Quick, brown\nfox jumps");
//! # Ok::<(), igla_reuse::Error>(())
//! ```
//!
//! A *word* is a run of letters and digits; in scripts written without spaces each character is one, though it
//! takes more of those to make a passage. Words are compared without regard to case, ligatures, Unicode normal form
//! or look-alike letters, and a word hyphenated at a line's end is one word. A *passage* is a run of words that stands
//! in both documents and cannot be made longer at either end. A [`Report`] shows them in a browser.

#![forbid(unsafe_code)]

// The steps, in order. A *gram* is a window of `min_words` words.
//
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
mod citations;
mod comparer;
mod corpus;
mod discounts;
mod disguises;
mod fingerprints;
mod grams;
mod junctions;
mod parallel;
mod rank;
mod repeats;
mod report;
mod results;
mod runs;
mod search;
mod sweep;
mod vocabulary;
mod words;

pub use comparer::{Comparer, Document};
pub use report::{Entry, Report};
pub use results::{Citation, Comparison, Error, Pair, Passage, Summary};
