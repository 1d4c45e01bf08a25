//! A chunk as it reads, with the way back to the chunk as it is stored.
//!
//! Taking out the chosen cells and undoing each kind of escape all make a [`Layer`]: a new text, and a list of the places
//! where it is not a plain copy of the one below. Searches run on the top layer.

use std::ops::Range;

use super::unescape::Escapes;

/// Most stretches between two escapes are no longer than this (benchmark: `records`).
pub(super) const SHORT: usize = 64;

/// A piece of a text that reads as `len` other bytes, or as none. Offsets fit 32 bits, because records have a limit.
#[derive(Clone, Copy)]
struct Edit {
    /// Where it ends in the new text, and in the one below.
    end: u32,
    end_below: u32,
    len: u32,
}

#[derive(Default)]
pub(crate) struct Layer {
    /// The text is the first `len` bytes. The rest is not cleared again for each chunk.
    room: Vec<u8>,
    len: usize,
    /// The first stands for all that is before the text.
    edits: Vec<Edit>,
}

impl Layer {
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.room[..self.len]
    }

    /// Empties it, for a text that begins at `start` of the one below.
    pub(super) fn begin(&mut self, start: usize) {
        self.len = 0;
        self.edits.clear();
        self.skip_to(start);
    }

    /// The next `len` bytes after the text.
    #[inline(always)]
    fn room(&mut self, len: usize) -> &mut [u8] {
        #[cold]
        fn grow(room: &mut Vec<u8>, len: usize) {
            room.resize(len + len / 4, 0);
        }
        if self.room.len() < self.len + len {
            grow(&mut self.room, self.len + len);
        }
        &mut self.room[self.len..][..len]
    }

    /// Appends a part of the text below, which as a rule has up to `N` bytes. A copy of a fixed length has no branch to
    /// mispredict. Returns the four bytes after it.
    #[inline(always)]
    pub(super) fn copy<const N: usize>(&mut self, below: &[u8], part: Range<usize>) -> &mut [u8] {
        let (start, len) = (self.len, part.end - part.start);
        match below.get(part.start..part.start + N).filter(|_| len <= N) {
            Some(more) => self.room(N + 4)[..N].copy_from_slice(more),
            None => self.room(len + 4)[..len].copy_from_slice(&below[part]),
        }
        self.len = start + len;
        &mut self.room[start + len..][..4]
    }

    /// Appends the text below from `done` up to an `escape`, and then `len` of `bytes` in its place.
    #[inline(always)]
    pub(super) fn put(
        &mut self,
        (below, done): (&[u8], usize),
        escape: Range<usize>,
        (bytes, len): ([u8; 4], usize),
    ) {
        self.copy::<SHORT>(below, done..escape.start).copy_from_slice(&bytes);
        self.len += len;
        self.edits.push(Edit { end: self.len as u32, end_below: escape.end as u32, len: len as u32 });
    }

    /// Leaves out the text below up to `end`.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, end: usize) {
        self.edits.push(Edit { end: self.len as u32, end_below: end as u32, len: 0 });
    }

    /// Takes back all from `len` on, and the edits at that place but for the very first.
    fn truncate(&mut self, len: usize) {
        self.len = len;
        self.edits.truncate(self.edits.partition_point(|edit| (edit.end as usize) < len).max(1));
    }

    /// Where the byte at `at` begins below. For a part of an edit, that is where the edit does.
    fn start_below(&self, at: usize) -> usize {
        let (before, after) = self.edits.split_at(self.edits.partition_point(|edit| edit.end as usize <= at));
        let at = after.first().map_or(at, |next| at.min((next.end - next.len) as usize));
        before.last().map_or(0, |last| last.end_below as usize + at - last.end as usize)
    }

    /// Where the byte before `at` ends below.
    fn end_below(&self, at: usize) -> usize {
        let (before, after) =
            self.edits.split_at(self.edits.partition_point(|edit| (edit.end as usize) < at));
        match (before.last(), after.first()) {
            (_, Some(next)) if ((next.end - next.len) as usize) < at => next.end_below as usize,
            (last, _) => last.map_or(0, |last| last.end_below as usize + at - last.end as usize),
        }
    }

    /// The place of the first byte that begins at `below` or later.
    fn place_of(&self, below: usize) -> usize {
        let (before, after) =
            self.edits.split_at(self.edits.partition_point(|edit| edit.end_below as usize <= below));
        let place = before.last().map_or(0, |last| last.end as usize + below - last.end_below as usize);
        after
            .first()
            .filter(|next| place > (next.end - next.len) as usize)
            .map_or(place, |next| next.end as usize)
            .min(self.len)
    }
}

