//! The scanner of JSON. It checks all of RFC 8259 but the encoding, and copies only the chosen values.
//!
//! One vector pass lists the quotes, backslashes and control characters, so a string costs a step for each escape and
//! not for each byte (after Langdale and Lemire, "Parsing gigabytes of JSON per second", 2019).

use std::collections::BTreeSet;
use std::ops::Range;

use igla::Places;

use super::names::{Names, Place};
use super::unescape::{self, undo_each};
use super::view::{Cells, Layer, SHORT, Spelling};
use crate::encoding::UTF8_MARK;

/// The most arrays and objects that may lie one within another.
pub(crate) const DEEPEST: usize = 10_000;

pub(crate) enum Fault {
    /// The text stops being JSON at this offset.
    Syntax(usize),
    TooDeep,
}

/// Memory that is used again for each text.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The control characters, and the quotes and backslashes that are not escaped.
    stops: Places,
    /// The open arrays and objects, each with whether it is an object.
    open: Vec<(Place, bool)>,
    key: Layer,
    /// For each name, the last record that had it, counted from 1.
    pub seen: Vec<u32>,
}

/// The names of all values, for a message.
#[derive(Default)]
pub(crate) struct Keys {
    pub seen: BTreeSet<Vec<u8>>,
    /// The key at each depth on the way to this value. An array has none.
    path: Vec<Option<Vec<u8>>>,
}

pub(crate) struct Scanner<'a> {
    text: &'a [u8],
    names: &'a Names,
    scratch: &'a mut Scratch,
    pub out: &'a mut Cells,
    /// Whether a value may go on over a line break.
    pub spans_lines: bool,
    pub keys: Option<Keys>,
    /// How many of the names this record has.
    found: usize,
    /// No stop before this one is still to come.
    stop: usize,
}

