//! The iterator of a matcher: it takes the text a block at a time through folding, the engine and selection.

use std::cell::Cell;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use crate::allowed::Sweep;
use crate::fold::{Folded, Folding, Normalizer};
use crate::many::{Block, Chains, EngineState, RawMatch};
use crate::ngrams::NgramLists;
use crate::parts::Parts;
use crate::select::{Choice, Offsets, Selector};
use crate::{Match, Matcher};

/// Blocks start small, so that the first match of a long text is found soon. They grow until the folded text, or
/// the hits, would no longer fit in the first cache. One string in a log loses 13 to 20% if all blocks count as busy, and
/// folded text up to 8% if all count as quiet (benchmarks: `everyday` and `case`).
const FIRST_BLOCK: usize = 1 << 10;
const BUSY_BLOCK: usize = 16 << 10;
const QUIET_BLOCK: usize = 128 << 10;

/// The buffers of a search. Each thread keeps one set between searches, so that short texts cost no allocation.
#[derive(Default)]
pub(crate) struct Scratch {
    engine: EngineState,
    pub folded: Folded,
    pub bytes: Vec<u8>,
    hits: Vec<RawMatch>,
    matches: Vec<Match>,
    sweep: Sweep,
    ngrams: Option<Box<NgramLists>>,
}

