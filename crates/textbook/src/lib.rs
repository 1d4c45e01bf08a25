//! The classic string-matching algorithms, written to be read, watched and measured.
//!
//! Each works on slices of bytes or of characters, reports overlapping occurrences, and exposes its tables.
//!
//! ```
//! use igla_textbook::{Kmp, Search};
//!
//! let kmp = Kmp::new(b"abab")?;
//! assert_eq!(kmp.prefix(), [0, 0, 1, 2]);
//! assert_eq!(kmp.find(b"cababab"), Some(1));
//! assert_eq!(kmp.find_all(b"cababab"), [1, 3]);
//! # Ok::<(), igla_textbook::Error>(())
//! ```
//!
//! An algorithm has one loop, which tells an [`Observer`] what it does. Listing, counting and tracing are
//! observers, and the events that an observer ignores compile to nothing. [`Searcher`] picks an algorithm
//! at run time:
//!
//! ```
//! use igla_textbook::{Algorithm, Counter, Search, Searcher};
//!
//! let searcher = Searcher::new("boyer-moore".parse::<Algorithm>()?, &["GCAGAGAG"])?;
//! let mut counter = Counter::new();
//! let _ = searcher.search(b"GCATCGCAGAGAGTATACAGTACG", &mut counter);
//! assert_eq!((counter.matches, counter.comparisons), (1, 17));
//! # Ok::<(), igla_textbook::Error>(())
//! ```
//!
//! The cargo feature `explain` adds `explain()`, which records a run as text, JSON or an HTML page.
//!
//! In the costs, n is the length of the text, m of the pattern (or of all patterns together), σ the number
//! of distinct symbols and z the number of occurrences. For speed alone, use the crate `igla`.

#![forbid(unsafe_code)]

mod algorithm;
mod algorithms;
mod checks;
mod error;
#[cfg(feature = "explain")]
mod explain;
mod index;
mod observer;
mod search;
mod searcher;
mod stopwatch;
mod symbol;
mod window;

pub use algorithm::Algorithm;
pub use algorithms::aho_corasick::AhoCorasick;
pub use algorithms::automaton::Automaton;
pub use algorithms::bad_character::BadCharacter;
pub use algorithms::bndm::Bndm;
pub use algorithms::boyer_moore::BoyerMoore;
pub use algorithms::fm_index::FmIndex;
pub use algorithms::horspool::Horspool;
pub use algorithms::kmp::Kmp;
pub use algorithms::kmp_strong::KmpStrong;
pub use algorithms::naive::Naive;
pub use algorithms::quick_search::QuickSearch;
pub use algorithms::rabin_karp::RabinKarp;
pub use algorithms::rolling_hash::{Codes, Hashing};
pub use algorithms::shift_or::ShiftOr;
pub use algorithms::simd::Simd;
pub use algorithms::suffix_array::SuffixArray;
pub use algorithms::suffix_tree::SuffixTree;
pub use algorithms::two_way::TwoWay;
pub use algorithms::wu_manber::WuManber;
pub use algorithms::z::Z;
pub use error::Error;
#[cfg(feature = "explain")]
pub use explain::{Explanation, Lesson, explain};
pub use observer::{Counter, Event, Flow, Observer, Occurrence, Reason, Table};
pub use search::Search;
pub use searcher::Searcher;
pub use stopwatch::{Measurement, Stopwatch, Unfinished};
pub use symbol::Symbol;

/// The manual's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Manual;
