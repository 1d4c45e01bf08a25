//! Long patterns: a Bloom filter of their q-grams, asked at every 8th or 16th position of the text.
//!
//! With a stride of s, each pattern enters the q-grams at its first s offsets, so an occurrence covers one sample
//! wherever it starts. A q-gram's hash picks one word of the table and three rotations of it. In the rotated word each
//! of the s starts that the sample serves has a bit of its own, so one look-up answers for all of them separately.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::gram::{FACTORS, MAX_GRAM, NEAR_TABLE, Shape, hash};
use super::marks::{Filter, tile_texts};
use crate::pool;
use crate::vector::{Backend, Gather, Kernel, Simd, TILE, low_bits, memory};

/// The rotations are the hash times this, shifted by these.
const MIX: u32 = 0x2C1B_3C6D;
const ROTATIONS: [u32; 3] = [27, 22, 17];

pub(crate) struct Bloom {
    shape: Shape,
    masks: [u32; 4],
    table: Vec<u32>,
}

impl Bloom {
    /// Enters `count` patterns. `begin` tells where each is in `bytes`; it has at least `shape.width()` of them.
    pub(crate) fn new(
        shape: Shape,
        ignored_bit: u8,
        bytes: &[u8],
        (count, begin): (usize, impl Fn(usize) -> usize + Sync),
        threads: usize,
    ) -> Self {
        assert!((1..31).contains(&shape.bits));
        let mut table = memory::table(1 << shape.bits, 0);
        let (masks, words) = (shape.masks(ignored_bit), memory::shared(&mut table));
        let (alone, share) = (threads == 1, count.div_ceil(threads).max(1));
        pool::collect(threads, (0..count).step_by(share), |first| {
            let set = |(word, bits): (&AtomicU32, u32)| match alone {
                true => word.store(word.load(Relaxed) | bits, Relaxed),
                false => _ = word.fetch_or(bits, Relaxed),
            };
            // Entries wait here while their words are fetched.
            let (mut waiting, mut turn) = ([(&words[0], 0); 32], 0);
            for pattern in (first..count.min(first + share)).map(&begin) {
                for start in 0..shape.stride {
                    let hash = hash::<4>(&masks, bytes, pattern + shape.stride - 1 - start);
                    let rotated = |by| (1_u32 << start).rotate_left(hash.wrapping_mul(MIX) >> by);
                    let bits = ROTATIONS.iter().fold(0, |bits, by| bits | rotated(by));
                    let word = &words[(hash >> (32 - shape.bits)) as usize];
                    memory::prefetch(word);
                    set(std::mem::replace(&mut waiting[turn % 32], (word, bits)));
                    turn += 1;
                }
            }
            waiting.into_iter().for_each(set);
        });
        Self { shape, masks, table }
    }

    #[inline(always)]
    fn is_far(&self) -> bool {
        4 << self.shape.bits > NEAR_TABLE
    }

    /// Marks tiles without vectors.
    #[inline(always)]
    fn one_by_one<const STRIDE: usize, const LANES: usize>(&self, text: &[u8], marks: &mut [u64]) {
        let place = |hash: u32| (hash >> (32 - self.shape.bits)) as usize;
        if self.is_far() {
            for at in (STRIDE - 1..marks.len() * TILE).step_by(STRIDE) {
                memory::prefetch(self.table.as_ptr().wrapping_add(place(hash::<LANES>(
                    &self.masks,
                    text,
                    at,
                ))));
            }
        }
        for (text, marks) in tile_texts(text, marks.len()).zip(marks) {
            let mut bits = 0;
            for from in (0..TILE).step_by(STRIDE) {
                let hash = hash::<LANES>(&self.masks, text, from + STRIDE - 1);
                let (word, mut answer) = (self.table[place(hash)], low_bits(STRIDE) as u32);
                for by in ROTATIONS {
                    answer &= word.rotate_right(hash.wrapping_mul(MIX) >> by);
                }
                bits |= u64::from(answer) << from;
            }
            *marks = bits;
        }
    }
}

impl Filter for Bloom {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { bloom: self, text, marks });
    }
}

/// A filter's constants in vectors.
struct Lanes<'a, S: Gather, const STRIDE: usize, const LANES: usize> {
    simd: S,
    table: &'a [u32],
    shift: S::Vector,
    /// For each of the loads that make up a q-gram.
    masks: [S::Vector; 2],
    factors: [S::Vector; 2],
}

impl<'a, S: Gather, const STRIDE: usize, const LANES: usize> Lanes<'a, S, STRIDE, LANES> {
    /// How many neighbouring lanes of one load belong to the same q-gram.
    const SHARED: usize = STRIDE / 4;
    /// How many starts one vector of hashes serves.
    const SPAN: usize = Self::SHARED * S::BYTES;

