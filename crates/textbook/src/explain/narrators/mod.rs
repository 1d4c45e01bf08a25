//! For each algorithm: its tables as grids, and a sentence for each of its events.
//!
//! A narrator first builds the algorithm unobserved, to lay out the finished tables, and then listens to a run.

mod borders;
mod hashes;
mod machines;
mod skips;
mod suffix_tree;
mod trie;

use serde_json::{Map, Value};

use super::record::{Grid, Role};
use super::story::Story;
use super::wording::glyph;
use crate::{Algorithm, Error};

pub fn narrate(story: &mut Story) -> Result<(), Error> {
    let pattern = &story.patterns[0].clone();
    match story.algorithm {
        Algorithm::Naive => story.run(&mut Story::tell),
        Algorithm::Kmp => borders::kmp(story, pattern),
        Algorithm::KmpStrong => borders::kmp_strong(story, pattern),
        Algorithm::RabinKarp => hashes::rabin_karp(story),
        Algorithm::Z => borders::z(story, pattern),
        Algorithm::BoyerMoore => skips::boyer_moore(story, pattern),
        Algorithm::Horspool => skips::horspool(story, pattern),
        Algorithm::QuickSearch => skips::quick_search(story, pattern),
        Algorithm::ShiftOr => machines::shift_or(story, pattern),
        Algorithm::Automaton => machines::automaton(story, pattern),
        Algorithm::TwoWay => skips::two_way(story, pattern),
        Algorithm::AhoCorasick => trie::aho_corasick(story),
        Algorithm::SuffixTree => suffix_tree::suffix_tree(story),
    }
}

/// The entries of a table by symbol: the pattern's distinct symbols in order, then one for all others.
struct Alphabet(Vec<char>);

impl Alphabet {
    fn of(pattern: &[char]) -> Self {
        let mut symbols = pattern.to_vec();
        symbols.sort_unstable();
        symbols.dedup();
        let other = ('\0'..).find(|symbol| !symbols.contains(symbol));
        symbols.extend(other);
        Self(symbols)
    }

    fn other(&self) -> usize {
        self.0.len() - 1
    }

    fn place(&self, symbol: char) -> usize {
        self.0[..self.other()].binary_search(&symbol).unwrap_or(self.other())
    }

    /// Each entry's label, and a symbol that belongs to it.
    fn entries(&self) -> impl Iterator<Item = (String, char)> {
        let label = |place, symbol| if place == self.other() { "other".into() } else { glyph(symbol) };
        self.0.iter().enumerate().map(move |(place, &symbol)| (label(place, symbol), symbol))
    }

    /// A grid with the symbols in row 0 and their values in row 1.
    fn grid<V: ToString>(&self, title: &str, label: &str, value: impl Fn(char) -> V) -> Grid {
        let grid = Grid::new(title).row(Role::Heading, "symbol", self.entries().map(|entry| entry.0));
        grid.values(label, self.0.iter().copied().map(value))
    }

    /// A JSON object by symbol; the key `other` stands for all that are not in the pattern.
    fn json<V: Into<Value>>(&self, value: impl Fn(char) -> V) -> Map<String, Value> {
        let key =
            |symbol: char| if self.place(symbol) == self.other() { "other".into() } else { symbol.into() };
        self.0.iter().map(|&symbol| (key(symbol), value(symbol).into())).collect()
    }
}
