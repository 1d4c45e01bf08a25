//! DNA in two bits a letter, and the hashes of its stretches.

use std::ops::Range;

use crate::vector::memory::prefetch;
use crate::vector::{Backend, Kernel, Simd, TILE, low_bits};

/// The letters that one `u64` holds.
pub(super) const WORD: usize = 32;
/// This many stretches are hashed in one loop, which the compiler turns into vector code, and looked up in the next.
pub(super) const BATCH: usize = 512;
/// How many look-ups ahead memory is asked for: about as many loads as a core can have under way.
const AHEAD: usize = 24;
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A text as three bit maps. A is 00, C 01, G 10 and T 11, so a complement has every bit flipped.
#[derive(Default)]
pub(super) struct Packed {
    low: Vec<[u8; 8]>,
    high: Vec<[u8; 8]>,
    /// Which bytes are one of the four letters.
    known: Vec<u64>,
}

struct Pack<'a>(&'a mut Packed, &'a [[u8; TILE]]);

impl Kernel for Pack<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self(Packed { low, high, known }, tiles) = self;
        let (from, to) = (known.len(), known.len() + tiles.len());
        low.resize(to, [0; 8]);
        high.resize(to, [0; 8]);
        known.resize(to, 0);
        let planes = low[from..].iter_mut().zip(&mut high[from..]).zip(&mut known[from..]);
        for (tile, ((low, high), known)) in tiles.iter().zip(planes) {
            let (mut lower, mut bits) = (*tile, [0; 3]);
            lower.iter_mut().for_each(|byte| *byte |= 0x20);
            for at in (0..TILE).step_by(S::BYTES) {
                let letters = simd.load(&lower[at..]);
                let (a, c) = (simd.equal(letters, simd.splat(b'a')), simd.equal(letters, simd.splat(b'c')));
                let (g, t) = (simd.equal(letters, simd.splat(b'g')), simd.equal(letters, simd.splat(b't')));
                bits[0] |= simd.bits(simd.either(c, t)) << at;
                bits[1] |= simd.bits(simd.either(g, t)) << at;
                bits[2] |= simd.bits(a) << at;
            }
            (*low, *high, *known) =
                (bits[0].to_le_bytes(), bits[1].to_le_bytes(), bits[0] | bits[1] | bits[2]);
        }
    }
}

impl Packed {
    pub(super) fn clear(&mut self) {
        self.low.clear();
        self.high.clear();
        self.known.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.known.len() * TILE
    }

    /// Appends the whole tiles of `text`.
    pub(super) fn extend(&mut self, backend: Backend, text: &[u8]) {
        backend.run(Pack(self, text.as_chunks().0));
    }

    /// Appends all of `text`, and enough bytes that are no letters for a word to be read at any place in it.
    pub(super) fn end_with(&mut self, backend: Backend, text: &[u8]) {
        self.extend(backend, text);
        let (rest, mut padded) = (text.as_chunks::<TILE>().1, [0; 2 * TILE]);
        padded[..rest.len()].copy_from_slice(rest);
        self.extend(backend, &padded);
    }

    /// The letters from `at` on: their low bits in the low half, and their high bits in the other.
    #[inline(always)]
    fn word(&self, at: usize) -> u64 {
        let half = |plane: &[[u8; 8]]| {
            let bytes = plane.as_flattened()[at / 8..at / 8 + 8].try_into().expect("there are eight");
            u64::from_le_bytes(bytes) >> (at % 8)
        };
        half(&self.low) & low_bits(WORD) | half(&self.high) << WORD
    }

    /// The first letter in `range`, or with `!wanted` the first other byte; or else the range's end.
    #[inline(always)]
    pub(super) fn first(&self, wanted: bool, range: Range<usize>) -> usize {
        first_bit(&self.known, wanted, range)
    }

    /// How many letters stand directly before `at`, up to a tile.
    #[inline(always)]
    pub(super) fn letters_before(&self, at: usize) -> usize {
        let earlier = (at / TILE).checked_sub(1).map_or(0, |tile| self.known[tile]);
        let both = u128::from(self.known[at / TILE]) << TILE | u128::from(earlier);
        ((both >> (at % TILE)) as u64).leading_ones() as usize
    }

    /// The unbroken runs of `least` letters or more.
    #[inline(always)]
    pub(super) fn runs(&self, least: usize) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        let runs = std::iter::from_fn(move || {
            let start = self.first(true, end..self.len());
            end = self.first(false, start..self.len());
            (start < end).then_some(start..end)
        });
        runs.filter(move |run| run.len() >= least)
    }
}

/// The first place in `range` whose bit is `wanted`, or else the range's end.
#[inline(always)]
pub(super) fn first_bit(bits: &[u64], wanted: bool, range: Range<usize>) -> usize {
    let mut at = range.start;
    while at < range.end {
        match (if wanted { bits[at / 64] } else { !bits[at / 64] }) >> (at % 64) {
            0 => at = (at | 63) + 1,
            rest => return range.end.min(at + rest.trailing_zeros() as usize),
        }
    }
    range.end
}

