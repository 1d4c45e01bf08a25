use super::horspool::distances_to_end;
use crate::checks::nonempty;
use crate::symbol::SymbolMap;
use crate::window::Window;
use crate::{Error, Flow, Observer, Reason, Search, Symbol};

/// Sunday's Quick Search (1990).
///
/// **Idea.** The text symbol just after the window is part of the next window, however short the shift. So
/// let it choose: bring its last copy in the pattern under it, or jump past it.
///
/// **Invariant.** A shorter shift would put a different symbol under that text symbol.
///
/// **Costs.** O(m + σ) to build. Shifts of up to m + 1, but O(nm) comparisons at worst.
#[derive(Clone, Debug)]
pub struct QuickSearch<S> {
    pattern: Vec<S>,
    shift: SymbolMap,
}

impl<S: Symbol> QuickSearch<S> {
    /// Builds the shift table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        Ok(Self { shift: distances_to_end(nonempty(pattern, 0)?, observer), pattern: pattern.to_vec() })
    }

    /// The shift when `symbol` follows the window.
    pub fn shift(&self, symbol: S) -> usize {
        self.shift.get(symbol)
    }
}

impl<S: Symbol> Search<S> for QuickSearch<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        let mut window = Window::new(&self.pattern, text, observer);
        while window.fits(0) {
            window.observer.checkpoint()?;
            if window.first_mismatch(0..m).is_none() {
                window.report()?;
            }
            let at = window.start + m;
            let Some(&after) = text.get(at) else { break };
            window.shift(self.shift(after), Reason::Symbol { at });
        }
        Flow::Continue(())
    }
}
