//! Listing occurrences in the order of the text.

use std::collections::VecDeque;
use std::ops::Range;

use super::occurrence::Match;
use super::patterns::Patterns;
use super::reader::Reader;
use super::search::ShardSearch;
use super::shards::{for_each_shard, threads_for};
use crate::error::Result;
use crate::layout::Store;

/// Where occurrences lie closer than this many bytes on average, scanning the shard's text is faster than
/// sorting their positions. It also bounds the memory for them, to a quarter of the shard's size.
const DENSE: u64 = 64;

/// The bytes scanned at a time, and about the most occurrences that one scan keeps.
const WINDOW: usize = 1 << 18;

/// The positions and patterns of occurrences, the last first.
type Hits = Vec<(u64, usize)>;

/// What a shard holds.
#[derive(Debug)]
enum Found {
    Listed(Hits),
    /// Too many to list: these positions are to be scanned.
    Dense(Range<u64>),
}

/// The iterator of [`Index::find_iter`](crate::Index::find_iter). It ends after an error.
#[derive(Debug)]
pub struct Matches<'a> {
    store: &'a Store,
    reader: Reader<'a>,
    patterns: Patterns,
    /// Work in order of its turn: hits to report, positions to scan, shards searched, shards to search.
    hits: Hits,
    unscanned: Range<u64>,
    searched: VecDeque<Found>,
    next_shard: u64,
    /// Occurrences before this position are passed over.
    floor: u64,
    /// The end of the document of the last match.
    document_end: u64,
}

impl<'a> Matches<'a> {
    pub(crate) fn new(store: &'a Store, patterns: Patterns) -> Self {
        Self {
            store,
            reader: Reader::new(store, 64),
            patterns,
            hits: Vec::new(),
            unscanned: 0..0,
            searched: VecDeque::new(),
            next_shard: 0,
            floor: 0,
            document_end: 0,
        }
    }

    /// Passes over the remaining matches in the document of the last one.
    pub fn skip_document(&mut self) {
        self.floor = self.floor.max(self.document_end);
    }

    fn advance(&mut self) -> Result<Option<Match>> {
        while self.floor < self.store.header.corpus_len {
            if let Some((position, pattern)) = self.hits.pop() {
                if position >= self.floor {
                    self.document_end = self.reader.entry_at(position)?.text.end + 1;
                    let (len, id) = (self.patterns.get(pattern).len(), self.patterns.first_id(pattern));
                    return self.reader.locate(position, len, id).map(Some);
                }
            } else if self.unscanned.start.max(self.floor) < self.unscanned.end {
                self.scan_window()?;
            } else if let Some(found) = self.searched.pop_front() {
                match found {
                    Found::Listed(hits) => self.hits = hits,
                    Found::Dense(positions) => self.unscanned = positions,
                }
            } else if !self.search_shards()? {
                break;
            }
        }
        Ok(None)
    }

    fn scan_window(&mut self) -> Result<()> {
        let start = self.unscanned.start.max(self.floor);
        let mut end = self.unscanned.end.min(start + WINDOW.max(self.patterns.max_len) as u64);
        self.reader.scan(&self.patterns, start..end, |position, pattern| {
            let full = self.hits.len() >= WINDOW && self.hits.last().is_some_and(|last| last.0 < position);
            if full {
                end = position
            } else {
                self.hits.push((position, pattern))
            }
            !full
        })?;
        self.hits.reverse();
        self.unscanned.start = end;
        Ok(())
    }

    /// Searches one more shard on each thread. Returns whether there was any left.
    fn search_shards(&mut self) -> Result<bool> {
        let first = self.next_shard.max(self.floor / self.store.header.shard_size);
        self.next_shard =
            self.store.header.shard_count().min(first + threads_for(self.patterns.len()) as u64);
        let search = |search: &mut ShardSearch<'_, '_>| search_shard(search, &self.patterns);
        let take = |found| self.searched.push_back(found);
        for_each_shard(self.store, first..self.next_shard, self.patterns.len(), search, take)?;
        Ok(first < self.next_shard)
    }
}

fn search_shard(search: &mut ShardSearch<'_, '_>, patterns: &Patterns) -> Result<Found> {
    let shard = search.shard;
    let ranks = search.ranks_of_all(patterns)?;
    let mut total: u64 = ranks.iter().map(|ranks| ranks.len() as u64).sum();
    let limit = shard.len.div_ceil(DENSE);
    let mut hits = Vec::new();
    search.scan_edge(patterns, |position, pattern| {
        total += 1;
        if total <= limit {
            hits.push((position, pattern));
        }
    })?;
    if total > limit {
        return Ok(Found::Dense(shard.start..shard.end()));
    }
    for (pattern, ranks) in ranks.into_iter().enumerate() {
        for rank in ranks {
            hits.push((shard.start + search.suffix(rank.into())?, pattern));
        }
    }
    hits.sort_unstable_by(|a, b| b.cmp(a));
    Ok(Found::Listed(hits))
}

impl Iterator for Matches<'_> {
    type Item = Result<Match>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().inspect_err(|_| self.floor = u64::MAX).transpose()
    }
}

impl std::iter::FusedIterator for Matches<'_> {}
