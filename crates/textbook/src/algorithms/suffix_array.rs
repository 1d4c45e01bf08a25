use std::cmp::Ordering;
use std::ops::Range;

use crate::window::same;
use crate::{Event, Flow, Observer, Occurrence, Symbol, Table};

/// A suffix array (Manber and Myers, 1990), searched by bisection. It prepares the text, not the pattern.
///
/// **Idea.** Sort the suffixes. Those that begin with the pattern are then neighbours, and two binary searches
/// find the first of them and the row after the last. The sorting is by *prefix doubling*: once the suffixes
/// are ranked by their first k symbols, the ranks at i and i + k rank them by the first 2k.
///
/// **Invariant.** The row that is sought is in `low..=high`.
///
/// **Costs.** Up to log n rounds of O(n log n) to build, and one word a symbol to keep. O(m log n) comparisons
/// to find the occurrences, which are then sorted.
///
/// ```
/// let array = igla_textbook::SuffixArray::new(b"banana");
/// assert_eq!(array.starts(), [5, 3, 1, 0, 4, 2]);
/// assert_eq!(array.find_all(b"ana"), [1, 3]);
/// ```
#[derive(Clone, Debug)]
pub struct SuffixArray<'t, S> {
    text: &'t [S],
    starts: Vec<usize>,
}

impl<'t, S: Symbol> SuffixArray<'t, S> {
    /// Sorts the suffixes of `text`.
    pub fn new(text: &'t [S]) -> Self {
        Self::observed(text, &mut ())
    }

    /// Sorts the suffixes of `text` while `observer` watches.
    pub fn observed(text: &'t [S], observer: &mut impl Observer) -> Self {
        Self { text, starts: sort_suffixes(text, observer) }
    }

    /// The starts of all suffixes, in dictionary order.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// Reports the occurrences of `pattern` to `observer`, left to right. An empty pattern has none.
    pub fn search(&self, pattern: &[S], observer: &mut impl Observer) -> Flow {
        let first = self.bisect(0, pattern, Ordering::is_lt, observer);
        let end = self.bisect(first, pattern, Ordering::is_le, observer);
        observer.event(Event::Rows { low: first, high: end });
        report_in_order(self.starts[first..end].to_vec(), pattern.len(), observer)
    }

    /// The starts of all occurrences of `pattern`, in order.
    pub fn find_all(&self, pattern: &[S]) -> Vec<usize> {
        starts_found(|found| self.search(pattern, found))
    }

    /// The first row from `low` on whose suffix is not one of those that `come_first`.
    fn bisect(
        &self,
        mut low: usize,
        pattern: &[S],
        come_first: impl Fn(Ordering) -> bool,
        observer: &mut impl Observer,
    ) -> usize {
        let mut high = self.starts.len();
        while low < high {
            let row = low.midpoint(high);
            observer.event(Event::Probe { low, high, row });
            let order = self.compare(self.starts[row], pattern, observer);
            (low, high) = if come_first(order) { (row + 1, high) } else { (low, row) };
            observer.event(Event::Halve { order, low, high });
        }
        low
    }

    /// How the suffix from `start`, cut to the pattern's length, sorts against the pattern.
    fn compare(&self, start: usize, pattern: &[S], observer: &mut impl Observer) -> Ordering {
        let len = pattern.len().min(self.text.len() - start);
        match (0..len).find(|&j| !same(self.text, start + j, pattern, j, observer)) {
            Some(j) => self.text[start + j].cmp(&pattern[j]),
            None => len.cmp(&pattern.len()),
        }
    }
}

/// The suffix array of `text`. A suffix's rank is the first row of the group that it is tied with, and only
/// groups of several are sorted again.
pub(super) fn sort_suffixes<S: Symbol>(text: &[S], observer: &mut impl Observer) -> Vec<usize> {
    // For each row, the key that it is sorted by in this round, and the start of its suffix.
    let mut rows: Vec<(usize, usize)> = text.iter().map(|symbol| symbol.code() as usize).zip(0..).collect();
    let mut rank = vec![0; text.len()];
    let mut ties: Vec<Range<usize>> = std::iter::once(0..text.len()).collect();
    rows.sort_unstable_by_key(|row| text[row.1]);
    let mut len = 1;
    while !ties.is_empty() {
        for tie in std::mem::take(&mut ties) {
            let mut first = tie.start;
            for group in rows[tie].chunk_by(|a, b| a.0 == b.0) {
                group.iter().for_each(|row| rank[row.1] = first);
                ties.extend((group.len() > 1).then_some(first..first + group.len()));
                first += group.len();
            }
        }
        observer.event(Event::Ranks { len, rank: &rank });
        for tie in &ties {
            let group = &mut rows[tie.clone()];
            // A suffix that ends here comes before all that go on.
            group.iter_mut().for_each(|row| row.0 = rank.get(row.1 + len).map_or(0, |rank| rank + 1));
            group.sort_unstable_by_key(|row| row.0);
        }
        len *= 2;
    }
    for (index, row) in rows.iter().enumerate() {
        observer.event(Event::Entry { table: Table::SuffixArray, index, value: row.1 as isize });
    }
    rows.iter().map(|row| row.1).collect()
}

/// Reports the `starts` that an index has found for a pattern of `len` symbols. An empty one has none.
pub(super) fn report_in_order(mut starts: Vec<usize>, len: usize, observer: &mut impl Observer) -> Flow {
    starts.sort_unstable();
    starts.into_iter().filter(|_| len > 0).try_for_each(|start| observer.found(Occurrence::at(start, len)))
}

/// The starts of the occurrences that `search` reports.
pub(super) fn starts_found(search: impl FnOnce(&mut Vec<Occurrence>) -> Flow) -> Vec<usize> {
    let mut all = Vec::new();
    let _ = search(&mut all);
    all.iter().map(|occurrence| occurrence.start).collect()
}
