//! Tells which fingerprints may occur twice. In prose nearly all are unique, and this keeps them out of the tables.
//!
//! One filter for all would miss the cache at every step, the more so the larger the corpus. So fingerprints are
//! dealt into buckets by their top bits, each bucket is filtered by itself, and the answers are taken back in the
//! order of dealing.

use igla::pool;

/// With this many fingerprints to a bucket its filter has 256 KiB, and stays in the second-level cache.
const BUCKET: usize = 1 << 16;

/// The fingerprints that one thread deals.
pub(crate) struct Hand(Vec<Vec<u32>>);

impl Hand {
    /// One hand out of `hands`, which have about `total` fingerprints between them.
    pub fn new(total: usize, hands: usize) -> Self {
        let count = total.div_ceil(BUCKET).max(1);
        let mean = total / count / hands;
        Self((0..count).map(|_| Vec::with_capacity(mean + mean / 16)).collect())
    }

    #[inline]
    pub fn deal(&mut self, print: u64) {
        let bucket = bucket_of(print, self.0.len());
        self.0[bucket].push(print as u32);
    }
}

/// For each fingerprint of a hand, 1 if it may repeat.
pub(crate) struct Answers(Vec<std::vec::IntoIter<u32>>);

impl Answers {
    /// To be asked once about each fingerprint, in the order of dealing.
    #[inline]
    pub fn may_repeat(&mut self, print: u64) -> bool {
        let bucket = bucket_of(print, self.0.len());
        self.0[bucket].next() == Some(1)
    }
}

pub(crate) fn filter(mut hands: Vec<Hand>, threads: usize) -> Vec<Answers> {
    let mut buckets = Vec::from_iter(hands.iter().take(1).flat_map(|hand| &hand.0).map(|_| Vec::new()));
    for hand in &mut hands {
        buckets.iter_mut().zip(&mut hand.0).for_each(|(bucket, part)| bucket.push(part));
    }
    // Two Bloom filters side by side: seen once, and seen twice.
    pool::collect_with(threads, buckets, Vec::<[u32; 2]>::new, |filter, mut bucket| {
        filter.clear();
        filter.resize(
            (bucket.iter().map(|part| part.len()).sum::<usize>() / 2).next_power_of_two().min(1 << 17),
            [0; 2],
        );
        let last = filter.len() - 1;
        let slot_and_bits = |print: u32| {
            let bit = |shift: u32| 1 << (print >> shift & 31);
            (print as usize & last, bit(17) | bit(22) | bit(27))
        };
        for part in &bucket {
            for (slot, bits) in part.iter().map(|&print| slot_and_bits(print)) {
                let [once, twice] = &mut filter[slot];
                *twice |= if *once & bits == bits { bits } else { 0 };
                *once |= bits;
            }
        }
        for part in &mut bucket {
            for print in part.iter_mut() {
                let (slot, bits) = slot_and_bits(*print);
                *print = u32::from(filter[slot][1] & bits == bits);
            }
        }
    });
    hands.into_iter().map(|hand| Answers(hand.0.into_iter().map(Vec::into_iter).collect())).collect()
}

fn bucket_of(print: u64, count: usize) -> usize {
    (((print >> 32) * count as u64) >> 32) as usize
}
