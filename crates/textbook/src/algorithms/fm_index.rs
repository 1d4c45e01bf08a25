use super::suffix_array::{report_in_order, sort_suffixes, starts_found};
use crate::symbol::SymbolMap;
use crate::{Event, Flow, Observer, Symbol};

/// An FM-index (Ferragina and Manzini, 2000), with backward search. It prepares the text, and then needs it
/// no more.
///
/// **Idea.** Sort the suffixes, with the empty one in row 0, and write down the symbol before each: the
/// *Burrows-Wheeler transform*. Suffixes that begin with c are in the order of what follows c. So from the rows
/// that begin with a string, counting the c above them and among them gives the rows that begin with c and
/// that string. Read the pattern backwards in this way.
///
/// **Invariant.** Rows `low..high` are the suffixes that begin with the part of the pattern that has been read.
///
/// **Costs.** Built as a [`SuffixArray`](crate::SuffixArray) is, in O(n) words. 2m lookups and no comparisons to
/// count the occurrences, however long the text. Real indexes compress the transform and keep only a sample
/// of the suffix array; this one keeps all of both.
///
/// ```
/// let index = igla_textbook::FmIndex::new(b"banana");
/// assert_eq!(index.transform().map(|c| c.unwrap_or(b'$')).collect::<Vec<_>>(), b"annb$aa");
/// assert_eq!(index.find_all(b"ana"), [1, 3]);
/// ```
#[derive(Clone, Debug)]
pub struct FmIndex<S> {
    starts: Vec<usize>,
    /// The text's distinct symbols in order. Their numbers count from 1.
    alphabet: Vec<S>,
    numbers: SymbolMap,
    /// The transform, as numbers; 0 stands before the whole text.
    transform: Vec<u32>,
    /// For each number, how many suffixes begin with a smaller one.
    smaller: Vec<usize>,
    /// For every `stride` rows, how often each number stands above them.
    counts: Vec<usize>,
    stride: usize,
}

impl<S: Symbol> FmIndex<S> {
    /// Builds the index of `text`.
    pub fn new(text: &[S]) -> Self {
        Self::observed(text, &mut ())
    }

    /// Builds the index of `text` while `observer` watches the sorting.
    pub fn observed(text: &[S], observer: &mut impl Observer) -> Self {
        let mut starts = sort_suffixes(text, observer);
        let mut alphabet: Vec<S> = starts.iter().map(|&start| text[start]).collect();
        alphabet.dedup();
        starts.insert(0, text.len());
        let (numbers, width) = SymbolMap::numbering(&alphabet);
        let before = |start: &usize| text[..*start].last().map_or(0, |&symbol| numbers.get(symbol) as u32);
        let transform: Vec<u32> = starts.iter().map(before).collect();

        // With a stride of at least σ, the counts take no more room than the text.
        let stride = width.max(64);
        let (mut totals, mut counts) = (vec![0; width], vec![0; width]);
        for rows in transform.chunks(stride) {
            rows.iter().for_each(|&number| totals[number as usize] += 1);
            counts.extend(&totals);
        }
        let mut smaller = vec![0];
        totals.iter().for_each(|total| smaller.push(smaller[smaller.len() - 1] + total));
        Self { starts, alphabet, numbers, transform, smaller, counts, stride }
    }

    /// The start of each row's suffix. Row 0 has the empty one, which books write as `$`.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// The Burrows-Wheeler transform: the symbol before each row's suffix. The whole text has none.
    pub fn transform(&self) -> impl Iterator<Item = Option<S>> {
        self.transform.iter().map(|number| Some(self.alphabet[number.checked_sub(1)? as usize]))
    }

    /// The table C: how many suffixes, the empty one included, begin with something smaller than `symbol`.
    pub fn smaller(&self, symbol: S) -> usize {
        self.smaller[1 + self.alphabet.partition_point(|&other| other < symbol)]
    }

    /// The table Occ: how often `symbol` stands in the first `rows` rows of the transform.
    pub fn rank(&self, symbol: S, rows: usize) -> usize {
        let (number, rows) = (self.numbers.get(symbol), rows.min(self.transform.len()));
        if number == 0 {
            return 0;
        }
        let rest = &self.transform[rows - rows % self.stride..rows];
        self.counts[rows / self.stride * (self.alphabet.len() + 1) + number]
            + rest.iter().filter(|&&other| other == number as u32).count()
    }

    /// Reports the occurrences of `pattern` to `observer`, left to right. An empty pattern has none.
    pub fn search(&self, pattern: &[S], observer: &mut impl Observer) -> Flow {
        let (mut low, mut high) = (0, self.starts.len());
        for (at, &symbol) in pattern.iter().enumerate().rev() {
            let smaller = self.smaller(symbol);
            (low, high) = (smaller + self.rank(symbol, low), smaller + self.rank(symbol, high));
            observer.event(Event::Narrow { at, low, high });
            if low == high {
                break;
            }
        }
        observer.event(Event::Rows { low, high });
        report_in_order(self.starts[low..high].to_vec(), pattern.len(), observer)
    }

    /// The starts of all occurrences of `pattern`, in order.
    pub fn find_all(&self, pattern: &[S]) -> Vec<usize> {
        starts_found(|found| self.search(pattern, found))
    }
}
