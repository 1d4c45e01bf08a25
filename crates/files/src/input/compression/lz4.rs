//! A run of lz4 frames, read as one text.
//!
//! lz4_flex stops at the end of each frame, and takes a file that is cut between two blocks for complete. So each
//! frame gets a decoder of its own, which is never told of the end of the file as such.

use std::io::{self, BufRead, Read};

use lz4_flex::frame::FrameDecoder;

use super::skip_zeros;

/// How the format of `lz4 -l` begins. It has no end mark.
pub(super) const LEGACY: &[u8] = b"\x02\x21\x4c\x18";

pub(super) struct Frames<R: Read> {
    frame: Option<FrameDecoder<Watched<R>>>,
    is_between: bool,
}

/// A frame's first bytes, then the file.
struct Watched<R> {
    signature: io::Cursor<Vec<u8>>,
    stored: R,
    met_end: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = (&mut self.signature).chain(&mut self.stored).read(buffer)?;
        self.met_end |= read == 0 && !buffer.is_empty();
        Ok(read)
    }
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(stored: R) -> Self {
        Self { frame: Some(Self::decoder(Vec::new(), stored)), is_between: true }
    }

    fn decoder(signature: Vec<u8>, stored: R) -> FrameDecoder<Watched<R>> {
        FrameDecoder::new(Watched { signature: io::Cursor::new(signature), stored, met_end: false })
    }

    /// Goes on to the next frame that has text, if there is one.
    fn begin(&mut self, mut stored: R) -> io::Result<()> {
        while skip_zeros(&mut stored)? {
            let mut word = [0; 4];
            stored.read_exact(&mut word)?;
            if !matches!(word, [0x50..=0x5f, 0x2a, 0x4d, 0x18]) {
                (self.frame, self.is_between) = (Some(Self::decoder(word.into(), stored)), false);
                break;
            }
            stored.read_exact(&mut word)?;
            let len = u32::from_le_bytes(word).into();
            if io::copy(&mut (&mut stored).take(len), &mut io::sink())? < len {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if let Some(ended) = self.frame.take_if(|_| self.is_between) {
                self.begin(ended.into_inner().stored)?;
            }
            let Some(frame) = &mut self.frame else { break };
            match frame.read(buffer)? {
                0 if frame.get_ref().met_end && frame.get_ref().signature.get_ref() != LEGACY => {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                0 => self.is_between = true,
                read => return Ok(read),
            }
        }
        Ok(0)
    }
}
