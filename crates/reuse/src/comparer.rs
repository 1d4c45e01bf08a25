//! The settings of a comparison, and its steps put together.

use std::ops::Range;

use crate::corpus::Corpus;
use crate::fingerprints::{UNSHARED, first_occurrences};
use crate::grams::Grams;
use crate::rank::{self, Claim};
use crate::runs::{Overlap, Run, RunFinder};
use crate::sweep::{Pairing, Sweep};
use crate::{Comparison, Error, Pair, Passage, Summary};

/// A text to compare.
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    text: &'a str,
    group: Option<usize>,
}

impl<'a> Document<'a> {
    /// A document in no group.
    pub fn new(text: &'a str) -> Self {
        Self { text, group: None }
    }

    /// Puts it in a group, such as the work of one author. Documents of one group are not compared.
    #[must_use]
    pub fn group(self, group: usize) -> Self {
        Self { group: Some(group), ..self }
    }
}

/// Compares documents.
///
/// Memory is linear in the words and in what is listed. So is time on real documents, including those that all
/// share some text or repeat themselves; the worst case, many long documents made of a handful of words, costs
/// the length of a document for each pair.
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparer {
    min_words: usize,
    min_share: f64,
    max_pairs: usize,
    max_passages: Option<usize>,
    templates: Vec<String>,
}

impl Default for Comparer {
    fn default() -> Self {
        Self::new()
    }
}

impl Comparer {
    /// The default of [`min_words`](Self::min_words).
    pub const DEFAULT_MIN_WORDS: usize = 8;
    /// The default of [`max_pairs`](Self::max_pairs).
    pub const DEFAULT_MAX_PAIRS: usize = 1_000_000;

    /// The default settings.
    pub fn new() -> Self {
        Self {
            min_words: Self::DEFAULT_MIN_WORDS,
            min_share: 0.0,
            max_pairs: Self::DEFAULT_MAX_PAIRS,
            max_passages: None,
            templates: Vec::new(),
        }
    }

    /// Sets the length of the shortest passage: at least 1.
    pub fn min_words(self, min_words: usize) -> Self {
        Self { min_words, ..self }
    }

    /// Lists a pair only if one of its shares is at least this fraction, from 0 to 1.
    pub fn min_share(self, min_share: f64) -> Self {
        Self { min_share, ..self }
    }

    /// Lists at most this many pairs, those with the highest shares.
    pub fn max_pairs(self, max_pairs: usize) -> Self {
        Self { max_pairs, ..self }
    }

    /// Lists at most this many passages for each pair. A pair with more gets a choice of them that holds every
    /// shared word of both documents or, if even those are too many, the longest of that choice.
    ///
    /// By default the pair in place *n* may list 2,000,000 / *n* passages, within the bounds 20 and 10,000.
    pub fn max_passages(self, max_passages: usize) -> Self {
        Self { max_passages: Some(max_passages), ..self }
    }

    /// Adds a text that every document may contain, such as the assignment. Words in a passage shared with a
    /// template are part of no other passage; they still count towards their document's length.
    pub fn template(mut self, text: impl Into<String>) -> Self {
        self.templates.push(text.into());
        self
    }

