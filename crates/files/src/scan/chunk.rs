//! A piece of an input, as one thread searches it.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use memchr::{memchr, memchr2, memrchr, memrchr2};

use crate::Notice;
use crate::encoding::{Encoding, Offsets};
use crate::os::Mapping;

/// The size of a chunk. It stays in a core's L2 cache between the read and the search, and is three
/// of the blocks by which GNU grep tells binary files.
pub(super) const SIZE: usize = 288 << 10;
/// The longest line that is held in memory.
const MAX_LINE: u64 = 4 << 30;
const PAGE: usize = 4096;

/// An occurrence in a piece of text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub pattern: usize,
    pub start: usize,
    pub end: usize,
}

impl Hit {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<igla::Match> for Hit {
    #[inline]
    fn from(found: igla::Match) -> Self {
        Self { pattern: found.pattern(), start: found.start(), end: found.end() }
    }
}

/// Where an input may be cut.
#[derive(Clone, Copy)]
pub(crate) enum Cut<'a> {
    /// Between lines. A last line without a terminator is given one.
    Lines(LineEnds),
    /// Anywhere, with the neighbouring bytes as context.
    Windows(Windows<'a>),
    /// Between the rows of a table, which only reading from its start can tell.
    Rows(&'a dyn RowEnds),
}

pub(crate) trait RowEnds: Sync {
    /// The end of the last whole row of a text that begins where the last answer ended, or 0.
    fn end(&self, text: &[u8], is_last: bool) -> io::Result<usize>;
    /// Why the rest of the input is no row.
    fn unclosed(&self) -> io::Error;
}

/// The bytes that end a line.
#[derive(Clone, Copy)]
pub(crate) struct LineEnds {
    pub(crate) terminator: u8,
    /// Whether NUL ends a line too.
    pub(crate) nul: bool,
}

impl LineEnds {
    pub(super) fn first(self, text: &[u8]) -> Option<usize> {
        if self.nul { memchr2(self.terminator, 0, text) } else { memchr(self.terminator, text) }
    }

    pub(super) fn last(self, text: &[u8]) -> Option<usize> {
        if self.nul { memrchr2(self.terminator, 0, text) } else { memrchr(self.terminator, text) }
    }
}

pub(crate) trait Settle: Sync {
    /// For the beginning of an input: an offset before which the matches are the same whatever follows.
    fn settled_in(&self, text: &[u8]) -> usize;
}

/// How much context a search needs.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a> {
    pub(crate) search: &'a dyn Settle,
    /// How far from the end of a text its matches are settled, in all but unusual texts.
    pub(crate) usual_reach: usize,
    /// Bytes before a start that are always enough to decide its matches.
    pub(crate) look_behind: usize,
    /// Whether no match can hold a newline, so that one settles all before it.
    pub(crate) newline_settles: bool,
    /// This many characters on each side of a match are printed with it.
    pub(crate) chars_around: usize,
}

impl Windows<'_> {
    /// The bytes beside a match that its report may read. Counting characters looks three bytes past it.
    fn shown(self) -> usize {
        4 * self.chars_around + 3
    }

    /// The context before a chunk, rounded so that reads stay aligned to cache lines.
    pub(super) fn before(self) -> usize {
        (self.look_behind + self.shown()).next_multiple_of(64)
    }

    /// The context after a chunk that is read at first.
    pub(super) fn after(self) -> usize {
        self.usual_reach + self.shown()
    }

    /// A chunk's size: large enough that context is the smaller part of the work.
    pub(super) fn size(self) -> usize {
        SIZE.max((self.before() + self.after()).next_multiple_of(64))
    }

    /// How much of a chunk's text has all the context after it that it needs.
    pub(super) fn certain(self, text: &[u8]) -> usize {
        self.search.settled_in(&text[..text.len().saturating_sub(self.shown())])
    }
}

