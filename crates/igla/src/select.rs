//! From the engine's hits to matches: offsets in the text, the test for whole words, and then the rule.

use std::cell::Cell;

use crate::fold::{Folded, Folding};
use crate::forced::count_steps;
use crate::many::{Chains, Patterns, RawMatch};
use crate::words::WordTest;
use crate::{Match, Rule};

/// Matches are made this many at a time, since a block's hits can stand for very many.
const BATCH: usize = 512;

/// The public rules, and two more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Rule(Rule),
    /// The longest match at every start, which is enough to know what all matches cover.
    Cover,
    /// The same, but after a line's first match its others may be missing. Lines end in this byte.
    Lines(u8),
}

impl Choice {
    /// The choice of the matches that are replaced.
    pub(crate) fn replacing(self) -> Self {
        Self::Rule(if self == Self::Rule(Rule::First) { Rule::First } else { Rule::Longest })
    }

    pub(crate) fn overlaps(self) -> bool {
        matches!(self, Self::Rule(Rule::All) | Self::Cover | Self::Lines(_))
    }
}

/// How offsets in a block become offsets in the text.
#[derive(Clone, Copy)]
pub(crate) enum Offsets<'a> {
    From(usize),
    /// With the number of edits before the last offset.
    Edited(&'a Folded, &'a Cell<usize>),
}

pub(crate) struct Selector<'a> {
    pub text: &'a [u8],
    pub patterns: &'a Patterns,
    pub chains: Chains<'a>,
    pub offsets: Offsets<'a>,
    /// A match starts and ends at their boundaries.
    pub boundaries: Option<Folding>,
    pub words: Option<&'a WordTest>,
    pub choice: Choice,
}

