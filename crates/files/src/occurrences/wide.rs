//! Occurrences as UTF-16LE at any offset, beside the plain ones.
//!
//! Each chunk is decoded from an even and from an odd offset and searched by the same matcher, so case, words and the
//! rule mean the same in both spellings.

use std::ops::Range;

use igla::{Match, Matcher, Matches, Rule};

use super::engine::{Engine, collect};
use crate::encoding::{Decoder, Encoding, Offsets};

/// Set in the pattern of a match that is UTF-16.
pub(super) const WIDE: usize = 1 << (usize::BITS - 1);

pub(super) struct Wide<'a>(pub &'a Matcher);

/// The matches in one reading of the text.
struct Reading<'a> {
    text: &'a [u8],
    /// Where the starts end in it.
    end: usize,
    matches: Matches<'a>,
    /// Empty for the text as it is.
    widths: &'a [u8],
    offsets: Offsets<'a>,
    /// A place in the decoded text that only moves on, and its offset.
    passed: (usize, usize),
    next: Option<Match>,
}

/// Moves a place in decoded text, with its offset, on to the first character that begins at `offset` or later.
fn pass(widths: &[u8], (mut place, mut at): (usize, usize), offset: usize) -> (usize, usize) {
    while place < widths.len() && (at < offset || widths[place] == 0) {
        (place, at) = (place + 1, at + usize::from(widths[place]));
    }
    (place, at)
}

impl<'a> Reading<'a> {
    fn advance(&mut self) {
        let flag = if self.widths.is_empty() { 0 } else { WIDE };
        self.next = self.matches.next().map(|found| {
            let [start, end] = [found.start(), found.end()].map(|place| self.offsets.of(place) as usize);
            Match::new(found.pattern() | flag, start..end)
        });
    }

    /// Drops the matches that start before `offset`, and finds those that they hid.
    fn skip_to(&mut self, matcher: &'a Matcher, offset: usize) {
        while let Some(found) = self.next.filter(|found| found.start() < offset) {
            if found.end() > offset {
                self.passed = if self.widths.is_empty() {
                    (offset, offset)
                } else {
                    pass(self.widths, self.passed, offset)
                };
                self.matches = matcher.find_iter_in(self.text, self.passed.0.min(self.end)..self.end);
            }
            self.advance();
        }
    }
}

impl Engine for Wide<'_> {
    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, matches: &mut Vec<Match>) -> usize {
        let first = starts.start.saturating_sub(2 * Matcher::LOOK_BEHIND + 4);
        let decoded = [first, first + 1].map(|from| {
            let (mut units, mut widths, stored) =
                (Vec::new(), Vec::new(), text.get(from..).unwrap_or_default());
            Decoder::new(Encoding::UTF_16LE).decode(
                &stored[..stored.len() & !1],
                true,
                &mut units,
                &mut widths,
            );
            (from, units, widths)
        });
        let reading = |text, widths, from: usize, starts: Range<usize>| Reading {
            text,
            end: starts.end,
            matches: self.0.find_iter_in(text, starts),
            widths,
            offsets: Offsets::new(widths, from as u64),
            passed: (0, from),
            next: None,
        };
        let mut readings = vec![reading(text, &[], 0, starts.clone())];
        for (from, units, widths) in &decoded {
            let start = pass(widths, (0, *from), starts.start);
            readings.push(reading(units, widths, *from, start.0..pass(widths, start, starts.end).0));
        }
        readings.iter_mut().for_each(Reading::advance);
        let rank = |found: Match| match self.0.rule() {
            Rule::All => (found.start(), found.end(), found.pattern()),
            Rule::First => (found.start(), found.pattern() & !WIDE, !found.end()),
            _ => (found.start(), !found.end(), found.pattern()),
        };
        let merged = std::iter::from_fn(|| {
            let best =
                readings.iter_mut().filter(|it| it.next.is_some()).min_by_key(|it| it.next.map(rank))?;
            let found = best.next?;
            best.advance();
            if !self.0.overlaps() {
                readings.iter_mut().for_each(|reading| reading.skip_to(self.0, found.end()));
            }
            Some(found)
        });
        collect(merged, limit, matches).unwrap_or(starts.end)
    }
}
