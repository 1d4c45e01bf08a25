//! A piece of an input, as one thread searches it.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use super::LineEnds;
use crate::encoding::{Encoding, Offsets};
use crate::files::CHUNK;
use crate::records::{Escapes, Parsed, View};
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
    pub(super) borrowed: Option<&'a [u8]>,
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
    /// Whether the input must be read in order from here on.
    pub(super) needs_stream: bool,
    /// Whether the last byte of the text is a terminator that the input lacks.
    pub(crate) is_completed: bool,
    /// What there is to say before its results.
    pub(crate) notices: Vec<Notice>,
    /// Why it ends here, if not at its end.
    pub(crate) error: Option<io::Error>,
    /// The text as it reads, and what else is known of its records.
    pub(crate) view: View,
    pub(crate) parsed: Parsed,
}

impl Chunk<'_> {
    pub(crate) fn text(&self) -> &[u8] {
        self.borrowed.unwrap_or_else(|| &self.buffer.bytes[self.buffer.pad..][..self.len])
    }

    /// The text, with what is made of it.
    pub(crate) fn parts(&mut self) -> (&[u8], &mut View, &mut Parsed) {
        (
            self.borrowed.unwrap_or_else(|| &self.buffer.bytes[self.buffer.pad..][..self.len]),
            &mut self.view,
            &mut self.parsed,
        )
    }

    /// Undoes `escapes` in its cells, or else in a `part` of its text.
    pub(crate) fn unescape(&mut self, escapes: Escapes, part: Range<usize>) {
        let (text, view, _) = self.parts();
        view.unescape(escapes, text, part);
    }

    /// The text as it reads, and the part of that which the chunk answers for.
    #[inline]
    pub(crate) fn searched(&self) -> (&[u8], Range<usize>) {
        (self.view.text(self.text()), self.view.place_of(self.own.start)..self.view.place_of(self.own.end))
    }

    /// Its own range without a terminator that the input lacks.
    pub(crate) fn own_stored(&self) -> Range<usize> {
        self.own.start..self.own.end.min(self.len - usize::from(self.is_completed))
    }

    /// For a chunk of lines.
    pub(crate) fn text_mut(&mut self) -> &mut [u8] {
        self.room(0).expect("a borrowed chunk fits a new buffer");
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

    /// The byte-order mark that the first chunk of a decoded text has lost.
    pub(crate) fn mark(&self) -> Option<Cow<'static, [u8]>> {
        self.encoding
            .filter(|_| self.offset == 0 && self.own.start == 0 && self.stored_offset > 0)?
            .encode("\u{feff}")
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
        (self.last, self.is_completed, self.error, self.borrowed) = (false, false, None, None);
        self.widths.clear();
        self.needs_stream = false;
        self.view.clear();
        self.parsed.clear();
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
        self.borrowed.take().into_iter().for_each(|borrowed| text.copy_from_slice(borrowed));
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