    /// Compares each document with each of the others.
    pub fn compare<'a>(
        &self,
        documents: impl IntoIterator<Item = Document<'a>>,
    ) -> Result<Comparison, Error> {
        self.run(&Vec::from_iter(documents), None)
    }

    /// Compares each document with each source. The sources are numbered after the documents.
    pub fn compare_against<'a>(
        &self,
        documents: impl IntoIterator<Item = Document<'a>>,
        sources: impl IntoIterator<Item = Document<'a>>,
    ) -> Result<Comparison, Error> {
        let mut all = Vec::from_iter(documents);
        let first_source = all.len();
        all.extend(sources);
        self.run(&all, Some(first_source))
    }

    fn run(&self, documents: &[Document], first_source: Option<usize>) -> Result<Comparison, Error> {
        if self.min_words == 0 {
            return Err(Error::InvalidOption { name: "min_words", expected: "at least 1" });
        }
        if !(0.0..=1.0).contains(&self.min_share) {
            return Err(Error::InvalidOption { name: "min_share", expected: "a fraction from 0 to 1" });
        }
        let corpus = self.read(documents)?;
        let grams = Grams::new(&corpus, self.min_words);
        let pairing = Pairing { groups: documents.iter().map(|d| d.group).collect(), first_source };
        let mut sweep = Sweep::new(&corpus, &grams, &pairing);

        let totals: Vec<u32> = (0..documents.len()).map(|document| sweep.shared_words(document)).collect();
        let one_more = self.max_pairs.saturating_add(1);
        let mut claims = rank::best_pairs(&corpus, &mut sweep, &totals, self.min_share, one_more);
        let pairs_capped = claims.len() > self.max_pairs;
        claims.truncate(self.max_pairs);

        let summary = |(document, &shared): (usize, &u32)| Summary {
            words: corpus.positions(document).len(),
            shared_words: shared as usize,
            share: corpus.share(document, shared),
        };
        Ok(Comparison {
            documents: totals.iter().enumerate().map(summary).collect(),
            pairs: self.pairs(&corpus, &grams, &mut sweep, &claims),
            pairs_capped,
        })
    }

    /// The documents' words, with those of the templates blanked.
    fn read(&self, documents: &[Document]) -> Result<Corpus, Error> {
        let templates = self.templates.iter().map(String::as_str);
        let mut corpus = Corpus::new(&Vec::from_iter(documents.iter().map(|d| d.text).chain(templates)))?;
        if !self.templates.is_empty() {
            let firsts = first_occurrences(&corpus.words, self.min_words);
            let (own, templates) = firsts.split_at(corpus.positions(documents.len()).start as usize);
            let given: foldhash::HashSet<_> = templates.iter().filter(|&&first| first != UNSHARED).collect();
            let mut blanked_to = 0;
            for (position, first) in own.iter().enumerate() {
                if *first != UNSHARED && given.contains(first) {
                    corpus.blank(position.max(blanked_to)..position + self.min_words);
                    blanked_to = position + self.min_words;
                }
            }
            corpus.truncate(documents.len());
        }
        Ok(corpus)
    }

    /// The pair of each claim, with its passages. One sweep serves all the claims of a document.
    fn pairs(&self, corpus: &Corpus, grams: &Grams, sweep: &mut Sweep, claims: &[Claim]) -> Vec<Pair> {
        let mut places: Vec<usize> = (0..claims.len()).collect();
        places.sort_unstable_by_key(|&place| claims[place].document);
        let mut finder = RunFinder::new(corpus, grams);
        let mut stretches: Vec<Option<Vec<Range<u32>>>> = vec![None; corpus.document_count()];
        let mut pairs = vec![None; claims.len()];
        for places in places.chunk_by(|&a, &b| claims[a].document == claims[b].document) {
            let document = claims[places[0]].document as usize;
            for &place in places {
                stretches[claims[place].other as usize] = Some(Vec::new());
            }
            sweep.stretches(document, |other, stretch| {
                if let Some(wanted) = &mut stretches[other] {
                    wanted.push(stretch);
                }
            });
            for &place in places {
                let other = claims[place].other as usize;
                // The pairs that will be read get room, and a million pairs still fit in memory.
                let limit = self.max_passages.unwrap_or((2_000_000 / (place + 1)).clamp(20, 10_000));
                let stretches = stretches[other].take().unwrap_or_default();
                let overlap = finder.overlap(document, other, &stretches, limit);
                pairs[place] = Some(pair(corpus, document, other, overlap));
            }
        }
        pairs.into_iter().map(|pair| pair.expect("every place was visited")).collect()
    }
}

fn pair(corpus: &Corpus, mut a: usize, mut b: usize, overlap: Overlap) -> Pair {
    let Overlap { mut runs, capped, words_here: mut a_words, words_there: mut b_words } = overlap;
    if a > b {
        (a, b, a_words, b_words) = (b, a, b_words, a_words);
        runs.iter_mut().for_each(|run| *run = run.flipped());
    }
    runs.sort_unstable();
    let bytes =
        |start: u32, len: u32| [corpus.spans[start as usize][0], corpus.spans[(start + len - 1) as usize][1]];
    let passage =
        |run: &Run| Passage { a: bytes(run.here, run.len), b: bytes(run.there, run.len), words: run.len };
    Pair {
        a,
        b,
        a_shared_words: a_words as usize,
        b_shared_words: b_words as usize,
        a_share: corpus.share(a, a_words),
        b_share: corpus.share(b, b_words),
        passages: runs.iter().map(passage).collect(),
        passages_capped: capped,
    }
}
