//! Folding one letter, which is a character with its marks.
//!
//! It is decomposed, loses what is ignored, and is composed again. Nearly all text is composed already, so most letters
//! come out as they went in.

use unicode_normalization::char::{canonical_combining_class, compose, decompose_canonical};

use super::Folding;
use crate::typography;
use crate::unicode::{Class, class_of, fold_case};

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

/// Appends a letter, folded, and tells whether that was [irregular](super::Folded::is_irregular). `parts` is only a
/// place to work in.
pub(super) fn append(folding: Folding, letter: &[char], parts: &mut Vec<char>, out: &mut Vec<u8>) -> bool {
    let mut write = |part: char| out.extend_from_slice(part.encode_utf8(&mut [0; 4]).as_bytes());
    let case = |part| if folding.case { fold_case(part) } else { part };
    if !folding.keeps_letters() {
        letter.iter().for_each(|&character| write(case(character)));
        return false;
    }
    let is_compatible = decompose(folding, letter, parts);
    let mut last = None;
    for (i, &part) in parts.iter().enumerate() {
        // A letter that is nothing but marks keeps the first, so that nothing folds to nothing.
        if folding.accents && i > 0 && is_accent(part) {
            continue;
        }
        let part = case(if folding.accents { without_stroke(part) } else { part });
        match last.filter(|_| part >= '\u{300}').and_then(|last| compose(last, part)) {
            None => last.replace(part).into_iter().for_each(&mut write),
            composed => last = composed,
        }
    }
    last.into_iter().for_each(write);
    is_compatible || class_of(letter[0]) != Class::Word
}

/// Fills `parts` in canonical order, and tells whether they are other than the canonical ones.
fn decompose(folding: Folding, letter: &[char], parts: &mut Vec<char>) -> bool {
    parts.clear();
    letter.iter().for_each(|&character| decompose_canonical(character, |part| parts.push(part)));
    let mut is_compatible = false;
    if folding.typography {
        let canonical = parts.len();
        for &character in letter {
            typography::decompose(character, |part| match part {
                // Once all is decomposed, full case folding differs from the simple one in this letter alone.
                'ß' | 'ẞ' if folding.case => parts.extend(['s', 's']),
                _ => parts.push(part),
            });
        }
        is_compatible = parts[..canonical] != parts[canonical..];
        parts.drain(..canonical);
    }
    if letter.len() > 1 {
        let movable = |character: &char| canonical_combining_class(*character) != 0;
        for run in parts.chunk_by_mut(|a, b| movable(a) && movable(b)) {
            run.sort_by_key(|&mark| canonical_combining_class(mark));
        }
    }
    is_compatible
}
