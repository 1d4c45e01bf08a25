//! Splits a text into words and folds away the differences that do not count.

use std::ops::Range;

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, decompose_compatible, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

use crate::characters::Table;

/// What a word of a script with spaces weighs.
pub(crate) const WORD: u32 = 12;

/// A word, folded. Most fit in an integer, first byte lowest, which spares them a copy and an allocation.
#[derive(Clone, Copy)]
pub(crate) enum Folded<'a> {
    Short(u128),
    Long(&'a [u8]),
}

impl<'a> Folded<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut short = [0; 16];
        match short.get_mut(..bytes.len()) {
            Some(start) => start.copy_from_slice(bytes),
            None => return Self::Long(bytes),
        }
        Self::Short(u128::from_le_bytes(short))
    }

    /// The part of a word that it is. A word has about two Han characters, three of kana, or four Thai letters.
    #[inline]
    pub fn weight(self) -> u32 {
        match self {
            // Scripts without spaces have three bytes or more to a character.
            Self::Short(word) if (word as u8) < 0xE0 => WORD,
            Self::Short(word) => weight(&word.to_le_bytes()[..4]),
            Self::Long(word) => weight(&word[..4]),
        }
    }

    pub fn append_to(self, bytes: &mut Vec<u8>) {
        match self {
            Self::Short(short) => bytes.extend(short.to_le_bytes().into_iter().take_while(|&byte| byte != 0)),
            Self::Long(long) => bytes.extend_from_slice(long),
        }
    }
}

/// Calls `emit` with each word and its bytes in `text`. The halves of a hyphenated word come apart;
/// [`hyphen_between`] tells the caller which to join.
pub(crate) fn split(text: &str, mut emit: impl FnMut(Folded, Range<usize>)) {
    const EACH_BYTE: u128 = u128::MAX / 0xFF;
    let bytes = text.as_bytes();
    let (mut word, mut folded) = (Word::default(), Vec::new());
    for run in candidate_runs(bytes) {
        if let (Some(ahead), ..=16) = (bytes[run.start..].first_chunk(), run.len()) {
            let within = u128::MAX >> (128 - 8 * run.len());
            let short = u128::from_le_bytes(*ahead) & within;
            if short & (0x80 * EACH_BYTE) == 0 {
                // This bit makes a letter lower case, and digits have it already.
                emit(Folded::Short(short | (0x20 * EACH_BYTE) & within), run);
                continue;
            }
        }
        if let Some(rest) = split_by_table(text, run.clone(), &mut folded, &mut emit) {
            split_unicode(text, rest..run.end, &mut word, &mut emit);
        }
    }
}

/// What [`split_unicode`] makes of a character, where that does not depend on its neighbours.
#[derive(Clone, Copy)]
struct Plain {
    kind: Kind,
    /// Whether its first part and its last are marks that may have to change places with others.
    is_loose: [bool; 2],
    len: u8,
    /// Its folded bytes, the first lowest.
    folded: u128,
}

static PLAIN: Table<Option<Plain>> = Table::new(|c| {
    let mut parts = Vec::new();
    decompose_compatible(c, |part| parts.push(part));
    let (first, mut word, mut bytes) = (kind(parts[0]), Word::default(), Vec::new());
    let goes_on = |next| match first {
        Kind::Letter => matches!(next, Kind::Letter | Kind::Mark),
        Kind::Alone => next == Kind::Mark,
        Kind::Mark | Kind::Invisible => false,
        Kind::Separator => next == Kind::Separator,
    };
    if c == HAIR_SPACE || !parts[1..].iter().all(|&part| goes_on(kind(part))) {
        return None;
    }
    parts.iter().for_each(|&part| word.push(part, &(0..0)));
    word.marks = parts.len();
    word.finish(&mut |folded, _| folded.append_to(&mut bytes));
    let Folded::Short(folded) = Folded::new(&bytes) else { return None };
    let is_loose = [parts[0], parts[parts.len() - 1]].map(|part| canonical_combining_class(part) != 0);
    Some(Plain { kind: first, is_loose, len: bytes.len() as u8, folded })
});

