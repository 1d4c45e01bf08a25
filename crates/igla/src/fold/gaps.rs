//! Gaps: runs of the white space and the invisible characters that are ignored. A gap folds to one space if it has any
//! white space, and otherwise to nothing.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Folding;
use crate::typography::is_invisible;
use crate::unicode::{char_at, char_before};

pub(crate) const LONGEST_GAP: usize = 1 << 20;

/// How long a gap in a match may be, and whom to tell of a longer one.
#[derive(Clone)]
pub(crate) struct GapLimit {
    pub bytes: usize,
    pub report: Option<Arc<dyn Fn() + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Default for GapLimit {
    fn default() -> Self {
        Self { bytes: LONGEST_GAP, report: None }
    }
}

impl std::fmt::Debug for GapLimit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GapLimit").field("bytes", &self.bytes).finish_non_exhaustive()
    }
}

/// A gap, as far as it was followed from one of its ends.
pub(super) struct Gap {
    pub length: usize,
    pub has_space: bool,
    pub has_invisible: bool,
}

impl Folding {
    /// Whether there are gaps at all.
    pub(crate) fn has_gaps(self) -> bool {
        self.space || self.typography
    }

    #[inline]
    pub(crate) fn is_space(self, character: char) -> bool {
        self.space && character.is_whitespace() && self.line_end.map(char::from) != Some(character)
    }

    #[inline]
    pub(super) fn is_in_gap(self, character: char) -> bool {
        self.is_space(character) || (self.typography && is_invisible(character))
    }

    /// The gap at the front of `text`. It is followed until it has more than `most` bytes.
    #[inline]
    pub(super) fn gap_after(self, text: &[u8], most: usize) -> Gap {
        let known = if self.space { self.for_ascii().spaces_at_front(text, most) } else { 0 };
        self.follow(known, most, |length| char_at(text, length))
    }

    /// The same at the end of `text`.
    pub(super) fn gap_before(self, text: &[u8], most: usize) -> Gap {
        const BLOCK: usize = 32;
        let is_space = |byte: u8| matches!(byte, b' ' | 9..=13) & (Some(byte) != self.line_end) & self.space;
        let blocks = text.as_rchunks::<BLOCK>().1.iter().rev().take(most / BLOCK);
        let known = BLOCK
            * blocks.take_while(|block| block.iter().fold(true, |all, &byte| all & is_space(byte))).count();
        self.follow(known, most, |length| char_before(text, text.len() - length))
    }

    /// Goes on from `known` bytes of white space.
    #[inline(always)]
    fn follow(self, known: usize, most: usize, next: impl Fn(usize) -> Option<char>) -> Gap {
        let mut gap = Gap { length: known, has_space: known > 0, has_invisible: false };
        while let Some(character) = next(gap.length).filter(|_| gap.length <= most) {
            if self.is_space(character) {
                gap.has_space = true;
            } else if self.typography && is_invisible(character) {
                gap.has_invisible = true;
            } else {
                break;
            }
            gap.length += character.len_utf8();
        }
        gap
    }
}
