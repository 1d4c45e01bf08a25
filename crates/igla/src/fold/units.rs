//! Folding normal form, accents, typography and white space, and case beside them.
//!
//! A text is a row of units, letters and gaps, each of which folds by itself.

use std::ops::Range;

use super::gaps::GapLimit;
use super::memo::Memo;
use super::pass::{LongGap, Pass, Tools};
use super::{Folded, Folding};
use crate::many::Patterns;
use crate::unicode::{MAX_LETTER, MAX_MARKS, between_chars, char_before, joins_letter};
use crate::vector::Backend;

pub(crate) struct UnitNormalizer {
    pub(super) tools: Tools,
    limit: GapLimit,
    /// Whether a match can begin in a gap, or in a piece of one of its characters.
    starts_in_gaps: bool,
}

impl UnitNormalizer {
    /// `None` if the options need no such normalizer.
    pub(crate) fn new(folding: Folding, backend: Backend, limit: &GapLimit) -> Option<Self> {
        let tools = || Tools { folding, backend, memo: Memo::new() };
        let new = || Self { tools: tools(), limit: limit.clone(), starts_in_gaps: true };
        (folding.keeps_letters() || folding.space).then(new)
    }

    /// Takes the folded patterns.
    pub(super) fn fit(self, patterns: &Patterns) -> Self {
        let is_in_gap = |pattern: &[u8]| matches!(pattern[0], b' ' | 0x80..0xC0);
        Self { starts_in_gaps: self.tools.folding.has_gaps() && patterns.iter().any(is_in_gap), ..self }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.tools.memo.memory_usage()
    }

    pub(super) fn max_source_len(&self, length: usize) -> usize {
        let letter = if self.tools.folding.accents { MAX_LETTER } else { 4 };
        let gap = if self.tools.folding.has_gaps() { self.limit.bytes + 4 } else { 0 };
        let most = length.saturating_mul(letter + gap).saturating_add(2 * (MAX_LETTER + gap));
        // Callers add it to offsets.
        most.min(usize::MAX / 2)
    }

    /// Folds a whole text, whatever gaps it has.
    pub(super) fn fold_all(&self, text: &[u8], out: &mut Folded) {
        let mut pass = Pass::new(&self.tools, text, 0, usize::MAX, out);
        let _ = pass.run(text.len(), usize::MAX);
        pass.finish();
    }

    /// As [`Normalizer::fold`](super::Normalizer::fold).
    pub(super) fn fold(
        &self,
        text: &[u8],
        starts: &mut Range<usize>,
        (size, overhang): (usize, usize),
        out: &mut Folded,
    ) -> usize {
        let origin = self.next_boundary(text, starts.clone());
        let mut pass = Pass::new(&self.tools, text, origin, self.limit.bytes, out);
        let mut folded = pass.run(starts.end, size);
        let count = pass.out.length;
        // After a gap that is too long, the next block begins inside it.
        starts.start = starts.end.min(pass.at + usize::from(folded.is_err()));
        if folded.is_ok() && count > 0 {
            folded = pass.run(text.len(), count + overhang);
        }
        pass.finish();
        if let (Err(LongGap), Some(report)) = (folded, &self.limit.report) {
            report();
        }
        count
    }

    /// The first of the starts at which a unit begins, or else their end.
    fn next_boundary(&self, text: &[u8], Range { start: mut at, end }: Range<usize>) -> usize {
        while at < end && !self.tools.folding.is_boundary(text, at) {
            at += self.tools.folding.gap_after(&text[at..end], usize::MAX).length.max(1);
        }
        at
    }

    /// As [`Matcher::settled_in`](crate::Matcher::settled_in), looking back no further than `least`.
    pub(super) fn settled_in(&self, text: &[u8], longest: usize, least: usize) -> usize {
        let (folding, limit) = (self.tools.folding, self.limit.bytes.max(MAX_LETTER));
        let first_char = text.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        // Each unit that is counted folds to a byte or more. The last three bytes may be part of a character.
        let (mut at, mut units, mut marks) = (text.len().saturating_sub(3), 0, 0);
        while at > least && units <= longest {
            let Some(character) = char_before(text, at) else {
                units += usize::from(between_chars(text, at));
                (at, marks) = (at - 1, 0);
                continue;
            };
            if folding.is_in_gap(character) {
                let gap = folding.gap_before(&text[..at], limit);
                if gap.length > limit || (at - gap.length == first_char && !self.starts_in_gaps) {
                    break;
                }
                (at, units, marks) = (at - gap.length, units + usize::from(gap.has_space), 0);
                continue;
            }
            // Where there are too many marks, they all stay.
            let joins = folding.keeps_letters() && joins_letter(character) && marks <= MAX_MARKS;
            (units, marks) = if joins { (units, marks + 1) } else { (units + 1, 0) };
            at -= character.len_utf8();
        }
        at.max(least)
    }
}
