//! From the file of a list to its patterns.

use std::io;
use std::path::Path;

use super::list::{Doubts, MAX_BYTES, too_large};
use super::rows::{Row, Rows, without_padded_quotes};
use super::{List, Syntax, domains, mend_bare_returns, trim_unseen};
use crate::cause::{refuse, within};
use crate::encoding::{Encoding, UTF8_MARK};
use crate::records::json_lines;
use crate::tables::{Column, Doubt, Layout, without_declaration};
use crate::{Cause, Decoding, Files, Input, Notice, Source};

/// The engine's limit for one pattern.
const LONGEST_LINE: usize = 256 << 20;

/// How a list is read: a pattern on each line, or in one column of a table. It may be compressed, and in any encoding.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ListReader {
    decoding: Decoding,
    pub(super) fields: Vec<Column>,
    has_line_breaks: bool,
    pub(super) label: Option<Column>,
    pub(super) is_cleaned: bool,
    has_domains: bool,
    pub(super) delimiter: Option<u8>,
    pub(super) has_header: bool,
    unsure: Unsure,
}

/// What becomes of a list that could be read in several encodings. A short one gives little to tell its code page by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unsure {
    /// It is read in the likeliest.
    #[default]
    Guess,
    /// It gets [aliases](List::aliases) too, so that the text shows which reading was meant.
    TryAll,
    /// It is refused, as is right where it decides what is written.
    Refuse,
}

/// The text of a list.
pub(super) struct Text {
    pub bytes: Vec<u8>,
    pub notices: Vec<Notice>,
    encoding: Encoding,
    alternatives: Vec<Encoding>,
}

impl Text {
    /// How else a part of it could be read, and in which encoding.
    fn other_readings(&self, part: &[u8]) -> Vec<(Encoding, String)> {
        let stored = match str::from_utf8(part) {
            _ if part.is_ascii() => return Vec::new(),
            Ok(text) if self.encoding != Encoding::UTF_8 => self.encoding.encode(text).unwrap_or_default(),
            _ => part.into(),
        };
        let readings = self.alternatives.iter().map(|&other| (other, other.decode(&stored).into_owned()));
        readings.filter(|(_, text)| text.as_bytes() != part).collect()
    }

    /// Refuses a list of which a guess would decide one of these parts.
    pub fn check_sure<'a>(&self, parts: impl Iterator<Item = &'a [u8]>) -> io::Result<()> {
        if let Some(others) = parts.map(|part| self.other_readings(part)).find(|others| !others.is_empty()) {
            let others = Vec::from_iter(others.iter().take(3).map(|(other, _)| other.name())).join(" or ");
            refuse!(
                Cause::UnsureEncoding => "it may be {} or {others}, which read differently",
                self.encoding
            );
        }
        Ok(())
    }
}

impl ListReader {
    /// The list is a table, and this column holds the patterns. A name means that the table has a header.
    pub fn field(self, column: Column) -> Self {
        self.fields([column])
    }

    /// The same for any number of columns, all of which hold patterns. A list that begins with a JSON object, or with an array
    /// of them, is read as JSON, with names as for [`Files::field`].
    pub fn fields(self, columns: impl IntoIterator<Item = Column>) -> Self {
        Self { fields: columns.into_iter().collect(), ..self }
    }

    /// Under [`Syntax::Grep`], whether a cell may hold a line break, as it may if cells are searched and not lines.
    pub fn line_breaks(self, yes: bool) -> Self {
        Self { has_line_breaks: yes, ..self }
    }

    /// The list is a table, and this column labels each pattern. The patterns are then in the first, by default.
    pub fn label(self, column: Column) -> Self {
        Self { label: Some(column), ..self }
    }

    /// Trims white space and invisible characters from each pattern, and skips lines that begin with `#`.
    pub fn clean(self, yes: bool) -> Self {
        Self { is_cleaned: yes, ..self }
    }

    /// The patterns are domains. With [`clean`](Self::clean), the list may then be a hosts file or an adblock list, and may
    /// have wildcards, defanged dots and comments after its names. Lines that give no domain are counted in a notice.
    pub fn domains(self, yes: bool) -> Self {
        Self { has_domains: yes, ..self }
    }

