//! Random documents of one-letter words, so that word `i` is byte `2 * i`.

use std::collections::BTreeSet;

use fastrand::Rng;
use igla_reuse::{Comparer, Comparison, Document, Error, Pair};

/// A word, or `None` where a template discounts it.
type Words = Vec<Option<u8>>;
/// The start in one document, the start in the other, and the length.
type Run = (usize, usize, usize);

fn runs(a: &Words, b: &Words, min_words: usize) -> Vec<Run> {
    let equal = |i: usize, j: usize| a.get(i).is_some_and(|word| word.is_some() && Some(word) == b.get(j));
    let mut runs = Vec::new();
    for i in 0..a.len() {
        for j in (0..b.len()).filter(|&j| i == 0 || j == 0 || !equal(i - 1, j - 1)) {
            let len = (0..).take_while(|n| equal(i + n, j + n)).count();
            if len >= min_words {
                runs.push((i, j, len));
            }
        }
    }
    runs
}

fn covered(runs: &[Run]) -> [BTreeSet<usize>; 2] {
    [runs.iter().flat_map(|r| r.0..r.0 + r.2).collect(), runs.iter().flat_map(|r| r.1..r.1 + r.2).collect()]
}

fn listed(pair: &Pair) -> Vec<Run> {
    let run = |passage: &igla_reuse::Passage| {
        assert_eq!([passage.a_range().len(), passage.b_range().len()], [2 * passage.words() - 1; 2]);
        (passage.a_range().start / 2, passage.b_range().start / 2, passage.words())
    };
    pair.passages.iter().map(run).collect()
}

fn text(words: &Words) -> String {
    words.iter().flat_map(|word| [word.unwrap() as char, ' ']).collect()
}

#[derive(Debug)]
struct Case {
    documents: Vec<Words>,
    groups: Vec<Option<usize>>,
    first_source: Option<usize>,
    template: Option<Words>,
    min_words: usize,
}

impl Case {
    /// Documents are pieced together from fresh words and cuts of one pool, so they share runs of all lengths.
    fn random(rng: &mut Rng, count: usize) -> Self {
        let last_letter = b'a' + [0, 1, 2, 5, 25][rng.usize(..5)];
        let fresh =
            |rng: &mut Rng, len| -> Words { (0..len).map(|_| Some(rng.u8(b'a'..=last_letter))).collect() };
        let pool = fresh(rng, if count > 10 { 12 } else { 40 });
        let document = |rng: &mut Rng| -> Words {
            let mut words = Vec::new();
            for _ in 0..rng.usize(..4) {
                let (start, len) = (rng.usize(..pool.len() / 2), rng.usize(..4));
                words.extend(fresh(rng, len));
                words.extend(&pool[start..rng.usize(start..=pool.len())]);
            }
            words
        };
        Self {
            documents: (0..count).map(|_| document(rng)).collect(),
            groups: (0..count).map(|_| (rng.u8(..3) == 0).then(|| rng.usize(..2))).collect(),
            first_source: (rng.u8(..3) == 0).then(|| rng.usize(..=count)),
            template: (rng.u8(..4) == 0).then(|| document(rng)),
            min_words: rng.usize(1..7),
        }
    }

    fn compare(&self, comparer: Comparer) -> Comparison {
        let comparer =
            self.template.iter().fold(comparer.min_words(self.min_words), |c, t| c.template(text(t)));
        let texts: Vec<String> = self.documents.iter().map(text).collect();
        let documents = texts.iter().zip(&self.groups).map(|(text, group)| match group {
            Some(group) => Document::new(text).group(*group),
            None => Document::new(text),
        });
        match self.first_source {
            Some(n) => comparer.compare_against(documents.clone().take(n), documents.skip(n)).unwrap(),
            None => comparer.compare(documents).unwrap(),
        }
    }

    fn check(&self) {
        let mut documents = self.documents.clone();
        for (words, template) in documents.iter_mut().zip(self.template.iter().cycle()) {
            covered(&runs(words, template, self.min_words))[0].iter().for_each(|&i| words[i] = None);
        }
        let found = self.compare(Comparer::new().max_passages(usize::MAX).threads(1 + self.min_words % 3));
        let mut totals = vec![BTreeSet::new(); documents.len()];
        let mut pairs = 0;
        for (a, b) in (0..documents.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let compared = self.first_source.is_none_or(|n| a < n && n <= b)
                && (self.groups[a].is_none() || self.groups[a] != self.groups[b]);
            let expected = runs(&documents[a], &documents[b], self.min_words);
            if !compared || expected.is_empty() {
                continue;
            }
            let pair = found.pairs.iter().find(|pair| (pair.a, pair.b) == (a, b)).expect("a missed pair");
            assert_eq!(listed(pair), expected, "{self:?}");
            let [in_a, in_b] = covered(&expected);
            assert_eq!((pair.a_shared_words, pair.b_shared_words), (in_a.len(), in_b.len()));
            assert_eq!(pair.a_share, in_a.len() as f64 / documents[a].len() as f64);
            assert_eq!(pair.b_share, in_b.len() as f64 / documents[b].len() as f64);
            assert!(!pair.passages_capped);
            totals[a].extend(in_a);
            totals[b].extend(in_b);
            pairs += 1;
        }
        assert_eq!((found.pairs.len(), found.pairs_capped), (pairs, false), "{self:?}");
        assert!(found.pairs.is_sorted_by(|x, y| larger_share(x) >= larger_share(y)));
        for ((summary, words), total) in found.documents.iter().zip(&documents).zip(totals) {
            assert_eq!((summary.words, summary.shared_words), (words.len(), total.len()), "{self:?}");
        }
    }
}

