//! What the start of a table says: its delimiter, its header and the places of named columns.

use std::io;

use memchr::memchr;

use super::{Column, Dialect, Doubt};
use crate::cause::refuse;
use crate::encoding::UTF8_MARK;
use crate::{Cause, Escaped};

/// The longest header, and the longest row with an open quote.
pub(crate) const MOST_HELD: usize = 64 << 20;
/// The delimiters that are recognised without being named.
pub(crate) const DELIMITERS: [u8; 3] = [b'\t', b';', b','];
/// This many rows show whether the first is a title, and this many bytes do for them.
const ROWS_SEEN: usize = 5;
const BYTES_SEEN: usize = 1 << 20;

#[derive(Debug)]
pub(crate) struct Layout {
    pub dialect: Dialect,
    /// The 0-based place of each column asked for.
    pub columns: Vec<usize>,
    /// Where the first row begins, after a byte-order mark, comments and empty lines.
    pub first_row: usize,
    pub header_end: usize,
    /// Whether comments are the header, so that a later line may be [one too](Self::is_comment).
    pub has_comments: bool,
    /// Whether the `#` of the header may be data instead, as in `#,name` or `#f00,red`.
    hash_may_be_data: bool,
    /// Whether a `#Fields:` line named the columns. A later one renames them.
    pub is_renamed: bool,
    /// How many cells a row has.
    pub width: usize,
    pub doubt: Option<Doubt>,
}

/// How often each of the delimiters stands outside quotes in a row.
type Counts = [usize; 3];

impl Layout {
    /// `None` if more of the text is needed. A text that is whole ends with a newline.
    pub fn of(
        text: &[u8],
        is_whole: bool,
        delimiter: Option<u8>,
        wanted: &[Column],
    ) -> io::Result<Option<Self>> {
        let (declared, rest) = without_declaration(text.strip_prefix(UTF8_MARK).unwrap_or(text));
        let (delimiter, mut first_row) = (delimiter.or(declared), text.len() - rest.len());
        let (mut comment, mut fields, is_annotated) = (None, None, rest.starts_with(b"##"));
        while let Some(len) = memchr(b'\n', &text[first_row..]) {
            match text[first_row..first_row + len].trim_ascii_end() {
                line if listed_fields(line).is_some() => fields = listed_fields(line),
                [b'#', ..] => comment = Some(first_row..first_row + len + 1),
                line if line.iter().all(|byte| DELIMITERS.contains(byte)) => {}
                _ => break,
            }
            first_row += len + 1;
        }
        let rest = &text[first_row..];
        let (mut rows, is_sure) = count_delimiters(rest);
        let is_enough =
            is_sure || (!rows.is_empty() && (delimiter.is_some() || wanted.is_empty() || fields.is_some()));
        if !(is_whole || (is_enough && rest.contains(&b'\n'))) {
            return Ok(None);
        }
        let first_line = rest.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
        if first_line.len() + 2 >= rest.len() && first_line.contains(&b'\r') {
            refuse!("its lines end with CR alone; `tr '\\r' '\\n'` mends that");
        }
        if let Some(names) = fields {
            let delimiter = delimiter.unwrap_or(if first_line.contains(&b'\t') || names.contains(&b'\t') {
                b'\t'
            } else {
                b' '
            });
            // The W3C format has quotes around a cell with spaces.
            let dialect = if wanted.is_empty() {
                Dialect::new(b'\n', false)
            } else {
                Dialect::new(delimiter, b",; ".contains(&delimiter))
            };
            let columns = listed_places(wanted, names, delimiter)?;
            return Ok(Some(Self {
                dialect,
                columns,
                first_row,
                header_end: first_row,
                has_comments: true,
                hash_may_be_data: false,
                is_renamed: true,
                width: 0,
                doubt: None,
            }));
        }
        // A comment names the columns only if it is divided as the rows are.
        let named = comment.clone().and_then(|line| count_delimiters(&text[line]).0.pop());
        let agrees = |names: &Counts| {
            rows.first()
                .is_none_or(|row| row == names || (0..3).any(|at| names[at] > 0 && row[at] == names[at]))
        };
        let named = named.filter(agrees);
        rows.splice(..0, named);
        let comment = comment.filter(|_| named.is_some());
        let (dialect, mut doubt) = match delimiter {
            _ if wanted.is_empty() => (Dialect::new(b'\n', false), None),
            Some(delimiter) => (Dialect::new(delimiter, b",;".contains(&delimiter)), None),
            None => choose(&rows, wanted, rest)?,
        };
        let row_end = match dialect.row_len(rest) {
            None if !is_whole => return Ok(None),
            len => first_row + len.unwrap_or(0),
        };
        let mut headers = comment
            .into_iter()
            .chain(Some(first_row..row_end))
            .filter(|header| !header.is_empty())
            .peekable();
        let Some(likeliest) = headers.peek().cloned() else {
            return Ok(Some(Self {
                dialect,
                columns: vec![0; wanted.len()],
                first_row,
                header_end: first_row,
                has_comments: false,
                hash_may_be_data: false,
                is_renamed: false,
                width: 0,
                doubt,
            }));
        };
        let places = |header: &[u8]| {
            wanted.iter().map(|column| place(column, header, dialect)).collect::<io::Result<_>>()
        };
        let header = headers.find(|header| places(&text[header.clone()]).is_ok()).unwrap_or(likeliest);
        // After `##` the first row is data, unless it turns out to have the names.
        let is_named = wanted.iter().any(Column::is_name);
        let is_data = is_annotated && !is_named;
        let header_end = if is_data { header.end.min(first_row) } else { header.end };
        let has_comments = header_end <= first_row;
        let hash_may_be_data =
            !is_annotated && (!is_named || text[header.clone()].starts_with(&[b'#', dialect.delimiter]));
        let (mut columns, mut width): (Vec<_>, _) =
            (places(&text[header.clone()])?, dialect.cells(&text[header.clone()]).count());
        if !has_comments && is_named {
            let Some(is_short) = is_short(width, &text[header_end..], dialect, is_whole) else {
                return Ok(None);
            };
            // R puts its names in quotes unless told otherwise. Without those, a comma in each last cell is as likely.
            let is_moved = is_short && (!dialect.has_quotes || text[header.start] == b'"');
            doubt = is_short.then_some(Doubt::ShortHeader { is_moved });
            width += usize::from(is_short);
            let named = columns.iter_mut().zip(wanted).filter(|(_, column)| column.is_name());
            named.for_each(|(place, _)| *place += usize::from(is_moved));
        }
        Ok(Some(Self {
            dialect,
            columns,
            first_row,
            header_end,
            has_comments,
            hash_may_be_data,
            is_renamed: false,
            width,
            doubt,
        }))
    }

