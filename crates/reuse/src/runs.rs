//! Turns the stretches that one document shares with another into maximal runs of words.

use std::cmp::Reverse;
use std::ops::Range;

use crate::corpus::Corpus;
use crate::grams::Grams;
use crate::sweep::Coverage;

/// `len` words that stand at `here` in one document and at `there` in the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub here: u32,
    pub there: u32,
    pub len: u32,
}

impl Run {
    pub fn flipped(self) -> Self {
        Self { here: self.there, there: self.here, len: self.len }
    }

    pub fn sides(&self) -> [Range<u32>; 2] {
        [self.here, self.there].map(|start| start..start + self.len)
    }
}

/// A passage, by its positions.
pub(crate) struct Span {
    pub here: Range<u32>,
    pub there: Range<u32>,
    /// How many of its words are equal.
    pub words: u32,
}

/// What two documents share.
#[derive(Default)]
pub(crate) struct Overlap {
    pub passages: Vec<Span>,
    pub capped: bool,
    pub words_here: u32,
    pub words_there: u32,
}

impl Overlap {
    /// Each run is a passage.
    pub fn of(mut runs: Vec<Run>) -> Self {
        let (words_here, words_there) =
            (covered(&mut runs, |run| run.here), covered(&mut runs, |run| run.there));
        let span = |run: &Run| {
            let [here, there] = run.sides();
            Span { here, there, words: run.len }
        };
        Self { passages: runs.iter().map(span).collect(), capped: false, words_here, words_there }
    }

    /// The words of one side, 0 for here, that lie inside a passage and in none of the `runs` of its chains.
    pub fn changed(&self, runs: &[Run], side: usize) -> Vec<Range<u32>> {
        if runs.is_empty() {
            return Vec::new();
        }
        let mut equal = Vec::from_iter(runs.iter().map(|run| run.sides()[side].clone()));
        let mut passages = Vec::from_iter(self.passages.iter().map(|span| [&span.here, &span.there][side]));
        equal.sort_unstable_by_key(|words| words.start);
        passages.sort_unstable_by_key(|words| words.start);
        let (mut passages, mut changed) = (passages.into_iter().peekable(), Vec::new());
        let (mut equal_end, mut passage_end) = (0, 0);
        for words in equal {
            while let Some(passage) = passages.next_if(|passage| passage.start < equal_end) {
                passage_end = passage_end.max(passage.end);
            }
            changed.extend(
                (equal_end < words.start && words.start < passage_end).then_some(equal_end..words.start),
            );
            equal_end = equal_end.max(words.end);
        }
        changed
    }

    pub fn keep_longest(&mut self, limit: usize) {
        if self.passages.len() > limit {
            self.passages
                .sort_unstable_by_key(|span| (Reverse(span.words), span.here.start, span.there.start));
            self.passages.truncate(limit);
            self.capped = true;
        }
    }
}

pub(crate) struct RunFinder<'a> {
    corpus: &'a Corpus,
    grams: &'a Grams,
    /// All false between calls.
    class_seen: Vec<bool>,
}

impl<'a> RunFinder<'a> {
    pub fn new(corpus: &'a Corpus, grams: &'a Grams) -> Self {
        Self { corpus, grams, class_seen: vec![false; grams.class_count] }
    }

    /// The runs of two documents, given the `stretches` of the first, and whether they were more than `limit`.
    pub fn runs(
        &mut self,
        document: usize,
        other: usize,
        stretches: &[Range<u32>],
        limit: usize,
    ) -> (Vec<Run>, bool) {
        let (here, there) = (self.corpus.positions(document), self.corpus.positions(other));
        let all = self.all_runs(stretches, &there, limit);
        let capped = all.is_none();
        // Text repeated m times here and n times there makes m × n runs. Past the limit, it is enough that each
        // shared word is in one.
        let runs = all.unwrap_or_else(|| {
            let mut runs = self.covering_runs(stretches, &there);
            let twins = self.twin_stretches(stretches, &there);
            runs.extend(self.covering_runs(&twins, &here).into_iter().map(Run::flipped));
            runs.sort_unstable();
            runs.dedup();
            runs
        });
        (runs, capped)
    }

