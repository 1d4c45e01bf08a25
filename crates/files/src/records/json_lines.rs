//! What is JSON Lines, and what to say of a text that is not or that lacks a name.

use std::io;

use super::json::{DEEPEST, Fault, Scanner, Scratch};
use super::names::Names;
use super::view::Cells;
use crate::cause::refuse;
use crate::encoding::UTF8_MARK;
use crate::{Cause, Column, Escaped};

/// The keys in this many bytes at the start of a chunk are listed in an error, and this many of them.
const BYTES_SEEN: usize = 16 << 10;
pub(super) const KEYS_SHOWN: usize = 24;

/// Where the first object of a text begins, if the text begins with one or with an array of them. `Err` if it is too short
/// to tell. A table whose first cell begins with a brace, as a GUID does, has no key after that.
pub(crate) fn first_object(text: &[u8]) -> Result<Option<(usize, bool)>, ()> {
    let rest = text.strip_prefix(UTF8_MARK).unwrap_or(text).trim_ascii_start();
    let (rest, is_array) =
        rest.strip_prefix(b"[").map_or((rest, false), |rest| (rest.trim_ascii_start(), true));
    match rest.strip_prefix(b"{").map(<[u8]>::trim_ascii_start) {
        Some([b'"' | b'}', ..]) => Ok(Some((text.len() - rest.len(), is_array))),
        Some([]) => Err(()),
        None if rest.is_empty() || UTF8_MARK.starts_with(text) => Err(()),
        _ => Ok(None),
    }
}

/// Whether a text is JSON Lines, or `None` if more of it is needed. A document of many lines is an error.
pub(super) fn detect(text: &[u8], is_whole: bool) -> io::Result<Option<bool>> {
    let (start, is_array) = match first_object(text) {
        Ok(Some(first)) => first,
        result => return Ok((result.is_ok() || is_whole).then_some(false)),
    };
    let lines = Vec::from_iter(memchr::memchr_iter(b'\n', &text[start..]).take(3).map(|at| start + at));
    let is_document = is_array || {
        let Some(&last) = lines.last() else { return Ok(None) };
        let (names, mut scratch, mut cells) = (Names::new(&[]), Scratch::default(), Cells::default());
        let mut scanner = Scanner::new(&text[..last], &names, &mut scratch, &mut cells);
        scanner.spans_lines = true;
        // A first record that was cut short may take in the second, but then the third is no part of it.
        match scanner.value(start) {
            Ok(end) => end > lines[0],
            Err(Fault::Syntax(at)) if at == last && lines.len() < 3 && !is_whole => return Ok(None),
            Err(Fault::Syntax(at)) => {
                (at == last && lines.len() == 3) || text[start..lines[0]].trim_ascii() == b"{"
            }
            Err(Fault::TooDeep) => false,
        }
    };
    if is_document {
        refuse!(Cause::JsonDocument => "it is a JSON document, and not JSON Lines with one object on each line");
    }
    Ok(Some(true))
}

/// The names of the values in the first lines of a text.
pub(super) fn keys(text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let end = memchr::memchr(b'\n', text.get(BYTES_SEEN..).unwrap_or_default())
        .map_or(text.len(), |at| BYTES_SEEN + at + 1);
    let (names, mut scratch, mut cells, mut at) = (Names::new(&[]), Scratch::default(), Cells::default(), 0);
    let mut scanner = Scanner::new(&text[..end], &names, &mut scratch, &mut cells);
    scanner.keys = Some(Default::default());
    while at < end
        && let Ok((next, _)) = scanner.line(at)
    {
        at = next;
    }
    scanner.keys.unwrap_or_default().seen.into_iter()
}

/// The error for a name that no record has.
pub(super) fn lacking(name: &str, keys: impl ExactSizeIterator<Item: AsRef<[u8]>>) -> io::Error {
    let more = if keys.len() > KEYS_SHOWN { ", …" } else { "" };
    let shown = |key: &[u8]| Escaped(&key[..key.len().min(60)]).to_string();
    let keys = Vec::from_iter(keys.take(KEYS_SHOWN).map(|key| shown(key.as_ref()))).join(", ");
    let seen =
        if keys.is_empty() { "no key was seen".into() } else { format!("the keys seen are {keys}{more}") };
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("no record has \"{}\"; {seen}", Escaped(name.as_bytes())),
    )
}

pub(super) fn too_deep() -> String {
    format!("arrays and objects are nested past the limit of {DEEPEST}")
}

/// The cells of a whole list: objects one after another or in arrays, over any number of lines. Each is a record.
pub(crate) fn read_list(text: &[u8], fields: &[Column]) -> io::Result<Cells> {
    let (names, mut scratch, mut cells) = (Names::new(fields), Scratch::default(), Cells::default());
    cells.begin(b'\n');
    let mut scanner = Scanner::new(text, &names, &mut scratch, &mut cells);
    (scanner.spans_lines, scanner.keys) = (true, Some(Default::default()));
    let (mut at, mut is_in_array, mut keys) = (0, false, None);
    let line = |at: usize| 1 + bytecount::count(&text[..at.min(text.len())], b'\n');
    while scanner.skip(at) < text.len() {
        at = scanner.skip(at);
        at = match (scanner.byte(at), is_in_array) {
            _ if text[at..].starts_with(UTF8_MARK) => at + UTF8_MARK.len(),
            (b',', true) => at + 1,
            (b'[', false) | (b']', true) => {
                is_in_array ^= true;
                at + 1
            }
            (first, _) => match if first == b'{' { scanner.value(at) } else { Err(Fault::Syntax(at)) } {
                Ok(end) => scanner.end_record(at..end),
                Err(Fault::Syntax(at)) => {
                    refuse!("line {}: this is no JSON object, or a damaged one", line(at))
                }
                Err(Fault::TooDeep) => refuse!("line {}: {}", line(at), too_deep()),
            },
        };
        // Listing keys is slow, and those of the first records are enough.
        if at > BYTES_SEEN {
            keys = keys.or(scanner.keys.take());
        }
    }
    if is_in_array {
        refuse!("the array is cut off");
    }
    let keys = keys.or(scanner.keys).unwrap_or_default().seen;
    match scratch.seen.iter().position(|&record| record == 0) {
        Some(name) => Err(lacking(&names.names[name], keys.iter())),
        None => Ok(cells),
    }
}
