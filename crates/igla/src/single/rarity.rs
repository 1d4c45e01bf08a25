//! Guessing which bytes of a pattern are rare, before any text has been seen.

use crate::kernel::anchors::{Anchors, MAX_ANCHORS};

/// How common each byte is in a mix of prose, code and binary files: 16 more is about twice as common.
pub(crate) const COMMONNESS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b' ' => 200,
            0 => 190,
            // In a script that needs them, a few leading bytes of UTF-8 make up half of the text.
            0xD0 | 0xD1 | 0xCE | 0xD7..=0xD9 | 0xE0..=0xE9 => 180,
            b'\n' | b'\t' | 0xFF | 0xC2..=0xC5 | 0xCF | 0xEA..=0xED => 150,
            b',' | b'.' | b'_' | b'0' | b'-' => 135,
            b'('
            | b')'
            | b'*'
            | b'/'
            | b';'
            | b'"'
            | b'='
            | b'1'
            | b'\r'
            | b'\\'
            | 0xB0..=0xBF
            | 0x80..=0x83 => 120,
            b'2'..=b'9' | b':' | b'\'' | b'>' | b'[' | b']' | b'{' | b'}' => 105,
            0x84..=0xAF => 90,
            b'!'..=b'~' | 1..=8 => 80,
            _ => 60,
        };
        byte += 1;
    }
    let letters = b"etaoinrsldcuhmpfgbywvkxzjq";
    let mut rank = 0;
    while rank < letters.len() {
        let commonness = (180 - 2 * rank - rank * rank / 14) as u8;
        table[letters[rank] as usize] = commonness;
        table[letters[rank].to_ascii_uppercase() as usize] = commonness / 2 + 25;
        rank += 1;
    }
    table
};

/// The anchors are picked from the rarest byte of each of this many parts of the pattern.
const PARTS: usize = 16;

/// The most telling places of a pattern that is not empty. If it has no more bytes than there are anchors, the
/// first anchors are all its places.
pub(super) fn choose(pattern: &[u8]) -> Anchors {
    // A byte that fills the pattern probably fills the text too.
    let mut repeats = [0_u8; 256];
    for &byte in pattern {
        repeats[usize::from(byte)] = repeats[usize::from(byte)].saturating_add(1);
    }
    let cost = |byte: u8| u32::from(COMMONNESS[usize::from(byte)]) + 12 * repeats[usize::from(byte)].ilog2();
    // For each part: a cost, and a place.
    let mut candidates = [(u32::MAX, 0); PARTS];
    let size = pattern.len().div_ceil(PARTS);
    for (i, (candidate, part)) in candidates.iter_mut().zip(pattern.chunks(size)).enumerate() {
        *candidate =
            part.iter().zip(i * size..).map(|(&byte, place)| (cost(byte), place)).fold(*candidate, Ord::min);
    }
    let candidates = &mut candidates[..pattern.len().div_ceil(size)];
    [(); MAX_ANCHORS].map(|()| {
        let (_, chosen) = candidates.iter().copied().fold(candidates[0], Ord::min);
        // Neighbours and equal bytes go together, so they tell less than their rarity promises.
        for (cost, place) in candidates.iter_mut() {
            *cost += match place.abs_diff(chosen) {
                0 => 10_000,
                distance => {
                    12 * u32::from(distance == 1) + 12 * u32::from(pattern[chosen] == pattern[*place])
                }
            };
        }
        chosen
    })
}
