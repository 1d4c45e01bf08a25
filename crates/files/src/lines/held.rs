//! The last lines of earlier chunks, which may yet be wanted as context.

use std::ops::Range;

use crate::encoding::{Offsets, stored_len};
use crate::scan::Chunk;

/// Lines that follow one another, in one buffer.
#[derive(Default)]
pub(super) struct Held {
    /// They are the bytes from `start` on.
    text: Vec<u8>,
    /// Empty unless some of the text was decoded.
    widths: Vec<u8>,
    start: usize,
    pub lines: u64,
    /// Where they begin in the decoded text, and in the file.
    pub place: u64,
    offset: u64,
}

impl Held {
    pub fn text(&self) -> &[u8] {
        &self.text[self.start..]
    }

    pub fn offsets(&self) -> Offsets<'_> {
        Offsets::new(self.widths.get(self.start..).unwrap_or_default(), self.offset)
    }

    /// Adds a `part` of a chunk, which is so many `lines`. If that does not follow what is held, it takes its place.
    pub fn push(&mut self, chunk: &Chunk<'_>, part: Range<usize>, lines: u64) {
        let place = chunk.offset + part.start as u64;
        if self.lines == 0 || self.place + self.text().len() as u64 != place {
            *self = Self { place, offset: chunk.offsets().of(part.start), ..Self::default() };
        }
        if !chunk.widths(part.clone()).is_empty() {
            self.widths.resize(self.text.len(), 1);
            self.widths.extend_from_slice(chunk.widths(part.clone()));
        }
        self.text.extend_from_slice(&chunk.text()[part]);
        self.lines += lines;
    }

    /// Drops all but the last `count` lines.
    pub fn keep(&mut self, count: u64, terminator: u8) {
        let Some(dropped @ 1..) = self.lines.checked_sub(count) else { return };
        let last = memchr::memchr_iter(terminator, self.text()).nth(dropped as usize - 1);
        let len = last.map_or(self.text().len(), |at| at + 1);
        self.offset += self.widths.get(self.start..self.start + len).map_or(len as u64, stored_len);
        (self.start, self.place, self.lines) = (self.start + len, self.place + len as u64, count);
        if self.start > self.text.len() / 2 {
            self.text.drain(..self.start);
            self.widths.drain(..self.start.min(self.widths.len()));
            self.start = 0;
        }
    }
}
