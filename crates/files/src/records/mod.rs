//! Records and escapes: the one stage that turns a chunk into the text as it reads, for every searcher.
//!
//! The reader asks the [`Stage`] where a chunk's last record ends. Any thread then has it make the chunk's [`View`], and
//! it sees the chunks once more in order, for its notes and errors.

mod json;
pub(crate) mod json_lines;
mod names;
mod naming;
mod table;
mod unescape;
mod view;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::{fmt, io};

use igla::pool::lock;
use igla::{Match, Matcher};

use crate::cause::{refuse, within};
use crate::input::is_parquet;
use crate::scan::Chunk;
use crate::tables::{self, Column, Dialect, Doubt, Layout, MOST_HELD, listed_fields, listed_places};
use crate::{Cause, Notice, Source};
use names::Names;
use naming::Naming;
pub use unescape::Escape;
pub(crate) use unescape::{Escapes, escape_json};
pub(crate) use view::{Cell, Cells, Spelling, View};

/// The longest record, and the longest line that is held to be unescaped.
const LONGEST: usize = 256 << 20;

/// What is searched of a text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub fields: Vec<Column>,
    pub name_field: Option<Column>,
    pub delimiter: Option<u8>,
    pub has_header: bool,
    pub escapes: Escapes,
}

impl Settings {
    /// For the text of a document, whose cells are divided by tabs whatever else they hold.
    pub fn for_sheet(&self) -> Self {
        Self { delimiter: Some(b'\t'), ..self.clone() }
    }

    /// Whether texts are read as records.
    pub fn has_records(&self) -> bool {
        self.has_header || !self.fields.is_empty()
    }
}

enum Format {
    Json(Names),
    Table(Layout),
}

/// What the stage keeps with a chunk.
#[derive(Default)]
pub(crate) struct Parsed {
    rows: tables::Scanner,
    /// The chosen columns at its start.
    columns: Vec<usize>,
    json: json::Scratch,
    /// Its lines that are no JSON object, from 0, and the first of them that has a match.
    odd_lines: Vec<usize>,
    odd_line: Option<usize>,
    pub lines: usize,
    pub naming: Option<Arc<Naming>>,
    /// For a table: its dialect, and how much at the start of the chunk is its header.
    pub dialect: Option<Dialect>,
    pub header_len: usize,
    pub doubt: Option<Doubt>,
}

impl Parsed {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.json.seen.clear();
        self.odd_lines.clear();
        (self.odd_line, self.lines, self.naming, self.doubt, self.dialect, self.header_len) =
            Default::default();
    }
}

/// An error in the record that follows a chunk's own text. It gets its line once the chunks before have been counted.
#[derive(Debug)]
struct InRecord(io::Error);

impl fmt::Display for InRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for InRecord {}

fn in_record(cause: impl fmt::Display) -> io::Error {
    io::Error::other(InRecord(Cause::Other.error(io::ErrorKind::InvalidData, cause)))
}

/// The stage for one text.
pub(crate) struct Stage<'a> {
    pub settings: &'a Settings,
    matcher: &'a Matcher,
    /// Whether the search takes less time than copying the text, and wants only what has a match.
    pub skims: bool,
    format: OnceLock<Format>,
    naming: OnceLock<Arc<Naming>>,
    /// The chosen columns after the chunks that have been cut.
    columns: Mutex<Vec<usize>>,
    has_told_of_a_line: AtomicBool,
    passed: Mutex<Passed>,
}

/// What the chunks so far have had.
#[derive(Default)]
struct Passed {
    lines: usize,
    names: BTreeSet<usize>,
    keys: BTreeSet<Vec<u8>>,
}

impl<'a> Stage<'a> {
    pub fn new(settings: &'a Settings, matcher: &'a Matcher, skims: bool) -> Self {
        let (format, naming, columns, has_told_of_a_line, passed) = Default::default();
        Self { settings, matcher, skims, format, naming, columns, has_told_of_a_line, passed }
    }

    /// Refuses to hold `len` bytes that could not be cut.
    pub fn check_length(&self, len: usize) -> io::Result<()> {
        match len > LONGEST {
            true if self.settings.has_records() => {
                Err(in_record("a record is longer than the limit of 256 MiB"))
            }
            true if self.settings.escapes.any() => {
                refuse!(Cause::LongLine => "a line to unescape is longer than the limit of 256 MiB")
            }
            _ => Ok(()),
        }
    }

    fn detect(&self, text: &[u8], is_last: bool) -> io::Result<Option<Format>> {
        let Settings { fields, delimiter, .. } = self.settings;
        if is_parquet(text) && !fields.is_empty() {
            refuse!(Cause::Parquet => "it is Parquet, and not a table of text or JSON Lines");
        }
        if delimiter.is_none() && !fields.is_empty() {
            match json_lines::detect(text, is_last)? {
                Some(false) => {}
                is_json => return Ok(is_json.map(|_| Format::Json(Names::new(fields)))),
            }
        }
        let Some(layout) = Layout::of(text, is_last, *delimiter, fields)? else {
            if text.len() > MOST_HELD {
                refuse!("no header ends within the limit of 64 MiB; is a quote never closed?");
            }
            return Ok(None);
        };
        *lock(&self.columns) = table::in_order(layout.columns.clone());
        Ok(Some(Format::Table(layout)))
    }

