//! For each algorithm: its tables as grids, and a sentence for each of its events.
//!
//! A narrator first builds the algorithm unobserved, to lay out the finished tables, and then listens to a run.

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

use serde_json::{Map, Value};

use super::letter::{Letter, glyph, plain, separator};
use super::record::{Grid, Role};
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

/// The entries of a table by symbol: the pattern's distinct symbols in order, then one for all others.
struct Alphabet(Vec<Letter>);

impl Alphabet {
    fn of(pattern: &[Letter]) -> Self {
        let mut symbols = pattern.to_vec();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.push(separator(&symbols));
        Self(symbols)
    }

    fn other(&self) -> usize {
        self.0.len() - 1
    }

    fn place(&self, symbol: Letter) -> usize {
        self.0[..self.other()].binary_search(&symbol).unwrap_or(self.other())
    }

    /// Each entry's label, and a symbol that belongs to it.
    fn entries(&self, story: &Story) -> impl Iterator<Item = (String, Letter)> + use<'_> {
        let labels = self.0[..self.other()].iter().copied().map(glyph).chain([story.word("label.other")]);
        labels.zip(self.0.iter().copied())
    }

    /// A grid with the symbols in row 0 and their values in row 1.
    fn grid<V: ToString>(
        &self,
        story: &Story,
        title: String,
        label: &str,
        value: impl Fn(Letter) -> V,
    ) -> Grid {
        let grid = Grid::new(title).row(
            Role::Heading,
            &story.word("label.symbol"),
            self.entries(story).map(|entry| entry.0),
        );
        grid.values(label, self.0.iter().copied().map(value))
    }

    /// A JSON object by symbol; the key `other` stands for all that are not in the pattern.
    fn json<V: Into<Value>>(&self, value: impl Fn(Letter) -> V) -> Map<String, Value> {
        let key = |symbol: Letter| {
            if self.place(symbol) == self.other() { "other".into() } else { plain(&[symbol]) }
        };
        self.0.iter().map(|&symbol| (key(symbol), value(symbol).into())).collect()
    }
}
