//! Recognising and opening gzip, zstd, xz and bzip2.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

/// The most memory that an archive may ask for as its window: what `zstd --long=31` needs.
const MAX_WINDOW_LOG: u32 = 31;

/// A compression format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

/// How each format begins; `?` and `_` stand for any byte with their high four bits.
const SIGNATURES: [(&[u8], Compression); 6] = [
    (b"\x1f\x8b\x08", Compression::Gzip),
    (b"\x28\xb5\x2f\xfd", Compression::Zstd),
    // A skippable frame, which pzstd writes first.
    (b"_\x2a\x4d\x18", Compression::Zstd),
    (b"\xfd7zXZ\0", Compression::Xz),
    (b"BZh?1AY&SY", Compression::Bzip2),
    // An empty bzip2 stream.
    (b"BZh?\x17\x72\x45\x38\x50\x90", Compression::Bzip2),
];

fn agrees(head: &[u8], signature: &[u8]) -> bool {
    head.iter()
        .zip(signature)
        .all(|(&byte, &wanted)| byte == wanted || (matches!(wanted, b'?' | b'_') && byte | 15 == wanted))
}

impl Compression {
    /// The format of a file that begins with `head`.
    pub fn detect(head: &[u8]) -> Option<Self> {
        let found =
            SIGNATURES.iter().find(|(signature, _)| head.len() >= signature.len() && agrees(head, signature));
        found.map(|&(_, format)| format)
    }

    /// Whether more bytes after `head` could complete a signature.
    pub(super) fn needs_more(head: &[u8]) -> bool {
        SIGNATURES.iter().any(|(signature, _)| head.len() < signature.len() && agrees(head, signature))
    }

    /// The content of all the members, frames or streams in `stored`, one after another.
    pub(super) fn open(self, stored: impl Read + Send + 'static) -> io::Result<Box<dyn Read + Send>> {
        let stored = BufReader::with_capacity(64 << 10, stored);
        Ok(match self {
            Self::Gzip => Box::new(GzipMembers(Some(flate2::bufread::GzDecoder::new(stored)))),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stored)?;
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                Box::new(decoder)
            }
            Self::Xz => {
                Box::new(lzma_rust2::XzReader::new_mem_limit(stored, true, 1 << (MAX_WINDOW_LOG - 10)))
            }
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(stored)),
        })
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
            Self::Bzip2 => "bzip2",
        })
    }
}

/// Like flate2's `MultiGzDecoder`, but accepts the zero padding that gzip itself accepts.
struct GzipMembers<R>(Option<flate2::bufread::GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let n = member.read(buffer)?;
            if n > 0 || buffer.is_empty() {
                return Ok(n);
            }
            let more = skip_zeros(member.get_mut())?;
            self.0 = self
                .0
                .take()
                .filter(|_| more)
                .map(|ended| flate2::bufread::GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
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
