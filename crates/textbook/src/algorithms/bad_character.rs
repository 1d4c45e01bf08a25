use crate::checks::nonempty;
use crate::symbol::SymbolMap;
use crate::window::Window;
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Boyer-Moore (1977) with the bad-character rule alone, as it is set in exercises.
///
/// **Idea.** Compare from the right. After a mismatch, bring the pattern's last copy of the offending text
/// symbol under it. If that copy is already past it, or the whole window matched, shift by one.
///
/// **Invariant.** A shorter shift would put a different symbol under that text symbol.
///
/// **Costs.** O(m + σ) to build. n/m comparisons at best, and O(nm) at worst, as for `baaa` in `aaaaaaaa`.
#[derive(Clone, Debug)]
pub struct BadCharacter<S> {
    pattern: Vec<S>,
    after_last: SymbolMap,
}

impl<S: Symbol> BadCharacter<S> {
    /// Builds the table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        Ok(Self { after_last: after_last(nonempty(pattern, 0)?, observer), pattern: pattern.to_vec() })
    }

    /// The last position of `symbol` in the pattern.
    pub fn last(&self, symbol: S) -> Option<usize> {
        self.after_last.get(symbol).checked_sub(1)
    }
}

/// One more than each symbol's last position, so that 0 means absent.
pub(super) fn after_last<S: Symbol>(pattern: &[S], observer: &mut impl Observer) -> SymbolMap {
    let mut table = SymbolMap::new(0);
    for (index, &symbol) in pattern.iter().enumerate() {
        table.set(symbol, index + 1);
        observer.event(Event::Entry { table: Table::BySymbol, index, value: index as isize });
    }
    table
}

impl<S: Symbol> Search<S> for BadCharacter<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let mut window = Window::new(&self.pattern, text, observer);
        while window.fits(0) {
            window.observer.checkpoint()?;
            if let Some(j) = window.last_mismatch(0..self.pattern.len()) {
                let at = window.start + j;
                let by = (j + 1).saturating_sub(self.after_last.get(text[at])).max(1);
                window.shift(by, Reason::Symbol { at });
            } else {
                window.report()?;
                window.shift(1, Reason::Next);
            }
        }
        Flow::Continue(())
    }
}