/// Stretches of one length, and whether each equals its reverse complement.
#[derive(Clone, Copy)]
pub(super) struct Grams {
    pub len: usize,
    pub both_strands: bool,
    /// Drawn at random, so that no reference can be made to collide.
    pub seed: u64,
}

/// The first `len` letters of a word.
#[inline(always)]
fn first(word: u64, len: usize) -> u64 {
    word & (low_bits(len) | low_bits(len) << WORD)
}

/// Their reverse complement.
#[inline(always)]
fn turned(word: u64, len: usize) -> u64 {
    first(!word.reverse_bits().rotate_left(WORD as u32) >> (WORD - len), len)
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = word.wrapping_mul(MULTIPLIER);
    product ^ product >> 32
}

impl Grams {
    /// Where they start in a run that holds one.
    #[inline(always)]
    pub(super) fn starts(self, run: Range<usize>) -> Range<usize> {
        run.start..run.end + 1 - self.len
    }

    /// The word that begins `done` letters into the stretch at `at`, and the same word of its reverse complement.
    #[inline(always)]
    fn words(self, text: &Packed, at: usize, done: usize) -> (u64, u64) {
        let len = WORD.min(self.len - done);
        (first(text.word(at + done), len), turned(text.word(at + self.len - done - len), len))
    }

    /// Whether the stretches at two places are equal.
    #[inline(always)]
    pub(super) fn are_equal(self, (a, in_a): (&Packed, usize), (b, in_b): (&Packed, usize)) -> bool {
        let (mut same, mut opposite, mut done) = (true, self.both_strands, 0);
        while done < self.len {
            let ((forward, reverse), (other, _)) = (self.words(a, in_a, done), self.words(b, in_b, done));
            (same, opposite, done) = (same & (forward == other), opposite & (reverse == other), done + WORD);
        }
        same | opposite
    }

    /// The hashes of the stretches at `places`, of which there are at most a batch.
    #[inline(always)]
    pub(super) fn hash<'a>(
        self,
        text: &Packed,
        places: impl ExactSizeIterator<Item = usize>,
        hashes: &'a mut [u64; BATCH],
    ) -> &'a [u64] {
        let hashes = &mut hashes[..places.len()];
        let ignored = if self.both_strands { 0 } else { u64::MAX };
        if self.len <= WORD {
            for (hash, at) in hashes.iter_mut().zip(places) {
                *hash = text.word(at);
            }
            for hash in &mut *hashes {
                *hash = mix(first(*hash, self.len).min(turned(*hash, self.len) | ignored) ^ self.seed);
            }
        } else {
            for (hash, at) in hashes.iter_mut().zip(places) {
                let (mut forward, mut reverse) = (self.seed, self.seed);
                for done in (0..self.len).step_by(WORD) {
                    let words = self.words(text, at, done);
                    (forward, reverse) = (mix(forward ^ words.0), mix(reverse ^ words.1));
                }
                *hash = mix(forward.min(reverse | ignored));
            }
        }
        hashes
    }
}

/// All the stretches in some runs of a text, a batch at a time.
pub(super) struct Batches<'a, I> {
    text: &'a Packed,
    runs: I,
    grams: Grams,
    left: Range<usize>,
    places: Vec<usize>,
    hashes: [u64; BATCH],
}

impl<'a, I: Iterator<Item = Range<usize>>> Batches<'a, I> {
    pub(super) fn new(text: &'a Packed, runs: I, grams: Grams) -> Self {
        Self { text, runs, grams, left: 0..0, places: Vec::new(), hashes: [0; BATCH] }
    }

    /// The places of the next ones, and their hashes.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<(&[usize], &[u64])> {
        self.places.clear();
        while self.places.len() < BATCH {
            if self.left.is_empty() {
                let Some(run) = self.runs.next() else { break };
                self.left = self.grams.starts(run);
            }
            let end = self.left.end.min(self.left.start + BATCH - self.places.len());
            self.places.extend(std::mem::replace(&mut self.left.start, end)..end);
        }
        let hashes = self.grams.hash(self.text, self.places.iter().copied(), &mut self.hashes);
        (!hashes.is_empty()).then_some((&self.places, hashes))
    }
}

/// Which of `len` slots a hash picks, by its high half.
#[inline(always)]
pub(super) fn slot(hash: u64, len: usize) -> usize {
    (((hash >> 32) * len as u64) >> 32) as usize
}

/// Starts loading the slots that the first look-ups of a batch will need.
#[inline(always)]
pub(super) fn fetch_first<T>(slots: &[T], hashes: &[u64]) {
    for &hash in hashes.iter().take(AHEAD) {
        prefetch(slots.as_ptr().wrapping_add(slot(hash, slots.len())));
    }
}

/// Does the same for a look-up some way after the one at `index`.
#[inline(always)]
pub(super) fn fetch_after<T>(slots: &[T], hashes: &[u64], index: usize) {
    if let Some(&hash) = hashes.get(index + AHEAD) {
        prefetch(slots.as_ptr().wrapping_add(slot(hash, slots.len())));
    }
}
