//! One pass over a block, which folds its units.
//!
//! A vector pass marks the few bytes at which a unit may change, and all between them is copied. A last pass folds what
//! is the same for every ASCII byte.

use super::memo::{Fate, Memo};
use super::{Edit, Folded, Folding, letters};
use crate::kernel::ascii::{Changing, FoldAscii};
use crate::kernel::marks::{Marks, SPAN};
use crate::unicode::{MAX_MARKS, between_chars, char_at, char_before};
use crate::vector::Backend;

/// Up to this many bytes are copied by copying this many, which takes no branch. A line of prose is shorter.
const STRETCH: usize = 96;

#[derive(Default)]
pub(super) struct PassLists {
    marks: Marks,
    places: Vec<u32>,
    letter: Vec<char>,
    parts: Vec<char>,
    spelt: Vec<u8>,
}

/// What every pass of one normalizer uses.
pub(super) struct Tools {
    pub folding: Folding,
    pub backend: Backend,
    pub memo: Memo,
}

/// A gap is over the limit, so folding has stopped before it.
pub(super) struct LongGap;

pub(super) struct Pass<'a> {
    tools: &'a Tools,
    text: &'a [u8],
    /// All before this has been folded.
    pub at: usize,
    longest_gap: usize,
    pub out: &'a mut Folded,
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        tools: &'a Tools,
        text: &'a [u8],
        at: usize,
        longest_gap: usize,
        out: &'a mut Folded,
    ) -> Self {
        out.edits.clear();
        (out.length, out.origin, out.is_excerpt, out.is_irregular) = (0, at, false, false);
        Self { tools, text, at, longest_gap, out }
    }

    /// Folds the units that begin before `end`, but stops soon after there are `enough` bytes.
    pub(super) fn run(&mut self, end: usize, enough: usize) -> Result<(), LongGap> {
        while self.at < end && self.out.length < enough {
            let (mut places, wanted) =
                (std::mem::take(&mut self.out.pass.places), (enough - self.out.length).min(SPAN));
            let folded = self.span(end.min(self.at + wanted), &mut places);
            self.out.pass.places = places;
            folded?;
        }
        Ok(())
    }

    fn span(&mut self, mut to: usize, places: &mut Vec<u32>) -> Result<(), LongGap> {
        let (&Tools { folding, backend, .. }, text, from) = (self.tools, self.text, self.at);
        if folding.space || !text[from..to].is_ascii() {
            let letters = folding.case || folding.keeps_letters();
            let changing = Changing { letters, ascii: folding.for_ascii() };
            self.out.pass.marks.filter(&changing, backend, &text[from..], to - from);
            let mut places = &*self.out.pass.marks.list(backend, 0, places);
            while let Some((&place, rest)) = places[self.hurry(from, places)..].split_first() {
                places = rest;
                if from + place as usize >= self.at {
                    self.visit(from + place as usize)?;
                }
            }
        }
        while !between_chars(text, to) {
            to += 1;
        }
        if self.at < to && !folding.is_boundary(text, to) {
            self.visit(to)?;
        }
        self.copy_to(to.max(self.at));
        Ok(())
    }

    /// Does what [`visit`](Self::visit) would at the first places, as long as they are of the common kinds: a character
    /// without marks, or a gap of ASCII. Returns how many they are.
    #[inline(never)]
    fn hurry(&mut self, from: usize, places: &[u32]) -> usize {
        let (Tools { folding, memo, .. }, text) = (self.tools, self.text);
        let Folded { bytes, length, edits, is_irregular, .. } = &mut *self.out;
        let (ascii, room, mut copied, mut filled) = (folding.for_ascii(), &mut bytes[..], self.at, *length);
        let mut done = 0;
        for at in places.iter().map(|&place| from + place as usize) {
            if at < copied {
                done += 1;
                continue;
            }
            let (Some(stretch), Some(ahead)) =
                (text[copied..].first_chunk::<STRETCH>(), text[at..].first_chunk::<8>())
            else {
                break;
            };
            let (new, new_length, old_length) = if ahead[0].is_ascii() {
                let spaces = ascii.spaces_at_front(&text[at..], self.longest_gap);
                // No white space or invisible character beyond ASCII begins so.
                match text[at + spaces..] {
                    [..0x80 | 0xC3..=0xD7 | 0xE4..=0xEE, ..] | [0xE2, 0x82..0xC0, ..]
                        if spaces + at + 32 < text.len() =>
                    {
                        (*b"    ", 1, spaces)
                    }
                    _ => break,
                }
            } else {
                let Some(character) = char_at(ahead, 0) else { break };
                match memo.fate(*folding, character) {
                    Fate::Stays => {
                        done += 1;
                        continue;
                    }
                    Fate::Becomes { bytes, length, is_irregular: is_odd } => {
                        if has_mark_at(memo, *folding, ahead, character.len_utf8()) {
                            break;
                        }
                        *is_irregular |= is_odd;
                        (bytes, length, character.len_utf8())
                    }
                    _ => break,
                }
            };
            let (kept, out) = (at - copied, &mut room[filled..]);
            if out.len() < kept + STRETCH || old_length > self.longest_gap {
                break;
            }
            out[..STRETCH].copy_from_slice(stretch);
            if kept > STRETCH {
                out[..kept].copy_from_slice(&text[copied..at]);
            }
            out[kept..kept + 4].copy_from_slice(&new);
            (copied, filled, done) = (at + old_length, filled + kept + new_length, done + 1);
            if new_length != old_length {
                edits.push(Edit { folded: filled - new_length..filled, original_end: copied });
            }
        }
        (self.at, *length) = (copied, filled);
        done
    }

    /// Folds the unit that a character is in, unless it stays as it is.
    fn visit(&mut self, at: usize) -> Result<(), LongGap> {
        let Some(character) = char_at(self.text, at) else { return Ok(()) };
        let (folding, end) = (self.tools.folding, at + character.len_utf8());
        match self.tools.memo.fate(folding, character) {
            Fate::Stays => {}
            Fate::InGap => self.gap(at)?,
            Fate::Becomes { bytes, length, is_irregular } if !self.has_mark_at(end) => {
                self.out.is_irregular |= is_irregular;
                self.replace(at..end, &bytes[..length]);
            }
            Fate::Joins if !folding.is_boundary(self.text, at) => match char_before(self.text, at) {
                Some(base) if at > self.at => self.letter(at - base.len_utf8(), base),
                // This is one of too many marks: the others were taken with their letters.
                _ => self.copy_to(end),
            },
            _ => self.letter(at, character),
        }
        Ok(())
    }

    fn has_mark_at(&self, at: usize) -> bool {
        has_mark_at(&self.tools.memo, self.tools.folding, self.text, at)
    }

    /// A lone ASCII space is not marked, so the gap may begin one byte sooner.
    fn gap(&mut self, at: usize) -> Result<(), LongGap> {
        let folding = self.tools.folding;
        let is_space = |byte: u8| byte.is_ascii() && folding.is_space(byte.into());
        let start = at - usize::from(at > self.at && is_space(self.text[at - 1]));
        let gap = folding.gap_after(&self.text[start..], self.longest_gap);
        if gap.length > self.longest_gap {
            self.copy_to(start);
            return Err(LongGap);
        }
        self.out.is_irregular |= gap.has_invisible;
        self.replace(start..start + gap.length, if gap.has_space { b" " } else { b"" });
        Ok(())
    }

    fn letter(&mut self, start: usize, base: char) {
        let PassLists { letter, spelt, .. } = &mut self.out.pass;
        let (mut letter, mut spelt) = (std::mem::take(letter), std::mem::take(spelt));
        let mut end = start + base.len_utf8();
        letter.clear();
        letter.push(base);
        while let Some(mark) =
            char_at(self.text, end).filter(|_| letter.len() <= MAX_MARKS && self.has_mark_at(end))
        {
            letter.push(mark);
            end += mark.len_utf8();
        }
        // Too many marks stay as they are.
        let (folded, folded_end) =
            if self.has_mark_at(end) { (&letter[..1], start + base.len_utf8()) } else { (&letter[..], end) };
        spelt.clear();
        self.out.is_irregular |=
            letters::append(self.tools.folding, folded, &mut self.out.pass.parts, &mut spelt);
        self.replace(start..folded_end, &spelt);
        self.copy_to(end);
        (self.out.pass.letter, self.out.pass.spelt) = (letter, spelt);
    }

    #[inline]
    fn write(&mut self, new: &[u8]) {
        let Folded { bytes, length, .. } = &mut *self.out;
        if bytes.len() < *length + new.len() {
            bytes.resize(*length + new.len() + SPAN, 0);
        }
        bytes[*length..][..new.len()].copy_from_slice(new);
        *length += new.len();
    }

    #[inline]
    fn copy_to(&mut self, to: usize) {
        self.write(&self.text[self.at..to]);
        self.at = to;
    }

    #[inline]
    fn replace(&mut self, old: std::ops::Range<usize>, new: &[u8]) {
        self.copy_to(old.start);
        self.write(new);
        if new.len() != old.len() {
            self.out
                .edits
                .push(Edit { folded: self.out.length - new.len()..self.out.length, original_end: old.end });
        }
        self.at = old.end;
    }

    pub(super) fn finish(self) {
        let (folding, bytes) = (self.tools.folding, &mut self.out.bytes[..self.out.length]);
        if folding.case || folding.space {
            self.tools.backend.run(FoldAscii { ascii: folding.for_ascii(), bytes });
        }
    }
}

#[inline(always)]
fn has_mark_at(memo: &Memo, folding: Folding, text: &[u8], at: usize) -> bool {
    // The marks begin at U+0300, and most of Han has none.
    matches!(text.get(at), Some(0xCC..=0xE3 | 0xEA..))
        && char_at(text, at).is_some_and(|next| matches!(memo.fate(folding, next), Fate::Joins))
}
