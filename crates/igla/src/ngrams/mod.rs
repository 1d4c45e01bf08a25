//! The engine for [runs of words](crate::MatcherBuilder::ngrams).
//!
//! A block of text is cut into words, and each is hashed once. A hash rolls over those, and a Bloom filter passes the few
//! runs that may be listed. Only their words are folded, and compared with the list's.

mod runs;
mod words;

use std::ops::Range;

use crate::Error;
use crate::fold::{Folding, GapLimit, UnitNormalizer};
use crate::forced::count_steps;
use crate::many::{MAX_PATTERNS, Patterns, RawMatch};
use crate::typography::is_invisible;
use crate::unicode::{Class, MAX_LETTER, char_at, class_of};
use crate::vector::{Backend, Kernel, Simd};
use crate::words::{MAX_BETWEEN, WordTest};
use runs::{END, Key, Runs, SPACE};
use words::Tokenizer;

/// The most words in a run that a caller may ask for.
pub(crate) const MOST_WORDS: usize = 200;

/// Stands between two words of a text that no run may join.
const BREAK: u8 = b'\n';

/// The bytes after a word that tell that it has ended.
const AHEAD: usize = MAX_BETWEEN + 8;

pub(crate) struct Ngrams {
    tokenizer: Tokenizer,
    gaps: GapLimit,
    runs: Runs,
    /// No longer word of a text can equal one of the list.
    longest_word: usize,
}

/// The buffers of a search.
#[derive(Default)]
pub(crate) struct NgramLists {
    buffers: words::Buffers,
    edges: Vec<u32>,
    /// The hashes of the first 0, 1, 2… words.
    sums: Vec<u64>,
    /// The first word of each run that may be listed, and its number of words.
    candidates: Vec<[u32; 2]>,
    /// Some words in a row as the list would have them, and where each begins and the last ends.
    folded: Vec<u8>,
    places: Vec<usize>,
}

/// From words to candidates. It has no vector code, but gains from the shifts and products of later processors.
struct Propose<'a> {
    ngrams: &'a Ngrams,
    text: &'a [u8],
    edges: &'a [u32],
    own: usize,
    buffers: &'a mut words::Buffers,
    sums: &'a mut Vec<u64>,
    candidates: &'a mut Vec<[u32; 2]>,
}

impl Kernel for Propose<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { ngrams, text, edges, own, buffers, sums, candidates } = self;
        sums.resize(edges.len() / 2 + 1, 0);
        ngrams.tokenizer.hash_each(text, edges, ngrams.longest_word, buffers, &mut sums[1..]);
        ngrams.runs.rolling.accumulate(sums);
        ngrams.propose(sums, own, candidates);
    }
}

impl Ngrams {
    /// Returns the engine, and the entries as it keeps them. With a `size` of `usize::MAX`, every entry must occur whole.
    pub(crate) fn new(
        entries: impl Iterator<Item: AsRef<[u8]>>,
        size: usize,
        (backend, folding, test): (Backend, Folding, WordTest),
        gaps: &GapLimit,
    ) -> Result<(Self, Patterns), Error> {
        let tokenizer =
            Tokenizer { backend, folding, units: UnitNormalizer::new(folding, backend, gaps), test };
        let (NgramLists { mut buffers, mut edges, .. }, mut words) = (NgramLists::default(), 0);
        let mut list = Patterns::collect(entries, |entry, out| {
            tokenizer.cut(entry, 0..entry.len(), &mut buffers, &mut edges);
            for &[start, end] in edges.as_chunks().0 {
                tokenizer.fold(&entry[start as usize..end as usize], out, &mut buffers.spare);
                out.push(SPACE);
            }
            out.truncate(out.len() - usize::from(!edges.is_empty()));
            out.push(END);
            words += edges.drain(..).len() / 2;
        })?;
        if words > MAX_PATTERNS {
            return Err(Error::TooManyWords { limit: MAX_PATTERNS });
        }
        list.shrink_to_fit();
        let runs = Runs::new(&list, words, size);
        // The Kelvin sign has three bytes and folds to one. A letter may also lose its marks, and invisible characters after it.
        let longest_word = runs.longest_word.saturating_mul(if folding.keeps_letters() {
            MAX_LETTER + MAX_BETWEEN
        } else {
            3
        });
        Ok((Self { tokenizer, gaps: gaps.clone(), runs, longest_word }, list))
    }

