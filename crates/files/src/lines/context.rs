//! Giving a printer one file's selected lines with their context, chunk after chunk.

use igla::Match;
use memchr::{memchr, memrchr};

use super::held::Held;
use super::select::Run;
use super::{LineRef, Printer, Searcher, Selected};
use crate::encoding::Offsets;
use crate::records::{Escapes, Settings, moved};
use crate::scan::{Chunk, Out};

pub(super) struct Lines<'a, T> {
    searcher: &'a Searcher,
    pub(super) printer: &'a mut dyn Printer<T>,
    escapes: Escapes,
    context: Option<(u64, u64)>,
    /// The number of the next chunk's first line.
    next_number: u64,
    /// Where the last printed line ended in the decoded text.
    printed_to: Option<u64>,
    /// Lines of context still owed to the last selected line.
    pub(super) owed: u64,
    held: Held,
}

/// How far the printing of a chunk has come.
struct Cursor<'a> {
    chunk: &'a Chunk<'a>,
    offsets: Offsets<'a>,
    matches: &'a [Match],
    at: usize,
    number: u64,
}

impl<'a, T> Lines<'a, T> {
    pub(super) fn new(searcher: &'a Searcher, printer: &'a mut dyn Printer<T>, settings: &Settings) -> Self {
        let (escapes, context) =
            (settings.escapes, searcher.options.context.filter(|_| !settings.has_records()));
        Self {
            searcher,
            printer,
            escapes,
            context,
            next_number: 1,
            printed_to: None,
            owed: 0,
            held: Held::default(),
        }
    }

    /// Prints at most `limit` selected lines, from those that end by `end`. Returns how many.
    pub(super) fn print(
        &mut self,
        out: &mut Out<'_, T>,
        chunk: &Chunk<'_>,
        selected: &Selected,
        end: usize,
        limit: u64,
    ) -> u64 {
        let (at, number) = (chunk.own.start, self.next_number);
        let mut cursor =
            Cursor { chunk, offsets: chunk.offsets(), matches: &selected.judged.matches, at, number };
        while self.searcher.options.keeps_header && cursor.at < chunk.parsed.header_len {
            let line_end = self.line_end(&cursor);
            self.print_line(out, &mut cursor, line_end, true, !self.searcher.check_encoding);
        }
        let mut left = limit;
        for run in &selected.runs {
            if left == 0 || run.range.start >= end {
                break;
            }
            let number = self.next_number + run.lines_before;
            if let Some((before, after)) = self.context {
                self.print_owed(out, &mut cursor, run.range.start);
                self.print_before(out, &mut cursor, run.range.start, number, before);
                self.owed = after;
            }
            (cursor.at, cursor.number) = (run.range.start, number);
            left -= self.print_run(out, &mut cursor, run, end, left);
        }
        if let Some((before, _)) = self.context {
            self.print_owed(out, &mut cursor, end);
            if !chunk.last && left > 0 {
                self.hold(&mut cursor, before);
            }
        }
        self.next_number += selected.lines;
        limit - left
    }

    fn print_run(
        &mut self,
        out: &mut Out<'_, T>,
        cursor: &mut Cursor<'_>,
        run: &Run,
        end: usize,
        limit: u64,
    ) -> u64 {
        let is_whole = run.clean && run.lines <= limit && run.range.end <= end;
        if is_whole && self.printer.lines(out, &cursor.chunk.text()[run.range.clone()]) {
            cursor.at = run.range.end;
            self.printed_to = Some(cursor.chunk.offset + cursor.at as u64);
            return run.lines;
        }
        let mut printed = 0;
        while printed < limit && cursor.at < run.range.end.min(end) {
            let line_end = if printed + 1 == run.lines { run.range.end } else { self.line_end(cursor) };
            self.print_line(out, cursor, line_end, true, run.clean);
            printed += 1;
        }
        printed
    }

    fn print_owed(&mut self, out: &mut Out<'_, T>, cursor: &mut Cursor<'_>, end: usize) {
        while self.owed > 0 && cursor.at < end {
            self.print_context(out, cursor);
            self.owed -= 1;
        }
    }

