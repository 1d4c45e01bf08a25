//! What a match is, by brute force. It shares no code with the engine.

use std::ops::Range;

use unicode_general_category::get_general_category;
use unicode_normalization::UnicodeNormalization;

/// A pattern's id, a start and an end.
pub type Found = (usize, usize, usize);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Rule {
    #[default]
    All,
    Longest,
    First,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub rule: Rule,
    pub ignore_case: bool,
    pub whole_words: bool,
    pub normalize: bool,
    pub ignore_accents: bool,
}

/// All starts of one pattern.
pub fn starts(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..=text.len()).filter(|&start| text[start..].starts_with(pattern)).collect()
}

/// The starts that do not overlap an earlier one of them.
pub fn disjoint_starts(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for start in starts(text, pattern) {
        if kept.last().is_none_or(|last| start >= last + pattern.len()) {
            kept.push(start);
        }
    }
    kept
}

/// Characters and invalid bytes, with their offsets.
fn units(text: &[u8]) -> Vec<(usize, Result<char, u8>)> {
    let (mut units, mut at) = (Vec::new(), 0);
    for piece in text.utf8_chunks() {
        for unit in piece.valid().chars().map(Ok).chain(piece.invalid().iter().map(|&byte| Err(byte))) {
            units.push((at, unit));
            at += unit.map_or(1, char::len_utf8);
        }
    }
    units
}

fn category(character: char) -> &'static str {
    get_general_category(character).abbreviation()
}

/// For each unit, whether it belongs to a word. A mark does if what it stands on does, or if it has 30 before it.
fn in_word(units: &[(usize, Result<char, u8>)]) -> Vec<bool> {
    let (mut base, mut marks) = (false, 0);
    let belongs = |&(_, unit): &(usize, Result<char, u8>)| {
        let character = unit.unwrap_or(' ');
        if category(character).starts_with('M') && character != '\u{345}' {
            marks += 1;
        } else {
            marks = 0;
            base = character == '_'
                || category(character).starts_with(['L', 'M'])
                || category(character) == "Nd";
        }
        base || marks > 30
    };
    units.iter().map(belongs).collect()
}

fn is_mark(character: char) -> bool {
    let selectors = [0x180B..=0x180F, 0x20E3..=0x20E3, 0xFE00..=0xFE0F, 0xE0100..=0xE01EF];
    (category(character).starts_with('M') || ('\u{1160}'..='\u{11FF}').contains(&character))
        && !selectors.iter().any(|range| range.contains(&(character as u32)))
}

fn fold_letter(letter: &[char], options: Options) -> String {
    let (folded, verbatim) = letter.split_at(if letter.len() > 31 { 1 } else { letter.len() });
    let mut parts = folded.to_vec();
    if options.normalize || options.ignore_accents {
        parts = parts.into_iter().nfd().collect();
    }
    if options.ignore_accents {
        let accents = [
            0x300..=0x337,
            0x339..=0x36F,
            0x591..=0x5C7,
            0x610..=0x61A,
            0x64B..=0x65F,
            0x670..=0x670,
            0x1AB0..=0x1AFF,
            0x1DC0..=0x1DFF,
            0xFE20..=0xFE2F,
        ];
        let marks = parts.split_off(1);
        parts.extend(
            marks.into_iter().filter(|&mark| !accents.iter().any(|range| range.contains(&(mark as u32)))),
        );
        let plain = "łŁøØđĐħĦŧŦı".chars().zip("lLoOdDhHtTi".chars()).find(|pair| pair.0 == parts[0]);
        parts[0] = plain.map_or(parts[0], |pair| pair.1);
    }
    if options.ignore_case {
        for part in &mut parts {
            *part = unicode_case_mapping::case_folded(*part)
                .map_or(*part, |code| char::from_u32(code.get()).unwrap());
        }
    }
    parts.iter().chain(verbatim).collect()
}

/// The folded text, and for each place where a match may start or end, its offsets in the text and the folded text.
fn fold(text: &[u8], options: Options) -> (Vec<u8>, Vec<(usize, usize)>) {
    let letters = options.normalize || options.ignore_accents;
    if !letters && !options.ignore_case {
        return (text.to_vec(), (0..=text.len()).map(|at| (at, at)).collect());
    }
    let (mut folded, mut places) = (Vec::new(), Vec::new());
    let joined = |a: &(usize, Result<char, u8>), b: &(usize, Result<char, u8>)| {
        letters && a.1.is_ok_and(|a| !a.is_control()) && b.1.is_ok_and(is_mark)
    };
    for letter in units(text).chunk_by(joined) {
        places.push((letter[0].0, folded.len()));
        match letter.iter().map(|unit| unit.1).collect::<Result<Vec<char>, u8>>() {
            Ok(letter) => folded.extend(fold_letter(&letter, options).bytes()),
            Err(byte) => folded.push(byte),
        }
    }
    places.push((text.len(), folded.len()));
    (folded, places)
}

