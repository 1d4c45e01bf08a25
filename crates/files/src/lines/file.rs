//! One file: its count, its limit, and what happens when it turns out to be binary.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use memchr::{memchr_iter, memrchr};

use super::context::Lines;
use super::{Binary, Printer, Selected, Selector, Summary, Wanted};
use crate::input::Stored;
use crate::scan::{Chunk, Job, Out};

/// GNU grep reads this much at a time, and prints no line from a block that holds a NUL or later.
const BINARY_BLOCK: u64 = 96 << 10;

impl Selector {
    /// Searches one input. The printer is called only if lines are wanted.
    pub fn read(
        &self,
        job: &mut Job<'_, Selected>,
        stored: &Arc<Stored>,
        printer: &mut impl Printer,
    ) -> Summary {
        let lines = Lines::new(self, printer);
        let mut report = FileReport {
            selector: self,
            lines,
            count: 0,
            binary: false,
            binary_matches: false,
            stopped_at: None,
        };
        let read = job.read(stored, self, |chunk, selected, out| report.take(chunk, selected, out));
        if let (true, Some(offset), Some(size)) =
            (stored.source().is_stdin(), report.stopped_at, stored.size())
        {
            // The next reader of standard input goes on after the last selected line.
            let _ = stored.seek(offset.min(size));
        }
        Summary { count: report.count, binary_matches: report.binary_matches, error: read.err() }
    }
}

struct FileReport<'a, P> {
    selector: &'a Selector,
    lines: Lines<'a, P>,
    /// The selected lines so far.
    count: u64,
    binary: bool,
    binary_matches: bool,
    /// Where the line that reached the limit ends in the file.
    stopped_at: Option<u64>,
}

impl<P: Printer> FileReport<'_, P> {
    fn take(&mut self, chunk: &Chunk, selected: &Selected, out: &mut Out<'_>) -> ControlFlow<()> {
        let selection = &self.selector.selection;
        let left = selection.limit - self.count;
        let text_end = self.text_end(chunk, selected);
        let skips_binary = selection.binary == Binary::Skipped;
        let taken = match selection.wanted {
            Wanted::Lines(_) => self.lines.print(out, chunk, selected, text_end, left),
            _ if self.binary && skips_binary => self.lines_until(chunk, selected, text_end).min(left),
            _ => selected.count.min(left),
        };
        self.count += taken;
        if taken == left {
            if taken > 0 && self.selector.keep_runs {
                self.stopped_at = Some(chunk.offsets().of(self.end_of_line(chunk, selected, taken)));
            }
            return if self.lines.owed > 0 && !self.binary { Continue(()) } else { Break(()) };
        }
        if self.binary && skips_binary {
            self.count = 0;
            return Break(());
        }
        if matches!(selection.wanted, Wanted::Lines(_)) && selected.count > taken {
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
            let terminators = memchr_iter(self.selector.ends.terminator, &chunk.text()[run.range.clone()]);
            terminators.map(|at| run.range.start + at + 1)
        });
        ends.nth(nth as usize - 1).unwrap_or(chunk.own.end)
    }
}
