use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The name of an algorithm. It prints and parses as on the command line: `kmp-strong`, `boyer-moore`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// [`Naive`](crate::Naive).
    Naive,
    /// [`Kmp`](crate::Kmp), which also parses from `mp`.
    Kmp,
    /// [`KmpStrong`](crate::KmpStrong).
    KmpStrong,
    /// [`RabinKarp`](crate::RabinKarp).
    RabinKarp,
    /// [`Z`](crate::Z).
    Z,
    /// [`BoyerMoore`](crate::BoyerMoore).
    BoyerMoore,
    /// [`Horspool`](crate::Horspool).
    Horspool,
    /// [`QuickSearch`](crate::QuickSearch).
    QuickSearch,
    /// [`ShiftOr`](crate::ShiftOr).
    ShiftOr,
    /// [`Automaton`](crate::Automaton).
    Automaton,
    /// [`TwoWay`](crate::TwoWay).
    TwoWay,
    /// [`AhoCorasick`](crate::AhoCorasick).
    AhoCorasick,
    /// [`SuffixTree`](crate::SuffixTree).
    SuffixTree,
}

impl Algorithm {
    /// Every algorithm, in the order of a course.
    pub const ALL: &[Self] = &[
        Self::Naive,
        Self::Kmp,
        Self::KmpStrong,
        Self::RabinKarp,
        Self::Z,
        Self::BoyerMoore,
        Self::Horspool,
        Self::QuickSearch,
        Self::ShiftOr,
        Self::Automaton,
        Self::TwoWay,
        Self::AhoCorasick,
        Self::SuffixTree,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The name in a book.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// Whether it is made for many patterns at once.
    pub fn takes_many(self) -> bool {
        matches!(self, Self::RabinKarp | Self::AhoCorasick | Self::SuffixTree)
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Naive => ("naive", "Naive search"),
            Self::Kmp => ("kmp", "Knuth-Morris-Pratt"),
            Self::KmpStrong => ("kmp-strong", "Knuth-Morris-Pratt, strong table"),
            Self::RabinKarp => ("rabin-karp", "Rabin-Karp"),
            Self::Z => ("z", "Z algorithm"),
            Self::BoyerMoore => ("boyer-moore", "Boyer-Moore"),
            Self::Horspool => ("horspool", "Horspool"),
            Self::QuickSearch => ("quick-search", "Quick Search"),
            Self::ShiftOr => ("shift-or", "Shift-Or"),
            Self::Automaton => ("automaton", "String-matching automaton"),
            Self::TwoWay => ("two-way", "Two-Way"),
            Self::AhoCorasick => ("aho-corasick", "Aho-Corasick"),
            Self::SuffixTree => ("suffix-tree", "Suffix tree"),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        let known = Self::ALL.iter().copied().find(|algorithm| algorithm.name() == wanted);
        known.or((wanted == "mp").then_some(Self::Kmp)).ok_or_else(|| Error::UnknownAlgorithm(name.into()))
    }
}
