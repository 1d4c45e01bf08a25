//! Many patterns: a second, cheap test of a filter's candidates, on all the bytes that every pattern has.
//!
//! The first filter sees only a few bytes, and common ones (a suffix, a run of spaces) pass it often. This one
//! hashes up to four words of a candidate and asks a small Bloom filter, at a fraction of the trie's cost.

use crate::vector::{Kernel, Simd, low_bits, memory, word_at};

/// Bytes further into the patterns are not looked at.
const MAX_WIDTH: usize = 64;

const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

pub(crate) struct Screen {
    words: Words,
    table: Vec<u64>,
}

impl Screen {
    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.table)
    }

    /// Takes the places in `bytes` at which the patterns begin. None is shorter than `shortest`. The bit `ignored_bit` counts
    /// in no byte.
    pub(crate) fn new(
        bytes: &[u8],
        mut patterns: impl ExactSizeIterator<Item = usize>,
        shortest: usize,
        ignored_bit: u8,
    ) -> Self {
        let width = shortest.min(MAX_WIDTH);
        let last = width.saturating_sub(8);
        let mask = low_bits(8 * width) & !u64::from_ne_bytes([ignored_bit; 8]);
        let words = Words { width, offsets: [0, last, last / 3, 2 * last / 3], mask };
        // Sixteen bits for a pattern, and more where that still fits in the first cache.
        let mut table = memory::table((patterns.len() / 4).max(patterns.len().min(512) * 2), 0);
        // A batch of hashes waits here while its words are fetched.
        let mut waiting = [0; 64];
        while patterns.len() > 0 {
            let waiting = &mut waiting[..patterns.len().min(64)];
            for (hash, at) in waiting.iter_mut().zip(&mut patterns) {
                *hash = match width {
                    ..=8 => words.hash::<1>(bytes, at),
                    9..=16 => words.hash::<2>(bytes, at),
                    _ => words.hash::<4>(bytes, at),
                };
                memory::prefetch(table.as_ptr().wrapping_add(place(*hash, &table)));
            }
            for &mut hash in waiting {
                let place = place(hash, &table);
                table[place] |= 1 << (hash & 63) | 1 << (hash >> 6 & 63);
            }
        }
        Self { words, table }
    }
}

/// Where in a pattern the words are.
#[derive(Clone, Copy)]
struct Words {
    width: usize,
    offsets: [usize; 4],
    /// The bits of each word that count.
    mask: u64,
}

impl Words {
    #[inline(always)]
    fn hash<const COUNT: usize>(self, text: &[u8], at: usize) -> u32 {
        let mut hash = word_at(text, at) & self.mask;
        for offset in &self.offsets[1..COUNT] {
            hash = hash
                .wrapping_mul(FACTOR)
                .rotate_left(32)
                .wrapping_add(word_at(text, at + offset) & self.mask);
        }
        (hash.wrapping_mul(FACTOR) >> 32) as u32
    }
}

#[inline(always)]
fn place(hash: u32, table: &[u64]) -> usize {
    ((u64::from(hash) * table.len() as u64) >> 32) as usize
}

#[inline(always)]
fn answer(hash: u32, table: &[u64]) -> u32 {
    let word = table[place(hash, table)];
    (word.wrapping_shr(hash) & word.wrapping_shr(hash >> 6) & 1) as u32
}

/// Moves the starts that pass to the front, and returns how many they are. `hashes` is as long as `starts`.
pub(crate) struct Rescreen<'a> {
    pub screen: &'a Screen,
    pub text: &'a [u8],
    pub starts: &'a mut [u32],
    pub hashes: &'a mut [u32],
}

impl Rescreen<'_> {
    #[inline(always)]
    fn with<const WORDS: usize>(self) -> usize {
        let Self { screen, text, starts, hashes } = self;
        let (words, table) = (screen.words, &screen.table[..]);
        let far = table.len() > 16 << 10;
        // The answers first go where the hashes were: a store whose address waits for the table holds up later loads.
        if far {
            for (hash, &start) in hashes.iter_mut().zip(&*starts) {
                *hash = words.hash::<WORDS>(text, start as usize);
                memory::prefetch(table.as_ptr().wrapping_add(place(*hash, table)));
            }
            for hash in hashes.iter_mut() {
                *hash = answer(*hash, table);
            }
        } else {
            for (hash, &start) in hashes.iter_mut().zip(&*starts) {
                *hash = answer(words.hash::<WORDS>(text, start as usize), table);
            }
        }
        let mut kept = 0;
        for (i, &passes) in hashes.iter().enumerate() {
            starts[kept] = starts[i];
            kept += passes as usize;
        }
        kept
    }
}

impl Kernel for Rescreen<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> usize {
        match self.screen.words.width {
            ..=8 => self.with::<1>(),
            9..=16 => self.with::<2>(),
            _ => self.with::<4>(),
        }
    }
}
