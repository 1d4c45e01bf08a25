//! The occurrences of each pattern.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use igla::Matches;

/// The number of occurrences of each pattern, which all threads add to.
#[derive(Debug)]
pub struct Tally(Vec<AtomicU64>);

impl Tally {
    /// Zeros for a list of `patterns` patterns.
    pub fn new(patterns: usize) -> Self {
        Self(std::iter::repeat_with(AtomicU64::default).take(patterns).collect())
    }

    /// The count of the pattern at a 0-based place. That of a repeated pattern is under its first place.
    pub fn get(&self, pattern: usize) -> u64 {
        self.0[pattern].load(Relaxed)
    }

    /// Adds to the count of a pattern.
    #[inline]
    pub fn add(&self, pattern: usize, count: u64) {
        self.0[pattern].fetch_add(count, Relaxed);
    }
}

/// With more patterns, a table for each chunk under way would take much memory and gain little.
pub(super) const MOST_PATTERNS: usize = 1 << 17;

/// The numbers for one chunk, counted on the thread that finds them.
#[derive(Default)]
pub(super) struct Counts {
    counts: Vec<u32>,
    /// The patterns whose counts are not zero.
    seen: Vec<usize>,
}

impl Counts {
    pub(super) fn reset(&mut self) {
        self.drain().for_each(drop);
    }

    /// Adds the matches of a list of `patterns` patterns, and returns their number.
    pub(super) fn count(&mut self, patterns: usize, matches: Matches<'_>) -> usize {
        self.counts.resize(patterns, 0);
        let add = |found: &igla::Match| {
            if self.counts[found.pattern()] == 0 {
                self.seen.push(found.pattern());
            }
            self.counts[found.pattern()] += 1;
        };
        matches.inspect(add).count()
    }

    /// Takes out each pattern that occurred, with its count.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (usize, u64)> {
        self.seen.drain(..).map(|pattern| (pattern, std::mem::take(&mut self.counts[pattern]).into()))
    }
}
