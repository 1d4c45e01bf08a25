//! Folding case alone.
//!
//! ASCII is folded by a vector loop. Of the other characters, only those that fold to one of the patterns' need to
//! change. They are few in most texts, so a shuffle filter finds them and they are patched one by one.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Edit, Folded};
use crate::kernel::lowercase::Lowercase;
use crate::kernel::marks::{Candidates, SPAN, candidates};
use crate::kernel::teddy::Teddy;
use crate::unicode::{char_at, fold_case};
use crate::vector::Backend;

/// The characters outside ASCII that fold into it: the long s and the Kelvin sign.
const INTO_ASCII: [char; 2] = ['\u{17F}', '\u{212A}'];

/// No later character has a case.
const LAST_CASED: char = '\u{1EFFF}';

pub(super) fn append(pattern: &[u8], out: &mut Vec<u8>) {
    if pattern.is_ascii() {
        return out.extend(pattern.iter().map(u8::to_ascii_lowercase));
    }
    for piece in pattern.utf8_chunks() {
        for character in piece.valid().chars() {
            out.extend_from_slice(fold_case(character).encode_utf8(&mut [0; 4]).as_bytes());
        }
        out.extend_from_slice(piece.invalid());
    }
}

/// The characters outside ASCII that folding changes.
fn changing() -> &'static [char] {
    static CHANGING: OnceLock<Vec<char>> = OnceLock::new();
    CHANGING.get_or_init(|| {
        ('\u{80}'..=LAST_CASED).filter(|&character| fold_case(character) != character).collect()
    })
}

pub(crate) struct CaseFolder {
    backend: Backend,
    variants: Teddy,
    /// If so, no match can begin or end inside a character.
    pub(super) patterns_are_utf8: bool,
}

#[derive(Default)]
pub(super) struct Room {
    candidates: Candidates,
    /// The characters whose foldings have another length, with their places in the block.
    uneven: Vec<(usize, char)>,
    spare: Vec<u8>,
}

impl CaseFolder {
    /// Takes the folded patterns, unless they are all ASCII.
    pub(super) fn new<'a>(backend: Backend, patterns: Option<impl Iterator<Item = &'a [u8]>>) -> Self {
        let (mut variants, mut patterns_are_utf8) = (INTO_ASCII.to_vec(), true);
        if let Some(patterns) = patterns {
            let mut used = vec![0_u64; LAST_CASED as usize / 64 + 1];
            for piece in patterns.flat_map(<[u8]>::utf8_chunks) {
                patterns_are_utf8 &= piece.invalid().is_empty();
                for character in piece.valid().chars().filter(|&character| character <= LAST_CASED) {
                    used[character as usize / 64] |= 1 << (character as usize % 64);
                }
            }
            let is_used =
                |character: char| used[character as usize / 64] >> (character as usize % 64) & 1 == 1;
            variants.extend(changing().iter().filter(|&&character| is_used(fold_case(character))));
        }
        let variants: Vec<String> = variants.into_iter().map(String::from).collect();
        let variants = Teddy::new(variants.iter().map(String::as_bytes).collect(), 3, &[1.0 / 256.0; 256]);
        Self { backend, variants, patterns_are_utf8 }
    }

    pub(super) fn fold(&self, text: &[u8], range: Range<usize>, out: &mut Folded) {
        (out.origin, out.length) = (range.start, range.len());
        out.edits.clear();
        if out.bytes.len() < range.len() {
            out.bytes.resize(range.len(), 0);
        }
        let (text, bytes) = (&text[range], &mut out.bytes[..out.length]);
        if self.backend.run(Lowercase { text, out: bytes }) {
            return;
        }
        for from in (0..text.len()).step_by(SPAN) {
            let span = (&text[from..], SPAN.min(text.len() - from), from);
            for at in candidates(&self.variants, self.backend, span, &mut out.case.candidates).iter() {
                let at = *at as usize;
                let Some(character) = char_at(text, at) else { continue };
                let folded = fold_case(character);
                if folded.len_utf8() == character.len_utf8() {
                    folded.encode_utf8(&mut bytes[at..]);
                } else {
                    out.case.uneven.push((at, character));
                }
            }
        }
        if !out.case.uneven.is_empty() {
            splice(out);
        }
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
