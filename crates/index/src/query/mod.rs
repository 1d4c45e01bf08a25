//! Queries. Each is answered shard by shard: a binary search among the sorted suffixes finds what lies within
//! a shard, and a look at the text around its end finds what reaches into the next.

mod find;
mod longest;
mod patterns;
mod reader;
mod search;

use std::ops::Range;
use std::sync::Mutex;
use std::thread;

pub use find::Matches;
pub use longest::Stretch;
pub(crate) use longest::longest;
pub(crate) use patterns::Patterns;
pub(crate) use reader::Reader;
use search::ShardSearch;

use crate::build::processors;
use crate::error::Result;
use crate::index::Index;

/// One occurrence in an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    document: usize,
    pattern: usize,
    stored: (u64, u64),
    text: (u64, u64),
}

impl Match {
    /// The number of the document; see [`Index::document`].
    pub fn document(&self) -> usize {
        self.document
    }

    /// The pattern's 0-based place in the list given.
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The offset of the first byte in the document's source.
    pub fn start(&self) -> u64 {
        self.stored.0
    }

    /// The offset after the last byte in the document's source.
    pub fn end(&self) -> u64 {
        self.stored.1
    }

    /// The range to ask [`Index::text`] for. It differs from `start()..end()` only in a document that was
    /// decoded from another encoding.
    pub fn text_range(&self) -> Range<u64> {
        self.text.0..self.text.1
    }
}

pub(crate) fn tally(index: &Index, patterns: &Patterns) -> Result<Vec<u64>> {
    let counts = Mutex::new(vec![0; patterns.len()]);
    for_each_shard(index, 0..index.shard_count(), patterns.len(), |search| {
        let ranks = search.ranks_of_all(patterns)?;
        let mut crossing = Vec::new();
        search.scan_edge(patterns, |_, pattern| crossing.push(pattern))?;
        let mut counts = lock(&counts);
        counts.iter_mut().zip(ranks).for_each(|(count, ranks)| *count += ranks.len() as u64);
        crossing.into_iter().for_each(|pattern| counts[pattern] += 1);
        Ok(())
    })?;
    Ok(patterns.in_given_order(&lock(&counts)))
}

/// The threads that are worth starting to run this many searches in each shard.
fn threads_for(searches: usize) -> usize {
    // Each thread may hold a shard's text, so their number bounds the memory.
    if searches < 16 { 1 } else { processors().min(8) }
}

/// Runs `work`, which makes about `searches` searches, on each of `shards` in no fixed order.
fn for_each_shard(
    index: &Index,
    shards: Range<u64>,
    searches: usize,
    work: impl Fn(&mut ShardSearch<'_, '_>) -> Result<()> + Sync,
) -> Result<()> {
    let threads = (threads_for(searches) as u64).min(shards.end - shards.start);
    let shards = Mutex::new(shards);
    let run = || {
        let mut reader = Reader::new(index, searches.saturating_mul(8).clamp(8, 4096));
        let next = || lock(&shards).next();
        std::iter::from_fn(next)
            .try_for_each(|number| work(&mut ShardSearch::new(&mut reader, number, searches)?))
            .inspect_err(|_| *lock(&shards) = 0..0)
    };
    thread::scope(|scope| {
        // The calling thread works too, so a thread that cannot be started is not missed.
        let others: Vec<_> =
            (1..threads).flat_map(|_| thread::Builder::new().spawn_scoped(scope, run)).collect();
        others.into_iter().fold(run(), |outcome, other| {
            outcome.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}

/// Poisoning is ignored, because `for_each_shard` passes the panic on.
fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// The number in `low..high` with the most trailing zeros. Probing there, and not at the middle, costs a step or
/// two more, but searches then share their probes, and those fall on the keys of the guide.
fn pivot(low: u64, high: u64) -> u64 {
    let zeros = (low.saturating_sub(1) ^ (high - 1)).checked_ilog2().unwrap_or(0);
    (high - 1) >> zeros << zeros
}

/// The first number in `range` that passes `test`, or the range's end. Those that pass must come last.
fn bisect(range: Range<u64>, mut test: impl FnMut(u64) -> Result<bool>) -> Result<u64> {
    let (mut low, mut high) = (range.start, range.end);
    while low < high {
        let middle = pivot(low, high);
        if test(middle)? { high = middle } else { low = middle + 1 }
    }
    Ok(low)
}

/// Like [`bisect`], in time logarithmic in the answer's distance from the start of `range`.
fn gallop(range: Range<u64>, mut test: impl FnMut(u64) -> Result<bool>) -> Result<u64> {
    let (mut low, mut step) = (range.start, 1);
    while low + step <= range.end && !test(low + step - 1)? {
        low += step;
        step *= 2;
    }
    bisect(low..range.end.min(low + step - 1), test)
}
