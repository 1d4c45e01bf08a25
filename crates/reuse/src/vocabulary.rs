//! Gives each distinct word a number, counting up from 0.

use foldhash::HashMap;

use crate::words::{Folded, WORD};

/// Rare words miss the cache. Looked up many in a row, with no other work between, they wait side by side.
const BATCH: usize = 1024;

#[derive(Default)]
pub(crate) struct Vocabulary {
    len: u32,
    /// Nine words in ten have at most eight bytes; a table of their own keeps more of them in the cache.
    tiny: Table<u64>,
    short: Table<[u64; 2]>,
    long: HashMap<Box<[u8]>, u32>,
}

#[derive(Default)]
struct Table<Key> {
    numbers: HashMap<Key, u32>,
    /// Words not looked up yet, and where their numbers go.
    waiting: Vec<(Key, usize)>,
}

impl<Key: Copy + Eq + std::hash::Hash> Table<Key> {
    fn flush(&mut self, len: &mut u32, numbers: &mut [u32]) {
        for (key, index) in self.waiting.drain(..) {
            numbers[index] = match self.numbers.get(&key) {
                Some(&number) => number,
                None => *self.numbers.entry(key).or_insert(next(len)),
            };
        }
    }
}

fn next(len: &mut u32) -> u32 {
    std::mem::replace(len, *len + 1)
}

impl Vocabulary {
    pub fn len(&self) -> u32 {
        self.len
    }

    /// Appends the word's number to `numbers`, or a blank that [`flush`](Self::flush) fills in.
    #[inline(always)]
    pub fn push(&mut self, word: Folded, numbers: &mut Vec<u32>) {
        let index = numbers.len();
        numbers.push(0);
        match word {
            Folded::Short(word) if word >> 64 == 0 => self.tiny.waiting.push((word as u64, index)),
            Folded::Short(word) => self.short.waiting.push(([word as u64, (word >> 64) as u64], index)),
            Folded::Long(word) => {
                numbers[index] = *self.long.entry(word.into()).or_insert_with(|| next(&mut self.len))
            }
        }
        if index.is_multiple_of(BATCH) {
            self.flush(numbers);
        }
    }

    pub fn flush(&mut self, numbers: &mut [u32]) {
        self.tiny.flush(&mut self.len, numbers);
        self.short.flush(&mut self.len, numbers);
    }

    fn words(&self) -> impl Iterator<Item = (Folded<'_>, u32)> {
        let tiny = self.tiny.numbers.iter().map(|(&word, &number)| (Folded::Short(word.into()), number));
        let short = self.short.numbers.iter();
        let short = short
            .map(|(&[low, high], &number)| (Folded::Short(u128::from(high) << 64 | u128::from(low)), number));
        tiny.chain(short).chain(self.long.iter().map(|(word, &number)| (Folded::Long(word), number)))
    }

    /// Takes the words of another vocabulary, and returns the number that each of its numbers has here.
    pub fn absorb(&mut self, other: &mut Self) -> Vec<u32> {
        let other = std::mem::take(other);
        if self.len == 0 {
            *self = other;
            return (0..self.len).collect();
        }
        let (mut numbers, mut new) = (Vec::new(), vec![0; other.len as usize]);
        other.words().for_each(|(word, _)| self.push(word, &mut numbers));
        self.flush(&mut numbers);
        other.words().zip(numbers).for_each(|((_, old), number)| new[old as usize] = number);
        new
    }

    /// The [weight](Folded::weight) of each number, or nothing if all are whole words.
    pub fn weights(&self) -> Vec<u8> {
        let mut weights = Vec::new();
        for (word, number) in self.words() {
            let weight = word.weight();
            if weight < WORD {
                weights.resize(self.len as usize, WORD as u8);
                weights[number as usize] = weight as u8;
            }
        }
        weights
    }

    /// The number of one word, when none is waiting.
    pub fn number(&mut self, word: Folded) -> u32 {
        let mut numbers = Vec::new();
        self.push(word, &mut numbers);
        self.flush(&mut numbers);
        numbers[0]
    }
}
