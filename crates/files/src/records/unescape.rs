//! Undoing escapes, and writing those of JSON.

use std::io;
use std::str::FromStr;

use super::view::Layer;
use crate::cause::refuse;

/// The longest sequence of a terminal that is recognised. Real ones have up to about 40 bytes.
const LONGEST_SEQUENCE: usize = 64;
/// At most this many bytes at the end of a text can be the start of an escape, of any kinds one within another.
const UNFINISHED: usize = LONGEST_SEQUENCE + 32;

/// A kind of escape that can be undone before a search. One that is malformed stays as it is. Its names as text are
/// `json`, `url` and `ansi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// `\n`, `\"`, `\u00eb` and the rest of JSON's.
    Json,
    /// `%2F` and the like, as bytes. A `+` stays.
    Url,
    /// A terminal's sequences for colours and the cursor, which vanish.
    Ansi,
}

impl FromStr for Escape {
    type Err = io::Error;

    fn from_str(name: &str) -> io::Result<Self> {
        Ok(match name {
            "json" => Self::Json,
            "url" => Self::Url,
            "ansi" => Self::Ansi,
            _ => refuse!("unknown kind of escape {name:?}: the kinds are json, url and ansi"),
        })
    }
}

/// A set of them. They are undone in the order in which they are declared.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Escapes(u8);

impl Escapes {
    pub fn with(self, escape: Escape) -> Self {
        Self(self.0 | 1 << escape as u8)
    }

    pub fn has(self, escape: Escape) -> bool {
        self.0 >> escape as u8 & 1 == 1
    }

    pub fn any(self) -> bool {
        self.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Escape> {
        [Escape::Json, Escape::Url, Escape::Ansi].into_iter().filter(move |&escape| self.has(escape))
    }

    /// The part of an unescaped text that stays the same whatever is stored after it.
    pub fn finished(self, text: &[u8]) -> &[u8] {
        let sure = text.len().saturating_sub(if self.any() { UNFINISHED } else { 0 });
        &text[..memchr::memrchr(b'\n', &text[sure..]).map_or(sure, |at| sure + at + 1)]
    }
}

/// The bytes that an escape reads as with their number, and its own length.
type Reading = (([u8; 4], usize), usize);

impl Escape {
    /// Fills `layer` with `text` from `from` on as it reads, and returns whether that has any escape of this kind.
    pub(super) fn undo(self, text: &[u8], from: usize, layer: &mut Layer) -> bool {
        layer.begin(from);
        let end = match self {
            Self::Json => undo_each(text, from, b'\\', json, layer),
            Self::Url => undo_each(text, from, b'%', url, layer),
            Self::Ansi => undo_each(text, from, 0x1b, ansi, layer),
        };
        (end > from).then(|| layer.copy::<0>(text, end..text.len())).is_some()
    }
}

/// Appends `text` from `done` up to the end of its last escape, and returns that end. Each begins with `first`.
#[inline(always)]
pub(super) fn undo_each(
    text: &[u8],
    mut done: usize,
    first: u8,
    read: impl Fn(&[u8]) -> Option<Reading>,
    layer: &mut Layer,
) -> usize {
    let from = done;
    for at in memchr::memchr_iter(first, &text[from..]).map(|at| from + at) {
        if at >= done
            && let Some((reads, len)) = read(&text[at..])
        {
            layer.put((text, done), at..at + len, reads);
            done = at + len;
        }
    }
    done
}

#[inline(always)]
fn hex(digits: &[u8]) -> Option<u32> {
    /// What is no digit has all bits set.
    const VALUES: [i8; 256] = {
        let (mut table, mut byte) = ([-1; 256], 0);
        while byte < 128 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                table[byte] = value as i8;
            }
            byte += 1;
        }
        table
    };
    digits
        .iter()
        .fold(0, |number, &digit| number << 4 | i32::from(VALUES[usize::from(digit)]))
        .try_into()
        .ok()
}

/// A surrogate without its partner is legal JSON. It reads as the three bytes that its number suggests, as in Python.
#[inline(always)]
pub(super) fn json(text: &[u8]) -> Option<Reading> {
    const SHORT: [u8; 256] = {
        let (mut table, pairs, mut at) = ([0; 256], b"\"\"\\\\//b\x08f\x0cn\nr\rt\t", 0);
        while at < pairs.len() {
            table[pairs[at] as usize] = pairs[at + 1];
            at += 2;
        }
        table
    };
    if let byte @ 1.. = SHORT[usize::from(*text.get(1)?)] {
        return Some((([byte, 0, 0, 0], 1), 2));
    }
    let unit = |at: usize| hex(text.get(at..at + 6)?.strip_prefix(b"\\u")?);
    let (first, mut bytes) = (unit(0)?, [0; 4]);
    let (code, len) = match (0xd800..0xdc00).contains(&first).then(|| unit(6)) {
        Some(Some(low @ 0xdc00..0xe000)) => (0x10000 + ((first - 0xd800) << 10) + (low - 0xdc00), 12),
        _ => (first, 6),
    };
    let Some(character) = char::from_u32(code) else {
        return Some((([0xed, 0x80 | (code >> 6 & 63) as u8, 0x80 | (code & 63) as u8, 0], 3), len));
    };
    let width = character.encode_utf8(&mut bytes).len();
    Some(((bytes, width), len))
}

fn url(text: &[u8]) -> Option<Reading> {
    Some((([hex(text.get(1..3)?)? as u8, 0, 0, 0], 1), 3))
}

/// The control sequences of ECMA-48, the choice of a character set that `tput sgr0` adds, and the cursor's short ones.
/// A title or a link is text, and stays.
fn ansi(text: &[u8]) -> Option<Reading> {
    let len = match text[1..text.len().min(LONGEST_SEQUENCE)] {
        [b'[', ref rest @ ..] => {
            let last = rest.iter().position(|byte| !(0x20..0x40).contains(byte))?;
            (0x40..0x7f).contains(&rest[last]).then_some(last + 3)?
        }
        [b'(' | b')', b'0' | b'A' | b'B', ..] => 3,
        [b'7' | b'8' | b'D' | b'E' | b'M' | b'=' | b'>', ..] => 2,
        _ => return None,
    };
    Some((([0; 4], 0), len))
}

/// `text` as it is written inside a JSON string, if that differs.
pub(crate) fn escape_json(text: &[u8]) -> Option<Vec<u8>> {
    let is_special = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\');
    let escape = |byte: &u8| match byte {
        b'\n' | b'\r' | b'\t' | b'"' | b'\\' => byte.escape_ascii().collect(),
        _ if is_special(byte) => format!("\\u{byte:04x}").into(),
        _ => vec![*byte],
    };
    text.iter().any(is_special).then(|| text.iter().flat_map(escape).collect())
}