impl Selector<'_> {
    /// Appends the matches of the first hits, and returns how many hits that took. No match starts before `floor`,
    /// which follows the matches under a rule that forbids overlaps.
    /// If there is `least_end`, a match counts only if it ends at what that gives for its start, or later.
    pub(crate) fn select(
        &self,
        hits: &[RawMatch],
        floor: &mut usize,
        least_end: Option<impl FnMut(usize) -> usize>,
        out: &mut Vec<Match>,
    ) -> usize {
        match least_end {
            Some(least_end) => self.select_by::<true>(hits, floor, least_end, out),
            None => self.select_by::<false>(hits, floor, |_| 0, out),
        }
    }

    fn select_by<const DROPS: bool>(
        &self,
        hits: &[RawMatch],
        floor: &mut usize,
        least_end: impl FnMut(usize) -> usize,
        out: &mut Vec<Match>,
    ) -> usize {
        let text = self.text;
        match (self.offsets, self.boundaries, self.words) {
            (Offsets::From(origin), None, None) => {
                let plain = |hit: RawMatch| Match {
                    pattern: hit.id() as usize,
                    start: origin + hit.start as usize,
                    end: origin + hit.end as usize,
                };
                if self.choice == Choice::Rule(Rule::All) && !DROPS {
                    return self.all_plain(hits, floor.saturating_sub(origin), plain, out);
                }
                let offset = |at| Some(origin + at as usize);
                self.choose(hits, floor, (offset, offset, least_end), out)
            }
            (Offsets::From(origin), None, Some(words)) => {
                let start = |at| Some(origin + at as usize).filter(|&at| words.may_start(text, at));
                let end = |at| Some(origin + at as usize).filter(|&at| words.may_end(text, at));
                self.choose(hits, floor, (start, end, least_end), out)
            }
            _ => self.choose(hits, floor, (|at| self.start(at), |at| self.end(at), least_end), out),
        }
    }

    /// The rule `all` when every hit counts.
    fn all_plain(
        &self,
        hits: &[RawMatch],
        floor: usize,
        plain: impl Fn(RawMatch) -> Match,
        out: &mut Vec<Match>,
    ) -> usize {
        let from = if floor == 0 { 0 } else { hits.partition_point(|hit| (hit.start as usize) < floor) };
        let batch = &hits[from..hits.len().min(from + BATCH)];
        if !batch.iter().fold(false, |nested, hit| nested | hit.is_nested()) {
            out.extend(batch.iter().map(|&hit| plain(hit)));
            return from + batch.len();
        }
        for (i, &hit) in batch.iter().enumerate() {
            if out.len() >= 4 * BATCH {
                return from + i;
            }
            let before = out.len();
            out.push(plain(hit));
            if hit.is_nested() {
                out.extend(self.chains.chain(hit).skip(1).map(&plain));
                out[before..].reverse();
            }
        }
        from + batch.len()
    }

    #[inline]
    fn is_boundary(&self, at: usize) -> bool {
        self.boundaries.is_none_or(|folding| folding.is_boundary(self.text, at))
    }

    /// The offset in the text, if a match may start there.
    #[inline]
    fn start(&self, at: u32) -> Option<usize> {
        let at = match self.offsets {
            Offsets::From(origin) => origin + at as usize,
            Offsets::Edited(folded, passed) => folded.original_start(at as usize, passed)?,
        };
        (self.words.is_none_or(|words| words.may_start(self.text, at)) && self.is_boundary(at)).then_some(at)
    }

    /// The offset in the text, if a match may end there.
    #[inline]
    fn end(&self, at: u32) -> Option<usize> {
        let at = match self.offsets {
            Offsets::From(origin) => origin + at as usize,
            Offsets::Edited(folded, passed) => folded.original_offset(at as usize, passed)?,
        };
        (self.words.is_none_or(|words| words.may_end(self.text, at)) && self.is_boundary(at)).then_some(at)
    }

    #[inline(always)]
    fn choose(
        &self,
        hits: &[RawMatch],
        floor: &mut usize,
        (start_of, end_of, mut least_end): (
            impl Fn(u32) -> Option<usize>,
            impl Fn(u32) -> Option<usize>,
            impl FnMut(usize) -> usize,
        ),
        out: &mut Vec<Match>,
    ) -> usize {
        let (overlaps, mut least, mut taken) = (self.choice.overlaps(), *floor, 0);
        while let Some(&hit) = hits.get(taken).filter(|_| out.len() < BATCH) {
            let first = taken;
            count_steps(1);
            taken += 1 + hits[first + 1..].iter().take_while(|other| other.start == hit.start).count();
            let Some(start) = start_of(hit.start).filter(|&start| start >= least) else { continue };
            let placed =
                |hit: RawMatch| Some(Match { pattern: hit.id() as usize, start, end: end_of(hit.end)? });
            let least_end = least_end(start);
            let chosen = match &hits[first..taken] {
                [_] if !hit.is_nested() => placed(hit).filter(|found| found.end >= least_end),
                run => self.among(run, placed, least_end, out),
            };
            if let Some(found) = chosen {
                out.push(found);
                least = if overlaps { least } else { found.end };
            }
        }
        *floor = least;
        taken
    }

    /// Applies the rule to all that the hits at one start stand for. Under `all` it appends the matches itself.
    #[inline(always)]
    fn among(
        &self,
        run: &[RawMatch],
        placed: impl Fn(RawMatch) -> Option<Match>,
        least_end: usize,
        out: &mut Vec<Match>,
    ) -> Option<Match> {
        let counts = |found: &Match| found.end >= least_end;
        let kept = |hit| placed(hit).filter(counts);
        let mut longest_first =
            run.iter().rev().flat_map(|&hit| self.chains.chain(hit)).filter_map(&placed).take_while(counts);
        match self.choice {
            Choice::Rule(Rule::All) => {
                let before = out.len();
                longest_first.for_each(|found| out.push(found));
                out[before..].reverse();
                None
            }
            Choice::Rule(Rule::First) => {
                let mut first: Option<Match> = None;
                for &hit in run {
                    let shorter = match self.chains.earliest_shorter(self.patterns, hit).map(kept) {
                        // Chains hold next to no end that the text can reject.
                        Some(None) => return longest_first.min_by_key(|found| found.pattern),
                        shorter => shorter.flatten(),
                    };
                    first =
                        [first, kept(hit), shorter].into_iter().flatten().min_by_key(|found| found.pattern);
                }
                first
            }
            _ => kept(run[run.len() - 1]).or_else(|| longest_first.next()),
        }
    }
}