    #[inline(always)]
    fn new(simd: S, bloom: &'a Bloom) -> Self {
        let (mut masks, mut factors) = ([simd.splat(0); 2], [simd.splat(0); 2]);
        for load in 0..LANES / Self::SHARED {
            let (mut mask, mut factor) = ([[0; 4]; 4], [[0; 4]; 4]);
            for lane in 0..4 {
                let of_gram = load * Self::SHARED + lane % Self::SHARED;
                (mask[lane], factor[lane]) =
                    (bloom.masks[of_gram].to_le_bytes(), FACTORS[of_gram].to_le_bytes());
            }
            masks[load] = simd.table(mask.as_flattened().first_chunk().expect("four lanes"));
            factors[load] = simd.table(factor.as_flattened().first_chunk().expect("four lanes"));
        }
        Self { simd, table: &bloom.table, shift: simd.splat_lanes(32 - bloom.shape.bits), masks, factors }
    }

    /// The hashes of the samples that serve the starts from `from`, one in each lane.
    #[inline(always)]
    fn hashes(&self, text: &[u8], from: usize) -> S::Vector {
        let (simd, text) = (self.simd, &text[from + STRIDE - 1..][..Self::SPAN + MAX_GRAM]);
        let mut sums = [simd.splat(0); 4];
        for (i, sum) in sums[..Self::SHARED].iter_mut().enumerate() {
            for load in 0..LANES / Self::SHARED {
                let lanes = simd.and(simd.load(&text[i * S::BYTES + STRIDE * load..]), self.masks[load]);
                *sum = simd.add(*sum, simd.multiply(lanes, self.factors[load]));
            }
        }
        match Self::SHARED {
            2 => simd.add_pairs(sums[0], sums[1]),
            _ => simd.add_pairs(simd.add_pairs(sums[0], sums[1]), simd.add_pairs(sums[2], sums[3])),
        }
    }

    #[inline(always)]
    fn ask(&self, hashes: S::Vector) -> S::Vector {
        let simd = self.simd;
        // SAFETY: the shift leaves `shape.bits` bits, and the table has a word for each such number.
        let words = unsafe { simd.gather(self.table, simd.shift_right(hashes, self.shift)) };
        let mixed = simd.multiply(hashes, simd.splat_lanes(MIX));
        let mut answers = simd.splat_lanes(low_bits(STRIDE) as u32);
        for by in ROTATIONS {
            answers =
                simd.and(answers, simd.rotate_right(words, simd.shift_right(mixed, simd.splat_lanes(by))));
        }
        answers
    }

    #[inline(always)]
    fn fetch(&self, text: &[u8], starts: usize) {
        for from in (0..starts).step_by(Self::SPAN) {
            let places = self.simd.shift_right(self.hashes(text, from), self.shift);
            // Without the barrier the lanes are taken out of the vector one by one, which is slower.
            for &place in &std::hint::black_box(self.simd.lanes(places))[..S::BYTES / 4] {
                memory::prefetch(self.table.as_ptr().wrapping_add(place as usize));
            }
        }
    }
}

struct Mark<'a> {
    bloom: &'a Bloom,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Mark<'_> {
    #[inline(always)]
    fn in_lanes<S: Gather, const STRIDE: usize, const LANES: usize>(self, simd: S) {
        let Self { bloom, text, marks } = self;
        let lanes = Lanes::<S, STRIDE, LANES>::new(simd, bloom);
        // A vector of hashes serves a group of tiles, or half of one tile.
        let span = Lanes::<S, STRIDE, LANES>::SPAN;
        let group = span.div_ceil(TILE);
        let (whole, rest) = marks.split_at_mut(marks.len() / group * group);
        if bloom.is_far() {
            lanes.fetch(text, whole.len() * TILE);
        }
        for (i, marks) in whole.chunks_exact_mut(group).enumerate() {
            let from = i * group * TILE;
            marks.copy_from_slice(&simd.pack(lanes.ask(lanes.hashes(text, from)), STRIDE)[..group]);
            if span < TILE {
                marks[0] |= simd.pack(lanes.ask(lanes.hashes(text, from + span)), STRIDE)[0] << (TILE / 2);
            }
        }
        bloom.one_by_one::<STRIDE, LANES>(&text[whole.len() * TILE..], rest);
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { bloom, text, marks } = self;
        match (bloom.shape.stride, bloom.shape.gram) {
            (8, ..=8) => bloom.one_by_one::<8, 2>(text, marks),
            (8, _) => bloom.one_by_one::<8, 4>(text, marks),
            _ => bloom.one_by_one::<16, 4>(text, marks),
        }
    }

    #[inline(always)]
    fn run_with_gathers<S: Gather>(self, simd: S) {
        match (self.bloom.shape.stride, self.bloom.shape.gram) {
            (8, ..=8) => self.in_lanes::<S, 8, 2>(simd),
            (8, _) => self.in_lanes::<S, 8, 4>(simd),
            _ => self.in_lanes::<S, 16, 4>(simd),
        }
    }
}
