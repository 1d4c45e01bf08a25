//! The set of all runs of words in a list.
//!
//! The list is kept as its folded words, each followed by one byte. A run is known by the number of its first word, and of
//! equal runs the table holds the earliest. So the set takes 4 bytes for each word's place, 6 in the table and 2 in the filter.

use std::ops::Range;

use super::words::hash;
use crate::forced::count_steps;
use crate::many::{Patterns, seeds};
use crate::vector::memory;

/// The byte after a word, and that after an entry's last. No word folds to anything that holds them.
pub(super) const SPACE: u8 = 1;
pub(super) const END: u8 = 0;

/// A slot has a run's number in its low bits, and some bits of its hash above them.
const NUMBER: u32 = (1 << 27) - 1;
const EMPTY: u32 = u32::MAX;

/// How many runs are asked from memory before the first is needed.
const BATCH: usize = 64;

/// Rabin and Karp's hash over words. From the hashes of all beginnings of a text, that of any run takes one step.
pub(super) struct Rolling {
    base: u64,
    powers: Vec<u64>,
}

impl Rolling {
    fn new(most_words: usize) -> Self {
        let base = seeds()[0].rotate_left(17) | 5;
        let powers = std::iter::successors(Some(1_u64), |power| Some(power.wrapping_mul(base)));
        Self { base, powers: powers.take(most_words + 1).collect() }
    }

    /// Turns a 0 and the hashes of words into those of the first 0, 1, 2… words.
    pub fn accumulate(&self, hashes: &mut [u64]) {
        let mut sum = 0_u64;
        for hash in hashes {
            sum = sum.wrapping_mul(self.base).wrapping_add(*hash);
            *hash = sum;
        }
    }

    /// The hash of each run of `words` words, from the accumulated hashes.
    #[inline(always)]
    pub fn runs(&self, sums: &[u64], words: usize) -> impl Iterator<Item = u64> {
        let (power, later) = (self.powers[words], sums.get(words..).unwrap_or_default());
        sums.iter().zip(later).map(move |(before, with)| with.wrapping_sub(before.wrapping_mul(power)))
    }
}

/// A run to look up: its hash, how many words it has, and its bytes without the one after its last word.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub hash: u64,
    pub words: usize,
    pub bytes: &'a [u8],
}

pub(super) struct Runs {
    /// The words of a run, unless its entry has fewer.
    pub size: usize,
    /// The most words in any run, the most bytes, and the most bytes in a word.
    pub most_words: usize,
    pub longest: usize,
    pub longest_word: usize,
    /// The number of entries that have no word, and of the others that have fewer than `size`.
    pub wordless: usize,
    pub short: usize,
    pub rolling: Rolling,
    /// The fewest words of a short entry. By the hash of that many first words, a bit for the number of all, modulo 64.
    pub head_size: usize,
    heads: Vec<u64>,
    /// Where each word begins in the list, and where the list ends.
    places: Vec<u32>,
    slots: Vec<u32>,
    filter: Vec<u64>,
}

/// The ends of an entry's words, given its bytes.
fn word_ends(entry: &[u8]) -> impl Iterator<Item = usize> {
    entry.iter().enumerate().skip(1).filter(|&(_, &byte)| byte <= SPACE).map(|(at, _)| at)
}

/// A place among `count`, by the high bits of a hash.
#[inline(always)]
fn scaled(hash: u64, count: usize) -> usize {
    ((u128::from(hash) * count as u128) >> 64) as usize
}

#[inline(always)]
fn filter_bits(hash: u64) -> u64 {
    1 << (hash >> 10 & 63) | 1 << (hash >> 16 & 63) | 1 << (hash >> 22 & 63) | 1 << (hash >> 28 & 63)
}

#[inline(always)]
fn tag(hash: u64) -> u32 {
    (hash as u32) << 22 & !NUMBER
}

