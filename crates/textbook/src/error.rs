use std::fmt;
use std::str::FromStr;

use crate::Algorithm;

/// Why an algorithm could not be set up or explained.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A pattern has no symbols.
    EmptyPattern {
        /// Its 0-based place in the list.
        index: usize,
    },
    /// No algorithm has this name.
    UnknownAlgorithm(String),
    /// No letter codes have this name.
    UnknownCodes(String),
    /// Rabin-Karp was given a modulus of zero.
    ZeroModulus,
    /// An explanation was asked for no pattern, or for several with an algorithm that takes one.
    PatternCount {
        /// The algorithm asked for.
        algorithm: Algorithm,
        /// How many patterns it was given.
        given: usize,
    },
    /// An explanation that cannot do without a text was given none.
    NoText(Algorithm),
    /// Pattern and text were to be joined for an algorithm that has no table of one string.
    NotJoinable(Algorithm),
    /// An input, a table or a trace is past its limit.
    TooLarge {
        /// What was counted, such as "characters of text to explain".
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyPattern { index } => write!(f, "pattern {index} (counting from 0) is empty"),
            Self::UnknownAlgorithm(name) => {
                let names: Vec<_> = Algorithm::ALL.iter().map(|a| a.name()).collect();
                write!(f, "unknown algorithm {name:?}; choose from {}", names.join(", "))
            }
            Self::UnknownCodes(name) => {
                write!(f, "unknown codes {name:?}; choose from unicode, a0, a1, digits")
            }
            Self::ZeroModulus => f.write_str("the modulus must be at least 1"),
            Self::PatternCount { algorithm, given: 0 } => write!(f, "{algorithm} needs a pattern"),
            Self::PatternCount { algorithm, given } => {
                let names: Vec<_> =
                    Algorithm::ALL.iter().filter(|a| a.takes_many()).map(|a| a.name()).collect();
                write!(f, "{algorithm} takes one pattern, not {given}; these take many: {}", names.join(", "))
            }
            Self::NoText(algorithm) => {
                write!(f, "no text: give {algorithm} the text itself after the pattern")
            }
            Self::NotJoinable(algorithm) => {
                write!(f, "pattern and text are joined only for kmp and z, not {algorithm}")
            }
            Self::TooLarge { what, limit } => write!(f, "too many {what}: the limit is {limit}"),
        }
    }
}

impl std::error::Error for Error {}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        let known = Self::ALL.iter().copied().find(|algorithm| algorithm.name() == wanted);
        known.or((wanted == "mp").then_some(Self::Kmp)).ok_or_else(|| Error::UnknownAlgorithm(name.into()))
    }
}
