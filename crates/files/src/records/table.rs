//! The chosen cells of a table's rows.

use std::io;
use std::ops::Range;

use memchr::memchr;

use super::view::{Cells, SHORT, Spelling};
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
    /// Where the first cell below any comments begins. A byte-order mark may lie between that and the start of its row.
    pub first_row: usize,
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
    /// Reads the lines above the first row as rows. A quote in a comment ends with its line.
    pub fn read_comments(&mut self) {
        while let Some(len) = self.text.get(self.done..self.first_row).and_then(|above| memchr(b'\n', above))
        {
            let row = self.done..self.done + len + 1;
            let from =
                if row.start == 0 && self.text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { row.start };
            let mut found = 0;
            for (column, cell) in self.layout.dialect.cells(&self.text[from..row.end]).enumerate() {
                if column == self.columns[found] {
                    self.push(from + cell.start..from + cell.end, false);
                    found += 1;
                }
            }
            self.done = row.end;
            self.out.end_record(row, found + 1 < self.columns.len());
        }
    }

    /// Reads the rows that `scanner` has found, from [`done`](Self::done) on.
    pub fn read(&mut self, scanner: &Scanner) -> io::Result<()> {
        let mut start = self.done.max(self.first_row);
        if start == 0
            && let Some(rows) = scanner.even_rows(self.text, self.layout.width)
        {
            return self.read_even(rows);
        }
        let (text, dialect) = (self.text, self.layout.dialect);
        let place_of = |offset: usize| scanner.places.get().partition_point(|&at| (at as usize) < offset);
        let (mut column, mut found, mut wanted) = (0, 0, self.columns[0]);
        // The last doubled quote, or text after a closing one; and whether the row has such text.
        let (mut odd, mut has_stray) = (0, false);
        for end in
            scanner.places.get()[place_of(self.done)..place_of(text.len())].iter().map(|&at| at as usize)
        {
            let is_last = text[end] == b'\n';
            if !is_last && text[end] != dialect.delimiter {
                (odd, has_stray) = (end, has_stray || text[end] != b'"');
                continue;
            }
            if column == wanted {
                self.push(self.without_return(start..end), odd <= start);
                found += 1;
                wanted = self.columns[found];
            }
            (start, column) = (end + 1, column + 1);
            if is_last {
                self.end_row(start, column, found, has_stray)?;
                (column, found, wanted, has_stray) = (0, 0, self.columns[0], false);
            }
        }
        Ok(())
    }

    /// The same for rows of one width, in which the places of the other cells need no look.
    fn read_even<'p>(&mut self, rows: impl Iterator<Item = &'p [u32]>) -> io::Result<()> {
        for ends in rows {
            let mut found = 0;
            while let column = self.columns[found]
                && let Some(&end) = ends.get(column)
            {
                let start = column.checked_sub(1).map_or(self.done, |before| ends[before] as usize + 1);
                self.push(self.without_return(start..end as usize), true);
                found += 1;
            }
            self.end_row(ends[ends.len() - 1] as usize + 1, ends.len(), found, false)?;
        }
        Ok(())
    }

    /// Takes the CR off a cell that ends a line.
    #[inline(always)]
    fn without_return(&self, cell: Range<usize>) -> Range<usize> {
        let has_return = self.text[cell.end] == b'\n' && !cell.is_empty() && self.text[cell.end - 1] == b'\r';
        cell.start..cell.end - usize::from(has_return)
    }

    /// Ends a row of `width` cells, of which `found` were chosen.
    #[inline(always)]
    fn end_row(&mut self, end: usize, width: usize, found: usize, has_stray: bool) -> io::Result<()> {
        if !((has_stray || self.layout.has_comments) && self.is_no_row(end, width, has_stray)?) {
            self.out.end_record(self.done..end, found + 1 < self.columns.len());
        }
        self.done = end;
        Ok(())
    }

    /// A cell `is_simple` if any quotes that it begins with stand around all of it and no other quote.
    #[inline(always)]
    fn push(&mut self, cell: Range<usize>, is_simple: bool) {
        let (dialect, begins_with_quote) = (self.layout.dialect, self.text[cell.start] == b'"');
        let quote = usize::from(dialect.has_quotes & begins_with_quote);
        if begins_with_quote
            & !(dialect.has_quotes & is_simple & (self.text[cell.end.saturating_sub(1)] == b'"'))
            && dialect.of_cell(&self.text[cell.clone()]).has_quotes
        {
            return self.push_quoted(cell);
        }
        self.out.push_part(self.text, cell.start + quote..cell.end - quote, cell, Spelling::Table);
    }

    fn push_quoted(&mut self, cell: Range<usize>) {
        let layer = &mut self.out.layer;
        layer.skip_to(cell.start + 1);
        let stored = &self.text[cell.clone()];
        for part in unquoted(stored) {
            let (start, end) = (cell.start + part.start, cell.start + part.end);
            if end < cell.end && !part.is_empty() && self.text[end - 1] == b'"' {
                layer.put((self.text, start), end - 1..end + 1, ([b'"'; 4], 1));
            } else {
                layer.copy::<SHORT>(self.text, start..end);
                (end + 1 < cell.end).then(|| layer.skip_to(end + 1));
            }
        }
        self.out.end_cell(cell, Spelling::Table);
    }

    /// Looks closer at a row that ends at `end`. Its cells are taken back if it is a comment or an error.
    #[inline]
    fn is_no_row(&mut self, end: usize, width: usize, has_stray: bool) -> io::Result<bool> {
        let (row, dialect) = (&self.text[self.done.max(self.first_row)..end], self.layout.dialect);
        if self.layout.is_comment(row, width) {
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
