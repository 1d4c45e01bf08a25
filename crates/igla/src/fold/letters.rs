//! Folding whole letters: canonical decomposition (NFD), and then accents and case if they are ignored too.

use std::ops::Range;

use unicode_normalization::char::{canonical_combining_class, decompose_canonical};

use super::{Edit, Folded};
use crate::unicode::{MAX_LETTER, MAX_MARKS, between_letters, char_at, fold_case, joins_letter};

#[derive(Clone, Copy)]
pub(crate) struct LetterFolder {
    pub(super) case: bool,
    pub(super) accents: bool,
}

/// The marks that writers leave out: diacritics, and the vowel points of Hebrew and Arabic. The vowel signs of
/// Indic scripts and the voicing marks of kana make other letters, and stay; so does the slash of `≠`.
fn is_accent(mark: char) -> bool {
    matches!(mark,
        '\u{300}'..='\u{337}' | '\u{339}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}'
        | '\u{FE20}'..='\u{FE2F}' | '\u{591}'..='\u{5C7}' | '\u{610}'..='\u{61A}' | '\u{64B}'..='\u{65F}' | '\u{670}')
}

/// Unicode does not decompose letters with a stroke, nor the dotless i.
fn without_stroke(letter: char) -> char {
    match letter {
        'ł' => 'l',
        'Ł' => 'L',
        'ø' => 'o',
        'Ø' => 'O',
        'đ' => 'd',
        'Đ' => 'D',
        'ħ' => 'h',
        'Ħ' => 'H',
        'ŧ' => 't',
        'Ŧ' => 'T',
        'ı' => 'i',
        _ => letter,
    }
}

/// How many bytes at the front are ASCII.
fn ascii_run(text: &[u8]) -> usize {
    let whole = 32 * text.as_chunks::<32>().0.iter().take_while(|chunk| chunk.is_ascii()).count();
    whole + text[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

impl LetterFolder {
    pub(super) fn reach(self, length: usize) -> usize {
        length.saturating_mul(if self.accents { MAX_LETTER } else { 4 }).saturating_add(2 * MAX_LETTER)
    }

    pub(super) fn fold(self, text: &[u8], starts: Range<usize>, overhang: usize, out: &mut Folded) -> usize {
        out.bytes.clear();
        out.edits.clear();
        out.origin = starts.clone().find(|&at| between_letters(text, at)).unwrap_or(starts.end);
        let mut count = 0;
        if out.origin < starts.end {
            let mut at = out.origin;
            while at < starts.end {
                at = self.step(text, at, starts.end - at, out);
            }
            count = out.bytes.len();
            while at < text.len() && out.bytes.len() < count + overhang {
                at = self.step(text, at, count + overhang - out.bytes.len(), out);
            }
        }
        out.length = out.bytes.len();
        if self.case {
            out.bytes.make_ascii_lowercase();
        }
        count
    }

    /// Folds up to `most` bytes of ASCII, or else one letter, and returns where it stopped.
    #[inline]
    fn step(self, text: &[u8], at: usize, most: usize, out: &mut Folded) -> usize {
        let mut plain = if text[at].is_ascii() { ascii_run(&text[at..text.len().min(at + most)]) } else { 0 };
        if plain > 0
            && char_at(text, at + plain).is_some_and(joins_letter)
            && !text[at + plain - 1].is_ascii_control()
        {
            plain -= 1;
        }
        if plain == 0 {
            match char_at(text, at) {
                None => plain = 1,
                // This is one of too many marks: the others were taken with their letters.
                Some(mark) if joins_letter(mark) && !between_letters(text, at) => plain = mark.len_utf8(),
                Some(base) => return self.letter(text, at, base, out),
            }
        }
        out.bytes.extend_from_slice(&text[at..at + plain]);
        at + plain
    }

    fn letter(self, text: &[u8], start: usize, base: char, out: &mut Folded) -> usize {
        let letter = &mut out.letter;
        letter.clear();
        decompose_canonical(base, |part| letter.push(part));
        let (bare, mut end, mut marks) = (letter.len(), start + base.len_utf8(), 0);
        while let Some(mark) = char_at(text, end).filter(|&mark| joins_letter(mark) && !base.is_control()) {
            if marks == MAX_MARKS {
                letter.truncate(bare);
                end = start + base.len_utf8();
                break;
            }
            decompose_canonical(mark, |part| letter.push(part));
            (end, marks) = (end + mark.len_utf8(), marks + 1);
        }
        if marks > 0 {
            let movable = |character: &char| canonical_combining_class(*character) != 0;
            for run in letter.chunk_by_mut(|a, b| movable(a) && movable(b)) {
                run.sort_by_key(|&mark| canonical_combining_class(mark));
            }
        }
        let before = out.bytes.len();
        for (i, &part) in letter.iter().enumerate() {
            // A letter that is nothing but marks keeps the first, so that nothing folds to nothing.
            if self.accents && i > 0 && is_accent(part) {
                continue;
            }
            let part = if self.accents { without_stroke(part) } else { part };
            let part = if self.case { fold_case(part) } else { part };
            out.bytes.extend_from_slice(part.encode_utf8(&mut [0; 4]).as_bytes());
        }
        if out.bytes.len() - before != end - start {
            out.edits.push(Edit { folded: before..out.bytes.len(), original_end: end });
        }
        end
    }
}