    /// Prints the separator and the context before the line at `start`, whose number is `number`.
    fn print_before(
        &mut self,
        out: &mut Out<'_, T>,
        cursor: &mut Cursor<'_>,
        start: usize,
        number: u64,
        before: u64,
    ) {
        let (first, lines) = self.lines_back(cursor, start, before);
        let mut held = std::mem::take(&mut self.held);
        held.keep(before - lines, self.searcher.ends.terminator);

        let place = if held.lines > 0 { held.place } else { cursor.chunk.offset + first as u64 };
        if self.printed_to != Some(place) {
            self.printer.begin_group(out, self.printed_to.is_none());
        }
        (cursor.at, cursor.number) = (first, number.saturating_sub(lines));
        let (offsets, terminator, mut at) = (held.offsets(), self.searcher.ends.terminator, 0);
        let held_lines = held.text().split_inclusive(|&byte| byte == terminator);
        for (text, number) in held_lines.zip(cursor.number.saturating_sub(held.lines)..) {
            self.print_unselected(out, text, number, (&offsets, at));
            at += text.len();
        }
        while cursor.at < start {
            self.print_context(out, cursor);
        }
    }

    /// Prints a line that is not selected. It has matches only if the search is inverted.
    fn print_unselected(
        &mut self,
        out: &mut Out<'_, T>,
        text: &[u8],
        number: u64,
        (offsets, start): (&Offsets, usize),
    ) {
        let Searcher { options, check_encoding, .. } = self.searcher;
        let shown = (options.invert && options.matches)
            .then(|| self.searcher.matches_as_read(&text[..text.len() - 1], self.escapes));
        let matches = &Vec::from_iter(shown.into_iter().flatten().map(|found| moved(found, start)));
        self.printer.line(
            out,
            &LineRef {
                text,
                number,
                selected: false,
                clean: !check_encoding,
                matches,
                finder: None,
                offsets,
                start,
            },
        );
    }

    /// Keeps the chunk's last `count` lines, as far as they were not printed.
    fn hold(&mut self, cursor: &mut Cursor<'_>, count: u64) {
        let chunk = cursor.chunk;
        let (start, lines) = self.lines_back(cursor, chunk.own.end, count);
        if lines > 0 {
            self.held.push(chunk, start..chunk.own.end, lines);
            self.held.keep(count, self.searcher.ends.terminator);
        }
    }

    /// Goes back `count` lines from `from`, but not past the cursor. Returns where to, and how many.
    fn lines_back(&self, cursor: &Cursor<'_>, mut from: usize, count: u64) -> (usize, u64) {
        let mut lines = 0;
        while lines < count && from > cursor.at {
            let before = &cursor.chunk.text()[cursor.at..from - 1];
            from = cursor.at + memrchr(self.searcher.ends.terminator, before).map_or(0, |at| at + 1);
            lines += 1;
        }
        (from, lines)
    }

    fn line_end(&self, cursor: &Cursor<'_>) -> usize {
        let rest = &cursor.chunk.text()[cursor.at..cursor.chunk.own.end];
        cursor.at + memchr(self.searcher.ends.terminator, rest).map_or(rest.len(), |at| at + 1)
    }

    fn print_context(&mut self, out: &mut Out<'_, T>, cursor: &mut Cursor<'_>) {
        let end = self.line_end(cursor);
        self.print_line(out, cursor, end, false, !self.searcher.check_encoding);
    }

    fn print_line(
        &mut self,
        out: &mut Out<'_, T>,
        cursor: &mut Cursor<'_>,
        end: usize,
        selected: bool,
        clean: bool,
    ) {
        let start = std::mem::replace(&mut cursor.at, end);
        let (text, number, offsets) = (&cursor.chunk.text()[start..end], cursor.number, &cursor.offsets);
        if selected {
            let inside = cursor.matches.iter().take_while(|found| found.start() < end).count();
            let (matches, later) = cursor.matches.split_at(inside);
            cursor.matches = later;
            let finder = self.searcher.for_long_lines(cursor.chunk);
            self.printer
                .line(out, &LineRef { text, number, selected, clean, matches, finder, offsets, start });
        } else {
            self.print_unselected(out, text, number, (offsets, start));
        }
        cursor.number += 1;
        self.printed_to = Some(cursor.chunk.offset + end as u64);
    }
}
