//! gzip whose members say how long they are, so that several can be unpacked at once.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::ops::Range;

use super::{Codec, Members};
use igla::pool::{self, Threads};

/// The most text in a block.
const BLOCK: usize = 64 << 10;
/// Enough blocks to share among threads.
pub(super) const READ_AHEAD: usize = 1 << 20;
/// The most blocks that are held.
const BATCH: usize = 48;

/// Unpacks on several threads the blocks that lie whole in the reader's buffer. All else, damage included, is left to
/// the plain reader, so the text and the errors are the same.
pub(super) struct Blocks<R> {
    members: Members<R>,
    threads: Threads,
    /// Room for a batch, which is kept because fresh pages would cost more than the unpacking.
    texts: Vec<u8>,
    /// The parts of it that are still to be read.
    ready: VecDeque<Range<usize>>,
}

impl<R: BufRead> Blocks<R> {
    pub(super) fn new(members: Members<R>, threads: Threads) -> Self {
        Self { members, threads, texts: Vec::new(), ready: VecDeque::new() }
    }

    fn unpack_buffered(&mut self) -> io::Result<()> {
        let mut rest = self.members.stored.fill_buf()?;
        let blocks =
            std::iter::from_fn(|| rest.split_off(..block_len(rest)?)).take(BATCH).collect::<Vec<_>>();
        if blocks.len() < 4 || self.threads.count() == 1 {
            return Ok(());
        }
        self.texts.resize(self.texts.len().max(blocks.len() * BLOCK), 0);
        let jobs = blocks.iter().zip(self.texts.chunks_mut(BLOCK));
        // While the last chunk is being searched, a new thread may be put on this core and stay there. So there is one
        // to spare (benchmark: `everyday`, bgzf).
        let lens = pool::collect(self.threads.count() + 1, jobs, |(block, text)| unpack(block, text));
        self.ready
            .extend(lens.into_iter().zip((0..).step_by(BLOCK)).map_while(|(len, at)| Some(at..at + len?)));
        let len = blocks[..self.ready.len()].iter().map(|block| block.len()).sum();
        self.members.skip(len);
        Ok(())
    }
}

pub(super) fn block_len(stored: &[u8]) -> Option<usize> {
    match *stored {
        [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
        }
        _ => None,
    }
}

/// Returns the length of the text.
fn unpack(block: &[u8], text: &mut [u8]) -> Option<usize> {
    let step = Codec::gzip().ok()?.step(block, text);
    (step.ended.ok()? && step.read == block.len()).then_some(step.written)
}

impl<R: BufRead> Read for Blocks<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if self.ready.is_empty() && self.members.is_between() {
                self.unpack_buffered()?;
            }
            let read = match self.ready.front_mut() {
                Some(part) => {
                    Some((&self.texts[part.clone()]).read(buffer).inspect(|len| part.start += len)?)
                }
                None => self.members.step(buffer)?,
            };
            match read {
                Some(0) => drop(self.ready.pop_front()),
                read => return Ok(read.unwrap_or(0)),
            }
        }
        Ok(0)
    }
}