    /// Every maximal run, or `None` if there are more than `limit`.
    fn all_runs(&self, stretches: &[Range<u32>], there: &Range<u32>, limit: usize) -> Option<Vec<Run>> {
        let word_before = |position: u32| self.corpus.words[position as usize - 1];
        let repeated = self.grams.repeated(there);
        let mut starts = Vec::new();
        for stretch in stretches {
            let mut here = stretch.start;
            while here < stretch.end {
                // A run starts wherever equal grams follow different words.
                let (twins, alike) = self.grams.occurrences(self.class(here), there);
                let mut index = 0;
                while let Some(&twin) = twins.get(index) {
                    if word_before(twin) == word_before(here) {
                        index += alike[index] as usize;
                    } else if starts.len() == limit {
                        return None;
                    } else {
                        starts.push((here, twin));
                        index += 1;
                    }
                }
                // While the text goes on as it does at a twin, another run can start only at a gram that the
                // other document has twice.
                let twin = twins[0];
                let next_repeated = repeated.get(repeated.partition_point(|&at| at <= twin));
                let clear = next_repeated.map_or(u32::MAX, |at| at - twin - 1);
                here += 1 + self.equal_after(here, twin, clear);
            }
        }
        Some(starts.into_iter().map(|(here, there)| self.run_through(here, there)).collect())
    }

    /// Maximal runs that between them hold every word of the stretches.
    fn covering_runs(&self, stretches: &[Range<u32>], there: &Range<u32>) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut covered_to = 0;
        for stretch in stretches {
            while covered_to < stretch.end + self.grams.k - 1 {
                let here = covered_to.clamp(stretch.start, stretch.end - 1);
                // From the first twin, a run cannot reach back over an earlier copy of the same gram, so text
                // that repeats is not compared again and again.
                let run = self.run_through(here, self.grams.occurrences(self.class(here), there).0[0]);
                covered_to = run.here + run.len;
                runs.push(run);
            }
        }
        runs
    }

    /// The stretches of the other document.
    fn twin_stretches(&mut self, stretches: &[Range<u32>], there: &Range<u32>) -> Vec<Range<u32>> {
        let grams = self.grams;
        let mut twins = Vec::new();
        for stretch in stretches {
            for &class in &grams.classes[stretch.start as usize..stretch.end as usize] {
                if !self.class_seen[class as usize] {
                    self.class_seen[class as usize] = true;
                    twins.extend_from_slice(grams.occurrences(class, there).0);
                }
            }
        }
        for &twin in &twins {
            self.class_seen[grams.classes[twin as usize] as usize] = false;
        }
        twins.sort_unstable();
        twins.chunk_by(|a, b| a + 1 == *b).map(|chunk| chunk[0]..chunk[0] + chunk.len() as u32).collect()
    }

    fn class(&self, position: u32) -> u32 {
        self.grams.classes[position as usize]
    }

    /// The maximal run that holds the equal grams at `here` and `there`.
    fn run_through(&self, here: u32, there: u32) -> Run {
        let backwards = |position: u32| self.corpus.words[..position as usize].iter().rev();
        let before = backwards(here).zip(backwards(there)).take_while(|(a, b)| a == b).count() as u32;
        let len = before + self.grams.k + self.equal_after(here, there, u32::MAX);
        Run { here: here - before, there: there - before, len }
    }

    /// How many words, up to `most`, are equal after the grams at `here` and `there`.
    fn equal_after(&self, here: u32, there: u32, most: u32) -> u32 {
        // Whole blocks are compared with vector instructions.
        const BLOCK: usize = 16;
        let after = |position: u32| {
            let rest = &self.corpus.words[(position + self.grams.k) as usize..];
            &rest[..rest.len().min(most as usize)]
        };
        let (a, b) = (after(here), after(there));
        let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
        let done = blocks.take_while(|(a, b)| a == b).count() * BLOCK;
        (done + a[done..].iter().zip(&b[done..]).take_while(|(a, b)| a == b).count()) as u32
    }
}

/// How many words the runs hold on the side that `start` picks.
fn covered(runs: &mut [Run], start: impl Fn(&Run) -> u32) -> u32 {
    runs.sort_unstable_by_key(&start);
    let mut coverage = Coverage::default();
    runs.iter().for_each(|run| coverage.add(start(run)..start(run) + run.len));
    coverage.words
}
