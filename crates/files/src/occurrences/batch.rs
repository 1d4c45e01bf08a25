//! Occurrences as a searcher passes them on: borrowed from their chunk, and located only when they are looked at.

use std::borrow::Cow;
use std::ops::Range;

use igla::Match;

use super::{Position, WIDE};
use crate::encoding::{Encoding, Offsets, UTF8_MARK, back_by_chars, count_chars, forward_by_chars};
use crate::records::Cell;
use crate::scan::Chunk;

/// The next occurrences in a text.
pub struct Batch<'a> {
    matches: std::slice::Iter<'a, Match>,
    chunk: &'a Chunk<'a>,
    text: &'a [u8],
    offsets: &'a Offsets<'a>,
    position: &'a mut Position,
    shows_around: bool,
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        matches: &'a [Match],
        chunk: &'a Chunk<'a>,
        offsets: &'a Offsets<'a>,
        position: &'a mut Position,
        shows_around: bool,
    ) -> Self {
        Self { matches: matches.iter(), chunk, text: chunk.searched().0, offsets, position, shows_around }
    }

    /// An offset in bytes before which no occurrence of this batch or a later one starts.
    pub fn start(&self) -> u64 {
        self.offsets.of(self.chunk.own.start)
    }
}

impl<'a> Iterator for Batch<'a> {
    type Item = OccurrenceRef<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<OccurrenceRef<'a>> {
        let found = self.matches.next()?;
        let (view, mut text, mut range) = (&self.chunk.view, self.text, found.range());
        let stored = view.stored(found.range());
        self.position.advance(self.chunk, stored.start);
        let offsets = match self.position.chars() {
            Some(start) => start..start + count_chars(self.chunk.text(), stored),
            None => self.offsets.of(stored.start)..self.offsets.of(stored.end),
        };
        if self.shows_around
            && let Some(cell) = view.cell_at(range.start).map(Cell::range)
        {
            (range, text) = (range.start - cell.start..range.end - cell.start, &text[cell]);
        }
        Some(OccurrenceRef {
            line_and_column: self.position.line_and_column(),
            is_head: self.chunk.offset == 0,
            is_wide: found.pattern() & WIDE != 0,
            ..OccurrenceRef::new(found.pattern() & !WIDE, offsets, text, range)
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.matches.size_hint()
    }
}

/// One occurrence, with its surroundings.
#[derive(Clone)]
pub struct OccurrenceRef<'a> {
    /// The pattern's 0-based place in the list.
    pub pattern: usize,
    /// Its start and end in the file; for a compressed file, a member or a document, in its content.
    pub offsets: Range<u64>,
    /// From 1, the column in characters, if they were asked for.
    pub line_and_column: Option<(u64, u64)>,
    /// Text that holds the match at `range`.
    text: &'a [u8],
    range: Range<usize>,
    /// Whether `text` is the start of the input, where a byte-order mark is no character.
    is_head: bool,
    /// Whether the match, and so the text around it, is UTF-16LE.
    is_wide: bool,
}

impl<'a> OccurrenceRef<'a> {
    /// One that was found elsewhere, as in an index. `text` holds the match at `range`.
    #[inline]
    pub fn new(pattern: usize, offsets: Range<u64>, text: &'a [u8], range: Range<usize>) -> Self {
        let is_head = offsets.start == range.start as u64;
        Self { pattern, offsets, line_and_column: None, text, range, is_head, is_wide: false }
    }

    /// What matched, as it reads: decoded, and with the escapes undone that were to be.
    #[inline]
    pub fn matched(&self) -> &'a [u8] {
        &self.text[self.range.clone()]
    }

    /// Up to `chars` characters before it, what matched, and up to `chars` characters after it, all decoded.
    #[inline(always)]
    pub fn parts(&self, chars: usize) -> [Cow<'a, [u8]>; 3] {
        let &Self { text, range: Range { start, end }, .. } = self;
        if self.is_wide {
            let (from, to) = (start - 2 * chars.min(start / 2), end + 2 * chars.min((text.len() - end) / 2));
            return [from..start, start..end, end..to]
                .map(|part| Encoding::UTF_16LE.decode(&text[part]).as_bytes().to_vec().into());
        }
        let mark = if self.is_head && text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
        let (from, to) =
            (back_by_chars(text, start, chars).max(mark).min(start), forward_by_chars(text, end, chars));
        [text[from..start].into(), text[start..end].into(), text[end..to].into()]
    }
}
