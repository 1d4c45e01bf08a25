//! Where the documents have each fingerprint.

/// An entry has a position in its low bits, and the top of a fingerprint above them.
const POSITION: u64 = (1 << 30) - 1;

pub(super) struct Places {
    /// A Bloom filter that has all the bits of a fingerprint in one word. With 16 bits for each entry it passes about one
    /// stranger in 200.
    filter: Vec<u64>,
    entries: Vec<u64>,
}

#[inline(always)]
fn bits(print: u64) -> u64 {
    1 << (print & 63) | 1 << (print >> 6 & 63) | 1 << (print >> 12 & 63) | 1 << (print >> 18 & 63)
}

impl Places {
    /// The `(position, fingerprint)` pairs that `each` gives, which are at most `count`.
    pub fn new(count: usize, each: impl FnOnce(&mut dyn FnMut(u32, u64))) -> Self {
        let mut places = Self { filter: vec![0; count / 4 + 1024], entries: Vec::with_capacity(count) };
        each(&mut |position, print| {
            let block = places.block(print);
            places.filter[block] |= bits(print);
            places.entries.push(print & !POSITION | u64::from(position));
        });
        places.entries.sort_unstable();
        places
    }

    #[inline(always)]
    fn block(&self, print: u64) -> usize {
        (((print >> 32) * self.filter.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn may_have(&self, print: u64) -> bool {
        bits(print) & !self.filter[self.block(print)] == 0
    }

    /// The positions that have the fingerprint, and perhaps some others.
    pub fn of(&self, print: u64) -> impl Iterator<Item = u32> + Clone {
        let top = print & !POSITION;
        let entries = &self.entries[self.entries.partition_point(|&entry| entry < top)..];
        entries
            .iter()
            .take_while(move |&entry| entry & !POSITION == top)
            .map(|entry| (entry & POSITION) as u32)
    }
}
