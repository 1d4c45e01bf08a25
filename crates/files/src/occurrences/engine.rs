//! What finds the matches in one chunk.

use std::ops::Range;

use igla::{Match, Matcher};

/// A search of one piece of text. A [`Matcher`] is one. Another may stand in for it, if it finds the same matches:
/// chunks, threads and decoding are then the same.
pub trait Engine: Sync {
    /// Appends the matches that start in `starts`, in order; under the rules `longest` and `first`
    /// the choice begins afresh at `starts.start`. Once there are `limit` of them it may stop, but
    /// not between two with the same start. Returns the start that a further call goes on from,
    /// which is `starts.end` or more when there is nothing left.
    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, matches: &mut Vec<Match>) -> usize;
}

impl Engine for Matcher {
    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, matches: &mut Vec<Match>) -> usize {
        let mut found = self.find_iter_in(text, starts);
        // Going on costs as much as a pattern's length of text.
        collect(&mut found, limit.max(self.longest()), matches).unwrap_or_else(|| found.resume_at())
    }
}

/// Appends matches as [`Engine::collect`] does, and returns the start of the first that is left.
#[inline]
pub(super) fn collect(
    found: impl Iterator<Item = Match>,
    limit: usize,
    matches: &mut Vec<Match>,
) -> Option<usize> {
    for next in found {
        if matches.len() >= limit && matches.last().is_some_and(|last| last.start() < next.start()) {
            return Some(next.start());
        }
        matches.push(next);
    }
    None
}
