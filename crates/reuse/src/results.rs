//! What a comparison returns.

use std::fmt;
use std::ops::Range;

/// The outcome of a comparison. Documents are numbered in the order given, with the sources after them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// One entry for each document and source.
    pub documents: Vec<Summary>,
    /// The pairs that share a passage, ordered by the larger of their two shares, highest first.
    pub pairs: Vec<Pair>,
    /// Whether [`max_pairs`](crate::Comparer::max_pairs) left pairs out. None of those has a higher share than
    /// the last one listed.
    pub pairs_capped: bool,
}

/// One document's totals. No cap, and no `min_share`, affects them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many words it has.
    pub words: usize,
    /// How many of them are in a passage shared with any document that it was compared with.
    pub shared_words: usize,
    /// `shared_words` as a fraction of `words`; 0 for a document without words.
    pub share: f64,
    /// How many of its words have look-alike letters from another alphabet. They were compared as they read.
    pub mixed_words: usize,
    /// How many blank letters it has for spaces, and spaces too thin to see inside words.
    pub invisible_characters: usize,
}

/// Two documents that share at least one passage.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The number of the earlier document.
    pub a: usize,
    /// The number of the later document; when there are sources, this is the source.
    pub b: usize,
    /// How many of `a`'s words are in passages shared with `b`.
    pub a_shared_words: usize,
    /// How many of `b`'s words are in passages shared with `a`.
    pub b_shared_words: usize,
    /// `a_shared_words` as a fraction of `a`'s words.
    pub a_share: f64,
    /// `b_shared_words` as a fraction of `b`'s words.
    pub b_share: f64,
    /// The passages, ordered by their start in `a`, then in `b`. Text that stands twice in one document and
    /// three times in the other makes six.
    pub passages: Vec<Passage>,
    /// Whether [`max_passages`](crate::Comparer::max_passages) left passages out. The shares count them all.
    pub passages_capped: bool,
    /// For each side, in order: the bytes of the words inside its passages that are not shared.
    pub(crate) changed: [Vec<[u32; 2]>; 2],
}

/// A run of words that stands in two documents and cannot be made longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passage {
    pub(crate) a: [u32; 2],
    pub(crate) b: [u32; 2],
    pub(crate) words: u32,
    pub(crate) citations: [Option<Citation>; 2],
}

/// A way of using another's words openly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Citation {
    /// In quotation marks, or in a line that begins with `> `.
    Quotation,
    /// In a list of references, under a heading such as "Bibliography".
    References,
}

impl Passage {
    /// Its bytes in the text of the pair's `a`, from the start of the first word to the end of the last.
    pub fn a_range(&self) -> Range<usize> {
        self.a[0] as usize..self.a[1] as usize
    }

    /// Its bytes in the text of the pair's `b`.
    pub fn b_range(&self) -> Range<usize> {
        self.b[0] as usize..self.b[1] as usize
    }

    /// Its length in words, without those in its [gaps](crate::Comparer::max_gap).
    pub fn words(&self) -> usize {
        self.words as usize
    }

    /// How it is cited, if three quarters of it are, in either document. What a source cites does not count.
    /// It is `None` unless [`mark_citations`](crate::Comparer::mark_citations) was set.
    pub fn citation(&self) -> Option<Citation> {
        self.a_citation().or(self.b_citation())
    }

    /// The same for the pair's `a` alone.
    pub fn a_citation(&self) -> Option<Citation> {
        self.citations[0]
    }

    /// The same for the pair's `b` alone.
    pub fn b_citation(&self) -> Option<Citation> {
        self.citations[1]
    }
}

/// Why a comparison was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A setting has a value that makes no sense.
    InvalidOption {
        /// The name of the setter.
        name: &'static str,
        /// What it accepts.
        expected: &'static str,
    },
    /// One text is 4 GiB or longer.
    TextTooLong {
        /// Its length in bytes.
        len: usize,
    },
    /// All the texts together have too many words.
    TooManyWords {
        /// How many they may have.
        limit: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidOption { name, expected } => write!(f, "{name} must be {expected}"),
            Self::TextTooLong { len } => write!(f, "a text has {len} bytes; each must be under 4 GiB"),
            Self::TooManyWords { limit } => write!(f, "the texts have more than {limit} words in all"),
        }
    }
}

impl std::error::Error for Error {}
