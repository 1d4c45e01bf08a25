//! Crochemore and Perrin's Two-Way search: linear time and constant space on any input.
//!
//! The pattern is cut at a critical place. The right part is compared first, and a mismatch there allows a shift
//! past it; then the left part, after which the shift is the period. Where the pattern is periodic, the search
//! remembers how much of it is known to match after that shift.

#[derive(Clone, Copy)]
pub(super) struct TwoWay {
    cut: usize,
    shift: usize,
    /// How many bytes at the front are known to match after `shift`.
    kept: usize,
}

/// The start of the greatest suffix under an order of the bytes, and that suffix's period.
fn greatest_suffix(pattern: &[u8], reversed: bool) -> (usize, usize) {
    let (mut best, mut candidate, mut agreed, mut period) = (0, 1, 0, 1);
    while let Some(&theirs) = pattern.get(candidate + agreed) {
        let ours = pattern[best + agreed];
        if theirs == ours {
            agreed += 1;
            if agreed == period {
                (candidate, agreed) = (candidate + period, 0);
            }
        } else if (theirs < ours) != reversed {
            (candidate, agreed) = (candidate + agreed + 1, 0);
            period = candidate - best;
        } else {
            (best, candidate, agreed, period) = (candidate, candidate + 1, 0, 1);
        }
    }
    (best, period)
}

impl TwoWay {
    pub(super) fn new(pattern: &[u8]) -> Self {
        let (cut, period) = greatest_suffix(pattern, false).max(greatest_suffix(pattern, true));
        if pattern[period..].starts_with(&pattern[..cut]) {
            Self { cut, shift: period, kept: pattern.len() - period }
        } else {
            Self { cut, shift: cut.max(pattern.len() - cut) + 1, kept: 0 }
        }
    }

    /// Lists occurrences from start `*at`, where `*known` bytes match, until start `end` or until `found` is
    /// full. They are counted from the first value of `*at`.
    pub(super) fn search(
        self,
        (text, pattern): (&[u8], &[u8]),
        (at, known): (&mut usize, &mut usize),
        end: usize,
        found: &mut [u32],
    ) -> usize {
        let (base, mut start, mut matched, mut count) = (*at, *at, *known, 0);
        while start < end && count < found.len() {
            let window = &text[start..start + pattern.len()];
            if let Some(place) = (self.cut.max(matched)..pattern.len()).find(|&i| window[i] != pattern[i]) {
                (start, matched) = (start + place - self.cut + 1, 0);
                continue;
            }
            if matched >= self.cut || window[matched..self.cut] == pattern[matched..self.cut] {
                found[count] = (start - base) as u32;
                count += 1;
            }
            (start, matched) = (start + self.shift, self.kept);
        }
        (*at, *known) = (start, matched);
        count
    }
}
