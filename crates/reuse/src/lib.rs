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
//! A *word* is a run of letters and digits; in scripts written without spaces each character is one. Words are
//! compared without regard to case, ligatures or Unicode normal form, and a word hyphenated at a line's end is
//! one word. A *passage* is a run of words that stands in both documents and cannot be made longer at either end.

#![forbid(unsafe_code)]

// The steps, in order. A *gram* is a window of `min_words` words.
//
//   words          text -> folded words
//   vocabulary     words -> numbers
//   corpus         all documents -> one array of word numbers
//   fingerprints   the array -> which grams are equal
//   grams          equal grams -> classes, and where each occurs
//   sweep          one document -> the stretches it shares with each of the others
//   rank           the stretches -> the pairs with the highest shares
//   runs           a pair's stretches -> its passages
mod comparer;
mod corpus;
mod fingerprints;
mod grams;
mod rank;
mod results;
mod runs;
mod sweep;
mod vocabulary;
mod words;

pub use comparer::{Comparer, Document};
pub use results::{Comparison, Error, Pair, Passage, Summary};
