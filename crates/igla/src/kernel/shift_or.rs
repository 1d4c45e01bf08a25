//! Dozens to millions of short patterns: Shift-Or over hashed q-grams, after Hyperscan's FDR (Wang and others, 2019).
//!
//! The patterns are dealt into eight buckets, one for each bit of a byte. The table's entry for a q-gram has a byte
//! for each of a pattern's first few places: the buckets in which no pattern has that q-gram there. So one look-up
//! speaks about several starts, and a start passes if some bucket is ruled out by none of the samples that it covers.
//! Patterns of one length share buckets, so that each is tested on all the bytes that it has.

use std::ops::Range;

use super::gram::{FACTORS, NEAR_TABLE, Shape, hash};
use super::marks::{BUCKETS, Filter, reach};
use crate::vector::{Backend, CHUNK, Kernel, Simd, low_bits, memory};

/// The text is taken in groups of so many bytes. A group's entries, each shifted into place, fill a `u64`.
const GROUP: usize = 4;
const GROUPS: usize = CHUNK / GROUP;

/// So many chunks go through each step together.
const BATCH: usize = 4;

/// How many places of a pattern an entry speaks about.
pub(crate) const fn places(stride: usize) -> usize {
    GROUP + stride
}

pub(crate) struct ShiftOr {
    shape: Shape,
    masks: [u32; 4],
    /// In each entry, place 0 is the last byte. The bytes before the last place are zero, so that an entry is shifted
    /// by loading it from a little earlier or later. For the same reason a zero entry follows the last.
    table: Vec<[u8; 8]>,
}

/// Deals the buckets among the patterns, given how many there are with each number of places. Returns the first
/// bucket of each such class, and how many it has.
fn deal(counts: [usize; 9]) -> [(usize, usize); 9] {
    let mut shares = counts.map(|count| count.min(1));
    for _ in shares.iter().sum()..BUCKETS {
        let crowded = (0..counts.len()).max_by_key(|&class| counts[class] / shares[class].max(1));
        shares[crowded.unwrap_or(0)] += 1;
    }
    std::array::from_fn(|class| (shares[..class].iter().sum(), shares[class]))
}

