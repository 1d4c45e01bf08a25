//! Binary search with a test that can fail.

use std::ops::Range;

use crate::error::Result;

/// The number in `low..high` with the most trailing zeros. Probing there, and not at the middle, costs a step or
/// two more, but searches then share their probes, and those fall on the keys of the guide.
pub(super) fn pivot(low: u64, high: u64) -> u64 {
    let zeros = (low.saturating_sub(1) ^ (high - 1)).checked_ilog2().unwrap_or(0);
    (high - 1) >> zeros << zeros
}

/// The first number in `range` that passes `test`, or the range's end. Those that pass must come last.
pub(super) fn bisect(range: Range<u64>, mut test: impl FnMut(u64) -> Result<bool>) -> Result<u64> {
    let (mut low, mut high) = (range.start, range.end);
    while low < high {
        let middle = pivot(low, high);
        if test(middle)? { high = middle } else { low = middle + 1 }
    }
    Ok(low)
}

/// Like [`bisect`], in time logarithmic in the answer's distance from the start of `range`.
pub(super) fn gallop(range: Range<u64>, mut test: impl FnMut(u64) -> Result<bool>) -> Result<u64> {
    let (mut low, mut step) = (range.start, 1);
    while low + step <= range.end && !test(low + step - 1)? {
        low += step;
        step *= 2;
    }
    bisect(low..range.end.min(low + step - 1), test)
}
