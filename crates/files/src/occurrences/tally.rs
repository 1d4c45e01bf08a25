//! The occurrences of each pattern.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The numbers for a whole run.
pub struct Tally(Vec<AtomicU64>);

impl Tally {
    pub fn new(patterns: usize) -> Self {
        Self(std::iter::repeat_with(AtomicU64::default).take(patterns).collect())
    }

    pub fn get(&self, pattern: usize) -> u64 {
        self.0[pattern].load(Relaxed)
    }

    pub(super) fn patterns(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(crate) fn add(&self, pattern: usize, count: u64) {
        self.0[pattern].fetch_add(count, Relaxed);
    }
}

/// With more patterns, a table for each chunk under way would take much memory and gain little.
pub(super) const MOST_PATTERNS: usize = 1 << 17;

/// The numbers for one chunk, counted on the thread that finds them.
#[derive(Default)]
pub struct Counts {
    counts: Vec<u32>,
    /// The patterns whose counts are not zero.
    seen: Vec<usize>,
}

impl Counts {
    /// Begins anew, for a list of `patterns` patterns.
    pub(super) fn reset(&mut self, patterns: usize) {
        self.drain().for_each(drop);
        self.counts.resize(patterns, 0);
    }

    #[inline]
    pub(super) fn add(&mut self, pattern: usize) {
        if self.counts[pattern] == 0 {
            self.seen.push(pattern);
        }
        self.counts[pattern] += 1;
    }

    /// Takes out each pattern that occurred, with its count.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (usize, u64)> {
        self.seen.drain(..).map(|pattern| (pattern, std::mem::take(&mut self.counts[pattern]).into()))
    }
}
