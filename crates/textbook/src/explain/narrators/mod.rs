//! For each algorithm: its tables as grids, and a sentence for each of its events.
//!
//! A narrator first builds the algorithm unobserved, to lay out the finished tables, and then listens to a run.

mod alphabet;
mod automaton;
mod bits;
mod blocks;
mod borders;
mod hashes;
mod lanes;
mod skips;
mod sorted;
mod suffix_tree;
mod trie;
mod two_way;

use super::story::Story;
use crate::{Algorithm, Error};

pub fn narrate(story: &mut Story) -> Result<(), Error> {
    let pattern = &story.patterns.first().cloned().unwrap_or_default();
    match story.algorithm {
        _ if story.lesson.joined => borders::joined(story, pattern),
        Algorithm::Naive => story.run(&mut Story::tell),
        Algorithm::Kmp => borders::kmp(story, pattern),
        Algorithm::KmpStrong => borders::kmp_strong(story, pattern),
        Algorithm::RabinKarp => hashes::rabin_karp(story),
        Algorithm::Z => borders::z(story, pattern),
        Algorithm::BoyerMoore => skips::boyer_moore(story, pattern),
        Algorithm::Horspool => skips::horspool(story, pattern),
        Algorithm::QuickSearch => skips::quick_search(story, pattern),
        Algorithm::ShiftOr => bits::shift_or(story, pattern),
        Algorithm::Automaton => automaton::automaton(story, pattern),
        Algorithm::TwoWay => two_way::two_way(story, pattern),
        Algorithm::AhoCorasick => trie::aho_corasick(story),
        Algorithm::SuffixTree => suffix_tree::suffix_tree(story),
        Algorithm::BadCharacter => skips::bad_character(story, pattern),
        Algorithm::Bndm => bits::bndm(story, pattern),
        Algorithm::WuManber => blocks::wu_manber(story),
        Algorithm::SuffixArray => sorted::suffix_array(story),
        Algorithm::FmIndex => sorted::fm_index(story),
        Algorithm::Simd => lanes::simd(story, pattern),
    }
}