    /// `None` also for a table that lacks the column.
    fn naming(&self, format: &Format, head: &[u8]) -> Option<Naming> {
        let field = std::slice::from_ref(self.settings.name_field.as_ref()?);
        let Format::Table(Layout { dialect, .. }) = format else {
            return Some(Naming::Key(Names::new(field)));
        };
        let named = Layout::of(head, true, Some(dialect.delimiter), field).ok()??;
        Some(Naming::Column(*dialect, named.columns[0]))
    }

    /// The end of a chunk's last whole record, or 0. No record ends before `searched`. The last chunk ends with a newline.
    pub fn end_of_records(&self, chunk: &mut Chunk<'_>, searched: usize) -> io::Result<usize> {
        let (is_first, is_last) = (chunk.offset == 0, chunk.last);
        let (text, _, parsed) = chunk.parts();
        let is_new = self.format.get().is_none();
        if is_new && let Some(format) = self.detect(text, is_last)? {
            if let Some(naming) = self.naming(&format, text) {
                self.naming.get_or_init(|| naming.into());
            }
            self.format.get_or_init(|| format);
        }
        parsed.naming = self.naming.get().cloned();
        let searched = if is_new { 0 } else { searched };
        let layout = match self.format.get() {
            None => return Ok(0),
            Some(Format::Json(_)) => {
                return Ok(memchr::memrchr(b'\n', &text[searched..]).map_or(0, |at| searched + at + 1));
            }
            Some(Format::Table(layout)) => layout,
        };
        let start = if is_first { layout.first_row } else { 0 };
        let end = parsed.rows.scan(layout.dialect, text, start).unwrap_or(if is_last { start } else { 0 });
        let end = match layout.dialect.has_optional_quotes() && layout.width > 1 {
            true => parsed.rows.join_quoted(text, start, layout.width, is_last),
            false => end,
        };
        parsed.doubt = layout.doubt;
        if end == 0 && parsed.rows.is_open && text.len() > MOST_HELD {
            return Err(in_record("a quote is not closed within the limit of 64 MiB"));
        }
        let mut columns = lock(&self.columns);
        parsed.columns.clone_from(&columns);
        if layout.is_renamed {
            let hashes =
                memchr::memrchr_iter(b'#', &text[..end]).filter(|&at| at == 0 || text[at - 1] == b'\n');
            let mut lines =
                hashes.filter_map(|at| listed_fields(text[at..].split(|&byte| byte == b'\n').next()?));
            // If the line lacks a name, the search of this chunk will end there.
            if let Some(Ok(places)) = lines
                .next()
                .map(|names| listed_places(&self.settings.fields, names, layout.dialect.delimiter))
            {
                *columns = table::in_order(places);
            }
        }
        if end < text.len() && is_last {
            chunk.error.get_or_insert_with(|| in_record("a quote is never closed"));
        }
        Ok(end)
    }

    /// Makes a chunk's view. At a record that is refused, the input ends.
    pub fn view(&self, chunk: &mut Chunk<'_>) {
        if self.settings.has_records()
            && let Err((end, error)) = self.choose_cells(chunk)
        {
            (chunk.own.end, chunk.last, chunk.error) = (end, true, Some(in_record(error)));
        }
        // The reader has done it, if it needed the view to tell where to cut.
        if self.settings.escapes.any() && !chunk.view.escapes.any() {
            chunk.unescape(self.settings.escapes, chunk.own.clone());
        }
        if let Some(cells) = chunk.view.cells().filter(|_| !self.has_told_of_a_line.load(Relaxed)) {
            let has_match = |&line: &usize| {
                cells
                    .of(&cells.records[line])
                    .iter()
                    .any(|cell| self.matcher.is_match(&chunk.searched().0[cell.range()]))
            };
            chunk.parsed.odd_line = chunk.parsed.odd_lines.iter().copied().find(has_match);
        }
    }

