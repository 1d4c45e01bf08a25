//! A Bloom filter that rules out a stride of starts with one look-up.
//!
//! The k-mers that start at `stride` places in a row all hold the gram of `k - stride + 1` letters that begins at the
//! last of those places. If that gram is nowhere in the reference, none of them is. Overlapping k-mers share their
//! grams, so for a genome a long stride costs no memory; a list of separate k-mers has `stride` grams for each.

use super::packed::{BATCH, Batches, Grams, Packed, WORD, fetch_after, fetch_first, slot};
use crate::vector::{Backend, Kernel, Simd, memory};

/// With four bits set for each gram, one other gram in 200 passes.
const BITS_A_GRAM: usize = 16;
/// A filter of this many words fits the nearest cache, and a smaller one would only pass more.
const LEAST_WORDS: usize = 2 << 10;
/// A stride may bring this many grams, or this many for each k-mer. More would take longer to enter than they save on a
/// million reads (benchmark: `reads`).
const MOST_GRAMS: usize = 8 << 20;
const MOST_GRAMS_A_KMER: usize = 4;
/// There are at least this many possible grams for each that is entered, so that few are met by chance.
const RARITY: u128 = 512;

pub(super) struct Sieve {
    pub stride: usize,
    grams: Grams,
    words: Vec<u64>,
}

#[inline(always)]
fn bits(hash: u64) -> u64 {
    1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63) | 1 << (hash >> 18 & 63)
}

impl Sieve {
    /// For a reference that has `count` k-mers in `runs` runs.
    pub(super) fn new(backend: Backend, reference: &Packed, kmers: Grams, runs: usize, count: usize) -> Self {
        let len = |stride: usize| WORD.min(kmers.len + 1 - stride);
        let entered = |stride: usize| count + runs * (kmers.len - len(stride));
        let suits = |&stride: &usize| {
            1 << (2 * len(stride)) >= RARITY * entered(stride) as u128
                && entered(stride) <= MOST_GRAMS.max(MOST_GRAMS_A_KMER * count).max(entered(1))
        };
        let stride = (1..=kmers.len.min(WORD)).rev().find(suits).unwrap_or(1);
        let words = memory::table(LEAST_WORDS.max(entered(stride) / (64 / BITS_A_GRAM)), 0);
        let mut sieve = Self { stride, grams: Grams { len: len(stride), ..kmers }, words };
        backend.run(Fill { sieve: &mut sieve, reference, k: kmers.len });
        sieve
    }

    /// Where the gram begins that stands for the starts from `sample * stride` on.
    #[inline(always)]
    pub(super) fn place(&self, sample: usize) -> usize {
        sample * self.stride + self.stride - 1
    }

    /// Sets a bit of `passed` for each sample in the first `len` letters that may be in the reference.
    #[inline(always)]
    pub(super) fn sift(&self, text: &Packed, len: usize, passed: &mut Vec<u64>) {
        let (samples, words, mut hashes) = (len / self.stride, &self.words[..], [0; BATCH]);
        passed.clear();
        for from in (0..samples).step_by(BATCH) {
            let places = (from..samples.min(from + BATCH)).map(|sample| self.place(sample));
            let hashes = self.grams.hash(text, places, &mut hashes);
            fetch_first(words, hashes);
            for (tile, some) in hashes.chunks(64).enumerate() {
                let mut marks = 0;
                for (index, &hash) in some.iter().enumerate() {
                    fetch_after(words, hashes, tile * 64 + index);
                    marks |= u64::from(bits(hash) & !words[slot(hash, words.len())] == 0) << index;
                }
                passed.push(marks);
            }
        }
    }
}

struct Fill<'a> {
    sieve: &'a mut Sieve,
    reference: &'a Packed,
    k: usize,
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let (grams, words) = (self.sieve.grams, &mut self.sieve.words[..]);
        let mut batches = Batches::new(self.reference, self.reference.runs(self.k), grams);
        while let Some((_, hashes)) = batches.next() {
            fetch_first(words, hashes);
            for (index, &hash) in hashes.iter().enumerate() {
                fetch_after(words, hashes, index);
                words[slot(hash, words.len())] |= bits(hash);
            }
        }
    }
}
