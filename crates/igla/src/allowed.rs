//! Allowed phrases: a match that lies wholly inside an occurrence of one does not count.
//!
//! They are a second matcher, which searches only around the candidates of the first. So a text with few matches costs
//! next to nothing more, and one with many costs one more pass.

use std::ops::Range;

use crate::{Match, Matcher};

/// How far past a candidate the phrases are sought. It doubles while the candidates follow each other closely.
const AHEAD: Range<usize> = 64..32 << 10;

/// The occurrences of the phrases near the last candidate.
#[derive(Default)]
pub(crate) struct Sweep {
    /// The candidates that can be answered without a search.
    starts: Range<usize>,
    found: Vec<Match>,
    /// How many of those start by the last candidate, and where the last of them and of all before them ends.
    passed: usize,
    covered: usize,
    ahead: usize,
}

impl Sweep {
    /// Readies it for a new text.
    pub(crate) fn reset(&mut self) {
        self.found.clear();
        (self.starts, self.covered, self.ahead) = (0..0, 0, 0);
    }

    /// The least end that a match from `start` must have to count. It is fastest if the starts ascend.
    #[inline]
    pub(crate) fn least_end(&mut self, phrases: &Matcher, text: &[u8], start: usize) -> usize {
        if !self.starts.contains(&start) {
            self.search(phrases, text, start);
        }
        while let Some(found) = self.found.get(self.passed).filter(|found| found.start <= start) {
            (self.passed, self.covered) = (self.passed + 1, self.covered.max(found.end));
        }
        self.starts.start = start;
        self.covered + 1
    }

    #[inline(never)]
    fn search(&mut self, phrases: &Matcher, text: &[u8], start: usize) {
        let (mut from, searched) = (phrases.first_across(text, start), self.starts.end);
        let is_near = (searched..searched + 4 * self.ahead).contains(&start);
        self.ahead = if is_near { AHEAD.end.min(2 * self.ahead) } else { AHEAD.start };
        self.covered = self.found.drain(..).fold(self.covered, |covered, found| covered.max(found.end));
        match start < searched {
            true => self.covered = 0,
            false => from = from.max(searched),
        }
        (self.starts, self.passed) = (start..start + self.ahead.max(2 * phrases.longest()), 0);
        self.found.extend(phrases.find_iter_in(text, from..self.starts.end));
    }
}

impl Matcher {
    /// An offset before which no occurrence starts that goes on past `at`.
    pub(crate) fn first_across(&self, text: &[u8], at: usize) -> usize {
        let (foreign, mut near) = (self.parts.foreign(), text[..at].iter().rev().take(4 * self.longest()));
        near.position(|&byte| foreign[usize::from(byte)])
            .map_or_else(|| self.settled_in(&text[..at]), |back| at - back)
    }
}
