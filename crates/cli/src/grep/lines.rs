//! Printing one file's selected lines with their context, chunk after chunk.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use memchr::{memchr, memrchr};

use super::Grep;
use super::format::{Line, Printer};
use super::select::{Run, Selected};
use crate::scan::{Chunk, Offsets, Out};

/// `-A`, `-B` and what goes between groups.
pub(super) struct Context {
    pub(super) before: u64,
    pub(super) after: u64,
    pub(super) separator: Option<Vec<u8>>,
}

/// A line of an earlier chunk that may yet be wanted as context.
struct Held {
    text: Vec<u8>,
    widths: Vec<u8>,
    /// Where it begins in the decoded text.
    place: u64,
    offset: u64,
}

pub(super) struct Lines<'a> {
    grep: &'a Grep,
    pub(super) printer: Printer<'a>,
    /// The number of the next chunk's first line.
    next_number: u64,
    /// Where the last printed line ended in the decoded text.
    printed_to: Option<u64>,
    /// Lines of context still owed to the last selected line.
    pub(super) owed: u64,
    held: VecDeque<Held>,
}

/// How far the printing of a chunk has come.
struct Cursor<'a> {
    chunk: &'a Chunk,
    offsets: Offsets<'a>,
    matches: &'a [Range<usize>],
    at: usize,
    number: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(grep: &'a Grep, printer: Printer<'a>) -> Self {
        Self { grep, printer, next_number: 1, printed_to: None, owed: 0, held: VecDeque::new() }
    }

    /// Prints at most `limit` selected lines, from those that end by `end`. Returns how many.
    pub(super) fn print(
        &mut self,
        out: &mut Out<'_>,
        chunk: &Chunk,
        selected: &Selected,
        end: usize,
        limit: u64,
    ) -> u64 {
        let (at, number) = (chunk.own.start, self.next_number);
        let mut cursor = Cursor { chunk, offsets: chunk.offsets(), matches: &selected.matches, at, number };
        let mut left = limit;
        for run in &selected.runs {
            if left == 0 || run.range.start >= end {
                break;
            }
            let number = self.next_number + run.lines_before;
            if let Some(context) = &self.grep.context {
                self.print_owed(out, &mut cursor, run.range.start);
                self.print_before(out, &mut cursor, run.range.start, number, context);
                self.owed = context.after;
            }
            (cursor.at, cursor.number) = (run.range.start, number);
            left -= self.print_run(out, &mut cursor, run, end, left);
        }
        if let Some(context) = &self.grep.context {
            self.print_owed(out, &mut cursor, end);
            if !chunk.last && left > 0 {
                self.hold(&mut cursor, context.before);
            }
        }
        self.next_number += selected.lines;
        limit - left
    }

    fn print_run(
        &mut self,
        out: &mut Out<'_>,
        cursor: &mut Cursor<'_>,
        run: &Run,
        end: usize,
        limit: u64,
    ) -> u64 {
        if self.grep.format.is_bare() && run.clean && run.lines <= limit && run.range.end <= end {
            out.write(&cursor.chunk.text()[run.range.clone()]);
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

    fn print_owed(&mut self, out: &mut Out<'_>, cursor: &mut Cursor<'_>, end: usize) {
        while self.owed > 0 && cursor.at < end {
            self.print_context(out, cursor);
            self.owed -= 1;
        }
    }

    /// Prints the separator and the context before the line at `start`, whose number is `number`.
    fn print_before(
        &mut self,
        out: &mut Out<'_>,
        cursor: &mut Cursor<'_>,
        start: usize,
        number: u64,
        context: &Context,
    ) {
        let (first, lines) = self.lines_back(cursor, start, context.before);
        let mut held = std::mem::take(&mut self.held);
        held.drain(..held.len().saturating_sub(to_usize(context.before - lines)));

        let place = held.front().map_or(cursor.chunk.offset + first as u64, |line| line.place);
        let apart = match self.printed_to {
            Some(printed_to) => printed_to != place,
            None => self.follows_another_file(out),
        };
        if let (true, Some(separator)) = (apart, &context.separator) {
            self.printer.group_separator(out, separator);
        }
        (cursor.at, cursor.number) = (first, number.saturating_sub(lines));
        let (selector, first_number) = (&self.grep.selector, cursor.number.saturating_sub(held.len() as u64));
        for (Held { text, widths, offset, .. }, number) in held.iter().zip(first_number..) {
            let line = Line { text, number, selected: false, clean: !selector.check_encoding };
            let mut offsets = Offsets::new(widths, *offset);
            self.printer.line(out, &line, self.grep.matches_in_context(text), |at| offsets.of(at));
        }
        while cursor.at < start {
            self.print_context(out, cursor);
        }
    }

    /// Whether an earlier file had a group of lines. From now on one has.
    pub(super) fn follows_another_file(&self, out: &mut Out<'_>) -> bool {
        self.grep.had_group.load(Relaxed) || {
            out.send();
            self.grep.had_group.swap(true, Relaxed)
        }
    }

    /// Keeps the chunk's last `count` lines, as far as they were not printed.
    fn hold(&mut self, cursor: &mut Cursor<'_>, count: u64) {
        let chunk = cursor.chunk;
        (cursor.at, _) = self.lines_back(cursor, chunk.own.end, count);
        while cursor.at < chunk.own.end {
            let (start, end) = (cursor.at, self.line_end(cursor));
            let (place, offset) = (chunk.offset + start as u64, cursor.offsets.of(start));
            let (text, widths) = (chunk.text()[start..end].to_vec(), chunk.widths(start..end).to_vec());
            self.held.push_back(Held { text, widths, place, offset });
            cursor.at = end;
        }
        self.held.drain(..self.held.len().saturating_sub(to_usize(count)));
    }

    /// Goes back `count` lines from `from`, but not past the cursor. Returns where to, and how many.
    fn lines_back(&self, cursor: &Cursor<'_>, mut from: usize, count: u64) -> (usize, u64) {
        let mut lines = 0;
        while lines < count && from > cursor.at {
            let before = &cursor.chunk.text()[cursor.at..from - 1];
            from = cursor.at + memrchr(self.grep.selector.ends.terminator, before).map_or(0, |at| at + 1);
            lines += 1;
        }
        (from, lines)
    }

    fn line_end(&self, cursor: &Cursor<'_>) -> usize {
        let rest = &cursor.chunk.text()[cursor.at..cursor.chunk.own.end];
        cursor.at + memchr(self.grep.selector.ends.terminator, rest).map_or(rest.len(), |at| at + 1)
    }

    fn print_context(&mut self, out: &mut Out<'_>, cursor: &mut Cursor<'_>) {
        let end = self.line_end(cursor);
        self.print_line(out, cursor, end, false, !self.grep.selector.check_encoding);
    }

    fn print_line(
        &mut self,
        out: &mut Out<'_>,
        cursor: &mut Cursor<'_>,
        end: usize,
        selected: bool,
        clean: bool,
    ) {
        let start = std::mem::replace(&mut cursor.at, end);
        let line = Line { text: &cursor.chunk.text()[start..end], number: cursor.number, selected, clean };
        let offset = |at| cursor.offsets.of(start + at);
        if selected {
            let (inside, later) =
                cursor.matches.split_at(cursor.matches.iter().take_while(|hit| hit.start < end).count());
            cursor.matches = later;
            self.printer.line(
                out,
                &line,
                inside.iter().map(|hit| hit.start - start..hit.end - start),
                offset,
            );
        } else {
            self.printer.line(out, &line, self.grep.matches_in_context(line.text), offset);
        }
        cursor.number += 1;
        self.printed_to = Some(cursor.chunk.offset + end as u64);
    }
}

fn to_usize(count: u64) -> usize {
    usize::try_from(count).unwrap_or(usize::MAX)
}
