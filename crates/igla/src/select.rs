//! From the engine's hits to matches: offsets in the text, the test for whole words, and then the rule.

use crate::fold::Folded;
use crate::many::{Hit, Patterns, Prefixes};
use crate::unicode::{word_after, word_before};
use crate::{Match, Rule};

/// Matches are made this many at a time, since a block's hits can stand for very many.
const BATCH: usize = 512;

/// The public rules, and one more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Rule(Rule),
    /// The longest match at every start, which is enough to know what all matches cover.
    Cover,
}

impl Choice {
    pub(crate) fn overlaps(self) -> bool {
        matches!(self, Self::Rule(Rule::All) | Self::Cover)
    }
}

/// How offsets in a block become offsets in the text.
#[derive(Clone, Copy)]
pub(crate) enum Offsets<'a> {
    From(usize),
    Edited(&'a Folded),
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
        match self.offsets {
            Offsets::From(origin) if self.boundary_test.is_none() && !self.whole_words => {
                let plain = |hit: Hit| Match {
                    pattern: hit.id() as usize,
                    start: origin + hit.start as usize,
                    end: origin + hit.end as usize,
                };
                if self.choice == Choice::Rule(Rule::All) {
                    return self.all_plain(hits, floor.saturating_sub(origin), plain, out);
                }
                let offset = |at| Some(origin + at as usize);
                self.choose::<true>(hits, floor, (offset, offset), out)
            }
            _ => self.choose::<false>(hits, floor, (|at| self.start(at), |at| self.end(at)), out),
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
            Offsets::Edited(folded) => folded.original_offset(at as usize)?,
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

    /// `PLAIN` promises that every end is allowed.
    #[inline]
    fn choose<const PLAIN: bool>(
        &self,
        hits: &[Hit],
        floor: &mut usize,
        (start_of, end_of): (impl Fn(u32) -> Option<usize>, impl Fn(u32) -> Option<usize>),
        out: &mut Vec<Match>,
    ) -> usize {
        let mut taken = 0;
        for run in hits.chunk_by(|a, b| a.start == b.start) {
            if out.len() >= BATCH {
                break;
            }
            taken += run.len();
            let Some(start) = start_of(run[0].start).filter(|start| start >= floor) else { continue };
            let allowed = |hit: Hit| Some(Match { pattern: hit.id() as usize, start, end: end_of(hit.end)? });
            let mut longest_first =
                run.iter().rev().flat_map(|&hit| self.prefixes.chain(hit)).filter_map(allowed);
            let chosen = match self.choice {
                Choice::Rule(Rule::All) => {
                    let before = out.len();
                    longest_first.for_each(|found| out.push(found));
                    out[before..].reverse();
                    continue;
                }
                Choice::Rule(Rule::First) if PLAIN => {
                    run.iter().map(|&hit| self.prefixes.earliest(hit)).min().map(|id| Match {
                        pattern: id as usize,
                        start,
                        end: start + self.patterns.range(id).len(),
                    })
                }
                Choice::Rule(Rule::First) => longest_first.min_by_key(|found| found.pattern),
                Choice::Rule(Rule::Longest) | Choice::Cover => {
                    allowed(run[run.len() - 1]).or_else(|| longest_first.next())
                }
            };
            if let Some(found) = chosen {
                out.push(found);
                if self.choice != Choice::Cover {
                    *floor = found.end;
                }
            }
        }
        taken
    }
}