    /// Whether a line of `width` cells below the header is a comment. In doubt, one that is divided as the rows are is a row.
    #[inline]
    pub fn is_comment(&self, line: &[u8], width: usize) -> bool {
        self.has_comments && line[0] == b'#' && !(self.hash_may_be_data && width == self.width)
    }
}

/// Whether each of the first `rows` has one cell more than the header's `width`, and not for a delimiter at its end.
/// `None` if more of them are needed.
fn is_short(width: usize, mut rows: &[u8], dialect: Dialect, is_whole: bool) -> Option<bool> {
    let (is_whole, mut has_last) = (is_whole || rows.len() >= BYTES_SEEN, false);
    for _ in 1..ROWS_SEEN {
        rows = &rows[rows.iter().take_while(|byte| b"\r\n".contains(byte)).count()..];
        let Some(row) = dialect.row_len(rows).and_then(|len| rows.split_off(..len)) else {
            return is_whole.then_some(has_last);
        };
        if dialect.cells(row).count() != width + 1 {
            return Some(false);
        }
        has_last |= dialect.cells(row).last().is_some_and(|cell| !cell.is_empty());
    }
    Some(has_last)
}

/// The names on a line `#Fields:` (W3C, CloudFront) or `#fields` (Zeek).
pub(crate) fn listed_fields(line: &[u8]) -> Option<&[u8]> {
    line.strip_prefix(b"#Fields:").or_else(|| line.strip_prefix(b"#fields\t")).map(<[u8]>::trim_ascii)
}

/// The places of columns among such names. CloudFront divides them by spaces, and its rows by tabs.
pub(crate) fn listed_places(wanted: &[Column], names: &[u8], delimiter: u8) -> io::Result<Vec<usize>> {
    let delimiter = [delimiter, b'\t'].into_iter().find(|byte| names.contains(byte)).unwrap_or(b' ');
    wanted.iter().map(|column| place(column, names, Dialect::new(delimiter, false))).collect()
}

/// The delimiter that a first line such as `sep=;` names, and the lines after it.
pub(crate) fn without_declaration(text: &[u8]) -> (Option<u8>, &[u8]) {
    match text.strip_prefix(b"sep=") {
        Some([named, b'\r', b'\n', rest @ ..] | [named, b'\r' | b'\n', rest @ ..])
            if !b"\"\r\n".contains(named) =>
        {
            (Some(*named), rest)
        }
        _ => (None, text),
    }
}

