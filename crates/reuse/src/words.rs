//! Splits a text into words and folds away the differences that do not count.

use std::ops::Range;

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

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
    let mut word = Word::default();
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
        split_unicode(text, run, &mut word, &mut emit);
    }
}

/// The bytes of one word, folded.
pub(crate) fn fold(word: &str) -> Vec<u8> {
    let mut folded = Vec::new();
    split(word, |part, _| part.append_to(&mut folded));
    folded
}

/// The part of a word that a folded one is. A word has about two Han characters, three of kana, or four Thai letters.
pub(crate) fn weight(word: &[u8]) -> u32 {
    let first = word.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    match first.filter(|&c| is_written_without_spaces(c)).map(|c| c.script()) {
        None => WORD,
        Some(Script::Han | Script::Yi) => WORD / 2,
        Some(Script::Hiragana | Script::Katakana | Script::Bopomofo | Script::Common) => WORD / 3,
        Some(_) => WORD / 4,
    }
}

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
#[inline]
pub(crate) fn hyphen_between(text: &str, gap: Range<usize>) -> Option<Hyphen> {
    // Nearly every gap fails at its first byte.
    let may_be_hyphen = |&byte: &u8| byte == b'-' || !byte.is_ascii();
    text.as_bytes().get(gap.start).is_some_and(may_be_hyphen).then(|| examine_gap(text, gap))?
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