    fn choose_cells(&self, chunk: &mut Chunk<'_>) -> Result<(), (usize, String)> {
        let (is_first, end) = (chunk.offset == 0, chunk.own.end);
        let (text, view, parsed) = chunk.parts();
        let (text, out) = (&text[..end], &mut view.cells);
        view.has_cells = true;
        out.begin(self.matcher.separator().unwrap_or(0));
        match self.format.get().filter(|_| end > 0) {
            None => Ok(()),
            Some(Format::Json(names)) => {
                let (mut scanner, mut at) = (json::Scanner::new(text, names, &mut parsed.json, out), 0);
                while at < end {
                    let (next, is_object) = scanner.line(at).map_err(|_| (at, json_lines::too_deep()))?;
                    parsed.odd_lines.extend((!is_object).then_some(parsed.lines));
                    (at, parsed.lines) = (next, parsed.lines + 1);
                }
                Ok(())
            }
            Some(Format::Table(layout))
                if !is_first && !parsed.rows.has_stray && self.rules_out(layout, text) =>
            {
                (parsed.dialect, parsed.lines) = (Some(layout.dialect), bytecount::count(text, b'\n'));
                Ok(())
            }
            Some(Format::Table(layout)) => {
                let Settings { fields, has_header, .. } = self.settings;
                let skips_header = is_first && (*has_header || fields.iter().any(Column::is_name));
                let done = if skips_header { layout.header_end } else { 0 };
                let mut rows = table::Rows {
                    text,
                    layout,
                    fields,
                    columns: std::mem::take(&mut parsed.columns),
                    out,
                    first_row: if is_first { layout.first_row } else { 0 },
                    done,
                };
                rows.read_comments();
                let read = rows.read(&parsed.rows);
                (parsed.dialect, parsed.header_len) = (Some(layout.dialect), done.min(end));
                parsed.lines = bytecount::count(&text[..rows.done.min(end)], b'\n');
                read.map_err(|error| (rows.done, error.to_string()))
            }
        }
    }

    /// Whether the stored rows show that none of their cells has a match, so that they need not be taken apart (Palkar and
    /// others, "Filter before you parse", 2018). A match without quotes stands in them as it does in its cell.
    fn rules_out(&self, layout: &Layout, rows: &[u8]) -> bool {
        let matcher = self.matcher;
        let is_edge = |byte: u8| matcher.stands_alone(&[b'a', byte, byte, b'a'], 2..2);
        self.skims
            && !(layout.is_renamed
                || self.settings.escapes.any()
                || matcher.ignores_more_than_case()
                || matcher.allowed().is_some())
            && is_edge(b'"')
            && is_edge(layout.dialect.delimiter)
            && !matcher.holds(|byte| byte == b'"' || byte == b'\r')
            && !matcher.is_match(rows)
    }

    /// Sees the chunks in order, and gives them their notices and errors.
    pub fn follow(&self, chunk: &mut Chunk<'_>, source: &Source) {
        if !self.settings.has_records() {
            return;
        }
        let passed = &mut *lock(&self.passed);
        if let Some(line) = chunk.parsed.odd_line.filter(|_| !self.has_told_of_a_line.swap(true, Relaxed)) {
            let line = passed.lines + line + 1;
            chunk.notices.push(Notice::remark(
                source,
                format_args!(
                    "line {line} is no JSON object, so all of it was searched, as of any other such line"
                ),
            ));
        }
        chunk
            .notices
            .extend(chunk.parsed.doubt.filter(|_| chunk.offset == 0).map(|doubt| doubt.notice(source)));
        passed.lines += chunk.parsed.lines;
        chunk.error = chunk.error.take().map(|error| match error.downcast::<InRecord>() {
            Ok(InRecord(error)) => within(format_args!("line {}", passed.lines + 1), error),
            Err(error) => error,
        });
        match self.format.get() {
            Some(Format::Json(Names { names, .. })) if passed.names.len() < names.len() => {
                passed.names.extend(
                    (0..chunk.parsed.json.seen.len()).filter(|&name| chunk.parsed.json.seen[name] > 0),
                );
                let Some(lacking) = (0..names.len()).find(|name| !passed.names.contains(name)) else {
                    return;
                };
                if passed.keys.len() <= json_lines::KEYS_SHOWN {
                    passed.keys.extend(json_lines::keys(&chunk.text()[chunk.own.clone()]));
                }
                if chunk.last && chunk.error.is_none() {
                    chunk.error = Some(json_lines::lacking(&names[lacking], passed.keys.iter()));
                }
            }
            Some(Format::Table(layout))
                if chunk.offset == 0 && lacks_a_column(layout, &chunk.text()[..chunk.own.end]) =>
            {
                chunk.notices.push(Notice::remark(source, "its first rows have no such column"));
            }
            _ => {}
        }
    }
}

/// Whether neither the header nor the row below it has as many cells as a chosen column needs.
fn lacks_a_column(layout: &Layout, head: &[u8]) -> bool {
    let cells = |start: usize| {
        let rest = head.get(start..)?;
        Some(layout.dialect.cells(&rest[..layout.dialect.row_len(rest)?]).count())
    };
    let most = cells(layout.first_row).max(cells(layout.header_end));
    most.is_some_and(|most| layout.columns.iter().any(|&column| column >= most))
}

/// A match of a part of a text, as one of the text in which that part begins at `start`.
pub(crate) fn moved(found: Match, start: usize) -> Match {
    Match::new(found.pattern(), start + found.start()..start + found.end())
}
