//! The occurrences in each chunk, and their joining into those of the whole input.

use std::ops::ControlFlow::{self, Break, Continue};

use igla::Matcher;

use super::tally::{self, Counts};
use super::{Detail, Engine, Wanted};
use crate::lists::Origins;
use crate::scan::{Chunk, Cut, Hit, Search, Settle, Windows};

/// The most hits kept of one chunk: a match at every eighth byte. One with more is finished when its turn has come.
const BATCH: u64 = 36 << 10;

/// The bytes of text for each byte of a pattern, unless letters are heaped with accents.
const USUAL_LETTER: usize = 4;

/// A search for occurrences, as all threads see it.
#[derive(Clone, Copy)]
pub struct Collector<'a> {
    pub(crate) engine: &'a dyn Engine,
    pub(crate) wanted: Wanted<'a>,
    pub(crate) origins: &'a Origins,
    pub(crate) limit: u64,
    pub(crate) newline_settles: bool,
    /// Whether a chunk's occurrences are counted where they are found, and not kept.
    pub(crate) counts_at_once: bool,
}

#[derive(Default)]
pub struct Found {
    hits: Vec<Hit>,
    /// Occurrences that were counted and not kept.
    counted: u64,
    pub(super) tally: Counts,
    /// Where the starts begin that have not been searched.
    resume: usize,
}

impl Search for Collector<'_> {
    type Found = Found;

    fn cut(&self) -> Cut<'_> {
        Cut::Windows(Windows {
            search: self,
            usual_reach: (self.engine.context_len())
                .min(USUAL_LETTER * self.engine.longest() + 2 * Matcher::LOOK_BEHIND),
            look_behind: self.engine.look_behind(),
            newline_settles: self.newline_settles,
            chars_around: self.detail().chars_around,
        })
    }

    fn search(&self, chunk: &mut Chunk, found: &mut Found) {
        let tallied = if let (Wanted::Tally(tally), true) = (self.wanted, self.counts_at_once) {
            tally.patterns()
        } else {
            0
        };
        found.tally.reset(tallied);
        let tally = (tallied > 0).then_some(&mut found.tally);
        match self.counts_at_once.then(|| self.engine.count(chunk.text(), chunk.own.clone(), tally)).flatten()
        {
            Some(count) => {
                found.hits.clear();
                (found.counted, found.resume) = (count, chunk.own.end);
            }
            None => self.collect(chunk, chunk.own.start, found),
        }
    }
}

impl Settle for Collector<'_> {
    fn settled_in(&self, text: &[u8]) -> usize {
        self.engine.settled_in(text)
    }
}

impl<'a> Collector<'a> {
    /// An input is read no further than its `limit` of occurrences.
    pub fn new(engine: &'a dyn Engine, wanted: Wanted<'a>, limit: Option<u64>) -> Self {
        let only_numbers = match wanted {
            Wanted::Count => true,
            Wanted::Tally(tally) => tally.patterns() <= tally::MOST_PATTERNS,
            Wanted::Each(_) => false,
        };
        let counts_at_once = only_numbers && limit.is_none() && engine.overlaps();
        Self {
            engine,
            wanted,
            origins: Origins::NONE,
            limit: limit.unwrap_or(u64::MAX),
            newline_settles: false,
            counts_at_once,
        }
    }

    /// Says whether no match can hold a newline. The matches of a slow pipe are then given at the end of each line.
    pub fn within_lines(self, newline_settles: bool) -> Self {
        Self { newline_settles, ..self }
    }

    /// Reports a match of an alias as one of the pattern that it stands for.
    pub fn with_origins(self, origins: &'a Origins) -> Self {
        Self { origins, ..self }
    }

    pub(super) fn detail(&self) -> Detail {
        if let Wanted::Each(detail) = self.wanted { detail } else { Detail::default() }
    }

    fn collect(&self, chunk: &Chunk, from: usize, found: &mut Found) {
        found.hits.clear();
        found.counted = 0;
        let batch = self.limit.clamp(1, BATCH) as usize;
        found.resume = self.engine.collect(chunk.text(), from..chunk.own.end, batch, &mut found.hits);
    }
}

/// The occurrences of one input so far.
pub(crate) struct Sequence<'a> {
    collector: &'a Collector<'a>,
    limit: u64,
    pub(crate) count: u64,
    /// Where the last match ended in the whole text, if matches may not overlap.
    taken_to: u64,
}

impl<'a> Sequence<'a> {
    pub(crate) fn new(collector: &'a Collector<'a>) -> Self {
        Self { collector, limit: collector.limit, count: 0, taken_to: 0 }
    }

    /// Gives `each` the next chunk's occurrences, a batch at a time. Breaks at the limit.
    pub(crate) fn take(
        &mut self,
        chunk: &Chunk,
        found: &mut Found,
        mut each: impl FnMut(&[Hit]),
    ) -> ControlFlow<()> {
        self.count = self.limit.min(self.count + found.counted);
        loop {
            // The chunk was searched as if no match reached into it. Its choices hold from where
            // such a match ends, unless one of them lies across that place.
            let free = self.taken_to.saturating_sub(chunk.offset) as usize;
            let covered = found.hits.partition_point(|hit| hit.start < free);
            if covered > 0 && found.hits[covered - 1].end > free {
                found.resume = free;
            } else {
                let hits = &found.hits[covered..];
                let hits = &hits[..(self.limit - self.count).min(hits.len() as u64) as usize];
                each(hits);
                self.count += hits.len() as u64;
                if let (false, Some(last)) = (self.collector.engine.overlaps(), hits.last()) {
                    self.taken_to = chunk.offset + last.end as u64;
                }
            }
            if self.count == self.limit {
                return Break(());
            }
            let from = found.resume.max(free);
            if from >= chunk.own.end {
                return Continue(());
            }
            self.collector.collect(chunk, from, found);
        }
    }
}
