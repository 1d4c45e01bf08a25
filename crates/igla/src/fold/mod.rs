//! Ignoring case, normal form and accents.
//!
//! The patterns are folded once, and the text a block at a time into a buffer that stays in the cache. The engine
//! then runs on plain bytes at its full speed, and a list of the places where lengths changed leads back from
//! its offsets to the text's.

mod case;
mod excerpts;
mod letters;

use std::cell::Cell;
use std::ops::Range;

use crate::many::{Candidates, Patterns, Settings};
use crate::unicode::{between_chars, between_letters};
use crate::vector::CHUNK;
use case::CaseFolder;
use letters::LetterFolder;

/// What is ignored.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Folding {
    pub case: bool,
    pub normal_form: bool,
    pub accents: bool,
}

impl Folding {
    fn letters(self) -> Option<LetterFolder> {
        (self.normal_form || self.accents).then_some(LetterFolder { case: self.case, accents: self.accents })
    }

    /// Whether a match keeps a letter and its marks together.
    pub(crate) fn keeps_letters(self) -> bool {
        self.letters().is_some()
    }

    /// Appends a whole pattern, folded. `spare` is only a place to work in.
    #[inline]
    pub(crate) fn append(self, pattern: &[u8], out: &mut Vec<u8>, spare: &mut Folded) {
        match self.letters() {
            Some(folder) if !pattern.is_ascii() => {
                folder.fold(pattern, 0..pattern.len(), 0, spare);
                out.extend_from_slice(spare.bytes());
            }
            _ if self.case => case::append(pattern, out),
            _ => out.extend_from_slice(pattern),
        }
    }
}

/// Folds text for one list of patterns.
pub(crate) enum Folder {
    Case(Box<CaseFolder>),
    Letters(LetterFolder),
}

impl Folder {
    /// Takes the folded patterns.
    pub(crate) fn new(folding: Folding, settings: Settings, patterns: &Patterns) -> Option<Self> {
        let case = || Self::Case(Box::new(CaseFolder::new(settings, patterns)));
        folding.letters().map(Self::Letters).or_else(|| folding.case.then(case))
    }

    /// How many bytes of text decide a match of `length` folded bytes. The Kelvin sign has three and folds to one.
    pub(crate) fn reach(&self, length: usize) -> usize {
        match self {
            Self::Case(_) => 3 * length + 8,
            Self::Letters(folder) => folder.reach(length),
        }
    }

    /// Folds the text at `starts`, and enough after it for any pattern and a character more. Returns how many of
    /// the folded bytes stand for `starts`.
    pub(crate) fn fold(
        &self,
        patterns: &Patterns,
        text: &[u8],
        starts: Range<usize>,
        out: &mut Folded,
    ) -> usize {
        let overhang = patterns.longest().max(CHUNK);
        (out.origin, out.is_excerpt) = (starts.start, false);
        match self {
            Self::Case(folder) => {
                let end = text.len().min(starts.end + self.reach(overhang));
                folder.fold(patterns, &text[starts.start..end], starts.len(), out)
            }
            Self::Letters(folder) => folder.fold(text, starts, overhang + 4, out),
        }
    }

    /// The test that a match's start and end must pass, if one can fail it.
    pub(crate) fn boundary_test(&self) -> Option<fn(&[u8], usize) -> bool> {
        match self {
            Self::Case(folder) => (!folder.patterns_are_utf8).then_some(between_chars),
            Self::Letters(_) => Some(between_letters),
        }
    }
}

/// A piece of text that folded to another length, or was left out.
struct Edit {
    folded: Range<usize>,
    original_end: usize,
}

/// A block of text, folded.
#[derive(Default)]
pub(crate) struct Folded {
    /// Only the first `length` count; the rest is kept so that it need not be cleared again.
    bytes: Vec<u8>,
    length: usize,
    /// Where in the text the block begins.
    origin: usize,
    edits: Vec<Edit>,
    /// Whether stretches without a match were left out.
    pub is_excerpt: bool,
    case: case::CaseLists,
    candidates: Candidates,
    letter: Vec<char>,
}

impl Folded {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Where in the text the block begins, if all of it kept its length.
    pub(crate) fn even_origin(&self) -> Option<usize> {
        self.edits.is_empty().then_some(self.origin)
    }

    /// The offset in the text of an offset in the block, unless that is inside an edit. `passed` is a guess at the
    /// number of edits before it, and is put right: offsets are mostly asked for in order.
    #[inline]
    pub(crate) fn original_offset(&self, at: usize, passed: &Cell<usize>) -> Option<usize> {
        let is_before = |edit: &Edit| edit.folded.start < at;
        let guess = passed.get() + usize::from(self.edits.get(passed.get()).is_some_and(is_before));
        let (before, after) = self.edits.split_at(guess);
        let is_right = before.last().is_none_or(is_before) && !after.first().is_some_and(is_before);
        passed.set(if is_right { guess } else { self.edits.partition_point(is_before) });
        match self.edits[..passed.get()].last() {
            None => Some(self.origin + at),
            Some(edit) => at.checked_sub(edit.folded.end).map(|after| edit.original_end + after),
        }
    }

    /// The least offset in the block that stands for `at` or a later place of the text.
    fn folded_offset(&self, at: usize) -> usize {
        let passed = self.edits.partition_point(|edit| edit.original_end <= at);
        let even = match self.edits[..passed].last() {
            None => at - self.origin,
            Some(edit) => edit.folded.end + (at - edit.original_end),
        };
        self.edits.get(passed).map_or(even, |next| even.min(next.folded.end))
    }
}