/// The usual case, several times as fast as the general one. It returns where that must take over, if anywhere.
fn split_by_table(
    text: &str,
    range: Range<usize>,
    long: &mut Vec<u8>,
    emit: &mut impl FnMut(Folded, Range<usize>),
) -> Option<usize> {
    let (mut span, mut is_alone, mut ends_loosely) = (0..0, false, false);
    // The word is built in an integer. Only when that is full do its bytes go to `long`.
    let (mut short, mut len) = (0, 0);
    long.clear();
    #[inline(always)]
    fn finish(word: (u128, &mut Vec<u8>), span: Range<usize>, emit: &mut impl FnMut(Folded, Range<usize>)) {
        let (short, long) = word;
        if long.is_empty() {
            return emit(Folded::Short(short), span);
        }
        Folded::Short(short).append_to(long);
        emit(Folded::Long(long), span);
        long.clear();
    }
    for (offset, c) in text[range.clone()].char_indices() {
        let at = range.start + offset;
        let Some(plain) = PLAIN.get(c).filter(|plain| !(ends_loosely && plain.is_loose[0])) else {
            return Some(if len == 0 { at } else { span.start });
        };
        let goes_on = match plain.kind {
            Kind::Invisible => continue,
            Kind::Mark if len == 0 => continue,
            Kind::Mark => true,
            Kind::Letter => !is_alone,
            Kind::Separator | Kind::Alone => false,
        };
        if !goes_on && len > 0 {
            finish((short, long), span.clone(), emit);
            (short, len) = (0, 0);
        }
        if plain.kind == Kind::Separator {
            continue;
        }
        if len == 0 {
            (span.start, is_alone) = (at, plain.kind == Kind::Alone);
        } else if len + plain.len > 16 {
            Folded::Short(short).append_to(long);
            (short, len) = (0, 0);
        }
        (short, len) = (short | plain.folded << (8 * len), len + plain.len);
        (span.end, ends_loosely) = (at + c.len_utf8(), plain.is_loose[1]);
    }
    if len > 0 {
        finish((short, long), span, emit);
    }
    None
}

/// The bytes of one word, folded.
pub(crate) fn fold(word: &str) -> Vec<u8> {
    let mut folded = Vec::new();
    split(word, |part, _| part.append_to(&mut folded));
    folded
}

/// The weight of a word, given its first four bytes.
#[inline]
fn weight(word: &[u8]) -> u32 {
    let bits = |byte: &u8| u32::from(byte & 0x3F);
    let first = match word {
        [lead @ 0xE0..0xF0, rest @ .., _] => {
            rest.iter().fold(u32::from(lead & 0xF), |c, byte| c << 6 | bits(byte))
        }
        [lead @ 0xF0..=0xFF, rest @ ..] => {
            rest.iter().fold(u32::from(lead & 0x7), |c, byte| c << 6 | bits(byte))
        }
        _ => return WORD,
    };
    char::from_u32(first).map_or(WORD, |c| WEIGHTS.get(c))
}

static WEIGHTS: Table<u32> = Table::new(|c| match c.script() {
    _ if !is_written_without_spaces(c) => WORD,
    Script::Han | Script::Yi => WORD / 2,
    Script::Hiragana | Script::Katakana | Script::Bopomofo | Script::Common => WORD / 3,
    _ => WORD / 4,
});

/// The runs of bytes that are ASCII letters or digits, or not ASCII. They are read off a bit mask, since a branch
/// on each byte would be mispredicted at both ends of every word.
fn candidate_runs(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let (blocks, rest) = bytes.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    let (mut next_block, mut edges, mut inside) = (0, 0u64, 0);
    let mut next_edge = move || {
        while edges == 0 {
            let mask =
                candidate_mask(blocks.get(next_block).or((next_block == blocks.len()).then_some(&last))?);
            (edges, inside) = (mask ^ (mask << 1 | inside), mask >> 63);
            next_block += 1;
        }
        let edge = 64 * (next_block - 1) + edges.trailing_zeros() as usize;
        edges &= edges - 1;
        Some(edge)
    };
    std::iter::from_fn(move || Some(next_edge()?..next_edge()?))
}

