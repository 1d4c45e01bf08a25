//! Finding the delimiters and the line ends of a table that are outside quotes, 64 bytes at a time.
//!
//! It reads a table as [`Dialect`] does. That one takes a row at a time, for headers and lists, where each row decides how
//! the next is read. One test holds both to the `csv` crate.

use std::ops::Range;

use igla::Places;

use super::Dialect;

/// What 64 bytes leave to the next, each in the lowest bit.
#[derive(Clone, Copy)]
struct Carry {
    is_open: u64,
    /// Whether the last byte ends a cell, and whether it is a closing quote.
    ended: u64,
    closed: u64,
    /// Text after a closing quote, anywhere so far.
    strays: u64,
    /// The same for doubled quotes.
    doubled: u64,
    /// How many rows have ended.
    rows: usize,
}

/// How far a scan has come that can go on from there.
#[derive(Clone, Copy)]
struct Progress {
    scanned: usize,
    places: usize,
    carry: Carry,
}

#[derive(Default)]
pub(crate) struct Scanner {
    /// The bytes that end a cell, and any other but a CR that follows a closing quote: it is a doubled quote, or a mistake.
    pub places: Places,
    progress: Option<Progress>,
    /// Whether the text ends inside quotes.
    pub is_open: bool,
    /// Whether it may have text after a closing quote.
    pub has_stray: bool,
    /// How many rows have ended, if every place ends a cell.
    plain_rows: Option<usize>,
}

impl Scanner {
    pub fn clear(&mut self) {
        self.progress = None;
    }

    /// Scans a text from the row at `start` on. It may have grown since the last call. Returns the end of its last whole row,
    /// if that is new.
    pub fn scan(&mut self, dialect: Dialect, text: &[u8], start: usize) -> Option<usize> {
        let first = Progress {
            scanned: start,
            places: 0,
            carry: Carry { is_open: 0, ended: 1, closed: 0, strays: 0, doubled: 0, rows: 0 },
        };
        let Progress { scanned, places, mut carry } = self.progress.unwrap_or(first);
        self.places.truncate(places);
        let whole = text.len() - (text.len() - scanned) % 64;
        self.extend(dialect, (text, scanned..whole), &mut carry);
        self.progress = Some(Progress { scanned: whole, places: self.places.get().len(), carry });
        self.extend(dialect, (text, whole..text.len()), &mut carry);
        (self.is_open, self.has_stray) = (carry.is_open == 1, carry.strays != 0);
        self.plain_rows = (carry.strays | carry.doubled == 0).then_some(carry.rows);
        self.places.get()[places..].iter().rfind(|&&at| text[at as usize] == b'\n').map(|&at| at as usize + 1)
    }

    /// The places of each row of `text`, if all its rows have `width` cells and no cell has a quote inside.
    pub fn even_rows(&self, text: &[u8], width: usize) -> Option<impl Iterator<Item = &[u32]>> {
        let places = self.places.get().get(..self.plain_rows?.checked_mul(width)?)?;
        let rows = places.chunks_exact(width.max(1));
        let ends_row = |row: &[u32]| text.get(row[row.len() - 1] as usize) == Some(&b'\n');
        (width > 0 && rows.clone().all(ends_row)).then_some(rows)
    }

    /// For a table of `width` columns with [optional quotes](super::tabs), after a scan: takes out the places within quoted
    /// cells, and returns the end of the last whole row. Unless that is 0, the scan cannot go on.
    pub fn join_quoted(&mut self, text: &[u8], start: usize, width: usize, is_whole: bool) -> usize {
        let (cells, end) = super::tabs::spanning_cells(text, start, width, is_whole);
        if !cells.is_empty() {
            let mut cells = cells.into_iter().peekable();
            self.places.retain(|&at| {
                while cells.next_if(|cell| cell.end <= at as usize).is_some() {}
                !cells.peek().is_some_and(|cell| cell.contains(&(at as usize)))
            });
        }
        if end > start || is_whole { end } else { 0 }
    }

    fn extend(&mut self, dialect: Dialect, part: (&[u8], Range<usize>), last: &mut Carry) {
        let (classes, counted) = (
            [b'"', dialect.delimiter, b'\n', b'\r'].map(|byte| [byte; 2]),
            if dialect.has_quotes { u64::MAX } else { 0 },
        );
        self.places.extend(
            part,
            classes,
            #[inline(always)]
            |[quotes, delimiters, newlines, returns]| {
                let (mut quotes, ends) = (quotes & counted, delimiters | newlines);
                if quotes | last.is_open | last.closed == 0 {
                    (last.ended, last.rows) = (ends >> 63, last.rows + newlines.count_ones() as usize);
                    return ends;
                }
                let (inside, closing) = loop {
                    // The quotes alone are summed, so that the next 64 bytes need not wait for all of this.
                    let inside = [1, 2, 4, 8, 16, 32].iter().fold(quotes, |bits, by| bits ^ bits << by)
                        ^ last.is_open.wrapping_neg();
                    // A quote opens only a cell, or follows one that has closed. Any other is text.
                    let may_open = (ends | quotes & !inside) << 1 | last.ended | last.closed;
                    match quotes & inside & !may_open {
                        0 => break (inside, quotes & !inside),
                        text => quotes ^= text & text.wrapping_neg(),
                    }
                };
                let after_closing = closing << 1 | last.closed;
                let strays = last.strays | after_closing & !(ends | quotes | returns);
                *last = Carry {
                    is_open: inside >> 63,
                    ended: ends >> 63,
                    closed: closing >> 63,
                    strays,
                    doubled: last.doubled | after_closing & quotes,
                    rows: last.rows + (newlines & !inside).count_ones() as usize,
                };
                ends & !inside | after_closing & !returns
            },
        );
    }
}
