use std::marker::PhantomData;

use crate::checks::{nonempty, table_size};
use crate::symbol::SymbolMap;
use crate::{Error, Event, Flow, Observer, Occurrence, Search, Symbol, Table};

/// The string-matching automaton: Knuth-Morris-Pratt with every fallback worked out in advance.
///
/// **Idea.** Tabulate, for each number of symbols matched and each next symbol, how many are matched then.
/// State q acts like the state of its longest border, except on the symbol that continues the pattern.
///
/// **Invariant.** The state is the length of the longest prefix of the pattern that ends the text read.
///
/// **Costs.** O(mσ) time and space to build. Exactly n lookups, and no comparisons.
#[derive(Clone, Debug)]
pub struct Automaton<S> {
    len: usize,
    columns: SymbolMap,
    width: usize,
    table: Vec<usize>,
    symbol: PhantomData<S>,
}

impl<S: Symbol> Automaton<S> {
    /// Builds the transition table. The pattern must not be empty, nor need more than 2²⁶ entries.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let len = nonempty(pattern, 0)?.len();
        let (columns, width) = SymbolMap::numbering(pattern);
        let mut table = vec![0; table_size(len + 1, width)?];
        let mut border = 0;
        for state in 0..=len {
            table.copy_within(border * width..(border + 1) * width, state * width);
            observer.event(Event::Entry { table: Table::Transitions, index: state, value: border as isize });
            if let Some(&symbol) = pattern.get(state) {
                // The entry that is replaced is where the border goes on this symbol: the next state's border.
                border = std::mem::replace(&mut table[state * width + columns.get(symbol)], state + 1);
            }
        }
        Ok(Self { len, columns, width, table, symbol: PhantomData })
    }

    /// The state after reading `symbol` in `state`, or `None` if `state` is not in `0..=m`. State m accepts.
    pub fn transition(&self, state: usize, symbol: S) -> Option<usize> {
        (state <= self.len).then(|| self.step(state, symbol))
    }

    #[inline]
    pub(crate) fn step(&self, state: usize, symbol: S) -> usize {
        self.table[state * self.width + self.columns.get(symbol)]
    }
}

impl<S: Symbol> Search<S> for Automaton<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let mut state = 0;
        for (at, &symbol) in text.iter().enumerate() {
            let from = state;
            state = self.step(from, symbol);
            observer.event(Event::Lookup { at, from, to: Some(state) });
            if state == self.len {
                observer.found(Occurrence::at(at + 1 - self.len, self.len))?;
            }
        }
        Flow::Continue(())
    }
}
