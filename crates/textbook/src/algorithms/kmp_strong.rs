use super::kmp::prefix_table;
use crate::checks::nonempty;
use crate::window::{Window, same};
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Knuth-Morris-Pratt with Knuth's strong table (Knuth, Morris and Pratt, 1977).
///
/// **Idea.** As [`Kmp`](crate::Kmp), but a border is passed over when the symbol after it is the one that
/// has just failed, since it would fail again.
///
/// **Invariant.** The first `known` symbols of the window match, and no earlier start is still possible.
///
/// **Costs.** O(m) to build. At most 2n comparisons, of which only O(log m) fall on any one text symbol.
#[derive(Clone, Debug)]
pub struct KmpStrong<S> {
    pattern: Vec<S>,
    next: Vec<isize>,
}

impl<S: Symbol> KmpStrong<S> {
    /// Builds the strong table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let prefix = prefix_table(nonempty(pattern, 0)?, observer);
        let mut next = vec![-1; pattern.len() + 1];
        observer.event(Event::Entry { table: Table::Next, index: 0, value: -1 });
        for j in 1..=pattern.len() {
            let border = prefix[j - 1];
            observer.event(Event::Window { start: j - border, known: border });
            let fails_again = j < pattern.len() && same(pattern, j, pattern, border, observer);
            next[j] = if fails_again { next[border] } else { border as isize };
            observer.event(Event::Entry { table: Table::Next, index: j, value: next[j] });
        }
        Ok(Self { pattern: pattern.to_vec(), next })
    }

    /// Entry `j` is the length of the longest border of `pattern[..j]` that is not followed by `pattern[j]`,
    /// or −1 if there is none. It has m + 1 entries; the last is used after a match.
    pub fn next(&self) -> &[isize] {
        &self.next
    }
}

impl<S: Symbol> Search<S> for KmpStrong<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        let mut window = Window::new(&self.pattern, text, observer);
        let mut known = 0;
        while window.fits(known) {
            let matched = window.first_mismatch(known..m).unwrap_or(m);
            if matched == m {
                window.report()?;
            }
            let next = self.next[matched];
            known = next.max(0) as usize;
            window.shift((matched as isize - next) as usize, Reason::Border { matched });
        }
        Flow::Continue(())
    }
}
