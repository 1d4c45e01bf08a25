//! From places in decoded text back to offsets in its file.

use std::cell::Cell;

/// The number of stored bytes behind a stretch of decoded text, from its widths.
pub(crate) fn stored_len(widths: &[u8]) -> u64 {
    // Narrow sums are what the compiler turns into vector code.
    widths
        .chunks(1 << 16)
        .map(|part| u64::from(part.iter().map(|&width| u32::from(width)).sum::<u32>()))
        .sum()
}

/// Offsets in the file, for places in a piece of its text. Each costs its distance from the one asked before.
pub struct Offsets<'a> {
    widths: &'a [u8],
    last: Cell<(usize, u64)>,
}

impl<'a> Offsets<'a> {
    /// For a text that begins at `stored` in its file. It has no `widths` unless it was decoded.
    pub fn new(widths: &'a [u8], stored: u64) -> Self {
        Self { widths, last: Cell::new((0, stored)) }
    }

    #[inline]
    pub fn of(&self, place: usize) -> u64 {
        let (at, stored) = self.last.get();
        if self.widths.is_empty() {
            return stored + place as u64;
        }
        let stored = match place >= at {
            true => stored + stored_len(&self.widths[at..place]),
            false => stored - stored_len(&self.widths[place..at]),
        };
        self.last.set((place, stored));
        stored
    }
}
