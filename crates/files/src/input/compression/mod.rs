//! Recognising and opening gzip, zstd, xz, lzma, lzip, bzip2 and lz4.

mod bgzf;
mod codec;
mod lz4;
mod members;

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

pub(super) use codec::Codec;
use igla::pool::Threads;
pub(super) use members::Members;

/// A compression format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Lzma,
    Lzip,
    Bzip2,
    Lz4,
}

/// How each format begins; `?` and `_` stand for any byte with their high four bits.
const SIGNATURES: [(&[u8], Compression); 10] = [
    (b"\x1f\x8b\x08", Compression::Gzip),
    (b"\x28\xb5\x2f\xfd", Compression::Zstd),
    // A skippable frame, which pzstd writes first.
    (b"_\x2a\x4d\x18", Compression::Zstd),
    (b"\xfd7zXZ\0", Compression::Xz),
    // It has no signature, but all known programs write these properties, and a window in whole units of 64 KiB.
    (b"]\0\0", Compression::Lzma),
    (b"LZIP\x01", Compression::Lzip),
    (b"\x04\x22\x4d\x18", Compression::Lz4),
    (lz4::LEGACY, Compression::Lz4),
    (b"BZh?1AY&SY", Compression::Bzip2),
    // An empty bzip2 stream.
    (b"BZh?\x17\x72\x45\x38\x50\x90", Compression::Bzip2),
];

fn agrees(head: &[u8], signature: &[u8]) -> bool {
    head.iter()
        .zip(signature)
        .all(|(&byte, &wanted)| byte == wanted || (matches!(wanted, b'?' | b'_') && byte | 15 == wanted))
}

const LZMA_HEAD: usize = 14;

/// The window is 2^n or 3·2^n bytes, the size is unknown or under 1 TiB, and the coder begins with a zero.
fn is_lzma_header(head: &[u8]) -> bool {
    let Some(&[_, _, _, low, high, ref size @ .., 0]) = head.first_chunk::<LZMA_HEAD>() else { return false };
    let (window, size) = (u16::from_le_bytes([low, high]), u64::from_le_bytes(*size));
    window != 0
        && window >> window.trailing_zeros() <= 3
        && (size == u64::MAX || (1..1 << 40).contains(&size))
}

impl Compression {
    /// The format of a file that begins with `head`.
    pub fn detect(head: &[u8]) -> Option<Self> {
        let found =
            SIGNATURES.iter().find(|(signature, _)| head.len() >= signature.len() && agrees(head, signature));
        found.map(|&(_, format)| format).filter(|&format| format != Self::Lzma || is_lzma_header(head))
    }

    /// Whether more bytes after `head` could complete a signature.
    pub(super) fn needs_more(head: &[u8]) -> bool {
        let needed =
            |signature: &[u8], format| if format == Self::Lzma { LZMA_HEAD } else { signature.len() };
        SIGNATURES
            .iter()
            .any(|&(signature, format)| head.len() < needed(signature, format) && agrees(head, signature))
    }

    /// The content of all the members, frames or streams in `head` and the `rest` after it, one after another.
    pub(super) fn open<'a>(
        self,
        head: Vec<u8>,
        rest: impl Read + Send + 'a,
        threads: &Threads,
    ) -> Box<dyn Read + Send + 'a> {
        let is_bgzf = bgzf::block_len(&head).is_some();
        let stored = io::Cursor::new(head).chain(rest);
        if is_bgzf {
            let stored = BufReader::with_capacity(bgzf::READ_AHEAD, stored);
            return Box::new(bgzf::Blocks::new(Members::new(stored, Codec::gzip), threads.clone()));
        }
        let stored = BufReader::with_capacity(64 << 10, stored);
        let codec = match self {
            Self::Gzip => Codec::gzip,
            Self::Zstd => Codec::zstd,
            Self::Xz => Codec::xz,
            Self::Lzma => Codec::lzma,
            Self::Lzip => Codec::lzip,
            Self::Bzip2 => Codec::bzip2,
            Self::Lz4 => return Box::new(lz4::Frames::new(stored)),
        };
        Box::new(Members::new(stored, codec))
    }

    /// Words a decompressor's error for users.
    pub(super) fn explain(self, error: io::Error) -> io::Error {
        match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            kind @ io::ErrorKind::UnexpectedEof => {
                io::Error::new(kind, format!("the {self} data is cut off"))
            }
            kind => io::Error::new(kind, format!("cannot unpack the {self} data: {error}")),
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Lzip => "lzip",
            Self::Bzip2 => "bzip2",
            Self::Lz4 => "lz4",
        })
    }
}

/// Returns whether anything follows the zeros.
fn skip_zeros(stored: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = stored.fill_buf()?;
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => stored.consume(zeros),
        }
    }
}
