#![doc = include_str!("../README.md")]
// The rules for hidden text are shared, and not every format uses all of them.
#![cfg_attr(not(all(feature = "office", feature = "pdf")), allow(dead_code))]

mod error;
mod extracted;
mod extractor;
mod format;
mod html;
mod look;
mod markup;
mod notebook;
#[cfg(feature = "office")]
mod office;
mod os;
#[cfg(feature = "pdf")]
mod pdf;
mod read;
mod rtf;
mod worker;
mod writer;

pub use error::{Error, ErrorKind, SIZE_LIMIT};
pub use extracted::Extracted;
pub use extractor::Extractor;
pub use format::Format;
pub use html::declared_encoding;
pub use worker::serve;
