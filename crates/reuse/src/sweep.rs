//! Walks one document and finds the stretches that it shares with each of the others.
//!
//! From one gram to the next, the set of documents that have it seldom changes much. The walk attends only to
//! the documents that enter or leave the set, so a long passage costs each pair no more than a short one.

use std::ops::Range;

use foldhash::HashMap;

use crate::corpus::Corpus;
use crate::fingerprints::UNSHARED;
use crate::grams::Grams;
use crate::pairing::Pairing;

/// Counts the words under ranges that come in the order of their starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Coverage {
    pub words: u32,
    end: u32,
}

impl Coverage {
    pub fn add(&mut self, range: Range<u32>) {
        self.words += range.end.saturating_sub(range.start.max(self.end));
        self.end = self.end.max(range.end);
    }
}

/// Merging two lists shorter than this costs about as much as looking the result up.
const LONG_LIST: usize = 32;
/// How many numbers the remembered changes may hold: 64 MiB.
const REMEMBERED: usize = 1 << 24;

pub(crate) struct Sweep<'a> {
    corpus: &'a Corpus,
    grams: &'a Grams,
    pairing: &'a Pairing,
    /// For each document, where the stretch shared with it began, if the walk is inside one.
    open: Vec<Option<u32>>,
    /// The documents that enter or leave between two widespread classes, for documents and for sources.
    changes: HashMap<(u32, u32, bool), Vec<u32>>,
    remembered: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(corpus: &'a Corpus, grams: &'a Grams, pairing: &'a Pairing) -> Self {
        let open = vec![None; corpus.document_count()];
        Self { corpus, grams, pairing, open, changes: HashMap::default(), remembered: 0 }
    }

    pub fn gram_len(&self) -> u32 {
        self.grams.k
    }

    /// How many of the document's words are shared with any that it is compared with.
    pub fn shared_words(&self, document: usize) -> u32 {
        let mut coverage = Coverage::default();
        let (mut class, mut shared) = (UNSHARED, false);
        for position in self.corpus.positions(document) {
            if class != self.grams.classes[position as usize] {
                class = self.grams.classes[position as usize];
                let others = self.pairing.opposite(document, self.grams.documents(class));
                shared = others.iter().any(|&other| self.pairing.apart(document, other as usize));
            }
            if shared {
                coverage.add(position..position + self.grams.k);
            }
        }
        coverage.words
    }

    /// Calls `visit` with another document and a *stretch*: a maximal range of `document`'s positions whose
    /// grams all occur in the other. The stretches of each other document come in order.
    pub fn stretches(&mut self, document: usize, mut visit: impl FnMut(usize, Range<u32>)) {
        let Self { corpus, grams, pairing, open, changes, remembered } = self;
        let is_source = pairing.first_source.is_some_and(|first| document >= first);
        let positions = corpus.positions(document);
        let (mut previous, mut before) = (UNSHARED, &[][..]);
        // The barrier after the document is unshared, and closes whatever is open.
        for position in positions.start..=positions.end {
            let class = grams.classes[position as usize];
            if class == previous {
                continue;
            }
            let now = pairing.opposite(document, grams.documents(class));
            let mut toggle = |other: u32| match open[other as usize].take() {
                None => open[other as usize] = Some(position),
                Some(start) if pairing.apart(document, other as usize) => {
                    visit(other as usize, start..position)
                }
                Some(_) => {}
            };
            if before.len().min(now.len()) < LONG_LIST {
                in_one_only(before, now, toggle);
            } else {
                if *remembered > REMEMBERED {
                    changes.clear();
                    *remembered = 0;
                }
                let changed = changes.entry((previous, class, is_source)).or_insert_with(|| {
                    let mut changed = Vec::new();
                    in_one_only(before, now, |other| changed.push(other));
                    *remembered += changed.capacity() + 16;
                    changed
                });
                changed.iter().for_each(|&other| toggle(other));
            }
            (previous, before) = (class, now);
        }
    }
}

/// Visits the numbers that are in exactly one of two ordered lists.
fn in_one_only(mut left: &[u32], mut right: &[u32], mut visit: impl FnMut(u32)) {
    while let (Some(&l), Some(&r)) = (left.first(), right.first()) {
        if l != r {
            visit(l.min(r));
        }
        left = &left[usize::from(l <= r)..];
        right = &right[usize::from(r <= l)..];
    }
    left.iter().chain(right).for_each(|&number| visit(number));
}
