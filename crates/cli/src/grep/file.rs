//! One file of `igla grep`: its count, its limit, and what happens when it turns out to be binary.

use std::ops::ControlFlow::{self, Break, Continue};

use memchr::{memchr_iter, memrchr};

use super::args::BinaryFiles;
use super::format::Printer;
use super::lines::Lines;
use super::select::Selected;
use super::{Grep, Mode};
use crate::escape;
use crate::scan::{Chunk, Out};

/// GNU grep reads this much at a time, and prints no line from a block that holds a NUL or later.
const BINARY_BLOCK: u64 = 96 << 10;

pub(super) struct FileReport<'a> {
    grep: &'a Grep,
    lines: Lines<'a>,
    /// The selected lines so far.
    pub(super) count: u64,
    binary: bool,
    binary_matches: bool,
    /// Where the line that reached the limit of `-m` ends in the file.
    pub(super) stopped_at: Option<u64>,
}

impl<'a> FileReport<'a> {
    pub(super) fn new(grep: &'a Grep, printer: Printer<'a>) -> Self {
        let lines = Lines::new(grep, printer);
        Self { grep, lines, count: 0, binary: false, binary_matches: false, stopped_at: None }
    }

    pub(super) fn take(&mut self, chunk: &Chunk, selected: &Selected, out: &mut Out<'_>) -> ControlFlow<()> {
        let left = self.grep.selector.limit - self.count;
        let text_end = self.text_end(chunk, selected);
        let skips_binary = self.grep.binary_files == BinaryFiles::WithoutMatch;
        let taken = match self.grep.mode {
            Mode::Lines => self.lines.print(out, chunk, selected, text_end, left),
            _ if self.binary && skips_binary => self.lines_until(chunk, selected, text_end).min(left),
            _ => selected.count.min(left),
        };
        self.count += taken;
        if taken == left {
            if taken > 0 && self.grep.selector.keep_runs {
                self.stopped_at = Some(chunk.offsets().of(self.end_of_line(chunk, selected, taken)));
            }
            return if self.lines.owed > 0 && !self.binary { Continue(()) } else { Break(()) };
        }
        if self.binary && skips_binary {
            self.count = 0;
            return Break(());
        }
        if self.grep.mode == Mode::Lines && selected.count > taken {
            (self.count, self.binary_matches) = (self.count + 1, true);
            return Break(());
        }
        Continue(())
    }

    /// Where the lines end that count as text. Notes a file that turns binary.
    fn text_end(&mut self, chunk: &Chunk, selected: &Selected) -> usize {
        match selected.first_nul {
            _ if self.binary => chunk.own.start,
            None => chunk.own.end,
            Some(nul) => {
                self.binary = true;
                let block = nul.saturating_sub(((chunk.offset + nul as u64) % BINARY_BLOCK) as usize);
                let before = &chunk.text()[chunk.own.start..block.max(chunk.own.start)];
                chunk.own.start + memrchr(b'\n', before).map_or(0, |at| at + 1)
            }
        }
    }

    /// How many selected lines end by `end`.
    fn lines_until(&self, chunk: &Chunk, selected: &Selected, end: usize) -> u64 {
        let parts =
            selected.runs.iter().map(|run| &chunk.text()[run.range.start.min(end)..run.range.end.min(end)]);
        parts.map(|part| bytecount::count(part, b'\n') as u64).sum()
    }

    /// Where the chunk's selected line with the 1-based number `nth` ends.
    fn end_of_line(&self, chunk: &Chunk, selected: &Selected, nth: u64) -> usize {
        let mut ends = selected.runs.iter().flat_map(|run| {
            let terminators =
                memchr_iter(self.grep.selector.ends.terminator, &chunk.text()[run.range.clone()]);
            terminators.map(|at| run.range.start + at + 1)
        });
        ends.nth(nth as usize - 1).unwrap_or(chunk.own.end)
    }

    /// Prints what is said of the file as a whole.
    pub(super) fn close(&self, out: &mut Out<'_>, name: &[u8]) {
        let printer = &self.lines.printer;
        match self.grep.mode {
            Mode::Count => printer.count(out, self.count),
            Mode::Names { with_match } if with_match == (self.count > 0) => printer.name(out),
            Mode::Lines
                if (self.binary_matches || printer.withheld)
                    && self.grep.binary_files == BinaryFiles::Binary =>
            {
                out.note(format_args!("{}: binary file matches", escape::text(name)));
                self.lines.follows_another_file(out);
            }
            _ => {}
        }
    }
}
