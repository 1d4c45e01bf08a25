#![doc = include_str!("../README.md")]

mod error;
mod extract;
mod format;
mod html;
mod office;
mod os;
mod pdf;
mod worker;

pub use error::{Error, ErrorKind};
pub use extract::{Extracted, Extractor, SIZE_LIMIT};
pub use format::Format;
pub use html::declared_encoding;
pub use worker::serve;
