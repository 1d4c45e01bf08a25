//! Characters in text that need not be valid UTF-8. A byte that is not part of a valid character stands alone.

use std::ops::Range;

use unicode_general_category::GeneralCategory as Category;
use unicode_general_category::get_general_category;

/// A letter with more marks keeps them as they stand, and from there on a mark is part of a word whatever it stands
/// on. Unicode's stream-safe format sets the same bound, which no language comes near; without one, a stream would
/// have to hold any amount of text.
pub(crate) const MAX_MARKS: usize = 30;

/// The most bytes in a letter: a character and its marks.
pub(crate) const MAX_LETTER: usize = 4 * (1 + MAX_MARKS);

/// What a character is to a word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Word,
    /// It counts as the character that it stands on does.
    Mark,
    Other,
}

#[inline]
pub(crate) fn class_of(character: char) -> Class {
    if character.is_ascii() {
        return if is_ascii_word(character as u8) { Class::Word } else { Class::Other };
    }
    use Category::*;
    match get_general_category(character) {
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
        | DecimalNumber => Class::Word,
        // The iota subscript folds to the letter iota, and folding must move no word's edge.
        NonspacingMark if character == '\u{345}' => Class::Word,
        NonspacingMark | SpacingMark | EnclosingMark => Class::Mark,
        _ => Class::Other,
    }
}

/// Whether a character is of a script that puts no spaces between its words: Thai, Lao, Myanmar, Khmer, the Tai
/// scripts, Balinese, Javanese, Han, kana, Bopomofo and Yi. A mark is of none, since it goes with what it stands on.
#[inline]
pub(crate) fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{E01}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{1950}'..='\u{19FF}'
        | '\u{1A20}'..='\u{1AAF}' | '\u{1B00}'..='\u{1B7F}' | '\u{2E80}'..='\u{2FDF}' | '\u{3005}'..='\u{3007}'
        | '\u{3021}'..='\u{3029}' | '\u{3031}'..='\u{3035}' | '\u{3038}'..='\u{303C}' | '\u{3041}'..='\u{309F}'
        | '\u{30A1}'..='\u{30FA}' | '\u{30FC}'..='\u{312F}' | '\u{31A0}'..='\u{31BF}' | '\u{31F0}'..='\u{31FF}'
        | '\u{3400}'..='\u{4DBF}' | '\u{4E00}'..='\u{A4CF}' | '\u{A980}'..='\u{A9FF}' | '\u{AA60}'..='\u{AADF}'
        | '\u{F900}'..='\u{FAFF}' | '\u{FF66}'..='\u{FF9F}' | '\u{1AFF0}'..='\u{1B16F}' | '\u{20000}'..='\u{3FFFF}')
        && class_of(character) != Class::Mark
}

/// The class by which a text is cut into words. With `unspaced`, those scripts lie between the words.
#[inline]
pub(crate) fn class_in_words(character: char, unspaced: bool) -> Class {
    if unspaced && is_unspaced(character) { Class::Other } else { class_of(character) }
}

/// Whether a character can belong to a word: a letter, a decimal digit, a combining mark or `_`, by Unicode. In a
/// text, a mark does only if the character that it stands on does; [`stands_alone`] knows that.
#[inline]
pub fn is_word_char(character: char) -> bool {
    class_of(character) != Class::Other
}

