//! Selecting the records or the lines of a chunk that does not read as it is stored.

use std::iter::once;
use std::ops::Range;

use igla::Match;
use memchr::{memchr, memrchr};

use super::select::{Judged, Run};
use super::{Searcher, Selected};
use crate::records::{Cell, Cells, Escapes, View};
use crate::scan::Chunk;

impl Searcher {
    /// The starts of the pieces between two `separator`s in which a match starts. Without a separator, or where every line
    /// must be judged, it gives the least start that is asked for.
    fn candidates<'a>(&'a self, text: &'a [u8], separator: Option<u8>) -> impl FnMut(usize) -> usize + 'a {
        let mut pieces =
            separator.filter(|_| !self.judges_each_line()).map(|byte| self.matcher.find_lines(text, byte));
        move |least| match &mut pieces {
            Some(pieces) => pieces.find(|piece| piece.start >= least).map_or(usize::MAX, |piece| piece.start),
            None => least,
        }
    }

    pub(super) fn select_records(&self, chunk: &Chunk<'_>, cells: &Cells, selected: &mut Selected) {
        selected.clear();
        let (text, separator) = (chunk.searched().0, self.matcher.separator());
        let is_sure =
            separator.is_some() && !(self.judges_each_line() || self.doubts_lines() || self.keep_matches);
        let looks_up = self.judges_each_line() && self.looks_up();
        let mut listed =
            looks_up.then(|| self.look_up(text, cells.cells.iter().map(Cell::range)).into_iter());
        let mut pieces = self.candidates(text, separator);
        let mut candidates = |least| match &mut listed {
            Some(listed) => listed.find(|cell| cell.start >= least).map_or(usize::MAX, |cell| cell.start),
            None => pieces(least),
        };
        let mut next = candidates(0);
        // A run of several records is taken apart again at its newlines, so it needs records of one line each.
        let are_lines = chunk.parsed.lines == cells.records.len();
        for record in &cells.records {
            let (own, mut has_match) = (cells.of(record), false);
            let end = own[own.len() - 1].range().end + 1;
            if next < end {
                has_match = is_sure || self.judge(text, own.iter().map(Cell::range), &mut selected.judged);
                next = candidates(end);
            }
            if has_match == self.options.invert {
                continue;
            } else if are_lines || !self.keep_runs {
                self.add(record.stored(), 1, selected);
            } else {
                selected.runs.push(Run { range: record.stored(), lines: 1, lines_before: 0, clean: true });
                selected.count += 1;
            }
            if selected.count == self.limit {
                break;
            }
        }
        to_stored(&chunk.view, &mut selected.judged.matches);
    }

    /// Calls `matching` for each stored line that matches as it reads, until it returns false.
    pub(super) fn follow_unescaped(
        &self,
        chunk: &Chunk<'_>,
        judged: &mut Judged,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let (view, stored, terminator) = (&chunk.view, &chunk.text()[..chunk.own.end], self.ends.terminator);
        let (text, own) = chunk.searched();
        let (text, separator) = (&text[..own.end], Some(terminator).filter(|_| self.finds_all_lines));
        let is_sure =
            !(self.crosses_lines || self.judges_each_line() || self.doubts_lines() || self.keep_matches);
        let (mut candidates, mut done, mut least) =
            (self.candidates(text, separator), chunk.own.start, own.start);
        loop {
            let next = candidates(least);
            if next >= text.len() {
                break;
            }
            let at = view.start(next);
            let start = done + memrchr(terminator, &stored[done..at]).map_or(0, |end| end + 1);
            done = memchr(terminator, &stored[at..]).map_or(stored.len(), |end| at + end + 1);
            least = view.place_of(done);
            if (is_sure || self.judge(text, once(view.place_of(start)..least - 1), judged))
                && !matching(start..done)
            {
                break;
            }
        }
        to_stored(view, &mut judged.matches);
    }

    /// The matches of a stored line that is not selected, for an inverted search.
    pub(super) fn matches_as_read(&self, line: &[u8], escapes: Escapes) -> Vec<Match> {
        let mut view = View::default();
        view.unescape(escapes, line, 0..line.len());
        let mut matches = self.matches_in(view.text(line)).collect();
        to_stored(&view, &mut matches);
        matches
    }

    /// Why no cell of a table may match as a whole, as its first row below the header shows.
    pub(super) fn doubt(&self, head: &Chunk<'_>) -> Option<&'static str> {
        let (cells, dialect) =
            (head.view.cells()?, head.parsed.dialect.filter(|_| self.options.whole_lines)?);
        let row = cells.records.get(usize::from(head.parsed.header_len == 0))?;
        cells.of(row).iter().find_map(|cell| match head.text()[cell.stored()] {
            _ if dialect.delimiter == b'\n' && !dialect.has_quotes => None,
            [b' ', ..] | [.., b' '] => {
                Some("the spaces at the edges of a cell count when whole cells are matched")
            }
            [b'"', .., b'"'] if !dialect.of_cell(&head.text()[cell.stored()]).has_quotes => Some(
                "under this delimiter the quotes of a cell are text, and count when whole cells are matched",
            ),
            _ => None,
        })
    }
}

/// Puts matches at their places in the chunk. Of those that share an escape, the first gets it.
fn to_stored(view: &View, matches: &mut Vec<Match>) {
    let mut done = 0;
    matches.retain_mut(|found| {
        let stored = view.stored(found.range());
        let start = stored.start.max(std::mem::replace(&mut done, stored.end));
        *found = Match::new(found.pattern(), start..stored.end);
        start < stored.end
    });
}
