//! Finding the delimiters and the line ends of a table that are outside quotes, 64 bytes at a time.
//!
//! It reads a table as [`Dialect`] does. That one takes a row at a time, for headers and lists, where each row decides how
//! the next is read. One test holds both to the `csv` crate.

use super::Dialect;

/// Bit maps of 64 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Tile {
    /// The delimiters and newlines that end a cell, and those of them that end a row.
    pub cell_ends: u64,
    pub row_ends: u64,
    /// What follows a closing quote and does not end the cell.
    pub strays: u64,
}

/// What a tile leaves to the next, each in the lowest bit.
#[derive(Clone, Copy)]
struct Carry {
    is_open: u64,
    /// Whether the last byte ends a cell, and whether it is a closing quote.
    ended: u64,
    closed: u64,
}

#[derive(Default)]
pub(crate) struct Scanner {
    pub tiles: Vec<Tile>,
    /// How many tiles were whole, and what the last of them left.
    whole: Option<(usize, Carry)>,
    /// Whether the text ends inside quotes.
    pub is_open: bool,
}

impl Scanner {
    pub fn clear(&mut self) {
        self.whole = None;
    }

    /// Scans a text that begins with a row, and may have grown since the last call. Returns the end of its last whole row
    /// that is new, or 0.
    pub fn scan(&mut self, dialect: Dialect, text: &[u8]) -> usize {
        let (done, mut carry) = self.whole.unwrap_or((0, Carry { is_open: 0, ended: 1, closed: 0 }));
        self.tiles.truncate(done);
        let whole = text.len() / 64;
        self.extend(dialect, &text[64 * done..64 * whole], &mut carry);
        self.whole = Some((whole, carry));
        self.extend(dialect, &text[64 * whole..], &mut carry);
        self.is_open = carry.is_open == 1;
        let last = (done..self.tiles.len()).rfind(|&tile| self.tiles[tile].row_ends != 0);
        last.map_or(0, |tile| 64 * (tile + 1) - self.tiles[tile].row_ends.leading_zeros() as usize)
    }

    fn extend(&mut self, dialect: Dialect, text: &[u8], carry: &mut Carry) {
        let (classes, counted) = (
            [b'"', dialect.delimiter, b'\n', b'\r'].map(|byte| [byte; 2]),
            if dialect.has_quotes { u64::MAX } else { 0 },
        );
        igla::classify(
            text,
            classes,
            #[inline(always)]
            |[quotes, delimiters, newlines, returns]| {
                let (mut quotes, ends) = (quotes & counted, delimiters | newlines);
                let (inside, closing) = loop {
                    let inside = [1, 2, 4, 8, 16, 32]
                        .iter()
                        .fold(quotes ^ carry.is_open, |bits, by| bits ^ bits << by);
                    // A quote opens only a cell, or follows one that has closed. Any other is text.
                    let may_open = (ends | quotes & !inside) << 1 | carry.ended | carry.closed;
                    match quotes & inside & !may_open {
                        0 => break (inside, quotes & !inside),
                        text => quotes ^= text & text.wrapping_neg(),
                    }
                };
                let strays = (closing << 1 | carry.closed) & !(ends | quotes | returns);
                self.tiles.push(Tile { cell_ends: ends & !inside, row_ends: newlines & !inside, strays });
                *carry = Carry { is_open: inside >> 63, ended: ends >> 63, closed: closing >> 63 };
            },
        );
    }
}
