//! Counting hits in many sequences at once.
//!
//! Most sequences that match do so at the first start that the sieve lets through, but waiting for each answer would
//! leave memory idle. So the starts are tried in waves: a few from every sequence that is still open, then more.

use std::ops::Range;

use super::KmerSet;
use super::packed::{BATCH, Packed, fetch_after, fetch_first, first_bit};
use crate::vector::{Kernel, Simd};

/// The starts that each wave takes from a sequence. The last number holds for all later waves.
const WAVES: [usize; 4] = [1, 4, 16, 64];

/// Memory that one thread uses again for each count.
#[derive(Default)]
pub struct Scratch {
    text: Packed,
    passed: Vec<u64>,
    open: Vec<Open>,
    tries: Tries,
}

/// A sequence that wants more hits, and has starts left.
struct Open {
    sequence: usize,
    samples: Range<usize>,
    /// What is left of the last sample's stride.
    starts: Range<usize>,
}

/// Starts that wait to be looked up, and their sequences.
#[derive(Default)]
struct Tries {
    places: Vec<usize>,
    sequences: Vec<usize>,
}

impl KmerSet {
    /// Takes one off `wanted[i]`, down to 0, for each place in sequence `i` where a k-mer of the set starts.
    ///
    /// Sequence `i` ends at `ends[i]` of `text`, and the next begins there with a byte that is no letter.
    pub fn count(&self, text: &[u8], ends: &[usize], wanted: &mut [u64], scratch: &mut Scratch) {
        let len = ends.last().copied().unwrap_or(0);
        scratch.text.clear();
        scratch.text.end_with(self.backend, &text[..len]);
        self.backend.run(Count { set: self, len, ends, wanted, scratch });
    }

    /// The starts in a sample's stride at which there are letters enough for a k-mer.
    #[inline(always)]
    fn starts(&self, text: &Packed, sample: usize) -> Range<usize> {
        let (place, k) = (self.sieve.place(sample), self.kmers.len);
        let start = place - text.letters_before(place).min(self.sieve.stride - 1);
        start..(text.first(false, place..text.len().min(place.saturating_add(k))) + 1).saturating_sub(k)
    }

    #[inline(always)]
    fn look_up<S: Simd>(
        &self,
        simd: S,
        text: &Packed,
        tries: &mut Tries,
        hashes: &mut [u64; BATCH],
        wanted: &mut [u64],
    ) {
        let hashes = self.kmers.hash(text, tries.places.iter().copied(), hashes);
        fetch_first(&self.table.buckets, hashes);
        for (index, (at, sequence)) in tries.places.drain(..).zip(tries.sequences.drain(..)).enumerate() {
            fetch_after(&self.table.buckets, hashes, index);
            if wanted[sequence] > 0
                && self
                    .table
                    .vacancy(simd, (&self.reference, self.kmers), hashes[index], (text, at))
                    .is_none()
            {
                wanted[sequence] -= 1;
            }
        }
    }
}

struct Count<'a> {
    set: &'a KmerSet,
    len: usize,
    ends: &'a [usize],
    wanted: &'a mut [u64],
    scratch: &'a mut Scratch,
}

impl Kernel for Count<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { set, len, ends, wanted, scratch: Scratch { text, passed, open, tries } } = self;
        set.sieve.sift(text, len, passed);
        let (samples, mut sample, mut sequence) = (len / set.sieve.stride, 0, 0);
        loop {
            sample = first_bit(passed, true, sample..samples);
            if sample == samples {
                break;
            }
            while ends[sequence] <= set.sieve.place(sample) {
                sequence += 1;
            }
            let end = ends[sequence] / set.sieve.stride;
            open.push(Open { sequence, samples: sample..end, starts: 0..0 });
            sample = end;
        }

        let (mut hashes, mut wave) = ([0; BATCH], 0);
        loop {
            open.retain(|open| {
                wanted[open.sequence] > 0 && !(open.samples.is_empty() && open.starts.is_empty())
            });
            if open.is_empty() {
                return;
            }
            for Open { sequence, samples, starts } in &mut *open {
                if tries.places.len() + WAVES[wave] > BATCH {
                    set.look_up(simd, text, tries, &mut hashes, wanted);
                }
                let full = tries.places.len() + WAVES[wave];
                while tries.places.len() < full {
                    if let Some(start) = starts.next() {
                        tries.places.push(start);
                        tries.sequences.push(*sequence);
                        continue;
                    }
                    samples.start = first_bit(passed, true, samples.clone());
                    let Some(sample) = samples.next() else { break };
                    *starts = set.starts(text, sample);
                }
            }
            set.look_up(simd, text, tries, &mut hashes, wanted);
            wave = (wave + 1).min(WAVES.len() - 1);
        }
    }
}
