//! One file: its count, its limit, and what happens when it turns out to be binary.

use std::ops::ControlFlow::{self, Break, Continue};

use memchr::{memchr_iter, memrchr};

use super::context::Lines;
use super::{Binary, Printer, Searcher, Selected, Wanted};
use crate::scan::{Chunk, Out, Summary, Text};

/// GNU grep reads this much at a time, and prints no line from a block that holds a NUL or later.
const BINARY_BLOCK: u64 = 96 << 10;

impl Searcher {
    /// Searches one text. The printer is called only if lines are wanted. A read error is reported after the lines
    /// before it.
    pub fn search<T: Clone + Send>(&self, text: &mut Text<'_, T>, printer: &mut impl Printer<T>) -> Summary {
        if let Some(table) = &self.options.table {
            return self.search_table(table, text, printer);
        }
        let (lines, (count, bytes, binary, binary_matches, stopped_at)) =
            (Lines::new(self, printer), Default::default());
        let mut report =
            FileReport { searcher: self, lines, count, bytes, binary, binary_matches, stopped_at };
        let read = text.read(self, |chunk, selected, out| report.take(chunk, selected, out));
        if let (true, Some(offset), Some(size)) =
            (text.source().is_stdin(), report.stopped_at, text.stored.size())
        {
            // The next reader of standard input goes on after the last selected line.
            let _ = text.stored.seek(offset.min(size));
        }
        read.unwrap_or_else(|error| text.fail(&error));
        Summary { count: report.count, bytes: report.bytes, binary_matches: report.binary_matches }
    }
}

struct FileReport<'a, T> {
    searcher: &'a Searcher,
    lines: Lines<'a, T>,
    bytes: u64,
    /// The selected lines so far.
    count: u64,
    binary: bool,
    binary_matches: bool,
    /// Where the line that reached the limit ends in the file.
    stopped_at: Option<u64>,
}

impl<T> FileReport<'_, T> {
    fn take(&mut self, chunk: &Chunk<'_>, selected: &Selected, out: &mut Out<'_, T>) -> ControlFlow<()> {
        let options = &self.searcher.options;
        let left = self.searcher.limit - self.count;
        self.bytes += (chunk.own.len() - usize::from(chunk.is_completed)) as u64;
        let text_end = self.text_end(chunk, selected);
        let skips_binary = options.binary == Binary::Skipped;
        let taken = match options.wanted {
            Wanted::Lines => self.lines.print(out, chunk, selected, text_end, left),
            _ if self.binary && skips_binary => self.lines_until(chunk, selected, text_end).min(left),
            _ => selected.count.min(left),
        };
        self.count += taken;
        if taken == left {
            if taken > 0 && self.searcher.keep_runs {
                self.stopped_at = Some(chunk.offsets().of(self.end_of_line(chunk, selected, taken)));
            }
            return if self.lines.owed > 0 && !self.binary { Continue(()) } else { Break(()) };
        }
        if self.binary && skips_binary {
            self.count = 0;
            return Break(());
        }
        if options.wanted == Wanted::Lines && selected.count > taken {
            (self.count, self.binary_matches) = (self.count + 1, true);
            return Break(());
        }
        Continue(())
    }

    /// Where the lines end that count as text. Notes a file that turns binary.
    fn text_end(&mut self, chunk: &Chunk<'_>, selected: &Selected) -> usize {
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
    fn lines_until(&self, chunk: &Chunk<'_>, selected: &Selected, end: usize) -> u64 {
        let parts =
            selected.runs.iter().map(|run| &chunk.text()[run.range.start.min(end)..run.range.end.min(end)]);
        parts.map(|part| bytecount::count(part, b'\n') as u64).sum()
    }

    /// Where the chunk's selected line with the 1-based number `nth` ends.
    fn end_of_line(&self, chunk: &Chunk<'_>, selected: &Selected, nth: u64) -> usize {
        let mut ends = selected.runs.iter().flat_map(|run| {
            let terminators = memchr_iter(self.searcher.ends.terminator, &chunk.text()[run.range.clone()]);
            terminators.map(|at| run.range.start + at + 1)
        });
        ends.nth(nth as usize - 1).unwrap_or(chunk.own.end)
    }
}
