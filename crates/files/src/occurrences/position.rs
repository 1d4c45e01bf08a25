//! Lines, columns and character offsets, kept up while the chunks of an input go by.

use memchr::memrchr;

use super::Options;
use crate::encoding::{UTF8_MARK, count_chars};
use crate::scan::Chunk;

/// A place in the text that only moves forwards. It counts no more than it is asked to.
pub(super) struct Position {
    counts_lines: bool,
    counts_chars: bool,
    /// The offset in the decoded text.
    at: u64,
    /// The 0-based line, and the characters before this place in the line and in the text.
    line: u64,
    column: u64,
    chars: u64,
}

impl Position {
    pub(super) fn new(options: &Options<'_>) -> Self {
        let &Options { line_and_column: counts_lines, in_chars: counts_chars, .. } = options;
        Self { counts_lines, counts_chars, at: 0, line: 0, column: 0, chars: 0 }
    }

    /// Moves to `place` in `chunk`, which must hold all that lies between.
    #[inline]
    pub(super) fn advance(&mut self, chunk: &Chunk<'_>, place: usize) {
        if !self.counts_lines && !self.counts_chars {
            return;
        }
        let text = chunk.text();
        let mut from = (self.at - chunk.offset) as usize;
        if chunk.offset == 0 && text.starts_with(UTF8_MARK) {
            from = from.max(UTF8_MARK.len()).min(place);
        }
        self.at = chunk.offset + place as u64;
        if self.counts_chars {
            self.chars += count_chars(text, from..place);
        }
        if self.counts_lines {
            if let Some(newline) = memrchr(b'\n', &text[from..place]) {
                self.line += bytecount::count(&text[from..place], b'\n') as u64;
                (self.column, from) = (0, from + newline + 1);
            }
            self.column += count_chars(text, from..place);
        }
    }

    /// The 1-based line and column, if lines are counted.
    pub(super) fn line_and_column(&self) -> Option<(u64, u64)> {
        self.counts_lines.then_some((self.line + 1, self.column + 1))
    }

    /// The offset in characters, if they are counted.
    pub(super) fn chars(&self) -> Option<u64> {
        self.counts_chars.then_some(self.chars)
    }
}
