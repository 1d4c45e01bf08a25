//! The chosen cells of a table's rows.

use std::io;
use std::ops::Range;

use memchr::memchr;

use super::view::{Cells, Spelling};
use crate::cause::refuse;
use crate::encoding::UTF8_MARK;
use crate::lists::QUOTING;
use crate::tables::{Column, Dialect, Layout, Scanner, listed_fields, listed_places, unquoted};

/// The reading of one chunk's rows.
pub(super) struct Rows<'a> {
    pub text: &'a [u8],
    pub layout: &'a Layout,
    pub fields: &'a [Column],
    /// The places of the chosen columns, as [`in_order`] gives them.
    pub columns: Vec<usize>,
    pub out: &'a mut Cells,
    /// Where the next row begins.
    pub done: usize,
}

/// Places of columns in ascending order, and then one that no row has.
pub(super) fn in_order(mut columns: Vec<usize>) -> Vec<usize> {
    columns.extend(columns.is_empty().then_some(0).into_iter().chain([usize::MAX]));
    columns.sort_unstable();
    columns.dedup();
    columns
}

impl Rows<'_> {
    /// Reads the lines above the first row, up to `end`, as rows. A quote in a comment ends with its line.
    pub fn read_comments(&mut self, end: usize) {
        while self.done < end
            && let Some(len) = memchr(b'\n', &self.text[self.done..])
        {
            let row = self.done..self.done + len + 1;
            let from =
                if row.start == 0 && self.text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { row.start };
            let mut found = 0;
            for (column, cell) in self.layout.dialect.cells(&self.text[from..row.end]).enumerate() {
                if column == self.columns[found] {
                    self.push(from + cell.start..from + cell.end);
                    found += 1;
                }
            }
            self.done = row.end;
            self.out.end_record(row, found + 1 < self.columns.len());
        }
    }

    /// Reads the rows that `scanner` has found from `base` on. Those before [`done`](Self::done) are passed over.
    pub fn read(&mut self, scanner: &Scanner, base: usize) -> io::Result<()> {
        let from = self.done.max(base);
        let (mut start, mut column, mut found, mut has_stray) = (from, 0, 0, false);
        let mut wanted = self.columns[0];
        for (tile, maps) in scanner.tiles.iter().enumerate().skip((from - base) / 64) {
            let origin = base + 64 * tile;
            let mut ends = maps.cell_ends & u64::MAX << from.saturating_sub(origin);
            has_stray |= maps.strays != 0;
            while ends != 0 {
                let (end, is_last) = (
                    origin + ends.trailing_zeros() as usize,
                    ends & ends.wrapping_neg() & maps.row_ends != 0,
                );
                ends &= ends - 1;
                if end >= self.text.len() {
                    return Ok(());
                }
                if column == wanted {
                    self.push(
                        start..end - usize::from(is_last && end > start && self.text[end - 1] == b'\r'),
                    );
                    found += 1;
                    wanted = self.columns[found];
                }
                (start, column) = (end + 1, column + 1);
                if is_last {
                    if !((has_stray || self.layout.has_comments) && self.is_no_row(start, has_stray)?) {
                        self.out.end_record(self.done..start, wanted != usize::MAX);
                    }
                    (self.done, column, found, wanted, has_stray) =
                        (start, 0, 0, self.columns[0], maps.strays != 0);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, cell: Range<usize>) {
        if !(self.layout.dialect.has_quotes && self.text[cell.start] == b'"') {
            return self.out.push(self.text, cell, Spelling::Table);
        }
        let layer = &mut self.out.layer;
        layer.skip_to(cell.start + 1);
        let stored = &self.text[cell.clone()];
        for part in unquoted(stored) {
            let (start, end) = (cell.start + part.start, cell.start + part.end);
            if end < cell.end && !part.is_empty() && self.text[end - 1] == b'"' {
                layer.copy(self.text, start..end - 1);
                layer.put(([b'"'; 4], 1), end + 1);
            } else {
                layer.copy(self.text, start..end);
                (end + 1 < cell.end).then(|| layer.skip_to(end + 1));
            }
        }
        self.out.end_cell(cell, Spelling::Table);
    }

    /// Looks closer at a row that ends at `end`. Its cells are taken back if it is a comment or an error.
    #[inline]
    fn is_no_row(&mut self, end: usize, has_stray: bool) -> io::Result<bool> {
        let (row, dialect) = (&self.text[self.done..end], self.layout.dialect);
        if self.layout.has_comments && row[0] == b'#' {
            self.out.forget_cells();
            if let Some(names) = listed_fields(row).filter(|_| self.layout.is_renamed) {
                self.columns = in_order(listed_places(self.fields, names, dialect.delimiter)?);
            }
            return Ok(true);
        }
        if has_stray && dialect.cells(row).any(|cell| swallows_rows(dialect, &row[cell])) {
            self.out.forget_cells();
            refuse!("text after the closing quote of a cell that spans lines; {QUOTING}");
        }
        Ok(false)
    }
}

/// Whether a quote seems to have been left open by mistake, and closed by the one that opens a cell of a later row.
fn swallows_rows(dialect: Dialect, cell: &[u8]) -> bool {
    dialect.quoted_len(cell).is_some_and(|len| len < cell.len() && cell[..len].contains(&b'\n'))
}
