//! Quotes in a table that is divided by tabs.
//!
//! Most such tables have no quoting, and a cell may begin with a quote that never closes. But pandas, Excel and Python's `csv`
//! put a cell in quotes if it holds a tab, a line break or a quote. So a cell counts as quoted only if it is well formed and
//! needs its quotes; and it goes on past a tab or a line break only where the table would be ragged otherwise.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::Dialect;

/// The longest row whose cells hold tabs or line breaks.
const LONGEST_ROW: usize = 1 << 20;

impl Dialect {
    pub fn has_optional_quotes(self) -> bool {
        self.delimiter == b'\t' && !self.has_quotes
    }

    /// The dialect in which a whole cell is written.
    pub fn of_cell(self, cell: &[u8]) -> Self {
        let quoted = Self { has_quotes: true, ..self };
        let needs_quotes = self.has_optional_quotes()
            && quoted.quoted_len(cell) == Some(cell.len())
            && cell[1..cell.len() - 1].iter().any(|byte| b"\"\t\n\r".contains(byte));
        if needs_quotes { quoted } else { self }
    }
}

/// The quoted cells from `start` on that hold tabs or line breaks, in a table of `width` columns; and where the rows end of
/// which that is known. Unless the text `is_whole`, that may be before its last line end.
pub(crate) fn spanning_cells(
    text: &[u8],
    start: usize,
    width: usize,
    is_whole: bool,
) -> (Vec<Range<usize>>, usize) {
    let (end, quoted) = (memrchr(b'\n', text).map_or(0, |at| at + 1), Dialect::new(b'\t', true));
    let line = |at: usize| Some(&text[at..=at + memchr(b'\n', &text[at..end])?]);
    let is_full = |line: &[u8]| bytecount::count(line, b'\t') + 1 == width;
    let (mut cells, mut done) = (Vec::new(), start.min(end));
    while let Some(quote) = memchr(b'"', &text[done..end]).map(|at| done + at) {
        let row = memrchr(b'\n', &text[done..quote]).map_or(done, |at| done + at + 1);
        let own = line(row).unwrap_or_default();
        done = row + own.len();
        let is_open = |cell: &[u8]| quoted.quoted_len(cell).is_some_and(|len| len > cell.len());
        if !own.split(|&byte| byte == b'\t').any(is_open)
            || (is_full(own) && line(done).map_or(is_whole, is_full))
        {
            continue;
        }
        let rest = &text[row..end.min(row + LONGEST_ROW)];
        let Some(len) = quoted.row_len(rest) else {
            if !is_whole && text.len() < row + LONGEST_ROW {
                return (cells, row);
            }
            continue;
        };
        let found = Vec::from_iter(quoted.cells(&rest[..len]));
        let is_sound =
            |cell: &Range<usize>| quoted.quoted_len(&rest[cell.clone()]).is_none_or(|len| len == cell.len());
        if found.len() == width && found.iter().all(is_sound) {
            cells.extend(found.into_iter().map(|cell| row + cell.start..row + cell.end));
            done = row + len;
        }
    }
    (cells, end)
}
