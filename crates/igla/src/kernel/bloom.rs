//! Many patterns: a Bloom filter of their q-grams, asked at every s-th position of the text.
//!
//! Each pattern enters the q-grams at its first s offsets, so an occurrence covers one sample wherever it
//! starts. A q-gram's hash picks one word of the table and three rotations of it. In the rotated word each of the
//! s starts that the sample serves has a bit of its own, so one look-up answers for all of them separately.

use super::marks::{Filter, reach};
use crate::vector::{Backend, CHUNK, Gather, Kernel, Portable, Simd, low_bits, memory, word_at};

pub(crate) const MAX_GRAM: usize = 16;

/// A larger table does not stay in the second cache, so its words are fetched in a pass of their own.
const NEAR_BITS: u32 = 17;

/// A hash is the sum of a q-gram's 32-bit lanes, each times its factor.
const FACTORS: [u32; 4] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D, 0x27D4_EB2F];
/// The rotations are the hash times this, shifted by these.
const MIX: u32 = 0x2C1B_3C6D;
const ROTATIONS: [u32; 3] = [27, 22, 17];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// q, at most [`MAX_GRAM`].
    pub gram: usize,
    /// s, a power of two up to 16.
    pub stride: usize,
    /// The table has 2 to this power words.
    pub bits: u32,
}

impl Shape {
    /// How many bytes of each pattern the filter knows.
    pub(crate) fn width(self) -> usize {
        self.gram + self.stride - 1
    }
}

/// The bits that stand for a sample's starts. Up to a stride of 4 they are the top bits of bytes, which a vector
/// turns into marks in one step.
#[inline(always)]
fn flags(stride: usize) -> u32 {
    (if stride <= 4 { 0x8080_8080 & low_bits(8 * stride) } else { low_bits(stride) }) as u32
}

pub(crate) struct Bloom {
    shape: Shape,
    /// Which bytes of each lane belong to the q-gram.
    masks: [u32; 4],
    table: Vec<u32>,
}

impl Bloom {
    pub(crate) fn new(shape: Shape) -> Self {
        assert!((1..31).contains(&shape.bits));
        let masks = [0, 4, 8, 12].map(|before| low_bits(8 * shape.gram.saturating_sub(before)) as u32);
        Self { shape, masks, table: memory::table(1 << shape.bits, 0) }
    }

    /// Enters the patterns that begin at the given places of `bytes`. Each has at least `shape.width()` bytes.
    pub(crate) fn extend(&mut self, bytes: &[u8], patterns: impl Iterator<Item = usize>) {
        let stride = self.shape.stride;
        // Entries wait here while their words are fetched.
        let mut waiting = [(0, 0); 32];
        let mut turn = 0;
        for pattern in patterns {
            for start in 0..stride {
                let at = pattern + stride - 1 - start;
                let hash =
                    if self.shape.gram <= 8 { self.hash::<2>(bytes, at) } else { self.hash::<4>(bytes, at) };
                let flag: u32 = if stride <= 4 { 0x80 << (8 * start) } else { 1 << start };
                let bits = ROTATIONS
                    .iter()
                    .fold(0, |bits, by| bits | flag.rotate_left(hash.wrapping_mul(MIX) >> by));
                if self.shape.bits <= NEAR_BITS {
                    let place = self.place(hash);
                    self.table[place] |= bits;
                    continue;
                }
                self.prefetch(hash);
                let (place, bits) = std::mem::replace(&mut waiting[turn % 32], (self.place(hash), bits));
                self.table[place] |= bits;
                turn += 1;
            }
        }
        for (place, bits) in waiting {
            self.table[place] |= bits;
        }
    }

    /// The hash of a q-gram that fits in `LANES` lanes.
    #[inline(always)]
    fn hash<const LANES: usize>(&self, text: &[u8], at: usize) -> u32 {
        let gram = [word_at(text, at), if LANES > 2 { word_at(text, at + 8) } else { 0 }];
        let mut hash = 0_u32;
        for (i, factor) in FACTORS[..LANES].iter().enumerate() {
            let lane = (gram[i / 2] >> (i % 2 * 32)) as u32 & self.masks[i];
            hash = hash.wrapping_add(lane.wrapping_mul(*factor));
        }
        hash
    }

