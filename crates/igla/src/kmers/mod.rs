//! A set of all the k-mers of some DNA, and the count of them in sequences.
//!
//! This serves `igla reads`. It is no part of the library's interface, and may change in any release.
//!
//! Letters are `packed` into two bits, and a k-mer and its reverse complement are given one hash. The `table` holds
//! the place of each distinct k-mer in the reference, and every hit is compared with the letters there, so the answer
//! is exact for any length. Asking it at every start would cost a cache miss for each letter. So a `sieve` is asked
//! first, once for a whole stride of starts, and the `search` leaves a sequence as soon as it has enough hits.

mod packed;
mod search;
mod sieve;
mod table;
#[cfg(test)]
mod tests;

use std::num::NonZero;

use crate::many::seeds;
use crate::pool;
use crate::vector::{Backend, TILE};
use packed::{Grams, Packed};
pub use search::Scratch;
use sieve::Sieve;
use table::Table;

/// This many letters are gathered before they are packed.
const GATHERED: usize = 16 << 10;

/// The text that the k-mers are taken from. Any byte but `A`, `C`, `G` and `T`, in either case, is in no k-mer, and so
/// parts sequences.
pub struct Reference {
    backend: Backend,
    packed: Packed,
    gathered: Vec<u8>,
}

impl Default for Reference {
    fn default() -> Self {
        Self { backend: Backend::chosen(), packed: Packed::default(), gathered: Vec::new() }
    }
}

impl Reference {
    /// The most bytes that it may have.
    pub const LIMIT: usize = u32::MAX as usize - TILE;

    /// Appends to the text.
    pub fn push(&mut self, text: &[u8]) {
        self.gathered.extend_from_slice(text);
        if self.gathered.len() >= GATHERED {
            let whole = self.gathered.len() / TILE * TILE;
            self.packed.extend(self.backend, &self.gathered[..whole]);
            self.gathered.drain(..whole);
        }
    }

    /// Whether it has passed the [limit](Self::LIMIT).
    pub fn is_too_long(&self) -> bool {
        self.packed.len() + self.gathered.len() > Self::LIMIT
    }

    /// The set of its k-mers, and of their reverse complements if `both_strands`.
    ///
    /// # Panics
    /// If it [is too long](Self::is_too_long).
    pub fn into_set(mut self, k: NonZero<usize>, both_strands: bool, threads: usize) -> KmerSet {
        assert!(!self.is_too_long());
        self.packed.end_with(self.backend, &self.gathered);
        let (backend, reference, kmers) =
            (self.backend, self.packed, Grams { len: k.get(), both_strands, seed: seeds()[0] });
        let (runs, count) = reference
            .runs(kmers.len)
            .fold((0, 0), |(runs, count), run| (runs + 1, count + kmers.starts(run).len()));
        let (sieve, table) = pool::join(
            pool::for_patterns(threads, count),
            || Sieve::new(backend, &reference, kmers, runs, count),
            || Table::new(backend, &reference, kmers, count),
        );
        KmerSet { backend, kmers, count, reference, sieve, table }
    }
}

/// The k-mers of a [`Reference`]. Each takes 10 bytes where they overlap, as a genome's do.
pub struct KmerSet {
    backend: Backend,
    kmers: Grams,
    /// With repeats.
    count: usize,
    reference: Packed,
    sieve: Sieve,
    table: Table,
}

impl KmerSet {
    /// Whether the reference had no k-mer.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}
