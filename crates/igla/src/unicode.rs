//! Characters in text that need not be valid UTF-8. A byte that is not part of a valid character stands alone.

use unicode_general_category::GeneralCategory as Category;
use unicode_general_category::get_general_category;

/// Whether a character belongs to a word: a letter, a decimal digit, a combining mark or `_`, by Unicode.
#[inline]
pub fn is_word_char(character: char) -> bool {
    if character.is_ascii() {
        return is_ascii_word(character as u8);
    }
    use Category::*;
    matches!(
        get_general_category(character),
        UppercaseLetter
            | LowercaseLetter
            | TitlecaseLetter
            | ModifierLetter
            | OtherLetter
            | DecimalNumber
            | NonspacingMark
            | SpacingMark
            | EnclosingMark
    )
}

/// Unicode's simple case folding. Two characters are equal but for case when they fold to the same one.
///
/// ```
/// assert_eq!(igla::fold_case('Ł'), 'ł');
/// assert_eq!(igla::fold_case('ς'), igla::fold_case('Σ'));
/// ```
#[inline]
pub fn fold_case(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    unicode_case_mapping::case_folded(character)
        .and_then(|code| char::from_u32(code.get()))
        .unwrap_or(character)
}

#[inline(always)]
pub(crate) fn is_ascii_word(byte: u8) -> bool {
    const WORD: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 128 {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    WORD[usize::from(byte)]
}

/// Whether a character is part of the letter before it: a combining mark, or a Hangul vowel or final consonant.
#[inline]
pub(crate) fn is_mark(character: char) -> bool {
    use Category::*;
    character >= '\u{300}'
        && (matches!(character, '\u{1160}'..='\u{11FF}')
            || matches!(get_general_category(character), NonspacingMark | SpacingMark | EnclosingMark))
}

/// The character that starts at `at`.
#[inline]
pub(crate) fn char_at(text: &[u8], at: usize) -> Option<char> {
    match *text.get(at..)? {
        [byte @ ..0x80, ..] => Some(char::from(byte)),
        [lead @ 0xC2..0xE0, last @ 0x80..0xC0, ..] => {
            char::from_u32(u32::from(lead & 31) << 6 | u32::from(last & 63))
        }
        [lead @ 0xE0..0xF5, ..] => {
            str::from_utf8(text.get(at..at + lead.leading_ones() as usize)?).ok()?.chars().next()
        }
        _ => None,
    }
}

/// The character that covers the byte before `at`, and where it ends.
#[inline]
fn char_behind(text: &[u8], at: usize) -> Option<(char, usize)> {
    let start = (at.saturating_sub(4)..at).rev().find(|&i| text[i] & 0xC0 != 0x80)?;
    char_at(text, start)
        .map(|character| (character, start + character.len_utf8()))
        .filter(|&(_, end)| end >= at)
}

/// The character that ends at `at`.
#[inline]
fn char_before(text: &[u8], at: usize) -> Option<char> {
    char_behind(text, at).filter(|&(_, end)| end == at).map(|(character, _)| character)
}

#[inline]
pub(crate) fn word_before(text: &[u8], at: usize) -> bool {
    match text[..at].last() {
        Some(&byte @ ..0x80) => is_ascii_word(byte),
        _ => char_before(text, at).is_some_and(is_word_char),
    }
}

#[inline]
pub(crate) fn word_after(text: &[u8], at: usize) -> bool {
    char_at(text, at).is_some_and(is_word_char)
}

/// Whether `at` is not inside a character.
#[inline]
pub(crate) fn between_chars(text: &[u8], at: usize) -> bool {
    char_behind(text, at).is_none_or(|(_, end)| end == at)
}

/// Whether `at` is not inside a letter: a character with its marks. Marks do not join a control character, so
/// that a line is independent of the one before it.
#[inline]
pub(crate) fn between_letters(text: &[u8], at: usize) -> bool {
    between_chars(text, at)
        && !(char_at(text, at).is_some_and(is_mark)
            && char_before(text, at).is_some_and(|base| !base.is_control()))
}
