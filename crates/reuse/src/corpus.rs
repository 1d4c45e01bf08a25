//! All the documents as one array of word numbers. A *position* is an index into that array.

use std::ops::Range;

use foldhash::HashSet;

use crate::Error;
use crate::vocabulary::Vocabulary;
use crate::words::{self, Folded, Hyphen};

/// Words are numbered up from 0 and barriers down from `u32::MAX`; under this limit they cannot meet.
const MAX_WORDS: usize = 1 << 30;

pub(crate) struct Corpus {
    /// Equal words have equal numbers. Before and after each document stands a *barrier*, a number that equals
    /// no other, so no comparison of two places needs to look out for a document's edge.
    pub words: Vec<u32>,
    /// Each word's bytes in its text.
    pub spans: Vec<[u32; 2]>,
    /// The positions of the barriers between documents.
    edges: Vec<u32>,
}

impl Corpus {
    pub fn new(texts: &[&str]) -> Result<Self, Error> {
        let mut corpus = Self { words: Vec::new(), spans: Vec::new(), edges: Vec::new() };
        let mut vocabulary = Vocabulary::default();
        let (mut hyphenated, mut broken) = (Vec::new(), Vec::new());
        corpus.push_edge();
        for text in texts {
            if u32::try_from(text.len()).is_err() {
                return Err(Error::TextTooLong { len: text.len() });
            }
            let mut previous_end = None;
            words::split(text, |word, span| {
                let position = corpus.words.len();
                let gap = previous_end.replace(span.end).map(|end| end..span.start);
                match gap.and_then(|gap| words::hyphen_between(text, gap)) {
                    Some(Hyphen::InLine) => hyphenated.push(position),
                    Some(Hyphen::AtLineEnd) => broken.push(position),
                    None => {}
                }
                vocabulary.push(word, &mut corpus.words);
                corpus.spans.push([span.start as u32, span.end as u32]);
            });
            if corpus.words.len() > MAX_WORDS {
                return Err(Error::TooManyWords { limit: MAX_WORDS });
            }
            corpus.push_edge();
        }
        vocabulary.flush(&mut corpus.words);
        let compounds = hyphenated.into_iter().map(|at| [corpus.words[at - 1], corpus.words[at]]).collect();
        corpus.join_broken_words(texts, &broken, &compounds, vocabulary);
        Ok(corpus)
    }

    fn push_edge(&mut self) {
        self.edges.push(self.words.len() as u32);
        self.words.push(barrier(self.words.len()));
        self.spans.push([0, 0]);
    }

    /// Joins the word at each position in `broken` to the one before it.
    ///
    /// A line may also end at the hyphen of "well-known", which is two words wherever else it stands. So the
    /// halves stay apart if some text has them as one of its `compounds` and none has them as one word.
    fn join_broken_words(
        &mut self,
        texts: &[&str],
        broken: &[usize],
        compounds: &HashSet<[u32; 2]>,
        mut vocabulary: Vocabulary,
    ) {
        let written = vocabulary.len();
        let mut joins = Vec::new();
        for chain in broken.chunk_by(|a, b| a + 1 == *b) {
            let (first, last) = (chain[0] - 1, chain[chain.len() - 1]);
            let text = texts[self.document_at(first as u32)];
            let mut whole = Vec::new();
            let span = self.spans[first][0] as usize..self.spans[last][1] as usize;
            words::split(&text[span], |half, _| half.append_to(&mut whole));
            let number = vocabulary.number(Folded::new(&whole));
            if number < written || !compounds.contains(&self.words[first..=last]) {
                joins.push((first, last, number));
            }
        }
        if joins.is_empty() {
            return;
        }

        let mut joins = joins.into_iter().peekable();
        let mut edges = self.edges.iter_mut().peekable();
        let (mut from, mut to) = (0, 0);
        while from < self.words.len() {
            (self.words[to], self.spans[to]) = (self.words[from], self.spans[from]);
            if let Some((_, last, number)) = joins.next_if(|join| join.0 == from) {
                (self.words[to], self.spans[to][1]) = (number, self.spans[last][1]);
                from = last;
            } else if let Some(edge) = edges.next_if(|edge| **edge as usize == from) {
                (*edge, self.words[to]) = (to as u32, barrier(to));
            }
            (from, to) = (from + 1, to + 1);
        }
        self.words.truncate(to);
        self.spans.truncate(to);
    }

    /// Turns these words into barriers, so that they are part of no passage.
    pub fn blank(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.words[position] = barrier(position));
    }

    /// Drops all but the first `count` documents.
    pub fn truncate(&mut self, count: usize) {
        self.edges.truncate(count + 1);
        self.words.truncate(self.edges[count] as usize + 1);
    }

    pub fn document_count(&self) -> usize {
        self.edges.len() - 1
    }

    /// The positions of a document's words.
    pub fn positions(&self, document: usize) -> Range<u32> {
        self.edges[document] + 1..self.edges[document + 1]
    }

    fn document_at(&self, position: u32) -> usize {
        self.edges.partition_point(|&edge| edge < position) - 1
    }

    /// `words` as a fraction of the document's.
    pub fn share(&self, document: usize, words: u32) -> f64 {
        f64::from(words) / self.positions(document).len().max(1) as f64
    }
}

fn barrier(position: usize) -> u32 {
    u32::MAX - position as u32
}
