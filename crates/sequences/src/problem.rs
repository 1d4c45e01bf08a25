//! Mistakes and doubts that the user can do something about.

use std::{fmt, io};

use igla_files::Escaped;

/// A warning, or the cause inside an [`io::Error`]. Its message names no flag: a program adds its own advice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    /// A letter of this motif has no complement and stands for no bases.
    NoNucleotide(u8, Vec<u8>),
    /// An ambiguity letter of this motif matches only itself.
    Ambiguous(u8, Vec<u8>),
    /// A motif has this many letters, and may be meant as a reference for k-mers.
    LongMotif(usize),
    /// This name is a whole header.
    LikeAHeader(Vec<u8>),
    /// The reference has no k-mer of this length.
    NoKmers(usize),
    /// One file was named for the records and for their mates.
    MatesInOneFile,
    /// A file that is read as single records begins with a pair.
    LooksInterleaved,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let within =
            |letter: &u8, motif| format!("'{}' in the pattern '{}'", Escaped(&[*letter]), shown(motif));
        match self {
            Self::NoNucleotide(letter, motif) => write!(f, "{} is not a nucleotide", within(letter, motif)),
            Self::Ambiguous(letter, motif) => write!(f, "{} matches only itself", within(letter, motif)),
            Self::LongMotif(len) => write!(f, "a pattern of {len} letters must occur whole"),
            Self::LikeAHeader(name) => write!(
                f,
                "'{}' looks like a header; a name is what follows the > or @, up to the first space",
                Escaped(name)
            ),
            Self::NoKmers(k) => {
                write!(f, "there are no k-mers: no pattern has {k} of A, C, G and T in a row")
            }
            Self::LooksInterleaved => {
                f.write_str("it begins with a pair of mates, and each is kept or dropped alone")
            }
            Self::MatesInOneFile => f.write_str("the records and their mates cannot go to one file"),
        }
    }
}

impl std::error::Error for Problem {}

/// A motif for a message. It may be a whole genome.
pub(crate) fn shown(motif: &[u8]) -> String {
    const MOST: usize = 60;
    Escaped(&motif[..motif.len().min(MOST)]).to_string() + if motif.len() > MOST { "…" } else { "" }
}

pub(crate) fn invalid(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

/// Puts a name in front of an error.
pub(crate) fn within(name: impl fmt::Display, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{name}: {error}"))
}
