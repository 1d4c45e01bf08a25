//! Writing into a cell so that its record stays valid and reads as intended.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use crate::cause::refuse;
use crate::records::{Cell, Spelling, escape_json};
use crate::scan::Chunk;
use crate::tables::{DELIMITERS, Dialect};
use crate::{Escape, Escaped};

/// A part of a chunk, and what is stored in its place.
pub(super) type Change = (Range<usize>, Vec<u8>);

/// `value` as it is written into `cell`, or into the text if that has no cells. The quotes of a table are left to [`quote`].
#[inline]
pub(super) fn escaped<'v>(chunk: &Chunk<'_>, cell: Option<&Cell>, value: Cow<'v, [u8]>) -> Cow<'v, [u8]> {
    let is_json =
        cell.is_some_and(|cell| matches!(cell.spelling, Spelling::JsonString | Spelling::JsonLiteral));
    let times = usize::from(chunk.view.escapes.has(Escape::Json)) + usize::from(is_json);
    (0..times).fold(value, |value, _| escape_json(&value).map_or(value, Cow::Owned))
}

/// Adds to all the changes of one cell those that its quotes need.
pub(super) fn quote(chunk: &Chunk<'_>, cell: &Cell, changes: &mut Vec<Change>) -> io::Result<()> {
    let (text, Range { start, end }) = (chunk.text(), cell.stored());
    match (cell.spelling, chunk.parsed.dialect) {
        (Spelling::JsonLiteral, _) if changes.iter().any(|(old, new)| text[old.clone()] != *new) => {
            changes.insert(0, (start..start, b"\"".into()));
            changes.push((end..end, b"\"".into()));
        }
        (Spelling::Table, Some(dialect)) => {
            quote_in_table(text, start..end, dialect.of_cell(&text[start..end]), changes)?
        }
        _ => {}
    }
    Ok(())
}

fn quote_in_table(
    text: &[u8],
    cell: Range<usize>,
    dialect: Dialect,
    changes: &mut Vec<Change>,
) -> io::Result<()> {
    let breaks_cell = |new: &[u8]| new.iter().any(|&byte| [dialect.delimiter, b'\n', b'\r'].contains(&byte));
    if !dialect.has_quotes {
        if let Some((_, new)) = changes.iter().find(|(_, new)| breaks_cell(new)) {
            refuse!(
                "\"{}\" cannot be written into a cell: under this delimiter a table has no quotes",
                Escaped(new)
            );
        }
        return Ok(());
    }
    // The part that is outside quotes: none, all, or what follows the closing one.
    let bare = cell.start + dialect.quoted_len(&text[cell.clone()]).unwrap_or(0).min(cell.len())..cell.end;
    let is_alone = (cell.start == 0 || text[cell.start - 1] == b'\n') && b"\r\n".contains(&text[cell.end]);
    let is_emptied =
        changes.iter().map(|(old, new)| if new.is_empty() { old.len() } else { 0 }).sum::<usize>()
            == cell.len();
    let may_begin_with_quote = changes[0].0.start == cell.start && text[cell.clone()].contains(&b'"');
    // A table of one column does not show which delimiter its readers will take.
    let is_special = |byte: &u8| *byte == b'"' || (dialect.delimiter == b'\n' && DELIMITERS.contains(byte));
    let needs_quotes = changes.iter().any(|(_, new)| breaks_cell(new) || new.iter().any(is_special));
    if bare == cell && !(needs_quotes || may_begin_with_quote || (is_alone && is_emptied)) {
        return Ok(());
    }
    for (_, new) in changes.iter_mut().filter(|(_, new)| new.contains(&b'"')) {
        *new = Vec::from_iter(new.split(|&byte| byte == b'"')).join(&b"\"\""[..]);
    }
    if bare.is_empty() {
        return Ok(());
    }
    // The quotes come to stand around all of the cell, so those that were text are doubled.
    let first = if bare == cell {
        (cell.start..cell.start, b"\"".into())
    } else {
        (bare.start - 1..bare.start, Vec::new())
    };
    let doubled = bare.filter(|&at| text[at] == b'"').map(|at| (at..at + 1, b"\"\"".into()));
    let is_kept = |(part, _): &Change| {
        let next = changes.partition_point(|(old, _)| old.end <= part.start);
        changes.get(next).is_none_or(|(old, _)| old.start >= part.end)
    };
    let added = Vec::from_iter([first].into_iter().chain(doubled).filter(is_kept));
    changes.extend(added.into_iter().chain([(cell.end..cell.end, b"\"".into())]));
    changes.sort_by_key(|(old, _)| (old.start, old.end));
    Ok(())
}
