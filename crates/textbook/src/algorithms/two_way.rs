use std::cmp::Ordering;

use crate::checks::nonempty;
use crate::window::{Window, same};
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Two-Way (Crochemore and Perrin, 1991): linear time with no table at all.
///
/// **Idea.** Cut the pattern at a *critical* position, where no repetition shorter than the whole pattern's
/// period straddles the cut. Compare the right part left to right; a mismatch there lets the cut move past it.
/// Then compare the left part right to left, and shift by the period.
///
/// **Invariant.** No shift passes an occurrence, and the first `known` symbols of the window match.
///
/// **Costs.** O(m) to find the cut. At most 2n comparisons, in constant space.
#[derive(Clone, Debug)]
pub struct TwoWay<S> {
    pattern: Vec<S>,
    cut: usize,
    shift: usize,
    periodic: bool,
}

impl<S: Symbol> TwoWay<S> {
    /// Finds the critical cut. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let m = nonempty(pattern, 0)?.len();
        // Of the greatest suffixes under an order and under its reverse, the shorter starts at a critical cut.
        let [forward, backward] = [(0, Ordering::Greater), (1, Ordering::Less)].map(|(index, wins)| {
            let (start, period) = greatest_suffix(pattern, wins, observer);
            observer.event(Event::Entry { table: Table::GreatestSuffix, index, value: start as isize });
            (start, period)
        });
        let (cut, period) = forward.max(backward);
        let periodic = (0..cut).all(|j| same(pattern, j + period, pattern, j, observer));
        let shift = if periodic { period } else { cut.max(m - cut) + 1 };
        Ok(Self { pattern: pattern.to_vec(), cut, shift, periodic })
    }

    /// The length of the left part.
    pub fn cut(&self) -> usize {
        self.cut
    }

    /// The shift once the right part has matched: the pattern's period, or a lower bound on it.
    pub fn shift(&self) -> usize {
        self.shift
    }

    /// Whether the right part's period holds for the whole pattern, so that [`shift`](Self::shift) is exact.
    pub fn is_periodic(&self) -> bool {
        self.periodic
    }
}

/// The start and period of the suffix that comes last in the dictionary, where a symbol that compares as
/// `wins` is the later one.
fn greatest_suffix<S: Symbol>(pattern: &[S], wins: Ordering, observer: &mut impl Observer) -> (usize, usize) {
    let (mut best, mut rival, mut agreed, mut period) = (0, 1, 0, 1);
    while rival + agreed < pattern.len() {
        if same(pattern, rival + agreed, pattern, best + agreed, observer) {
            agreed += 1;
            if agreed == period {
                (rival, agreed) = (rival + period, 0);
            }
        } else if pattern[rival + agreed].cmp(&pattern[best + agreed]) == wins {
            (best, rival, agreed, period) = (rival, rival + 1, 0, 1);
        } else {
            (rival, agreed) = (rival + agreed + 1, 0);
            period = rival - best;
        }
    }
    (best, period)
}

impl<S: Symbol> Search<S> for TwoWay<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        let mut window = Window::new(&self.pattern, text, observer);
        let mut known = 0;
        while window.fits(known) {
            if let Some(at) = window.first_mismatch(self.cut.max(known)..m) {
                window.shift(at - self.cut + 1, Reason::PastMismatch { at });
                known = 0;
            } else {
                if window.last_mismatch(known..self.cut).is_none() {
                    window.report()?;
                }
                window.shift(self.shift, Reason::Period);
                known = if self.periodic { m - self.shift } else { 0 };
            }
        }
        Flow::Continue(())
    }
}
