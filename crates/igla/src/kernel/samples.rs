//! One long pattern: rule out a whole window of starts by one sample of the text.
//!
//! An occurrence of a pattern of m bytes covers m − q + 1 consecutive q-grams of the text. So it is enough to
//! look at every (m − q + 1)th: if that is none of the pattern's q-grams, no occurrence covers it. The stride is
//! fixed, unlike Boyer and Moore's shifts, so the loads do not wait for each other.

use super::anchors::Windows;
use crate::vector::{Kernel, Simd, memory, word_at};

/// Beyond this the table fills up, and the text is already read at one cache line in 32.
const MAX_STRIDE: usize = 2048;

/// How many samples ahead the text is fetched. The processor does not foresee long strides by itself.
const AHEAD: usize = 32;

#[derive(Clone)]
pub(crate) struct Grams {
    /// A bit for each hash.
    table: Box<[u64; 512]>,
    /// Whether a q-gram has 16 bytes and not 8.
    wide: bool,
    pub stride: usize,
}

#[inline(always)]
fn hash(first: u64, second: u64) -> usize {
    ((first ^ second.rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 49) as usize
}

impl Grams {
    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.table)
    }

    /// Below 40 bytes the stride is too short to beat anchors (benchmark: one pattern, DNA).
    pub(crate) fn new(pattern: &[u8]) -> Option<Self> {
        if pattern.len() < 40 {
            return None;
        }
        let wide = pattern.len() >= 96;
        // An odd multiple of 16 keeps each sample in one cache line, and spreads the samples over the cache's sets.
        let stride = if wide {
            ((((pattern.len() - 15).min(MAX_STRIDE) / 16) - 1) | 1) * 16
        } else {
            pattern.len() - 7
        };
        let mut table = Box::new([0; _]);
        for at in 0..stride {
            let hash = hash(word_at(pattern, at), if wide { word_at(pattern, at + 8) } else { 0 });
            table[hash / 64] |= 1 << (hash % 64);
        }
        Some(Self { table, wide, stride })
    }

    /// How many starts to pass over for the samples to be aligned.
    pub(crate) fn misalignment(&self, text: &[u8]) -> usize {
        if self.wide { (text.as_ptr().addr() + self.stride - 1).wrapping_neg() % 16 } else { 0 }
    }
}

/// Marks which of `length` windows of `grams.stride` starts, from the front of `text`, have their sample among the
/// q-grams. The pattern fits at all those starts.
pub(crate) struct Sample<'a> {
    pub grams: &'a Grams,
    pub text: &'a [u8],
    pub length: usize,
}

impl Sample<'_> {
    #[inline(always)]
    fn with<const WIDE: bool>(self) -> Windows {
        let (stride, table) = (self.grams.stride, &*self.grams.table);
        assert!(self.length * stride + if WIDE { 15 } else { 7 } <= self.text.len());
        let (mut windows, mut gram) = (Windows::default(), self.text.as_ptr().wrapping_add(stride - 1));
        for (word, before) in windows.iter_mut().zip((0..self.length).step_by(64)) {
            let (mut bits, length) = (0_u64, (self.length - before).min(64));
            for _ in 0..length {
                memory::prefetch(gram.wrapping_add(AHEAD * stride));
                // SAFETY: the last window's q-gram ends inside the text, as asserted.
                let (first, second) = unsafe {
                    (*gram.cast::<[u8; 8]>(), if WIDE { *gram.add(8).cast::<[u8; 8]>() } else { [0; 8] })
                };
                let hash = hash(u64::from_le_bytes(first), u64::from_le_bytes(second));
                bits = bits.wrapping_add(bits).wrapping_add(table[hash / 64] >> (hash % 64) & 1);
                gram = gram.wrapping_add(stride);
            }
            *word = bits.reverse_bits() >> (64 - length);
            // The rest of a window that passes has not been read yet, and will be soon.
            let mut marked = if WIDE { *word } else { 0 };
            while marked != 0 {
                let window =
                    self.text.as_ptr().wrapping_add((before + marked.trailing_zeros() as usize) * stride);
                for line in 0..(stride / 32).min(16) {
                    memory::prefetch(window.wrapping_add(64 * line));
                }
                marked &= marked - 1;
            }
        }
        windows
    }
}

impl Kernel for Sample<'_> {
    type Output = Windows;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Windows {
        if self.grams.wide { self.with::<true>() } else { self.with::<false>() }
    }
}
