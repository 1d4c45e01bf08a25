//! What is needed of a search engine, and the default one.

use std::ops::Range;

use igla::{Matcher, Rule};

use super::tally::Counts;
use crate::scan::Hit;

/// A search of one piece of text, with the run's patterns, rule and options. Chunks, threads,
/// decoding and printing are the same for every engine.
pub trait Engine: Sync {
    /// With this many bytes after `starts` and `look_behind` before, or the true edges, the answers are exact.
    fn context_len(&self) -> usize;

    fn look_behind(&self) -> usize {
        Matcher::LOOK_BEHIND
    }

    /// The length of the longest pattern.
    fn longest(&self) -> usize;

    /// Whether matches may overlap, so that those of a chunk do not depend on earlier ones.
    fn overlaps(&self) -> bool;

    /// As [`Matcher::settled_in`].
    fn settled_in(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.context_len())
    }

    /// Appends the matches that start in `starts`, in order; under the rules `longest` and `first`
    /// the choice begins afresh at `starts.start`. Once there are `limit` of them it may stop, but
    /// not between two with the same start. Returns the start that a further call goes on from,
    /// which is `starts.end` or more when there is nothing left.
    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, hits: &mut Vec<Hit>) -> usize;

    /// The number of matches that start in `starts`, if that is quicker to tell than what they are.
    /// They are added to the tally too. It is asked only under the rule `all`.
    fn count(&self, _text: &[u8], _starts: Range<usize>, _tally: Option<&mut Counts>) -> Option<u64> {
        None
    }

    /// What does the searching, for `--stats`.
    fn plan(&self) -> String;
}

/// Appends matches as [`Engine::collect`] does, and returns the start of the first that is left.
#[inline]
pub fn collect<T: Copy + Into<Hit>>(
    matches: impl Iterator<Item = T>,
    limit: usize,
    hits: &mut Vec<T>,
) -> Option<usize> {
    for hit in matches {
        let start = hit.into().start;
        if hits.len() >= limit && hits.last().is_some_and(|&last| last.into().start < start) {
            return Some(start);
        }
        hits.push(hit);
    }
    None
}

impl Engine for Matcher {
    fn context_len(&self) -> usize {
        self.context_len()
    }

    fn longest(&self) -> usize {
        self.longest()
    }

    fn overlaps(&self) -> bool {
        self.rule() == Rule::All
    }

    fn settled_in(&self, text: &[u8]) -> usize {
        self.settled_in(text)
    }

    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, hits: &mut Vec<Hit>) -> usize {
        let mut matches = self.find_iter_in(text, starts);
        collect(matches.by_ref().map(Hit::from), limit, hits).unwrap_or_else(|| matches.resume_at())
    }

    fn count(&self, text: &[u8], starts: Range<usize>, tally: Option<&mut Counts>) -> Option<u64> {
        debug_assert_eq!(self.rule(), Rule::All);
        let matches = self.find_iter_in(text, starts);
        Some(match tally {
            Some(tally) => matches.inspect(|found| tally.add(found.pattern())).count(),
            None => matches.count(),
        } as u64)
    }

    fn plan(&self) -> String {
        self.plan()
    }
}
