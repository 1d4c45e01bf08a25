//! What a character costs for what it is and where it stands: about the natural logarithm of how unlikely that is.

use std::sync::OnceLock;

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS};

use super::Encoding;

/// The cost of a letter that the language does not have, and of a byte that is no character at all.
pub(super) const FOREIGN: f32 = 9.5;
const MALFORMED: f32 = 18.0;
/// No character of two bytes costs less, but for a line of box drawing.
pub(super) const LEAST_WIDE: f32 = 4.0;

/// Whether a character also costs what its language makes it cost.
pub(super) fn is_of_a_language(c: char) -> bool {
    !is_east_asian(c) && is_letter(c)
}

/// The least that a character of a code page can cost anywhere.
pub(super) fn least(c: char) -> f32 {
    let places = [[' ', ' '], ['a', ' '], ['a', 's'], [' ', 'a'], [c, ' ']];
    places
        .map(|[before, after]| in_place([' ', before, c, after], Encoding::IBM437))
        .into_iter()
        .fold(MALFORMED, f32::min)
}

/// The cost of the third of four characters in a row, which is not ASCII.
pub(super) fn in_place([earlier, before, c, after]: [char; 4], encoding: Encoding) -> f32 {
    if c == char::REPLACEMENT_CHARACTER {
        if encoding == Encoding::UTF_8 { FOREIGN } else { MALFORMED }
    } else if c.is_control() || ('\u{e000}'..='\u{f8ff}').contains(&c) {
        MALFORMED
    } else if is_east_asian(c) {
        let is_spaced = before == ' ' && is_east_asian(earlier) && !is_hangul(c);
        let touches = |other: char| if other.is_ascii_alphabetic() && c.is_alphabetic() { 2.0 } else { 0.0 };
        east_asian(c, encoding) + touches(before) + touches(after) + if is_spaced { 2.0 } else { 0.0 }
    } else if is_letter(c) {
        let is_doubled = !encoding.is_single_byte() && encoding != Encoding::UTF_8;
        letter(earlier, before, c, after) + if is_doubled { 7.0 } else { 0.0 }
    } else {
        symbol(before, c, after)
    }
}

/// What a letter costs for where it stands.
fn letter(earlier: char, before: char, c: char, after: char) -> f32 {
    let is_accented = |c: char| !c.is_ascii() && is_latin(c);
    let neighbours = match is_latin(c) {
        true if is_accented(before) && is_accented(earlier) => 4.0,
        true if is_accented(before) => 1.5,
        true if !is_letter(before) && !is_letter(after) && !"àèéáåíąįî".contains(c) => 3.0,
        true => 0.0,
        false => 6.0 * f32::from(u8::from(is_latin(before)) + u8::from(is_latin(after))),
    };
    let case = match c.is_uppercase() {
        true if before.is_lowercase() => 7.0,
        true if before.is_uppercase() => 0.5,
        true => 2.0,
        false if c.is_lowercase() && after.is_ascii_uppercase() => 7.0,
        false if c.is_lowercase() && before.is_uppercase() && earlier.is_uppercase() && c != 'ß' => 4.0,
        false => 0.0,
    };
    neighbours + case
}

fn symbol(before: char, c: char, after: char) -> f32 {
    let is_drawing = |c| ('\u{2500}'..='\u{25a0}').contains(&c);
    let (alone, beside_a_letter, within_a_word) = match c {
        // The endings of English, and the elisions of French and Italian.
        '’' if is_letter(before) && ("stdmlrv".contains(after) || "ldnjcsmu".contains(before)) => {
            (0.0, 3.0, 2.0)
        }
        '’' | '–' | '—' | '\u{a0}' | '´' | '·' | '\u{ad}' | '…' => (4.0, 4.0, 5.5),
        '“' | '”' | '„' | '‘' | '«' | '»' | '،' | '؟' | '؛' => (4.0, 4.0, 12.0),
        '¿' | '¡' if !is_letter(before) => (7.0, 5.0, 0.0),
        '€' | '£' | '°' | '§' | '©' | '®' | '™' | '•' | 'º' | 'ª' | '²' | '³' | 'µ' | '×' | '№' => {
            (5.0, 7.5, 12.0)
        }
        _ if is_drawing(c) && before == c => (1.0, 8.0, 13.0),
        _ => (8.0, 11.0, 13.0),
    };
    match (is_letter(before), is_letter(after)) {
        (false, false) => alone,
        (true, true) => within_a_word,
        _ => beside_a_letter,
    }
}

/// Whether a character is in the first rows of its standard, which has the common ones there.
pub(super) fn is_common(c: char, encoding: Encoding) -> bool {
    const ROWS: [(&encoding_rs::Encoding, [u8; 2], u8); 5] = [
        (GBK, [0xb0, 0xd7], 0xa1),
        (BIG5, [0xa4, 0xc6], 0x40),
        (SHIFT_JIS, [0x88, 0x98], 0x40),
        (EUC_JP, [0xb0, 0xcf], 0xa1),
        (EUC_KR, [0xb0, 0xc8], 0xa1),
    ];
    static COMMON: [OnceLock<Vec<bool>>; 5] = [const { OnceLock::new() }; _];
    let Some(place) = ROWS.iter().position(|it| Encoding::web(it.0) == encoding) else { return false };
    let common = COMMON[place].get_or_init(|| {
        let ((_, [first, last], cell), mut common) = (ROWS[place], vec![false; 0xf900]);
        let all = Vec::from_iter(
            (first..=last).flat_map(|row| (cell..=0xfe).flat_map(move |cell| [row, cell, b' '])),
        );
        for c in encoding.decode(&all).chars().filter(|&c| is_east_asian(c)) {
            common.get_mut(c as usize).into_iter().for_each(|is| *is = true);
        }
        common
    });
    common.get(c as usize) == Some(&true)
}

fn east_asian(c: char, encoding: Encoding) -> f32 {
    let is_japanese = encoding == Encoding::web(SHIFT_JIS) || encoding == Encoding::web(EUC_JP);
    match c {
        _ if encoding == Encoding::UTF_8 => 7.0,
        '\u{3000}'..='\u{3011}' | '\u{ff01}'..='\u{ff20}' => 4.0,
        '\u{3041}'..='\u{30ff}' if is_japanese => 4.5,
        '\u{ff61}'..='\u{ff9f}' => 6.5,
        _ if !is_common(c, encoding) => 12.5,
        _ if is_hangul(c) => 6.3,
        _ if is_japanese => 8.0,
        _ => 7.2,
    }
}

pub(super) fn is_east_asian(c: char) -> bool {
    matches!(c, '\u{2e80}'..='\u{d7ff}' | '\u{f900}'..='\u{faff}' | '\u{fe30}'..='\u{ffef}' | '\u{20000}'..)
}

fn is_hangul(c: char) -> bool {
    ('\u{ac00}'..='\u{d7a3}').contains(&c)
}

/// The marks of Vietnamese and Thai count, and signs that Unicode calls letters do not.
fn is_letter(c: char) -> bool {
    if c < '\u{250}' {
        return c.is_ascii_alphabetic() || (c >= 'À' && !matches!(c, '×' | '÷' | 'ƒ'));
    }
    matches!(c, '\u{300}'..='\u{36f}' | '\u{e31}'..='\u{e4e}')
        || (c.is_alphabetic() && !matches!(c, '\u{2b0}'..='\u{2ff}'))
}

fn is_latin(c: char) -> bool {
    c < '\u{370}' && is_letter(c)
}
