use std::ops::Range;

use crate::checks::nonempty;
use crate::window::same;
use crate::{Error, Event, Flow, Observer, Occurrence, Search, Symbol, Table};

/// The Z algorithm (Main and Lorentz, 1984; named by Gusfield, 1997).
///
/// **Idea.** For each position, find how many symbols from there on match the pattern's start. Remember the
/// match that reaches furthest right, the *box*. Inside it the text is a copy of the pattern, so the answer
/// is already in the pattern's own table, and only symbols beyond the box need comparing. Books search
/// `pattern$text`; keeping the two apart needs no separator.
///
/// **Invariant.** `text[box]` equals the start of the pattern, and the box's end never moves left.
///
/// **Costs.** O(m) to build. At most 2n comparisons: one failure for each position, and each success moves
/// the box's end.
#[derive(Clone, Debug)]
pub struct Z<S> {
    pattern: Vec<S>,
    z: Vec<usize>,
}

impl<S: Symbol> Z<S> {
    /// Builds the Z table. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::observed(pattern, &mut ())
    }

    pub(crate) fn observed(pattern: &[S], observer: &mut impl Observer) -> Result<Self, Error> {
        Ok(Self { z: z_table(nonempty(pattern, 0)?, observer), pattern: pattern.to_vec() })
    }

    /// Entry `i` is the length of the longest common prefix of the pattern and `pattern[i..]`. Entry 0 is m.
    pub fn z(&self) -> &[usize] {
        &self.z
    }

    /// The table of [`Kmp::prefix`](crate::Kmp::prefix), derived from the Z table in O(m).
    pub fn prefix(&self) -> Vec<usize> {
        // A match that starts at i gives a border to every position it covers; the earliest is the longest.
        let mut prefix = vec![0; self.z.len()];
        let mut covered = 1;
        for i in 1..self.z.len() {
            let end = i + self.z[i];
            for (last, border) in prefix.iter_mut().enumerate().take(end).skip(covered.max(i)) {
                *border = last - i + 1;
            }
            covered = covered.max(end);
        }
        prefix
    }
}

/// The search, run on the pattern itself: the entries it reads are all to the left of the one it writes.
pub(super) fn z_table<S: Symbol>(pattern: &[S], observer: &mut impl Observer) -> Vec<usize> {
    let mut z = vec![pattern.len(); pattern.len()];
    observer.event(Event::Entry { table: Table::Z, index: 0, value: z[0] as isize });
    let mut z_box = 0..0;
    for i in 1..pattern.len() {
        z[i] = common_prefix(pattern, &z, pattern, i, &mut z_box, observer);
        observer.event(Event::Entry { table: Table::Z, index: i, value: z[i] as isize });
    }
    z
}

/// How many symbols of `text[start..]` match the pattern's start.
#[inline(always)]
fn common_prefix<S: Symbol>(
    pattern: &[S],
    z: &[usize],
    text: &[S],
    start: usize,
    z_box: &mut Range<usize>,
    observer: &mut impl Observer,
) -> usize {
    let inside = z_box.end.saturating_sub(start);
    let mut len = if inside > 0 { z[start - z_box.start].min(inside) } else { 0 };
    observer.event(Event::Window { start, known: len });
    if inside > 0 {
        observer.event(Event::ZBox { left: z_box.start, right: z_box.end });
    }
    if len == inside {
        let most = pattern.len().min(text.len() - start);
        while len < most && same(text, start + len, pattern, len, observer) {
            len += 1;
        }
        *z_box = start..start + len;
    }
    len
}

impl<S: Symbol> Search<S> for Z<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        let mut z_box = 0..0;
        for start in 0..(text.len() + 1).saturating_sub(m) {
            if common_prefix(&self.pattern, &self.z, text, start, &mut z_box, observer) == m {
                observer.found(Occurrence::at(start, m))?;
            }
        }
        Flow::Continue(())
    }
}
