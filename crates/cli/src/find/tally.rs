//! The occurrences of each pattern in one chunk, counted on the thread that finds them.

/// With more patterns, a table for each chunk under way would take much memory and gain little.
pub(super) const MOST_PATTERNS: usize = 1 << 17;

#[derive(Default)]
pub(super) struct Tally {
    counts: Vec<u32>,
    /// The patterns whose counts are not zero.
    seen: Vec<usize>,
}

impl Tally {
    /// Begins anew, for a list of so many patterns.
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
