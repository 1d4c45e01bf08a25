//! Why a document gave no text.

use std::{fmt, io};

/// The most bytes that a document, or all that is unpacked from one, may hold.
pub const SIZE_LIMIT: usize = 256 << 20;

/// What is said when a parser gives up without a reason.
pub(crate) const DAMAGED: &str = "damaged, or written in a way that igla cannot read; try saving it again";

/// Why a document gave no text. `Display` says so in one line, without the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It is damaged, locked, too large, without text, or of a kind that is not read.
    Unreadable,
    /// Reading took more than the [time limit](crate::Extractor::time_limit).
    TimeLimit,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn unreadable(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unreadable, message)
    }

    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self::unreadable(format!("damaged: {cause}"))
    }

    /// For the error of a parser, whose own words would tell a user nothing.
    pub(crate) fn unparsed<E>(_: E) -> Self {
        Self::damaged("its content breaks the rules of its format")
    }

    pub(crate) fn locked() -> Self {
        Self::unreadable("protected by a password")
    }

    pub(crate) fn too_large() -> Self {
        Self::unreadable(format!("larger than the limit of {} MiB", SIZE_LIMIT >> 20))
    }

    /// What kind of trouble it was.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

/// "1 page", "2 pages".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
