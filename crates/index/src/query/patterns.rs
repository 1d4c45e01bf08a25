//! The patterns of a query, sorted and without repeats.

use igla::Matcher;

use crate::error::Result;

/// A pattern is known by its place in sorted order. Of two that match at one position, the shorter is a
/// prefix of the longer, so it comes first.
#[derive(Debug)]
pub(crate) struct Patterns {
    bytes: Vec<u8>,
    /// Pattern `i` is `bytes[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// For each sorted pattern, its first place in the list given.
    first_ids: Vec<usize>,
    /// For each place in the list given, the sorted pattern.
    sorted_ids: Vec<usize>,
    pub max_len: usize,
    /// Finds the same patterns by scanning, under their places in the list given.
    pub matcher: Matcher,
}

impl Patterns {
    pub fn new(patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self> {
        let owners: Vec<_> = patterns.into_iter().collect();
        let matcher = Matcher::new(&owners)?;
        let mut order: Vec<(&[u8], usize)> = owners.iter().map(AsRef::as_ref).zip(0..).collect();
        order.sort_unstable();
        let mut sorted = Self {
            bytes: Vec::new(),
            bounds: vec![0],
            first_ids: Vec::new(),
            sorted_ids: vec![0; order.len()],
            max_len: 0,
            matcher,
        };
        for repeats in order.chunk_by(|a, b| a.0 == b.0) {
            let (pattern, first_id) = repeats[0];
            repeats.iter().for_each(|&(_, id)| sorted.sorted_ids[id] = sorted.first_ids.len());
            sorted.first_ids.push(first_id);
            sorted.bytes.extend_from_slice(pattern);
            sorted.bounds.push(sorted.bytes.len());
            sorted.max_len = sorted.max_len.max(pattern.len());
        }
        Ok(sorted)
    }

    pub fn len(&self) -> usize {
        self.first_ids.len()
    }

    pub fn get(&self, pattern: usize) -> &[u8] {
        &self.bytes[self.bounds[pattern]..self.bounds[pattern + 1]]
    }

    pub fn begins_another(&self, pattern: usize) -> bool {
        pattern + 1 < self.len() && self.get(pattern + 1).starts_with(self.get(pattern))
    }

    pub fn first_id(&self, pattern: usize) -> usize {
        self.first_ids[pattern]
    }

    pub fn sorted_id(&self, id: usize) -> usize {
        self.sorted_ids[id]
    }

    pub fn in_given_order(&self, values: &[u64]) -> Vec<u64> {
        self.sorted_ids.iter().map(|&pattern| values[pattern]).collect()
    }
}
