use crate::checks::nonempty;
use crate::symbol::SymbolMap;
use crate::window::Window;
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Backward Nondeterministic DAWG Matching (Navarro and Raffinot, 1998).
///
/// **Idea.** Read the window backwards for as long as what was read occurs anywhere in the pattern, with one
/// bit for each place where it may. Note each time that it begins the pattern: the longest such prefix is where
/// the next window starts. A pattern longer than a machine word is sought by its first 64 symbols, and the
/// rest is compared.
///
/// **Invariant.** After a symbol is read, bit `k` is 1 exactly when the symbols read occur at `pattern[k]`.
///
/// **Costs.** O(m + σ) to build. About n log(m) / m word updates on random text, with the logarithm to base σ,
/// which no algorithm betters. O(nm) at worst.
#[derive(Clone, Debug)]
pub struct Bndm<S> {
    pattern: Vec<S>,
    rows: SymbolMap,
    masks: Vec<u64>,
}

impl<S: Symbol> Bndm<S> {
    /// Builds the masks. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let head = &pattern[..nonempty(pattern, 0)?.len().min(64)];
        let (rows, height) = SymbolMap::numbering(head);
        let mut masks = vec![0; height];
        for (index, &symbol) in head.iter().enumerate() {
            masks[rows.get(symbol)] |= 1 << index;
            observer.event(Event::Entry { table: Table::BySymbol, index, value: 1 });
        }
        Ok(Self { pattern: pattern.to_vec(), rows, masks })
    }

    /// How many symbols the masks cover: the pattern's first 64 at most.
    pub fn width(&self) -> usize {
        self.pattern.len().min(64)
    }

    /// The mask of `symbol`: bit `k` is 1 exactly when `pattern[k]` is that symbol.
    #[inline]
    pub fn mask(&self, symbol: S) -> u64 {
        self.masks[self.rows.get(symbol)]
    }
}

impl<S: Symbol> Search<S> for Bndm<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let (m, width) = (self.pattern.len(), self.width());
        let mut window = Window::new(&self.pattern, text, observer);
        while window.fits(0) {
            window.observer.checkpoint()?;
            let (mut j, mut next, mut state) = (width, width, !0);
            // Each round moves the bits down, so none is left after `width` of them.
            while state != 0 {
                j -= 1;
                state &= self.mask(text[window.start + j]);
                window.observer.event(Event::Bits { at: window.start + j, state: &[state] });
                if state & 1 == 1 {
                    if j > 0 {
                        next = j;
                    } else if window.first_mismatch(width..m).is_none() {
                        window.report()?;
                    }
                }
                state >>= 1;
            }
            window.shift(next, Reason::Prefix { len: width - next });
        }
        Flow::Continue(())
    }
}
