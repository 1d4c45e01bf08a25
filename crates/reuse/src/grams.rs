//! The grams that occur in more than one document, in classes of equal ones, and where each class occurs.

use std::ops::Range;

use igla::pool;

use crate::corpus::Corpus;
use crate::fingerprints::{UNSHARED, first_occurrences};

/// One list of numbers for each class, end to end.
struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// Gathers the `(class, item)` pairs that `each` gives, keeping their order. `each` is run twice.
    fn new(classes: usize, each: impl Fn(&mut dyn FnMut(u32, u32))) -> Self {
        let mut starts = vec![0u32; classes + 2];
        each(&mut |class, _| starts[class as usize + 2] += 1);
        for class in 2..starts.len() {
            starts[class] += starts[class - 1];
        }
        let mut items = vec![0; starts[classes + 1] as usize];
        each(&mut |class, item| {
            let next = &mut starts[class as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items }
    }

    fn range(&self, class: u32) -> Range<usize> {
        self.starts[class as usize] as usize..self.starts[class as usize + 1] as usize
    }
}

/// The grams that occur in more than one document, and where.
pub(crate) struct Grams {
    /// The length of a gram in words.
    pub k: u32,
    /// The class of the gram that starts at each position.
    pub classes: Vec<u32>,
    pub class_count: usize,
    positions: Lists,
    documents: Lists,
    /// For each of `positions.items`, how many from it on follow the same word.
    alike: Vec<u32>,
    /// The positions, in order, whose gram occurs more than once in their own document.
    repeated: Vec<u32>,
}

impl Grams {
    pub fn new(corpus: &Corpus, k: usize, threads: usize) -> Self {
        let (classes, class_count) = number_classes(corpus, first_occurrences(&corpus.words, k, threads));
        let shared = pool::collect(threads, 0..corpus.document_count(), |document| {
            Vec::from_iter(corpus.positions(document).filter(|&at| classes[at as usize] != UNSHARED))
        });
        let each_shared = |visit: &mut dyn FnMut(u32, u32, u32)| {
            for (document, positions) in (0..).zip(&shared) {
                positions.iter().for_each(|&position| visit(classes[position as usize], document, position));
            }
        };
        let positions = Lists::new(class_count, |add| each_shared(&mut |class, _, at| add(class, at)));
        let documents = Lists::new(class_count, |add| {
            let mut latest = vec![u32::MAX; class_count];
            each_shared(&mut |class, document, _| {
                if std::mem::replace(&mut latest[class as usize], document) != document {
                    add(class, document);
                }
            });
        });

        let mut alike = vec![1; positions.items.len()];
        let mut repeated = Vec::new();
        for class in 0..class_count as u32 {
            let range = positions.range(class);
            // Only a class that repeats within a document has anything to skip.
            if range.len() == documents.range(class).len() {
                continue;
            }
            let word_before = |index: usize| corpus.words[positions.items[index] as usize - 1];
            for index in (range.start..range.end - 1).rev() {
                if word_before(index) == word_before(index + 1) {
                    alike[index] += alike[index + 1];
                }
            }
            let mut rest = &positions.items[range];
            for &document in &documents.items[documents.range(class)] {
                let end = corpus.positions(document as usize).end;
                let (own, later) = rest.split_at(rest.iter().take_while(|&&at| at < end).count());
                if own.len() > 1 {
                    repeated.extend_from_slice(own);
                }
                rest = later;
            }
        }
        repeated.sort_unstable();
        Self { k: k as u32, classes, class_count, positions, documents, alike, repeated }
    }

    /// The documents that have the class, in order; none for `UNSHARED`.
    pub fn documents(&self, class: u32) -> &[u32] {
        if class == UNSHARED { &[] } else { &self.documents.items[self.documents.range(class)] }
    }

    /// The class's positions in `within`, in order, and for each how many from it on follow the same word.
    pub fn occurrences(&self, class: u32, within: &Range<u32>) -> (&[u32], &[u32]) {
        let all = self.positions.range(class);
        let positions = &self.positions.items[all.clone()];
        let start = positions.partition_point(|&at| at < within.start);
        let end = match positions.get(start + 1) {
            Some(&second) if second < within.end => positions.partition_point(|&at| at < within.end),
            _ => start + usize::from(positions.get(start).is_some_and(|at| within.contains(at))),
        };
        (&positions[start..end], &self.alike[all][start..end])
    }

    /// The positions in `within`, one document, whose gram occurs there more than once.
    pub fn repeated(&self, within: &Range<u32>) -> &[u32] {
        let index = |bound| self.repeated.partition_point(|&at| at < bound);
        &self.repeated[index(within.start)..index(within.end)]
    }
}

/// Replaces first occurrences by class numbers from 0 up, dropping the classes of a single document.
fn number_classes(corpus: &Corpus, mut firsts: Vec<u32>) -> (Vec<u32>, usize) {
    let mut shared = vec![false; firsts.len()];
    for positions in (0..corpus.document_count()).map(|document| corpus.positions(document)) {
        for &first in &firsts[positions.start as usize..positions.end as usize] {
            if first < positions.start {
                shared[first as usize] = true;
            }
        }
    }
    let mut count = 0;
    for position in 0..firsts.len() {
        if firsts[position] == UNSHARED {
            continue;
        }
        let first = firsts[position] as usize;
        firsts[position] = if first < position {
            firsts[first]
        } else if shared[position] {
            count += 1;
            count - 1
        } else {
            UNSHARED
        };
    }
    (firsts, count as usize)
}