fn larger_share(pair: &Pair) -> f64 {
    pair.a_share.max(pair.b_share)
}

fn cases(seeds: u64, documents: std::ops::Range<usize>) -> impl Iterator<Item = (Case, Rng)> {
    (0..seeds).map(Rng::with_seed).map(move |mut rng| {
        let count = rng.usize(documents.clone());
        (Case::random(&mut rng, count), rng)
    })
}

#[test]
fn few_documents_agree_with_brute_force() {
    cases(1000, 0..6).for_each(|(case, _)| case.check());
}

#[test]
fn many_documents_agree_with_brute_force() {
    cases(12, 90..110).for_each(|(case, _)| case.check());
}

#[test]
fn max_pairs_and_min_share_keep_the_top_of_the_full_list() {
    for (case, mut rng) in cases(200, 2..14) {
        let full = case.compare(Comparer::new());
        let (max_pairs, min_share) = (rng.usize(..8), f64::from(rng.u8(..=4)) / 4.0);
        let found = case.compare(Comparer::new().max_pairs(max_pairs).min_share(min_share));
        let high = full.pairs.iter().filter(|pair| larger_share(pair) >= min_share).count();
        assert_eq!(found.pairs, full.pairs[..high.min(max_pairs)], "{case:?}");
        assert_eq!((found.pairs_capped, found.documents), (high > max_pairs, full.documents));
    }
}

#[test]
fn capped_passages_are_true_and_leave_the_shares_exact() {
    for (case, mut rng) in cases(500, 2..5) {
        let limit = rng.usize(..30);
        let full = case.compare(Comparer::new());
        let found = case.compare(Comparer::new().max_passages(limit));
        assert_eq!(found.pairs.len(), full.pairs.len());
        for (pair, whole) in found.pairs.iter().zip(&full.pairs) {
            assert_eq!((pair.a_share, pair.b_share), (whole.a_share, whole.b_share), "{case:?}");
            assert_eq!(pair.passages_capped, whole.passages.len() > limit);
            assert!(pair.passages.len() <= limit && pair.passages.iter().all(|p| whole.passages.contains(p)));
            if pair.passages.len() < limit {
                assert_eq!(covered(&listed(pair)), covered(&listed(whole)), "{case:?}");
            }
        }
    }
}

#[test]
fn characters_make_a_passage_by_their_weight() {
    let alphabet = [("w ", 12), ("川 ", 6), ("の ", 4), ("น ", 3)];
    for mut rng in (0..150).map(Rng::with_seed) {
        let (min_words, kinds) = (rng.usize(1..11), rng.usize(..3));
        let a: Words = (0..40).map(|_| Some(rng.u8(kinds as u8..4))).collect();
        let b: Words =
            a.iter().map(|&word| if rng.u8(..15) == 0 { Some(rng.u8(..4)) } else { word }).collect();
        let of = |word: &Option<u8>| alphabet[usize::from(word.unwrap())];
        let mut expected = runs(&a, &b, min_words);
        expected.retain(|run| {
            a[run.0..][..run.2].iter().map(|word| of(word).1).sum::<usize>() > 12 * (min_words.min(8) - 1)
        });
        let texts = [&a, &b].map(|words| String::from_iter(words.iter().map(|word| of(word).0)));
        let found = Comparer::new()
            .min_words(min_words)
            .compare(texts.iter().map(|text| Document::new(text)))
            .unwrap();
        let lengths = found.pairs.iter().flat_map(|pair| &pair.passages).map(|passage| passage.words());
        assert!(lengths.eq(expected.iter().map(|run| run.2)), "{texts:?} {min_words}");
        assert_eq!(
            [0, 1].map(|side| found.documents[side].shared_words),
            covered(&expected).map(|words| words.len())
        );
    }
}

#[test]
fn gaps_lose_no_shared_word_and_threads_change_nothing() {
    for (case, mut rng) in cases(150, 2..6) {
        let with_gaps = Comparer::new().max_gap(rng.usize(1..4));
        let (exact, found) = (case.compare(Comparer::new()), case.compare(with_gaps.clone()));
        assert_eq!(found, case.compare(with_gaps.threads(3)), "{case:?}");
        assert!(found.pairs.is_sorted_by(|x, y| larger_share(x) >= larger_share(y)));
        for pair in &exact.pairs {
            let wider =
                found.pairs.iter().find(|own| (own.a, own.b) == (pair.a, pair.b)).expect("a missed pair");
            assert!(wider.a_share >= pair.a_share && wider.b_share >= pair.b_share, "{case:?}");
        }
        for pair in &found.pairs {
            assert!(case.first_source.is_none_or(|n| pair.a < n && n <= pair.b));
            assert!(case.groups[pair.a].is_none() || case.groups[pair.a] != case.groups[pair.b]);
            assert!(pair.passages.iter().all(|passage| passage.words() >= case.min_words));
            assert!(found.documents[pair.a].shared_words >= pair.a_shared_words);
        }
    }
}

#[test]
fn senseless_settings_are_refused_and_extreme_ones_are_not() {
    let texts = ["a b c", "a b c"].map(Document::new);
    for comparer in [
        Comparer::new().min_words(0),
        Comparer::new().max_gap(21),
        Comparer::new().discount_common(1),
        Comparer::new().min_share(5.0),
        Comparer::new().min_share(f64::NAN),
    ] {
        assert!(matches!(comparer.compare(texts), Err(Error::InvalidOption { .. })));
    }
    assert_eq!(Comparer::new().min_words(usize::MAX).template("a").compare(texts).unwrap().pairs, []);
    assert_eq!(Comparer::new().min_words(3).max_pairs(usize::MAX).compare(texts).unwrap().pairs.len(), 1);
}
