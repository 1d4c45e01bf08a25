//! From the matches of each chunk to the bytes that are kept and changed, and the refusal to let a guess decide them.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use igla::{Match, Splicer};

use super::Rewriter;
use crate::cause::refuse;
use crate::encoding::guess::has_iso_2022_escape;
use crate::encoding::{Encoding, UTF8_MARK, back_by_chars, forward_by_chars};
use crate::scan::Chunk;
use crate::{Cause, Decoding, Escaped, Out};

/// This many characters on each side of a match are read again in each alternative encoding.
const AROUND: usize = 32;

/// Takes all the stored bytes of an input, in order.
pub(super) trait Target: Send {
    /// Sees the text of each chunk first, and may end the pass.
    fn inspect(&mut self, _text: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn keep(&mut self, out: &mut Out<'_, u8>, stored: &[u8]) -> io::Result<()>;
    fn change(&mut self, out: &mut Out<'_, u8>, old: &[u8], new: &[u8]) -> io::Result<()>;
}

/// The rewriting of one text.
pub(super) struct Pass<'a, T> {
    rewriter: &'a Rewriter,
    decoding: Decoding,
    target: &'a mut T,
    /// The input's encoding and then its alternatives; empty while all has been ASCII or UTF-8.
    encodings: Vec<Encoding>,
    /// Whether a replacement went out as UTF-8 that a code page would spell otherwise.
    wrote_utf8: bool,
    /// How much of the text has been kept or changed.
    done: u64,
    pub count: u64,
}

impl<'a, T: Target> Pass<'a, T> {
    pub fn new(
        rewriter: &'a Rewriter,
        decoding: Decoding,
        encodings: Vec<Encoding>,
        target: &'a mut T,
    ) -> Self {
        Self { rewriter, decoding, target, encodings, wrote_utf8: false, done: 0, count: 0 }
    }

    /// `batches` gives the chunk's matches to its argument.
    pub fn take(
        &mut self,
        chunk: &Chunk<'_>,
        out: &mut Out<'_, u8>,
        batches: impl FnOnce(&mut dyn FnMut(&[Match])),
    ) -> io::Result<()> {
        let (text, (stored, offsets)) = (chunk.text(), chunk.stored());
        self.target.inspect(&text[chunk.own.clone()])?;
        self.follow_encoding(chunk)?;
        let mut splicer = Splicer { done: self.done.saturating_sub(chunk.offset) as usize };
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
        let mut replace = |matches: &[Match]| {
            // Checking comes first, so that nothing is printed of a short text that is refused.
            for found in matches.iter().take(if self.encodings.is_empty() { 0 } else { usize::MAX }) {
                let value = self.rewriter.value(found.pattern(), &text[found.range()]);
                let new = self.encoded(&value)?;
                if self.encodings.len() > 1 {
                    let around = back_by_chars(text, found.start(), AROUND)
                        ..forward_by_chars(text, found.end(), AROUND);
                    let places = [around.start, found.start(), found.end(), around.end]
                        .map(|at| offsets.of(at) as usize);
                    self.check_alternatives(stored, places, found.pattern(), (&value, &new))?;
                }
            }
            for found in matches.iter().filter(|found| found.start() >= mark) {
                // Only the matches of a mask overlap, and then the later one just widens what the mask covers.
                let (from, is_new) = (splicer.done, splicer.pass(found.range()).is_some());
                let [from, start, end] =
                    [from, from.max(found.start()), splicer.done].map(|at| offsets.of(at) as usize);
                self.target.keep(out, &stored[from..start])?;
                let value = if is_new {
                    self.rewriter.value(found.pattern(), &text[found.range()])
                } else {
                    Cow::default()
                };
                self.wrote_utf8 |= self.encodings.is_empty() && !value.is_ascii();
                self.count += u64::from(is_new);
                let new = self.encoded(&value)?;
                self.target.change(out, &stored[start..end], &new)?;
            }
            io::Result::Ok(())
        };
        batches(&mut |matches| {
            if result.is_ok() {
                result = replace(matches);
            }
        });
        result?;
        let rest = splicer.keep_until(chunk.own.end);
        self.target.keep(out, &stored[offsets.of(rest.start) as usize..offsets.of(rest.end) as usize])?;
        self.done = self.done.max(chunk.offset + splicer.done as u64);
        Ok(())
    }

    fn follow_encoding(&mut self, chunk: &Chunk<'_>) -> io::Result<()> {
        let may_be_escaped = self.decoding == Decoding::Guess && chunk.encoding.is_none();
        if chunk.encoding == Some(Encoding::ISO_2022_JP)
            || (may_be_escaped && has_iso_2022_escape(chunk.text()))
        {
            refuse!(
                Cause::UnsureEncoding => "cannot be changed as ISO-2022-JP; convert it to UTF-8 first, unless it is in another encoding"
            );
        }
        if chunk.encoding.is_some() || !chunk.alternatives.is_empty() {
            self.encodings = [&[chunk.encoding.unwrap_or(Encoding::UTF_8)], &chunk.alternatives[..]].concat();
            if let (true, Some(name)) = (self.wrote_utf8, chunk.encoding) {
                refuse!(Cause::LooksLike(name) => "turned out to be {name} after UTF-8 was written into it");
            }
        }
        Ok(())
    }

    fn encoded<'v>(&self, value: &'v [u8]) -> io::Result<Cow<'v, [u8]>> {
        let Some(&own) = self.encodings.first() else { return Ok(value.into()) };
        if let Some(bytes) = encode(value, own) {
            return Ok(bytes);
        }
        let (cause, doubt) =
            if self.encodings.len() > 1 { (Cause::UnsureEncoding, " (a guess)") } else { (Cause::Other, "") };
        refuse!(cause => "\"{}\" cannot be written in its encoding, {own}{doubt}", Escaped(value))
    }

    /// Each alternative must have the same match at the same stored bytes, and spell the replacement the same. `places` are
    /// where the surroundings begin, the match begins and ends, and the surroundings end.
    fn check_alternatives(
        &self,
        stored: &[u8],
        places: [usize; 4],
        pattern: usize,
        (value, new): (&[u8], &[u8]),
    ) -> io::Result<()> {
        let parts: [Range<usize>; 3] = std::array::from_fn(|part| places[part]..places[part + 1]);
        let whole = &stored[places[0]..places[3]];
        let has_match = |other: Encoding| {
            let [before, matched, after] = parts.clone().map(|part| other.decode(&stored[part]));
            let (text, start) = (other.decode(whole), before.len());
            let found = self.rewriter.matcher.find_iter_in(text.as_bytes(), start..start + 1).last();
            text == [before, matched.clone(), after].concat()
                && found
                    .is_some_and(|found| found.end() == start + matched.len() && found.pattern() == pattern)
        };
        let agrees = |&other: &Encoding| {
            encode(value, other).as_deref() == Some(new) && (whole.is_ascii() || has_match(other))
        };
        let others = Vec::from_iter(
            self.encodings[1..].iter().filter(|other| !agrees(other)).take(3).map(|other| other.name()),
        );
        if !others.is_empty() {
            let (own, others) = (self.encodings[0], others.join(" or "));
            refuse!(
                Cause::UnsureEncoding => "it may be {own} or {others}, which would not be changed alike"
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
