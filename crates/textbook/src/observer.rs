//! What an algorithm reports while it runs.

use std::cmp::Ordering;
use std::ops::ControlFlow;

/// A pattern found in a text. Occurrences sort by start, then end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence {
    /// The position of its first symbol.
    pub start: usize,
    /// The position after its last symbol.
    pub end: usize,
    /// The pattern's 0-based place in the list; a pattern given twice has its first place.
    pub pattern: usize,
}

impl Occurrence {
    /// The only pattern, `len` symbols long, at `start`.
    #[inline]
    pub(crate) fn at(start: usize, len: usize) -> Self {
        Self { start, end: start + len, pattern: 0 }
    }
}

/// Whether a search goes on (`Continue`) or an observer has stopped it (`Break`).
pub type Flow = ControlFlow<()>;

/// Receives the occurrences of a search and, if it cares to, every step on the way.
///
/// `()` ignores everything, and a `Vec<Occurrence>` collects the occurrences.
pub trait Observer {
    /// An occurrence was found. `Break` ends the search.
    fn found(&mut self, occurrence: Occurrence) -> Flow;

    /// A step was taken.
    #[inline(always)]
    fn event(&mut self, _event: Event<'_>) {}

    /// Called once for each position by the algorithms that can take more than linear time. `Break` ends
    /// the search.
    #[inline(always)]
    fn checkpoint(&mut self) -> Flow {
        Flow::Continue(())
    }
}

impl Observer for () {
    fn found(&mut self, _: Occurrence) -> Flow {
        Flow::Continue(())
    }
}

impl Observer for Vec<Occurrence> {
    fn found(&mut self, occurrence: Occurrence) -> Flow {
        self.push(occurrence);
        Flow::Continue(())
    }
}

/// One step of an algorithm. While tables are built, the pattern stands in for the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's sentence names its fields")]
pub enum Event<'a> {
    /// The pattern is laid at `start`, where its first `known` symbols are known to match.
    Window { start: usize, known: usize },
    /// The symbol at position `text` of the text was tested against the one at `pattern` of the pattern.
    Compare { text: usize, pattern: usize, equal: bool },
    /// The pattern moves right `by` some places, for a `reason`.
    Shift { by: usize, reason: Reason },
    /// Entry `index` of a `table` was set to `value`.
    Entry { table: Table, index: usize, value: isize },
    /// Z: the window lies in the box `left..right`, a copy of the pattern's start, so a table entry applies.
    ZBox { left: usize, right: usize },
    /// Rabin-Karp: the `len` symbols from `start` hash to `value`.
    Hash { start: usize, len: usize, value: u64 },
    /// Rabin-Karp: this `pattern` has the window's hash, so its symbols are checked next.
    HashHit { pattern: usize },
    /// Rabin-Karp: the hashes were equal and the symbols were not.
    Collision,
    /// Shift-Or and BNDM: the symbol `at` this position was read, which left the bit vector `state`.
    Bits { at: usize, state: &'a [u64] },
    /// The symbol `at` this position was looked up in state or node `from`, and leads `to` another or nowhere.
    Lookup { at: usize, from: usize, to: Option<usize> },
    /// The failure link or suffix link of node `from` was followed `to` another.
    Follow { from: usize, to: usize },
    /// The failure link or suffix link of node `from` was set `to` another.
    Link { from: usize, to: usize },
    /// A new `node` hangs from `parent`; its edge starts with the symbol `at` this position.
    Node { node: usize, parent: usize, at: usize },
    /// Suffix tree: a new `node` splits the edge into `child` after `len` symbols.
    Split { node: usize, child: usize, len: usize },
    /// Suffix tree: the suffix from `start` is extended by the symbol `at` this position, or by the text's end.
    Extend { start: usize, at: usize },
    /// A whole pattern, or the suffix that starts at `index`, ends at `node`.
    Accept { node: usize, index: usize },
    /// Suffix tree: the active point is `along` symbols below `node`, on the edge to `child` if that is not 0.
    Active { node: usize, child: Option<usize>, along: usize },
    /// Wu-Manber: the block at `start` of this `pattern` was entered, and now has this `shift`.
    Block { pattern: usize, start: usize, shift: usize },
    /// Wu-Manber: the last block of the window at `start` was looked up, and has this `shift`.
    BlockShift { start: usize, shift: usize },
    /// A filter has not ruled out this `pattern` at `start`, so its symbols are checked next.
    Candidate { pattern: usize, start: usize },
    /// Vector search: for each place from `start`, whether the text is `equal` to `anchor` 0 or 1.
    Lanes { start: usize, anchor: usize, equal: &'a [bool] },
    /// Prefix doubling: the `rank` of each suffix, by its first `len` symbols.
    Ranks { len: usize, rank: &'a [usize] },
    /// Suffix array: of the rows `low..high`, the middle `row` is compared next.
    Probe { low: usize, high: usize, row: usize },
    /// Suffix array: that suffix stood in this `order` to the pattern, which leaves the rows `low..high`.
    Halve { order: Ordering, low: usize, high: usize },
    /// FM-index: the rows `low..high` begin with the pattern's symbols from the one `at` this position.
    Narrow { at: usize, low: usize, high: usize },
    /// The rows `low..high` of an index begin with the whole pattern.
    Rows { low: usize, high: usize },
}

/// Why the pattern moves as far as it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's sentence names its fields")]
pub enum Reason {
    /// Nothing is known that would allow more than one place.
    Next,
    /// A border of the `matched` symbols is laid over their end.
    Border { matched: usize },
    /// The larger of Boyer-Moore's two shifts, after a mismatch `at` this position of the pattern.
    Larger { at: usize, bad_character: isize, good_suffix: usize },
    /// The shift table's entry for the symbol `at` this position of the text.
    Symbol { at: usize },
    /// Two-Way: a mismatch `at` this position of the pattern, right of the cut.
    PastMismatch { at: usize },
    /// Two occurrences cannot be closer than the pattern's period.
    Period,
    /// BNDM: the longest prefix of the pattern that ends the window, and is shorter, has `len` symbols.
    Prefix { len: usize },
    /// Wu-Manber: the shift table's entry for the window's last block.
    Block,
}

/// The table that an [`Event::Entry`] writes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// [`Kmp::prefix`](crate::Kmp::prefix).
    Prefix,
    /// [`KmpStrong::next`](crate::KmpStrong::next).
    Next,
    /// [`Z::z`](crate::Z::z).
    Z,
    /// [`BoyerMoore::suffix`](crate::BoyerMoore::suffix).
    Suffix,
    /// [`BoyerMoore::good_suffix`](crate::BoyerMoore::good_suffix).
    GoodSuffix,
    /// The algorithm's table by symbol; the index is a position of that symbol in the pattern.
    BySymbol,
    /// The automaton's row for a state; the value is the state whose row was copied.
    Transitions,
    /// Two-Way's greatest suffix: index 0 in the symbols' order, 1 in the reverse; the value is its start.
    GreatestSuffix,
    /// [`SuffixArray::starts`](crate::SuffixArray::starts).
    SuffixArray,
}

/// An observer that counts. To count table building apart, give it a counter of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counter {
    /// Occurrences found.
    pub matches: u64,
    /// Tests of one symbol against another.
    pub comparisons: u64,
    /// Symbols consumed without a comparison: transitions, hash updates, words of a bit vector updated, blocks
    /// looked up, ranks taken in an FM-index, and vectors tested.
    pub lookups: u64,
    /// Windows that had a pattern's hash but other symbols.
    pub collisions: u64,
    limit: Option<u64>,
}

impl Counter {
    /// A counter that never stops the search.
    pub fn new() -> Self {
        Self::default()
    }

    /// A counter that stops the search at the first checkpoint past `limit` comparisons and lookups.
    pub fn with_limit(limit: u64) -> Self {
        Self { limit: Some(limit), ..Self::default() }
    }
}

impl Observer for Counter {
    #[inline]
    fn found(&mut self, _: Occurrence) -> Flow {
        self.matches += 1;
        Flow::Continue(())
    }

    #[inline(always)]
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Compare { .. } => self.comparisons += 1,
            Event::Lookup { .. } | Event::Hash { .. } | Event::BlockShift { .. } | Event::Lanes { .. } => {
                self.lookups += 1
            }
            Event::Narrow { .. } => self.lookups += 2,
            Event::Bits { state, .. } => self.lookups += state.len() as u64,
            Event::Collision => self.collisions += 1,
            _ => {}
        }
    }

    #[inline]
    fn checkpoint(&mut self) -> Flow {
        let spent = self.limit.is_some_and(|limit| self.comparisons + self.lookups > limit);
        if spent { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
