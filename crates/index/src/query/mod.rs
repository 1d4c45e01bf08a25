//! Queries. Each is answered shard by shard: a binary search among the sorted suffixes finds what lies within
//! a shard, and a look at the text around its end finds what reaches into the next.

mod find;
mod longest;
mod patterns;
mod reader;
mod search;
mod tally;

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use igla_files::pool::{self, Threads};

pub use find::Matches;
pub use longest::Stretch;
pub(crate) use longest::longest;
pub(crate) use patterns::Patterns;
pub(crate) use reader::Reader;
use search::ShardSearch;
pub(crate) use tally::tally;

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

/// The threads that are worth starting to run this many searches in each shard.
fn threads_for(searches: usize) -> usize {
    // Each thread may hold a shard's text, so their number bounds the memory.
    if searches < 16 { 1 } else { Threads::default().count().min(8) }
}

/// Runs `work`, which makes about `searches` searches, on each of `shards`, and gives `take` its results in order.
fn for_each_shard<T: Send>(
    index: &Index,
    shards: Range<u64>,
    searches: usize,
    work: impl Fn(&mut ShardSearch<'_, '_>) -> Result<T> + Sync,
    mut take: impl FnMut(T) + Send,
) -> Result<()> {
    let search = |number| {
        let mut reader = Reader::new(index, searches.saturating_mul(8).clamp(8, 4096));
        work(&mut ShardSearch::new(&mut reader, number, searches)?)
    };
    let take = |result: Result<T>| result.map(&mut take).map_or_else(Break, Continue);
    pool::map((threads_for(searches), 2), shards, search, take).map_or(Ok(()), Err)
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
