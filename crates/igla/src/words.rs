//! Where a word begins and ends, under the options that say what a word is.

use std::ops::Range;

use crate::Error;
use crate::typography::{is_invisible, plain_char};
use crate::unicode::{
    Class, MAX_LETTER, MAX_MARKS, char_at, char_before, class_of, fold_case, is_ascii_word, is_unspaced,
    joins_letter, word_after, word_before,
};

/// The test looks past this many invisible characters in a row, each of up to three bytes. More part two words.
const MAX_INVISIBLE: usize = 30;

/// The most bytes that the test reads beside a match and a letter: a joiner, with invisible characters on both sides.
pub(crate) const MAX_BETWEEN: usize = 4 + 2 * 3 * MAX_INVISIBLE;

/// What a builder was told about words.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordOptions {
    pub whole: bool,
    pub chars: Option<String>,
    pub domains: bool,
    pub unspaced: bool,
}

/// What one byte beside a match tells.
#[derive(Clone, Copy, PartialEq)]
enum Beside {
    Edge,
    Word,
    Doubt,
}

/// Tells whether a match may start or end at a place.
#[derive(Clone)]
pub(crate) struct WordTest {
    beside: [Beside; 256],
    /// The characters that continue a word if it goes on beyond them: their keys, in order.
    joiners: Vec<char>,
    domains: bool,
    pub unspaced: bool,
    typography: bool,
}

impl WordTest {
    /// `None` if a match need not be a word.
    pub(crate) fn new(options: &WordOptions, typography: bool) -> Result<Option<Self>, Error> {
        let &WordOptions { whole, ref chars, domains, unspaced } = options;
        if !(whole || chars.is_some() || domains || unspaced) {
            return Ok(None);
        }
        let given = chars.as_deref().unwrap_or_default().chars().chain(".-".chars().filter(|_| domains));
        if let Some(character) = given.clone().find(|c| c.is_whitespace() || c.is_control()) {
            return Err(Error::SpaceInWords { character });
        }
        let mut test =
            Self { beside: [Beside::Doubt; _], joiners: Vec::new(), domains, unspaced, typography };
        test.joiners = given.map(|character| test.key(character)).collect();
        test.joiners.sort_unstable();
        for byte in 0..128 {
            test.beside[usize::from(byte)] = match is_ascii_word(byte) {
                true if !unspaced => Beside::Word,
                false if !test.is_joiner(byte.into()) => Beside::Edge,
                _ => Beside::Doubt,
            };
        }
        Ok(Some(test))
    }

    /// Case never counts, so that the test gives one answer in a text and in its folded copy.
    fn key(&self, character: char) -> char {
        fold_case(if self.typography { plain_char(character) } else { character })
    }

    pub(crate) fn is_joiner(&self, character: char) -> bool {
        self.has_joiners() && self.joiners.binary_search(&self.key(character)).is_ok()
    }

    pub(crate) fn has_joiners(&self) -> bool {
        !self.joiners.is_empty()
    }

    /// The bytes that may lie between a match and the character that decides.
    pub(crate) fn between(&self) -> usize {
        if self.typography { MAX_BETWEEN } else { 4 * usize::from(self.has_joiners()) }
    }

    /// The bytes before a start that decide.
    pub(crate) fn look_behind(&self) -> usize {
        MAX_LETTER + 4 + self.between()
    }

    #[inline]
    pub(crate) fn passes(&self, text: &[u8], part: Range<usize>) -> bool {
        self.may_start(text, part.start) && self.may_end(text, part.end)
    }

    #[inline(always)]
    pub(crate) fn may_start(&self, text: &[u8], at: usize) -> bool {
        let beside = text[..at].last().map_or(Beside::Edge, |&byte| self.beside[usize::from(byte)]);
        beside == Beside::Edge || (beside == Beside::Doubt && !self.goes_on_before(text, at))
    }

    #[inline(always)]
    pub(crate) fn may_end(&self, text: &[u8], at: usize) -> bool {
        let beside = text.get(at).map_or(Beside::Edge, |&byte| self.beside[usize::from(byte)]);
        beside == Beside::Edge || (beside == Beside::Doubt && !self.goes_on_after(text, at))
    }

    /// The test of an end inside a pattern, whose letters may be folded. Where the text around could matter, it passes.
    pub(crate) fn may_end_within(&self, pattern: &[u8], at: usize, is_folded: bool) -> bool {
        if self.unspaced && !char_at(pattern, at).is_some_and(joins_letter) {
            let end = skip_back(pattern, at, usize::MAX, is_mark);
            if char_before(pattern, end).map_or(end < 4, is_unspaced) {
                return true;
            }
        }
        // Folding changes how many marks a letter has, so a test that counts them to their bound is kept from doing so.
        let from = if is_folded { at.saturating_sub(MAX_MARKS) } else { 0 };
        self.may_end(&pattern[from..], at - from)
    }

    fn goes_on_before(&self, text: &[u8], at: usize) -> bool {
        let near = self.visible_before(text, at);
        let through_joiner = |joiner: char| {
            let start = near - joiner.len_utf8();
            let far = self.visible_before(text, start);
            self.is_joiner(joiner)
                && !(self.domains && self.key(joiner) == '.')
                && word_before(text, far)
                && !self.script_parts(text, far..start)
        };
        (word_before(text, near)
            || (self.has_joiners() && char_before(text, near).is_some_and(through_joiner)))
            && !self.script_parts(text, near..at)
    }

    fn goes_on_after(&self, text: &[u8], at: usize) -> bool {
        let near = self.visible_after(text, at);
        let through_joiner = |joiner: char| {
            let end = near + joiner.len_utf8();
            let far = self.visible_after(text, end);
            self.is_joiner(joiner) && word_after(text, far) && !self.script_parts(text, end..far)
        };
        (word_after(text, near) || (self.has_joiners() && char_at(text, near).is_some_and(through_joiner)))
            && !self.script_parts(text, at..near)
    }

    /// Whether a script without spaces makes an edge between the characters on the two sides of `between`.
    #[inline]
    fn script_parts(&self, text: &[u8], between: Range<usize>) -> bool {
        let after = || char_at(text, between.end);
        let before = || char_before(text, skip_back(text, between.start, MAX_MARKS, is_mark));
        self.unspaced
            && !after().is_some_and(joins_letter)
            && (after().is_some_and(is_unspaced) || before().is_some_and(is_unspaced))
    }

    #[inline]
    fn visible_before(&self, text: &[u8], at: usize) -> usize {
        if self.typography { skip_back(text, at, MAX_INVISIBLE, is_invisible) } else { at }
    }

    #[inline]
    fn visible_after(&self, text: &[u8], mut at: usize) -> usize {
        for _ in 0..if self.typography { MAX_INVISIBLE } else { 0 } {
            let Some(character) = char_at(text, at).filter(|&character| is_invisible(character)) else {
                break;
            };
            at += character.len_utf8();
        }
        at
    }
}

fn is_mark(character: char) -> bool {
    class_of(character) == Class::Mark
}

/// Goes back over at most `most` characters of a kind.
fn skip_back(text: &[u8], mut at: usize, most: usize, is_of_kind: fn(char) -> bool) -> usize {
    for _ in 0..most {
        let Some(character) = char_before(text, at).filter(|&character| is_of_kind(character)) else { break };
        at -= character.len_utf8();
    }
    at
}
