//! One step of each decompressor. Their readers would drop what they had unpacked when they meet damage.

use std::io;

#[cfg(not(target_family = "wasm"))]
mod native;

pub enum Codec {
    Deflate(flate2::Decompress),
    Deflate64(Box<deflate64::InflaterManaged>),
    #[cfg(not(target_family = "wasm"))]
    Native(native::Codec),
    Bzip2(bzip2::Decompress),
}

pub(super) struct Step {
    pub read: usize,
    pub written: usize,
    /// Whether the member is complete.
    pub ended: io::Result<bool>,
}

/// A step of a library that tells only its totals.
macro_rules! counted {
    ($codec:ident, $ended:expr) => {{
        let (read, written) = ($codec.total_in(), $codec.total_out());
        let ended = $ended;
        let (read, written) = ($codec.total_in() - read, $codec.total_out() - written);
        Step { read: read as usize, written: written as usize, ended }
    }};
}
#[cfg(not(target_family = "wasm"))]
use counted;

/// In a browser, the formats whose libraries are written in C are refused.
#[cfg(target_family = "wasm")]
impl Codec {
    pub fn zstd() -> io::Result<Self> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "the checker does not read this format; unpack it first",
        ))
    }

    pub fn xz() -> io::Result<Self> {
        Self::zstd()
    }

    pub fn lzma() -> io::Result<Self> {
        Self::zstd()
    }

    pub fn lzip() -> io::Result<Self> {
        Self::zstd()
    }
}

impl Codec {
    pub fn gzip() -> io::Result<Self> {
        Ok(Self::Deflate(flate2::Decompress::new_gzip(15)))
    }

    pub fn deflate() -> io::Result<Self> {
        Ok(Self::Deflate(flate2::Decompress::new(false)))
    }

    pub fn deflate64() -> io::Result<Self> {
        Ok(Self::Deflate64(Box::new(deflate64::InflaterManaged::new())))
    }

    pub fn bzip2() -> io::Result<Self> {
        Ok(Self::Bzip2(bzip2::Decompress::new(false)))
    }

    pub(super) fn step(&mut self, stored: &[u8], out: &mut [u8]) -> Step {
        match self {
            Self::Deflate(codec) => counted!(codec, {
                let status = codec.decompress(stored, out, flate2::FlushDecompress::None);
                status.map(|status| status == flate2::Status::StreamEnd).map_err(damaged)
            }),
            Self::Bzip2(codec) => counted!(codec, {
                codec
                    .decompress(stored, out)
                    .map(|status| status == bzip2::Status::StreamEnd)
                    .map_err(damaged)
            }),
            #[cfg(not(target_family = "wasm"))]
            Self::Native(codec) => codec.step(stored, out),
            Self::Deflate64(codec) => {
                let done = codec.inflate(stored, out);
                let ended = if done.data_error { Err(damaged("invalid code")) } else { Ok(codec.finished()) };
                Step { read: done.bytes_consumed, written: done.bytes_written, ended }
            }
        }
    }
}

fn damaged(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}
