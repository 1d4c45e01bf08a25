//! Every failure is an [`io::Error`], worded for users.

use std::fmt::Display;
use std::io;

/// Returns an error about bad input.
macro_rules! refuse {
    ($($words:tt)*) => {
        return Err(std::io::Error::new(std::io::ErrorKind::InvalidData, format!($($words)*)))
    };
}
pub(crate) use refuse;

/// Puts a place or a name in front of an error, which keeps its kind.
pub(crate) fn within(place: impl Display, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{place}: {error}"))
}

/// Drops the " (os error 2)" that the standard library puts after the system's own words.
pub fn without_error_number(message: &str) -> &str {
    match message.rsplit_once(" (os error ") {
        Some((words, rest)) if rest.strip_suffix(')').is_some_and(|n| n.parse::<i32>().is_ok()) => words,
        _ => message,
    }
}