/// Which of 64 bytes follow a backslash that is not escaped itself. `carry` says so of the first, and then of the next 64.
#[inline(always)]
fn escaped(backslashes: u64, carry: &mut u64) -> u64 {
    const ODD: u64 = 0xaaaa_aaaa_aaaa_aaaa;
    // The subtraction turns a run of backslashes into ones and zeros by turns, from its first on.
    let free = backslashes & !*carry;
    let by_turns = (free << 1 | ODD).wrapping_sub(free) ^ ODD;
    by_turns ^ (backslashes | std::mem::replace(carry, (by_turns & backslashes) >> 63))
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], names: &'a Names, scratch: &'a mut Scratch, out: &'a mut Cells) -> Self {
        let Scratch { stops, seen, .. } = scratch;
        stops.truncate(0);
        let mut carry = 0;
        stops.extend(
            (text, 0..text.len()),
            [[0, 0x1f], [b'"'; 2], [b'\\'; 2]],
            #[inline(always)]
            |[control, quote, backslash]| control | (quote | backslash) & !escaped(backslash, &mut carry),
        );
        seen.clear();
        seen.resize(names.names.len(), 0);
        Self { text, names, scratch, out, spans_lines: false, keys: None, found: 0, stop: 0 }
    }

    /// Makes a record of the line that begins at `start`, and returns its end and whether it is a JSON object. If not, all
    /// of it is one cell.
    #[inline]
    pub fn line(&mut self, start: usize) -> Result<(usize, bool), Fault> {
        let text = self.text;
        let from = if text[start..].starts_with(UTF8_MARK) { start + UTF8_MARK.len() } else { start };
        let first = self.skip(from);
        match (self.byte(first) == b'{').then(|| self.value(first).map(|end| self.skip(end))) {
            Some(Ok(end)) if self.byte(end) == b'\n' => return Ok((self.end_record(start..end + 1), true)),
            Some(Err(Fault::TooDeep)) => {
                self.out.forget_cells();
                return Err(Fault::TooDeep);
            }
            _ => self.out.forget_cells(),
        }
        let newline = memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |at| from + at);
        let line = &text[..newline - usize::from(text[from..newline].ends_with(b"\r"))];
        if self.byte(first) == b'{' {
            self.out.layer.skip_to(from);
            let done = undo_each(line, from, b'\\', unescape::json, &mut self.out.layer);
            self.out.layer.copy::<0>(line, done..line.len());
            self.out.end_cell(from..line.len(), Spelling::JsonString);
        } else {
            self.out.push(text, from..line.len(), Spelling::Plain);
        }
        self.found = usize::MAX;
        Ok((self.end_record(start..text.len().min(newline + 1)), false))
    }

    /// Makes a record of the values since the last one, and returns its end.
    #[inline(always)]
    pub fn end_record(&mut self, stored: Range<usize>) -> usize {
        self.out.end_record(stored.clone(), std::mem::take(&mut self.found) < self.names.names.len());
        stored.end
    }

    /// The byte at `at`, or past the end one that JSON never has.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or(0)
    }

    /// Passes white space.
    #[inline(always)]
    pub fn skip(&self, mut at: usize) -> usize {
        at += usize::from(self.byte(at) == b' ');
        while self.byte(at) <= b' '
            && (matches!(self.byte(at), b' ' | b'\t' | b'\r') || (self.spans_lines && self.byte(at) == b'\n'))
        {
            at += 1;
        }
        at
    }

    /// Reads the value that begins at `at`, and returns its end.
    pub fn value(&mut self, mut at: usize) -> Result<usize, Fault> {
        self.scratch.open.clear();
        let mut place = self.names.top;
        loop {
            at = match self.byte(at) {
                b'"' if place.is_chosen => self.chosen_string(at)?,
                b'"' => self.string(at, |_, _, _| {})?,
                bracket @ (b'{' | b'[') => {
                    at = self.skip(at + 1);
                    if self.scratch.open.len() == DEEPEST {
                        return Err(Fault::TooDeep);
                    }
                    // A closing bracket is two past the opening one.
                    if self.byte(at) != bracket + 2 {
                        self.scratch.open.push((place, bracket == b'{'));
                        (at, place) = self.member(at, place, bracket == b'{')?;
                        continue;
                    }
                    at + 1
                }
                _ => self.literal(at, place.is_chosen)?,
            };
            loop {
                let Some(&(outer, is_object)) = self.scratch.open.last() else { return Ok(at) };
                at = self.skip(at);
                if self.byte(at) == b',' {
                    (at, place) = self.member(self.skip(at + 1), outer, is_object)?;
                    break;
                } else if self.byte(at) != if is_object { b'}' } else { b']' } {
                    return Err(Fault::Syntax(at));
                }
                self.scratch.open.pop();
                at += 1;
            }
        }
    }

    /// Reads up to the next value of the object or the array at `outer`, and returns where that begins and stands.
    #[inline(always)]
    fn member(&mut self, at: usize, outer: Place, is_object: bool) -> Result<(usize, Place), Fault> {
        if !is_object {
            self.keys.iter_mut().for_each(|keys| keys.path.truncate(self.scratch.open.len() - 1));
            return Ok((at, outer));
        }
        if self.byte(at) != b'"' {
            return Err(Fault::Syntax(at));
        }
        let mut is_escaped = false;
        let end = self.string(at, |_, _, _| is_escaped = true)?;
        let colon = self.skip(end);
        if self.byte(colon) != b':' {
            return Err(Fault::Syntax(colon));
        }
        let (mut key, next) = (&self.text[at + 1..end - 1], self.skip(colon + 1));
        if !self.names.has_keys(outer) && self.keys.is_none() {
            return Ok((next, outer.below()));
        }
        let Scratch { key: layer, open, seen, .. } = &mut *self.scratch;
        if is_escaped && super::Escape::Json.undo(key, 0, layer) {
            key = layer.text();
        }
        if let Some(Keys { seen: keys, path }) = &mut self.keys {
            path.resize(open.len() - 1, None);
            path.push(Some(key.into()));
            keys.insert(Vec::from_iter(path.iter().take(8).flatten().map(Vec::as_slice)).join(&b'.'));
        }
        let ((place, name), record) = (self.names.enter(outer, key), self.out.records.len() as u32 + 1);
        if let Some(name) = name {
            self.found += usize::from(std::mem::replace(&mut seen[name], record) != record);
        }
        Ok((next, place))
    }

    /// Reads the string whose quote is at `at`, and returns its end. `escape` gets the place and the reading of each.
    #[inline(always)]
    fn string(
        &mut self,
        at: usize,
        mut escape: impl FnMut(&mut Layer, Range<usize>, ([u8; 4], usize)),
    ) -> Result<usize, Fault> {
        let (text, all) = (self.text, self.scratch.stops.get());
        let mut stops = all[self.stop..].iter().map(|&stop| stop as usize);
        stops.find(|&stop| stop == at);
        // A pair of surrogates has a second backslash, which lies before this.
        let mut done = at;
        while let Some(at) = stops.next() {
            match text[at] {
                b'"' => {
                    self.stop = all.len() - stops.len();
                    return Ok(at + 1);
                }
                _ if at < done => {}
                b'\\' => {
                    let (reads, len) = unescape::json(&text[at..]).ok_or(Fault::Syntax(at))?;
                    done = at + len;
                    escape(&mut self.out.layer, at..done, reads);
                }
                _ => return Err(Fault::Syntax(at)),
            }
        }
        Err(Fault::Syntax(text.len()))
    }

    #[inline(always)]
    fn chosen_string(&mut self, at: usize) -> Result<usize, Fault> {
        let (text, mut done) = (self.text, at + 1);
        self.out.layer.skip_to(done);
        let end = self.string(
            at,
            #[inline(always)]
            |layer, escape, reads| {
                layer.put((text, std::mem::replace(&mut done, escape.end)), escape, reads);
            },
        )?;
        self.out.layer.copy::<SHORT>(text, done..end - 1);
        self.out.end_cell(at..end, Spelling::JsonString);
        Ok(end)
    }

    /// Reads a number or a word. Python also writes `NaN` and `Infinity`.
    #[inline(always)]
    fn literal(&mut self, at: usize, is_chosen: bool) -> Result<usize, Fault> {
        const WORDS: [&[u8]; 6] = [b"null", b"true", b"false", b"NaN", b"Infinity", b"-Infinity"];
        let word = || {
            WORDS
                .iter()
                .find(|word| self.text[at.min(self.text.len())..].starts_with(word))
                .map(|word| at + word.len())
        };
        let end = self.number(at).or_else(word).ok_or(Fault::Syntax(at))?;
        if is_chosen {
            self.out.push(self.text, at..if self.text[at] == b'n' { at } else { end }, Spelling::JsonLiteral);
        }
        Ok(end)
    }

    #[inline(always)]
    fn number(&self, mut at: usize) -> Option<usize> {
        let digits =
            |from: usize| (from..).find(|&at| !self.byte(at).is_ascii_digit()).filter(|&end| end > from);
        at += usize::from(self.byte(at) == b'-');
        at = if self.byte(at) == b'0' { at + 1 } else { digits(at)? };
        if self.byte(at) == b'.' {
            at = digits(at + 1)?;
        }
        if self.byte(at) | 0x20 == b'e' {
            at = digits(at + 1 + usize::from(matches!(self.byte(at + 1), b'+' | b'-')))?;
        }
        Some(at)
    }
}