impl Runs {
    /// `list` has `words` words, fewer than a slot can number.
    pub fn new(list: &Patterns, words: usize, size: usize) -> Self {
        let (mut places, mut runs, mut longest_word) = (memory::reserved(words + 1), 0, 0);
        let (mut most_words, mut head_size, mut wordless, mut short) = (0, size, 0, 0);
        for entry in (0..list.count() as u32).map(|id| list.range(id)) {
            let (first, mut start) = (places.len(), 0);
            for end in word_ends(&list.joined()[entry.clone()]) {
                places.push((entry.start + start) as u32);
                (longest_word, start) = (longest_word.max(end - start), end + 1);
            }
            let count = places.len() - first;
            (most_words, runs) = (most_words.max(count.min(size)), runs + count.saturating_sub(size) + 1);
            match count {
                0 => wordless += 1,
                _ if count < size => (short, head_size) = (short + 1, head_size.min(count)),
                _ => {}
            }
        }
        places.push(list.joined().len() as u32);
        let mut set = Self {
            size,
            most_words,
            longest: 0,
            longest_word,
            wordless,
            short,
            rolling: Rolling::new(most_words),
            head_size,
            heads: vec![0; short.min(1 << 16)],
            places,
            slots: memory::table(runs + runs / 2 + 1, EMPTY),
            filter: memory::table(runs.div_ceil(4).max(1 << 10), 0),
        };
        set.fill(list);
        set
    }

    fn fill(&mut self, list: &Patterns) {
        let (mut sums, mut hashes, mut first) = (Vec::new(), Vec::new(), 0);
        let mut waiting = Vec::new();
        for id in 0..list.count() as u32 {
            let (words, count) = self.hash_entry(list, id, &mut sums, &mut hashes);
            if (1..self.size).contains(&words) {
                let head = self.rolling.runs(&sums, self.head_size).next().unwrap_or_default();
                let place = scaled(head, self.heads.len());
                self.heads[place] |= 1 << (words % 64);
            }
            for (number, &hash) in (first..).zip(&hashes) {
                memory::prefetch(&self.slots[scaled(hash, self.slots.len())]);
                memory::prefetch(&self.filter[scaled(hash, self.filter.len())]);
                waiting.push((number, words, hash));
                if waiting.len() == BATCH {
                    waiting.drain(..).for_each(|run| self.insert(list, run));
                }
            }
            first += count;
        }
        waiting.into_iter().for_each(|run| self.insert(list, run));
    }

    /// Fills `hashes` with those of an entry's runs. Returns the number of words in each run, and in the entry.
    fn hash_entry(
        &self,
        list: &Patterns,
        id: u32,
        sums: &mut Vec<u64>,
        hashes: &mut Vec<u64>,
    ) -> (usize, usize) {
        let (text, mut start) = (&list.joined()[list.range(id).start..], 0);
        sums.clear();
        sums.push(0);
        sums.extend(
            word_ends(list.get(id)).map(|end| hash(text, std::mem::replace(&mut start, end + 1)..end)),
        );
        self.rolling.accumulate(sums);
        let count = sums.len() - 1;
        hashes.clear();
        hashes.extend(self.rolling.runs(sums, count.min(self.size)).take(count));
        (count.min(self.size), count)
    }

    /// Where the list has the run of `words` words from the one with this number.
    fn place(&self, list: &Patterns, number: usize, words: usize) -> Range<usize> {
        // Entries without a word may lie between a word and the next.
        let last = self.places[number + words - 1] as usize;
        self.places[number] as usize
            ..last + list.joined()[last..].iter().take_while(|&&byte| byte > SPACE).count()
    }

    fn insert(&mut self, list: &Patterns, (number, words, hash): (usize, usize, u64)) {
        let bytes = &list.joined()[self.place(list, number, words)];
        if let Err(free) = self.find(list, Key { hash, words, bytes }) {
            let block = scaled(hash, self.filter.len());
            self.filter[block] |= filter_bits(hash);
            (self.slots[free], self.longest) = (tag(hash) | number as u32, self.longest.max(bytes.len()));
        }
    }

