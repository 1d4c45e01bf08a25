//! Letters of one alphabet that stand in for those of another, and characters that are not seen.
//!
//! A word is read in an alphabet only if each of its letters is of that alphabet, or looks like one that is. Most
//! words can be read in one alone, and they settle the others: Cyrillic "сор" is "cop" between English words, and
//! stays itself between Russian ones.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_script::Script;

use crate::characters::{Table, starting_with};
use crate::look_alikes::{ALPHABETS, doubles, script};
use crate::words::{self, Folded};

/// The words of a text that are not what they look like.
#[derive(Default)]
pub(crate) struct Readings {
    /// Where each starts, in order, and how it reads, folded.
    words: Vec<(usize, Vec<u8>)>,
    /// Where those start that no honest spelling explains.
    pub mixed: Vec<usize>,
}

impl Readings {
    /// [`words::split`] for a part of the text, with each word as it reads.
    #[inline(always)]
    pub fn split(&self, text: &str, part: Range<usize>, mut emit: impl FnMut(Folded, Range<usize>)) {
        let mut waiting = &self.words[self.words.partition_point(|(start, _)| *start < part.start)..];
        words::split(
            &text[part.clone()],
            #[inline(always)]
            |word, span| {
                let span = part.start + span.start..part.start + span.end;
                let mut word = word;
                while let [(start, reading), rest @ ..] = waiting
                    && *start <= span.start
                {
                    (word, waiting) = (if *start == span.start { Folded::new(reading) } else { word }, rest);
                }
                emit(word, span);
            },
        );
    }

    /// The word that the parts in these bytes make together, folded.
    pub fn joined(&self, text: &str, bytes: Range<usize>) -> Vec<u8> {
        let mut whole = Vec::new();
        self.split(text, bytes, |part, _| part.append_to(&mut whole));
        whole
    }
}

static DOUBLES: Table<[Option<char>; 3]> = Table::new(doubles);

/// What some letters say of their word.
#[derive(Clone, Copy)]
struct Letters {
    first: Option<Script>,
    is_mixed: bool,
    /// Which alphabets they can be read in.
    fits: [bool; 3],
}

impl Letters {
    const NONE: Self = Self { first: None, is_mixed: false, fits: [true; 3] };

    #[inline]
    fn and(self, next: Self) -> Self {
        let first = self.first.or(next.first);
        let is_mixed = self.is_mixed | next.is_mixed | (next.first.is_some() & (next.first != first));
        Self { first, is_mixed, fits: std::array::from_fn(|index| self.fits[index] & next.fits[index]) }
    }
}

static LETTERS: Table<Letters> = Table::new(|c| {
    let of = |c| Letters { first: script(c), is_mixed: false, fits: DOUBLES.get(c).map(|it| it.is_some()) };
    [c].into_iter().nfkd().map(of).fold(Letters::NONE, Letters::and)
});

struct Word {
    bytes: Range<usize>,
    /// `None` if it has letters of several.
    script: Option<Script>,
    /// Which alphabets it can be read in.
    fits: [bool; 3],
    /// The script that it must be read in, if there is no choice.
    settled: Option<Script>,
}

fn examine(text: &str, bytes: Range<usize>) -> Option<Word> {
    let Letters { first, is_mixed, fits } =
        text[bytes.clone()].chars().map(|c| LETTERS.get(c)).fold(Letters::NONE, Letters::and);
    let script = Some(first?).filter(|_| !is_mixed);
    let fitting = ALPHABETS.iter().zip(fits).filter(|(_, fits)| *fits).map(|((alphabet, _), _)| *alphabet);
    let mut choices = script.into_iter().chain(fitting.filter(|&alphabet| Some(alphabet) != script));
    let settled = choices.next().filter(|_| choices.next().is_none());
    Some(Word { bytes, script, fits, settled })
}

pub(crate) fn readings(text: &str) -> Readings {
    // Greek, Cyrillic, Armenian, Cherokee, Coptic, Lisu, and phonetic letters.
    let has_doubles = |c| {
        matches!(c, '\u{251}' | '\u{261}' | '\u{370}'..='\u{58F}' | '\u{13A0}'..='\u{13FF}' | '\u{1D00}'..='\u{1D22}')
            || matches!(c, '\u{2C80}'..='\u{2CFF}' | '\u{A4D0}'..='\u{A4FF}' | '\u{AB70}'..='\u{ABBF}')
    };
    let mut readings = Readings::default();
    let may_have_doubles = |lead| matches!(lead, 0xC9 | 0xCD..=0xD6 | 0xE1 | 0xE2 | 0xEA);
    if !starting_with(text, may_have_doubles).any(|(_, c)| has_doubles(c)) {
        return readings;
    }
    let mut all = Vec::new();
    words::split(text, |_, bytes| all.extend(examine(text, bytes)));

    let has_cyrillic = all.iter().any(|word| word.settled == Some(Script::Cyrillic));
    let (mut before, mut next_settled) = (None, 0);
    for (index, word) in all.iter().enumerate() {
        while all.get(next_settled).is_some_and(|word| next_settled < index || word.settled.is_none()) {
            next_settled += 1;
        }
        let after = all.get(next_settled).and_then(|word| word.settled);
        let choices = match word.script {
            _ if word.settled.is_some() => [word.settled, None, None],
            None => [before, after, Some(Script::Latin)],
            // At a change of language a word stays as it is written.
            Some(_) => [before.or(after).filter(|_| before.or(after) == after.or(before)), None, None],
        };
        before = word.settled.or(before);
        let fitting = |script| (0..3).find(|&index| ALPHABETS[index].0 == script && word.fits[index]);
        let alphabet = choices.into_iter().flatten().find_map(fitting);
        if let Some(alphabet) = alphabet.filter(|&index| Some(ALPHABETS[index].0) != word.script) {
            let reading: String =
                text[word.bytes.clone()].nfkd().filter_map(|c| DOUBLES.get(c)[alphabet]).collect();
            // Formulas have short words of Greek and Latin, and Russian has Roman numerals.
            let is_disguised = match word.script {
                None => reading.matches(char::is_alphabetic).count() > 2,
                Some(script) => script == Script::Cyrillic && !has_cyrillic,
            };
            readings.mixed.extend(is_disguised.then_some(word.bytes.start));
            readings.words.push((word.bytes.start, words::fold(&reading)));
        }
    }
    readings
}

/// Where the text has blank letters, and spaces too thin to see inside its words.
pub(crate) fn invisible_characters(text: &str) -> impl Iterator<Item = usize> {
    let is_thin = |c| matches!(c, '\u{200A}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
    // Scripts without spaces mark the ends of their words so.
    let is_letter = |c: char| c.is_alphabetic() && c < '\u{590}';
    let counts = move |&(at, c): &(usize, char)| {
        words::is_blank_letter(c)
            || (is_thin(c)
                && text[..at].ends_with(is_letter)
                && text[at + c.len_utf8()..].starts_with(is_letter))
    };
    starting_with(text, |lead| matches!(lead, 0xE1..=0xE3 | 0xEF)).filter(counts).map(|(at, _)| at)
}
