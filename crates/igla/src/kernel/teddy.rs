//! A few patterns: a filter that lives in registers, after Hyperscan's Teddy.
//!
//! The patterns are dealt into eight buckets, one for each bit of a byte. For each of the first few places, two
//! tables of 16 bytes say which buckets have a pattern with that low, and that high, half of a byte there. One
//! shuffle looks up a whole vector of text in such a table. A start passes if some bucket survives all places.

use super::marks::{Filter, reach};
use crate::vector::{Backend, CHUNK, Kernel, Shuffle, Simd};

pub(crate) const MAX_PLACES: usize = 6;
pub(crate) const BUCKETS: usize = 8;

/// The low and the high halves of bytes that a bucket accepts at one place, as sets.
type Halves = [u16; 2];

pub(crate) struct Teddy {
    tables: [[[u8; 16]; 2]; MAX_PLACES],
    places: usize,
}

/// The chance that a byte of the text is accepted.
fn chance([low, high]: Halves, frequencies: &[f32; 256]) -> f32 {
    let members = |mut set: u16| {
        std::iter::from_fn(move || {
            let member = (set != 0).then(|| set.trailing_zeros() as usize);
            set &= set.wrapping_sub(1);
            member
        })
    };
    if low & high == u16::MAX {
        return 1.0;
    }
    members(high).flat_map(|high| members(low).map(move |low| frequencies[high << 4 | low])).sum()
}

impl Teddy {
    /// Each pattern goes to the bucket where it lets least more text pass, if bytes occur with the given
    /// frequencies. Past its end a pattern accepts any byte.
    pub(crate) fn new(mut patterns: Vec<&[u8]>, places: usize, frequencies: &[f32; 256]) -> Self {
        patterns.iter_mut().for_each(|pattern| *pattern = &pattern[..places.min(pattern.len())]);
        patterns.sort_unstable_by_key(|&pattern| (pattern.len(), pattern));
        patterns.dedup();
        let mut buckets = [([[0; 2]; MAX_PLACES], 0.0); BUCKETS];
        for pattern in patterns {
            let mut best = (f32::INFINITY, 0, buckets[0]);
            for (i, &(mut sets, before)) in buckets.iter().enumerate() {
                let mut after = 1.0;
                for (place, set) in sets[..places].iter_mut().enumerate() {
                    *set = match pattern.get(place) {
                        Some(byte) => [set[0] | 1 << (byte & 15), set[1] | 1 << (byte >> 4)],
                        None => [u16::MAX; 2],
                    };
                    after *= chance(*set, frequencies);
                }
                if after - before < best.0 {
                    best = (after - before, i, (sets, after));
                }
            }
            buckets[best.1] = best.2;
        }
        let mut tables = [[[0; 16]; 2]; MAX_PLACES];
        for (bit, (sets, _)) in buckets.iter().enumerate() {
            for (table, set) in tables.as_flattened_mut().iter_mut().zip(sets.as_flattened()) {
                for (half, entry) in table.iter_mut().enumerate() {
                    *entry |= ((set >> half & 1) as u8) << bit;
                }
            }
        }
        Self { tables, places }
    }
}

impl Filter for Teddy {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { teddy: self, text, marks });
    }
}

struct Mark<'a> {
    teddy: &'a Teddy,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Mark<'_> {
    #[inline(always)]
    fn with<S: Shuffle, const PLACES: usize>(self, simd: S) {
        let mut tables = [(simd.splat(0), simd.splat(0)); PLACES];
        for (pair, [low, high]) in tables.iter_mut().zip(&self.teddy.tables) {
            *pair = (simd.table(low), simd.table(high));
        }
        for (chunk, marks) in self.marks.iter_mut().enumerate() {
            let text = reach(self.text, chunk);
            let mut bits = 0;
            for part in 0..CHUNK / S::BYTES {
                let mut buckets = simd.splat(u8::MAX);
                for (place, &(low, high)) in tables.iter().enumerate() {
                    let bytes = simd.load(&text[part * S::BYTES + place..]);
                    buckets = simd.and(buckets, simd.look_up(low, high, bytes));
                }
                bits |= simd.nonzero(buckets) << (part * S::BYTES);
            }
            *marks = bits;
        }
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let tables = &self.teddy.tables[..self.teddy.places];
        for (chunk, marks) in self.marks.iter_mut().enumerate() {
            let text = reach(self.text, chunk);
            *marks = (0..CHUNK).fold(0, |bits, start| {
                let buckets =
                    tables.iter().zip(&text[start..]).fold(u8::MAX, |buckets, ([low, high], &byte)| {
                        buckets & low[usize::from(byte & 15)] & high[usize::from(byte >> 4)]
                    });
                bits | u64::from(buckets != 0) << start
            });
        }
    }

    #[inline(always)]
    fn run_with_shuffles<S: Shuffle>(self, simd: S) {
        match self.teddy.places {
            1 => self.with::<S, 1>(simd),
            2 => self.with::<S, 2>(simd),
            3 => self.with::<S, 3>(simd),
            4 => self.with::<S, 4>(simd),
            5 => self.with::<S, 5>(simd),
            _ => self.with::<S, MAX_PLACES>(simd),
        }
    }
}
