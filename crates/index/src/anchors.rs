//! From offsets in decoded text back to offsets in the file as it is stored.
//!
//! Text from UTF-16 or a legacy code page is indexed as UTF-8. An anchor ties one offset to the other, and
//! says how many stored bytes stand for a character of 1, 2, 3 or 4 bytes of UTF-8 from there on. So the
//! reader needs to know nothing of encodings.

use crate::format::{ANCHOR_SIZE, word};

/// A look-up walks at most this much text, and anchors add 1% to its size.
const SPACING: u64 = 2048;

/// The widths of text that was not decoded: a byte stands for a byte.
const VERBATIM: [u8; 4] = [0; 4];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Anchor {
    pub text: u64,
    pub stored: u64,
    widths: [u8; 4],
}

impl Anchor {
    pub fn encode(&self) -> Vec<u8> {
        [&self.text.to_le_bytes()[..], &self.stored.to_le_bytes(), &self.widths].concat()
    }

    pub fn decode(bytes: &[u8; ANCHOR_SIZE]) -> Self {
        Self { text: word(bytes, 0), stored: word(bytes, 1), widths: std::array::from_fn(|i| bytes[16 + i]) }
    }

    pub fn is_verbatim(&self) -> bool {
        self.widths == VERBATIM
    }

    /// Moves past `text`, which is decoded text that begins at this anchor.
    pub fn advance(&mut self, text: &[u8]) {
        let width = |&byte: &u8| match byte {
            0x00..0x80 => self.widths[0],
            0x80..0xC0 => 0,
            0xC0..0xE0 => self.widths[1],
            0xE0..0xF0 => self.widths[2],
            0xF0.. => self.widths[3],
        };
        self.stored = self.stored.saturating_add(text.iter().map(width).map(u64::from).sum());
        self.text += text.len() as u64;
    }
}

/// Follows one document as it is written, and says where it needs an anchor.
#[derive(Debug, Default)]
pub(crate) struct Tracker {
    /// What a reader would work out for the end of the text so far.
    here: Anchor,
    /// The text offset of the last anchor.
    anchored: u64,
}

impl Tracker {
    pub fn verbatim(&mut self, len: usize, anchors: &mut Vec<Anchor>) {
        if len > 0 && !self.here.is_verbatim() {
            self.here.widths = VERBATIM;
            self.drop_anchor(anchors);
        }
        self.here.text += len as u64;
        self.here.stored = self.here.stored.saturating_add(len as u64);
    }

    pub fn decoded(&mut self, text: &str, mut stored: impl FnMut(usize) -> u64, anchors: &mut Vec<Anchor>) {
        let mut start = stored(0);
        for (offset, character) in text.char_indices() {
            let len = character.len_utf8();
            let end = stored(offset + len);
            let width = end.saturating_sub(start).clamp(1, 255) as u8;
            let foreseen = self.here.stored == start && self.here.widths[len - 1] == width;
            if !foreseen || self.here.text - self.anchored >= SPACING {
                self.here.stored = start;
                self.here.widths[len - 1] = width;
                self.drop_anchor(anchors);
            }
            self.here.text += len as u64;
            self.here.stored = start.saturating_add(width.into());
            start = end;
        }
    }

    fn drop_anchor(&mut self, anchors: &mut Vec<Anchor>) {
        anchors.push(self.here);
        self.anchored = self.here.text;
    }
}