/// The first rows that are not blank, and whether more text would add none.
fn count_delimiters(text: &[u8]) -> (Vec<Counts>, bool) {
    let (mut rows, mut row, mut is_quoted, mut may_open, mut is_blank) =
        (Vec::new(), [0; 3], false, true, true);
    for &byte in text.iter().take(BYTES_SEEN) {
        let delimiter = DELIMITERS.iter().position(|&known| known == byte).filter(|_| !is_quoted);
        delimiter.into_iter().for_each(|at| row[at] += 1);
        is_blank &= byte.is_ascii_whitespace();
        let toggles = byte == b'"' && (is_quoted || may_open) && row[0] == 0;
        is_quoted ^= toggles;
        may_open = toggles || delimiter.is_some() || byte == b'\n';
        if byte == b'\n' && !is_quoted {
            rows.extend((!is_blank).then_some(row));
            (row, is_blank) = ([0; 3], true);
            if rows.len() == ROWS_SEEN {
                return (rows, true);
            }
        }
    }
    let is_sure = text.len() >= BYTES_SEEN;
    rows.extend((is_sure || is_quoted && row != [0; 3]).then_some(row).filter(|_| rows.is_empty()));
    (rows, is_sure)
}

/// The header decides. Where it has several delimiters, the rows below say which is meant.
fn choose(rows: &[Counts], wanted: &[Column], text: &[u8]) -> io::Result<(Dialect, Option<Doubt>)> {
    let Some((header, below)) = rows.split_first() else {
        return Ok((Dialect::new(b',', true), None));
    };
    let occurs = |at: usize| below.iter().any(|row| row[at] > 0);
    let merit = |&at: &usize| {
        (below.iter().all(|row| row[at] == header[at]), occurs(at), at == 0, header[at], at == 1)
    };
    let best = (0..3).filter(|&at| header[at] > 0).max_by_key(merit);
    let last = &below[below.len().saturating_sub(2)..];
    let is_regular = |at: usize| last.iter().all(|row| row[at] > 0 && row[at] == last[0][at]);
    let has_title = !best.is_some_and(occurs) && !last.is_empty() && (0..3).any(is_regular);
    const ADVICE: &str =
        "take away any title above the header, or name the delimiter in a first line such as sep=|";
    match best {
        _ if has_title => {
            refuse!(Cause::UnsureDelimiter => "the first row is not divided as the next ones are: {ADVICE}")
        }
        Some(at @ 1..) if header[3 - at] > 0 && below.iter().all(|row| row[1..] == header[1..]) => {
            // In `1,5;2,5` the commas are decimal marks, and in `Lee, Ann;7` the comma is part of a text.
            let head = &text[..text.len().min(BYTES_SEEN)];
            let head = &head[..memchr::memchr_iter(b'\n', head).nth(ROWS_SEEN - 1).unwrap_or(head.len())];
            let is_within_cells = |delimiter: u8| {
                memchr::memchr_iter(delimiter, head).all(|at| {
                    match (head.get(at.wrapping_sub(1)), head.get(at + 1)) {
                        (Some(b'0'..=b'9'), Some(b'0'..=b'9')) => delimiter == b',',
                        (_, after) => after == Some(&b' '),
                    }
                })
            };
            let (taken, is_sure) = match [b';', b','].map(is_within_cells) {
                [false, true] if !wanted.iter().any(Column::is_name) => (b';', true),
                [true, false] if !wanted.iter().any(Column::is_name) => (b',', true),
                // A name that is found in the header settles it.
                _ => (DELIMITERS[at], wanted.iter().any(Column::is_name)),
            };
            Ok((Dialect::new(taken, true), (!is_sure).then_some(Doubt::Delimiter(taken))))
        }
        Some(at) => Ok((Dialect::new(DELIMITERS[at], at > 0), None)),
        None if wanted.iter().all(|column| column.is_name() || *column == Column::at(0)) => {
            Ok((Dialect::new(b'\n', true), None))
        }
        None => refuse!(Cause::UnsureDelimiter => "the first row has no tab, semicolon or comma: {ADVICE}"),
    }
}

fn place(column: &Column, header: &[u8], dialect: Dialect) -> io::Result<usize> {
    let name = match column {
        Column::Number(number) => return Ok(number.get() - 1),
        Column::Name(name) => name.as_bytes(),
    };
    let dialect = Dialect { has_quotes: true, ..dialect };
    let names = Vec::from_iter(dialect.cells(header).map(|cell| dialect.value(&header[cell]).to_vec()));
    let bare = |own: &'_ [u8]| {
        String::from_utf8_lossy(own).trim_start_matches('#').trim().trim_matches('"').to_lowercase()
    };
    let mut places = Vec::from_iter((0..names.len()).filter(|&at| names[at] == name));
    if places.is_empty() {
        places.extend((0..names.len()).filter(|&at| bare(&names[at]) == bare(name)));
    }
    match places[..] {
        [only] => Ok(only),
        [first, second, ..] => {
            refuse!("columns {} and {} are both called {column}; give the number", first + 1, second + 1)
        }
        [] => {
            let shown = Vec::from_iter(
                names.iter().take(12).map(|own| Escaped(&own[..own.len().min(40)]).to_string()),
            );
            let more = if names.len() > shown.len() { ", …" } else { "" };
            refuse!(
                "no column is called {column}; the header has {}{more} (take away any title above it)",
                shown.join(", ")
            )
        }
    }
}
