//! From the matches of each chunk to the bytes that are kept and changed, and the refusal to let a guess decide them.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use igla::{Match, Splicer};

use super::Rewriter;
use super::cells::{self, Change};
use crate::cause::refuse;
use crate::encoding::guess::has_iso_2022_escape;
use crate::encoding::{Encoding, Offsets, UTF8_MARK, back_by_chars, count_chars, forward_by_chars};
use crate::input::is_parquet;
use crate::records::{Cell, Spelling};
use crate::scan::Chunk;
use crate::tables::Doubt;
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

/// How far the rewriting of a chunk has come.
struct Place<'a> {
    chunk: &'a Chunk<'a>,
    stored: (&'a [u8], Offsets<'a>),
    done: usize,
    /// The cell of the last match, and its changes that have not been written.
    cell: Option<&'a Cell>,
    changes: Vec<Change>,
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
        let (own, (text, _)) = (chunk.own_stored(), chunk.searched());
        self.target.inspect(&chunk.text()[own.clone()])?;
        chunk.parsed.doubt.map_or(Ok(()), Doubt::refuse_writing)?;
        self.follow_encoding(chunk)?;
        let mut mark = 0;
        if chunk.offset == 0 && self.decoding != Decoding::Raw {
            if is_parquet(chunk.text()) {
                refuse!(Cause::Parquet => "it is Parquet, which a change of its bytes would break");
            }
            chunk.mark().iter().try_for_each(|mark| self.target.keep(out, mark))?;
            mark = if chunk.encoding.is_none() && chunk.text().starts_with(UTF8_MARK) {
                UTF8_MARK.len()
            } else {
                0
            };
        }
        // A long match of an earlier chunk may cover all of this one.
        let done = self.done.saturating_sub(chunk.offset).min(chunk.text().len() as u64) as usize;
        let (mut place, mut result) =
            (Place { chunk, stored: chunk.stored(), done, cell: None, changes: Vec::new() }, Ok(()));
        let (mut splicer, mark) = (Splicer { done: chunk.view.place_of(done) }, chunk.view.place_of(mark));
        let is_plain = !chunk.view.differs() && !chunk.view.escapes.any();
        let mut replace = |matches: &[Match]| {
            // Checking comes first, so that nothing is printed of a short text that is refused.
            matches
                .iter()
                .take(if self.encodings.is_empty() { 0 } else { usize::MAX })
                .try_for_each(|found| self.check(&place, found))?;
            // The mark is kept. A match may begin with it where it is among the characters that are ignored.
            let past_mark = |found: &Match| match found.start() < mark {
                true => (self.rewriter.matcher.ignores_more_than_case() && found.end() > mark)
                    .then(|| Match::new(found.pattern(), mark..found.end())),
                false => Some(*found),
            };
            for found in matches.iter().filter_map(past_mark) {
                // Only the matches of a mask overlap, and then the later one just widens what the mask covers.
                let (covered, is_new) = (splicer.done, splicer.pass(found.range()).is_some());
                let value = match self.rewriter.value(found.pattern(), &text[found.range()]) {
                    value if self.rewriter.is_per_char => value
                        .repeat(count_chars(text, covered.max(found.start())..splicer.done) as usize)
                        .into(),
                    value if is_new => value,
                    _ => Cow::default(),
                };
                self.count += u64::from(is_new);
                match is_plain {
                    true => self.write(&mut place, out, found.range(), &value)?,
                    false => self.put(&mut place, out, &found, value)?,
                }
            }
            io::Result::Ok(())
        };
        batches(&mut |matches| {
            if result.is_ok() {
                result = replace(matches);
            }
        });
        result.and_then(|()| self.end_cell(&mut place, out))?;
        let ((stored, offsets), end) = (&place.stored, own.end.max(place.done));
        self.target.keep(out, &stored[offsets.of(place.done) as usize..offsets.of(end) as usize])?;
        self.done = self.done.max(chunk.offset + end as u64);
        Ok(())
    }

    /// Writes `value` in place of a match. The changes of a cell that may need quotes wait until all are known.
    fn put<'c>(
        &mut self,
        place: &mut Place<'c>,
        out: &mut Out<'_, u8>,
        found: &Match,
        value: Cow<'_, [u8]>,
    ) -> io::Result<()> {
        let view = &place.chunk.view;
        if view.cells().is_some() && place.cell.is_none_or(|cell| cell.range().end < found.start()) {
            self.end_cell(place, out)?;
            place.cell = view.cell_at(found.start());
        }
        let (old, value) = (view.stored(found.range()), cells::escaped(place.chunk, place.cell, value));
        if place.cell.is_none_or(|cell| matches!(cell.spelling, Spelling::Plain | Spelling::JsonString)) {
            return self.write(place, out, old, &value);
        }
        match place.changes.last_mut().filter(|(last, _)| last.end > old.start) {
            Some((last, new)) => {
                last.end = last.end.max(old.end);
                new.extend_from_slice(&value);
            }
            None => place.changes.push((old, value.into())),
        }
        Ok(())
    }

    fn end_cell(&mut self, place: &mut Place<'_>, out: &mut Out<'_, u8>) -> io::Result<()> {
        let Some(cell) = place.cell.filter(|_| !place.changes.is_empty()) else { return Ok(()) };
        let mut changes = std::mem::take(&mut place.changes);
        cells::quote(place.chunk, cell, &mut changes)?;
        changes.drain(..).try_for_each(|(old, new)| self.write(place, out, old, &new))?;
        place.changes = changes;
        Ok(())
    }

    /// Keeps the stored bytes up to `old`, a part of the chunk, and puts `value` in place of as much of that as is left.
    #[inline(always)]
    fn write(
        &mut self,
        place: &mut Place<'_>,
        out: &mut Out<'_, u8>,
        old: Range<usize>,
        value: &[u8],
    ) -> io::Result<()> {
        let (stored, offsets) = &place.stored;
        let [from, start, end] = [0, old.start, old.end].map(|at| offsets.of(at.max(place.done)) as usize);
        place.done = place.done.max(old.end);
        self.target.keep(out, &stored[from..start])?;
        self.wrote_utf8 |= self.encodings.is_empty() && !value.is_ascii();
        let new = self.encoded(value)?;
        self.target.change(out, &stored[start..end], &new)
    }

    /// Refuses a match whose replacement cannot be encoded, or depends on a guess.
    fn check(&self, place: &Place<'_>, found: &Match) -> io::Result<()> {
        let (chunk, (stored, offsets)) = (place.chunk, &place.stored);
        let value = self.rewriter.value(found.pattern(), &chunk.searched().0[found.range()]);
        let (new, Range { start, end }) = (self.encoded(&value)?, chunk.view.stored(found.range()));
        if self.encodings.len() < 2 || (value.is_ascii() && self.is_plain_match(chunk.text(), start..end)) {
            return Ok(());
        }
        let places = [
            back_by_chars(chunk.text(), start, AROUND),
            start,
            end,
            forward_by_chars(chunk.text(), end, AROUND),
        ];
        self.check_alternatives(
            stored,
            places.map(|at| offsets.of(at) as usize),
            found.pattern(),
            (&value, &new),
        )
    }

    /// Whether a match is the same in all the encodings because it is ASCII, and so is all that can bear on it.
    fn is_plain_match(&self, text: &[u8], Range { start, end }: Range<usize>) -> bool {
        let matcher = &self.rewriter.matcher;
        // The test for words looks at a neighbour, and past a joiner at one more.
        let reach = if matcher.wants_words() { 2 } else { 0 };
        // In a code page with longer characters, the bytes below `@` other than digits are no part of those.
        let follows_ascii = |at: usize| text[at.saturating_sub(2)..at].is_ascii();
        let is_boundary = |at: usize| {
            matches!(text[at], ..b'0' | b':'..b'@')
                || follows_ascii(at)
                || self.encodings.iter().all(|it| it.is_single_byte())
        };
        let from = start.saturating_sub(reach);
        matcher.allowed().is_none()
            && !matcher.ignores_more_than_case()
            && text[from..text.len().min(end + reach)].is_ascii()
            && is_boundary(from)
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
