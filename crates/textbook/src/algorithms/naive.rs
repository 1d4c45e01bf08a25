use crate::checks::nonempty;
use crate::window::Window;
use crate::{Error, Flow, Observer, Reason, Search, Symbol};

/// Naive search: try every position.
///
/// **Idea.** Lay the pattern at each position and compare from the left until a symbol differs.
///
/// **Invariant.** Every occurrence that starts before the window has been reported.
///
/// **Costs.** No tables. At worst m(n − m + 1) comparisons, as for `aaab` in `aaaaaaaa`; on random text fewer
/// than 2n are expected.
#[derive(Clone, Debug)]
pub struct Naive<S> {
    pattern: Vec<S>,
}

impl<S: Symbol> Naive<S> {
    /// Keeps the pattern, which must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Ok(Self { pattern: nonempty(pattern, 0)?.to_vec() })
    }
}

impl<S: Symbol> Search<S> for Naive<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let mut window = Window::new(&self.pattern, text, observer);
        while window.fits(0) {
            window.observer.checkpoint()?;
            if window.first_mismatch(0..self.pattern.len()).is_none() {
                window.report()?;
            }
            window.shift(1, Reason::Next);
        }
        Flow::Continue(())
    }
}
