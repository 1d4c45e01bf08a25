//! From the matches of each chunk to the bytes that are kept and changed, and the refusal to let a guess decide them.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use super::Rules;
use crate::encoding::guess::has_iso_2022_escape;
use crate::encoding::{Encoding, UTF8_MARK, back_by_chars, forward_by_chars};
use crate::error::refuse;
use crate::escape;
use crate::input::Decoding;
use crate::scan::{Chunk, Hit, Out};

/// This many characters on each side of a match are read again in each rival encoding.
const AROUND: usize = 32;

/// Takes all the stored bytes of an input, in order.
pub(super) trait Target: Send {
    /// Sees the text of each chunk first, and may end the pass.
    fn inspect(&mut self, _text: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn keep(&mut self, out: &mut Out<'_>, stored: &[u8]) -> io::Result<()>;
    fn change(&mut self, out: &mut Out<'_>, old: &[u8], new: &[u8]) -> io::Result<()>;
}

pub(super) struct Splicer<'a, T> {
    rules: &'a Rules,
    decoding: Decoding,
    target: &'a mut T,
    /// The input's encoding and then its rivals; empty while all has been ASCII or UTF-8.
    encodings: Vec<Encoding>,
    /// Whether a replacement went out as UTF-8 that a code page would spell otherwise.
    wrote_utf8: bool,
    /// How much of the text has been kept or changed.
    done: u64,
    pub count: u64,
}

impl<'a, T: Target> Splicer<'a, T> {
    pub fn new(rules: &'a Rules, decoding: Decoding, encodings: Vec<Encoding>, target: &'a mut T) -> Self {
        Self { rules, decoding, target, encodings, wrote_utf8: false, done: 0, count: 0 }
    }

    /// `batches` gives the chunk's matches to its argument.
    pub fn take(
        &mut self,
        chunk: &Chunk,
        out: &mut Out<'_>,
        batches: impl FnOnce(&mut dyn FnMut(&[Hit])),
    ) -> io::Result<()> {
        let (text, (stored, offsets)) = (chunk.text(), chunk.stored());
        self.target.inspect(&text[chunk.own.clone()])?;
        self.follow_encoding(chunk)?;
        let mut done = self.done.saturating_sub(chunk.offset) as usize;
        let mut mark = 0;
        if chunk.offset == 0 && self.decoding != Decoding::Raw {
            match chunk.encoding {
                Some(encoding) if self.done == 0 && chunk.offsets().of(0) > 0 => {
                    self.target.keep(out, &encoding.encode("\u{feff}").unwrap_or_default())?
                }
                None if text.starts_with(UTF8_MARK) => mark = UTF8_MARK.len(),
                _ => {}
            }
        }
        let mut result = Ok(());
        let mut replace = |hits: &[Hit]| {
            // Checking comes first, so that nothing is printed of a short text that is refused.
            for hit in hits.iter().take(if self.encodings.is_empty() { 0 } else { usize::MAX }) {
                let value = self.rules.value(hit.pattern, &text[hit.range()]);
                let new = self.encoded(&value)?;
                if self.encodings.len() > 1 {
                    let around =
                        back_by_chars(text, hit.start, AROUND)..forward_by_chars(text, hit.end, AROUND);
                    let places =
                        [around.start, hit.start, hit.end, around.end].map(|at| offsets.of(at) as usize);
                    self.check_rivals(stored, places, hit.pattern, (&value, &new))?;
                }
            }
            for hit in hits.iter().filter(|hit| hit.start >= mark) {
                let [from, start, end] =
                    [done, hit.start, hit.end].map(|at| offsets.of(at.max(done)) as usize);
                self.target.keep(out, &stored[from..start])?;
                // Only the matches of a mask overlap, and then the later one just widens what the mask covers.
                let is_new = hit.start >= done;
                let value =
                    if is_new { self.rules.value(hit.pattern, &text[hit.range()]) } else { Cow::default() };
                self.wrote_utf8 |= self.encodings.is_empty() && !value.is_ascii();
                (self.count, done) = (self.count + u64::from(is_new), done.max(hit.end));
                let new = self.encoded(&value)?;
                self.target.change(out, &stored[start..end], &new)?;
            }
            io::Result::Ok(())
        };
        batches(&mut |hits| {
            if result.is_ok() {
                result = replace(hits);
            }
        });
        result?;
        if done < chunk.own.end {
            self.target.keep(out, &stored[offsets.of(done) as usize..offsets.of(chunk.own.end) as usize])?;
        }
        self.done = self.done.max(chunk.offset + done.max(chunk.own.end) as u64);
        Ok(())
    }

    fn follow_encoding(&mut self, chunk: &Chunk) -> io::Result<()> {
        let may_be_escaped = self.decoding == Decoding::Guess && chunk.encoding.is_none();
        if chunk.encoding == Some(Encoding::ISO_2022_JP)
            || (may_be_escaped && has_iso_2022_escape(chunk.text()))
        {
            refuse!(
                "cannot be changed as ISO-2022-JP; convert it to UTF-8 first, or pass --encoding if it is not that"
            );
        }
        if chunk.encoding.is_some() || !chunk.rivals.is_empty() {
            self.encodings = [&[chunk.encoding.unwrap_or(Encoding::UTF_8)], &chunk.rivals[..]].concat();
            if let (true, Some(name)) = (self.wrote_utf8, chunk.encoding) {
                refuse!("turned out to be {name} after UTF-8 was written into it; pass --encoding {name}");
            }
        }
        Ok(())
    }

    fn encoded<'v>(&self, value: &'v [u8]) -> io::Result<Cow<'v, [u8]>> {
        let Some(&own) = self.encodings.first() else { return Ok(value.into()) };
        if let Some(bytes) = encode(value, own) {
            return Ok(bytes);
        }
        let advice = if self.encodings.len() > 1 { " (a guess; --encoding settles it)" } else { "" };
        refuse!("\"{}\" cannot be written in its encoding, {own}{advice}", escape::text(value))
    }