thread_local! {
    static SPARE: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

impl Scratch {
    #[inline]
    pub(crate) fn take() -> Box<Self> {
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default()
    }

    /// Buffers that a very long pattern has swollen are not kept.
    #[inline]
    pub(crate) fn give_back(self: Box<Self>, parts: &Parts) {
        if parts.longest() <= QUIET_BLOCK {
            let _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }
}

/// The matches of a [`Matcher`] in a text, found as they are asked for.
pub struct Matches<'a> {
    parts: &'a Parts,
    text: &'a [u8],
    choice: Choice,
    allowed: Option<&'a Matcher>,
    pub(crate) by_runs: bool,
    /// A match starts and ends at their boundaries.
    boundaries: Option<Folding>,
    /// The starts that no block has covered yet.
    starts: Range<usize>,
    /// No further match is selected before this.
    floor: usize,
    block_size: usize,
    /// Where the last block began, unless it was folded.
    origin: usize,
    /// `None` only while dropping.
    scratch: Option<Box<Scratch>>,
    /// How many of the scratch's hits have been used.
    selected: usize,
    /// Borrowed from the scratch. The first `taken` have been reported.
    ready: Vec<Match>,
    taken: usize,
}

impl<'a> Matches<'a> {
    #[inline]
    pub(crate) fn new(parts: &'a Parts, text: &'a [u8], starts: Range<usize>, choice: Choice) -> Self {
        let mut scratch = Scratch::take();
        if parts.ngrams.is_none() {
            parts.engine.begin(&mut scratch.engine);
        }
        scratch.hits.clear();
        scratch.matches.clear();
        if parts.allowed.is_some() {
            scratch.sweep.reset();
        }
        let (ready, floor) = (std::mem::take(&mut scratch.matches), starts.start);
        let starts = starts.start..starts.end.min(text.len());
        let (block_size, scratch) = (FIRST_BLOCK, Some(scratch));
        Self {
            parts,
            text,
            choice,
            allowed: parts.allowed.as_ref(),
            by_runs: false,
            boundaries: parts.normalizer.as_ref().and_then(Normalizer::boundaries),
            starts,
            floor,
            block_size,
            origin: 0,
            scratch,
            selected: 0,
            ready,
            taken: 0,
        }
    }

    /// Reports the matches inside allowed phrases too.
    pub(crate) fn without_allowed(mut self) -> Self {
        self.allowed = None;
        self
    }

    /// Leaves out the occurrences that begin or end inside a character.
    pub(crate) fn of_whole_chars(mut self) -> Self {
        if !self.parts.patterns_are_utf8() {
            self.boundaries.get_or_insert_default();
        }
        self
    }

    /// Drops the matches that start before `offset`, at little cost.
    ///
    /// Under the rules `longest` and `first`, a dropped match hides nothing.
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["a"])?;
    /// let mut matches = matcher.find_iter(b"aaa\nba");
    /// matches.skip_to(4);
    /// assert_eq!(matches.next().map(|found| found.start()), Some(5));
    /// # Ok::<(), igla::Error>(())
    /// ```
    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        while let Some(found) = self.ready.get(self.taken).filter(|found| found.start < offset) {
            if found.end > offset && !self.choice.overlaps() {
                // It may have hidden others, so the choice is made again. The block's hits are still there.
                (self.floor, self.selected, self.taken) = (offset, 0, self.ready.len());
                return;
            }
            self.taken += 1;
        }
        self.floor = self.floor.max(offset);
    }

    /// Whether the latest block was searched for its lines, and had many candidates. If so, every occurrence of a pattern's
    /// bytes in the folded text is a match, but for the test for whole words.
    pub(crate) fn is_dense(&self) -> bool {
        // A search for runs of words leaves the engine's state as an earlier search had it.
        self.parts.ngrams.is_none() && self.scratch.as_ref().is_some_and(|scratch| scratch.engine.is_dense())
    }

    /// Once all matches have been taken: where the next search must begin.
    #[doc(hidden)]
    pub fn resume_at(&self) -> usize {
        self.floor.max(self.starts.end)
    }

    /// Selects the next batch, and tells whether there is one.
    fn refill(&mut self) -> bool {
        self.ready.clear();
        self.taken = 0;
        let Parts { engine, ngrams, normalizer, .. } = self.parts;
        let Some(scratch) = self.scratch.as_deref_mut() else { return false };
        while self.ready.is_empty() {
            if self.selected < scratch.hits.len() {
                let passed = Cell::new(0);
                let offsets = match normalizer {
                    None => Offsets::From(self.origin),
                    Some(_) => scratch
                        .folded
                        .even_origin()
                        .map_or(Offsets::Edited(&scratch.folded, &passed), Offsets::From),
                };
                let selector = Selector {
                    text: self.text,
                    patterns: &engine.patterns,
                    chains: match ngrams {
                        None => engine.prefixes().chains(normalizer.is_some() && scratch.folded.is_irregular),
                        Some(_) => Chains::default(),
                    },
                    offsets,
                    boundaries: self.boundaries,
                    words: engine.words.as_ref(),
                    choice: self.choice,
                };
                let (text, sweep) = (self.text, &mut scratch.sweep);
                let least_end =
                    self.allowed.map(|phrases| move |start| sweep.least_end(phrases, text, start));
                self.selected += selector.select(
                    &scratch.hits[self.selected..],
                    &mut self.floor,
                    least_end,
                    &mut self.ready,
                );
                continue;
            }
            self.origin = self.starts.start.max(self.floor);
            if self.origin >= self.starts.end {
                return false;
            }
            // Each block reads a pattern's length beyond its starts, so it must have at least that many starts.
            let longest = self.parts.longest();
            let size = engine.settings.forced.block.unwrap_or(self.block_size.max(2 * longest));
            scratch.hits.clear();
            self.selected = 0;
            if let Some(ngrams) = ngrams {
                self.starts.start = self.starts.end.min(self.origin + size);
                let (block, lists) =
                    ((self.text, self.origin..self.starts.start), scratch.ngrams.get_or_insert_default());
                ngrams.search((&engine.patterns, self.by_runs), block, lists, &mut scratch.hits);
                self.block_size = (4 * self.block_size).min(BUSY_BLOCK);
                continue;
            }
            let (text, starts) = match normalizer {
                None => {
                    self.starts.start = self.starts.end.min(self.origin + size);
                    let end = self.text.len().min(self.starts.start + longest.max(128) + 8);
                    (&self.text[self.origin..end], self.starts.start - self.origin)
                }
                Some(normalizer) => {
                    self.starts.start = self.origin;
                    let starts = normalizer.fold(
                        &engine.patterns,
                        self.text,
                        (&mut self.starts, size),
                        &mut scratch.folded,
                    );
                    (scratch.folded.bytes(), starts)
                }
            };
            let is_excerpt = normalizer.is_some() && scratch.folded.is_excerpt;
            // The engine must see the text's own lines, and no hit that only the selector can reject.
            let survives = |end: u8| normalizer.is_none() || (end.is_ascii_control() && !is_excerpt);
            let line_end = match self.choice {
                Choice::Lines(end)
                    if self.boundaries.is_none() && self.allowed.is_none() && survives(end) =>
                {
                    Some(end)
                }
                _ => None,
            };
            engine.search(Block { text, starts, line_end }, &mut scratch.engine, &mut scratch.hits);
            let quiet = (normalizer.is_none() || is_excerpt) && scratch.hits.len() < 1024;
            self.block_size = (4 * self.block_size).min(if quiet { QUIET_BLOCK } else { BUSY_BLOCK });
        }
        true
    }
}

impl Iterator for Matches<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        if self.taken == self.ready.len() && !self.refill() {
            return None;
        }
        self.taken += 1;
        Some(self.ready[self.taken - 1])
    }

    #[inline]
    fn fold<B, F: FnMut(B, Match) -> B>(mut self, mut value: B, mut step: F) -> B {
        loop {
            value = self.ready[self.taken..].iter().copied().fold(value, &mut step);
            if !self.refill() {
                return value;
            }
        }
    }
}

impl FusedIterator for Matches<'_> {}

impl Drop for Matches<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(mut scratch) = self.scratch.take() {
            scratch.matches = std::mem::take(&mut self.ready);
            scratch.give_back(self.parts);
        }
    }
}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
