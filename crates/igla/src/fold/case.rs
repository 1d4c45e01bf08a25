//! Folding case alone.
//!
//! ASCII is folded by a vector loop. Of the other characters, only those that fold to one of the patterns' need to
//! change. They are few in most texts, so a shuffle filter finds them and they are patched one by one.
//! Where matches are rare, only [`Excerpts`] of a block are folded.

use std::sync::OnceLock;

use super::excerpts::Excerpts;
use super::{Edit, Folded};
use crate::kernel::ascii::Lowercase;
use crate::kernel::marks::{Marks, SPAN};
use crate::kernel::teddy::Teddy;
use crate::many::{Patterns, Settings};
use crate::unicode::{char_at, fold_case};
use crate::vector::Backend;

/// The characters outside ASCII that fold into it: the long s and the Kelvin sign.
const INTO_ASCII: [char; 2] = ['\u{17F}', '\u{212A}'];

/// Both nibbles of two bytes, and one more.
const PROBES: usize = 5;

/// No later character has a case.
const LAST_CASED: char = '\u{1EFFF}';

pub(super) fn append(pattern: &[u8], out: &mut Vec<u8>) {
    if pattern.is_ascii() {
        return out.extend(pattern.iter().map(u8::to_ascii_lowercase));
    }
    let (pairs, mut at) = (folded_pairs(), 0);
    while let Some(&byte) = pattern.get(at) {
        let Some(character) = char_at(pattern, at).filter(|_| !byte.is_ascii()) else {
            out.push(byte.to_ascii_lowercase());
            at += 1;
            continue;
        };
        match pairs.get(character as usize) {
            Some(pair @ [1..=255, _]) => out.extend_from_slice(pair),
            _ => out.extend_from_slice(fold_case(character).encode_utf8(&mut [0; 4]).as_bytes()),
        }
        at += character.len_utf8();
    }
}

/// The characters outside ASCII that folding changes.
fn changing() -> &'static [char] {
    static CHANGING: OnceLock<Vec<char>> = OnceLock::new();
    CHANGING.get_or_init(|| {
        // All capitals are in these stretches, which spares a short run nine tenths of the look-ups.
        let cased = [
            0x80..0x590,
            0x10A0..0x1400,
            0x1C80..0x2D00,
            0xA640..0xAC00,
            0xFB00..0xFF40,
            0x10400..0x11900,
            0x16E00..0x16F00,
            0x1E900..0x1E960,
        ];
        let characters = cased.into_iter().flatten().filter_map(char::from_u32);
        characters.filter(|&character| fold_case(character) != character).collect()
    })
}

/// For each character of two bytes, by their low bits: the two bytes that it folds to, or zeros if those are more or
/// fewer.
fn folded_pairs() -> &'static [[u8; 2]; 0x800] {
    static PAIRS: OnceLock<[[u8; 2]; 0x800]> = OnceLock::new();
    PAIRS.get_or_init(|| {
        std::array::from_fn(|code| {
            let folded = char::from_u32(code as u32).filter(|_| code >= 0x80).map_or('\0', fold_case);
            folded.encode_utf8(&mut [0; 4]).as_bytes().try_into().unwrap_or_default()
        })
    })
}

pub(crate) struct CaseNormalizer {
    backend: Backend,
    /// The characters outside ASCII that fold to one of the patterns', and a filter for them.
    variants: Vec<char>,
    filter: Teddy,
    /// If so, no match can begin or end inside a character.
    pub(super) patterns_are_utf8: bool,
    excerpts: Excerpts,
}

#[derive(Default)]
pub(super) struct CaseLists {
    marks: Marks,
    places: Vec<u32>,
    /// The characters whose foldings have another length, with their places in the block.
    uneven: Vec<(usize, char)>,
    spare: Vec<u8>,
}

