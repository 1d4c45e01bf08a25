//! Stopping at a line's first match, where only lines count.
//!
//! A round verifies the first candidate of every line of a span together. The lines that have a match lose their other
//! candidates, and the next round takes the next candidate of those that are left. That halves the time of
//! a Chinese dictionary (benchmark: `everyday`, `words/chinese`), and takes a sixth off that of stop words.

use std::ops::Range;

use super::funnel::Candidates;
use super::hits::{RawMatch, merge};
use super::{Engine, Settings};
use crate::kernel::lines::{Terminator, clear_rests, take_firsts};
use crate::kernel::marks::Marks;
use crate::vector::TILE;

/// A round costs about as much as verifying a candidate for each run of this many starts. It must spare more. With 64
/// the Chinese dictionary loses 22%, and with 256 no job gains a tenth.
const ROUND_WORTH: usize = 128;

/// This many rounds in a row may spare too little before the rest is verified at once. With 4, stop words lose 7%.
const POOR_ROUNDS: usize = 2;

/// For this many spans there are no rounds after one in which none paid. Without the pause, the search
/// of `ids/names` takes 10 to 15% longer, since few of its lines match.
const PAUSE: u8 = 7;

#[derive(Default)]
pub(super) struct Rounds {
    line_ends: Marks,
    waiting: Marks,
    done: Marks,
    /// The hits of the latest round, and of all rounds.
    fresh: Vec<RawMatch>,
    all: Vec<RawMatch>,
    spare: Vec<RawMatch>,
    pause: u8,
    /// Whether the latest block had enough candidates for rounds, in any span of any group.
    pub is_dense: bool,
}

impl Rounds {
    /// Appends hits of the span, among them a match in each line that has one; or, if `verify` fails, nothing.
    /// Apart from the test for whole words, every hit must be a match.
    pub(super) fn verify(
        &mut self,
        &Engine { settings: Settings { backend, forced, .. }, ref words, .. }: &Engine,
        (text, span, line_end): (&[u8], &Range<usize>, u8),
        candidates: &mut Candidates,
        mut verify: impl FnMut(&mut Candidates, &mut Vec<RawMatch>) -> Option<()>,
        hits: &mut Vec<RawMatch>,
    ) -> Option<()> {
        let (worth, mut left) = (span.len() / ROUND_WORTH, candidates.marks.count(backend));
        let is_dense = left > 4 * worth || forced.eager;
        self.is_dense |= is_dense;
        self.pause = self.pause.saturating_sub(1);
        if !is_dense || (self.pause > 0 && !forced.eager) {
            return verify(candidates, hits);
        }
        self.line_ends.filter(&Terminator(line_end), backend, &text[span.start..], span.len());
        self.waiting.set(span.len(), |waiting| waiting.copy_from_slice(candidates.marks.bits()));
        self.all.clear();
        let (mut poor, mut paid) = (0, false);
        while left > 0 {
            let is_last = poor == POOR_ROUNDS;
            match is_last {
                true => std::mem::swap(&mut candidates.marks, &mut self.waiting),
                false => {
                    take_firsts(self.waiting.bits_mut(), self.line_ends.bits(), candidates.marks.bits_mut())
                }
            }
            let taken = candidates.marks.count(backend);
            self.fresh.clear();
            verify(candidates, &mut self.fresh)?;
            merge(&self.all, &self.fresh, &mut self.spare);
            std::mem::swap(&mut self.all, &mut self.spare);
            if is_last {
                break;
            }
            // What stands before the block is not known here.
            let is_match = |at: Range<usize>| {
                words.as_ref().is_none_or(|words| at.start > words.look_behind() && words.passes(text, at))
            };
            self.done.set(span.len(), |done| {
                done.fill(0);
                for hit in self.fresh.iter().filter(|hit| is_match(hit.start as usize..hit.end as usize)) {
                    let at = hit.start as usize - span.start;
                    done[at / TILE] |= 1 << (at % TILE);
                }
            });
            clear_rests(self.waiting.bits_mut(), self.line_ends.bits(), self.done.bits());
            let before = std::mem::replace(&mut left, self.waiting.count(backend));
            poor = if before - taken - left > worth { 0 } else { poor + 1 };
            paid |= poor == 0;
        }
        self.pause = if paid { 0 } else { PAUSE + 1 };
        hits.extend_from_slice(&self.all);
        Some(())
    }
}
