//! What a matcher is made of.

use std::sync::OnceLock;

use unicode_normalization::char::decompose_canonical;

use crate::fold::{Folding, Normalizer};
use crate::many::Engine;
use crate::ngrams::Ngrams;
use crate::{Matcher, Rule};

pub(crate) struct Parts {
    pub engine: Engine,
    /// If there is one, it searches in place of the engine, which only holds the list and the test for words.
    pub ngrams: Option<Ngrams>,
    pub normalizer: Option<Normalizer>,
    pub folding: Folding,
    pub rule: Rule,
    /// The allowed phrases. It reports the longest at each start.
    pub allowed: Option<Matcher>,
    pub separator: OnceLock<Option<u8>>,
    foreign: OnceLock<[bool; 256]>,
    are_utf8: OnceLock<bool>,
}

impl Parts {
    pub(crate) fn new(engine: Engine, normalizer: Option<Normalizer>, folding: Folding, rule: Rule) -> Self {
        let (ngrams, allowed, separator, foreign, are_utf8) = Default::default();
        Self { engine, ngrams, normalizer, folding, rule, allowed, separator, foreign, are_utf8 }
    }

    /// The length of the longest pattern or run of words, as it is folded.
    #[inline]
    pub(crate) fn longest(&self) -> usize {
        self.ngrams.as_ref().map_or(self.engine.patterns.longest(), Ngrams::longest)
    }

    pub(crate) fn patterns_are_utf8(&self) -> bool {
        *self.are_utf8.get_or_init(|| self.engine.patterns.are_utf8())
    }

    /// The ASCII bytes that can be part of no match or allowed phrase. What follows one has no bearing on what is before it.
    pub(crate) fn foreign(&self) -> &[bool; 256] {
        self.foreign.get_or_init(|| {
            if let Some(ngrams) = &self.ngrams {
                return std::array::from_fn(|byte| ngrams.line_end().map(usize::from) == Some(byte));
            }
            let (Engine { patterns, words, .. }, mut used) = (&self.engine, [false; 256]);
            patterns.joined().iter().for_each(|&byte| used[usize::from(byte)] = true);
            if self.folding.keeps_letters() && !patterns.joined().is_ascii() {
                for piece in patterns.iter().flat_map(<[u8]>::utf8_chunks) {
                    let mut note = |part: char| used[(part as usize).min(255)] = true;
                    piece.valid().chars().for_each(|character| decompose_canonical(character, &mut note));
                }
            }
            let is_used = |character: char| match character {
                _ if words.as_ref().is_some_and(|words| words.is_joiner(character)) => true,
                _ if self.folding.is_space(character) => used[usize::from(b' ')],
                _ if self.folding.case => used[character.to_ascii_lowercase() as usize],
                _ => used[character as usize],
            };
            let is_allowed =
                |byte: usize| self.allowed.as_ref().is_some_and(|phrases| !phrases.parts.foreign()[byte]);
            std::array::from_fn(|byte| byte < 128 && !is_used(char::from(byte as u8)) && !is_allowed(byte))
        })
    }
}
