//! Reading a map: two columns, as spreadsheets save them.
//!
//! The parser is stricter than the usual CSV readers, which let a stray quote swallow the rest of the file.

use std::io;

use super::{Patterns, Syntax};
use crate::encoding::UTF8_MARK;
use crate::error::{refuse, within};
use crate::escape;

/// The delimiters that are recognised without being named.
const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

/// Keys, and the values that replace them.
#[derive(Debug)]
pub struct Map {
    /// The first column.
    pub keys: Patterns,
    /// The second column.
    pub values: Values,
    /// The line on which each row begins, from 1.
    pub lines: Vec<usize>,
    /// The first line with a cell that begins or ends with a space and is not in quotes.
    pub padded_line: Option<usize>,
}

/// Texts that may be empty, in one buffer.
#[derive(Debug, Default)]
pub struct Values {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Values {
    /// Adds one at the end.
    pub fn push(&mut self, value: &[u8]) {
        self.bytes.extend_from_slice(value);
        self.ends.push(self.bytes.len());
    }

    /// The text at a 0-based place.
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Whether all of them are ASCII.
    pub fn is_ascii(&self) -> bool {
        self.bytes.is_ascii()
    }
}

impl Map {
    /// Parses the decoded text of a map. Without a `delimiter`, it is the one that a first line of `sep=;`
    /// names, or else the one that gives two columns. With `header`, the first row is skipped.
    pub fn parse(text: &[u8], delimiter: Option<u8>, header: bool) -> io::Result<Self> {
        let (declared, text) = match text {
            [b's', b'e', b'p', b'=', declared, b'\r' | b'\n', ..] => (Some(*declared), &text[5..]),
            _ => (None, text),
        };
        let rows = |delimiter| Rows { rest: text, line: 1, delimiter, skip: header, row: Row::default() };
        if let Some(delimiter) = delimiter.or(declared) {
            return Self::read(rows(delimiter));
        }
        // The first row decides. If nothing splits it in two, the nearest miss gives the most useful error.
        let fit = |&delimiter: &u8| match rows(delimiter).next().map(|row| row.map(Row::columns)) {
            Ok(Some(2)) => 4,
            Ok(None) => 3,
            Ok(Some(3..)) => 2,
            Ok(Some(_)) => 1,
            Err(_) => 0,
        };
        let best = DELIMITERS.iter().map(fit).max();
        match DELIMITERS.into_iter().filter(|delimiter| Some(fit(delimiter)) == best).collect::<Vec<_>>()[..]
        {
            // Commas and semicolons are common within cells; tabs are not.
            [b';', b','] => match (Self::read(rows(b';')), Self::read(rows(b','))) {
                (Ok(map), Ok(_)) if !map.keys.is_empty() => refuse!(
                    "the columns could be divided at commas or at semicolons: pass --delimiter , or --delimiter ';'"
                ),
                (Ok(map), _) | (_, Ok(map)) => Ok(map),
                (Err(error), _) => Err(error),
            },
            ref fitting => Self::read(rows(fitting[0])),
        }
    }

    fn read(mut rows: Rows<'_>) -> io::Result<Self> {
        let keys = Patterns::new(Syntax::Text);
        let mut map = Self { keys, values: Values::default(), lines: Vec::new(), padded_line: None };
        while let Some(row) = rows.next()? {
            let line = row.line;
            match row.columns() {
                2 if row.cells.get(0).is_empty() => refuse!("line {line}: the first column is empty"),
                2 => {}
                1 => refuse!(
                    "line {line}: one column, where a map has two, divided alike on every line by a tab, \
                     a comma or a semicolon (--delimiter names it; --header skips a title row)"
                ),
                columns => refuse!(
                    "line {line}: {columns} columns, where a map has two; put a cell that holds '{}' in quotes",
                    escape::text([rows.delimiter])
                ),
            }
            map.keys.push(row.cells.get(0)).map_err(|error| within(format_args!("line {line}"), error))?;
            map.values.push(row.cells.get(1));
            map.lines.push(line);
            map.padded_line = map.padded_line.or(row.padded.then_some(line));
        }
        Ok(map)
    }
}

#[derive(Default)]
struct Row {
    line: usize,
    cells: Values,
    quoted: bool,
    padded: bool,
}

impl Row {
    /// Empty cells after the second do not count: a spreadsheet writes them for columns that were once used.
    fn columns(&self) -> usize {
        let ends = &self.cells.ends;
        (2..ends.len())
            .rfind(|&index| ends[index] > ends[index - 1])
            .map_or(ends.len().min(2), |last| last + 1)
    }

    fn is_blank(&self) -> bool {
        let bytes = &self.cells.bytes;
        bytes.is_empty() || (!self.quoted && self.cells.ends.len() == 1 && bytes.trim_ascii().is_empty())
    }
}

struct Rows<'a> {
    rest: &'a [u8],
    line: usize,
    delimiter: u8,
    /// Whether the header is still to come.
    skip: bool,
    row: Row,
}