fn candidate_mask(block: &[u8; 64]) -> u64 {
    let flags = block.map(|byte| u8::from(byte.is_ascii_alphanumeric() | !byte.is_ascii()));
    // The product has the eight flags side by side in its top byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gather(eight))
}

/// The general case. Characters are decomposed before they are classified, so that every normal form of a text
/// has the same words.
fn split_unicode(
    text: &str,
    range: Range<usize>,
    word: &mut Word,
    emit: &mut impl FnMut(Folded, Range<usize>),
) {
    for (offset, original) in text[range.clone()].char_indices() {
        let start = range.start + offset;
        let span = start..start + original.len_utf8();
        if original == HAIR_SPACE && has_space_near(text, start) {
            continue;
        }
        decompose_compatible(original, |c| match kind(c) {
            Kind::Invisible => {}
            Kind::Separator => word.finish(emit),
            Kind::Mark if word.letters.is_empty() => {}
            Kind::Mark => {
                word.marks += 1;
                word.push(c, &span);
            }
            kind @ (Kind::Letter | Kind::Alone) => {
                if word.alone || kind == Kind::Alone {
                    word.finish(emit);
                }
                word.alone = kind == Kind::Alone;
                word.push(c, &span);
            }
        });
    }
    word.finish(emit);
}

/// A reader does not see this inside a word. It parts words only where no wider space does.
const HAIR_SPACE: char = '\u{200A}';

fn has_space_near(text: &str, at: usize) -> bool {
    // A long word with a hair space after each letter.
    const NEAR: usize = 40;
    let is_space = |c: char| c == ' ' || c == '\u{A0}' || is_blank_letter(c);
    text[..at].chars().rev().take(NEAR).chain(text[at..].chars().take(NEAR)).any(is_space)
}

/// The fillers of Hangul are letters to Unicode, and look like spaces.
pub(crate) fn is_blank_letter(c: char) -> bool {
    matches!(c, '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}')
}

#[derive(Default)]
struct Word {
    letters: String,
    folded: String,
    span: Range<usize>,
    marks: usize,
    alone: bool,
}

impl Word {
    fn push(&mut self, c: char, span: &Range<usize>) {
        if self.letters.is_empty() {
            self.span.start = span.start;
        }
        self.span.end = span.end;
        self.letters.push(c);
    }

    fn finish(&mut self, emit: &mut impl FnMut(Folded, Range<usize>)) {
        if self.letters.is_empty() {
            return;
        }
        if self.marks > 1 {
            // Puts the marks of one letter in their canonical order.
            self.letters = self.letters.nfd().collect();
        }
        // Upper case first: that is what makes ß equal ss, and a final sigma any other.
        for c in self.letters.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase) {
            match c {
                'ß' => self.folded.push_str("ss"),
                'æ' => self.folded.push_str("ae"),
                'œ' => self.folded.push_str("oe"),
                _ => self.folded.push(c),
            }
        }
        emit(Folded::new(self.folded.as_bytes()), self.span.clone());
        self.letters.clear();
        self.folded.clear();
        self.marks = 0;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Letter,
    /// A letter of a script without spaces: a word by itself, with the marks that follow it.
    Alone,
    Mark,
    /// Soft hyphens, zero-width characters and variation selectors neither end a word nor change it.
    Invisible,
    Separator,
}

