//! Letters of one alphabet that stand in for those of another, and characters that are not seen.
//!
//! A word is read in an alphabet only if each of its letters is of that alphabet, or looks like one that is. Most
//! words can be read in one alone, and they settle the others: Cyrillic "сор" is "cop" between English words, and
//! stays itself between Russian ones.

use std::ops::Range;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};

use crate::words;

/// The alphabets that a word may be read in, with the letters that have doubles in others.
const ALPHABETS: [(Script, &str); 3] = [
    (Script::Latin, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    (Script::Cyrillic, "аегкопрсухіјѕАВГЕКМНОПРСТУФХІЈЅ"),
    (Script::Greek, "αικνοπρυΑΒΓΕΖΗΙΚΜΝΟΠΡΤΥΦΧ"),
];

/// The words of a text that are not what they look like.
#[derive(Default)]
pub(crate) struct Readings {
    /// Where each starts, in order, and how it reads, folded.
    pub words: Vec<(usize, Vec<u8>)>,
    /// How many of them no honest spelling explains.
    pub mixed: usize,
}

/// Phonetic letters are Latin, but in no language's alphabet.
fn script(c: char) -> Script {
    if matches!(c, '\u{251}' | '\u{261}' | '\u{1D00}'..='\u{1D22}') { Script::Unknown } else { c.script() }
}

/// What Unicode's confusables data (UTS 39) says that a letter looks like, and its case: `I` is not read as `l`.
fn shape(c: char) -> (String, bool) {
    let c = if matches!(c, 'к' | 'κ') { 'k' } else { c };
    (unicode_security::skeleton(c.encode_utf8(&mut [0; 4])).collect(), c.is_uppercase())
}

/// Each character's script, and what it is in each of the alphabets.
struct Doubles {
    by_shape: [HashMap<(String, bool), char>; 3],
    known: HashMap<char, (Option<Script>, [Option<char>; 3])>,
}

impl Doubles {
    fn of(&mut self, c: char) -> (Option<Script>, [Option<char>; 3]) {
        *self.known.entry(c).or_insert_with(|| match script(c) {
            Script::Common | Script::Inherited => (None, [Some(c); 3]),
            own => {
                let double = |index: usize| self.by_shape[index].get(&shape(c)).copied();
                (
                    Some(own),
                    std::array::from_fn(
                        |index| if ALPHABETS[index].0 == own { Some(c) } else { double(index) },
                    ),
                )
            }
        })
    }
}

struct Word {
    bytes: Range<usize>,
    /// `None` if it has letters of several.
    script: Option<Script>,
    /// Which alphabets it can be read in.
    fits: [bool; 3],
    /// The script that it must be read in, if there is no choice.
    settled: Option<Script>,
}

fn examine(text: &str, bytes: Range<usize>, doubles: &mut Doubles) -> Option<Word> {
    let (mut first, mut is_mixed, mut fits) = (None, false, [true; 3]);
    for (script, others) in text[bytes.clone()].nfkd().map(|c| doubles.of(c)) {
        first = first.or(script);
        is_mixed |= script.is_some() && script != first;
        fits = std::array::from_fn(|index| fits[index] && others[index].is_some());
    }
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
    if text.is_ascii() || !text.contains(has_doubles) {
        return readings;
    }
    let by_shape = ALPHABETS.map(|(_, letters)| letters.chars().map(|c| (shape(c), c)).collect());
    let mut doubles = Doubles { by_shape, known: HashMap::default() };
    let mut all = Vec::new();
    words::split(text, |_, bytes| all.extend(examine(text, bytes, &mut doubles)));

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
                text[word.bytes.clone()].nfkd().filter_map(|c| doubles.of(c).1[alphabet]).collect();
            // Formulas have short words of Greek and Latin, and Russian has Roman numerals.
            readings.mixed += usize::from(match word.script {
                None => reading.matches(char::is_alphabetic).count() > 2,
                Some(script) => script == Script::Cyrillic && !has_cyrillic,
            });
            readings.words.push((word.bytes.start, words::fold(&reading)));
        }
    }
    readings
}

/// How many blank letters the text has, and spaces too thin to see inside its words.
pub(crate) fn invisible_characters(text: &str) -> usize {
    let is_thin = |c| matches!(c, '\u{200A}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
    // Scripts without spaces mark the ends of their words so.
    let is_letter = |c: char| c.is_alphabetic() && c < '\u{590}';
    let counts = |&(at, found): &(usize, &str)| {
        found.starts_with(words::is_blank_letter)
            || (text[..at].ends_with(is_letter) && text[at + found.len()..].starts_with(is_letter))
    };
    if text.is_ascii() {
        0
    } else {
        text.match_indices(|c| is_thin(c) || words::is_blank_letter(c)).filter(counts).count()
    }
}
