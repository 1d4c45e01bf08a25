//! Finds where two documents have the same few words, then a gap that differs, and then the same few words again.
//!
//! Runs of three words are too common to look at one by one: a thousand essays have millions of pairs of them. Two
//! such runs close together are about as rare as six words in a row. So each *junction*, the words before a place
//! with those after a gap of each length, gets one fingerprint that does not depend on the gap.

use std::ops::Range;

use igla::pool;

use crate::corpus::Corpus;
use crate::fingerprints::{append, mix};
use crate::repeats::{self, Hand};
use crate::strand::{Strand, is_barrier};
use crate::words::WORD;

/// A junction that stands in more places than this is a stock phrase, and starts no passage. Its places would make
/// millions of pairs.
const MOST_PLACES: usize = 2000;

pub(crate) struct Junctions {
    /// The positions where the gaps start. Those of one junction stand together, sorted by the word there.
    places: Vec<u32>,
    /// In the order of positions: a place, and the two parts of `places` that have its junction with another word.
    twins: Vec<(u32, [Range<u32>; 2])>,
}

/// Calls `visit` with the position and the fingerprint of each junction whose gap starts in `positions`.
pub(crate) fn each(
    strand: Strand<'_>,
    positions: Range<usize>,
    side: u32,
    max_gap: usize,
    mut visit: impl FnMut(u32, u64),
) {
    let words = strand.words;
    // As many words as weigh `side`, from a position on in one direction. A barrier makes them unlike any others.
    let span = |from: usize, step: isize| {
        let (mut at, mut weight, mut span) = (from, 0, &words[..0]);
        while weight <= (side - 1) * WORD && at < words.len() {
            (span, weight) = (&words[at.min(from)..=at.max(from)], weight + strand.weight(at as u32));
            at = at.wrapping_add_signed(step);
        }
        span
    };
    let print = |words: &[u32]| mix(words.iter().copied().fold(0, append));
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let (side, is_uniform) = (side as usize, !strand.has_light_words());
    for start in positions.clone().step_by(4096) {
        let block = start..positions.end.min(start + 4096);
        let last = block.end + max_gap;
        before.clear();
        after.clear();
        // Where all words weigh the same, the words before one place are those after another.
        if let Some(words) = words.get(start.wrapping_sub(side)..last + side - 1).filter(|_| is_uniform) {
            before.extend(words.windows(side).map(print));
            after.extend_from_slice(&before[side..]);
        } else {
            before.extend(block.clone().map(|at| print(span(at.wrapping_sub(1), -1))));
            after.extend((start..last).map(|at| print(span(at, 1))));
        }
        for ((at, before), after) in block.zip(&before).zip(after.windows(max_gap + 1)) {
            after.iter().for_each(|after| visit(at as u32, before.rotate_left(23) ^ after));
        }
    }
}

impl Junctions {
    /// The junctions with `side` words on each side of the gap.
    pub fn new(corpus: &Corpus, side: u32, max_gap: usize, threads: usize) -> Self {
        let (len, share) = (corpus.words.len(), corpus.words.len().div_ceil(threads));
        let parts = (0..len).step_by(share).map(|start| start..len.min(start + share));
        let hands = pool::collect(threads, parts.clone(), |part| {
            let mut hand = Hand::new(len * (max_gap + 1), threads);
            each(corpus.strand(), part, side, max_gap, |_, print| hand.deal(print));
            hand
        });
        let found =
            pool::collect(threads, parts.zip(repeats::filter(hands, threads)), |(part, mut answers)| {
                let mut found = Vec::new();
                each(corpus.strand(), part, side, max_gap, |at, print| {
                    if answers.may_repeat(print) && !is_barrier(corpus.words[at as usize]) {
                        found.push((print, corpus.words[at as usize], at));
                    }
                });
                found.sort_unstable();
                found
            });
        let mut found = found.concat();
        // This sort merges the parts that are in order.
        found.sort();
        found.dedup();

        let (mut places, mut twins) = (Vec::new(), Vec::new());
        for junction in found.chunk_by(|a, b| a.0 == b.0) {
            // Where the word is the same there is no gap, so a passage that is copied exactly costs nothing here.
            if junction.len() > MOST_PLACES || junction[0].1 == junction[junction.len() - 1].1 {
                continue;
            }
            let all = places.len() as u32..(places.len() + junction.len()) as u32;
            for alike in junction.chunk_by(|a, b| a.1 == b.1) {
                let others = [all.start..places.len() as u32, (places.len() + alike.len()) as u32..all.end];
                twins.extend(alike.iter().map(|&(_, _, at)| (at, others.clone())));
                places.extend(alike.iter().map(|&(_, _, at)| at));
            }
        }
        twins.sort_unstable_by_key(|(at, _)| *at);
        Self { places, twins }
    }

    /// Each place within one document, with each place in a later one that has its junction with another gap.
    pub fn twins(&self, within: Range<u32>) -> impl Iterator<Item = (u32, u32)> {
        let index = |bound| self.twins.partition_point(|(at, _)| *at < bound);
        self.twins[index(within.start)..index(within.end)].iter().flat_map(move |(here, parts)| {
            let all = parts.iter().flat_map(|part| &self.places[part.start as usize..part.end as usize]);
            all.filter(move |&&there| there > within.end).map(|&there| (*here, there))
        })
    }
}
