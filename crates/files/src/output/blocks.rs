//! Compressing a file in pieces that do not depend on each other.

use std::io::{self, Write};
use std::path::Path;

use flate2::{Compression, Crc, write::DeflateEncoder};

use crate::cause::refuse;

/// The text of a BGZF block. Even if it cannot be compressed, the block stays within 64 KiB.
const BLOCK: usize = 0xFF00;
/// A gzip header with BGZF's field, up to its value: the block's length less one.
const HEADER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";
/// On reads, gzip's usual 6 takes several times as long to save a twentieth.
const GZIP_LEVEL: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Plain,
    /// As BGZF, which every gzip reader takes, and which can be unpacked in parallel and indexed.
    Gzip,
    Zstd,
}

impl Format {
    /// The format that a file's name promises.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        Ok(match ending.to_str().unwrap_or_default() {
            "gz" | "bgz" => Self::Gzip,
            "zst" => Self::Zstd,
            ending @ ("xz" | "bz2" | "lz4" | "zip" | "bam" | "cram") => {
                refuse!("cannot write .{ending}; a compressed output is named .gz or .zst")
            }
            _ => Self::Plain,
        })
    }

    /// The text of one piece.
    pub(super) const PIECE: usize = 16 * BLOCK;

    /// Compresses a piece. The last is empty, and gives the mark that tells a whole BGZF file from a cut one.
    pub(super) fn pack(self, piece: Vec<u8>) -> io::Result<Vec<u8>> {
        match self {
            Self::Plain => Ok(piece),
            Self::Gzip if piece.is_empty() => Ok([HEADER, b"\x1b\0\x03\0", &[0; 8]].concat()),
            Self::Gzip => bgzf(&piece),
            #[cfg(target_family = "wasm")]
            Self::Zstd => Err(io::ErrorKind::Unsupported.into()),
            #[cfg(not(target_family = "wasm"))]
            Self::Zstd => {
                let mut compressor = zstd::bulk::Compressor::new(zstd::DEFAULT_COMPRESSION_LEVEL)?;
                compressor.include_checksum(true)?;
                compressor.compress(&piece)
            }
        }
    }
}

fn bgzf(piece: &[u8]) -> io::Result<Vec<u8>> {
    let (mut packed, mut encoder) =
        (Vec::new(), DeflateEncoder::new(Vec::new(), Compression::new(GZIP_LEVEL)));
    for text in piece.chunks(BLOCK) {
        let mut crc = Crc::new();
        crc.update(text);
        encoder.write_all(text)?;
        let deflated = encoder.reset(Vec::new())?;
        let trailer = [crc.sum(), crc.amount()].map(u32::to_le_bytes).concat();
        let size =
            u16::try_from(HEADER.len() + 2 + deflated.len() + trailer.len() - 1).map_err(io::Error::other)?;
        for part in [HEADER, &size.to_le_bytes(), &deflated, &trailer] {
            packed.extend_from_slice(part);
        }
    }
    Ok(packed)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn each_block_states_its_length_even_if_it_cannot_be_compressed() {
        let mut text = vec![0; 2 * BLOCK + 5];
        fastrand::Rng::with_seed(1).fill(&mut text);
        let packed = [text.clone(), Vec::new()].map(|piece| Format::Gzip.pack(piece).unwrap()).concat();
        let (mut rest, mut unpacked) = (&packed[..], Vec::new());
        for len in [BLOCK, BLOCK, 5, 0] {
            let size = usize::from(u16::from_le_bytes([rest[16], rest[17]])) + 1;
            let block = rest.split_off(..size).unwrap();
            assert_eq!(flate2::read::GzDecoder::new(block).read_to_end(&mut unpacked).unwrap(), len);
        }
        assert!(rest.is_empty() && unpacked == text);
    }
}
