//! Why something failed or was remarked on. Every failure is an [`io::Error`], with a message for users.

use std::fmt::{self, Display};
use std::io;

use crate::Encoding;

/// What lies behind an error or a [`Notice`](crate::Notice), where the user can do something about it. A message never
/// names a flag or a keyword: a program adds its own advice, by the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The text is not all UTF-8, and was read in this encoding by a guess.
    Guessed(Encoding),
    /// The text seems to be in this encoding, and was not read so.
    LooksLike(Encoding),
    /// The result depends on which of several encodings the text is in.
    UnsureEncoding,
    /// A zip or a tar file was taken as bytes.
    Archive,
    /// A PDF or an office file was taken as bytes.
    Document,
    /// A compressed file was taken as bytes.
    Compressed,
    /// A Parquet file was taken as bytes, or left alone.
    Parquet,
    /// JSON Lines was searched as it is stored, where its escapes may change the answer.
    JsonEscapes,
    /// Fields were asked of a JSON document that is not JSON Lines.
    JsonDocument,
    /// A line is too long to hold. A search for occurrences has no such limit.
    LongLine,
    /// The delimiter of a table cannot be told.
    UnsureDelimiter,
    /// A row of a map has one column.
    TooFewColumns,
    /// A row of a map has more than two columns.
    TooManyColumns,
    /// A list that was read as lines looks like a table.
    LikeATable,
    /// A pattern begins or ends with white space or an invisible character.
    PaddedPattern,
    /// A list holds NUL bytes, as UTF-16 does.
    NulInList,
    /// The message says all that there is to say.
    Other,
}

impl Cause {
    /// The cause of an error from this crate.
    pub fn of(error: &io::Error) -> Self {
        error.get_ref().and_then(|inner| inner.downcast_ref::<Failure>()).map_or(Self::Other, |it| it.0)
    }

    pub(crate) fn error(self, kind: io::ErrorKind, message: impl Display) -> io::Error {
        io::Error::new(kind, Failure(self, message.to_string()))
    }
}

#[derive(Debug)]
struct Failure(Cause, String);

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.1)
    }
}

impl std::error::Error for Failure {}

/// Returns an error about bad input, with its [`Cause`] if one stands before the words.
macro_rules! refuse {
    ($words:literal $($rest:tt)*) => {
        refuse!($crate::Cause::Other => $words $($rest)*)
    };
    ($cause:expr => $($words:tt)*) => {
        return Err($cause.error(std::io::ErrorKind::InvalidData, format_args!($($words)*)))
    };
}
pub(crate) use refuse;

/// Puts a place or a name in front of an error, which keeps its kind and its cause.
pub(crate) fn within(place: impl Display, error: io::Error) -> io::Error {
    Cause::of(&error).error(error.kind(), format_args!("{place}: {}", describe(&error)))
}

/// The message, without the " (os error 2)" that the standard library puts after the system's own words.
pub(crate) fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    let number = error.raw_os_error().map(|number| format!(" (os error {number})"));
    message.strip_suffix(&number.unwrap_or_default()).unwrap_or(&message).into()
}
