//! Each of these would take hours if its cost were the square of its size.

use igla_reuse::{Comparer, Comparison, Document};

const SENTENCE: &str = "this very sentence is in every single one of them";

fn compare(comparer: Comparer, texts: &[String]) -> Comparison {
    comparer.compare(texts.iter().map(|text| Document::new(text))).unwrap()
}

#[test]
fn one_word_a_million_times_is_one_passage() {
    let found = compare(Comparer::new(), &vec!["a ".repeat(1_000_000); 2]);
    let pair = &found.pairs[0];
    assert_eq!((pair.a_share, pair.b_share, pair.passages_capped), (1.0, 1.0, true));
    assert_eq!(Vec::from_iter(pair.passages.iter().map(|p| p.words())), [1_000_000]);
}

#[test]
fn a_sentence_repeated_between_other_words_keeps_exact_shares() {
    let text = |letter| (0..30_000).map(|n| format!("{SENTENCE} {letter}{n} ")).collect::<String>();
    let pair = &compare(Comparer::new(), &[text('a'), text('b')]).pairs[0];
    assert_eq!((pair.a_shared_words, pair.b_shared_words), (300_000, 300_000));
    assert_eq!((pair.passages.len(), pair.passages_capped), (10_000, true));
}

#[test]
fn a_sentence_in_every_document_does_not_hide_the_copy() {
    let mut texts: Vec<String> = (0..50_000).map(|n| format!("a{n} {SENTENCE} b{n}")).collect();
    texts[40_000] = texts[30_000].clone();
    let found = compare(Comparer::new().max_pairs(100), &texts);
    assert_eq!((found.pairs.len(), found.pairs_capped), (100, true));
    assert_eq!((found.pairs[0].a, found.pairs[0].b, found.pairs[0].a_share), (30_000, 40_000, 1.0));
    assert_eq!(compare(Comparer::new().min_share(0.9), &texts).pairs.len(), 1);
}
