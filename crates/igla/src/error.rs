//! What can go wrong.

use std::fmt;

/// Why a request was refused. A search itself never fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A [`Matcher`](crate::Matcher) was given an empty pattern.
    EmptyPattern {
        /// Its place in the list, from 0.
        index: usize,
    },
    /// A pattern has only characters that [`ignore_typography`](crate::MatcherBuilder::ignore_typography) leaves out.
    InvisiblePattern {
        /// Its place in the list, from 0.
        index: usize,
    },
    /// [`word_chars`](crate::MatcherBuilder::word_chars) was given white space or a control character.
    SpaceInWords {
        /// The character.
        character: char,
    },
    /// A pattern is too long.
    PatternTooLong {
        /// Its place in the list, from 0.
        index: usize,
        /// The most bytes allowed.
        limit: usize,
    },
    /// The list has too many patterns.
    TooManyPatterns {
        /// The most patterns allowed.
        limit: usize,
    },
    /// The patterns together are too long.
    ListTooLarge {
        /// The most bytes allowed.
        limit: usize,
    },
    /// There is not exactly one replacement for each pattern.
    ReplacementCount {
        /// How many patterns there are.
        patterns: usize,
        /// How many replacements were given.
        replacements: usize,
    },
    /// A name is not that of a [`Rule`](crate::Rule).
    UnknownRule {
        /// The name.
        name: String,
    },
    /// `IGLA_SIMD` names a back end that is unknown or that the processor lacks.
    UnavailableBackend {
        /// The name.
        name: String,
    },
    /// The [allowed phrases](crate::MatcherBuilder::allow) have a fault that patterns can have.
    AllowedPhrase {
        /// What it is.
        cause: Box<Error>,
    },
    /// [`ngrams`](crate::MatcherBuilder::ngrams) was given 0, or too high a number.
    RunLength {
        /// The most words allowed in a run.
        limit: usize,
    },
    /// [`ngrams`](crate::MatcherBuilder::ngrams) was combined with word characters or domains.
    WordCharsInRuns,
    /// The entries for [`ngrams`](crate::MatcherBuilder::ngrams) have too many words.
    TooManyWords {
        /// The most words allowed.
        limit: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyPattern { index } => write!(f, "pattern {index} (counting from 0) is empty"),
            Self::InvisiblePattern { index } => {
                write!(
                    f,
                    "pattern {index} (counting from 0) has only invisible characters, which are ignored"
                )
            }
            Self::SpaceInWords { character } => {
                write!(f, "{character:?} cannot be part of a word: it is white space or a control character")
            }
            Self::PatternTooLong { index, limit } => {
                write!(f, "pattern {index} (counting from 0) is longer than the limit of {limit} bytes")
            }
            Self::TooManyPatterns { limit } => write!(f, "there are more patterns than the limit of {limit}"),
            Self::ListTooLarge { limit } => {
                write!(f, "the patterns together are longer than the limit of {limit} bytes")
            }
            Self::ReplacementCount { patterns, replacements } => {
                write!(
                    f,
                    "each pattern needs one replacement (patterns: {patterns}, replacements: {replacements})"
                )
            }
            Self::AllowedPhrase { cause } => write!(f, "among the allowed phrases: {cause}"),
            Self::RunLength { limit } => write!(f, "a run of words must have from 1 to {limit} of them"),
            Self::WordCharsInRuns => write!(f, "runs of words do not go with word characters or domains"),
            Self::TooManyWords { limit } => {
                write!(f, "the entries have more words than the limit of {limit}")
            }
            Self::UnknownRule { name } => {
                write!(f, "unknown rule {name:?}: the rules are all, longest and first")
            }
            Self::UnavailableBackend { name } => {
                let names: Vec<_> =
                    crate::vector::Backend::available().map(|backend| backend.name()).collect();
                write!(f, "IGLA_SIMD asks for {name:?}, but this processor has only {}", names.join(", "))
            }
        }
    }
}

impl std::error::Error for Error {}