    /// Appends the occurrences that begin in `starts`, by start and then by end, with offsets from the first of those. They
    /// have yet to pass the test for whole words. Each has the number of its entry, or with `by_runs` that of its run.
    pub(crate) fn search(
        &self,
        (list, by_runs): (&Patterns, bool),
        (text, starts): (&[u8], Range<usize>),
        lists: &mut NgramLists,
        hits: &mut Vec<RawMatch>,
    ) {
        let (text, origin) =
            (&text[..text.len().min(starts.start.saturating_add(u32::MAX as usize))], starts.start);
        let NgramLists { buffers, edges, sums, candidates, folded, places } = lists;
        edges.clear();
        self.tokenizer.cut(text, starts, buffers, edges);
        let own = edges.len() / 2;
        if own == 0 || self.runs.most_words == 0 {
            return;
        }
        self.cut_further(text, origin, edges);
        let text = &text[origin..];
        self.tokenizer.backend.run(Propose { ngrams: self, text, edges, own, buffers, sums, candidates });

        // The words from `first` on are in `folded`, so candidates that overlap share the work.
        let mut first = 0;
        places.clear();
        for &[start, words] in &*candidates {
            let (start, words) = (start as usize, words as usize);
            if start >= first + places.len() {
                first = start;
                folded.clear();
                places.clear();
                places.push(0);
            }
            for word in first + places.len() - 1..start + words {
                let (from, to) = (edges[2 * word] as usize, edges[2 * word + 1] as usize);
                match to - from <= self.longest_word {
                    true => self.tokenizer.fold(&text[from..to], folded, &mut buffers.spare),
                    false => folded.push(BREAK),
                }
                let joins = edges.get(2 * word + 2).is_some_and(|&next| self.joins(&text[to..next as usize]));
                folded.push(if joins { SPACE } else { BREAK });
                places.push(folded.len());
                count_steps(1);
            }
            let bytes = &folded[places[start - first]..places[start + words - first] - 1];
            let hash = self.runs.rolling.runs(&sums[start..], words).next().unwrap_or_default();
            if let Ok(number) = self.runs.find(list, Key { hash, words, bytes }) {
                let id = if by_runs { number as u32 } else { self.runs.entry_of(list, number) };
                hits.push(RawMatch::new(edges[2 * start]..edges[2 * (start + words) - 1], id));
            }
        }
    }

    /// Appends the words after a block that a run from within it can have.
    fn cut_further(&self, text: &[u8], origin: usize, edges: &mut Vec<u32>) {
        let mut at = origin + edges[edges.len() - 1] as usize;
        for _ in 1..self.runs.most_words {
            let gap = at..text.len().min(at.saturating_add(self.gaps.bytes + 1));
            let Some(start) = Tokenizer::next_start(text, gap.clone()) else {
                self.joins(&text[gap]);
                return;
            };
            at = self
                .tokenizer
                .end(&text[..text.len().min(start.saturating_add(self.longest_word + AHEAD))], start);
            if at - start > self.longest_word {
                return;
            }
            edges.extend([start, at].map(|edge| (edge - origin) as u32));
        }
    }

    /// Whether a run may go on across what stands between two words. It tells of a gap that is too long.
    fn joins(&self, gap: &[u8]) -> bool {
        if self.line_end().is_some_and(|end| gap.contains(&end)) {
            return false;
        }
        if let (true, Some(report)) = (gap.len() > self.gaps.bytes, &self.gaps.report) {
            report();
        }
        gap.len() <= self.gaps.bytes
    }

