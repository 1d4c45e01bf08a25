//! Makes passages of runs, where a run is not simply a passage: it may go on over gaps, or be too short because its
//! words are characters.

use std::cmp::Reverse;
use std::ops::Range;

use crate::corpus::Corpus;
use crate::runs::{Overlap, Run, Span};
use crate::strand::{Strand, is_barrier};

/// How many words in a row are more than chance, for a passage of `min_words`.
pub(crate) fn firm_words(min_words: usize) -> u32 {
    (min_words / 2).clamp(1, 3) as u32
}

pub(crate) struct Chainer<'a> {
    follower: Follower<'a>,
    /// For each position, whether it is in a passage of the pair at hand. All false between calls.
    is_shared: Vec<bool>,
    /// The runs of the last pair's passages.
    pub runs: Vec<Run>,
}

impl<'a> Chainer<'a> {
    pub fn new(corpus: &'a Corpus, min_words: usize, max_gap: usize) -> Self {
        Self {
            follower: Follower {
                here: corpus.strand(),
                there: &corpus.words,
                min_words,
                max_gap: max_gap as u32,
            },
            is_shared: vec![false; corpus.words.len()],
            runs: Vec::new(),
        }
    }

    /// The passages that hold one pair's `exact` runs, or the places in `junctions` where their gaps start.
    pub fn overlap(&mut self, mut exact: Vec<Run>, junctions: &[(u32, u32)]) -> Overlap {
        exact.sort_unstable_by_key(|&run| (Reverse(run.len), run));
        let before_gaps =
            junctions.iter().map(|&(here, there)| Run { here: here - 1, there: there - 1, len: 1 });
        let mut overlap = Overlap::default();
        self.runs.clear();
        for seed in exact.into_iter().chain(before_gaps) {
            // Every run of a passage would find it again.
            let is_known =
                |start: u32| self.is_shared[start as usize..][..seed.len as usize].iter().all(|&is| is);
            if self.follower.max_gap > 0 && is_known(seed.here) && is_known(seed.there) {
                continue;
            }
            let first = self.runs.len();
            if !self.follower.follow(seed, &mut self.runs) {
                self.runs.truncate(first);
                continue;
            }
            let chain = &self.runs[first..];
            let (start, last) = (chain[0], chain[chain.len() - 1]);
            let words = chain.iter().map(|run| run.len).sum();
            overlap.passages.push(Span {
                here: start.here..last.here + last.len,
                there: start.there..last.there + last.len,
                words,
            });
            for run in chain {
                let [here, there] = run.sides().map(|side| mark(&mut self.is_shared, side));
                (overlap.words_here, overlap.words_there) =
                    (overlap.words_here + here, overlap.words_there + there);
            }
        }
        for side in self.runs.iter().flat_map(Run::sides) {
            self.is_shared[side.start as usize..side.end as usize].fill(false);
        }
        overlap
    }
}

/// Follows what is equal in two strands, over gaps.
pub(crate) struct Follower<'a> {
    pub here: Strand<'a>,
    pub there: &'a [u32],
    pub min_words: usize,
    pub max_gap: u32,
}

impl Follower<'_> {
    /// Adds the chain of runs that goes through `seed`, in order, and tells whether it is a passage. The words after the
    /// seed must differ.
    pub fn follow(&self, seed: Run, runs: &mut Vec<Run>) -> bool {
        let back = self.equal(seed.here, seed.there, -1, u32::MAX);
        if back == 0 {
            // Only the fingerprints were equal.
            return false;
        }
        let first = runs.len();
        let mut run =
            Run { here: seed.here + 1 - back, there: seed.there + 1 - back, len: back - 1 + seed.len };
        let middle = run;
        while let Some((here, there)) = self.resume(run.here - 1, run.there - 1, -1) {
            let len = self.equal(here, there, -1, u32::MAX);
            run = Run { here: here + 1 - len, there: there + 1 - len, len };
            runs.push(run);
        }
        runs[first..].reverse();
        runs.push(middle);
        run = middle;
        while let Some((here, there)) = self.resume(run.here + run.len, run.there + run.len, 1) {
            run = Run { here, there, len: self.equal(here, there, 1, u32::MAX) };
            runs.push(run);
        }
        let firm = runs[first..].iter().filter(|run| run.len >= firm_words(self.min_words));
        self.here.is_passage(firm.flat_map(|run| run.here..run.here + run.len), self.min_words)
    }

    /// How many words, up to `most`, are equal from two positions on in the direction of `step`.
    pub fn equal(&self, here: u32, there: u32, step: i32, most: u32) -> u32 {
        let is_equal = |&count: &u32| {
            let [here, there] =
                [here, there].map(|from| from.wrapping_add_signed(step * count as i32) as usize);
            self.here.words[here] == self.there[there] && !is_barrier(self.there[there])
        };
        (0..most).take_while(is_equal).count() as u32
    }

    /// Where the texts are equal again after a gap that starts at two positions: at the longest run, and of those that
    /// are firm, at the nearest.
    fn resume(&self, here: u32, there: u32, step: i32) -> Option<(u32, u32)> {
        let firm = firm_words(self.min_words);
        let nearby = |words, from: u32| {
            let words: &[u32] = words;
            let positions =
                (0..=self.max_gap).map(move |gap| (gap, from.wrapping_add_signed(step * gap as i32)));
            positions.take_while(move |&(_, at)| !is_barrier(words[at as usize]))
        };
        let mut best = None;
        for (gap_here, here) in nearby(self.here.words, here) {
            let word = self.here.words[here as usize];
            for (gap_there, there) in
                nearby(self.there, there).filter(|&(_, at)| self.there[at as usize] == word)
            {
                let (len, gap) = (self.equal(here, there, step, firm), gap_here.max(gap_there));
                // Across a wide gap, some "the" is always found again.
                if len == firm || gap <= 2 * len {
                    best = best.max(Some((len, Reverse((gap, gap_here.abs_diff(gap_there))), (here, there))));
                }
            }
        }
        best.map(|(_, _, positions)| positions)
    }
}

/// Sets some flags, and tells how many were not set.
fn mark(flags: &mut [bool], range: Range<u32>) -> u32 {
    flags[range.start as usize..range.end as usize]
        .iter_mut()
        .map(|flag| u32::from(!std::mem::replace(flag, true)))
        .sum()
}
