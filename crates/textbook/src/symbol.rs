//! Symbols, and the two kinds of table that are indexed by them.

use std::collections::BTreeMap;
use std::hash::Hash;

/// What patterns and texts are made of: `u8`, `char`, or any other type that can be numbered.
pub trait Symbol: Copy + Ord + Hash {
    /// The symbol's number. Two symbols are equal exactly when their numbers are.
    fn code(self) -> u32;
}

impl<S: Copy + Ord + Hash + Into<u32>> Symbol for S {
    #[inline]
    fn code(self) -> u32 {
        self.into()
    }
}

/// A number for every symbol: an array for the first 256 codes, and a tree for those set beyond them.
#[derive(Clone, Debug)]
pub(crate) struct SymbolMap {
    low: Box<[usize; 256]>,
    high: BTreeMap<u32, usize>,
    default: usize,
}

impl SymbolMap {
    pub fn new(default: usize) -> Self {
        Self { low: Box::new([default; 256]), high: BTreeMap::new(), default }
    }

    /// Numbers the distinct `symbols` from 1, leaving 0 for all others. Also returns how many
    /// numbers are in use, 0 included.
    pub fn numbering<'a, S: Symbol + 'a>(symbols: impl IntoIterator<Item = &'a S>) -> (Self, usize) {
        let (mut map, mut used) = (Self::new(0), 1);
        for &symbol in symbols {
            if map.get(symbol) == 0 {
                map.set(symbol, used);
                used += 1;
            }
        }
        (map, used)
    }

    #[inline]
    pub fn get(&self, symbol: impl Symbol) -> usize {
        match self.low.get(symbol.code() as usize) {
            Some(&value) => value,
            None => self.high.get(&symbol.code()).copied().unwrap_or(self.default),
        }
    }

    pub fn set(&mut self, symbol: impl Symbol, value: usize) {
        match self.low.get_mut(symbol.code() as usize) {
            Some(slot) => *slot = value,
            None => drop(self.high.insert(symbol.code(), value)),
        }
    }
}

/// The edges that leave a node of a trie, sorted by symbol.
#[derive(Clone, Debug)]
pub(crate) struct Children<S>(Vec<(S, usize)>);

impl<S: Symbol> Children<S> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn get(&self, symbol: S) -> Option<usize> {
        self.0.binary_search_by_key(&symbol, |edge| edge.0).ok().map(|place| self.0[place].1)
    }

    pub fn set(&mut self, symbol: S, node: usize) {
        match self.0.binary_search_by_key(&symbol, |edge| edge.0) {
            Ok(place) => self.0[place].1 = node,
            Err(place) => self.0.insert(place, (symbol, node)),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (S, usize)> {
        self.0.iter().copied()
    }
}
