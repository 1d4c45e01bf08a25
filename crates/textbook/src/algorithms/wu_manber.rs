use crate::checks::{distinct, table_size};
use crate::symbol::SymbolMap;
use crate::window::same;
use crate::{Error, Event, Flow, Observer, Occurrence, Reason, Search, Symbol};

/// Wu-Manber (1994): Horspool for many patterns at once.
///
/// **Idea.** The window is as long as the shortest pattern, and only that much of each pattern, its *head*,
/// is tabulated. Among many patterns every symbol is near the end of some head, so the shift is chosen by a
/// *block* of two symbols instead. A shift of 0 means that the block ends some heads: compare those patterns,
/// and move on by one. With a pattern of one symbol, a block is one symbol too.
///
/// **Invariant.** A shorter shift would put a different block of every pattern under the window's last one.
///
/// **Costs.** O(m + σ²) to build. With a window of w symbols, n / (w − 1) lookups at best, and O(nm)
/// comparisons at worst.
#[derive(Clone, Debug)]
pub struct WuManber<S> {
    window: usize,
    block: usize,
    /// A block's number has its symbols' numbers as digits, so no two blocks of the patterns share one.
    digits: SymbolMap,
    radix: usize,
    shift: Vec<usize>,
    /// The number of its head's last block, the place in the list and the symbols of each pattern, sorted.
    patterns: Vec<(usize, usize, Vec<S>)>,
}

impl<S: Symbol> WuManber<S> {
    /// Builds the tables. No pattern may be empty, and their heads may hold up to 8,191 distinct symbols.
    pub fn new(patterns: &[impl AsRef<[S]>]) -> Result<Self, Error> {
        Self::observed(patterns, &mut ())
    }

    pub(crate) fn observed(
        patterns: &[impl AsRef<[S]>],
        observer: &mut impl Observer,
    ) -> Result<Self, Error> {
        let patterns = distinct(patterns)?;
        let window = patterns.iter().map(|(_, pattern)| pattern.len()).min().unwrap_or(1);
        let block = window.min(2);
        let (digits, radix) = SymbolMap::numbering(patterns.iter().flat_map(|(_, p)| &p[..window]));
        let shift = vec![window - block + 1; table_size(radix, radix.pow(block as u32 - 1))?];
        let mut tables = Self { window, block, digits, radix, shift, patterns: Vec::new() };
        for (id, pattern) in patterns {
            for (start, symbols) in pattern[..window].windows(block).enumerate() {
                let number = tables.number(symbols);
                tables.shift[number] = tables.shift[number].min(window - block - start);
                observer.event(Event::Block { pattern: id, start, shift: tables.shift[number] });
            }
            tables.patterns.push((tables.number(&pattern[window - block..window]), id, pattern.to_vec()));
        }
        tables.patterns.sort_unstable();
        Ok(tables)
    }

    /// The length of the window, which is that of the shortest pattern.
    pub fn window(&self) -> usize {
        self.window
    }

    /// The length of a block: 2, or 1 if the window is no longer.
    pub fn block(&self) -> usize {
        self.block
    }

    /// The shift when the window ends with `block`, or `None` if that has not the length of a block.
    pub fn shift(&self, block: &[S]) -> Option<usize> {
        (block.len() == self.block).then(|| self.shift[self.number(block)])
    }

    #[inline]
    fn number(&self, block: &[S]) -> usize {
        let first = self.digits.get(block[0]);
        block.get(1).map_or(first, |&second| first * self.radix + self.digits.get(second))
    }
}

impl<S: Symbol> Search<S> for WuManber<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let mut start = 0;
        while let Some(window) = text.get(start..start + self.window) {
            observer.checkpoint()?;
            let number = self.number(&window[self.window - self.block..]);
            let shift = self.shift[number];
            observer.event(Event::BlockShift { start, shift });
            if shift == 0 {
                let rest = &self.patterns[self.patterns.partition_point(|entry| entry.0 < number)..];
                for (_, id, pattern) in rest.iter().take_while(|entry| entry.0 == number) {
                    let end = start + pattern.len();
                    if end <= text.len() {
                        observer.event(Event::Candidate { pattern: *id, start });
                        if (0..pattern.len()).all(|j| same(text, start + j, pattern, j, observer)) {
                            observer.found(Occurrence { start, end, pattern: *id })?;
                        }
                    }
                }
            }
            let reason = if shift == 0 { Reason::Next } else { Reason::Block };
            observer.event(Event::Shift { by: shift.max(1), reason });
            start += shift.max(1);
        }
        Flow::Continue(())
    }
}
