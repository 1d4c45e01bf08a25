//! Exact string search: one pattern or ten million, in a slice or a stream.
//!
//! - [`find`] and [`rfind`] look for one pattern once, and a [`Finder`] many times.
//! - A [`Matcher`] looks for a whole list in one pass. It can ignore case, accents, typography and spacing, keep to
//!   whole words, [replace](Matcher::replace) and [mask](Matcher::mask), and take its text as a [`Stream`].
//!
//! ```
//! use igla::{Matcher, Rule};
//!
//! assert_eq!(igla::find(b"haystack", "st"), Some(3));
//!
//! let matcher = Matcher::builder().rule(Rule::Longest).ignore_case(true).build(["new", "new york"])?;
//! let found = matcher.find(b"in New York").unwrap();
//! assert_eq!((found.pattern(), found.range()), (1, 3..11));
//! # Ok::<(), igla::Error>(())
//! ```
//!
//! Texts and patterns are any bytes, and offsets count the bytes of the text as it was given. Time is linear in the
//! text, the patterns and the matches reported, with one exception under [`ignore_typography`](MatcherBuilder::ignore_typography)
//! and one under [`allow`](MatcherBuilder::allow). Vector instructions are [chosen](backend) at run time, and the answer
//! never depends on them.

// Without a vector back end, the kernels' forms for shuffles and gathers are never called.
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
#![deny(unsafe_code)]

mod allowed;
mod builder;
mod error;
mod finder;
mod fold;
#[doc(hidden)]
pub mod forced;
#[allow(unsafe_code)]
mod kernel;
#[doc(hidden)]
pub mod kmers;
mod lines;
mod many;
mod matcher;
mod matches;
mod method;
mod ngrams;
mod parts;
#[doc(hidden)]
pub mod pool;
#[doc(hidden)]
pub mod prices;
mod replace;
mod rule;
mod select;
mod single;
mod split;
mod stream;
mod strings;
mod support;
mod typography;
mod unicode;
#[allow(unsafe_code)]
mod vector;
mod words;

pub use builder::MatcherBuilder;
pub use error::Error;
pub use finder::{Finder, Occurrences, find, rfind};
#[doc(hidden)]
pub use kernel::classes::Places;
pub use matcher::Matcher;
pub use matches::Matches;
pub use replace::ReplaceStream;
#[doc(hidden)]
pub use replace::Splicer;
pub use rule::{Match, Rule};
pub use stream::{Stream, StreamMatch};
pub use unicode::{fold_case, is_word_char, stands_alone};

/// The name of the instruction set in use: `scalar`, `sse2`, `avx2`, `avx512` or `neon`.
///
/// It is the fastest that the processor has, unless the environment variable `IGLA_SIMD` names another.
///
/// # Errors
/// When `IGLA_SIMD` names one that is unknown or that the processor lacks. Searches ignore such a request.
pub fn backend() -> Result<&'static str, Error> {
    vector::Backend::requested().map_err(|name| Error::UnavailableBackend { name })?;
    Ok(vector::Backend::chosen().name())
}

/// The manual's and the design's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../DESIGN.md")]
struct Design;
