//! Takes text out of the comparison. Its words stay in their documents, and count towards their lengths.

use foldhash::HashSet;

use crate::citations::Citations;
use crate::corpus::Corpus;
use crate::fingerprints::{UNSHARED, first_occurrences};
use crate::grams::Grams;
use crate::pairing::Pairing;

/// Blanks the passages that the first `documents` share with the rest, and drops the rest.
pub(crate) fn templates(corpus: &mut Corpus, documents: usize, min_words: usize, threads: usize) {
    let firsts = first_occurrences(&corpus.words, min_words, threads);
    let (own, templates) = firsts.split_at(corpus.positions(documents).start as usize);
    let given: HashSet<_> = templates.iter().filter(|&&first| first != UNSHARED).collect();
    blank_grams(corpus, own, min_words, |first| given.contains(&first));
    corpus.truncate(documents);
}

/// Blanks the passages that more than `most` authors have.
pub(crate) fn common(corpus: &mut Corpus, pairing: &Pairing, most: usize, min_words: usize, threads: usize) {
    let grams = Grams::new(corpus, min_words, threads);
    let is_common = |class| {
        let holders = grams.documents(class);
        holders.len() > most
            && HashSet::from_iter(holders.iter().map(|&holder| pairing.author(holder as usize))).len() > most
    };
    let is_common = Vec::from_iter((0..grams.class_count as u32).map(is_common));
    blank_grams(corpus, &grams.classes, min_words, |class| is_common[class as usize]);
}

/// Blanks each stretch of grams whose classes are chosen, if it is as long as a passage.
fn blank_grams(corpus: &mut Corpus, classes: &[u32], min_words: usize, is_chosen: impl Fn(u32) -> bool) {
    let (mut stretches, mut start) = (Vec::new(), None);
    // The last is a barrier's, which closes whatever is open.
    for (position, &class) in classes.iter().enumerate() {
        if class != UNSHARED && is_chosen(class) {
            start = start.or(Some(position));
        } else if let Some(start) = start.take() {
            stretches.push(start..position + min_words - 1);
        }
    }
    stretches.retain(|words| corpus.strand().is_passage(words.start as u32..words.end as u32, min_words));
    let mut done = 0;
    for words in stretches {
        corpus.blank(words.start.max(done)..words.end);
        done = words.end;
    }
}

/// Blanks a document's quotations and references.
pub(crate) fn cited(corpus: &mut Corpus, document: usize, citations: &Citations) {
    for (bytes, _) in &citations.0 {
        corpus.blank_bytes(document, bytes.clone());
    }
}
