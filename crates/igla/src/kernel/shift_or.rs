//! Dozens to millions of short patterns: Shift-Or over hashed q-grams, after Hyperscan's FDR (Wang and others, 2019).
//!
//! The patterns are dealt into eight buckets, one for each bit of a byte. The table's entry for a q-gram has a byte
//! for each of a pattern's first few places: the buckets in which no pattern has that q-gram there. So one look-up
//! speaks about several starts, and a start passes if some bucket is ruled out by none of the samples that it covers.
//! Patterns of one length share buckets, so that each is tested on all the bytes that it has.

use std::ops::Range;

use super::gram::{FACTORS, NEAR_TABLE, Shape, hash};
use super::marks::{BUCKETS, Filter, tile_texts};
use crate::vector::{Backend, Kernel, Simd, TILE, low_bits, memory};

/// The text is taken in groups of this many bytes. A group's entries, each shifted into place, fill a `u64`.
const GROUP: usize = 4;
const GROUPS: usize = TILE / GROUP;
const PAIRS: usize = GROUPS / 2;

/// This many tiles go through each step together.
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
    /// `ignored_bit` count in no byte. The stride is 1, 2 or 4.
    pub(crate) fn new(
        shape: Shape,
        ignored_bit: u8,
        bytes: &[u8],
        patterns: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Self {
        assert!((1..31).contains(&shape.bits));
        let (masks, most) = (shape.masks(ignored_bit), places(shape.stride));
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
        let front = Shape { gram: shape.gram.min(4), ..shape }.masks(ignored_bit);
        // Entries wait here while they are fetched: a byte of the table, and the bits that it keeps.
        let (cells, mut waiting, mut turn) = (table.as_flattened_mut(), [(0, u8::MAX); 32], 0);
        for (at, length) in patterns.map(|pattern| (pattern.start, pattern.len())) {
            // Patterns with one stem share a bucket, where they take no more room than one.
            let (first, share) = buckets[class(length)];
            let bucket = first + ((u64::from(hash::<1>(&front, bytes, at)) * share as u64) >> 32) as usize;
            for place in 0..class(length) {
                let hash = match shape.lanes() {
                    ..=2 => hash::<2>(&masks, bytes, at + place),
                    _ => hash::<4>(&masks, bytes, at + place),
                };
                let cell = 8 * (hash >> (32 - shape.bits)) as usize + 7 - place;
                memory::prefetch(cells.as_ptr().wrapping_add(cell));
                let (cell, kept) = std::mem::replace(&mut waiting[turn % 32], (cell, !(1 << bucket)));
                cells[cell] &= kept;
                turn += 1;
            }
        }
        waiting.into_iter().for_each(|(cell, kept)| cells[cell] &= kept);
        Self { shape, masks, table }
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
        let (table, masks, shift) = (self.table.as_ptr().cast::<u64>(), self.masks, 32 - self.shape.bits);
        // A group's verdicts overlap the next group's by half. So the even groups' lie end to end in one row, and the
        // odd groups' in another, which begins with the group before the batch.
        let (mut even, mut odd) = ([0_u64; BATCH * PAIRS], [0_u64; BATCH * PAIRS + 1]);
        let first: [u32; TURNS] =
            std::array::from_fn(|turn| hash::<LANES>(&self.masks, text, sample(turn)) >> shift);
        // SAFETY: the shift leaves `shape.bits` bits.
        odd[BATCH * PAIRS] = unsafe { verdicts::<STRIDE, TURNS>(table, |turn| first[turn]) };
        let mut entries = [[[0; GROUPS]; TURNS]; BATCH];
        for (batch, marks) in marks.chunks_mut(BATCH).enumerate() {
            let entries = &mut entries[..marks.len()];
            for (text, entries) in tile_texts(&text[batch * BATCH * TILE..], marks.len()).zip(&mut *entries) {
                for (turn, entries) in entries.iter_mut().enumerate() {
                    *entries = hashes::<LANES>(masks, &text[GROUP + sample(turn)..]);
                    for entry in entries {
                        *entry >>= shift;
                    }
                }
                // This keeps the compiler from vectorising across tiles, with gathers and scatters, which is three times as slow.
                std::hint::black_box(entries);
            }
            if 8 << self.shape.bits > NEAR_TABLE {
                for &entry in entries.as_flattened().as_flattened() {
                    memory::prefetch(table.wrapping_add(entry as usize));
                }
            }
            odd[0] = odd[BATCH * PAIRS];
            let rows = even.as_chunks_mut::<PAIRS>().0.iter_mut().zip(odd[1..].as_chunks_mut::<PAIRS>().0);
            for (entries, (even, odd)) in entries.iter().zip(rows) {
                for pair in 0..PAIRS {
                    // SAFETY: the shift has left `shape.bits` bits, a row has two entries for each pair, and the places
                    // are references. Volatile stores keep the compiler from making vectors of this loop, which it would
                    // fill lane by lane.
                    unsafe {
                        // One load fetches the entries of both groups: the loop is bound by its loads.
                        let mut both = [0; TURNS];
                        for (both, entries) in both.iter_mut().zip(entries) {
                            *both = entries.as_ptr().cast::<u64>().add(pair).read_unaligned();
                        }
                        let [first, second] = if cfg!(target_endian = "little") { [0, 32] } else { [32, 0] };
                        let of = |shift: u32| {
                            verdicts::<STRIDE, TURNS>(table, |turn| (both[turn] >> shift) as u32)
                        };
                        std::ptr::write_volatile(&mut even[pair], of(first));
                        std::ptr::write_volatile(&mut odd[pair], of(second));
                    }
                }
            }
            for (tile, marks) in marks.iter_mut().enumerate() {
                let (even, odd) = (bytes_at(&even, tile * TILE), bytes_at(&odd, tile * TILE + GROUP));
                let ruled_out: [u8; TILE] = std::array::from_fn(|start| even[start] | odd[start]);
                *marks = !simd.tile_equal(&ruled_out, u8::MAX);
            }
        }
    }
}

/// The hashes of the sample at the front of each group of `text`. The compiler vectorises this.
#[inline(always)]
fn hashes<const LANES: usize>(masks: [u32; 4], text: &[u8]) -> [u32; GROUPS] {
    let mut hashes = [0_u32; GROUPS];
    for lane in 0..LANES {
        for (hash, word) in hashes.iter_mut().zip(text[4 * lane..][..TILE].as_chunks::<4>().0) {
            *hash = hash.wrapping_add((u32::from_le_bytes(*word) & masks[lane]).wrapping_mul(FACTORS[lane]));
        }
    }
    hashes
}

/// What the samples of a group say of the starts from one group before it: a byte for each, in the order of memory.
///
/// # Safety
/// Each of the entries must be in the table, and not its last.
#[inline(always)]
unsafe fn verdicts<const STRIDE: usize, const TURNS: usize>(
    table: *const u64,
    entry: impl Fn(usize) -> u32,
) -> u64 {
    let mut all = 0;
    for turn in 0..TURNS {
        let skew = GROUP - STRIDE - turn * STRIDE;
        // SAFETY: the eight bytes lie in the entry and the next.
        all |= unsafe { table.add(entry(turn) as usize).byte_add(skew).read_unaligned() };
    }
    all
}

#[inline(always)]
fn bytes_at(row: &[u64], at: usize) -> &[u8; TILE] {
    // SAFETY: integers may be read as bytes, and the borrow stays.
    let bytes = unsafe { std::slice::from_raw_parts(row.as_ptr().cast::<u8>(), size_of_val(row)) };
    bytes[at..].first_chunk().expect("a row has a tile for each of a batch")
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
