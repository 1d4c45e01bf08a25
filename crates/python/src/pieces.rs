//! The matches of a text, searched a piece at a time, so that the search can be stopped and taken up again.

use std::ops::Range;

use igla::{Match, Matcher, Matches, Rule};
use igla_files::occurrences::collect;

use crate::watch::Stop;

/// The starts of a piece, unless a pattern is long. The slowest search takes a few milliseconds for them.
const PIECE: usize = 512 << 10;

/// The size of the pieces in which to search for patterns of up to so many bytes.
pub fn piece_for(longest: usize) -> usize {
    PIECE.max(4 * longest)
}

/// Which matches are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Pick {
    ByRule,
    /// Those that `replace` acts on.
    Replaced,
    /// Enough of them to cover every occurrence.
    Cover,
}

impl Pick {
    #[inline]
    fn matches<'a>(self, engine: &'a Matcher, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        match self {
            Pick::ByRule => engine.find_iter_in(text, starts),
            Pick::Replaced => engine.replaced_in(text, starts),
            Pick::Cover => engine.cover_in(text, starts),
        }
    }

    /// Where to go on after the starts up to `end`, if their last match reaches so far.
    fn next_start(self, engine: &Matcher, end: usize, reached: usize) -> usize {
        let overlaps = self == Pick::Cover || (self == Pick::ByRule && engine.rule() == Rule::All);
        if overlaps { end } else { end.max(reached) }
    }
}

/// Finds about so many of the matches that start in a range, and tells where to go on.
pub fn find_some(
    engine: &Matcher,
    text: &[u8],
    pick: Pick,
    starts: Range<usize>,
    most: usize,
) -> (Vec<Match>, usize) {
    let mut found = Vec::new();
    // Going on costs as much as a pattern's length of text.
    let left = collect(pick.matches(engine, text, starts.clone()), most.max(engine.longest()), &mut found);
    let next =
        left.unwrap_or_else(|| pick.next_start(engine, starts.end, found.last().map_or(0, Match::end)));
    (found, next)
}

pub struct Pieces<'a> {
    engine: &'a Matcher,
    text: &'a [u8],
    pick: Pick,
    stop: &'a Stop,
    matches: Matches<'a>,
    /// Where the piece ends, and where its last match does.
    end: usize,
    reached: usize,
}

impl<'a> Pieces<'a> {
    #[inline]
    pub fn new(engine: &'a Matcher, text: &'a [u8], pick: Pick, stop: &'a Stop) -> Self {
        Self::from(0, engine, text, pick, stop)
    }

    /// The choice among matches that overlap begins afresh at `start`.
    #[inline]
    fn from(start: usize, engine: &'a Matcher, text: &'a [u8], pick: Pick, stop: &'a Stop) -> Self {
        let end = text.len().min(start + piece_for(engine.longest()));
        let matches = pick.matches(engine, text, start..end);
        Self { engine, text, pick, stop, matches, end, reached: start }
    }

    /// As [`Matches::skip_to`], to a place that no match lies across.
    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        self.matches.skip_to(offset);
        self.end = self.end.max(offset);
    }

    /// The next match of this piece.
    #[inline]
    fn next_in_piece(&mut self) -> Option<Match> {
        self.matches.next().inspect(|found| self.reached = found.end())
    }

    #[cold]
    fn next_in_later_piece(&mut self) -> Option<Match> {
        while self.end < self.text.len() && !self.stop.is_set() {
            let start = self.pick.next_start(self.engine, self.end, self.reached);
            *self = Self::from(start, self.engine, self.text, self.pick, self.stop);
            if let Some(found) = self.next_in_piece() {
                return Some(found);
            }
        }
        None
    }
}

impl Iterator for Pieces<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        match self.next_in_piece() {
            // A piece can have any number of matches.
            _ if self.stop.is_set() => None,
            None if self.end < self.text.len() => self.next_in_later_piece(),
            found => found,
        }
    }
}

/// Writes a text with something in place of each match. A match that overlaps the one before it only widens the gap.
pub struct Splice<'a> {
    text: &'a [u8],
    out: &'a mut Vec<u8>,
    done: usize,
}

impl<'a> Splice<'a> {
    pub fn new(text: &'a [u8], out: &'a mut Vec<u8>) -> Self {
        Self { text, out, done: 0 }
    }

    #[inline]
    pub fn put(&mut self, range: Range<usize>, replacement: &[u8]) {
        if range.start >= self.done {
            self.out.extend_from_slice(&self.text[self.done..range.start]);
            self.out.extend_from_slice(replacement);
        }
        self.done = self.done.max(range.end);
    }

    pub fn finish(self) {
        self.out.extend_from_slice(&self.text[self.done..]);
    }
}
