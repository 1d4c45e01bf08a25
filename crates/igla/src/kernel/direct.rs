//! One pattern, one occurrence, no set-up: the search for short texts and near matches.

use super::anchors::Probe;
use crate::vector::{Kernel, Portable, Simd, low_bits, word_at};

pub(crate) enum Outcome {
    Found(usize),
    Absent,
    /// This many starts, counted from the end at which the search began, hold no occurrence. The rest of the
    /// text is long enough, or hard enough, to repay a search with set-up.
    Unfinished(usize),
}

/// Looks for the first occurrence, or the last, of a pattern that is not empty and no longer than the text.
pub(crate) struct Direct<'a, const BACKWARDS: bool> {
    pub text: &'a [u8],
    pub pattern: &'a [u8],
    pub anchors: [usize; 3],
}

/// Whether two slices of one length are equal, without a call for short ones or for an early difference.
#[inline(always)]
pub(crate) fn same(a: &[u8], b: &[u8]) -> bool {
    let length = b.len();
    let a = &a[..length];
    match length {
        0 => true,
        1..4 => (a[0] == b[0]) & (a[length / 2] == b[length / 2]) & (a[length - 1] == b[length - 1]),
        4..8 => (a.first_chunk::<4>() == b.first_chunk()) & (a.last_chunk::<4>() == b.last_chunk()),
        _ => {
            let ends = (word_at(a, 0) == word_at(b, 0)) & (word_at(a, length - 8) == word_at(b, length - 8));
            if length <= 16 { ends } else { ends && a == b }
        }
    }
}

impl<const BACKWARDS: bool> Direct<'_, BACKWARDS> {
    /// There must be a whole vector of starts.
    #[inline(always)]
    fn with<S: Simd>(self, simd: S) -> Outcome {
        let Self { text, pattern, anchors } = self;
        let probe = Probe::<S, 3>::new(simd, text, pattern, &anchors);
        assert!(probe.starts >= S::BYTES);
        let last = probe.starts - S::BYTES;
        // Choosing anchors takes about as long as reading 4 KiB, and 256 bytes more for each of the pattern's.
        let mut budget = pattern.len().saturating_mul(256).saturating_add(4096);
        let mut done = 0;
        while done < probe.starts {
            // The last vector overlaps the one before it.
            let (step, again) = (done.min(last), done.saturating_sub(last));
            let at = if BACKWARDS { last - step } else { step };
            // SAFETY: `at` is at most `last`.
            let mut bits = simd.bits(unsafe { probe.test(at) });
            if bits != 0 {
                bits &= if BACKWARDS { low_bits(S::BYTES - again) } else { !low_bits(again) };
                while bits != 0 {
                    let place = if BACKWARDS { bits.ilog2() } else { bits.trailing_zeros() };
                    let start = at + place as usize;
                    if same(&text[start..], pattern) {
                        return Outcome::Found(start);
                    }
                    bits ^= 1 << place;
                    budget = budget.saturating_sub(256 + pattern.len());
                }
            }
            done += S::BYTES;
            if done > budget && done < probe.starts {
                return Outcome::Unfinished(done);
            }
        }
        Outcome::Absent
    }
}

impl<const BACKWARDS: bool> Direct<'_, BACKWARDS> {
    /// For fewer starts than a vector has bytes, in a text that has a whole vector.
    #[inline(always)]
    fn few<S: Simd>(self, simd: S, starts: usize) -> Outcome {
        let mut bits = low_bits(starts);
        for anchor in self.anchors {
            let from = anchor.min(self.text.len() - S::BYTES);
            let equal = simd.equal(simd.load(&self.text[from..]), simd.splat(self.pattern[anchor]));
            bits &= simd.bits(equal) >> (anchor - from);
        }
        self.verify(bits)
    }

    #[inline(always)]
    fn verify(self, mut starts: u64) -> Outcome {
        while starts != 0 {
            let start = if BACKWARDS { starts.ilog2() } else { starts.trailing_zeros() };
            if same(&self.text[start as usize..], self.pattern) {
                return Outcome::Found(start as usize);
            }
            starts ^= 1 << start;
        }
        Outcome::Absent
    }
}

impl<const BACKWARDS: bool> Kernel for Direct<'_, BACKWARDS> {
    type Output = Outcome;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Outcome {
        let starts = self.text.len() + 1 - self.pattern.len();
        if starts >= S::BYTES {
            self.with(simd)
        } else if starts >= S::Narrow::BYTES {
            self.with(simd.narrow())
        } else if self.text.len() >= S::Narrow::BYTES {
            self.few(simd.narrow(), starts)
        } else if self.text.len() >= Portable::BYTES {
            if starts >= Portable::BYTES { self.with(Portable) } else { self.few(Portable, starts) }
        } else {
            self.verify(low_bits(starts))
        }
    }
}
