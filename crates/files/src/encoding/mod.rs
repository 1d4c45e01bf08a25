//! Encodings: telling them, decoding to UTF-8, and the way back to the stored bytes.

mod costs;
mod decoder;
pub(crate) mod guess;
mod kind;
mod languages;
mod offsets;
mod plausible;
mod utf8;

pub(crate) use decoder::Decoder;
pub use kind::Encoding;
pub(crate) use offsets::{Offsets, stored_len};
pub(crate) use utf8::*;
