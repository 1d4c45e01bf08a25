//! The matches of a text, searched a piece at a time, so that the search can be stopped and taken up again.

use igla::{Match, Matcher, Matches};

use crate::watch::Stop;

/// The starts of a piece, unless a pattern is long. The slowest search takes a few milliseconds for them.
const PIECE: usize = 512 << 10;

/// The size of the pieces in which to search for patterns of up to `longest` bytes.
pub fn piece_for(longest: usize) -> usize {
    PIECE.max(4 * longest)
}

pub struct Pieces<'a> {
    engine: &'a Matcher,
    text: &'a [u8],
    stop: &'a Stop,
    matches: Matches<'a>,
    /// Where the piece ends.
    end: usize,
}

impl<'a> Pieces<'a> {
    #[inline]
    pub fn new(engine: &'a Matcher, text: &'a [u8], stop: &'a Stop) -> Self {
        Self::from(0, engine, text, stop)
    }

    /// The choice among matches that overlap begins afresh at `start`.
    #[inline]
    fn from(start: usize, engine: &'a Matcher, text: &'a [u8], stop: &'a Stop) -> Self {
        let end = text.len().min(start + piece_for(engine.longest()));
        let matches = engine.find_iter_in(text, start..end);
        Self { engine, text, stop, matches, end }
    }

    /// As [`Matches::skip_to`], to a place that no match lies across.
    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        self.matches.skip_to(offset);
        self.end = self.end.max(offset);
    }

    #[cold]
    fn next_in_later_piece(&mut self) -> Option<Match> {
        while self.end < self.text.len() && !self.stop.poll() {
            let start = self.matches.resume_at().max(self.end);
            *self = Self::from(start, self.engine, self.text, self.stop);
            if let Some(found) = self.matches.next() {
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
        match self.matches.next() {
            // A piece can have any number of matches.
            _ if self.stop.is_set() => None,
            None if self.end < self.text.len() => self.next_in_later_piece(),
            found => found,
        }
    }
}
