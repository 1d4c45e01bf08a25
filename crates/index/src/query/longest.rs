//! The maximal stretches of a text that occur in the corpus.
//!
//! Each shard gives those that are maximal within it, and those that pass over its end. The ones that lie
//! inside no other are the answer.

use std::cmp::Reverse;

use super::bisect::{bisect, gallop};
use super::occurrence::Match;
use super::reader::Reader;
use super::search::{ShardSearch, common_prefix};
use super::shards::for_each_shard;
use crate::error::Result;
use crate::layout::Store;

/// A stretch of a text that occurs in an index; see [`Index::longest`](crate::Index::longest).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    start: usize,
    end: usize,
    place: Match,
}

impl Stretch {
    /// The offset of its first byte in the text asked about.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after its last byte in the text asked about.
    pub fn end(&self) -> usize {
        self.end
    }

    /// One of the places where the index has it. The place's pattern number is 0.
    pub fn place(&self) -> Match {
        self.place
    }
}

/// `text[start..end]` is at `position` in the corpus.
struct Candidate {
    start: usize,
    end: usize,
    position: u64,
}

impl Candidate {
    fn trim_to_characters(&mut self, text: &str) {
        while self.start < self.end && !text.is_char_boundary(self.start) {
            self.start += 1;
            self.position += 1;
        }
        while self.start < self.end && !text.is_char_boundary(self.end) {
            self.end -= 1;
        }
    }
}

pub(crate) fn longest(store: &Store, text: &[u8], min_length: usize) -> Result<Vec<Stretch>> {
    if text.len() < min_length {
        return Ok(Vec::new());
    }
    let mut best = Vec::new();
    let searches = text.len() / min_length.div_ceil(2);
    let search = |search: &mut ShardSearch<'_, '_>| {
        Ok([within_shard(search, text, min_length)?, across_edge(search, text, min_length)?])
    };
    for_each_shard(store, 0..store.header.shard_count(), searches, search, |found| {
        best.extend(found.into_iter().flatten());
        keep_maximal(&mut best);
    })?;
    if let Ok(text) = str::from_utf8(text) {
        best.iter_mut().for_each(|candidate| candidate.trim_to_characters(text));
        best.retain(|candidate| candidate.end - candidate.start >= min_length);
        keep_maximal(&mut best);
    }
    let mut reader = Reader::new(store, 256);
    let locate = |&Candidate { start, end, position }: &Candidate| {
        Ok(Stretch { start, end, place: reader.locate(position, end - start, 0)? })
    };
    best.iter().map(locate).collect()
}

fn keep_maximal(candidates: &mut Vec<Candidate>) {
    candidates.sort_by_key(|candidate| (candidate.start, Reverse(candidate.end), candidate.position));
    candidates.dedup_by(|later, kept| later.end <= kept.end);
}

/// Moves a window along the text. A part of the window that does not occur rules out every start up to its
/// own, so unrelated text costs one search for each half of `min_length`.
fn within_shard(search: &mut ShardSearch<'_, '_>, text: &[u8], min_length: usize) -> Result<Vec<Candidate>> {
    let mut found: Vec<Candidate> = Vec::new();
    let mut start = 0;
    loop {
        // The next stretch starts at `start` or later, and goes at least to `end`.
        let end = (start + min_length).max(found.last().map_or(0, |last| last.end + 1));
        if end > text.len() {
            return Ok(found);
        }
        let mut occurs =
            |from: u64| Ok(search.longest_prefix(&text[from as usize..end])?.0 == end - from as usize);
        let half = (end - min_length.div_ceil(2)) as u64;
        if !occurs(half)? {
            start = half as usize + 1;
            continue;
        }
        // Right after a long stretch, the next is often the same one shifted a little.
        let starts = start as u64..half;
        let long = end - start > min_length;
        start = if long { gallop(starts, occurs) } else { bisect(starts, &mut occurs) }? as usize;
        if end - start >= min_length {
            let (len, position) = search.longest_prefix(&text[start..])?;
            if start + len >= end {
                found.push(Candidate { start, end: start + len, position });
            }
            start += 1;
        }
    }
}

/// Lays each offset of the text on the shard's end, and sees how far the two agree on both sides.
fn across_edge(search: &mut ShardSearch<'_, '_>, text: &[u8], min_length: usize) -> Result<Vec<Candidate>> {
    let edge = search.shard.end();
    let document = search.reader.entry_at(edge - 1)?.text;
    if document.end <= edge {
        return Ok(Vec::new());
    }
    let longest = text.len() as u64;
    let after = search.reader.corpus(edge..document.end.min(edge + longest))?;
    // What begins in an earlier shard passes over that shard's end too.
    let first = document.start.max(search.shard.start).max(edge.saturating_sub(longest));
    let mut before = search.reader.corpus(first..edge)?;
    // A stretch over the edge has half of its least length on one side or the other. Mostly there is none.
    let half = min_length.div_ceil(2);
    let halves = [after.get(..half), before.len().checked_sub(half).map(|start| &before[start..])];
    if halves.into_iter().flatten().all(|half| igla::find(text, half).is_none()) {
        return Ok(Vec::new());
    }
    before.reverse();
    let reversed: Vec<u8> = text.iter().rev().copied().collect();
    let (right, left) = (agreements(&after, text), agreements(&before, &reversed));
    let candidates = (1..text.len()).map(|offset| {
        let back = left[text.len() - offset];
        Candidate { start: offset - back, end: offset + right[offset], position: edge - back as u64 }
    });
    Ok(candidates.filter(|candidate| candidate.end - candidate.start >= min_length).collect())
}

/// For each offset of `text`, how many bytes from there on agree with the start of `pattern`. This is the Z
/// algorithm, so it takes linear time even on periodic text.
fn agreements(pattern: &[u8], text: &[u8]) -> Vec<usize> {
    let mut lengths = vec![0; pattern.len() + text.len()];
    let joined = [pattern, text].concat();
    // `joined[from..to]` is the agreement that reaches furthest so far.
    let (mut from, mut to) = (0, 0);
    for offset in 1..joined.len() {
        let known = if offset < to { lengths[offset - from].min(to - offset) } else { 0 };
        lengths[offset] = known + common_prefix(&pattern[known..], &joined[offset + known..]);
        if offset + lengths[offset] > to {
            (from, to) = (offset, offset + lengths[offset]);
        }
    }
    lengths.split_off(pattern.len())
}
