//! Finds equal grams by Rabin-Karp fingerprints. A fingerprint only proposes: two grams are equal when their
//! words have been found equal.
//!
//! A suffix array of the words with its LCP array (libsais) gives the same answer, but took several times the
//! processor time on English, whether little or most of it was shared. It orders every suffix, where all that is
//! asked is which grams are equal, and nearly all equal none.

use hashbrown::HashTable;

/// Stands for a gram that no other document has.
pub(crate) const UNSHARED: u32 = u32::MAX;

/// Calls `visit` with the position and the fingerprint of each window of `k` words.
fn fingerprints(words: &[u32], k: usize, mut visit: impl FnMut(usize, u64)) {
    // Any odd number with well-mixed bits serves; this is 2^64 over the golden ratio.
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    if words.len() < k {
        return;
    }
    let append = |sum: u64, word: u32| sum.wrapping_add(word.into()).wrapping_mul(BASE);
    let weight = BASE.wrapping_pow(k as u32);
    let mut sum = words[..k - 1].iter().fold(0, |sum, &word| append(sum, word));
    for (position, (&first, &last)) in words.iter().zip(&words[k - 1..]).enumerate() {
        sum = append(sum, last);
        // The sum's low bits depend only on the words' low bits, so the high ones are folded in.
        let mixed = (sum ^ sum >> 32).wrapping_mul(BASE);
        visit(position, mixed ^ mixed >> 32);
        sum = sum.wrapping_sub(weight.wrapping_mul(first.into()));
    }
}

/// Tells which grams may occur twice. In prose nearly all are unique, and this keeps them out of the hash table.
///
/// One filter for all would miss the cache at every gram, the more so the larger the corpus. So fingerprints are
/// dealt into buckets by their top bits, each bucket is filtered by itself, and the answers are taken back in the
/// order of dealing.
struct Repeats {
    /// For each gram, 1 if it may repeat.
    buckets: Vec<std::vec::IntoIter<u32>>,
}

impl Repeats {
    /// With this many grams to a bucket its filter has 256 KiB, and stays in the second-level cache.
    const BUCKET: usize = 1 << 16;

    fn new(words: &[u32], k: usize) -> Self {
        let count = words.len().div_ceil(Self::BUCKET);
        let mean = words.len() / count;
        let mut buckets: Vec<Vec<u32>> = (0..count).map(|_| Vec::with_capacity(mean + mean / 16)).collect();
        fingerprints(words, k, |_, print| buckets[bucket_of(print, count)].push(print as u32));

        // Two Bloom filters side by side: seen once, and seen twice.
        let mut filter = vec![[0u32; 2]; (mean / 2).next_power_of_two()];
        let last = filter.len() - 1;
        let slot_and_bits = |print: u32| {
            let bit = |shift: u32| 1 << (print >> shift & 31);
            (print as usize & last, bit(17) | bit(22) | bit(27))
        };
        for bucket in &mut buckets {
            filter.fill([0; 2]);
            for (slot, bits) in bucket.iter().map(|&print| slot_and_bits(print)) {
                let [once, twice] = &mut filter[slot];
                *twice |= if *once & bits == bits { bits } else { 0 };
                *once |= bits;
            }
            for print in bucket {
                let (slot, bits) = slot_and_bits(*print);
                *print = u32::from(filter[slot][1] & bits == bits);
            }
        }
        Self { buckets: buckets.into_iter().map(Vec::into_iter).collect() }
    }

    /// To be asked once about each gram, in order.
    fn may_repeat(&mut self, print: u64) -> bool {
        let bucket = bucket_of(print, self.buckets.len());
        self.buckets[bucket].next() == Some(1)
    }
}

fn bucket_of(print: u64, count: usize) -> usize {
    (((print >> 32) * count as u64) >> 32) as usize
}

/// For each position, the position of the first gram that equals the one there; or `UNSHARED`, which is given
/// only to grams that occur once.
pub(crate) fn first_occurrences(words: &[u32], k: usize) -> Vec<u32> {
    struct Seen {
        print: u32,
        latest: u32,
    }
    let spread = |print: u32| u64::from(print) << 32 | u64::from(print);

    let mut repeats = Repeats::new(words, k);
    let mut firsts = vec![UNSHARED; words.len()];
    let mut table = HashTable::<Seen>::new();
    // Where the gram before this one was seen earlier.
    let mut twin = None;
    fingerprints(words, k, |at, print| {
        let before = twin.take();
        if !repeats.may_repeat(print) {
            return;
        }
        // Inside a copied passage the twin moves along with us, and one word settles the matter.
        if let Some(earlier) = before.map(|twin| twin + 1)
            && words[earlier + k - 1] == words[at + k - 1]
        {
            (firsts[at], twin) = (firsts[earlier], Some(earlier));
            return;
        }
        let print = print as u32;
        let equal =
            |seen: &Seen| seen.print == print && words[seen.latest as usize..][..k] == words[at..][..k];
        if let Some(seen) = table.find_mut(spread(print), equal) {
            let earlier = std::mem::replace(&mut seen.latest, at as u32) as usize;
            (firsts[at], twin) = (firsts[earlier], Some(earlier));
        } else {
            firsts[at] = at as u32;
            table.insert_unique(spread(print), Seen { print, latest: at as u32 }, |seen| spread(seen.print));
        }
    });
    firsts
}
