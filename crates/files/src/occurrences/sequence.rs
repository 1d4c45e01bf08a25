//! The occurrences in each chunk, and their joining into those of the whole input.
//!
//! This is where matches are mended at the seams of pieces that were searched side by side. Pieces that are searched one
//! after another need no mending: each begins where the engine says that the last has ended.

use std::ops::ControlFlow::{self, Break, Continue};

use igla::{Match, Matcher};

use super::tally::{self, Counts};
use super::wide::Wide;
use super::{Engine, Searcher, Wanted};
use crate::records::{Cell, moved};
use crate::scan::{Chunk, Cut, Overlap, Search};

/// A chunk keeps at most one match for this many of its bytes. One with more is finished when its turn has come.
const BYTES_PER_MATCH: usize = 8;

#[derive(Default)]
pub(crate) struct Found {
    matches: Vec<Match>,
    /// Occurrences that were counted and not kept.
    counted: u64,
    pub(super) tally: Counts,
    /// Where the starts begin that have not been searched.
    resume: usize,
}

impl Search for Searcher<'_> {
    type Found = Found;

    fn matcher(&self) -> &Matcher {
        self.matcher
    }

    fn cut(&self) -> Cut<'_> {
        let Self { matcher, options } = self;
        Cut::Anywhere(Overlap { matcher, is_wide: options.wide, chars_around: options.chars_around })
    }

    fn search(&self, chunk: &mut Chunk<'_>, found: &mut Found) {
        let (Self { matcher, options }, (text, own)) = (self, chunk.searched());
        // Where the matches of a chunk do not depend on earlier ones, they are counted as they are found.
        let stands_alone = matcher.overlaps()
            && options.limit.is_none()
            && options.engine.is_none()
            && !options.wide
            && self.cells_apart(chunk).is_none();
        let matches = || matcher.find_iter_in(text, own.clone());
        found.tally.reset();
        let count = match options.wanted {
            Wanted::Count if stands_alone => matches().count(),
            Wanted::Tally(_) if stands_alone && matcher.pattern_count() <= tally::MOST_PATTERNS => {
                found.tally.count(matcher.pattern_count(), matches())
            }
            _ => return self.collect(chunk, own.start, found),
        };
        found.matches.clear();
        (found.counted, found.resume) = (count as u64, own.end);
    }
}

impl Searcher<'_> {
    /// The cells of a chunk, if each must be searched by itself because the patterns leave no byte to put between them.
    fn cells_apart<'c>(&self, chunk: &'c Chunk<'_>) -> Option<&'c [Cell]> {
        chunk.view.cells().filter(|_| self.matcher.separator().is_none()).map(|cells| &cells.cells[..])
    }

    fn collect(&self, chunk: &Chunk<'_>, from: usize, found: &mut Found) {
        found.matches.clear();
        found.counted = 0;
        let (text, own) = chunk.searched();
        let most =
            self.options.limit.unwrap_or(u64::MAX).min((text.len() / BYTES_PER_MATCH) as u64).max(1) as usize;
        let engine: &dyn Engine =
            if self.options.wide { &Wide(self.matcher) } else { self.options.engine.unwrap_or(self.matcher) };
        let Found { matches, resume, .. } = found;
        let Some(cells) = self.cells_apart(chunk) else {
            return *resume = engine.collect(text, from..own.end, most, matches);
        };
        for cell in cells[cells.partition_point(|cell| cell.range().end <= from)..].iter().map(Cell::range) {
            let before = matches.len();
            *resume = cell.start
                + engine.collect(
                    &text[cell.clone()],
                    from.saturating_sub(cell.start)..cell.len(),
                    most,
                    matches,
                );
            matches[before..].iter_mut().for_each(|found| *found = moved(*found, cell.start));
            if matches.len() >= most {
                return;
            }
        }
        *resume = own.end;
    }
}

/// The occurrences of one input so far.
pub(crate) struct Sequence<'a> {
    searcher: &'a Searcher<'a>,
    limit: u64,
    pub(crate) count: u64,
    /// How far the last match runs on into the next chunk, if matches may not overlap.
    overhang: usize,
}

impl<'a> Sequence<'a> {
    pub(crate) fn new(searcher: &'a Searcher<'a>) -> Self {
        Self { searcher, limit: searcher.options.limit.unwrap_or(u64::MAX), count: 0, overhang: 0 }
    }

    /// Gives `each` the next chunk's occurrences, a batch at a time. Breaks at the limit.
    pub(crate) fn take(
        &mut self,
        chunk: &Chunk<'_>,
        found: &mut Found,
        mut each: impl FnMut(&[Match]),
    ) -> ControlFlow<()> {
        self.count = self.limit.min(self.count + found.counted);
        let own = chunk.searched().1;
        let mut free = own.start + self.overhang;
        loop {
            // The chunk was searched as if no match reached into it. Its choices hold from where
            // such a match ends, unless one of them lies across that place.
            let covered = found.matches.partition_point(|found| found.start() < free);
            if covered > 0 && found.matches[covered - 1].end() > free {
                found.resume = free;
            } else {
                let matches = &found.matches[covered..];
                let matches = &matches[..(self.limit - self.count).min(matches.len() as u64) as usize];
                each(matches);
                self.count += matches.len() as u64;
                if let (false, Some(last)) = (self.searcher.matcher.overlaps(), matches.last()) {
                    free = last.end();
                }
            }
            if self.count == self.limit {
                return Break(());
            }
            let from = found.resume.max(free);
            if from >= own.end {
                self.overhang = free.saturating_sub(own.end);
                return Continue(());
            }
            self.searcher.collect(chunk, from, found);
        }
    }
}
