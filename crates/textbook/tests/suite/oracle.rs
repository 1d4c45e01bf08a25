use std::fmt::Debug;

use igla_textbook::{Algorithm, Codes, Error, Hashing, Occurrence, RabinKarp, Search, Searcher, Symbol};

use crate::{random_string, strings};

fn brute_force<S: Symbol>(patterns: &[Vec<S>], text: &[S]) -> Vec<Occurrence> {
    let mut all = Vec::new();
    for (id, pattern) in patterns.iter().enumerate().filter(|(id, p)| !patterns[..*id].contains(p)) {
        let starts = (0..text.len()).filter(|&start| text[start..].starts_with(pattern));
        all.extend(starts.map(|start| Occurrence { start, end: start + pattern.len(), pattern: id }));
    }
    all.sort();
    all
}

fn check<S: Symbol + Debug>(patterns: &[Vec<S>], texts: &[Vec<S>]) {
    let searchers: Vec<_> =
        Algorithm::ALL.iter().map(|&a| (a, Searcher::new(a, patterns).unwrap())).collect();
    for text in texts {
        let wanted = brute_force(patterns, text);
        for (algorithm, searcher) in &searchers {
            assert_eq!(searcher.occurrences(text), wanted, "{algorithm}: {patterns:?} in {text:?}");
            assert_eq!(
                searcher.find(text),
                wanted.first().map(|o| o.start),
                "{algorithm}: {patterns:?} in {text:?}"
            );
        }
    }
}

#[test]
fn every_short_binary_pattern_in_every_short_text() {
    let texts = strings(2, 0, 8);
    strings(2, 1, 5).into_iter().for_each(|pattern| check(&[pattern], &texts));
}

fn check_random<S: Symbol + Debug>(alphabet: &[S], most_patterns: usize, longest: usize) {
    for seed in 0..300 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let alphabet = &alphabet[..rng.usize(1..=alphabet.len())];
        let patterns: Vec<_> =
            (0..rng.usize(1..=most_patterns)).map(|_| random_string(rng, alphabet, longest)).collect();
        let mut text = Vec::new();
        for _ in 0..6 {
            let pattern = &patterns[rng.usize(..patterns.len())];
            match rng.u8(..3) {
                0 => text.extend(pattern),
                1 => text.extend(&pattern[rng.usize(..pattern.len())..]),
                _ => text.extend(random_string(rng, alphabet, 20)),
            }
        }
        check(&patterns, &[text]);
    }
}

#[test]
fn bytes_with_patterns_longer_than_a_machine_word() {
    check_random(&[0u8, 255, b'$', b'a'], 1, 200);
}

#[test]
fn characters_beyond_one_byte() {
    check_random(&['ż', 'a', '针', '\u{10ffff}', '\0'], 1, 12);
}

#[test]
fn lists_with_repeats_and_nested_patterns() {
    check_random(b"abc", 12, 5);
}

#[test]
fn an_empty_list_matches_nothing() {
    check::<u8>(&[], &[b"abc".to_vec()]);
}

#[test]
fn rabin_karp_is_right_for_any_base_and_modulus() {
    let numbers = [1, 2, 13, 256, 1 << 31, (1 << 31) + 1, (1 << 61) - 1, u64::MAX - 58, u64::MAX];
    let rng = &mut fastrand::Rng::with_seed(1);
    let alphabet = [u32::MAX, 97, 65, 48, 0];
    for base in numbers.into_iter().chain([0]) {
        for modulus in numbers {
            for codes in [Codes::Unicode, Codes::A0, Codes::A1, Codes::Digits] {
                let patterns: Vec<_> = (0..6).map(|_| random_string(rng, &alphabet, 4)).collect();
                let text = [random_string(rng, &alphabet, 40), patterns.concat()].concat();
                let searcher =
                    RabinKarp::many(&patterns, Hashing::new(base, modulus, codes).unwrap()).unwrap();
                assert_eq!(
                    searcher.occurrences(&text),
                    brute_force(&patterns, &text),
                    "{base} {modulus} {codes}"
                );
            }
        }
    }
}

#[test]
fn bad_input_is_refused() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(Searcher::<u8>::new(algorithm, &["a", ""]).unwrap_err(), Error::EmptyPattern { index: 1 });
        assert_eq!(algorithm.name().parse(), Ok(algorithm));
    }
    assert_eq!(Hashing::new(2, 0, Codes::A0), Err(Error::ZeroModulus));
    assert!("kpm".parse::<Algorithm>().unwrap_err().to_string().contains("kmp-strong"));
    let long_list: Vec<_> = (0..=10_000).map(|number| number.to_string()).collect();
    assert!(matches!(Searcher::<u8>::new(Algorithm::Kmp, &long_list), Err(Error::TooLarge { .. })));
    assert_eq!(Searcher::new(Algorithm::RabinKarp, &long_list).unwrap().find_all(b"x42"), [1, 1, 2]);
    let all_different: Vec<u32> = (0..70_000).collect();
    for algorithm in [Algorithm::Automaton, Algorithm::ShiftOr] {
        assert!(matches!(Searcher::new(algorithm, &[&all_different]), Err(Error::TooLarge { .. })));
    }
}
