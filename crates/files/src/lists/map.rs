//! Reading a map: strings and their replacements, as spreadsheets save them.

use std::io;

use super::list::MAX_BYTES;
use super::rows::{Row, Rows};
use super::{List, ListReader, Unsure, Values};
use crate::cause::{refuse, within};
use crate::tables::{Column, DELIMITERS, Doubt, without_declaration};
use crate::{Cause, Escaped, Input, Notice, Source};

/// Keys, and the values that replace them.
#[derive(Debug, Default)]
pub struct Map {
    pub(crate) keys: List,
    pub(crate) values: Values,
    /// The line on which each row begins, from 1.
    pub(crate) lines: Vec<usize>,
    /// The first line with a cell that begins or ends with a space and is not in quotes.
    padded_line: Option<usize>,
    /// The line that was skipped as the header, if it looks like a title.
    title_line: Option<usize>,
}

/// What headers call their columns.
const NAMES: &str = "old new from to find search replace replacement original key value pattern before after source \
    target name word term string text wrong right correct correction";

impl ListReader {
    /// Reads a map. It has two columns, unless [`field`](Self::field) or [`label`](Self::label) choose them in a wider table.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and when a guess of the encoding would decide a cell.
    pub fn read_map<'a>(&self, input: impl Into<Input<'a>>) -> io::Result<Map> {
        let input = input.into();
        let source = input.source().clone();
        Map::read(input, &source, self).map_err(|error| within(&source, error))
    }
}

impl Map {
    /// The first column, with what there is to say of the map as its notices.
    pub fn keys(&self) -> &List {
        &self.keys
    }

    /// The value of the key at a 0-based place.
    pub fn value(&self, row: usize) -> &[u8] {
        self.values.get(row)
    }

    fn read(input: Input<'_>, source: &Source, reader: &ListReader) -> io::Result<Self> {
        let mut text = reader.clone().unsure(Unsure::Refuse).text(input, MAX_BYTES)?;
        let mut map = match reader.is_table() {
            true => Self::of_columns(std::mem::take(&mut text.bytes), reader)?,
            false => Self::parse(&text.bytes, reader)?,
        };
        text.check_sure(map.keys.patterns().chain((0..map.keys.len()).map(|row| map.values.get(row))))?;
        let warnings = [
            map.keys.is_empty().then(|| "the map has no rows".to_owned()),
            map.title_line.filter(|_| !map.keys.is_empty()).map(|line| format!("line {line}: skipping the header skips only this title, so the next row is a rule")),
            map.padded_line.map(|line| {
                format!("line {line}: the space at the edge of a cell counts; if it is meant, put the cell in quotes")
            }),
        ];
        text.notices.extend(warnings.into_iter().flatten().map(|warning| Notice::remark(source, warning)));
        map.keys.notices = text.notices;
        Ok(map)
    }

    fn push(&mut self, line: usize, key: &[u8], value: &[u8], is_padded: bool) -> io::Result<()> {
        self.keys.push(key).map_err(|error| within(format_args!("line {line}"), error))?;
        self.values.push(value);
        self.lines.push(line);
        self.padded_line = self.padded_line.or(is_padded.then_some(line));
        Ok(())
    }

    /// Two columns of a wider table.
    fn of_columns(text: Vec<u8>, reader: &ListReader) -> io::Result<Self> {
        let (label, mut map, mut has_value) =
            (reader.label.clone().unwrap_or(Column::at(1)), Self::default(), false);
        let doubt = reader.for_each_cell(text, Some(label.clone()), |line, key, value, is_padded| {
            has_value |= !value.is_empty();
            map.push(line, key, value, is_padded)
        })?;
        doubt.map_or(Ok(()), Doubt::refuse_writing)?;
        if !has_value && !map.keys.is_empty() && !label.is_name() {
            refuse!("column {label} is empty or absent in every row, which would delete every string");
        }
        Ok(map)
    }

    /// Parses the decoded text of a map of two columns. Unless the reader names the delimiter, it is the one that a
    /// first line of `sep=;` names, or else the one that gives two columns.
    fn parse(text: &[u8], reader: &ListReader) -> io::Result<Self> {
        let (declared, rest) = without_declaration(text);
        let rows = |delimiter| Rows::new(text, text.len() - rest.len(), delimiter, reader.is_cleaned);
        let read = |delimiter| Self::of_rows(rows(delimiter), reader.has_header);
        if let Some(delimiter) = reader.delimiter.or(declared) {
            return read(delimiter);
        }
        let first_rule = |delimiter| {
            let mut rows = rows(delimiter);
            if reader.has_header {
                rows.next()?;
            }
            rows.next().map(|row| row.map(Row::columns))
        };
        // The first row decides. If nothing splits it in two, the nearest miss gives the most useful error.
        let fit = |&delimiter: &u8| match first_rule(delimiter) {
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
            [b';', b','] => match (read(b';'), read(b',')) {
                (Ok(map), Ok(_)) if !map.keys.is_empty() => refuse!(
                    Cause::UnsureDelimiter => "the columns could be divided at commas or at semicolons"
                ),
                (Ok(map), _) | (_, Ok(map)) => Ok(map),
                (Err(error), _) => Err(error),
            },
            ref fitting => read(fitting[0]),
        }
    }

    fn of_rows(mut rows: Rows<'_>, has_header: bool) -> io::Result<Self> {
        let mut map = Self::default();
        if has_header && let Some(Row { line, cells, .. }) = rows.next()? {
            let is_title = cells.len() < 2 || cells.get(1).is_empty() || cells.get(0).starts_with(b"# ");
            map.title_line = is_title.then_some(*line);
        }
        while let Some(row) = rows.next()? {
            let line = row.line;
            if let (Some(title), true) = (map.title_line, map.keys.is_empty() && may_be_header(row)) {
                refuse!(
                    "line {title} is a title, so line {line} may be the header; take away the rows above the header"
                );
            }
            match row.columns() {
                2 if row.cells.get(0).is_empty() => refuse!("line {line}: the first column is empty"),
                2 => {}
                1 => refuse!(
                    Cause::TooFewColumns => "line {line}: one column, where a map has two, divided alike on every line by a tab, \
                     a comma or a semicolon"
                ),
                columns => refuse!(
                    Cause::TooManyColumns => "line {line}: {columns} columns, where a map has two; put a cell that holds '{}' in quotes",
                    Escaped(&[rows.dialect.delimiter])
                ),
            }
            map.push(line, row.cells.get(0), row.cells.get(1), !row.padded.is_empty())?;
        }
        Ok(map)
    }
}

/// For the row below a title.
fn may_be_header(row: &Row) -> bool {
    let is_name = |word: &[u8]| NAMES.split(' ').any(|name| word.eq_ignore_ascii_case(name.as_bytes()));
    let first = row.cells.get(0);
    row.follows_a_gap || first.starts_with(b"# ") || first.split(|byte| b" _-".contains(byte)).any(is_name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pairs(map: &Map) -> Vec<[String; 2]> {
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        map.keys.patterns().enumerate().map(|(row, key)| [text(key), text(map.values.get(row))]).collect()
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
                pairs(
                    &Map::parse(text.as_bytes(), &ListReader::default().table(Some(delimiter), false))
                        .unwrap()
                ),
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
                pairs(&Map::parse(text.as_bytes(), &ListReader::default()).unwrap())[0],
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
            ("1,5;x", "at commas or at semicolons"),
        ] {
            let error = Map::parse(text.as_bytes(), &ListReader::default()).unwrap_err().to_string();
            assert!(error.contains(message), "{text:?}: {error}");
        }
    }
}
