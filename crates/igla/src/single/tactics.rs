//! Fitting the sieve to the text while it is searched.
//!
//! Each step wins a cell of the benchmark `one`. A stricter sieve halves the time of `dna/512K/64`, the census takes 11% off
//! `html/512K/8`, promoting takes 10% off `executable/512K/64`, and going back to a cheaper sieve 20% off `executable/32M/256`.

use super::Needle;
use crate::kernel::anchors::{Anchored, Anchors, CENSUS, Census, MAX_ANCHORS, WINDOW};

/// How windows are picked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sieve {
    /// By this many of the anchors.
    Anchors(u8),
    /// By one q-gram each.
    Samples,
    /// All are taken, since nearly all would pass.
    Open,
}

/// A sieve is judged after this many windows, or sooner if its windows are long and most pass. With 32 or 512,
/// some cells lose 12 to 16%.
const TRIAL: usize = 128;

#[derive(Clone)]
pub(super) struct Tactics {
    pub anchors: Anchors,
    /// How many of them a census found to rule out anything.
    pub telling: usize,
    rung: usize,
    /// Windows that the sieve has seen since it was last judged, and those that passed.
    seen: usize,
    passed: usize,
    /// Whether the anchors have been chosen by a census of the text.
    counted: bool,
    /// Starts until a cheaper sieve gets another chance, and the wait after that.
    wait: usize,
    next_wait: usize,
}

/// The sieves that suit a pattern, cheapest first, with the cycles that each takes for 256 starts (benchmark: one
/// pattern, 512 KiB). The open one is last, and its cycles are those of confirming.
#[derive(Clone)]
pub(super) struct Ladder {
    rungs: [(u8, Sieve); 7],
    top: usize,
    first: usize,
}

impl Ladder {
    pub(super) fn new(length: usize, stride: Option<usize>) -> Self {
        let samples = stride.map(|stride| ((1250 / stride) as u8, Sieve::Samples));
        let sampling = samples.is_some_and(|(cost, _)| cost < 15);
        let anchors = [11, 15, 22, 30, 38].into_iter().zip((1..).map(Sieve::Anchors));
        let mut rungs = [([36, 50, 56][(length.min(5) - 1) / 2], Sieve::Open); 7];
        // One anchor is worth a try only where nothing else is as cheap.
        let suitable = anchors.take(length).skip(usize::from(sampling)).chain(samples);
        let top = rungs.iter_mut().zip(suitable).map(|(rung, sieve)| *rung = sieve).count();
        rungs[..top].sort_unstable_by_key(|&(cost, _)| cost);
        Self { rungs, top, first: usize::from(!sampling && length > 1) }
    }
}

impl Tactics {
    pub(super) fn new(needle: &Needle) -> Self {
        let (anchors, rung) = (needle.anchors, needle.ladder.first);
        Self {
            anchors,
            telling: MAX_ANCHORS,
            rung,
            seen: 0,
            passed: 0,
            counted: false,
            wait: 0,
            next_wait: 64 << 10,
        }
    }

    #[inline]
    pub(super) fn sieve(&self, needle: &Needle) -> Sieve {
        needle.ladder.rungs[self.rung].1
    }

    /// Takes note of a round over the front of a text, and changes the sieve if another promises to be cheaper.
    #[inline]
    pub(super) fn review(
        &mut self,
        needle: &Needle,
        sample: (&[u8], &[u8]),
        (passed, seen): (usize, usize),
        width: usize,
    ) {
        self.seen += seen;
        self.passed += passed;
        self.wait = self.wait.saturating_sub(seen * width);
        if self.seen >= TRIAL || (self.passed * width >= TRIAL * WINDOW && 2 * self.passed > self.seen) {
            self.judge(needle, sample);
            (self.seen, self.passed) = (0, 0);
        }
    }

    fn judge(&mut self, needle: &Needle, (text, pattern): (&[u8], &[u8])) {
        let Ladder { rungs, top, .. } = needle.ladder;
        let cost = |rung: usize| usize::from(rungs[rung].0);
        let confirming = if self.rung == top { 0 } else { cost(top) * self.passed / self.seen };
        // Even a stricter sieve passes the matches, and some more.
        if self.rung < top && cost(self.rung + 1) + confirming / 4 < cost(self.rung) + confirming {
            if self.counted || self.sieve(needle) == Sieve::Samples {
                (self.rung, self.wait) = (self.rung + 1, self.next_wait);
            } else {
                if text.len() >= CENSUS + pattern.len() {
                    let search = Anchored { text, pattern, anchors: &self.anchors };
                    let (anchors, telling) = needle.backend.run(Census { search, widely: self.rung > 0 });
                    // One anchor alone was only a try, which says nothing against the usual number.
                    (self.anchors, self.telling) =
                        (anchors, if self.rung > 0 { telling } else { MAX_ANCHORS });
                }
                self.counted = true;
            }
        } else if self.wait == 0 && self.rung > 0 && confirming < if self.rung == 1 { 1 } else { 4 } {
            (self.rung, self.next_wait) = (self.rung - 1, (self.next_wait * 2).min(4 << 20));
        }
    }

    /// Makes an anchor of a place at which many candidates fail.
    pub(super) fn promote(&mut self, place: usize) {
        self.anchors[1..].rotate_right(1);
        (self.anchors[1], self.telling) = (place, MAX_ANCHORS);
    }
}
