//! The ready examples. An algorithm's best and worst have the same sizes, so that their counts compare.

use igla_textbook::Algorithm;

use crate::input::Input;

const PATTERN: &str = "bcdef";

fn text_len(algorithm: Algorithm) -> usize {
    // An index draws a row or a node for each suffix.
    if algorithm.is_index() { 10 } else { 20 }
}

pub fn typical(algorithm: Algorithm) -> Input {
    use Algorithm as A;
    match algorithm {
        A::Kmp | A::KmpStrong | A::Automaton => Input::new(&["ababaca"], "abcabababacababaca"),
        A::Z => Input::new(&["aabxaab"], "aabaabxaabxaabb"),
        A::RabinKarp => Input::new(&["26"], "3141592653").in_decimal(11),
        A::Horspool | A::QuickSearch | A::BadCharacter => {
            Input::new(&["needle"], "a haystack needs a needle")
        }
        A::BoyerMoore | A::TwoWay | A::Bndm => Input::new(&["GCAGAGAG"], "GCATCGCAGAGAGTATACAGTACG"),
        A::AhoCorasick => Input::new(&["he", "she", "his", "hers"], "ushers"),
        A::WuManber => Input::new(&["thread", "needle", "thimble"], "no threat, just a needle"),
        A::SuffixTree | A::SuffixArray | A::FmIndex => Input::new(&["ssi"], "mississippi"),
        A::Simd => Input::new(&["back"], "a black book at the back"),
        _ => Input::new(&["abra"], "abracadabra"),
    }
}

pub fn best(algorithm: Algorithm) -> Input {
    // Two-Way skips only after its right part has matched.
    let letter = if algorithm == Algorithm::TwoWay { "f" } else { "a" };
    Input::new(&[PATTERN], &letter.repeat(text_len(algorithm)))
}

pub fn worst(algorithm: Algorithm) -> Input {
    let (pattern, text) = algorithm.worst_case(PATTERN.len(), text_len(algorithm));
    Input::new(&[&pattern], &text)
}
