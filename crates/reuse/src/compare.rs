//! The steps of a comparison, put together.

use std::sync::OnceLock;

use crate::citations::Citations;
use crate::corpus::Corpus;
use crate::pairing::Pairing;
use crate::runs::{Overlap, Run, Span};
use crate::search::Search;
use crate::{Comparer, Comparison, Error, Excerpts, Pair, Passage, Summary, discounts};

/// A text to compare.
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    text: &'a str,
    excerpts: Option<&'a Excerpts>,
    group: Option<usize>,
    same_as: Option<usize>,
}

impl<'a> Document<'a> {
    /// A document in no group.
    pub fn new(text: &'a str) -> Self {
        Self { text, excerpts: None, group: None, same_as: None }
    }

    /// A source of which only these parts are held. Its shares are those of the whole source, and the ranges of its
    /// passages are in [their text](Excerpts::text).
    pub fn excerpted(excerpts: &'a Excerpts) -> Self {
        Self { excerpts: Some(excerpts), ..Self::new(excerpts.text()) }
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

impl Comparer {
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

    pub(crate) fn check(&self) -> Result<(), Error> {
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
        Ok(())
    }

    fn run(&self, documents: &[Document], first_source: Option<usize>) -> Result<Comparison, Error> {
        self.check()?;
        let pairing = pairing(documents, first_source)?;
        let own = &documents[..first_source.unwrap_or(documents.len())];
        let found = vec![OnceLock::new(); own.len()];
        let citations =
            |document: usize| Some(found.get(document)?.get_or_init(|| Citations::new(own[document].text)));

        let texts =
            documents.iter().map(|document| document.text).chain(self.templates.iter().map(String::as_str));
        let mut corpus = Corpus::new(&Vec::from_iter(texts), self.threads)?;
        for (number, document) in documents.iter().enumerate() {
            document.excerpts.into_iter().for_each(|excerpts| corpus.stand_for(number, excerpts));
        }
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
        let pairs = search.list(&claims, |document, other, overlap, runs| {
            let mut pair = pair(&corpus, document, other, overlap, runs);
            for passage in pair.passages.iter_mut().filter(|_| self.mark_citations) {
                let sides = [(pair.a, passage.a_range()), (pair.b, passage.b_range())];
                passage.citations = sides.map(|(side, bytes)| citations(side)?.of(bytes));
            }
            pair
        });
        let summary = |(document, shared): (usize, u32)| Summary {
            words: corpus.texts[document].len,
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

fn pair(corpus: &Corpus, mut a: usize, mut b: usize, overlap: Overlap, runs: &[Run]) -> Pair {
    let mut changed = [(0, a), (1, b)].map(|(side, document)| {
        Vec::from_iter(overlap.changed(runs, side).iter().map(|words| corpus.bytes(document, words)))
    });
    let Overlap { mut passages, capped, words_here: mut a_words, words_there: mut b_words } = overlap;
    if a > b {
        changed.reverse();
        (a, b, a_words, b_words) = (b, a, b_words, a_words);
        passages.iter_mut().for_each(|span| std::mem::swap(&mut span.here, &mut span.there));
    }
    passages.sort_unstable_by_key(|span| (span.here.start, span.there.start, span.words));
    let passage = |span: &Span| Passage {
        a: corpus.bytes(a, &span.here),
        b: corpus.bytes(b, &span.there),
        words: span.words,
        citations: [None; 2],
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
        changed,
    }
}