    /// Whether a run with this hash may be in the set.
    #[inline(always)]
    pub fn may_hold(&self, hash: u64) -> bool {
        filter_bits(hash) & !self.filter[scaled(hash, self.filter.len())] == 0
    }

    /// Calls `passed` with the place of each run of full size, among the first `count`, that may be in the set.
    #[inline(always)]
    pub fn sift(&self, sums: &[u64], count: usize, mut passed: impl FnMut(usize)) {
        let mut hashes = self.rolling.runs(sums, self.size).take(count);
        let (mut batch, mut done) = ([0; 4 * BATCH], 0);
        loop {
            let mut length = 0;
            for (kept, hash) in batch.iter_mut().zip(&mut hashes) {
                memory::prefetch(self.filter.as_ptr().wrapping_add(scaled(hash, self.filter.len())));
                (*kept, length) = (hash, length + 1);
            }
            if length == 0 {
                return;
            }
            for (place, &hash) in (done..).zip(&batch[..length]) {
                if self.may_hold(hash) {
                    passed(place);
                }
            }
            done += length;
        }
    }

    /// The numbers of words that a short entry can have if its first words have this hash.
    #[inline(always)]
    pub fn short_sizes(&self, head: u64) -> impl Iterator<Item = usize> {
        let (bits, end) = (self.heads[scaled(head, self.heads.len())], self.size.min(self.most_words + 1));
        let each = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)))
            .take_while(|&bits| bits != 0);
        each.flat_map(move |bits| (bits.trailing_zeros() as usize..end).step_by(64))
            .filter(|&words| words > 0)
    }

    /// The number of the earliest run that equals `key`, or else the free slot where it would be.
    pub fn find(&self, list: &Patterns, key: Key<'_>) -> Result<usize, usize> {
        let mut at = scaled(key.hash, self.slots.len());
        while self.slots[at] != EMPTY {
            let (slot, number) = (self.slots[at], (self.slots[at] & NUMBER) as usize);
            count_steps(1);
            if slot & !NUMBER == tag(key.hash) {
                // A run of fewer words than usual is a whole entry, so it equals no mere beginning of a longer one.
                let after = list.joined()[self.places[number] as usize..].strip_prefix(key.bytes);
                if after
                    .and_then(<[u8]>::first)
                    .is_some_and(|&byte| byte == END || (byte == SPACE && key.words == self.size))
                {
                    return Ok(number);
                }
            }
            at = if at + 1 == self.slots.len() { 0 } else { at + 1 };
        }
        Err(at)
    }

    pub fn word_count(&self) -> usize {
        self.places.len() - 1
    }

    /// The entry that a run is in.
    pub fn entry_of(&self, list: &Patterns, number: usize) -> u32 {
        list.id_at(self.places[number])
    }

    /// For each entry, the sum of `count` over the different runs that it holds.
    pub fn credit(&self, list: &Patterns, count: impl Fn(usize) -> u64) -> Vec<u64> {
        let (mut sums, mut hashes, mut found, mut first) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let of_entry = |id: u32| {
            let (words, length) = self.hash_entry(list, id, &mut sums, &mut hashes);
            let earliest = (first..).zip(&hashes).filter_map(|(number, &hash)| {
                self.find(list, Key { hash, words, bytes: &list.joined()[self.place(list, number, words)] })
                    .ok()
            });
            found.extend(earliest.filter(|&number| count(number) > 0));
            found.sort_unstable();
            found.dedup();
            first += length;
            found.drain(..).map(&count).sum()
        };
        (0..list.count() as u32).map(of_entry).collect()
    }

    pub fn memory_usage(&self) -> usize {
        4 * (self.places.capacity() + self.slots.len())
            + 8 * (self.filter.len() + self.heads.len() + self.rolling.powers.len())
    }
}
