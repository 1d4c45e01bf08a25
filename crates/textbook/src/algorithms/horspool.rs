use crate::checks::nonempty;
use crate::symbol::SymbolMap;
use crate::window::Window;
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Horspool's simplification of Boyer-Moore (1980).
///
/// **Idea.** Test the window's last symbol, then the rest from the left. Whatever the outcome, let the text
/// symbol at the window's end choose the shift: bring the nearest earlier copy of it in the pattern under it.
///
/// **Invariant.** A shorter shift would put a different symbol under that text symbol.
///
/// **Costs.** O(m + σ) to build. About n / min(m, σ) windows on random text, but O(nm) comparisons at worst.
#[derive(Clone, Debug)]
pub struct Horspool<S> {
    pattern: Vec<S>,
    shift: SymbolMap,
}

impl<S: Symbol> Horspool<S> {
    /// Builds the shift table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let all_but_last = &pattern[..nonempty(pattern, 0)?.len() - 1];
        Ok(Self { pattern: pattern.to_vec(), shift: distances_to_end(all_but_last, observer) })
    }

    /// The shift when the window ends with `symbol`.
    pub fn shift(&self, symbol: S) -> usize {
        self.shift.get(symbol)
    }
}

/// How far each symbol's last copy is from the position after `symbols`. An absent one counts as lying at −1.
pub(super) fn distances_to_end<S: Symbol>(symbols: &[S], observer: &mut impl Observer) -> SymbolMap {
    let mut table = SymbolMap::new(symbols.len() + 1);
    for (index, &symbol) in symbols.iter().enumerate() {
        let distance = symbols.len() - index;
        table.set(symbol, distance);
        observer.event(Event::Entry { table: Table::BySymbol, index, value: distance as isize });
    }
    table
}

impl<S: Symbol> Search<S> for Horspool<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let last = self.pattern.len() - 1;
        let mut window = Window::new(&self.pattern, text, observer);
        while window.fits(0) {
            window.observer.checkpoint()?;
            if window.same(last) && window.first_mismatch(0..last).is_none() {
                window.report()?;
            }
            let at = window.start + last;
            window.shift(self.shift(text[at]), Reason::Symbol { at });
        }
        Flow::Continue(())
    }
}