    /// The encoding of a list that has no byte-order mark. Otherwise it is guessed, and named in a notice.
    pub fn encoding(self, encoding: Encoding) -> Self {
        self.decoding(Decoding::Named(encoding))
    }

    /// How the encoding is found. Under [`Decoding::Raw`] lines are taken as they are, even with a CR at their end.
    pub fn decoding(self, decoding: Decoding) -> Self {
        Self { decoding, ..self }
    }

    /// What becomes of a list whose encoding is not sure.
    pub fn unsure(self, unsure: Unsure) -> Self {
        Self { unsure, ..self }
    }

    /// The delimiter of a table, where `None` has it recognised; and whether it has a header though no column is named.
    pub fn table(self, delimiter: Option<u8>, has_header: bool) -> Self {
        Self { delimiter, has_header, ..self }
    }

    /// Reads a list.
    ///
    /// # Errors
    /// When the file cannot be read, or is not the table that the options say. The message names file and cause.
    pub fn read(&self, path: impl AsRef<Path>) -> io::Result<List> {
        let mut list = List::default();
        self.add(Source::file(path.as_ref()), &mut list)?;
        if let Some(source) = list.unread_table.as_ref().filter(|_| list.len() > 1) {
            let remark = Notice::remark(source, "it looks like a table, but each whole line is a pattern");
            list.notices.push(remark.because(Cause::LikeATable));
        }
        Ok(list)
    }

