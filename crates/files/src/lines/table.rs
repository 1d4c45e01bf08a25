//! The rows of a table, selected by one cell.

use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use igla::{Match, Matcher};

use super::select::Run;
use super::{LineRef, Printer, Searcher, Selected, Wanted};
use crate::Notice;
use crate::cause::refuse;
use crate::encoding::{UTF8_MARK, is_utf8};
use crate::scan::{Chunk, Cut, Out, RowEnds, Search, Summary, Text};
use crate::tables::{Column, Layout, MOST_HELD, Quoting};
use igla::pool::lock;

/// How the rows of a table are selected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Table {
    /// The cell that is searched. Without one, whole lines are searched.
    pub field: Option<Column>,
    /// By default it is a tab, a semicolon or a comma, as the header has it.
    pub delimiter: Option<u8>,
    /// Whether the header is passed on, and not searched.
    pub keeps_header: bool,
}

/// The search of one input.
struct Rows<'a> {
    searcher: &'a Searcher,
    table: &'a Table,
    layout: OnceLock<Layout>,
    cutting: Mutex<Cutting>,
}

#[derive(Default)]
struct Cutting {
    quoting: Quoting,
    /// The lines that have been cut off, where a quote could need them for its message.
    lines: usize,
    is_past_head: bool,
}

impl Searcher {
    pub(super) fn search_table<T: Clone + Send>(
        &self,
        table: &Table,
        text: &mut Text<'_, T>,
        printer: &mut impl Printer<T>,
    ) -> Summary {
        let rows = Rows { searcher: self, table, layout: OnceLock::new(), cutting: Mutex::default() };
        let (source, mut count, mut bytes, mut first_line) = (text.source(), 0, 0, 1);
        let read = text.read(&rows, |chunk, selected, out| {
            bytes += chunk.own.len().saturating_sub(chunk.is_completed.into()) as u64;
            if chunk.offset == 0
                && let Some(doubt) = rows.doubt(chunk)
            {
                out.notice(Notice::remark(source, doubt));
            }
            let taken = selected.count.min(self.limit - count);
            if self.options.wanted == Wanted::Lines {
                rows.print(chunk, selected, (first_line, taken), out, printer);
            }
            (count, first_line) = (count + taken, first_line + selected.lines);
            if count == self.limit { Break(()) } else { Continue(()) }
        });
        read.unwrap_or_else(|error| text.fail(&error));
        Summary { count, bytes, binary_matches: false }
    }
}

impl RowEnds for Rows<'_> {
    fn end(&self, text: &[u8], is_last: bool) -> io::Result<usize> {
        if self.layout.get().is_none() {
            match Layout::of(text, is_last, self.table.delimiter, self.table.field.as_slice())? {
                Some(layout) => drop(self.layout.set(layout)),
                None if text.len() > MOST_HELD => {
                    refuse!("no header ends within the limit of 64 MiB; is a quote never closed?")
                }
                None => {}
            }
        }
        let Some(layout) = self.layout.get() else { return Ok(0) };
        let mut cutting = lock(&self.cutting);
        let start = if cutting.is_past_head { 0 } else { layout.first_row };
        let end = start + layout.dialect.last_row_end(&text[start..], &mut cutting.quoting);
        if end > 0 {
            let lines = if layout.dialect.has_quotes { bytecount::count(&text[..end], b'\n') } else { 0 };
            *cutting =
                Cutting { quoting: Quoting::default(), lines: cutting.lines + lines, is_past_head: true };
        } else if cutting.quoting.is_open && text.len() > MOST_HELD {
            refuse!("line {}: a quote is not closed within the limit of 64 MiB", cutting.lines + 1);
        }
        Ok(end)
    }

    fn unclosed(&self) -> io::Error {
        let line = lock(&self.cutting).lines + 1;
        io::Error::new(io::ErrorKind::InvalidData, format!("line {line}: a quote is never closed"))
    }
}

