//! Which encodings a sample can be in.
//!
//! A detector names one encoding, and never says how close the others came. So each candidate's reading of the sample
//! gets a cost here: about the natural logarithm of how unlikely it is as text in any one language.

use std::collections::BTreeMap;

use encoding_rs::*;
use igla::Matcher;

use super::Encoding;
use super::kind::Kind;
use super::languages::LANGUAGES;

/// A reading stays plausible while it costs less than this beyond the best one.
const MARGIN: f32 = 11.0;
/// The cost of a letter that the language does not have, and of a byte that is no character at all.
const FOREIGN: f32 = 9.5;
const MALFORMED: f32 = 18.0;
/// What is taken off for each character of a pattern that the reading holds, and for each common word.
const PER_MATCHED: f32 = 3.5;
const PER_WORD: f32 = 1.5;
const MOST_FOR_WORDS: f32 = 15.0;

/// Each with what it costs for being rare.
const CANDIDATES: [(Encoding, f32); 29] = {
    const fn web(encoding: &'static encoding_rs::Encoding, cost: f32) -> (Encoding, f32) {
        (Encoding::web(encoding), cost)
    }
    [
        web(WINDOWS_1252, 0.0),
        web(WINDOWS_1250, 1.0),
        web(WINDOWS_1251, 1.0),
        web(GBK, 1.0),
        web(SHIFT_JIS, 1.0),
        web(EUC_KR, 1.5),
        web(BIG5, 1.5),
        web(ISO_8859_2, 2.0),
        web(WINDOWS_1254, 2.0),
        web(WINDOWS_1256, 2.0),
        web(EUC_JP, 2.5),
        web(WINDOWS_1253, 2.5),
        web(WINDOWS_1255, 2.5),
        web(WINDOWS_1257, 2.5),
        web(WINDOWS_874, 2.5),
        web(KOI8_U, 2.5),
        web(ISO_8859_7, 3.0),
        web(ISO_8859_15, 3.0),
        web(IBM866, 3.0),
        web(MACINTOSH, 3.5),
        (Encoding(Kind::Dos(1)), 3.5),
        (Encoding(Kind::Dos(2)), 3.5),
        web(WINDOWS_1258, 4.0),
        web(ISO_8859_5, 4.0),
        web(ISO_8859_13, 6.0),
        web(ISO_8859_8, 4.5),
        web(ISO_8859_6, 7.0),
        web(ISO_8859_4, 12.0),
        web(UTF_8, 0.0),
    ]
};

/// The plausible encodings of `sample`, the likeliest first. `detected` is a detector's choice, and `sought` has the
/// patterns, which people expect to find. UTF-8 is a candidate only if it `may_be_utf8`.
pub(super) fn rank(
    sample: &[u8],
    detected: Encoding,
    may_be_utf8: bool,
    sought: Option<&Matcher>,
) -> Vec<Encoding> {
    let mut words = [0.0; LANGUAGES.len()];
    for word in sample.split(u8::is_ascii_whitespace).filter(|word| word.len() <= 6 && word.is_ascii()) {
        for (language, gain) in LANGUAGES.iter().zip(&mut words) {
            let is_common = language.words.iter().any(|common| common.as_bytes() == word);
            *gain = MOST_FOR_WORDS.min(*gain + if is_common { PER_WORD } else { 0.0 });
        }
    }
    // The detector knows which letters follow which, and that is worth more the more there are.
    let vote = 2.0 + 0.1 * sample.iter().filter(|byte| !byte.is_ascii()).count() as f32;
    let agrees = detected.decode(sample);
    let candidates =
        CANDIDATES.into_iter().filter(|&(encoding, _)| may_be_utf8 || encoding != Encoding::UTF_8);
    let mut costs = Vec::from_iter(candidates.map(|(encoding, rarity)| {
        let text = encoding.decode(sample);
        let gain = sought.map_or(0.0, |matcher| gain_of_matches(matcher, &text));
        (rarity + cost(&text, encoding, &words) - gain - if text == agrees { vote } else { 0.0 }, encoding)
    }));
    costs.sort_by(|a, b| a.0.total_cmp(&b.0));
    costs.iter().take_while(|(cost, _)| *cost < costs[0].0 + MARGIN).map(|&(_, encoding)| encoding).collect()
}

/// The longer a match, the less it is chance; the more patterns and text there are, the more.
fn gain_of_matches(matcher: &Matcher, text: &str) -> f32 {
    let matched =
        matcher.find_iter(text.as_bytes()).take(text.len()).filter_map(|found| text.get(found.range()));
    let weight = |c: char| if is_east_asian(c) { 2.0 } else { 1.0 };
    let longest = matched
        .filter(|word| !word.is_ascii())
        .map(|word| word.chars().map(weight).sum())
        .fold(0.0, f32::max);
    (PER_MATCHED * longest.min(8.0) - (matcher.pattern_count() as f32 * text.len() as f32).ln()).max(0.0)
}