fn kind(c: char) -> Kind {
    use GeneralCategory as G;
    if c.is_ascii() {
        return if c.is_ascii_alphanumeric() { Kind::Letter } else { Kind::Separator };
    }
    match get_general_category(c) {
        G::Format => Kind::Invisible,
        _ if matches!(c, '\u{34F}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}') => Kind::Invisible,
        G::NonspacingMark | G::SpacingMark | G::EnclosingMark => Kind::Mark,
        _ if !c.is_alphanumeric() || is_blank_letter(c) => Kind::Separator,
        _ if is_written_without_spaces(c) => Kind::Alone,
        _ => Kind::Letter,
    }
}

fn is_written_without_spaces(c: char) -> bool {
    use Script::*;
    // Thai is the first of these in Unicode. The long-vowel sign serves both kana, so it has no script.
    c >= '\u{E00}'
        && (c == 'ー'
            || matches!(c.script(), Han | Hiragana | Katakana | Bopomofo | Yi)
            || matches!(c.script(), Thai | Lao | Khmer | Myanmar | Tibetan | Javanese | Balinese)
            || matches!(c.script(), Tai_Le | New_Tai_Lue | Tai_Tham | Tai_Viet))
}

/// Where a hyphen between two words stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hyphen {
    InLine,
    AtLineEnd,
}

/// The hyphen, if that is all that `gap`, the bytes between two words of `text`, holds.
#[inline(always)]
pub(crate) fn hyphen_between(text: &str, gap: Range<usize>) -> Option<Hyphen> {
    // Nearly every gap fails at its first byte.
    let may_be_hyphen = |&byte: &u8| byte == b'-' || !byte.is_ascii();
    (text.as_bytes().get(gap.start).is_some_and(may_be_hyphen) && !gap.is_empty())
        .then(|| examine_gap(text, gap))?
}

fn examine_gap(text: &str, gap: Range<usize>) -> Option<Hyphen> {
    let rest = text.get(gap.clone())?.strip_prefix(['-', '\u{AD}', '\u{2010}', '\u{2011}'])?;
    if rest.is_empty() {
        return Some(Hyphen::InLine);
    }
    let is_blank = |c| matches!(c, ' ' | '\t' | '\u{A0}');
    // A page may end with the line; an empty line ends the paragraph, and the word with it.
    let line_end = rest.trim_matches(|c| is_blank(c) || c == '\x0C');
    let breaks = matches!(line_end, "\n" | "\r\n" | "\r" | "\u{85}" | "\u{2028}")
        || (line_end.is_empty() && rest.contains('\x0C'));
    let is_letter = |c: char| (c.is_alphabetic() || is_combining_mark(c)) && !is_written_without_spaces(c);
    (breaks && text[..gap.start].ends_with(is_letter) && text[gap.end..].starts_with(is_letter))
        .then_some(Hyphen::AtLineEnd)
}

#[test]
fn the_table_splits_as_the_general_case_does() {
    let all = Vec::from_iter(('\0'..='\u{FFFF}').chain(('\u{10000}'..='\u{1FFFF}').step_by(7)));
    let marks = Vec::from_iter("a é\u{301}\u{323}\u{345}\u{200A}\u{AD}語か\u{3099}ก\u{E31}\u{E48}—ﬁ".chars());
    let mut random = fastrand::Rng::with_seed(3);
    for &c in &all {
        let mut text = Vec::from_iter((0..random.usize(4..9)).map(|_| marks[random.usize(..marks.len())]));
        text.insert(random.usize(..=4), c);
        let (text, mut found) = (String::from_iter(text), [Vec::new(), Vec::new()]);
        let [quick, general] = found.each_mut().map(|found| {
            move |word: Folded, span| {
                found.push((Vec::new(), span));
                let bytes = &mut found.last_mut().unwrap().0;
                word.append_to(bytes);
                assert_eq!(matches!(word, Folded::Long(_)), bytes.len() > 16);
            }
        });
        split(&text, quick);
        split_unicode(&text, 0..text.len(), &mut Word::default(), &mut { general });
        assert_eq!(found[0], found[1], "{text:?}");
    }
}