impl Search for Rows<'_> {
    type Found = Selected;

    fn matcher(&self) -> &Matcher {
        &self.searcher.matcher
    }

    fn cut(&self) -> Cut<'_> {
        Cut::Rows(self)
    }

    fn search(&self, chunk: &mut Chunk<'_>, selected: &mut Selected) {
        let (searcher, text) = (self.searcher, &chunk.text()[..chunk.own.end]);
        selected.clear();
        let Some(Layout { dialect, columns, first_row, .. }) = self.layout.get() else { return };
        let (mut start, comments) = if chunk.offset == 0 { (self.header_len(), *first_row) } else { (0, 0) };
        let (mut spare, mut matches) = (Vec::new(), Vec::new());
        while start < text.len() && selected.count < searcher.limit {
            let rest = &text[start..];
            let len = if start < comments {
                memchr::memchr(b'\n', rest).map(|at| at + 1)
            } else {
                dialect.row_len(rest)
            };
            let row = start..start + len.unwrap_or(rest.len());
            let from = if chunk.offset == 0 && start == 0 && rest.starts_with(UTF8_MARK) {
                UTF8_MARK.len()
            } else {
                start
            };
            let cell = dialect
                .cells(&text[from..row.end])
                .nth(columns.first().copied().unwrap_or(0))
                .unwrap_or(0..0);
            let value = dialect.value(&text[from..][cell.clone()], &mut spare);
            if searcher.judge(value.text, 0..value.text.len(), &mut matches) != searcher.options.invert {
                selected.count += 1;
                selected.runs.extend(searcher.keep_runs.then(|| Run {
                    range: row.clone(),
                    lines: 1,
                    lines_before: 0,
                    clean: true,
                }));
            }
            if !matches.is_empty() {
                let (places, base) = (value.places(), from + cell.start);
                let placed = |it: Match| {
                    Match::new(it.pattern(), base + places[it.start()]..base + places[it.end() - 1] + 1)
                };
                selected.matches.extend(matches.drain(..).map(placed));
            }
            start = row.end;
        }
        searcher.describe_runs(chunk, selected);
    }
}

impl Rows<'_> {
    /// How much at the start of the input is not searched.
    fn header_len(&self) -> usize {
        let has_header = self.table.keeps_header || self.table.field.as_ref().is_some_and(Column::is_name);
        self.layout.get().filter(|_| has_header).map_or(0, |layout| layout.header_end)
    }

    /// Why no cell may match, as the first rows show.
    fn doubt(&self, head: &Chunk<'_>) -> Option<&'static str> {
        let Layout { dialect, columns, header_end, first_row } = self.layout.get()?;
        let cell = |start: usize| {
            let rest = head.text().get(start..)?;
            let row = &rest[..dialect.row_len(rest)?];
            Some(&row[dialect.cells(row).nth(*columns.first()?)?])
        };
        match cell(*header_end) {
            None if !columns.is_empty() && *first_row < head.own.end && cell(*first_row).is_none() => {
                Some("its first rows have no such column")
            }
            _ if !self.searcher.options.whole_lines => None,
            Some([b' ', ..] | [.., b' ']) => {
                Some("the spaces at the edges of a cell count when whole cells are matched")
            }
            Some([b'"', .., b'"']) if !dialect.has_quotes => Some(
                "under this delimiter the quotes of a cell are text, and count when whole cells are matched",
            ),
            _ => None,
        }
    }

    /// Prints the header if it is due, and the first `taken` of a chunk's rows.
    fn print<T>(
        &self,
        chunk: &Chunk<'_>,
        selected: &Selected,
        (first_line, taken): (u64, u64),
        out: &mut Out<'_, T>,
        printer: &mut impl Printer<T>,
    ) {
        let (text, offsets, mut rest) = (chunk.text(), &chunk.offsets(), &selected.matches[..]);
        let mut print = |row: Range<usize>, lines_before: u64, clean: bool| {
            let matches = rest
                .split_off(..rest.iter().take_while(|found| found.start() < row.end).count())
                .unwrap_or_default();
            let (start, text, number) = (row.start, &text[row], first_line + lines_before);
            if !(clean && printer.lines(out, text)) {
                printer.line(out, &LineRef { text, number, selected: true, clean, matches, offsets, start });
            }
        };
        if chunk.offset == 0 && self.table.keeps_header {
            let mut start = 0;
            for (line, before) in
                text[..self.header_len().min(text.len())].split_inclusive(|&byte| byte == b'\n').zip(0..)
            {
                print(start..start + line.len(), before, !self.searcher.check_encoding || is_utf8(line));
                start += line.len();
            }
        }
        selected
            .runs
            .iter()
            .take(taken as usize)
            .for_each(|run| print(run.range.clone(), run.lines_before, run.clean));
    }
}