/// Some text of an input. The chunks' own ranges follow each other without gap or overlap.
#[derive(Default)]
pub struct Chunk {
    /// The text begins at `pad`, on a page boundary: the kernel copies fastest to one.
    buffer: Vec<u8>,
    pad: usize,
    /// While it is being searched, the text may be seen in place instead.
    pub(super) view: Option<Arc<Mapping>>,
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
    pub(crate) rivals: Vec<Encoding>,
    /// The bytes from `stored_offset` on, if they were decoded and are to be written again.
    pub(super) stored: Vec<u8>,
    /// Whether the input ends with this chunk.
    pub(crate) last: bool,
    /// What there is to say before its results.
    pub(super) notices: Vec<Notice>,
    /// Why it ends here, if not at its end.
    pub(super) error: Option<io::Error>,
}

impl Chunk {
    pub(crate) fn text(&self) -> &[u8] {
        match &self.view {
            Some(mapping) => &mapping.bytes()[self.offset as usize..][..self.len],
            None => &self.buffer[self.pad..][..self.len],
        }
    }

    pub(crate) fn text_mut(&mut self) -> &mut [u8] {
        self.keep(std::iter::once(0..self.len));
        &mut self.buffer[self.pad..][..self.len]
    }

    /// Says which parts of the text will still be read. If it was seen in place, the rest turns to rubbish.
    pub(crate) fn keep(&mut self, parts: impl Iterator<Item = Range<usize>>) {
        if let Some(mapping) = self.view.take() {
            let text = &mapping.bytes()[self.offset as usize..];
            parts.for_each(|part| self.buffer[self.pad..][part.clone()].copy_from_slice(&text[part]));
        }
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
        if self.buffer.len() > 8 * usual_size {
            *self = Self::default();
        }
        (self.len, self.own, self.offset, self.stored_offset) = (0, 0..0, offset, offset);
        (self.last, self.error, self.view) = (false, None, None);
        self.widths.clear();
        (self.encoding, self.rivals) = Default::default();
    }

    /// How much to read at once on the way to a length: no more than would double a large chunk.
    pub(super) fn next_piece(&self, length: usize) -> usize {
        (length - self.len).min(self.len.max(2 * SIZE))
    }

    /// Space for `more` bytes after the text.
    pub(super) fn room(&mut self, more: usize) -> io::Result<&mut [u8]> {
        if self.buffer.is_empty() {
            // Fresh zero pages cost nothing until they are touched, so a small file stays cheap.
            self.buffer = vec![0; SIZE + 4 * PAGE];
            self.pad = self.buffer.as_ptr().addr().wrapping_neg() % PAGE;
        }
        let end = self.pad + self.len + more;
        if let Some(missing @ 1..) = end.checked_sub(self.buffer.len()) {
            if self.len as u64 > MAX_LINE {
                return Err(io::Error::other(
                    "a line is longer than the limit of 4 GiB; `igla find` has no such limit",
                ));
            }
            let grown = self.buffer.try_reserve(missing).or_else(|_| self.buffer.try_reserve_exact(missing));
            grown.map_err(|_| {
                io::Error::new(io::ErrorKind::OutOfMemory, "a line is too long for the memory")
            })?;
            self.buffer.resize(end, 0);
        }
        Ok(&mut self.buffer[end - more..end])
    }

    /// Makes this the last chunk of lines, with all the text from the start of its own range.
    pub(super) fn end_lines(&mut self, ends: LineEnds) -> io::Result<()> {
        if self.len > self.own.start && ends.first(&self.text()[self.len - 1..]).is_none() {
            self.room(1)?[0] = ends.terminator;
            self.len += 1;
            self.widths.extend((!self.widths.is_empty()).then_some(0));
        }
        (self.own.end, self.last) = (self.len, true);
        Ok(())
    }

    /// Ends the input here, with nothing more to search.
    pub(super) fn fail(&mut self, error: io::Error) {
        self.reset(self.offset, SIZE);
        (self.last, self.error) = (true, Some(error));
    }
}
