//! Ignoring case, normal form, accents, typography and kinds of white space.
//!
//! The patterns are folded once, and the text a block at a time into a buffer that stays in the cache. The engine
//! then runs on plain bytes at its full speed, and a list of the places where lengths changed leads back from
//! its offsets to the text's.

mod case;
mod excerpts;
mod gaps;
mod letters;
mod memo;
mod pass;
mod units;

use std::cell::Cell;
use std::ops::Range;

use crate::kernel::ascii::Ascii;
use crate::many::{Candidates, Patterns, Settings};
use crate::unicode::{between_chars, char_at, char_before, joins_letter};
use crate::vector::TILE;
use case::CaseNormalizer;
pub(crate) use gaps::{GapLimit, LONGEST_GAP};
pub(crate) use units::UnitNormalizer;

/// What is ignored.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Folding {
    pub case: bool,
    pub normal_form: bool,
    pub accents: bool,
    pub typography: bool,
    pub space: bool,
    /// A control character that is no white space.
    pub line_end: Option<u8>,
}

impl Folding {
    /// Whether a match keeps a letter and its marks together.
    pub(crate) fn keeps_letters(self) -> bool {
        self.normal_form || self.accents || self.typography
    }

    fn for_ascii(self) -> Ascii {
        Ascii { case: self.case, space: self.space, line_end: self.line_end.unwrap_or(0) }
    }

    /// Whether `at` is not inside a character, a letter that is kept together, or a gap. Marks join no gap and no
    /// control character, so that a line is independent of the one before it.
    #[inline]
    pub(crate) fn is_boundary(self, text: &[u8], at: usize) -> bool {
        let is_in_gap = |character| self.is_in_gap(character);
        match char_at(text, at) {
            None => between_chars(text, at),
            Some(after) if is_in_gap(after) => !char_before(text, at).is_some_and(is_in_gap),
            Some(after) if self.keeps_letters() && joins_letter(after) => {
                char_before(text, at).is_none_or(|base| base.is_control() || is_in_gap(base))
            }
            Some(_) => true,
        }
    }

    /// Appends a whole pattern, folded. `units` is the normalizer that these options need, and `spare` a place to work in.
    #[inline]
    pub(crate) fn append(
        self,
        units: Option<&UnitNormalizer>,
        pattern: &[u8],
        out: &mut Vec<u8>,
        spare: &mut Folded,
    ) {
        match units {
            Some(normalizer) if self.space || !pattern.is_ascii() => {
                normalizer.fold_all(pattern, spare);
                out.extend_from_slice(spare.bytes());
            }
            _ if self.case => case::append(pattern, out),
            _ => out.extend_from_slice(pattern),
        }
    }
}

/// Folds text for one list of patterns.
pub(crate) enum Normalizer {
    Case(Box<CaseNormalizer>),
    Units(UnitNormalizer),
}

impl Normalizer {
    /// Takes the folded patterns, and the normalizer that they went through.
    pub(crate) fn new(
        (folding, units): (Folding, Option<UnitNormalizer>),
        settings: Settings,
        patterns: &Patterns,
    ) -> Option<Self> {
        let case = || Self::Case(Box::new(CaseNormalizer::new(settings, patterns)));
        units.map(|units| Self::Units(units.fit(patterns))).or_else(|| folding.case.then(case))
    }

    pub(crate) fn units(&self) -> Option<&UnitNormalizer> {
        if let Self::Units(normalizer) = self { Some(normalizer) } else { None }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        match self {
            Self::Case(normalizer) => normalizer.memory_usage(),
            Self::Units(normalizer) => normalizer.memory_usage(),
        }
    }

    /// How many bytes of text decide a match of `length` folded bytes. The Kelvin sign has three and folds to one.
    pub(crate) fn max_source_len(&self, length: usize) -> usize {
        match self {
            Self::Case(_) => 3 * length + 8,
            Self::Units(normalizer) => normalizer.max_source_len(length),
        }
    }

    /// The offset in the beginning of a text before which all matches are decided. `least` is known to be one.
    pub(crate) fn settled_in(&self, text: &[u8], longest: usize, least: usize) -> usize {
        self.units().map_or(least, |normalizer| normalizer.settled_in(text, longest, least))
    }

    /// Takes a block of about `size` off the front of `starts`. Folds the text there, and enough after it for any pattern
    /// and two characters more. Returns how many of the folded bytes stand for the block.
    pub(crate) fn fold(
        &self,
        patterns: &Patterns,
        text: &[u8],
        (starts, size): (&mut Range<usize>, usize),
        out: &mut Folded,
    ) -> usize {
        let overhang = patterns.longest().max(TILE);
        match self {
            Self::Case(normalizer) => {
                (out.origin, out.is_excerpt, out.is_irregular) = (starts.start, false, false);
                starts.start = starts.end.min(starts.start + size);
                let end = text.len().min(starts.start + self.max_source_len(overhang));
                normalizer.fold(patterns, &text[out.origin..end], starts.start - out.origin, out)
            }
            Self::Units(normalizer) => normalizer.fold(text, starts, (size, overhang + 8), out),
        }
    }

    /// The options whose [boundaries](Folding::is_boundary) a match must start and end at, if one can fail to.
    pub(crate) fn boundaries(&self) -> Option<Folding> {
        match self {
            Self::Case(normalizer) => (!normalizer.patterns_are_utf8).then(Folding::default),
            Self::Units(normalizer) => Some(normalizer.tools.folding),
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
    /// Whether words or letters may end at other places than the folded bytes suggest, as before `™`, which is `TM`.
    pub is_irregular: bool,
    case: case::CaseLists,
    candidates: Candidates,
    pass: pass::PassLists,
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

    /// The same for the start of a match, which lies after what folded to nothing at that offset.
    #[inline]
    pub(crate) fn original_start(&self, at: usize, passed: &Cell<usize>) -> Option<usize> {
        let before = self.original_offset(at, passed)?;
        Some(
            self.edits
                .get(passed.get())
                .filter(|edit| edit.folded.end == at)
                .map_or(before, |edit| edit.original_end),
        )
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
