//! The settings of a comparison, and its steps put together.

use std::sync::OnceLock;

use crate::citations::Citations;
use crate::corpus::Corpus;
use crate::runs::{Overlap, Span};
use crate::search::Search;
use crate::sweep::Pairing;
use crate::{Comparison, Error, Pair, Passage, Summary, discounts};

/// A text to compare.
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    text: &'a str,
    group: Option<usize>,
    same_as: Option<usize>,
}

impl<'a> Document<'a> {
    /// A document in no group.
    pub fn new(text: &'a str) -> Self {
        Self { text, group: None, same_as: None }
    }

    /// Puts it in a group, such as the work of one author. Documents of one group are not compared.
    #[must_use]
    pub fn group(self, group: usize) -> Self {
        Self { group: Some(group), ..self }
    }

    /// Says that this source is also the document with this number. It is not compared with itself, and two documents
    /// that are both sources too make one pair.
    #[must_use]
    pub fn same_as(self, document: usize) -> Self {
        Self { same_as: Some(document), ..self }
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
    pub(crate) min_words: usize,
    pub(crate) min_share: f64,
    pub(crate) max_gap: usize,
    max_pairs: usize,
    pub(crate) max_passages: Option<usize>,
    mark_citations: bool,
    pub(crate) discount_quoted: bool,
    pub(crate) discount_common: Option<usize>,
    pub(crate) threads: usize,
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
    /// The most that [`max_gap`](Self::max_gap) may be. Time and memory grow with it.
    pub const WIDEST_GAP: usize = 20;

    /// The default settings.
    pub fn new() -> Self {
        Self {
            min_words: Self::DEFAULT_MIN_WORDS,
            min_share: 0.0,
            max_pairs: Self::DEFAULT_MAX_PAIRS,
            max_gap: 0,
            max_passages: None,
            mark_citations: false,
            discount_quoted: false,
            discount_common: None,
            threads: 1,
            templates: Vec::new(),
        }
    }

    /// Sets the length of the shortest passage: at least 1.
    pub fn min_words(self, min_words: usize) -> Self {
        Self { min_words, ..self }
    }

    /// Lets a passage go on over up to this many changed, added or dropped words at a time. Only the equal words are
    /// shared, and [`min_words`](Self::min_words) of them must be in runs of three or more. By default it is 0.
    pub fn max_gap(self, max_gap: usize) -> Self {
        Self { max_gap, ..self }
    }

    /// Finds out how each passage [is cited](Passage::citation), which takes one more pass over the texts.
    pub fn mark_citations(self, mark_citations: bool) -> Self {
        Self { mark_citations, ..self }
    }

    /// Treats each document's [quotations and references](crate::Citation) like the words of a template.
    pub fn discount_quoted(self, discount_quoted: bool) -> Self {
        Self { discount_quoted, ..self }
    }

    /// Treats a passage that more than this many documents hold like a template. A group counts as one document.
    pub fn discount_common(self, most_documents: usize) -> Self {
        Self { discount_common: Some(most_documents), ..self }
    }

    /// Works on this many threads; by default on the caller's alone. The result is the same.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.clamp(1, 64), ..self }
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
        if self.max_gap > Self::WIDEST_GAP {
            return Err(Error::InvalidOption { name: "max_gap", expected: "at most 20" });
        }
        if self.discount_common.is_some_and(|most| most < 2) {
            return Err(Error::InvalidOption { name: "discount_common", expected: "at least 2" });
        }
        let pairing = pairing(documents, first_source)?;
        let own = &documents[..first_source.unwrap_or(documents.len())];
        let found = vec![OnceLock::new(); own.len()];
        let citations =
            |document: usize| Some(found.get(document)?.get_or_init(|| Citations::new(own[document].text)));

        let texts =
            documents.iter().map(|document| document.text).chain(self.templates.iter().map(String::as_str));
        let mut corpus = Corpus::new(&Vec::from_iter(texts), self.threads)?;
        if !self.templates.is_empty() {
            discounts::templates(&mut corpus, documents.len(), self.min_words, self.threads);
        }
        if let Some(most) = self.discount_common {
            discounts::common(&mut corpus, &pairing, most, self.min_words, self.threads);
        }
        for document in (0..documents.len()).filter(|_| self.discount_quoted) {
            // A source that is also a document must give the same pairs either way round.
            if let Some(citations) = citations(documents[document].same_as.unwrap_or(document)) {
                discounts::cited(&mut corpus, document, citations);
            }
        }

        let search = Search::new(self, &corpus, &pairing);
        let (totals, mut claims) = search.rank(self.max_pairs.saturating_add(1));
        let pairs_capped = claims.len() > self.max_pairs;
        claims.truncate(self.max_pairs);
        let pairs = search.list(&claims, |document, other, overlap| {
            let mut pair = pair(&corpus, document, other, overlap);
            for passage in pair.passages.iter_mut().filter(|_| self.mark_citations) {
                let mut sides = [(pair.a, passage.a_range()), (pair.b, passage.b_range())].into_iter();
                passage.citation = sides.find_map(|(side, bytes)| citations(side)?.of(bytes));
            }
            pair
        });
        let summary = |(document, shared): (usize, u32)| Summary {
            words: corpus.positions(document).len(),
            shared_words: shared as usize,
            share: corpus.share(document, shared),
            mixed_words: corpus.texts[document].mixed_words,
            invisible_characters: corpus.texts[document].invisible_characters,
        };
        Ok(Comparison {
            documents: totals.into_iter().enumerate().map(summary).collect(),
            pairs,
            pairs_capped,
        })
    }
}

fn pairing(documents: &[Document], first_source: Option<usize>) -> Result<Pairing, Error> {
    let mut doubles = vec![None; documents.len()];
    for (source, double) in
        documents.iter().enumerate().filter_map(|(number, own)| Some((number, own.same_as?)))
    {
        if !first_source.is_some_and(|first| double < first && first <= source)
            || documents[double].text != documents[source].text
        {
            return Err(Error::InvalidOption {
                name: "same_as",
                expected: "given to a source, for a document with its text",
            });
        }
        (doubles[source], doubles[double]) = (Some(double), Some(source));
    }
    Ok(Pairing { groups: documents.iter().map(|document| document.group).collect(), first_source, doubles })
}

fn pair(corpus: &Corpus, mut a: usize, mut b: usize, overlap: Overlap) -> Pair {
    let Overlap { mut passages, capped, words_here: mut a_words, words_there: mut b_words } = overlap;
    if a > b {
        (a, b, a_words, b_words) = (b, a, b_words, a_words);
        passages.iter_mut().for_each(|span| std::mem::swap(&mut span.here, &mut span.there));
    }
    passages.sort_unstable_by_key(|span| (span.here.start, span.there.start, span.words));
    let passage = |span: &Span| Passage {
        a: corpus.bytes(a, &span.here),
        b: corpus.bytes(b, &span.there),
        words: span.words,
        citation: None,
    };
    Pair {
        a,
        b,
        a_shared_words: a_words as usize,
        b_shared_words: b_words as usize,
        a_share: corpus.share(a, a_words),
        b_share: corpus.share(b, b_words),
        passages: passages.iter().map(passage).collect(),
        passages_capped: capped,
    }
}
