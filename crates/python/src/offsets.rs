//! The engine's byte offsets as offsets in characters.

use std::ops::Range;

use bytecount::num_chars;

/// The distance between two marks, and the longest match whose characters are simply counted.
const STRIDE: usize = 256;
/// The step in which a run of ASCII is measured.
const ASCII_STEP: usize = 64;

/// Converts the ranges of matches, which must come in the order of their starts. The time is linear in the text
/// and the number of matches, however long they are and however they overlap.
pub struct Offsets<'a> {
    text: &'a [u8],
    /// False if the offsets are to stay as they are.
    in_chars: bool,
    /// The last start, in bytes and in characters.
    byte: usize,
    char: usize,
    /// The text is ASCII from the last start up to here, so there is nothing to count. One accent in a book
    /// should not slow down all its matches.
    ascii_end: usize,
    /// `marks[i]` counts the characters before byte `i * STRIDE`. It grows only as far as long matches need.
    marks: Vec<usize>,
}

impl<'a> Offsets<'a> {
    pub fn new(text: &'a [u8], in_chars: bool) -> Self {
        Offsets { text, in_chars, byte: 0, char: 0, ascii_end: 0, marks: Vec::new() }
    }

    #[inline]
    pub fn start(&mut self, byte: usize) -> usize {
        if !self.in_chars {
            return byte;
        }
        if byte <= self.ascii_end {
            self.char += byte - self.byte;
        } else {
            self.char += self.ascii_end - self.byte + num_chars(&self.text[self.ascii_end..byte]);
            let steps = self.text[byte..].chunks(ASCII_STEP).take_while(|step| step.is_ascii());
            self.ascii_end = byte + steps.map(<[u8]>::len).sum::<usize>();
        }
        self.byte = byte;
        self.char
    }

    #[inline]
    pub fn range(&mut self, bytes: Range<usize>) -> Range<usize> {
        if !self.in_chars {
            return bytes;
        }
        let start = self.start(bytes.start);
        if bytes.end <= self.ascii_end {
            start..start + bytes.len()
        } else if bytes.len() <= STRIDE {
            start..start + num_chars(&self.text[bytes])
        } else {
            start..self.chars_before(bytes.end)
        }
    }

    /// The characters before any offset, asked for in any order.
    pub fn chars_before(&mut self, byte: usize) -> usize {
        let mark = byte / STRIDE;
        for next in self.marks.len()..=mark {
            let block = &self.text[next.saturating_sub(1) * STRIDE..next * STRIDE];
            self.marks.push(self.marks.last().unwrap_or(&0) + num_chars(block));
        }
        self.marks[mark] + num_chars(&self.text[mark * STRIDE..byte])
    }
}