/// The test of [`whole_words`](crate::MatcherBuilder::whole_words): whether neither neighbour of a part of the text
/// belongs to a word. It looks at up to 128 bytes before each end of the part, and 4 after it.
///
/// ```
/// assert!(igla::stands_alone("⚠️timeout".as_bytes(), 6..13));
/// assert!(!igla::stands_alone("żona".as_bytes(), 2..5));
/// ```
///
/// # Panics
/// If the part reaches past the text.
#[inline]
pub fn stands_alone(text: &[u8], part: Range<usize>) -> bool {
    !word_before(text, part.start) && !word_after(text, part.end)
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

/// Whether a character is part of the letter before it: a combining mark, a Hangul vowel or final consonant, or a
/// half-width voicing mark. A variation selector or a keycap is not: it tells how a character is drawn, and makes no
/// other of it.
#[inline]
pub(crate) fn joins_letter(character: char) -> bool {
    match character {
        ..'\u{300}' => false,
        '\u{345}' | '\u{1160}'..='\u{11FF}' | '\u{FF9E}' | '\u{FF9F}' => true,
        '\u{180B}'..='\u{180F}' | '\u{20E3}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}' => false,
        _ => class_of(character) == Class::Mark,
    }
}

/// The character that starts at `at`.
#[inline]
pub(crate) fn char_at(text: &[u8], at: usize) -> Option<char> {
    match *text.get(at..)? {
        [byte @ ..0x80, ..] => Some(char::from(byte)),
        [lead @ 0xC2..0xE0, last @ 0x80..0xC0, ..] => {
            char::from_u32(u32::from(lead & 31) << 6 | u32::from(last & 63))
        }
        [lead @ 0xE0..0xF0, middle @ 0x80..0xC0, last @ 0x80..0xC0, ..] => {
            let code = u32::from(lead & 15) << 12 | u32::from(middle & 63) << 6 | u32::from(last & 63);
            char::from_u32(code).filter(|_| code >= 0x800)
        }
        [0xF0..0xF5, ..] => str::from_utf8(text.get(at..at + 4)?).ok()?.chars().next(),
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
pub(crate) fn char_before(text: &[u8], at: usize) -> Option<char> {
    match *text[..at].last()? {
        byte @ ..0x80 => Some(byte.into()),
        _ => char_behind(text, at).filter(|&(_, end)| end == at).map(|(character, _)| character),
    }
}

/// Whether the character that ends at `at` belongs to a word, if `marks` marks follow it.
fn ends_in_word(text: &[u8], mut at: usize, marks: usize) -> bool {
    for _ in marks..=MAX_MARKS {
        let Some(character) = char_before(text, at) else { return false };
        match class_of(character) {
            Class::Mark => at -= character.len_utf8(),
            class => return class == Class::Word,
        }
    }
    true
}

/// Whether the character that ends at `at` belongs to a word.
#[inline(always)]
pub(crate) fn word_before(text: &[u8], at: usize) -> bool {
    match text[..at].last() {
        Some(&byte @ ..0x80) => is_ascii_word(byte),
        _ => ends_in_word(text, at, 0),
    }
}

/// Whether the character that starts at `at` belongs to a word.
#[inline(always)]
pub(crate) fn word_after(text: &[u8], at: usize) -> bool {
    fn beyond_ascii(text: &[u8], at: usize) -> bool {
        match char_at(text, at).map(class_of) {
            Some(Class::Mark) => ends_in_word(text, at, 1),
            class => class == Some(Class::Word),
        }
    }
    match text.get(at) {
        Some(&byte @ ..0x80) => is_ascii_word(byte),
        _ => beyond_ascii(text, at),
    }
}

/// The bytes of the word at the front of `text`: a word character, and all word characters and marks after it.
#[inline]
pub(crate) fn word_length(text: &[u8], unspaced: bool) -> usize {
    let mut at = 0;
    loop {
        at += text[at..].iter().take_while(|&&byte| is_ascii_word(byte)).count();
        match char_at(text, at).map(|character| (class_in_words(character, unspaced), character.len_utf8())) {
            Some((Class::Word, length)) => at += length,
            Some((Class::Mark, length)) if at > 0 => at += length,
            _ => return at,
        }
    }
}

/// Whether `at` is not inside a character.
#[inline]
pub(crate) fn between_chars(text: &[u8], at: usize) -> bool {
    text.get(at).is_none_or(|&byte| byte & 0xC0 != 0x80)
        || char_behind(text, at).is_none_or(|(_, end)| end == at)
}

/// Words are cut from folded text, and their edges are then tested in the text as it was.
#[test]
fn folding_keeps_the_class_of_every_character() {
    for character in char::MIN..=char::MAX {
        let mut parts = vec![fold_case(character)];
        unicode_normalization::char::decompose_canonical(character, |part| parts.push(part));
        assert!(parts[..2].iter().all(|&part| class_of(part) == class_of(character)), "{character:?}");
        assert!(parts[..2].iter().all(|&part| is_unspaced(part) == is_unspaced(character)), "{character:?}");
        let stays_outside = parts.iter().all(|&part| class_of(part) != Class::Word);
        assert!(class_of(character) == Class::Word || stays_outside, "{character:?}");
    }
}