/// The first pattern that equals the whole text.
pub fn lookup(patterns: &[Vec<u8>], text: &[u8], options: Options) -> Option<usize> {
    let text = fold(text, options).0;
    patterns.iter().position(|pattern| fold(pattern, options).0 == text)
}

/// The matches under the rule, of patterns that are not empty.
pub fn matches(patterns: &[Vec<u8>], text: &[u8], options: Options) -> Vec<Found> {
    let patterns: Vec<_> = patterns.iter().map(|pattern| fold(pattern, options).0).collect();
    let (folded, places) = fold(text, options);
    let (mut word_ends, mut word_starts) = (vec![false; text.len() + 1], vec![false; text.len() + 1]);
    let units = if options.whole_words { units(text) } else { Vec::new() };
    for (&(at, unit), belongs) in units.iter().zip(in_word(&units)) {
        if let Some(character) = unit.ok().filter(|_| belongs) {
            word_starts[at] = true;
            word_ends[at + character.len_utf8()] = true;
        }
    }
    let mut all = Vec::new();
    for &(start, from) in &places {
        for (id, pattern) in patterns.iter().enumerate() {
            if folded.get(from) == pattern.first()
                && folded[from..].starts_with(pattern)
                && let Ok(place) = places.binary_search_by_key(&(from + pattern.len()), |place| place.1)
                && !word_ends[start]
                && !word_starts[places[place].0]
            {
                all.push((id, start, places[place].0));
            }
        }
    }
    all.sort_by_key(|&(id, start, end)| (start, end, id));
    all.dedup_by_key(|&mut (_, start, end)| (start, end));
    choose(&all, options.rule)
}

/// The lines in which an occurrence starts.
pub fn lines(patterns: &[Vec<u8>], text: &[u8], terminator: u8, options: Options) -> Vec<Range<usize>> {
    let (mut is_start, mut end) = (vec![false; text.len()], 0);
    matches(patterns, text, Options { rule: Rule::All, ..options })
        .iter()
        .for_each(|found| is_start[found.1] = true);
    let lines = text.split_inclusive(|&byte| byte == terminator).map(|line| {
        end += line.len();
        end - line.len()..end
    });
    lines.filter(|line| is_start[line.clone()].contains(&true)).collect()
}

/// Applies a rule to all occurrences.
pub fn choose(all: &[Found], rule: Rule) -> Vec<Found> {
    let mut chosen: Vec<Found> = Vec::new();
    for rivals in all.chunk_by(|a, b| a.1 == b.1) {
        let free = chosen.last().is_none_or(|last| last.2 <= rivals[0].1);
        match rule {
            Rule::All => chosen.extend(rivals),
            Rule::Longest if free => chosen.extend(rivals.last()),
            Rule::First if free => chosen.extend(rivals.iter().min()),
            _ => {}
        }
    }
    chosen
}

pub fn replace(patterns: &[Vec<u8>], replacements: &[Vec<u8>], text: &[u8], options: Options) -> Vec<u8> {
    let rule = if options.rule == Rule::First { Rule::First } else { Rule::Longest };
    let mut out = text.to_vec();
    for (id, start, end) in matches(patterns, text, Options { rule, ..options }).into_iter().rev() {
        out.splice(start..end, replacements[id].iter().copied());
    }
    out
}

pub fn mask(patterns: &[Vec<u8>], mask: &[u8], text: &[u8], options: Options) -> Vec<u8> {
    let (mut covered, mut continued) = (vec![false; text.len()], vec![false; text.len()]);
    for (_, start, end) in matches(patterns, text, Options { rule: Rule::All, ..options }) {
        covered[start..end].fill(true);
        continued[start + 1..end].fill(true);
    }
    let piece = |at: usize| {
        if !covered[at] {
            &text[at..=at]
        } else if continued[at] {
            &[]
        } else {
            mask
        }
    };
    (0..text.len()).flat_map(piece).copied().collect()
}
