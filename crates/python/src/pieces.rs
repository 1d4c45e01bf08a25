//! The matches of a text, searched a piece at a time, so that the search can be stopped and taken up again.

use igla::{Match, Matcher, Matches, Rule};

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
    pub fn from(start: usize, engine: &'a Matcher, text: &'a [u8], pick: Pick, stop: &'a Stop) -> Self {
        let end = text.len().min(start + piece_for(engine.longest()));
        let matches = match pick {
            Pick::ByRule => engine.find_iter_in(text, start..end),
            Pick::Replaced => engine.replaced_in(text, start..end),
            Pick::Cover => engine.cover_in(text, start..end),
        };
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
    pub fn next_in_piece(&mut self) -> Option<Match> {
        self.matches.next().inspect(|found| self.reached = found.end())
    }

    /// Where the next piece begins, once this one has no more matches.
    pub fn next_start(&self) -> usize {
        let overlaps =
            self.pick == Pick::Cover || (self.pick == Pick::ByRule && self.engine.rule() == Rule::All);
        if overlaps { self.end } else { self.end.max(self.reached) }
    }

    #[cold]
    fn next_in_later_piece(&mut self) -> Option<Match> {
        while self.end < self.text.len() && !self.stop.is_set() {
            *self = Self::from(self.next_start(), self.engine, self.text, self.pick, self.stop);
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
    pub fn put(&mut self, range: std::ops::Range<usize>, replacement: &[u8]) {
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