/// `words` has what each language gains by its common words.
fn cost(text: &str, encoding: Encoding, words: &[f32]) -> f32 {
    let (mut total, mut letters) = (0.0, BTreeMap::<char, f32>::new());
    let chars = Vec::from_iter("\n\n".chars().chain(text.chars()).chain(['\n']));
    for window in chars.windows(4).filter(|window| !window[2].is_ascii()) {
        let &[earlier, before, c, after] = window else { continue };
        total += if c == char::REPLACEMENT_CHARACTER {
            if encoding == Encoding::UTF_8 { FOREIGN } else { MALFORMED }
        } else if c.is_control() || ('\u{e000}'..='\u{f8ff}').contains(&c) {
            MALFORMED
        } else if is_east_asian(c) {
            let is_spaced = before == ' ' && is_east_asian(earlier) && !is_hangul(c);
            let touches =
                |other: char| if other.is_ascii_alphabetic() && c.is_alphabetic() { 2.0 } else { 0.0 };
            east_asian(c, encoding) + touches(before) + touches(after) + if is_spaced { 2.0 } else { 0.0 }
        } else if is_letter(c) {
            *letters.entry(if c == 'İ' { 'ı' } else { c.to_lowercase().next().unwrap_or(c) }).or_default() +=
                1.0;
            let is_doubled = !encoding.is_single_byte() && encoding != Encoding::UTF_8;
            letter(earlier, before, c, after) + if is_doubled { 7.0 } else { 0.0 }
        } else {
            symbol(before, c, after)
        };
    }
    let upper_half = Vec::from_iter(128..=255);
    let repertoire = encoding.is_single_byte().then(|| encoding.decode(&upper_half));
    let in_language = LANGUAGES.iter().zip(words).map(|(language, gain)| {
        // Zipf's law gives a letter's frequency from its rank.
        let scale: f32 = language.letters.chars().zip(2u8..).map(|(_, rank)| 1.0 / f32::from(rank)).sum();
        let rank = |c| language.letters.chars().position(|own| own == c);
        let each = |(&c, count)| count * rank(c).map_or(FOREIGN, |rank| ((rank + 2) as f32 * scale).ln());
        // People do not write a language in a code page that lacks its common letters.
        let is_lacking = |&c: &char| repertoire.as_ref().is_some_and(|all| !all.contains(c));
        let lacking = language.letters.chars().take(8).filter(is_lacking).count().min(3);
        letters.iter().map(each).sum::<f32>() + 3.0 * lacking as f32 - gain
    });
    total + in_language.fold(f32::INFINITY, f32::min)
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
        false if c.is_lowercase() && before.is_uppercase() && earlier.is_uppercase() && c != 'ß' => 4.0,
        false => 0.0,
    };
    neighbours + case
}

fn symbol(before: char, c: char, after: char) -> f32 {
    let is_drawing = |c| ('\u{2500}'..='\u{25a0}').contains(&c);
    let (alone, beside_a_letter, within_a_word) = match c {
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

/// The standards put the common characters in the first rows.
fn east_asian(c: char, encoding: Encoding) -> f32 {
    let common_rows = match encoding.name() {
        "GBK" => 0xb0..=0xd7,
        "Big5" => 0xa4..=0xc6,
        "Shift_JIS" => 0x88..=0x98,
        "EUC-JP" => 0xb0..=0xcf,
        "EUC-KR" => 0xb0..=0xc8,
        _ => return 7.0,
    };
    let is_japanese = matches!(encoding.name(), "Shift_JIS" | "EUC-JP");
    let is_common = || match encoding.encode(c.encode_utf8(&mut [0; 4])).as_deref() {
        Some(&[row, cell]) => {
            common_rows.contains(&row) && (cell > 0xa0 || !matches!(encoding.name(), "GBK" | "EUC-KR"))
        }
        _ => false,
    };
    match c {
        '\u{3000}'..='\u{3011}' | '\u{ff01}'..='\u{ff20}' => 4.0,
        '\u{3041}'..='\u{30ff}' if is_japanese => 4.5,
        '\u{ff61}'..='\u{ff9f}' => 6.5,
        _ if !is_common() => 12.5,
        _ if is_hangul(c) => 6.3,
        _ if is_japanese => 8.0,
        _ => 7.2,
    }
}

fn is_east_asian(c: char) -> bool {
    matches!(c, '\u{2e80}'..='\u{d7ff}' | '\u{f900}'..='\u{faff}' | '\u{fe30}'..='\u{ffef}' | '\u{20000}'..)
}

fn is_hangul(c: char) -> bool {
    ('\u{ac00}'..='\u{d7a3}').contains(&c)
}

/// The marks of Vietnamese and Thai count, and signs that Unicode calls letters do not.
fn is_letter(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{e31}'..='\u{e4e}')
        || (c.is_alphabetic() && !matches!(c, 'ª' | 'º' | 'µ' | 'ƒ' | '\u{2b0}'..='\u{2ff}'))
}

fn is_latin(c: char) -> bool {
    c < '\u{370}' && is_letter(c)
}
