use igla_textbook::{
    AhoCorasick, Automaton, BoyerMoore, FmIndex, Horspool, Kmp, KmpStrong, QuickSearch, ShiftOr, SuffixArray,
    SuffixTree, TwoWay, Z,
};

use crate::strings;

fn patterns() -> Vec<Vec<u8>> {
    [strings(2, 1, 10), strings(3, 1, 6)].concat()
}

/// The lengths of the borders of `string`, longest first.
fn borders(string: &[u8]) -> impl Iterator<Item = usize> {
    (0..string.len()).rev().filter(|&len| string.ends_with(&string[..len]))
}

#[test]
fn prefix_next_and_z_follow_their_definitions() {
    for p in patterns() {
        let m = p.len();
        let prefix: Vec<_> = (1..=m).map(|len| borders(&p[..len]).next().unwrap()).collect();
        let next: Vec<_> = (0..=m)
            .map(|j| borders(&p[..j]).find(|&b| p.get(j) != Some(&p[b])).map_or(-1, |b| b as isize))
            .collect();
        let z: Vec<_> = (0..m).map(|i| p[i..].iter().zip(&p).take_while(|(a, b)| a == b).count()).collect();
        assert_eq!(Kmp::new(&p).unwrap().prefix(), prefix);
        assert_eq!(KmpStrong::new(&p).unwrap().next(), next);
        assert_eq!(Z::new(&p).unwrap().z(), z);
        assert_eq!(Z::new(&p).unwrap().prefix(), prefix);
    }
}

#[test]
fn good_suffix_is_the_least_shift_that_could_match() {
    for p in patterns() {
        let could_match = |j: usize, shift: usize| {
            (j + 1..p.len()).all(|k| k < shift || p[k - shift] == p[k]) && (j < shift || p[j - shift] != p[j])
        };
        let wanted: Vec<_> =
            (0..p.len()).map(|j| (1..).find(|&shift| could_match(j, shift)).unwrap()).collect();
        assert_eq!(BoyerMoore::new(&p).unwrap().good_suffix(), wanted, "{p:?}");
    }
}

#[test]
fn tables_by_symbol_of_a_worked_example() {
    let (pattern, symbols) = (b"GCAGAGAG", *b"ACGT");
    let boyer_moore = BoyerMoore::new(pattern).unwrap();
    assert_eq!(symbols.map(|c| boyer_moore.last(c)), [Some(6), Some(1), Some(7), None]);
    assert_eq!(boyer_moore.suffix(), [1, 0, 0, 2, 0, 4, 0, 8]);
    assert_eq!(symbols.map(|c| Horspool::new(pattern).unwrap().shift(c)), [1, 6, 2, 8]);
    assert_eq!(symbols.map(|c| QuickSearch::new(pattern).unwrap().shift(c)), [2, 7, 1, 9]);
    assert_eq!(
        symbols.map(|c| !ShiftOr::new(pattern).unwrap().mask(c)[0]),
        [0b0101_0100, 0b10, 0b1010_1001, 0]
    );
}

#[test]
fn the_automaton_moves_to_the_longest_prefix_that_ends_the_input() {
    for p in strings(3, 1, 5) {
        let automaton = Automaton::new(&p).unwrap();
        for state in 0..=p.len() {
            for symbol in *b"abcd" {
                let read = [&p[..state], &[symbol]].concat();
                assert_eq!(
                    automaton.transition(state, symbol),
                    (0..=p.len()).rfind(|&k| read.ends_with(&p[..k]))
                );
            }
        }
        assert_eq!(automaton.transition(p.len() + 1, b'a'), None);
    }
}

#[test]
fn two_way_cuts_where_the_local_period_is_the_whole_period() {
    for p in patterns() {
        let two_way = TwoWay::new(&p).unwrap();
        let (cut, period) = (two_way.cut(), p.len() - borders(&p).next().unwrap());
        let straddles = |r: usize| (cut.saturating_sub(r)..cut).all(|i| i + r >= p.len() || p[i] == p[i + r]);
        assert!(cut < period, "{p:?}");
        assert!(cut == 0 || (1..).find(|&r| straddles(r)) == Some(period), "{p:?}");
        assert!(
            if two_way.is_periodic() { two_way.shift() == period } else { two_way.shift() <= period },
            "{p:?}"
        );
    }
}

#[test]
fn aho_corasick_has_the_links_of_the_classic_example() {
    let machine = AhoCorasick::new(&["he", "she", "his", "hers"]).unwrap();
    assert_eq!(machine.failure(), [0, 0, 0, 0, 1, 2, 0, 3, 0, 3]);
    assert_eq!(machine.outputs(5).collect::<Vec<_>>(), [1, 0]);
    assert_eq!((machine.child(1, b'i'), machine.child(1, b'x')), (Some(6), None));
}

#[test]
fn the_suffix_tree_holds_every_suffix_in_order() {
    for text in [patterns(), vec![Vec::new()]].concat() {
        let mut sorted: Vec<_> = (0..text.len()).collect();
        sorted.sort_by_key(|&start| &text[start..]);
        assert_eq!(SuffixTree::new(&text).suffix_array(), sorted, "{text:?}");
    }
}

#[test]
fn the_sorted_suffixes_and_their_transform() {
    for seed in 0..200 {
        let text = crate::random_string(&mut fastrand::Rng::with_seed(seed), b"ac\0", 200);
        let mut starts: Vec<usize> = (0..=text.len()).collect();
        starts.sort_by_key(|&start| &text[start..]);
        assert_eq!(SuffixArray::new(&text).starts(), &starts[1..], "seed {seed}");
        let index = FmIndex::new(&text);
        let transform: Vec<_> = starts.iter().map(|&start| text[..start].last().copied()).collect();
        assert!(index.transform().eq(transform.iter().copied()), "seed {seed}");
        for symbol in *b"abc\0" {
            assert_eq!(index.smaller(symbol), 1 + text.iter().filter(|&&other| other < symbol).count());
            for rows in 0..=transform.len() {
                let rank = transform[..rows].iter().filter(|&&other| other == Some(symbol)).count();
                assert_eq!(index.rank(symbol, rows), rank, "seed {seed}");
            }
        }
    }
}