    #[inline(always)]
    fn place(&self, hash: u32) -> usize {
        (hash >> (32 - self.shape.bits)) as usize
    }

    #[inline(always)]
    fn prefetch(&self, hash: u32) {
        memory::prefetch(self.table.as_ptr().wrapping_add(self.place(hash)));
    }

    /// Marks chunks without vectors.
    #[inline(always)]
    fn one_by_one<const STRIDE: usize, const LANES: usize>(&self, text: &[u8], marks: &mut [u64]) {
        if self.shape.bits > NEAR_BITS {
            for at in (STRIDE - 1..marks.len() * CHUNK).step_by(STRIDE) {
                self.prefetch(self.hash::<LANES>(text, at));
            }
        }
        let part = STRIDE.max(8);
        for (chunk, marks) in marks.iter_mut().enumerate() {
            let (text, mut bits) = (reach(text, chunk), 0);
            for i in 0..CHUNK / part {
                let mut answers = 0;
                for sample in 0..part / STRIDE {
                    let hash = self.hash::<LANES>(text, i * part + sample * STRIDE + STRIDE - 1);
                    let (word, mut answer) = (self.table[self.place(hash)], flags(STRIDE));
                    for by in ROTATIONS {
                        answer &= word.rotate_right(hash.wrapping_mul(MIX) >> by);
                    }
                    answers |= u64::from(answer) << (8 * sample * STRIDE);
                }
                bits |= (if STRIDE <= 4 { Portable.bits(answers) } else { answers }) << (i * part);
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
    masks: [S::Vector; 4],
    factors: [S::Vector; 4],
}

impl<'a, S: Gather, const STRIDE: usize, const LANES: usize> Lanes<'a, S, STRIDE, LANES> {
    /// How many neighbouring lanes of one load belong to the same q-gram.
    const SHARED: usize = STRIDE.div_ceil(4);
    /// How many starts one vector of hashes spans. With a stride under 4 it serves only some of them.
    const SPAN: usize = Self::SHARED * S::BYTES;

    #[inline(always)]
    fn new(simd: S, bloom: &'a Bloom) -> Self {
        let (mut masks, mut factors) = ([simd.splat(0); 4], [simd.splat(0); 4]);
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

    /// The hashes of the samples at `at`, `at + STRIDE.max(4)` and so on, one in each lane.
    #[inline(always)]
    fn hashes(&self, text: &[u8], at: usize) -> S::Vector {
        let (simd, text) = (self.simd, &text[at..at + Self::SPAN + MAX_GRAM]);
        let mut sums = [simd.splat(0); 4];
        for (i, sum) in sums[..Self::SHARED].iter_mut().enumerate() {
            for load in 0..LANES / Self::SHARED {
                let lanes =
                    simd.and(simd.load(&text[i * S::BYTES + 4 * Self::SHARED * load..]), self.masks[load]);
                *sum = simd.add(*sum, simd.multiply(lanes, self.factors[load]));
            }
        }
        match Self::SHARED {
            1 => sums[0],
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
        let mut answers = simd.splat_lanes(flags(STRIDE));
        for by in ROTATIONS {
            answers =
                simd.and(answers, simd.rotate_right(words, simd.shift_right(mixed, simd.splat_lanes(by))));
        }
        answers
    }

    #[inline(always)]
    fn fetch(&self, text: &[u8], starts: usize) {
        for from in (0..starts).step_by(Self::SPAN) {
            for turn in 0..4_usize.div_ceil(STRIDE) {
                let hashes = self.hashes(text, from + turn * STRIDE + STRIDE - 1);
                // Without the barrier the lanes are taken out of the vector one by one, which is slower.
                let places = std::hint::black_box(self.simd.lanes(self.simd.shift_right(hashes, self.shift)));
                for &place in &places[..S::BYTES / 4] {
                    memory::prefetch(self.table.as_ptr().wrapping_add(place as usize));
                }
            }
        }
    }

    /// Marks a group of chunks: one, or as many as a vector of hashes spans.
    #[inline(always)]
    fn mark(&self, text: &[u8], marks: &mut [u64]) {
        let simd = self.simd;
        if STRIDE > 4 {
            let packed = simd.pack(self.ask(self.hashes(text, STRIDE - 1)), STRIDE);
            return marks.copy_from_slice(&packed[..Self::SPAN / CHUNK]);
        }
        let (text, mut bits) = (reach(text, 0), 0);
        for part in 0..CHUNK / S::BYTES {
            let mut answers = simd.splat(0);
            for turn in 0..4 / STRIDE {
                let answer = self.ask(self.hashes(text, part * S::BYTES + turn * STRIDE + STRIDE - 1));
                answers =
                    simd.or(answers, simd.shift_left(answer, simd.splat_lanes((8 * turn * STRIDE) as u32)));
            }
            bits |= simd.top_bits(answers) << (part * S::BYTES);
        }
        marks[0] = bits;
    }
}

struct Mark<'a> {
    bloom: &'a Bloom,
    text: &'a [u8],
    marks: &'a mut [u64],
}

/// Calls a method with the stride, and the number of lanes that a q-gram fills, as constants.
macro_rules! for_shape {
    ($shape:expr, $on:ident.$method:ident$(::<$simd:ident>)?($($argument:expr),*)) => {
        match ($shape.stride, $shape.gram) {
            (1, ..=4) => $on.$method::<$($simd,)? 1, 1>($($argument),*),
            (1, ..=8) => $on.$method::<$($simd,)? 1, 2>($($argument),*),
            (1, _) => $on.$method::<$($simd,)? 1, 4>($($argument),*),
            (2, ..=4) => $on.$method::<$($simd,)? 2, 1>($($argument),*),
            (2, ..=8) => $on.$method::<$($simd,)? 2, 2>($($argument),*),
            (2, _) => $on.$method::<$($simd,)? 2, 4>($($argument),*),
            (4, ..=4) => $on.$method::<$($simd,)? 4, 1>($($argument),*),
            (4, ..=8) => $on.$method::<$($simd,)? 4, 2>($($argument),*),
            (4, _) => $on.$method::<$($simd,)? 4, 4>($($argument),*),
            (8, ..=8) => $on.$method::<$($simd,)? 8, 2>($($argument),*),
            (8, _) => $on.$method::<$($simd,)? 8, 4>($($argument),*),
            _ => $on.$method::<$($simd,)? 16, 4>($($argument),*),
        }
    };
}

impl Mark<'_> {
    #[inline(always)]
    fn in_lanes<S: Gather, const STRIDE: usize, const LANES: usize>(self, simd: S) {
        let Self { bloom, text, marks } = self;
        let lanes = Lanes::<S, STRIDE, LANES>::new(simd, bloom);
        let group = Lanes::<S, STRIDE, LANES>::SPAN.div_ceil(CHUNK);
        let (whole, rest) = marks.split_at_mut(marks.len() / group * group);
        if bloom.shape.bits > NEAR_BITS {
            lanes.fetch(text, whole.len() * CHUNK);
        }
        for (i, marks) in whole.chunks_exact_mut(group).enumerate() {
            lanes.mark(&text[i * group * CHUNK..], marks);
        }
        if group > 1 {
            bloom.one_by_one::<STRIDE, LANES>(&text[whole.len() * CHUNK..], rest);
        }
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { bloom, text, marks } = self;
        for_shape!(bloom.shape, bloom.one_by_one(text, marks));
    }

    #[inline(always)]
    fn run_with_gathers<S: Gather>(self, simd: S) {
        let mark = self;
        for_shape!(mark.bloom.shape, mark.in_lanes::<S>(simd));
    }
}
