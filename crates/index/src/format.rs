//! The terms and constants of an index file. `docs/index-format.md` is the full description.
//!
//! An *address* counts payload bytes of the file's pages. A *position* counts bytes of the corpus: the
//! texts of all documents, each followed by a [`SEPARATOR`].

pub(crate) const SIGNATURE: [u8; 8] = *b"\x89IGLAIX\n";
/// The latest version. An index that does not record its choice of files is written as version 1.
pub(crate) const VERSION: u32 = 2;

/// Stands after each document. It sorts above every byte, a true 0xFF too, and matches nothing.
pub(crate) const SEPARATOR: u8 = 0xFF;

/// Keeps suffixes within the `i32` of libsais, and the file under 5.1 bytes for each byte of text.
pub(crate) const MAX_SHARD_SIZE: u64 = 1 << 30;

pub(crate) const RECORD_SIZE: usize = 40;
pub(crate) const ANCHOR_SIZE: usize = 20;

/// The `index`th little-endian 64-bit word of `bytes`.
pub(crate) fn word(bytes: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|byte| bytes[8 * index + byte]))
}
