use std::marker::PhantomData;

use crate::checks::{nonempty, table_size};
use crate::symbol::SymbolMap;
use crate::{Error, Event, Flow, Observer, Occurrence, Search, Symbol, Table};

/// Shift-Or (Baeza-Yates and Gonnet, 1992), for a pattern of any length.
///
/// **Idea.** Follow all partial matches at once, one bit for each prefix of the pattern. A shift makes every
/// prefix one longer, and an OR with the mask of the symbol read strikes out those that it does not continue.
///
/// **Invariant.** Bit `j` of the state is 0 exactly when `pattern[..=j]` ends at the symbol just read.
///
/// **Costs.** With w = ⌈m/64⌉ words: O(m + σw) to build, and nw word operations on every text. It makes no
/// comparisons.
#[derive(Clone, Debug)]
pub struct ShiftOr<S> {
    len: usize,
    rows: SymbolMap,
    masks: Vec<u64>,
    symbol: PhantomData<S>,
}

impl<S: Symbol> ShiftOr<S> {
    /// Builds the masks. The pattern must not be empty, nor need masks of more than 2²⁶ words in all.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let words = nonempty(pattern, 0)?.len().div_ceil(64);
        let (rows, height) = SymbolMap::numbering(pattern);
        let mut masks = vec![!0; table_size(height, words)?];
        for (j, &symbol) in pattern.iter().enumerate() {
            masks[rows.get(symbol) * words + j / 64] &= !(1 << (j % 64));
            observer.event(Event::Entry { table: Table::BySymbol, index: j, value: 0 });
        }
        Ok(Self { len: pattern.len(), rows, masks, symbol: PhantomData })
    }

    /// The mask of `symbol`, lowest word first: bit `j` is 0 exactly when `pattern[j]` is that symbol.
    pub fn mask(&self, symbol: S) -> &[u64] {
        let words = self.len.div_ceil(64);
        &self.masks[self.rows.get(symbol) * words..][..words]
    }

    #[inline(always)]
    fn scan(&self, text: &[S], state: &mut [u64], observer: &mut impl Observer) -> Flow {
        let (words, last_bit) = (state.len(), 1 << ((self.len - 1) % 64));
        for (at, &symbol) in text.iter().enumerate() {
            observer.checkpoint()?;
            let mask = &self.masks[self.rows.get(symbol) * words..][..words];
            let mut carry = 0;
            for (word, mask) in state.iter_mut().zip(mask) {
                (*word, carry) = (*word << 1 | carry | mask, *word >> 63);
            }
            observer.event(Event::Bits { at, state });
            if state[words - 1] & last_bit == 0 {
                observer.found(Occurrence::at(at + 1 - self.len, self.len))?;
            }
        }
        Flow::Continue(())
    }
}

impl<S: Symbol> Search<S> for ShiftOr<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        match self.len.div_ceil(64) {
            // The same loop, but a state of one word can live in a register.
            1 => self.scan(text, &mut [!0], observer),
            words => self.scan(text, &mut vec![!0; words], observer),
        }
    }
}
