//! From the engine's hits to matches: offsets in the text, the test for whole words, and then the rule.

use std::cell::Cell;

use crate::fold::{Folded, Folding};
use crate::many::{Hit, MayEnd, Patterns, Prefixes};
use crate::unicode::{MAX_MARKS, between_chars, between_letters, word_after, word_before};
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
    pub(crate) fn overlaps(self) -> bool {
        matches!(self, Self::Rule(Rule::All) | Self::Cover | Self::Lines(_))
    }
}

/// The test of an end as it can be made inside a folded pattern. Where the text around could matter, the end passes.
pub(crate) fn may_end(folding: Folding, whole_words: bool) -> Option<MayEnd> {
    /// Folding changes how many marks a letter has, so a test that counts them to their bound is kept from doing so.
    fn ends_word(pattern: &[u8], at: usize) -> bool {
        let from = at.saturating_sub(MAX_MARKS);
        !word_after(&pattern[from..], at - from)
    }
    Some(match (folding.keeps_letters(), whole_words) {
        (false, false) if folding.case => between_chars,
        (false, false) => return None,
        (false, true) => |pattern, at| !word_after(pattern, at),
        (true, false) => between_letters,
        (true, true) => |pattern, at| between_letters(pattern, at) && ends_word(pattern, at),
    })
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
    pub prefixes: &'a Prefixes,
    pub offsets: Offsets<'a>,
    pub boundary_test: Option<fn(&[u8], usize) -> bool>,
    pub whole_words: bool,
    pub choice: Choice,
}

impl Selector<'_> {
    /// Appends the matches of the first hits, and returns how many hits that took. No match starts before `floor`,
    /// which follows the matches under a rule that forbids overlaps.
    pub(crate) fn select(&self, hits: &[Hit], floor: &mut usize, out: &mut Vec<Match>) -> usize {
        let text = self.text;
        match (self.offsets, self.boundary_test, self.whole_words) {
            (Offsets::From(origin), None, false) => {
                let plain = |hit: Hit| Match {
                    pattern: hit.id() as usize,
                    start: origin + hit.start as usize,
                    end: origin + hit.end as usize,
                };
                if self.choice == Choice::Rule(Rule::All) {
                    return self.all_plain(hits, floor.saturating_sub(origin), plain, out);
                }
                let offset = |at| Some(origin + at as usize);
                self.choose(hits, floor, (offset, offset), out)
            }
            (Offsets::From(origin), None, true) => {
                let start = |at| Some(origin + at as usize).filter(|&at| !word_before(text, at));
                let end = |at| Some(origin + at as usize).filter(|&at| !word_after(text, at));
                self.choose(hits, floor, (start, end), out)
            }
            _ => self.choose(hits, floor, (|at| self.start(at), |at| self.end(at)), out),
        }
    }

    /// The rule `all` when every hit counts.
    fn all_plain(
        &self,
        hits: &[Hit],
        floor: usize,
        plain: impl Fn(Hit) -> Match,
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
                out.extend(self.prefixes.chain(hit).skip(1).map(&plain));
                out[before..].reverse();
            }
        }
        from + batch.len()
    }

    #[inline]
    fn boundary(&self, at: u32) -> Option<usize> {
        let at = match self.offsets {
            Offsets::From(origin) => origin + at as usize,
            Offsets::Edited(folded, passed) => folded.original_offset(at as usize, passed)?,
        };
        self.boundary_test.is_none_or(|test| test(self.text, at)).then_some(at)
    }

    /// The offset in the text, if a match may start there.
    #[inline]
    fn start(&self, at: u32) -> Option<usize> {
        self.boundary(at).filter(|&at| !(self.whole_words && word_before(self.text, at)))
    }

    /// The offset in the text, if a match may end there.
    #[inline]
    fn end(&self, at: u32) -> Option<usize> {
        self.boundary(at).filter(|&at| !(self.whole_words && word_after(self.text, at)))
    }

    #[inline(always)]
    fn choose(
        &self,
        hits: &[Hit],
        floor: &mut usize,
        (start_of, end_of): (impl Fn(u32) -> Option<usize>, impl Fn(u32) -> Option<usize>),
        out: &mut Vec<Match>,
    ) -> usize {
        let (overlaps, mut least, mut taken) = (self.choice.overlaps(), *floor, 0);
        while let Some(&hit) = hits.get(taken).filter(|_| out.len() < BATCH) {
            let first = taken;
            taken += 1 + hits[first + 1..].iter().take_while(|other| other.start == hit.start).count();
            let Some(start) = start_of(hit.start).filter(|&start| start >= least) else { continue };
            let allowed = |hit: Hit| Some(Match { pattern: hit.id() as usize, start, end: end_of(hit.end)? });
            let chosen = match &hits[first..taken] {
                [_] if !hit.is_nested() => allowed(hit),
                run => self.among(run, allowed, out),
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
        run: &[Hit],
        allowed: impl Fn(Hit) -> Option<Match>,
        out: &mut Vec<Match>,
    ) -> Option<Match> {
        let mut longest_first =
            run.iter().rev().flat_map(|&hit| self.prefixes.chain(hit)).filter_map(&allowed);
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
                    let shorter = match self.prefixes.earliest_shorter(self.patterns, hit).map(&allowed) {
                        // Chains hold next to no end that the text can reject.
                        Some(None) => return longest_first.min_by_key(|found| found.pattern),
                        shorter => shorter.flatten(),
                    };
                    first = [first, allowed(hit), shorter]
                        .into_iter()
                        .flatten()
                        .min_by_key(|found| found.pattern);
                }
                first
            }
            _ => allowed(run[run.len() - 1]).or_else(|| longest_first.next()),
        }
    }
}
