//! gzip whose members say how long they are, so that several can be unpacked at once.

use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read};

use super::{Codec, Members};
use crate::pool::{self, Threads};

/// The most text in a block.
const BLOCK: usize = 64 << 10;
/// Enough blocks to share among threads.
pub(super) const READ_AHEAD: usize = 1 << 20;
/// The most blocks that are held.
const BATCH: usize = 128;

/// Unpacks on several threads the blocks that lie whole in the reader's buffer. All else, damage included, is left to
/// the plain reader, so the text and the errors are the same.
pub(super) struct Blocks<R> {
    members: Members<R>,
    threads: Threads,
    ready: VecDeque<Cursor<Vec<u8>>>,
}

impl<R: BufRead> Blocks<R> {
    pub(super) fn new(members: Members<R>, threads: Threads) -> Self {
        Self { members, threads, ready: VecDeque::new() }
    }

    fn unpack_buffered(&mut self) -> io::Result<()> {
        let mut rest = self.members.stored.fill_buf()?;
        let blocks =
            std::iter::from_fn(|| rest.split_off(..block_len(rest)?)).take(BATCH).collect::<Vec<_>>();
        if blocks.len() < 4 || self.threads.count() == 1 {
            return Ok(());
        }
        let texts = pool::collect(self.threads.count(), blocks.iter(), |block| unpack(block));
        self.ready.extend(texts.into_iter().map_while(|text| text.map(Cursor::new)));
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

fn unpack(block: &[u8]) -> Option<Vec<u8>> {
    let mut text = vec![0; BLOCK];
    let step = Codec::gzip().ok()?.step(block, &mut text);
    text.truncate(step.written);
    (step.ended.ok()? && step.read == block.len()).then_some(text)
}

impl<R: BufRead> Read for Blocks<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if self.ready.is_empty() && self.members.is_between() {
                self.unpack_buffered()?;
            }
            let read = match self.ready.front_mut() {
                Some(text) => Some(text.read(buffer)?),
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
