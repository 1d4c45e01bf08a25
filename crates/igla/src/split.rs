//! Sharing one text among threads, or searching it a piece at a time.

use std::ops::Range;

use crate::select::Choice;
use crate::{Matcher, Matches};

/// The starts that are searched at a time for the end of a run of overlapping occurrences, at the least.
const STEP: usize = 1024;

impl Matcher {
    /// Cuts a text into at most `most` ranges of about one length, at places that no occurrence lies across. Under
    /// every rule, [`find_iter_in`](Self::find_iter_in) finds in them just what [`find_iter`](Self::find_iter) finds in
    /// the whole. A text that overlapping occurrences cover from end to end stays in one piece.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().rule(igla::Rule::Longest).build(["aa"])?;
    /// assert_eq!(matcher.split(b"aaaaa aa", 2), [0..5, 5..8]);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn split(&self, text: &[u8], most: usize) -> Vec<Range<usize>> {
        let (mut ranges, mut start) = (Vec::new(), 0);
        let size = text.len().div_ceil(most.max(1));
        while start < text.len() {
            let end = self.next_cut(text, start, text.len().min(start + size));
            ranges.push(std::mem::replace(&mut start, end)..end);
        }
        ranges
    }

    /// The first place from `cut` on that no occurrence lies across, given such a place before it.
    fn next_cut(&self, text: &[u8], earlier: usize, mut cut: usize) -> usize {
        let mut from = self.settled_in(&text[..cut]).max(earlier);
        while from < cut && cut < text.len() {
            let starts = from..cut.max(from + STEP.max(2 * self.longest()));
            from = starts.end;
            for found in Matches::new(&self.parts, text, starts, Choice::Cover) {
                if found.start >= cut {
                    return cut;
                }
                cut = cut.max(found.end);
            }
        }
        cut
    }
}
