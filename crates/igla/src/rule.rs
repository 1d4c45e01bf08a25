//! What a match is, and which matches are reported.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::Error;

/// Which occurrences a [`Matcher`](crate::Matcher) reports. Its names as text are `all`, `longest` and `first`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Every occurrence, overlapping too, ordered by start and then by end.
    #[default]
    All,
    /// The leftmost occurrence, the longest of those, and so on from its end.
    Longest,
    /// The leftmost occurrence, the earliest of those in the list, and so on from its end.
    First,
}

impl Rule {
    fn name(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Longest => "longest",
            Self::First => "first",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let rule = [Self::All, Self::Longest, Self::First].into_iter().find(|rule| rule.name() == name);
        rule.ok_or_else(|| Error::UnknownRule { name: name.to_owned() })
    }
}

/// An occurrence of a pattern. Its offsets are bytes of the text as it was given, whatever was ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    pub(crate) pattern: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Match {
    /// A match of the pattern at a 0-based place in the list, for a search that is written outside this crate.
    #[inline]
    pub fn new(pattern: usize, range: Range<usize>) -> Self {
        Self { pattern, start: range.start, end: range.end }
    }

    /// The pattern's place in the list, from 0. Of patterns that are equal, the first is named.
    #[inline]
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// `start..end`, for slicing the text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}
