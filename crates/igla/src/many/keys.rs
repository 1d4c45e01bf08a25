//! How a pattern, or a candidate of known length, becomes the key of a lexicon.

use std::hint::select_unpredictable;

use super::level::{Edge, mix, seeds};
use crate::vector::word_at;

/// The bytes of a key.
pub(super) const KEY: usize = 8;

/// Set beside the length when the key is only a hash, so that a hit must be compared.
pub(super) const HASHED: u32 = 1 << 31;

/// Bytes are packed only for lists in which this many of the first patterns can be.
const SAMPLE: usize = 16;

/// An edge has the length for its parent, and the first key of these that it can:
///
/// - two bits for each byte, if there are 9 to 32 and all are among four letters, as in DNA;
/// - the bytes themselves, if there are no more than 8;
/// - a hash.
///
/// A key that is no hash saves the wait for the pattern's bytes, which in a long list is most of the time.
#[derive(Clone, Copy)]
pub(super) struct Keys {
    seeds: [u64; 2],
    /// They differ in their second and third bits, as A, C, T and G do, and are in the order of those.
    pub letters: Option<[u8; 4]>,
}

impl Keys {
    pub(super) fn new<'a>(patterns: impl Iterator<Item = &'a [u8]> + Clone) -> Self {
        let (sample, mut letters) = (patterns.take(SAMPLE), [0, 2, 4, 6]);
        sample.clone().flatten().for_each(|&byte| letters[usize::from(byte >> 1 & 3)] = byte);
        let packs =
            |pattern: &[u8]| pattern.len() > KEY && packed(letters, pattern, 0, pattern.len()).is_some();
        Self { seeds: seeds(), letters: sample.clone().all(packs).then_some(letters) }
    }

    /// For when two patterns have met in one hash.
    pub(super) fn reseeded(self) -> Self {
        Self { seeds: self.seeds.map(|seed| mix(seed, !seed) | 1), ..self }
    }

    #[inline(always)]
    pub(super) fn edge(self, text: &[u8], at: usize, length: usize) -> Edge {
        if let Some(letters) = self.letters
            && let Some(key) = packed(letters, text, at, length)
        {
            return Edge { parent: length as u32, key };
        }
        self.unpacked_edge(text, at, length)
    }

    /// The same, if there are no letters.
    #[inline(always)]
    pub(super) fn unpacked_edge(self, text: &[u8], at: usize, length: usize) -> Edge {
        let (mut first, mut seed, mut done) = (word_at(text, at), self.seeds[1], 0);
        let own = first.wrapping_shl(64_u32.wrapping_sub(8 * length as u32));
        while done + 2 * KEY < length {
            seed = mix(first ^ self.seeds[0], word_at(text, at + done + KEY) ^ seed);
            done += 2 * KEY;
            first = word_at(text, at + done.min(length - 2 * KEY));
        }
        let hash = mix(first ^ self.seeds[0], word_at(text, at + length.max(KEY) - KEY) ^ seed);
        let parent = length as u32 | (HASHED * u32::from(length > KEY));
        Edge { parent, key: select_unpredictable(length > KEY, hash, own) }
    }
}

#[inline(always)]
fn packed(letters: [u8; 4], text: &[u8], at: usize, length: usize) -> Option<u64> {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    if !(KEY + 1..=4 * KEY).contains(&length) {
        return None;
    }
    let ([a, c, t, g], mut key, mut foreign) = (letters.map(u64::from), 0, 0);
    for i in 0..4 {
        let word = word_at(text, at + (i * KEY).min(length - KEY));
        let (low, high) = (word >> 1 & ONES, word >> 2 & ONES);
        foreign |= word ^ (ONES * a) ^ (low * (a ^ c)) ^ (high * (a ^ t)) ^ ((low & high) * (a ^ c ^ t ^ g));
        key |= (low | high << 1) << (2 * i);
    }
    (foreign == 0).then_some(key)
}
