//! Searching several shards at once.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use igla::pool::{self, Threads};

use super::reader::Reader;
use super::search::ShardSearch;
use crate::error::Result;
use crate::layout::Store;

/// The threads that are worth starting to run this many searches in each shard.
pub(super) fn threads_for(searches: usize) -> usize {
    // Each thread may hold a shard's text, so their number bounds the memory.
    if searches < 16 { 1 } else { Threads::default().count().min(8) }
}

/// Runs `work`, which makes about `searches` searches, on each of `shards`, and gives `take` its results in order.
pub(super) fn for_each_shard<T: Send>(
    store: &Store,
    shards: Range<u64>,
    searches: usize,
    work: impl Fn(&mut ShardSearch<'_, '_>) -> Result<T> + Sync,
    mut take: impl FnMut(T) + Send,
) -> Result<()> {
    let search = |number| {
        let mut reader = Reader::new(store, searches.saturating_mul(8).clamp(8, 4096));
        work(&mut ShardSearch::new(&mut reader, number, searches)?)
    };
    let take = |result: Result<T>| result.map(&mut take).map_or_else(Break, Continue);
    pool::map((threads_for(searches), 2), shards, search, take).map_or(Ok(()), Err)
}
