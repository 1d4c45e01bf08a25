//! One pattern.

use fastrand::Rng;
use igla::Finder;
use igla::forced::Forced;

use super::{guard, oracle, texts};

fn check(text: &[u8], pattern: &[u8]) {
    let (all, disjoint) = (oracle::starts(text, pattern), oracle::disjoint_starts(text, pattern));
    let ends = (all.first().copied(), all.last().copied());
    let mut backwards: Vec<_> = all.iter().rev().copied().collect();
    backwards.dedup_by(|start, later| *start + pattern.len() > *later);
    assert!(Finder::new(pattern).rfind_iter(text).eq(backwards), "{}", pattern.escape_ascii());
    for forced in Forced::backends() {
        let finder = Finder::forced(pattern, forced);
        let case =
            format_args!("{finder:?} in \"{}\", {forced:?}", text[..text.len().min(999)].escape_ascii());
        assert_eq!(finder.find_overlapping_iter(text).collect::<Vec<_>>(), all, "{case}");
        assert_eq!(finder.find_iter(text).collect::<Vec<_>>(), disjoint, "{case}");
        assert_eq!(finder.find_overlapping_iter(text).skip(1).count(), all.len().max(1) - 1, "{case}");
        assert_eq!((finder.find(text), finder.rfind(text)), ends, "{case}");
    }
    assert_eq!((igla::find(text, pattern), igla::rfind(text, pattern)), ends, "{}", pattern.escape_ascii());
}

#[test]
fn all_short_texts_over_two_letters() {
    for text in texts::all(0..=9) {
        texts::all(0..=5).for_each(|pattern| check(&text, &pattern));
    }
}

#[test]
fn an_occurrence_slides_over_every_edge() {
    for length in [1, 2, 3, 5, 6, 7, 16, 17, 24, 40, 64, 150] {
        let pattern: Vec<u8> = (0..length).map(|i| b'A' + (i * i % 23) as u8).collect();
        for before in 0..280 {
            for after in [0, 1, 63, 130] {
                check(&[&vec![b'.'; before][..], &pattern, &vec![b'.'; after]].concat(), &pattern);
            }
        }
    }
}

#[test]
fn no_byte_outside_the_text_is_read() {
    let mut rng = Rng::with_seed(1);
    for length in (1..400).chain([4500, 9000]) {
        let text = texts::random(&mut rng, texts::TWO_LETTERS, length);
        guard::against_pages(&text, |text| {
            for size in [1, 4, 9, 25, 70] {
                check(text, &text[length.saturating_sub(size)..]);
                check(text, &[&text[..size.min(length)], b"c"].concat());
            }
        });
    }
}

#[test]
fn seeded_texts() {
    let (mut rng, alphabets) = (Rng::with_seed(2), texts::alphabets());
    for round in 0..700 {
        let length = if round % 20 == 0 { 150_000 } else { 1 << rng.usize(4..14) };
        let text = texts::repetitive(&mut rng, &alphabets[round % alphabets.len()], length);
        let most = 2 << rng.usize(..12);
        let size = rng.usize(1..most);
        check(&text, &texts::piece(&mut rng, &text, size));
    }
}

#[test]
fn texts_that_change_character_change_the_sieve() {
    let (mut rng, alphabets) = (Rng::with_seed(3), texts::alphabets());
    let text: Vec<u8> =
        [4, 0, 4, 3, 1, 4].iter().flat_map(|&i| texts::random(&mut rng, &alphabets[i], 150_000)).collect();
    for size in [2, 5, 9, 20, 30, 70] {
        for start in [1000, 160_000, 500_000, 650_000] {
            check(&text, &text[start..start + size]);
        }
    }
}

/// A quadratic search would compare 10¹² bytes here, and never end.
#[test]
fn periodic_texts_exhaust_the_budget_and_stay_linear() {
    let (length, size) = (3_000_000, 1_000_000);
    let text = b"ab".repeat(length / 2);
    assert_eq!(Finder::new(&text[..size]).find_overlapping_iter(&text).count(), (length - size) / 2 + 1);
    for flaw in [0, size / 2, size - 1] {
        let mut pattern = text[..size].to_vec();
        pattern[flaw] ^= b'a' ^ b'b';
        assert_eq!((igla::find(&text, &pattern), igla::rfind(&text, &pattern)), (None, None));
    }
}