    /// Each rival must have the same match at the same stored bytes, and spell the replacement the same. `places` are
    /// where the surroundings begin, the match begins and ends, and the surroundings end.
    fn check_rivals(
        &self,
        stored: &[u8],
        places: [usize; 4],
        pattern: usize,
        (value, new): (&[u8], &[u8]),
    ) -> io::Result<()> {
        let parts: [Range<usize>; 3] = std::array::from_fn(|part| places[part]..places[part + 1]);
        let whole = &stored[places[0]..places[3]];
        let has_match = |rival: Encoding| {
            let [before, matched, after] = parts.clone().map(|part| rival.decode(&stored[part]));
            let (text, start) = (rival.decode(whole), before.len());
            let found = self.rules.matches(text.as_bytes(), start..start + 1).last();
            text == [before, matched.clone(), after].concat()
                && found
                    .is_some_and(|found| found.end() == start + matched.len() && found.pattern() == pattern)
        };
        let agrees = |&rival: &Encoding| {
            encode(value, rival).as_deref() == Some(new) && (whole.is_ascii() || has_match(rival))
        };
        let others = Vec::from_iter(
            self.encodings[1..].iter().filter(|rival| !agrees(rival)).take(3).map(|rival| rival.name()),
        );
        if !others.is_empty() {
            let (own, others) = (self.encodings[0], others.join(" or "));
            refuse!(
                "it may be {own} or {others}, which would not be changed alike; say which with --encoding"
            );
        }
        Ok(())
    }
}

fn encode(value: &[u8], encoding: Encoding) -> Option<Cow<'_, [u8]>> {
    if encoding == Encoding::UTF_8 || (encoding.is_ascii_compatible() && value.is_ascii()) {
        return Some(value.into());
    }
    encoding.encode(str::from_utf8(value).ok()?)
}
