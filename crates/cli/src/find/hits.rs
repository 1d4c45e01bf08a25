//! The occurrences in each chunk, and their joining into those of the whole input.

use std::ops::ControlFlow::{self, Break, Continue};

use super::engine::{Engine, Hit};
use super::tally::Tally;
use crate::scan::{Chunk, Cut, Search, Windows};

/// The part of `igla find` that runs on any thread.
pub(super) struct Collector<'a> {
    pub(super) engine: &'a dyn Engine,
    pub(super) windows: Windows<'a>,
    /// Whether matches may overlap, so that those of a chunk do not depend on earlier ones.
    pub(super) overlapping: bool,
    /// Whether only numbers are wanted, and for how many patterns separately.
    pub(super) count_only: bool,
    pub(super) tallied: usize,
    /// The most hits kept at once. A chunk with more is finished when its turn has come.
    pub(super) batch: usize,
}

#[derive(Default)]
pub(super) struct Found {
    hits: Vec<Hit>,
    /// Occurrences that were counted and not kept.
    counted: u64,
    pub(super) tally: Tally,
    /// Where the starts begin that have not been searched.
    resume: usize,
}

impl Search for Collector<'_> {
    type Found = Found;

    fn cut(&self) -> Cut<'_> {
        Cut::Windows(self.windows)
    }

    fn search(&self, chunk: &mut Chunk, found: &mut Found) {
        let counts = self.count_only && self.overlapping;
        found.tally.reset(if counts { self.tallied } else { 0 });
        let tally = (self.tallied > 0).then_some(&mut found.tally);
        match counts.then(|| self.engine.count(chunk.text(), chunk.own.clone(), tally)).flatten() {
            Some(count) => {
                found.hits.clear();
                (found.counted, found.resume) = (count, chunk.own.end);
            }
            None => self.collect(chunk, chunk.own.start, found),
        }
    }
}

impl Collector<'_> {
    fn collect(&self, chunk: &Chunk, from: usize, found: &mut Found) {
        found.hits.clear();
        found.counted = 0;
        found.resume = self.engine.collect(chunk.text(), from..chunk.own.end, self.batch, &mut found.hits);
    }
}

/// The occurrences of one input so far.
pub(super) struct Sequence<'a> {
    collector: &'a Collector<'a>,
    limit: u64,
    pub(super) count: u64,
    /// Where the last match ended in the whole text, if matches may not overlap.
    taken_to: u64,
}

impl<'a> Sequence<'a> {
    pub(super) fn new(collector: &'a Collector<'a>, limit: u64) -> Self {
        Self { collector, limit, count: 0, taken_to: 0 }
    }

    /// Gives `each` the next chunk's occurrences, a batch at a time. Breaks at the limit.
    pub(super) fn take(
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
                if let (false, Some(last)) = (self.collector.overlapping, hits.last()) {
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