    /// Adds the patterns of an input to a list, and what there is to say of it to the list's notices.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn add<'a>(&self, input: impl Into<Input<'a>>, patterns: &mut List) -> io::Result<()> {
        let (input, before) = (input.into(), patterns.len());
        let source = &input.source().clone();
        patterns.sources.push(before);
        let read = self.text(input, MAX_BYTES - patterns.as_lines().len()).and_then(|mut text| {
            let doubts = self.parse(std::mem::take(&mut text.bytes), patterns)?;
            let doubtful = before..if text.alternatives.is_empty() { before } else { patterns.len() };
            if self.unsure == Unsure::Refuse {
                text.check_sure(doubtful.map(|index| patterns.get(index)))?;
            } else if self.unsure == Unsure::TryAll {
                for index in doubtful {
                    let readings = text.other_readings(patterns.get(index));
                    readings.iter().for_each(|(_, other)| patterns.add_alias(index, other));
                }
            }
            Ok((text.notices, doubts))
        });
        let (mut notices, doubts) = read.map_err(|error| within(source, error))?;
        notices.extend(doubts.layout.map(|doubt| doubt.notice(source)));
        if let Some((first, count)) = doubts.no_domain {
            let lines = if count == 1 { "line gives" } else { "lines give" };
            notices.push(Notice::remark(
                source,
                format_args!("{count} {lines} no domain; the first is line {first}"),
            ));
        }
        if patterns.has_alias_from(before) {
            notices.push(Notice::remark(
                source,
                "the guess is not sure, so its other likely readings count too",
            ));
        }
        if self.decoding != Decoding::Raw {
            notices.extend(
                warning(patterns, before, &doubts)
                    .map(|(cause, warning)| Notice::remark(source, warning).because(cause)),
            );
        }
        if !self.is_table()
            && is_like_a_table((before..patterns.len()).take(5).map(|index| patterns.get(index)))
        {
            patterns.unread_table.get_or_insert_with(|| source.clone());
        }
        patterns.notices.append(&mut notices);
        Ok(())
    }

    pub(super) fn is_table(&self) -> bool {
        !self.fields.is_empty() || self.label.is_some()
    }

    pub(super) fn text(&self, input: Input<'_>, limit: usize) -> io::Result<Text> {
        let mut input = Files::default().decoding(self.decoding).open(input)?;
        input.purpose.is_for_writing = self.unsure == Unsure::Refuse;
        let bytes = input.read_lines(limit, LONGEST_LINE);
        let bytes = bytes
            .map_err(|error| if error.kind() == io::ErrorKind::FileTooLarge { too_large() } else { error })?;
        if self.decoding != Decoding::Raw
            && (bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0"))
        {
            refuse!(
                "this is a workbook (such as .xlsx) or another packed file, not text; save the sheet as CSV"
            );
        }
        let encoding = input.encoding().unwrap_or(Encoding::UTF_8);
        Ok(Text { bytes, notices: input.notices(), encoding, alternatives: input.alternatives().into() })
    }

    /// Gives `each` every cell that holds a pattern: its line, its text, its label, and whether it is padded. Returns what is
    /// not sure about the columns.
    pub(super) fn for_each_cell(
        &self,
        mut text: Vec<u8>,
        label: Option<Column>,
        mut each: impl FnMut(usize, &[u8], &[u8], bool) -> io::Result<()>,
    ) -> io::Result<Option<Doubt>> {
        let mut each = |line: usize, cell: &[u8], label: &[u8], is_padded: bool| {
            let cell = if self.is_cleaned { trim_unseen(cell) } else { cell };
            if cell.is_empty() { Ok(()) } else { each(line, cell, label, is_padded) }
        };
        let fields = if self.fields.is_empty() { &[Column::at(0)] } else { &self.fields[..] };
        if self.delimiter.is_none() && matches!(json_lines::first_object(&text), Ok(Some(_))) {
            return for_each_value(&text, fields, label, each).map(|()| None);
        }
        mend_bare_returns(&mut text);
        text.push(b'\n');
        let columns = Vec::from_iter(fields.iter().cloned().chain(label));
        let layout_of = |text: &[u8]| Layout::of(text, true, self.delimiter, &columns);
        if self.is_cleaned {
            // Padded quotes can hide the delimiter, so at first any will do. But beside another they are part of a cell.
            let layout = layout_of(&without_padded_quotes(&text, self.delimiter))?;
            text = without_padded_quotes(&text, layout.map(|layout| layout.dialect.delimiter));
        }
        let Some(layout) = layout_of(&text)? else { return Ok(None) };
        let has_header = self.has_header || columns.iter().any(Column::is_name);
        let start =
            if has_header { layout.header_end } else { text.len() - without_declaration(&text).1.len() };
        let delimiter = if layout.dialect.delimiter == b'\n' { 0 } else { layout.dialect.delimiter };
        let (mut rows, (fields, label)) =
            (Rows::new(&text, start, delimiter, self.is_cleaned), layout.columns.split_at(fields.len()));
        while let Some(Row { line, cells, padded, .. }) = rows.next()? {
            let cell = |&column: &usize| if column < cells.len() { cells.get(column) } else { b"" };
            for field in fields {
                each(*line, cell(field), label.first().map_or(b"", cell), padded.contains(field))?;
            }
        }
        Ok(layout.doubt)
    }

    fn parse(&self, text: Vec<u8>, patterns: &mut List) -> io::Result<Doubts> {
        let is_blocklist = self.is_cleaned && self.has_domains && patterns.syntax() != Syntax::Hex;
        if is_blocklist && !self.is_table() {
            return add_blocklist(text, patterns);
        }
        if !self.is_table() {
            return patterns.add_lines(
                if self.is_cleaned { cleaned(&text) } else { text },
                self.decoding == Decoding::Raw,
            );
        }
        let mut doubts = Doubts { is_table: true, ..Doubts::default() };
        doubts.layout = self.for_each_cell(text, self.label.clone(), |line, cell, label, is_padded| {
            let label = self.label.as_ref().map(|_| label);
            if is_blocklist {
                let mut added = Ok(());
                if !domains::read_line(cell, |name| added = patterns.add_cell(name, label)) {
                    doubts.gave_no_domain(line);
                }
                return added;
            }
            if patterns.syntax() == Syntax::Grep && !self.has_line_breaks && cell.contains(&b'\n') {
                refuse!("line {line}: the cell has a line break, so no line can hold it");
            }
            doubts.padded = doubts.padded.or(is_padded.then_some((line, patterns.len())));
            patterns.add_cell(cell, label).map_err(|error| within(format_args!("line {line}"), error))
        })?;
        Ok(doubts)
    }
}

