//! One file: its count, its limit, and what happens when it turns out to be binary.

use std::iter::once;
use std::ops::ControlFlow::{self, Break, Continue};

use memchr::{memchr_iter, memrchr};

use super::context::Lines;
use super::{Binary, Printer, Searcher, Selected, Wanted};
use crate::scan::{Chunk, Out, Summary, Text};
use crate::{Encoding, Notice};

/// GNU grep reads this much at a time, and prints no line from a block that holds a NUL or later.
const BINARY_BLOCK: u64 = 96 << 10;

impl Searcher {
    /// Searches one text. The printer is called only if lines are wanted. A read error is reported after the lines
    /// before it.
    pub fn search<T: Clone + Send>(&self, text: &mut Text<'_, T>, printer: &mut impl Printer<T>) -> Summary {
        text.keeps_stored = self.options.rest;
        let (lines, (count, bytes, binary, binary_matches, stopped_at)) =
            (Lines::new(self, printer, &text.files.records), Default::default());
        let mut report =
            FileReport { searcher: self, lines, count, bytes, binary, binary_matches, stopped_at };
        let source = text.source();
        let read = text.read(self, |chunk, selected, out| {
            (chunk.offset == 0)
                .then(|| self.doubt(chunk))
                .flatten()
                .into_iter()
                .for_each(|doubt| out.notice(Notice::remark(source, doubt)));
            report.take(chunk, selected, out)
        });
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
        self.bytes += chunk.own_stored().len() as u64;
        if options.rest {
            self.pass_rest(chunk, selected, out);
        }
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

    /// Gives the printer all that lies between the selected lines.
    fn pass_rest(&mut self, chunk: &Chunk<'_>, selected: &Selected, out: &mut Out<'_, T>) {
        let ((stored, offsets), own) = (chunk.stored(), chunk.own_stored());
        let mut pass = |bytes: &[u8]| self.lines.printer.rest(out, bytes);
        chunk.mark().iter().for_each(|mark| pass(mark));
        let mut done = own.start;
        for run in selected.runs.iter().map(|run| run.range.clone()).chain(once(own.end..own.end)) {
            if done < run.start {
                pass(&stored[offsets.of(done) as usize..offsets.of(run.start) as usize]);
            }
            done = done.max(run.end);
        }
        if done < chunk.own.end {
            let terminator = char::from(self.searcher.ends.terminator).to_string();
            pass(&chunk.encoding.unwrap_or(Encoding::UTF_8).encode(&terminator).unwrap_or_default());
        }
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
            // A record may hold line breaks.
            terminators
                .map(|at| run.range.start + at + 1)
                .filter(|&end| run.lines > 1 || end == run.range.end)
        });
        ends.nth(nth as usize - 1).unwrap_or(chunk.own.end)
    }
}