/// How a cell is stored, and so how new text must be written into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spelling {
    /// As it reads: a line, or a cell that is missing.
    Plain,
    JsonString,
    /// A number, `true` or `false`.
    JsonLiteral,
    /// The cell of a table, in quotes or not.
    Table,
}

#[derive(Clone)]
pub(crate) struct Cell {
    /// Where it is in the view, and in the chunk with its quotes.
    place: Range<u32>,
    stored: Range<u32>,
    pub spelling: Spelling,
}

impl Cell {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        wide(&self.place)
    }

    pub fn stored(&self) -> Range<usize> {
        wide(&self.stored)
    }
}

#[inline]
fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// A row of a table, or a line of JSON Lines. It has at least one cell.
pub(crate) struct Record {
    stored: Range<u32>,
    cells: Range<u32>,
}

impl Record {
    /// Where it is in the chunk, with its line end.
    #[inline]
    pub fn stored(&self) -> Range<usize> {
        wide(&self.stored)
    }
}

/// The chosen cells of a chunk's records, one after another with a separator after each.
#[derive(Default)]
pub(crate) struct Cells {
    pub(super) layer: Layer,
    pub separator: u8,
    pub cells: Vec<Cell>,
    pub records: Vec<Record>,
}

impl Cells {
    pub(crate) fn begin(&mut self, separator: u8) {
        self.layer.begin(0);
        self.cells.clear();
        self.records.clear();
        self.separator = separator;
    }

    #[inline]
    pub fn of(&self, record: &Record) -> &[Cell] {
        &self.cells[wide(&record.cells)]
    }

    /// What a cell says, before any further escapes are undone.
    pub fn text(&self, cell: &Cell) -> &[u8] {
        &self.layer.text()[cell.range()]
    }

    /// Where the next cell begins.
    #[inline(always)]
    fn next_start(&self) -> u32 {
        self.cells.last().map_or(0, |last| last.place.end + 1)
    }

    /// Makes a cell of what the layer has been given since the last one.
    #[inline(always)]
    pub(super) fn end_cell(&mut self, stored: Range<usize>, spelling: Spelling) {
        let place = self.next_start()..self.layer.len as u32;
        self.cells.push(Cell { place, stored: stored.start as u32..stored.end as u32, spelling });
        self.layer.room(1)[0] = self.separator;
        self.layer.len += 1;
    }

    /// Adds a cell that reads as it is stored.
    #[inline(always)]
    pub(super) fn push(&mut self, text: &[u8], stored: Range<usize>, spelling: Spelling) {
        self.push_part(text, stored.clone(), stored, spelling);
    }

    /// Adds a cell that reads as a part of it is stored.
    #[inline(always)]
    pub(super) fn push_part(
        &mut self,
        text: &[u8],
        part: Range<usize>,
        stored: Range<usize>,
        spelling: Spelling,
    ) {
        self.layer.skip_to(part.start);
        // The cells of a column are mostly alike, so this branch is foreseen.
        if part.len() <= 16 {
            self.layer.copy::<16>(text, part);
        } else {
            self.layer.copy::<{ 3 * SHORT }>(text, part);
        }
        self.end_cell(stored, spelling);
    }

