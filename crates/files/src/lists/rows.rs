//! The rows of a list or a map that is a table, as spreadsheets save them.
//!
//! They are read more strictly than the rows of a text: a stray quote must not swallow the rest of a list.

use std::io;

use super::{Values, trim_unseen};
use crate::cause::refuse;
use crate::encoding::UTF8_MARK;
use crate::tables::{DELIMITERS, Dialect};

#[derive(Default)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Values,
    quoted: bool,
    /// The cells that are not in quotes and have something unseen at an edge.
    pub padded: Vec<usize>,
    /// Whether a blank row is above it.
    pub follows_a_gap: bool,
}

impl Row {
    /// Empty cells after the second do not count: a spreadsheet writes them for columns that were once used.
    pub fn columns(&self) -> usize {
        let ends = &self.cells.ends;
        (2..ends.len())
            .rfind(|&index| ends[index] > ends[index - 1])
            .map_or(ends.len().min(2), |last| last + 1)
    }

    fn is_blank(&self) -> bool {
        let bytes = &self.cells.bytes;
        bytes.is_empty() || (!self.quoted && self.cells.ends.len() == 1 && bytes.trim_ascii().is_empty())
    }
}

pub(super) struct Rows<'a> {
    rest: &'a [u8],
    line: usize,
    pub dialect: Dialect,
    /// Whether cells are trimmed and comments skipped.
    is_cleaned: bool,
    row: Row,
}

impl<'a> Rows<'a> {
    /// The rows from byte `start` on.
    pub fn new(text: &'a [u8], start: usize, delimiter: u8, is_cleaned: bool) -> Self {
        let (skipped, rest) = text.split_at(start);
        let line = 1 + bytecount::count(skipped, b'\n') + usize::from(skipped.ends_with(b"\r"));
        let dialect = Dialect { ends_at_cr: true, ..Dialect::new(delimiter, true) };
        Self { rest, line, dialect, is_cleaned, row: Row::default() }
    }

    /// The next row that is not blank.
    pub fn next(&mut self) -> io::Result<Option<&Row>> {
        self.row.follows_a_gap = false;
        while !self.rest.is_empty() {
            self.read_row()?;
            if !self.row.is_blank() {
                return Ok(Some(&self.row));
            }
            self.row.follows_a_gap = true;
        }
        Ok(None)
    }

    fn read_row(&mut self) -> io::Result<()> {
        self.row.cells.bytes.clear();
        self.row.cells.ends.clear();
        self.row.padded.clear();
        (self.row.line, self.row.quoted) = (self.line, false);
        // Where files were joined. A key that is nothing but the mark is meant.
        let unmarked =
            self.rest.strip_prefix(UTF8_MARK).filter(|rest| rest.first() != Some(&self.dialect.delimiter));
        self.rest = unmarked.filter(|_| self.line > 1).unwrap_or(self.rest);
        if self.is_cleaned && self.rest.trim_ascii_start().starts_with(b"#") {
            self.rest = &self.rest[memchr::memchr2(b'\r', b'\n', self.rest).unwrap_or(self.rest.len())..];
        }
        let row = self
            .rest
            .split_off(..self.dialect.row_len(self.rest).unwrap_or(self.rest.len()))
            .unwrap_or_default();
        self.line += bytecount::count(row, b'\n') + usize::from(row.ends_with(b"\r"));
        for cell in self.dialect.cells(row).map(|cell| &row[cell]) {
            let trimmed = trim_unseen(cell);
            match self.dialect.quoted_len(cell) {
                Some(len) if len > cell.len() => {
                    refuse!("line {}: a quote is never closed; {QUOTING}", self.row.line)
                }
                Some(len) if len < cell.len() => {
                    refuse!("line {}: text after a closing quote; {QUOTING}", self.row.line)
                }
                Some(_) => {
                    self.row.quoted = true;
                    self.row.cells.push(&self.dialect.value(cell));
                }
                None => {
                    self.row.padded.extend(
                        (trimmed.len() < cell.len() && !self.is_cleaned).then_some(self.row.cells.len()),
                    );
                    self.row.cells.push(if self.is_cleaned { trimmed } else { cell });
                }
            }
        }
        Ok(())
    }
}

/// `text` without the spaces around quoted cells, which would otherwise make their quotes text.
pub(super) fn without_padded_quotes(text: &[u8], delimiter: Option<u8>) -> Vec<u8> {
    let is_edge =
        |byte: &u8| b"\r\n".contains(byte) || delimiter.map_or(DELIMITERS.contains(byte), |own| own == *byte);
    let spaces =
        |text: &[u8]| text.iter().take_while(|&&byte| byte == b' ' && delimiter != Some(b' ')).count();
    let (mut kept, mut rest) = (Vec::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let cell = &rest[spaces(rest)..];
        if let Some((quoted, after)) =
            Dialect::new(b',', true).quoted_len(cell).and_then(|len| cell.split_at_checked(len))
            && after.get(spaces(after)).is_some_and(is_edge)
        {
            kept.extend_from_slice(quoted);
            rest = &after[spaces(after)..];
        }
        let len = rest.iter().position(is_edge).map_or(rest.len(), |at| at + 1);
        kept.extend_from_slice(rest.split_off(..len).unwrap_or_default());
    }
    kept
}

pub(crate) const QUOTING: &str =
    r#"a cell that begins with a quote is written in quotes, with its own doubled: """a"" b""#;
