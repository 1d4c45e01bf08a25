//! Rows and cells, as the `csv` crate reads them: a quote counts only at the start of a cell.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    /// A newline, if there is one column.
    pub delimiter: u8,
    pub has_quotes: bool,
    /// Whether a CR alone ends a row for [`row_len`](Self::row_len).
    pub ends_at_cr: bool,
}

impl Dialect {
    pub fn new(delimiter: u8, has_quotes: bool) -> Self {
        Self { delimiter, has_quotes, ends_at_cr: false }
    }

    /// The length of the first row with its newline, if it has one.
    pub fn row_len(self, text: &[u8]) -> Option<usize> {
        let [quote, cr] = [(self.has_quotes, b'"'), (self.ends_at_cr, b'\r')]
            .map(|(counts, byte)| if counts { byte } else { b'\n' });
        // Just after a closing quote, another quote is a doubled one.
        let (mut at, mut is_open, mut closed_at) = (0, false, 0);
        loop {
            at += memchr3(b'\n', quote, cr, &text[at..])?;
            match text[at] {
                b'"' if is_open => (is_open, closed_at) = (false, at + 1),
                b'"' => is_open = at == closed_at || [b'\n', self.delimiter].contains(&text[at - 1]),
                _ if is_open => {}
                _ => return Some(at + 1 + usize::from(text[at..].starts_with(b"\r\n"))),
            }
            at += 1;
        }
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

    /// What a cell says.
    pub fn value(self, cell: &[u8]) -> Cow<'_, [u8]> {
        if self.quoted_len(cell).is_none() {
            return cell.into();
        }
        let mut value = Cow::<[u8]>::default();
        unquoted(cell).for_each(|part| {
            if value.is_empty() { value = cell[part].into() } else { value.to_mut().extend(&cell[part]) }
        });
        value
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

/// The parts of a quoted cell that it reads as. One that ends with the first of a doubled quote is followed by a gap of one.
#[inline]
pub(crate) fn unquoted(cell: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let (mut at, mut is_open) = (1, true);
    std::iter::from_fn(move || {
        let rest = cell.get(at..).filter(|rest| !rest.is_empty())?;
        let quote = is_open.then(|| memchr(b'"', rest)).flatten().unwrap_or(rest.len());
        is_open = rest.get(quote + 1) == Some(&b'"');
        let part = at..at + quote + usize::from(is_open);
        at = part.end + 1;
        Some(part)
    })
}

#[cfg(test)]
mod tests {
    use super::super::Scanner;
    use super::*;

    #[test]
    fn rows_and_cells_are_those_of_the_csv_crate_wherever_the_text_is_cut() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..20_000 {
            let dialect = Dialect::new(b',', random.u8(..8) > 0);
            let pieces =
                ["a", "a stretch that takes up a good part of a tile", ",", "\"", "\"", "\n", "\r\n"];
            let text =
                String::from_iter((0..random.usize(..16)).map(|_| random.choice(pieces).unwrap())) + "\n";
            let (text, mut rows, mut start, mut state) = (text.as_bytes(), Vec::new(), 0, Scanner::default());
            for cut in (1..=text.len()).filter(|&cut| cut == text.len() || random.bool()) {
                let end = state.scan(dialect, &text[start..cut], 0).unwrap_or(0);
                let marked = state
                    .places
                    .get()
                    .iter()
                    .map(|&at| at as usize)
                    .filter(|&at| at < end && b",\n".contains(&text[start + at]));
                let (mut marked, mut row_start) = (marked, 0);
                let mut chunk = &text[start..start + end];
                while let Some(row) = dialect.row_len(chunk).and_then(|len| chunk.split_off(..len)) {
                    let ends = dialect.cells(row).skip(1).map(|cell| cell.start - 1).chain([row.len() - 1]);
                    ends.for_each(|end| {
                        assert_eq!(marked.next(), Some(row_start + end), "{}", text.escape_ascii())
                    });
                    row_start += row.len();
                    let value = |cell| dialect.value(&row[cell]).to_vec();
                    rows.extend(
                        (!row.trim_ascii().is_empty()).then(|| Vec::from_iter(dialect.cells(row).map(value))),
                    );
                }
                assert!(chunk.is_empty() && marked.next().is_none());
                if end > 0 {
                    (start, state) = (start + end, Scanner::default());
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