    /// How many cells belong to records that have ended.
    #[inline(always)]
    fn done(&self) -> u32 {
        self.records.last().map_or(0, |last| last.cells.end)
    }

    /// Makes a record of the cells since the last one. One that lacks a chosen cell gets an empty one.
    #[inline(always)]
    pub(super) fn end_record(&mut self, stored: Range<usize>, lacks_one: bool) {
        if lacks_one || self.cells.len() == self.done() as usize {
            self.end_cell(stored.end..stored.end, Spelling::Plain);
        }
        self.records.push(Record {
            stored: stored.start as u32..stored.end as u32,
            cells: self.done()..self.cells.len() as u32,
        });
    }

    /// Takes back the cells since the last record.
    pub(super) fn forget_cells(&mut self) {
        self.cells.truncate(self.done() as usize);
        self.layer.truncate(self.next_start() as usize);
    }
}

/// Without cells and escapes it has no layer, and leaves every place as it is.
#[derive(Default)]
pub(crate) struct View {
    pub(super) cells: Cells,
    pub(super) has_cells: bool,
    /// The kinds of escape that are undone. Only those that occur have a layer, of which the first `unescaped` are in use.
    pub escapes: Escapes,
    layers: [Layer; 3],
    unescaped: usize,
}

impl View {
    pub fn clear(&mut self) {
        (self.has_cells, self.unescaped, self.escapes) = Default::default();
    }

    /// The records, if cells were chosen.
    #[inline]
    pub fn cells(&self) -> Option<&Cells> {
        self.has_cells.then_some(&self.cells)
    }

    fn layers(&self) -> impl DoubleEndedIterator<Item = &Layer> {
        self.cells().map(|cells| &cells.layer).into_iter().chain(&self.layers[..self.unescaped])
    }

    /// Whether it is anything else than the chunk itself.
    #[inline]
    pub fn differs(&self) -> bool {
        self.has_cells || self.unescaped > 0
    }

    /// The text as it reads, given the chunk's.
    #[inline]
    pub fn text<'a>(&'a self, chunk: &'a [u8]) -> &'a [u8] {
        self.layers().next_back().map_or(chunk, Layer::text)
    }

    /// Undoes `escapes` in the cells, or else in a part of the chunk.
    pub fn unescape(&mut self, escapes: Escapes, chunk: &[u8], part: Range<usize>) {
        (self.escapes, self.unescaped) = (escapes, 0);
        for escape in escapes.iter() {
            let (done, [layer, ..]) = self.layers.split_at_mut(self.unescaped) else { return };
            let below = done.last().or(self.has_cells.then_some(&self.cells.layer));
            let (text, from) = below.map_or((&chunk[..part.end], part.start), |below| (below.text(), 0));
            if escape.undo(text, from, layer) {
                self.unescaped += 1;
                for Cell { place, .. } in self.cells.cells.iter_mut().filter(|_| self.has_cells) {
                    *place = layer.place_of(place.start as usize) as u32
                        ..layer.place_of(place.end as usize) as u32;
                }
            }
        }
    }

    /// Where the byte at `at` of the view begins in the chunk.
    pub fn start(&self, at: usize) -> usize {
        self.layers().rev().fold(at, |at, layer| layer.start_below(at))
    }

    /// The bytes of the chunk that a match in the view stands for.
    #[inline]
    pub fn stored(&self, found: Range<usize>) -> Range<usize> {
        if !self.differs() {
            return found;
        }
        self.start(found.start)..self.layers().rev().fold(found.end, |at, layer| layer.end_below(at))
    }

    /// The place in the view of an offset in the chunk.
    #[inline]
    pub fn place_of(&self, stored: usize) -> usize {
        self.layers().fold(stored, |at, layer| layer.place_of(at))
    }

    /// The cell that holds a place of the view.
    pub fn cell_at(&self, at: usize) -> Option<&Cell> {
        let cells = &self.cells()?.cells;
        cells.get(cells.partition_point(|cell| (cell.place.end as usize) < at))
    }
}
