//! What the first rows of a table leave open.

use std::{fmt, io};

use crate::cause::refuse;
use crate::{Cause, Notice, Source};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Doubt {
    /// The header has one cell fewer than the rows. R writes it so, with no name for the first column, and the names may
    /// have been moved on by one for that.
    ShortHeader { is_moved: bool },
    /// Commas and semicolons both divide all the rows alike, and this one was taken.
    Delimiter(u8),
}

impl Doubt {
    fn cause(self) -> Cause {
        if matches!(self, Self::Delimiter(_)) { Cause::UnsureDelimiter } else { Cause::Other }
    }

    pub fn notice(self, source: &Source) -> Notice {
        Notice::remark(source, self).because(self.cause())
    }

    /// A guess never decides what is written.
    pub fn refuse_writing(self) -> io::Result<()> {
        match self {
            Self::ShortHeader { .. } => {
                refuse!(
                    "its header has one cell fewer than its rows, so a name may mean either of two columns; give the number"
                )
            }
            Self::Delimiter(_) => {
                refuse!(self.cause() => "its columns could be divided at commas or at semicolons")
            }
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ShortHeader { is_moved } => write!(
                f,
                "its header has one cell fewer than its rows, so the {} column is taken to have no name; a column's number settles it",
                if is_moved { "first" } else { "last" }
            ),
            Self::Delimiter(taken) => {
                write!(
                    f,
                    "both commas and semicolons divide its rows alike, and '{}' is taken",
                    char::from(taken)
                )
            }
        }
    }
}
