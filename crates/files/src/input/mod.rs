//! Reading an input as text: stored bytes → decompress → decode → UTF-8.

mod archive;
mod choice;
mod compression;
mod content;
mod pages;
mod reader;
mod stored;
mod unopened;
mod unpack;
mod whole;

use std::io::{self, Read};
use std::path::PathBuf;

use crate::{Encoding, Notice, Source};
pub(crate) use compression::Compression;
pub use pages::Pages;
pub use reader::{Block, Reader};
pub(crate) use stored::{Positioned, Stored};
pub(crate) use unopened::{is_parquet, unescaped, unopened};
pub(crate) use unpack::unpack;
pub use whole::WholeText;

/// Something to search: a file, a slice or a reader. A [`Source`] and the items of a [`Walk`](crate::Walk) convert to one.
pub struct Input<'a>(pub(crate) Opening<'a>);

pub(crate) enum Opening<'a> {
    Due(Source),
    Done(Stored<'a>),
    /// The walk could not come to it.
    Failed(Notice),
}

impl<'a> Input<'a> {
    /// Bytes in memory, which are searched where they lie. They are unpacked and decoded like a file called `name`.
    pub fn slice(name: impl Into<PathBuf>, bytes: &'a [u8]) -> Self {
        Self(Opening::Done(Stored::of_slice(Source::file(name), bytes)))
    }

    /// The same for what `reader` gives. Results come each time it has given a whole chunk.
    pub fn reader(name: impl Into<PathBuf>, reader: impl Read + Send + 'a) -> Self {
        Self(Opening::Done(Stored::of_reader(Source::file(name), reader)))
    }

    /// Opens a file now, and reads nothing of it yet.
    ///
    /// # Errors
    /// Those of the system.
    pub fn open(source: Source) -> io::Result<Self> {
        Stored::open(source).map(Opening::Done).map(Self)
    }

    /// What it is called.
    pub fn source(&self) -> &Source {
        match &self.0 {
            Opening::Due(source) => source,
            Opening::Done(stored) => stored.source(),
            Opening::Failed(notice) => notice.source(),
        }
    }
}

impl From<Source> for Input<'_> {
    fn from(source: Source) -> Self {
        Self(Opening::Due(source))
    }
}

impl From<Result<Source, Notice>> for Input<'_> {
    fn from(found: Result<Source, Notice>) -> Self {
        Self(found.map_or_else(Opening::Failed, Opening::Due))
    }
}

/// How to find an input's encoding. Except under `Raw` and `Bytes`, a byte-order mark always decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoding {
    /// The bytes as they are stored, not even decompressed.
    Raw,
    /// The bytes as they are after decompression.
    Bytes,
    /// Decode only what has a byte-order mark.
    Marked,
    /// Guess the encoding of what is neither UTF-8 nor binary, and name it in a notice. The
    /// choice is made at the first byte that is not ASCII, however late that comes.
    #[default]
    Guess,
    /// Like `Guess`, with this encoding in place of the guess.
    Utf8Or(Encoding),
    /// Decode from this encoding.
    Named(Encoding),
}

/// `auto` is [`Guess`](Self::Guess), and anything else names an encoding.
impl std::str::FromStr for Decoding {
    type Err = io::Error;

    fn from_str(name: &str) -> io::Result<Self> {
        if name.eq_ignore_ascii_case("auto") { Ok(Self::Guess) } else { name.parse().map(Self::Named) }
    }
}