impl ShiftOr {
    /// Takes where each pattern lies in `bytes`; it has at least `shape.width()` of them. The bits of
    /// `blur` count in no byte. The stride is 1, 2 or 4.
    pub(crate) fn new(
        shape: Shape,
        blur: u8,
        bytes: &[u8],
        patterns: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Self {
        assert!((1..31).contains(&shape.bits));
        let (masks, most) = (shape.masks(blur), places(shape.stride));
        let class = |length: usize| (length + 1 - shape.gram).min(most);
        let mut counts = [0; 9];
        patterns.clone().for_each(|pattern| counts[class(pattern.len())] += 1);
        let buckets = deal(counts);

        // A bucket is ruled out at every place that its patterns have, and an empty one everywhere.
        let mut blank = [0; 8];
        for place in 0..most {
            let past_the_end = (1..=place).filter(|&class| counts[class] > 0).map(|class| buckets[class]);
            blank[7 - place] =
                !past_the_end.fold(0, |all, (first, share)| all | low_bits(share) << first) as u8;
        }
        let mut table = memory::table((1 << shape.bits) + 1, blank);
        table[1 << shape.bits] = [0; 8];
        let front = Shape { gram: shape.gram.min(4), ..shape }.masks(blur);
        for (at, length) in patterns.map(|pattern| (pattern.start, pattern.len())) {
            // Patterns with one stem share a bucket, where they take no more room than one.
            let (first, share) = buckets[class(length)];
            let bucket = first + ((u64::from(hash::<1>(&front, bytes, at)) * share as u64) >> 32) as usize;
            for place in 0..class(length) {
                let hash = match shape.lanes() {
                    ..=2 => hash::<2>(&masks, bytes, at + place),
                    _ => hash::<4>(&masks, bytes, at + place),
                };
                table[(hash >> (32 - shape.bits)) as usize][7 - place] &= !(1 << bucket);
            }
        }
        Self { shape, masks, table }
    }

    /// The table's entries for the sample at the front of each group of `text`. The compiler vectorises this.
    #[inline(always)]
    fn entries<const LANES: usize>(&self, text: &[u8], out: &mut [u32; GROUPS]) {
        let mut hashes = [0_u32; GROUPS];
        for lane in 0..LANES {
            let words = text[4 * lane..][..CHUNK].as_chunks::<4>().0;
            for (hash, word) in hashes.iter_mut().zip(words) {
                *hash = hash
                    .wrapping_add((u32::from_le_bytes(*word) & self.masks[lane]).wrapping_mul(FACTORS[lane]));
            }
        }
        for (out, hash) in out.iter_mut().zip(hashes) {
            *out = hash >> (32 - self.shape.bits);
        }
    }

    /// What a sample says of the starts from one group before its own. It is the `turn`th of its group.
    ///
    /// # Safety
    /// `entry` must have at most `shape.bits` bits, and `turn * STRIDE` must be less than [`GROUP`].
    #[inline(always)]
    unsafe fn verdict<const STRIDE: usize>(&self, entry: u32, turn: usize) -> u64 {
        let skew = GROUP - STRIDE - turn * STRIDE;
        // SAFETY: the eight bytes lie in the entry and the next, and another entry follows the last.
        u64::from_le_bytes(unsafe { *self.table.as_ptr().add(entry as usize).byte_add(skew) })
    }

    /// `TURNS` is the number of samples in a group.
    #[inline(always)]
    fn mark_with<S: Simd, const STRIDE: usize, const TURNS: usize, const LANES: usize>(
        &self,
        simd: S,
        text: &[u8],
        marks: &mut [u64],
    ) {
        let sample = |turn: usize| turn * STRIDE + STRIDE - 1;
        let mut earlier = 0;
        for turn in 0..TURNS {
            let entry = hash::<LANES>(&self.masks, text, sample(turn)) >> (32 - self.shape.bits);
            // SAFETY: the shift leaves `shape.bits` bits.
            earlier |= unsafe { self.verdict::<STRIDE>(entry, turn) };
        }
        let mut entries = [[[0; GROUPS]; TURNS]; BATCH];
        let mut ruled_out = [[0_u32; GROUPS]; BATCH];
        for (batch, marks) in marks.chunks_mut(BATCH).enumerate() {
            let entries = &mut entries[..marks.len()];
            for (chunk, entries) in entries.iter_mut().enumerate() {
                let text = reach(text, batch * BATCH + chunk);
                for (turn, entries) in entries.iter_mut().enumerate() {
                    self.entries::<LANES>(&text[GROUP + sample(turn)..], entries);
                }
            }
            if 8 << self.shape.bits > NEAR_TABLE {
                for &entry in entries.as_flattened().as_flattened() {
                    memory::prefetch(self.table.as_ptr().wrapping_add(entry as usize));
                }
            }
            for (entries, ruled_out) in entries.iter().zip(&mut ruled_out) {
                for (group, ruled_out) in ruled_out.iter_mut().enumerate() {
                    let mut verdicts = 0;
                    for (turn, entries) in entries.iter().enumerate() {
                        // SAFETY: `entries` has left `shape.bits` bits.
                        verdicts |= unsafe { self.verdict::<STRIDE>(entries[group], turn) };
                    }
                    let both = (earlier >> 32) as u32 | verdicts as u32;
                    // SAFETY: the place is a reference. A volatile store keeps the compiler from making vectors of
                    // this loop, which would put each entry into a lane by itself.
                    unsafe { std::ptr::write_volatile(ruled_out, both) };
                    earlier = verdicts;
                }
            }
            for (marks, ruled_out) in marks.iter_mut().zip(&ruled_out) {
                *marks = !simd.chunk_equal(ruled_out.map(u32::to_le_bytes).as_flattened(), u8::MAX);
            }
        }
    }
}

impl Filter for ShiftOr {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { filter: self, text, marks });
    }
}

struct Mark<'a> {
    filter: &'a ShiftOr,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Mark<'_> {
    #[inline(always)]
    fn with<S: Simd, const LANES: usize>(self, simd: S) {
        let Self { filter, text, marks } = self;
        match filter.shape.stride {
            1 => filter.mark_with::<S, 1, 4, LANES>(simd, text, marks),
            2 => filter.mark_with::<S, 2, 2, LANES>(simd, text, marks),
            _ => filter.mark_with::<S, 4, 1, LANES>(simd, text, marks),
        }
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        match self.filter.shape.lanes() {
            1 => self.with::<S, 1>(simd),
            2 => self.with::<S, 2>(simd),
            _ => self.with::<S, 4>(simd),
        }
    }
}
