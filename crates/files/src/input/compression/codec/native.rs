//! The decompressors that are written in C: zstd, and xz with its kin.

use std::io;

use ::zstd::stream::raw::{self as zstd, InBuffer, Operation, OutBuffer};
use liblzma::stream as xz;

use super::{Step, counted, damaged};

/// The most memory that a file may ask for as its window: what `zstd --long=31` needs.
const MAX_WINDOW_LOG: u32 = 31;
/// liblzma counts its tables too.
const MAX_XZ_MEMORY: u64 = (1 << MAX_WINDOW_LOG) + (1 << 20);

pub enum Codec {
    Zstd(zstd::Decoder<'static>),
    Xz(xz::Stream),
}

impl super::Codec {
    pub fn zstd() -> io::Result<Self> {
        let mut decoder = zstd::Decoder::new()?;
        decoder.set_parameter(zstd::DParameter::WindowLogMax(MAX_WINDOW_LOG))?;
        Ok(Self::Native(Codec::Zstd(decoder)))
    }

    pub fn xz() -> io::Result<Self> {
        Ok(Self::Native(Codec::Xz(xz::Stream::new_stream_decoder(MAX_XZ_MEMORY, 0)?)))
    }

    pub fn lzma() -> io::Result<Self> {
        Ok(Self::Native(Codec::Xz(xz::Stream::new_lzma_decoder(MAX_XZ_MEMORY)?)))
    }

    pub fn lzip() -> io::Result<Self> {
        Ok(Self::Native(Codec::Xz(xz::Stream::new_lzip_decoder(MAX_XZ_MEMORY, 0)?)))
    }
}

impl Codec {
    pub(super) fn step(&mut self, stored: &[u8], out: &mut [u8]) -> Step {
        match self {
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
        }
    }
}

fn window() -> io::Error {
    io::Error::new(io::ErrorKind::OutOfMemory, "it asks for a window larger than the limit of 2 GiB")
}
