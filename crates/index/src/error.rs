//! What can go wrong in building or reading an index.

use std::{fmt, io};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why an index could not be built or read.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written, or memory ran out.
    Io(io::Error),
    /// The file does not begin with the signature of an index.
    NotAnIndex,
    /// The place for a new index is taken by a file of another kind, which is left alone.
    WouldOverwrite,
    /// The file is in a format that this release does not know.
    UnknownVersion {
        /// The version that the file states.
        version: u32,
    },
    /// The file is shorter than its header says.
    Truncated {
        /// The size of the file in bytes.
        size: u64,
        /// The size that it should have, at the least.
        expected: u64,
    },
    /// A checksum is wrong, or the contents contradict each other.
    Damaged {
        /// Where in the file the damage was noticed.
        offset: u64,
    },
    /// The memory budget is too small to build with.
    TooLittleMemory {
        /// The smallest budget, in bytes.
        minimum: u64,
    },
    /// The index has no document of this number.
    NoSuchDocument {
        /// The number asked for.
        document: usize,
    },
    /// A pattern is empty, or the list is past the engine's limits.
    Pattern(igla::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotAnIndex => f.write_str("not an igla index"),
            Self::WouldOverwrite => f.write_str("exists and is not an igla index, so it is not replaced"),
            Self::UnknownVersion { version } => write!(
                f,
                "the index has format version {version} and this igla reads version {}: \
                 use a newer igla, or build the index again",
                crate::format::VERSION
            ),
            Self::Truncated { size, expected } => {
                write!(f, "the index is truncated: it has {size} bytes and needs {expected}")
            }
            Self::Damaged { offset } => write!(f, "the index is damaged near byte {offset}: build it again"),
            Self::TooLittleMemory { minimum } => {
                write!(f, "building an index takes a memory budget of at least {minimum} bytes")
            }
            Self::NoSuchDocument { document } => write!(f, "the index has no document {document}"),
            Self::Pattern(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<igla::Error> for Error {
    fn from(error: igla::Error) -> Self {
        Self::Pattern(error)
    }
}
