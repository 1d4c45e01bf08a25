//! Where an input may be cut into chunks, and how much its chunks must overlap.

use igla::Matcher;
use memchr::{memchr, memchr2, memrchr, memrchr2};

use crate::encoding::{back_by_chars, without_cut_end};

/// The bytes of text for each byte of a pattern, unless letters are heaped with accents.
const USUAL_LETTER: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Cut<'a> {
    /// Between lines, with an overlap if a match can run on into the next. A last line without a terminator is given one.
    Lines(LineEnds, Option<Overlap<'a>>),
    Anywhere(Overlap<'a>),
    /// Between records, which only reading from the start can tell.
    Records,
}

/// The bytes that end a line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineEnds {
    pub(crate) terminator: u8,
    /// Whether NUL ends a line too.
    pub(crate) nul: bool,
}

impl LineEnds {
    pub(super) const NEWLINE: Self = Self { terminator: b'\n', nul: false };

    pub(super) fn first(self, text: &[u8]) -> Option<usize> {
        if self.nul { memchr2(self.terminator, 0, text) } else { memchr(self.terminator, text) }
    }

    pub(super) fn last(self, text: &[u8]) -> Option<usize> {
        if self.nul { memrchr2(self.terminator, 0, text) } else { memrchr(self.terminator, text) }
    }
}

/// The context that a chunk needs on each side, for its matches to be those of the whole text.
#[derive(Clone, Copy)]
pub(crate) struct Overlap<'a> {
    pub matcher: &'a Matcher,
    /// Whether the patterns are sought as UTF-16 too.
    pub is_wide: bool,
    /// The number of characters on each side of a match that are reported with it.
    pub chars_around: usize,
}

impl Overlap<'_> {
    fn widened(self, len: usize) -> usize {
        if self.is_wide { 2 * len + 4 } else { len }
    }

    /// The bytes beside a match that its report may read. Counting characters looks three bytes past it.
    fn shown(self) -> usize {
        4 * self.chars_around + 3
    }

    /// The context before a chunk, rounded so that reads stay aligned to cache lines.
    pub(super) fn before(self) -> usize {
        (self.widened(Matcher::LOOK_BEHIND) + self.shown()).next_multiple_of(64)
    }

    /// How much more than that is enough for the allowed phrases in all but unusual texts.
    pub(super) fn allowed(self) -> usize {
        self.matcher
            .allowed()
            .map_or(0, |phrases| (USUAL_LETTER * phrases.longest()).next_multiple_of(64) + self.before())
    }

    /// Where the context before `at` begins, or `None` if it may begin before the text. Allowed phrases need more than usual.
    pub(super) fn context_start(self, text: &[u8], at: usize) -> Option<usize> {
        at.checked_sub(self.before()).min(self.matcher.context_start(text, at))
    }

    /// Whether no match can hold a newline.
    pub(super) fn is_within_lines(self) -> bool {
        !self.is_wide && self.matcher.separator() == Some(b'\n')
    }

    /// The context after a chunk that is read at first. It is enough in all but unusual texts.
    pub(super) fn after(self) -> usize {
        let usual = USUAL_LETTER * self.matcher.longest() + 2 * Matcher::LOOK_BEHIND;
        self.widened(self.matcher.context_len().min(usual)) + self.shown()
    }

    /// A chunk's size: `usual`, or large enough that context is the smaller part of the work.
    pub(super) fn size(self, usual: usize) -> usize {
        usual.max((self.before() + self.after()).next_multiple_of(64))
    }

    /// How much of a chunk's text has all the context after it that it needs.
    pub(super) fn certain(self, text: &[u8]) -> usize {
        self.final_in(&text[..text.len().saturating_sub(self.shown())])
    }

    /// The same, as closely as can be told, for when a pipe has nothing more for now.
    pub(super) fn certain_so_far(self, text: &[u8]) -> usize {
        let text = without_cut_end(text);
        let usable = back_by_chars(text, text.len(), self.chars_around);

        let newline = memrchr(b'\n', &text[..text.len().min(usable + 1)]).filter(|_| self.is_within_lines());
        newline.map_or(0, |newline| newline + 1).max(self.final_in(&text[..usable]))
    }

    /// An offset before which the matches are the same whatever follows.
    fn final_in(self, text: &[u8]) -> usize {
        match self.is_wide {
            true => text.len().saturating_sub(self.widened(self.matcher.context_len())),
            false => self.matcher.settled_in(text),
        }
    }
}
