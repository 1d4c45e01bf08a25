use igla_textbook::{Algorithm, Codes, Counter, Hashing, RabinKarp, Search, Searcher};

use crate::{random_string, strings};

fn count(algorithm: Algorithm, pattern: &[u8], text: &[u8]) -> Counter {
    let mut counter = Counter::new();
    assert!(Searcher::new(algorithm, &[pattern]).unwrap().search(text, &mut counter).is_continue());
    counter
}

#[test]
fn the_linear_algorithms_stay_within_2n() {
    use Algorithm::{AhoCorasick, Automaton, Kmp, KmpStrong, TwoWay, Z};
    for seed in 0..1500 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (pattern, text) = (random_string(rng, b"ab", 12), random_string(rng, b"ab", 200));
        for algorithm in [Kmp, KmpStrong, Z, TwoWay, Automaton, AhoCorasick] {
            let counter = count(algorithm, &pattern, &text);
            assert!(
                counter.comparisons + counter.lookups <= 2 * text.len() as u64,
                "{algorithm}, seed {seed}"
            );
        }
    }
}

#[test]
fn tables_are_built_in_linear_time() {
    let pattern = [&[b'a'; 999][..], b"b", &[b'a'; 1000]].concat();
    for &algorithm in Algorithm::ALL {
        let mut counter = Counter::new();
        Searcher::observed(algorithm, &[&pattern], Hashing::default(), &mut counter).unwrap();
        assert!(counter.comparisons <= 5 * 2000, "{algorithm}: {}", counter.comparisons);
    }
}

#[test]
fn galils_rule_compares_each_symbol_of_a_run_once() {
    assert_eq!(count(Algorithm::BoyerMoore, &[b'a'; 50], &[b'a'; 1000]).comparisons, 1000);
    assert_eq!(count(Algorithm::Naive, &[b'a'; 50], &[b'a'; 1000]).comparisons, 50 * 951);
}

#[test]
fn a_limit_stops_every_algorithm_that_can_go_quadratic() {
    use Algorithm::{BadCharacter, Bndm, Horspool, Naive, QuickSearch, RabinKarp, ShiftOr, Simd, WuManber};
    for algorithm in [Naive, RabinKarp, Horspool, QuickSearch, ShiftOr, BadCharacter, Bndm, WuManber, Simd] {
        let mut counter = Counter::with_limit(5000);
        assert!(
            Searcher::new(algorithm, &[[b'a'; 500]]).unwrap().search(&[b'a'; 2000], &mut counter).is_break()
        );
        assert!(counter.comparisons + counter.lookups <= 5501, "{algorithm}");
    }
}

#[test]
fn no_periodic_input_costs_much_more_than_the_worst_case() {
    let texts: Vec<Vec<u8>> =
        strings(2, 1, 5).iter().map(|unit| unit.iter().copied().cycle().take(60).collect()).collect();
    for &algorithm in Algorithm::ALL.iter().filter(|algorithm| !algorithm.is_index()) {
        let cost = |pattern: &[u8], text: &[u8]| {
            let counter = count(algorithm, pattern, text);
            counter.comparisons + counter.lookups
        };
        let most = strings(2, 5, 5)
            .iter()
            .flat_map(|pattern| texts.iter().map(|text| cost(pattern, text)))
            .max()
            .unwrap();
        let (pattern, text) = algorithm.worst_case(5, 60);
        assert!(10 * cost(pattern.as_bytes(), text.as_bytes()) >= 8 * most, "{algorithm}");
    }
}

#[test]
fn the_later_algorithms_skip_as_they_claim() {
    let text = [b'a'; 1600];
    for (algorithm, steps) in [
        (Algorithm::BadCharacter, 200),
        (Algorithm::Bndm, 200),
        (Algorithm::WuManber, 228),
        (Algorithm::Simd, 200),
        (Algorithm::FmIndex, 2),
    ] {
        let counter = count(algorithm, b"bcdefghi", &text);
        assert_eq!(counter.comparisons + counter.lookups, steps, "{algorithm}");
    }
}

#[test]
fn collisions_are_counted_and_not_reported() {
    let mut counter = Counter::new();
    let searcher = RabinKarp::many(&["31415"], Hashing::new(10, 13, Codes::Digits).unwrap()).unwrap();
    let _ = searcher.search(b"2359023141526739921", &mut counter);
    assert_eq!((counter.matches, counter.collisions), (1, 1));
}

#[test]
fn the_suffix_tree_of_a_long_run_needs_no_recursion() {
    assert_eq!(count(Algorithm::SuffixTree, b"aa", &[b'a'; 100_000]).matches, 99_999);
}