impl CaseNormalizer {
    /// Takes the folded patterns.
    pub(super) fn new(settings: Settings, patterns: &Patterns) -> Self {
        let (mut variants, patterns_are_utf8) = (INTO_ASCII.to_vec(), patterns.are_utf8());
        if !patterns.joined().is_ascii() {
            let mut used = vec![0_u64; LAST_CASED as usize / 64 + 1];
            for piece in patterns.iter().flat_map(<[u8]>::utf8_chunks) {
                for character in piece.valid().chars().filter(|&character| character <= LAST_CASED) {
                    used[character as usize / 64] |= 1 << (character as usize % 64);
                }
            }
            let is_used =
                |character: char| used[character as usize / 64] >> (character as usize % 64) & 1 == 1;
            variants =
                changing().iter().copied().filter(|&character| is_used(fold_case(character))).collect();
        }
        let spelt: Vec<String> = variants.iter().map(char::to_string).collect();
        let filter = Teddy::new(spelt.iter().map(String::as_bytes).collect(), PROBES, 0, &[1.0 / 256.0; 256]);
        let excerpts = Excerpts::new(settings, patterns, patterns_are_utf8);
        Self { backend: settings.backend, variants, filter, patterns_are_utf8, excerpts }
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.variants) + self.excerpts.memory_usage()
    }

    /// Folds `text`, which is a block, and returns how many of the folded bytes stand for its first `starts`.
    pub(super) fn fold(&self, patterns: &Patterns, text: &[u8], starts: usize, out: &mut Folded) -> usize {
        let mut excerpts = std::mem::take(&mut out.case.spare);
        out.is_excerpt = self.excerpts.take((patterns, &self.variants), (text, starts), &mut excerpts, out)
            && self.fold_evenly(&excerpts, out);
        out.case.spare = excerpts;
        if !out.is_excerpt {
            out.edits.clear();
            if !self.fold_evenly(text, out) {
                splice(out);
            }
        }
        out.folded_offset(out.origin + starts)
    }

    /// Folds the characters that keep their length, and tells whether those were all.
    fn fold_evenly(&self, text: &[u8], out: &mut Folded) -> bool {
        out.length = text.len();
        if out.bytes.len() < text.len() {
            out.bytes.resize(text.len(), 0);
        }
        let (bytes, CaseLists { marks, places, uneven, .. }) = (&mut out.bytes[..text.len()], &mut out.case);
        uneven.clear();
        if self.backend.run(Lowercase { text, out: bytes }) || self.variants.is_empty() {
            return true;
        }
        let pairs = folded_pairs();
        for from in (0..text.len()).step_by(SPAN) {
            marks.filter(&self.filter, self.backend, &text[from..], SPAN.min(text.len() - from));
            for at in marks.list(self.backend, from, places).iter().map(|&at| at as usize) {
                if let Some(&[lead @ 0xC0..0xE0, last @ 0x80..0xC0]) = text.get(at..at + 2)
                    && let pair @ [1..=255, _] = pairs[usize::from(lead & 31) << 6 | usize::from(last & 63)]
                {
                    bytes[at..at + 2].copy_from_slice(&pair);
                    continue;
                }
                let Some(character) = char_at(text, at) else { continue };
                let folded = fold_case(character);
                if folded.len_utf8() == character.len_utf8() {
                    folded.encode_utf8(&mut bytes[at..]);
                } else {
                    uneven.push((at, character));
                }
            }
        }
        uneven.is_empty()
    }
}

/// Copies the block with its uneven characters folded too.
fn splice(out: &mut Folded) {
    let (spliced, mut copied) = (&mut out.case.spare, 0);
    spliced.clear();
    for (at, character) in out.case.uneven.drain(..) {
        spliced.extend_from_slice(&out.bytes[copied..at]);
        let start = spliced.len();
        spliced.extend_from_slice(fold_case(character).encode_utf8(&mut [0; 4]).as_bytes());
        copied = at + character.len_utf8();
        out.edits.push(Edit { folded: start..spliced.len(), original_end: out.origin + copied });
    }
    spliced.extend_from_slice(&out.bytes[copied..out.length]);
    out.length = spliced.len();
    std::mem::swap(&mut out.bytes, spliced);
}

#[test]
fn the_constants_agree_with_the_unicode_tables() {
    let all = ('\u{80}'..=char::MAX).filter(|&character| fold_case(character) != character);
    assert!(all.eq(changing().iter().copied()));
    assert!(changing().iter().filter(|&&character| fold_case(character).is_ascii()).eq(&INTO_ASCII));
    for &character in changing() {
        let folded = fold_case(character);
        assert!(folded <= LAST_CASED && fold_case(folded) == folded);
    }
}
