//! Tables: which column is meant, and where rows and cells end.

mod dialect;
mod doubt;
mod layout;
mod scanner;
mod tabs;

use std::fmt;
use std::num::NonZero;
use std::str::FromStr;

pub(crate) use dialect::{Dialect, unquoted};
pub(crate) use doubt::Doubt;
pub(crate) use layout::{DELIMITERS, Layout, MOST_HELD, listed_fields, listed_places, without_declaration};
pub(crate) use scanner::Scanner;

/// A column of a table, or a value of a JSON record. `"2".parse()` gives a number, and `"id".parse()` a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Its place, from 1.
    Number(NonZero<usize>),
    /// What the table's header calls it. In JSON it is keys joined by dots, and `.` is every value.
    Name(String),
}

impl Column {
    pub(crate) fn at(index: usize) -> Self {
        Self::Number(NonZero::<usize>::MIN.saturating_add(index))
    }

    pub(crate) fn is_name(&self) -> bool {
        matches!(self, Self::Name(_))
    }
}

impl FromStr for Column {
    type Err = std::io::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::Name(text.into()));
        }
        let cause = "give a column's number, from 1, or its name";
        text.parse()
            .map(Self::Number)
            .map_err(|_| std::io::Error::new(std::io::ErrorKind::InvalidInput, cause))
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => write!(f, "\"{}\"", crate::Escaped(name.as_bytes())),
        }
    }
}
