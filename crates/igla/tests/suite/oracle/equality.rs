//! What is equal: a text as a row of units, each with the bytes that it folds to.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use unicode_general_category::get_general_category;
use unicode_normalization::UnicodeNormalization;

use super::Options;

/// A character or an invalid byte, with its offset.
pub type Symbol = (usize, Result<char, u8>);

pub fn symbols(text: &[u8]) -> Vec<Symbol> {
    let (mut symbols, mut at) = (Vec::new(), 0);
    for piece in text.utf8_chunks() {
        for symbol in piece.valid().chars().map(Ok).chain(piece.invalid().iter().map(|&byte| Err(byte))) {
            symbols.push((at, symbol));
            at += symbol.map_or(1, char::len_utf8);
        }
    }
    symbols
}

pub fn category(character: char) -> &'static str {
    get_general_category(character).abbreviation()
}

pub fn is_among(character: char, ranges: &[(u32, u32)]) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&(character as u32)))
}

/// Whether a character is part of the letter before it.
pub fn joins(character: char) -> bool {
    let selectors = [(0x180B, 0x180F), (0x20E3, 0x20E3), (0xFE00, 0xFE0F), (0xE0100, 0xE01EF)];
    !character.is_ascii()
        && (category(character).starts_with('M')
            || is_among(character, &[(0x1160, 0x11FF), (0xFF9E, 0xFF9F)]))
        && !is_among(character, &selectors)
}

pub fn is_invisible(character: char) -> bool {
    category(character) == "Cf"
        && ("\u{AD}\u{61C}\u{180E}\u{FEFF}".contains(character) || is_among(character, &[(0x200B, 0x2069)]))
}

/// The compatibility form, with ASCII for quotes and dashes.
pub fn plain(character: char) -> Vec<char> {
    let kinds = [("‘’‚‛‹›『』ʼ′´\u{1FFD}", '\''), ("“”„‟⹂«»「」〝〞〟″", '"'), ("‐‑‒–—―⁃−⸺⸻֊־", '-')];
    let ascii =
        |character| kinds.iter().find(|kind| kind.0.contains(character)).map_or(character, |kind| kind.1);
    [ascii(character)].into_iter().nfkd().map(ascii).collect()
}

pub fn without_case(character: char) -> char {
    unicode_case_mapping::case_folded(character).map_or(character, |code| char::from_u32(code.get()).unwrap())
}

fn fold_letter(letter: &[char], options: Options, whole: bool) -> String {
    let (folded, verbatim) = letter.split_at(if letter.len() > 31 { 1 } else { letter.len() });
    let mut parts = folded.to_vec();
    if options.ignore_typography {
        parts = parts.into_iter().flat_map(plain).collect();
    }
    if whole {
        parts = parts.into_iter().nfd().collect();
    }
    if options.ignore_accents {
        let accents = [
            (0x300, 0x337),
            (0x339, 0x36F),
            (0x591, 0x5C7),
            (0x610, 0x61A),
            (0x64B, 0x65F),
            (0x670, 0x670),
            (0x1AB0, 0x1AFF),
            (0x1DC0, 0x1DFF),
            (0xFE20, 0xFE2F),
        ];
        let marks = parts.split_off(1);
        parts.extend(marks.into_iter().filter(|&mark| !is_among(mark, &accents)));
        for part in &mut parts {
            let plain = "łŁøØđĐħĦŧŦı".chars().zip("lLoOdDhHtTi".chars()).find(|pair| pair.0 == *part);
            *part = plain.map_or(*part, |pair| pair.1);
        }
    }
    let mut folded: String = parts.into_iter().collect();
    if options.ignore_case || options.domains {
        folded = folded.chars().map(without_case).collect();
        folded = if options.ignore_typography { folded.replace('ß', "ss") } else { folded };
    }
    if whole {
        folded = folded.nfc().collect();
    }
    folded.chars().chain(verbatim.iter().copied()).collect()
}

/// A match has all of a unit or none of it.
pub struct Unit {
    pub text: Range<usize>,
    pub folded: Range<usize>,
    pub is_gap: bool,
}

#[derive(Default)]
pub struct Folded {
    pub bytes: Vec<u8>,
    pub units: Vec<Unit>,
}

type Letters = BTreeMap<Vec<u8>, String>;

thread_local! {
    /// The letters that have been folded under each setting. That is slow, and texts have few different ones.
    static KNOWN: RefCell<BTreeMap<[bool; 4], Letters>> = RefCell::default();
}

pub fn fold(text: &[u8], options: Options) -> Folded {
    let whole = options.normalize || options.ignore_accents || options.ignore_typography;
    if !(whole || options.ignore_case || options.domains || options.any_space) {
        let units = (0..text.len()).map(|at| Unit { text: at..at + 1, folded: at..at + 1, is_gap: false });
        return Folded { bytes: text.to_vec(), units: units.collect() };
    }
    let is_space = |c: char| {
        options.any_space && c.is_whitespace() && options.line_terminator.map(char::from) != Some(c)
    };
    let in_gap = |symbol: &Symbol| {
        symbol.1.is_ok_and(|c| is_space(c) || (options.ignore_typography && is_invisible(c)))
    };
    let together = |a: &Symbol, b: &Symbol| match in_gap(a) {
        true => in_gap(b),
        false => whole && a.1.is_ok_and(|a| !a.is_control()) && b.1.is_ok_and(joins),
    };
    let mut out = Folded::default();
    let settings =
        [whole, options.ignore_case || options.domains, options.ignore_accents, options.ignore_typography];
    for unit in symbols(text).chunk_by(together) {
        let (before, is_gap, (at, last)) = (out.bytes.len(), in_gap(&unit[0]), unit[unit.len() - 1]);
        let place = unit[0].0..at + last.map_or(1, char::len_utf8);
        let mut letter = unit.iter().filter_map(|symbol| symbol.1.ok());
        match last {
            Err(byte) => out.bytes.push(byte),
            _ if is_gap => out.bytes.extend(letter.any(is_space).then_some(b' ')),
            _ => KNOWN.with_borrow_mut(|known| {
                let (known, key) = (known.entry(settings).or_default(), &text[place.clone()]);
                if !known.contains_key(key) {
                    known.insert(key.to_vec(), fold_letter(&Vec::from_iter(letter), options, whole));
                }
                let folded = &known[key];
                out.bytes.extend_from_slice(folded.as_bytes());
            }),
        }
        out.units.push(Unit { text: place, folded: before..out.bytes.len(), is_gap });
    }
    out
}
