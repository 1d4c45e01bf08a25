//! What folding does to the characters that have come lately. A text has few, and working one out is slow.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Folding, letters};
use crate::unicode::joins_letter;

/// Any two alphabets fit side by side, and the table stays in the first cache.
const SLOTS: usize = 2048;

/// What happens to a character that has no marks.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    Stays,
    /// It is part of the letter before it.
    Joins,
    InGap,
    /// It folds to more than four bytes.
    Grows,
    Becomes {
        bytes: [u8; 4],
        length: usize,
        is_irregular: bool,
    },
}

/// A slot holds a character in its low three bytes, then a code for its fate, and then the bytes that it becomes.
pub(super) struct Memo(Box<[AtomicU64; SLOTS]>);

/// The codes. Below them are the lengths of [`Fate::Becomes`].
const STAYS: u8 = 5;
const JOINS: u8 = 6;
const IN_GAP: u8 = 7;
const GROWS: u8 = 8;
const IRREGULAR: u8 = 16;

impl Memo {
    pub(super) fn new() -> Self {
        Self(Box::new([const { AtomicU64::new(0) }; _]))
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// The character is not NUL, which marks an empty slot.
    #[inline(always)]
    pub(super) fn fate(&self, folding: Folding, character: char) -> Fate {
        let slot = &self.0[character as usize % SLOTS];
        let mut entry = slot.load(Relaxed);
        if entry as u32 & 0xFF_FFFF != character as u32 {
            entry = work_out(folding, character);
            slot.store(entry, Relaxed);
        }
        match (entry >> 24) as u8 {
            STAYS => Fate::Stays,
            JOINS => Fate::Joins,
            IN_GAP => Fate::InGap,
            GROWS => Fate::Grows,
            code => Fate::Becomes {
                bytes: ((entry >> 32) as u32).to_le_bytes(),
                length: usize::from(code & !IRREGULAR),
                is_irregular: code & IRREGULAR != 0,
            },
        }
    }
}

#[cold]
fn work_out(folding: Folding, character: char) -> u64 {
    let mut bytes = Vec::new();
    let is_irregular = letters::append(folding, &[character], &mut Vec::new(), &mut bytes);
    let code = match bytes.len() {
        _ if folding.is_in_gap(character) => IN_GAP,
        _ if folding.keeps_letters() && joins_letter(character) => JOINS,
        _ if bytes == character.encode_utf8(&mut [0; 4]).as_bytes() => STAYS,
        length @ ..=4 => length as u8 | if is_irregular { IRREGULAR } else { 0 },
        _ => GROWS,
    };
    let bytes = bytes.iter().take(4).rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    bytes << 32 | u64::from(code) << 24 | character as u64
}
