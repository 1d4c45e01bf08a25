use super::bad_character::after_last;
use super::z::z_table;
use crate::checks::nonempty;
use crate::symbol::SymbolMap;
use crate::window::Window;
use crate::{Error, Event, Flow, Observer, Reason, Search, Symbol, Table};

/// Boyer-Moore (1977), with the strong good-suffix rule and Galil's rule (1979).
///
/// **Idea.** Compare from the right, and after a mismatch take the larger of two safe shifts. *Bad character:*
/// bring the pattern's last copy of the offending text symbol under it. *Good suffix:* bring another copy of
/// the symbols that matched under them, one not preceded by the symbol that failed. *Galil's rule:* after a
/// match, shift by the period and do not compare the overlap again.
///
/// **Invariant.** No shift passes an occurrence, and the first `known` symbols of the window match.
///
/// **Costs.** O(m + σ) to build. O(n) comparisons at worst, and n/m at best.
#[derive(Clone, Debug)]
pub struct BoyerMoore<S> {
    pattern: Vec<S>,
    after_last: SymbolMap,
    suffix: Vec<usize>,
    good_suffix: Vec<usize>,
}

impl<S: Symbol> BoyerMoore<S> {
    /// Builds both shift tables. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        let after_last = after_last(nonempty(pattern, 0)?, observer);
        // Common suffixes are the common prefixes of the mirror image.
        let mirrored: Vec<S> = pattern.iter().rev().copied().collect();
        let mut suffix = z_table(&mirrored, observer);
        suffix.reverse();
        for (index, &len) in suffix.iter().enumerate().rev() {
            observer.event(Event::Entry { table: Table::Suffix, index, value: len as isize });
        }
        let good_suffix = good_suffix_table(&suffix, observer);
        Ok(Self { pattern: pattern.to_vec(), after_last, suffix, good_suffix })
    }

    /// The bad-character table: the last position of `symbol` in the pattern.
    pub fn last(&self, symbol: S) -> Option<usize> {
        self.after_last.get(symbol).checked_sub(1)
    }

    /// Entry `i` is the length of the longest common suffix of the pattern and `pattern[..=i]`.
    pub fn suffix(&self) -> &[usize] {
        &self.suffix
    }

    /// Entry `j` is the shift after a mismatch at `pattern[j]`. Entry 0 is also the pattern's period.
    pub fn good_suffix(&self) -> &[usize] {
        &self.good_suffix
    }
}

fn good_suffix_table(suffix: &[usize], observer: &mut impl Observer) -> Vec<usize> {
    let m = suffix.len();
    let mut table = vec![m; m];
    let mut set = |index: usize, shift: usize| {
        table[index] = shift;
        observer.event(Event::Entry { table: Table::GoodSuffix, index, value: shift as isize });
    };
    // With no other copy of the matched suffix, the longest border that fits in it decides.
    let mut border = 0;
    for matched in 0..m {
        if matched > 0 && suffix[matched - 1] == matched {
            border = matched;
        }
        set(m - 1 - matched, m - border);
    }
    // A copy that ends at i, and can be extended no further left, does better. The rightmost one wins.
    for (i, &len) in suffix[..m - 1].iter().enumerate() {
        if len <= i {
            set(m - 1 - len, m - 1 - i);
        }
    }
    table
}

impl<S: Symbol> Search<S> for BoyerMoore<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let (m, period) = (self.pattern.len(), self.good_suffix[0]);
        let mut window = Window::new(&self.pattern, text, observer);
        let mut known = 0;
        while window.fits(known) {
            if let Some(at) = window.last_mismatch(known..m) {
                let bad_character = (at + 1) as isize - self.after_last.get(text[window.start + at]) as isize;
                let good_suffix = self.good_suffix[at];
                let by = bad_character.max(good_suffix as isize) as usize;
                window.shift(by, Reason::Larger { at, bad_character, good_suffix });
                known = 0;
            } else {
                window.report()?;
                window.shift(period, Reason::Period);
                known = m - period;
            }
        }
        Flow::Continue(())
    }
}