impl Rows<'_> {
    /// The next row that is neither blank nor the header.
    fn next(&mut self) -> io::Result<Option<&Row>> {
        while !self.rest.is_empty() {
            self.read_row()?;
            if !self.row.is_blank() && !std::mem::take(&mut self.skip) {
                return Ok(Some(&self.row));
            }
        }
        Ok(None)
    }

    fn read_row(&mut self) -> io::Result<()> {
        self.row.cells.bytes.clear();
        self.row.cells.ends.clear();
        (self.row.line, self.row.quoted, self.row.padded) = (self.line, false, false);
        // Where files were joined. A key that is nothing but the mark is meant.
        let unmarked = self.rest.strip_prefix(UTF8_MARK).filter(|rest| rest.first() != Some(&self.delimiter));
        self.rest = unmarked.filter(|_| self.line > 1).unwrap_or(self.rest);
        loop {
            if self.rest.starts_with(b"\"") {
                self.read_quoted()?
            } else {
                self.read_bare()
            }
            match self.rest {
                [] => return Ok(()),
                [first, rest @ ..] if *first == self.delimiter => self.rest = rest,
                [b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                    (self.rest, self.line) = (rest, self.line + 1);
                    return Ok(());
                }
                _ => refuse!("line {}: text after a closing quote; {QUOTING}", self.row.line),
            }
        }
    }

    fn read_bare(&mut self) {
        let len = memchr::memchr3(self.delimiter, b'\r', b'\n', self.rest).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(len);
        self.row.padded |= cell.starts_with(b" ") || cell.ends_with(b" ");
        self.row.cells.push(cell);
        self.rest = rest;
    }

    fn read_quoted(&mut self) -> io::Result<()> {
        self.row.quoted = true;
        loop {
            let inside = &self.rest[1..];
            let Some(len) = memchr::memchr(b'"', inside) else {
                refuse!("line {}: a quote is never closed; {QUOTING}", self.row.line);
            };
            self.line += memchr::memchr_iter(b'\n', &inside[..len]).count();
            self.rest = &inside[len + 1..];
            if !self.rest.starts_with(b"\"") {
                self.row.cells.push(&inside[..len]);
                return Ok(());
            }
            // Of a doubled quote, the first is text and the second opens the next stretch.
            self.row.cells.bytes.extend_from_slice(&inside[..=len]);
        }
    }
}

const QUOTING: &str =
    r#"a cell that begins with a quote is written in quotes, with its own doubled: """a"" b""#;

#[cfg(test)]
mod tests {
    use super::*;

    fn pairs(map: &Map) -> Vec<[String; 2]> {
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        map.keys.iter().enumerate().map(|(row, key)| [text(key), text(map.values.get(row))]).collect()
    }

    /// However a table is saved, reading it with its delimiter gives the table back.
    #[test]
    fn saved_tables_read_back() {
        let random = &mut fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let (delimiter, end) =
                (random.choice(DELIMITERS).unwrap(), ["\n", "\r\n", "\r"][random.usize(..3)]);
            let symbols = ['a', 'ż', ' ', '"', ',', ';', '\t', '\n', '\r'];
            let mut cell =
                |least| (0..random.usize(least..4)).map(|_| random.choice(symbols).unwrap()).collect();
            let table: Vec<[String; 2]> = (0..3).map(|_| [cell(1), cell(0)]).collect();
            let mut text = String::new();
            for row in &table {
                let mut saved = row.clone().map(|cell| {
                    let bare = !cell.contains([delimiter as char, '\n', '\r']) && !cell.starts_with('"');
                    if bare && random.bool() { cell } else { format!("\"{}\"", cell.replace('"', "\"\"")) }
                })[..]
                    .to_vec();
                saved.resize(random.usize(2..4), String::new());
                text += &(saved.join(&char::from(delimiter).to_string()) + &end.repeat(random.usize(1..3)));
            }
            assert_eq!(
                pairs(&Map::parse(text.as_bytes(), Some(delimiter), false).unwrap()),
                table,
                "{text:?}"
            );
        }
    }

    #[test]
    fn the_delimiter_is_the_one_that_gives_two_columns() {
        for (text, key, value) in [
            ("a,b;c\td,e", "a,b;c", "d,e"),
            ("a,b;c\nd;e", "a,b", "c"),
            ("a;b,c\nd,e", "a;b", "c"),
            ("\"a,b\";\"c;d\"", "a,b", "c;d"),
            ("sep=,\r\na;b,c", "a;b", "c"),
            (";;\n \na;;\n", "a", ""),
            (",,\na,b,\n", "a", "b"),
        ] {
            assert_eq!(
                pairs(&Map::parse(text.as_bytes(), None, false).unwrap())[0],
                [key, value],
                "{text:?}"
            );
        }
    }

    #[test]
    fn a_malformed_row_is_named() {
        for (text, message) in [
            ("a,b\n\nc", "line 3: one column"),
            ("a\tb\nc,d", "line 2: one column"),
            ("a,b,c", "line 1: 3 columns"),
            ("\"a\nb\",c\n,d", "line 3: the first column is empty"),
            ("a,b\nc,\"d\ne,f", "line 2: a quote is never closed"),
            ("a,b\n\"c\"d,e", "line 2: text after a closing quote"),
            ("1,5;x", "--delimiter"),
        ] {
            let error = Map::parse(text.as_bytes(), None, false).unwrap_err().to_string();
            assert!(error.contains(message), "{text:?}: {error}");
        }
    }
}
