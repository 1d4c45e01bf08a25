#![doc = include_str!("../README.md")]

pub mod lines;
pub mod lists;
pub mod occurrences;
pub mod rewrite;

mod atomic;
mod cause;
mod encoding;
mod escape;
mod files;
mod input;
mod os;
mod output;
mod owned;
mod pieces;
mod records;
mod scan;
mod sink;
mod source;
mod tables;
mod walk;

pub use atomic::AtomicFile;
pub use cause::Cause;
pub use encoding::Encoding;
pub use escape::Escaped;
pub use files::Files;
pub use input::{Block, Decoding, Input, Pages, Reader, WholeText};
#[doc(no_inline)]
pub use lists::{List, ListReader};
pub use os::FileId;
pub use output::Output;
pub use owned::{Line, Occurrence};
pub use pieces::{Piece, Record};
pub use records::Escape;
pub use scan::{Out, Summary, Text, Transform};
pub use sink::{Sink, Writer};
pub use source::{Notice, NoticeKind, Source};
pub use tables::Column;
pub use walk::{Entry, Glob, Walk};