    /// Lists the runs from the first `own` words that pass the filter, in order.
    #[inline(always)]
    fn propose(&self, sums: &[u64], own: usize, candidates: &mut Vec<[u32; 2]>) {
        let runs = &self.runs;
        candidates.clear();
        if runs.most_words == runs.size {
            runs.sift(sums, own, |start| candidates.push([start as u32, runs.size as u32]));
        }
        if runs.short > 0 {
            for (start, head) in (0..own).zip(runs.rolling.runs(sums, runs.head_size)) {
                let passes = |&words: &usize| {
                    runs.rolling.runs(&sums[start..], words).next().is_some_and(|hash| runs.may_hold(hash))
                };
                runs.short_sizes(head)
                    .filter(passes)
                    .for_each(|words| candidates.push([start as u32, words as u32]));
            }
            candidates.sort_unstable();
        }
    }

    /// The first entry that has all the words of `text` as one run.
    pub(crate) fn lookup(&self, list: &Patterns, text: &[u8]) -> Option<usize> {
        let (mut lists, mut hits) = (NgramLists::default(), Vec::new());
        self.search((list, false), (text, 0..text.len()), &mut lists, &mut hits);
        let whole = (*lists.edges.first()?, *lists.edges.last()?);
        hits.iter().find(|hit| (hit.start, hit.end) == whole).map(|hit| hit.id() as usize)
    }

    /// The byte that no run crosses.
    pub(crate) fn line_end(&self) -> Option<u8> {
        self.tokenizer.folding.line_end
    }

    /// The length of the longest run, with one byte between its words.
    pub(crate) fn longest(&self) -> usize {
        self.runs.longest
    }

    /// How many bytes from its start decide a match.
    pub(crate) fn context_len(&self) -> usize {
        let word = self.longest_word.saturating_add(self.gaps.bytes + AHEAD);
        // Callers add it to offsets, and double it.
        word.saturating_mul(self.runs.most_words + 1).min(usize::MAX / 8)
    }

    /// As [`Matcher::settled_in`](crate::Matcher::settled_in). It goes back over as many words as a run has, or to something
    /// that no run crosses.
    pub(crate) fn settled_in(&self, text: &[u8]) -> usize {
        let (Tokenizer { folding, test, .. }, end) = (&self.tokenizer, text.len().saturating_sub(AHEAD));
        // No letter lies between here and the place that is looked at, so no match starts there.
        let mut settled = end;
        let (mut words, mut in_gap, mut in_word) = (0, 0, 0);
        let least = text.len().saturating_sub(self.context_len());
        for at in (least..end).rev() {
            let Some(character) = char_at(text, at) else { continue };
            let length = character.len_utf8();
            match class_of(character) {
                Class::Word if test.may_start(text, at) => {
                    (settled, words, in_gap, in_word) = (at, words + 1, 0, 0)
                }
                Class::Word => (settled, in_gap, in_word) = (at, 0, in_word + length),
                Class::Other if !(folding.typography && is_invisible(character)) => {
                    (in_gap, in_word) = (in_gap + length, 0)
                }
                _ => in_gap = 0,
            }
            let is_break =
                in_gap > self.gaps.bytes || in_word > self.longest_word || self.line_end() == Some(text[at]);
            if is_break || words >= self.runs.most_words {
                return settled;
            }
        }
        if least == 0 { settled } else { least }
    }

    /// The numbers of entries that have no word, and of the others that are shorter than a run.
    pub(crate) fn odd_entries(&self) -> [usize; 2] {
        [self.runs.wordless, self.runs.short]
    }

    /// How many numbers the runs can have.
    pub(crate) fn run_count(&self) -> usize {
        self.runs.word_count()
    }

    /// For each entry, the sum of `count` over the different runs that it holds.
    pub(crate) fn credit(&self, list: &Patterns, count: impl Fn(usize) -> u64) -> Vec<u64> {
        self.runs.credit(list, count)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.runs.memory_usage() + self.tokenizer.units.as_ref().map_or(0, UnitNormalizer::memory_usage)
    }

    pub(crate) fn describe(&self) -> String {
        format!(
            "runs of {} words among {}: a rolling hash and a Bloom filter, then compare",
            self.runs.size,
            self.run_count()
        )
    }
}
