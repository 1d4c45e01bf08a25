//! Counting each pattern of a list: by searching the suffixes or, for a long list, by scanning the stored text.

use std::ops::ControlFlow::{Break, Continue};

use igla::pool;

use super::patterns::Patterns;
use super::reader::Reader;
use super::search::ShardSearch;
use super::shards::{for_each_shard, threads_for};
use crate::error::Result;
use crate::layout::Store;

/// One search of a shard takes as long as scanning this many bytes, or as counting this many occurrences in a scan
/// (benchmark: `index`, batch).
const BYTES_PER_SEARCH: u64 = 2500;
const MATCHES_PER_SEARCH: u64 = 100;
/// A shorter list is searched in no time.
const LEAST_SCANNED: usize = 1000;
/// What one thread scans at a time. It stays in the second-level cache.
const BLOCK: u64 = 192 << 10;

/// The number of a block, and then the pattern of each match in it.
type Block = (u64, Option<Result<Vec<u32>>>);

pub(crate) fn tally(store: &Store, patterns: &Patterns) -> Result<Vec<u64>> {
    let counts = scanned(store, patterns).transpose().unwrap_or_else(|| searched(store, patterns))?;
    Ok(patterns.in_given_order(&counts))
}

fn searched(store: &Store, patterns: &Patterns) -> Result<Vec<u64>> {
    let mut counts = vec![0; patterns.len()];
    let search = |search: &mut ShardSearch<'_, '_>| {
        let mut crossing = Vec::new();
        search.scan_edge(patterns, |_, pattern| crossing.push(pattern))?;
        Ok((search.ranks_of_all(patterns)?, crossing))
    };
    for_each_shard(store, 0..store.header.shard_count(), patterns.len(), search, |(ranks, crossing)| {
        counts.iter_mut().zip(ranks).for_each(|(count, ranks)| *count += ranks.len() as u64);
        crossing.into_iter().for_each(|pattern| counts[pattern] += 1);
    })?;
    Ok(counts)
}

/// `None` if searching would be faster, as the length of the list or the density of its matches shows.
fn scanned(store: &Store, patterns: &Patterns) -> Result<Option<Vec<u64>>> {
    let (len, searches) =
        (store.header.corpus_len, store.header.shard_count().saturating_mul(patterns.len() as u64));
    if patterns.len() < LEAST_SCANNED || searches < len / BYTES_PER_SEARCH {
        return Ok(None);
    }
    let block = BLOCK.max(4 * patterns.max_len as u64);
    let blocks = len.div_ceil(block);
    // Each block adds to what may be spent on matches, and the first few lend to the others.
    let allowance = (searches.saturating_mul(MATCHES_PER_SEARCH) / blocks.max(1)).min(block);
    let (mut counts, mut spare) = (vec![0; patterns.len()], 4 * allowance);
    let mut numbers = 0..blocks;
    let fetch = |(number, _): &mut Block| numbers.next().map(|next| *number = next).is_some();
    let scan = |(number, result): &mut Block, reader: &mut Option<_>, _: pool::Turn<'_>| {
        let (mut found, starts) = (Vec::new(), *number * block..len.min((*number + 1) * block));
        let scanned =
            reader.get_or_insert_with(|| Reader::new(store, 8)).scan(patterns, starts, |_, pattern| {
                found.push(pattern as u32);
                found.len() as u64 <= 4 * block
            });
        *result = Some(scanned.map(|()| found));
    };
    let ended = pool::run(threads_for(patterns.len()), 8, fetch, scan, |(_, result)| match result.take() {
        Some(Ok(found)) if found.len() as u64 <= (spare + allowance).min(4 * block) => {
            spare = spare + allowance - found.len() as u64;
            found.into_iter().for_each(|pattern| counts[pattern as usize] += 1);
            Continue(())
        }
        other => Break(other.transpose().map(|_| None)),
    });
    ended.unwrap_or(Ok(Some(counts)))
}
