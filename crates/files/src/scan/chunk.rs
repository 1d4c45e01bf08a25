//! A piece of an input, as one thread searches it.

use std::io;
use std::ops::Range;

use super::LineEnds;
use crate::encoding::{Encoding, Offsets};
use crate::files::CHUNK;
use crate::{Cause, Notice};

/// The longest line that is held in memory.
const MAX_LINE: u64 = 4 << 30;
const PAGE: usize = 4096;

/// The memory of a chunk. The text begins at `pad`, on a page boundary: the kernel copies fastest to one.
#[derive(Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    pad: usize,
}

impl Buffer {
    /// The first `len` bytes.
    fn first(&mut self, len: usize) -> io::Result<&mut [u8]> {
        if self.bytes.is_empty() {
            // Fresh zero pages cost nothing until they are touched, so a small file stays cheap.
            self.bytes = vec![0; CHUNK + 4 * PAGE];
            self.pad = self.bytes.as_ptr().addr().wrapping_neg() % PAGE;
        }
        if let Some(missing @ 1..) = (self.pad + len).checked_sub(self.bytes.len()) {
            let grown = self.bytes.try_reserve(missing).or_else(|_| self.bytes.try_reserve_exact(missing));
            grown.map_err(|_| {
                io::Error::new(io::ErrorKind::OutOfMemory, "a line is too long for the memory")
            })?;
            self.bytes.resize(self.pad + len, 0);
        }
        Ok(&mut self.bytes[self.pad..][..len])
    }
}

/// Some text of an input. The chunks' own ranges follow each other without gap or overlap.
#[derive(Default)]
pub(crate) struct Chunk<'a> {
    pub(super) buffer: Buffer,
    /// The text, if it is seen in place in a slice.
    pub(super) view: Option<&'a [u8]>,
    pub(super) len: usize,
    /// The part of the text that this chunk answers for; the rest is context.
    pub(crate) own: Range<usize>,
    /// Where the text begins in the whole decoded input.
    pub(crate) offset: u64,
    /// Where it begins in the file, or in an archive's content.
    pub(super) stored_offset: u64,
    /// Empty unless the text was decoded.
    pub(super) widths: Vec<u8>,
    /// What it was decoded from, and what else it may be in, if that was a guess.
    pub(crate) encoding: Option<Encoding>,
    pub(crate) alternatives: Vec<Encoding>,
    /// The bytes from `stored_offset` on, if they were decoded and are to be written again.
    pub(super) stored: Vec<u8>,
    /// Whether the input ends with this chunk.
    pub(crate) last: bool,
    /// Whether the last byte of the text is a terminator that the input lacks.
    pub(crate) is_completed: bool,
    /// What there is to say before its results.
    pub(super) notices: Vec<Notice>,
    /// Why it ends here, if not at its end.
    pub(super) error: Option<io::Error>,
}

impl Chunk<'_> {
    pub(crate) fn text(&self) -> &[u8] {
        self.view.unwrap_or_else(|| &self.buffer.bytes[self.buffer.pad..][..self.len])
    }

    /// For a chunk of lines.
    pub(crate) fn text_mut(&mut self) -> &mut [u8] {
        self.room(0).expect("a view of lines fits a new buffer");
        &mut self.buffer.bytes[self.buffer.pad..][..self.len]
    }

    /// Maps places in the text to offsets in the file.
    pub(crate) fn offsets(&self) -> Offsets<'_> {
        Offsets::new(&self.widths, self.stored_offset)
    }

    /// The stored bytes of the text, for an input that is rewritten, and the way to places in them.
    pub(crate) fn stored(&self) -> (&[u8], Offsets<'_>) {
        (if self.widths.is_empty() { self.text() } else { &self.stored }, Offsets::new(&self.widths, 0))
    }

    /// The stored width of each byte in a part of the text; none unless it was decoded.
    pub(crate) fn widths(&self, part: Range<usize>) -> &[u8] {
        self.widths.get(part).unwrap_or_default()
    }

    /// Empties the chunk, and gives back the memory that a very long line took.
    pub(super) fn reset(&mut self, offset: u64, usual_size: usize) {
        if self.buffer.bytes.len() > 8 * usual_size.max(CHUNK) {
            *self = Self::default();
        }
        (self.len, self.own, self.offset, self.stored_offset) = (0, 0..0, offset, offset);
        (self.last, self.is_completed, self.error, self.view) = (false, false, None, None);
        self.widths.clear();
        (self.encoding, self.alternatives) = Default::default();
    }

    /// How much to read at once on the way to a length: no more than would double a large chunk.
    pub(super) fn next_piece(&self, length: usize) -> usize {
        (length - self.len).min(self.len.max(2 * CHUNK))
    }

    /// Space for `more` bytes after the text.
    pub(super) fn room(&mut self, more: usize) -> io::Result<&mut [u8]> {
        if self.len as u64 > MAX_LINE {
            return Err(
                Cause::LongLine.error(io::ErrorKind::Other, "a line is longer than the limit of 4 GiB")
            );
        }
        let (text, room) = self.buffer.first(self.len + more)?.split_at_mut(self.len);
        self.view.take().into_iter().for_each(|view| text.copy_from_slice(view));
        Ok(room)
    }

    /// Makes this the last chunk of lines, with all the text from the start of its own range.
    pub(super) fn end_lines(&mut self, ends: LineEnds) -> io::Result<()> {
        if self.len > self.own.start && ends.first(&self.text()[self.len - 1..]).is_none() {
            self.room(1)?[0] = ends.terminator;
            (self.len, self.is_completed) = (self.len + 1, true);
            self.widths.extend((!self.widths.is_empty()).then_some(0));
        }
        (self.own.end, self.last) = (self.len, true);
        Ok(())
    }

    /// Ends the input here, with nothing more to search.
    pub(super) fn fail(&mut self, error: io::Error) {
        self.reset(self.offset, CHUNK);
        (self.last, self.error) = (true, Some(error));
    }
}
