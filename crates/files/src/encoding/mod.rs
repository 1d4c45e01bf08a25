//! Encodings: telling them, decoding to UTF-8, and the way back to the stored bytes.

mod decoder;
pub(crate) mod guess;
mod kind;
mod languages;
mod offsets;
mod plausible;
mod utf8;

pub use decoder::Decoder;
pub use kind::Encoding;
pub use offsets::Offsets;
pub(crate) use offsets::stored_len;
pub use utf8::{UTF8_MARK, back_by_chars, forward_by_chars, is_utf8, without_cut_end};
pub(crate) use utf8::{count_chars, is_continuation};
