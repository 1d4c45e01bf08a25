//! Rows and cells, as the `csv` crate reads them: a quote counts only at the start of a cell.

use std::ops::Range;

use memchr::{memchr, memchr3, memrchr};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    /// A newline, if there is one column.
    pub delimiter: u8,
    pub has_quotes: bool,
    /// Whether a CR alone ends a row for [`row_len`](Self::row_len).
    pub ends_at_cr: bool,
}

/// How far a text has been searched for the end of a row.
#[derive(Default)]
pub(crate) struct Quoting {
    at: usize,
    pub is_open: bool,
    /// Just after the last closing quote, where another quote is a doubled one.
    closed_at: usize,
}

impl Dialect {
    pub fn new(delimiter: u8, has_quotes: bool) -> Self {
        Self { delimiter, has_quotes, ends_at_cr: false }
    }

    /// The end of the last whole row, or 0. The text begins with a row, and may have grown since the last call.
    pub fn last_row_end(self, text: &[u8], state: &mut Quoting) -> usize {
        let mut end = 0;
        while state.at < text.len() {
            let rest = &text[state.at..];
            let len = self.has_quotes.then(|| memchr(b'"', rest)).flatten().unwrap_or(rest.len());
            if !state.is_open {
                end = memrchr(b'\n', &rest[..len]).map_or(end, |newline| state.at + newline + 1);
            }
            state.at += len;
            if len < rest.len() {
                self.pass_quote(text, state);
            }
        }
        end
    }

    /// The length of the first row with its newline, if it has one.
    pub fn row_len(self, text: &[u8]) -> Option<usize> {
        let [quote, cr] = [(self.has_quotes, b'"'), (self.ends_at_cr, b'\r')]
            .map(|(counts, byte)| if counts { byte } else { b'\n' });
        let mut state = Quoting::default();
        loop {
            state.at += memchr3(b'\n', quote, cr, &text[state.at..])?;
            match text[state.at] {
                b'"' => self.pass_quote(text, &mut state),
                _ if state.is_open => state.at += 1,
                _ => return Some(state.at + 1 + usize::from(text[state.at..].starts_with(b"\r\n"))),
            }
        }
    }

    fn pass_quote(self, text: &[u8], state: &mut Quoting) {
        if std::mem::take(&mut state.is_open) {
            state.closed_at = state.at + 1;
        } else {
            state.is_open =
                state.at == state.closed_at || [b'\n', self.delimiter].contains(&text[state.at - 1]);
        }
        state.at += 1;
    }

    /// Where the cells of a row are, quotes included. The row's line end is no part of the last.
    pub fn cells(self, row: &[u8]) -> impl Iterator<Item = Range<usize>> {
        let row = row.strip_suffix(b"\n").unwrap_or(row);
        let (row, mut start) = (row.strip_suffix(b"\r").unwrap_or(row), 0);
        std::iter::from_fn(move || {
            let rest = row.get(start..)?;
            let quoted = self.quoted_len(rest).unwrap_or(0).min(rest.len());
            // Most cells are too short to pay for a vector search.
            let len = rest[quoted..]
                .iter()
                .position(|&byte| byte == self.delimiter)
                .map_or(rest.len(), |at| quoted + at);
            start += len + 1;
            Some(start - len - 1..start - 1)
        })
    }

    /// If the text begins with a quote: the length up to and with the one that closes it, or past its end.
    pub fn quoted_len(self, text: &[u8]) -> Option<usize> {
        (self.has_quotes && text.first() == Some(&b'"')).then(|| closing(text) + 1)
    }

    /// What a cell says, and for each of those bytes its place in the cell; the cell itself has neither copied.
    pub fn value<'a>(self, cell: &'a [u8], spare: &'a mut Vec<u8>) -> Value<'a> {
        let Some(len) = self.quoted_len(cell) else { return Value { text: cell, cell, is_quoted: false } };
        let inside = &cell[1..len - 1];
        if inside.len() + 2 == cell.len() && !inside.contains(&b'"') {
            return Value { text: inside, cell, is_quoted: true };
        }
        spare.clear();
        spare.extend(unquoted(cell).map(|at| cell[at]));
        Value { text: spare, cell, is_quoted: true }
    }
}

/// What a cell says.
pub(crate) struct Value<'a> {
    pub text: &'a [u8],
    cell: &'a [u8],
    is_quoted: bool,
}

impl Value<'_> {
    /// For each byte of the text, its place in the cell.
    pub fn places(&self) -> Vec<usize> {
        if self.is_quoted { unquoted(self.cell).collect() } else { (0..self.cell.len()).collect() }
    }
}

/// The place of the quote that closes the one at the start, or the end.
fn closing(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(len) = memchr(b'"', &text[at..]) {
        if text.get(at + len + 1) != Some(&b'"') {
            return at + len;
        }
        at += len + 2;
    }
    text.len()
}

/// The places of what a quoted cell says.
fn unquoted(cell: &[u8]) -> impl Iterator<Item = usize> {
    let (end, mut is_second) = (closing(cell), true);
    let inside = (1..end).filter(move |&at| {
        is_second ^= cell[at] == b'"';
        is_second
    });
    inside.chain(end + 1..cell.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_cells_are_those_of_the_csv_crate_wherever_the_text_is_cut() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..20_000 {
            let dialect = Dialect::new(b',', random.u8(..8) > 0);
            let pieces = ["a", "b", ",", "\"", "\"", "\n", "\r\n"];
            let text =
                String::from_iter((0..random.usize(..16)).map(|_| random.choice(pieces).unwrap())) + "\n";
            let (text, mut rows, mut start, mut state) = (text.as_bytes(), Vec::new(), 0, Quoting::default());
            for cut in (1..=text.len()).filter(|&cut| cut == text.len() || random.bool()) {
                let end = dialect.last_row_end(&text[start..cut], &mut state);
                let mut chunk = &text[start..start + end];
                while let Some(row) = dialect.row_len(chunk).and_then(|len| chunk.split_off(..len)) {
                    let value = |cell| dialect.value(&row[cell], &mut Vec::new()).text.to_vec();
                    rows.extend(
                        (!row.trim_ascii().is_empty()).then(|| Vec::from_iter(dialect.cells(row).map(value))),
                    );
                }
                assert!(chunk.is_empty());
                if end > 0 {
                    (start, state) = (start + end, Quoting::default());
                }
            }
            let mut reader = csv::ReaderBuilder::new();
            let reader =
                reader.has_headers(false).flexible(true).quoting(dialect.has_quotes).from_reader(text);
            let mut wanted = Vec::from_iter(
                reader.into_byte_records().map(|row| Vec::from_iter(row.unwrap().iter().map(Vec::from))),
            );
            // The crate lets an unclosed quote run to the end.
            wanted.truncate(wanted.len() - usize::from(start < text.len()));
            assert_eq!(rows, wanted, "{}", text.escape_ascii());
        }
    }
}