/// [`ListReader::for_each_cell`] for JSON. The values of a record share its label, or have one each.
fn for_each_value(
    text: &[u8],
    fields: &[Column],
    label: Option<Column>,
    mut each: impl FnMut(usize, &[u8], &[u8], bool) -> io::Result<()>,
) -> io::Result<()> {
    let (values, labels) = (
        json_lines::read_list(text, fields)?,
        label.map(|label| json_lines::read_list(text, &[label])).transpose()?,
    );
    let (mut line, mut counted) = (1, 0);
    for (number, record) in values.records.iter().enumerate() {
        line += bytecount::count(
            &text[std::mem::replace(&mut counted, record.stored().start)..record.stored().start],
            b'\n',
        );
        let cells = values.of(record);
        for (place, cell) in cells.iter().enumerate() {
            let label = match labels.as_ref().map(|labels| (labels, labels.of(&labels.records[number]))) {
                None => b"",
                Some((labels, [only])) => labels.text(only),
                Some((labels, own)) if own.len() == cells.len() => labels.text(&own[place]),
                Some((_, own)) => {
                    refuse!("line {line}: {} values cannot be paired with {} labels", cells.len(), own.len())
                }
            };
            each(line, values.text(cell), label, false)?;
        }
    }
    Ok(())
}

fn add_blocklist(mut text: Vec<u8>, patterns: &mut List) -> io::Result<Doubts> {
    mend_bare_returns(&mut text);
    let (mut names, mut doubts) = (Vec::with_capacity(text.len() + 1), Doubts::default());
    for (line, number) in text.split(|&byte| byte == b'\n').map(trim_unseen).zip(1..) {
        if !line.is_empty() && !domains::read_line(line, |name| names.extend(name.iter().chain(b"\n"))) {
            doubts.gave_no_domain(number);
        }
    }
    patterns.add_lines(names, false).map(|_| doubts)
}

fn cleaned(text: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len() + 1);
    for line in text.split(|byte| b"\r\n".contains(byte)).map(trim_unseen) {
        if line.first().is_some_and(|&first| first != b'#') {
            kept.extend_from_slice(line);
            kept.push(b'\n');
        }
    }
    kept
}

fn warning(patterns: &List, before: usize, doubts: &Doubts) -> Option<(Cause, String)> {
    let has_nul = || memchr::memchr(0, patterns.lines_from(before)).is_some();
    Some(match (patterns.syntax(), doubts) {
        (Syntax::Text | Syntax::Grep, _) if has_nul() => (Cause::NulInList, "it holds NUL bytes".to_owned()),
        (Syntax::Grep, Doubts { empty: Some(line), .. }) => {
            (Cause::Other, format!("line {line} is empty, and an empty pattern matches every line"))
        }
        (syntax, _) if patterns.len() == before && (syntax != Syntax::Grep || doubts.is_table) => {
            (Cause::Other, "the list has no patterns".to_owned())
        }
        (syntax, &Doubts { padded: Some((line, index)), is_table, .. })
            if syntax == Syntax::Text || (syntax == Syntax::Grep && is_table) =>
        {
            let pattern = patterns.get(index);
            let edge = if pattern.starts_with(trim_unseen(pattern)) { "ends" } else { "begins" };
            let what = "white space or an invisible character, which is part of the pattern";
            (Cause::PaddedPattern, format!("line {line} {edge} with {what}"))
        }
        _ => return None,
    })
}

/// Whether all of a list's first lines but a title are in quotes, or have the same delimiter.
fn is_like_a_table<'a>(lines: impl Iterator<Item = &'a [u8]>) -> bool {
    let lines = Vec::from_iter(lines.map(|line| line.strip_prefix(UTF8_MARK).unwrap_or(line)));
    let rows = &lines[usize::from(lines.len() > 2)..];
    let is_quoted = |row: &&[u8]| matches!(row, [b'"', .., b'"']);
    !rows.is_empty()
        && (rows.iter().all(is_quoted)
            || b"\t;,".iter().any(|delimiter| rows.iter().all(|row| row.contains(delimiter))))
}
