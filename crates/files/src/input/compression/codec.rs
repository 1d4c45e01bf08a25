//! One step of each decompressor. Their readers would drop what they had unpacked when they meet damage.

use std::io;

use ::zstd::stream::raw::{self as zstd, InBuffer, Operation, OutBuffer};
use liblzma::stream as xz;

/// The most memory that a file may ask for as its window: what `zstd --long=31` needs.
const MAX_WINDOW_LOG: u32 = 31;
/// liblzma counts its tables too.
const MAX_XZ_MEMORY: u64 = (1 << MAX_WINDOW_LOG) + (1 << 20);

pub enum Codec {
    Deflate(flate2::Decompress),
    Deflate64(Box<deflate64::InflaterManaged>),
    Zstd(zstd::Decoder<'static>),
    Xz(xz::Stream),
    Bzip2(bzip2::Decompress),
}

pub(super) struct Step {
    pub read: usize,
    pub written: usize,
    /// Whether the member is complete.
    pub ended: io::Result<bool>,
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

    pub fn zstd() -> io::Result<Self> {
        let mut decoder = zstd::Decoder::new()?;
        decoder.set_parameter(zstd::DParameter::WindowLogMax(MAX_WINDOW_LOG))?;
        Ok(Self::Zstd(decoder))
    }

    pub fn xz() -> io::Result<Self> {
        Ok(Self::Xz(xz::Stream::new_stream_decoder(MAX_XZ_MEMORY, 0)?))
    }

    pub fn lzma() -> io::Result<Self> {
        Ok(Self::Xz(xz::Stream::new_lzma_decoder(MAX_XZ_MEMORY)?))
    }

    pub fn lzip() -> io::Result<Self> {
        Ok(Self::Xz(xz::Stream::new_lzip_decoder(MAX_XZ_MEMORY, 0)?))
    }

    pub fn bzip2() -> io::Result<Self> {
        Ok(Self::Bzip2(bzip2::Decompress::new(false)))
    }

    pub(super) fn step(&mut self, stored: &[u8], out: &mut [u8]) -> Step {
        // Three of the libraries tell only their totals.
        macro_rules! counted {
            ($codec:ident, $ended:expr) => {{
                let (read, written) = ($codec.total_in(), $codec.total_out());
                let ended = $ended;
                let (read, written) = ($codec.total_in() - read, $codec.total_out() - written);
                Step { read: read as usize, written: written as usize, ended }
            }};
        }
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
            Self::Xz(codec) => counted!(codec, {
                let status = codec.process(stored, out, xz::Action::Run);
                let explain = |error| if error == xz::Error::MemLimit { window() } else { damaged(error) };
                status.map(|status| status == xz::Status::StreamEnd).map_err(explain)
            }),
            Self::Zstd(codec) => {
                let (mut stored, mut out) = (InBuffer::around(stored), OutBuffer::around(out));
                let explain = |error: io::Error| {
                    if error.to_string().contains("too much memory") { window() } else { error }
                };
                let ended = codec.run(&mut stored, &mut out).map(|more| more == 0).map_err(explain);
                Step { read: stored.pos(), written: out.pos(), ended }
            }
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

fn window() -> io::Error {
    io::Error::new(io::ErrorKind::OutOfMemory, "it asks for a window larger than the limit of 2 GiB")
}
