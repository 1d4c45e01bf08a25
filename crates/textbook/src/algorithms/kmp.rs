use crate::checks::nonempty;
use crate::window::{Window, same};
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Knuth-Morris-Pratt with the prefix table, as most courses teach it (Morris and Pratt, 1970).
///
/// **Idea.** A *border* of a string is a shorter string that both begins and ends it. When some symbols have
/// matched, the next occurrence can only start where a border of them does. So slide the pattern until their
/// longest border lies over their end, and go on comparing where the last comparison was made.
///
/// **Invariant.** The first `known` symbols of the window match, and no earlier start is still possible.
///
/// **Costs.** O(m) to build. At most 2n comparisons: a success moves on in the text, a failure moves the
/// pattern, and neither ever moves back.
#[derive(Clone, Debug)]
pub struct Kmp<S> {
    pattern: Vec<S>,
    prefix: Vec<usize>,
}

impl<S: Symbol> Kmp<S> {
    /// Builds the prefix table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        Ok(Self { prefix: prefix_table(nonempty(pattern, 0)?, observer), pattern: pattern.to_vec() })
    }

    /// Entry `i` is the length of the longest border of `pattern[..=i]`.
    pub fn prefix(&self) -> &[usize] {
        &self.prefix
    }
}

/// The pattern searches for itself: each border is an earlier border, extended by one symbol.
pub(super) fn prefix_table<S: Symbol>(pattern: &[S], observer: &mut impl Observer) -> Vec<usize> {
    let mut prefix = vec![0; pattern.len()];
    observer.event(Event::Entry { table: Table::Prefix, index: 0, value: 0 });
    for i in 1..pattern.len() {
        let mut border = prefix[i - 1];
        prefix[i] = loop {
            observer.event(Event::Window { start: i - border, known: border });
            if same(pattern, i, pattern, border, observer) {
                break border + 1;
            }
            if border == 0 {
                break 0;
            }
            let shorter = prefix[border - 1];
            observer.event(Event::Shift { by: border - shorter, reason: Reason::Border { matched: border } });
            border = shorter;
        };
        observer.event(Event::Entry { table: Table::Prefix, index: i, value: prefix[i] as isize });
    }
    prefix
}

impl<S: Symbol> Search<S> for Kmp<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        let mut window = Window::new(&self.pattern, text, observer);
        let mut known = 0;
        while window.fits(known) {
            let matched = window.first_mismatch(known..m).unwrap_or(m);
            if matched == m {
                window.report()?;
            }
            if matched == 0 {
                window.shift(1, Reason::Next);
            } else {
                known = self.prefix[matched - 1];
                window.shift(matched - known, Reason::Border { matched });
            }
        }
        Flow::Continue(())
    }
}
