//! Occurrences, with no notion of a line.
//!
//! Give each [`Text`] of a search to a [`Searcher`], which passes on the occurrences a [`Batch`] at a time.

mod batch;
mod engine;
mod position;
mod sequence;
mod tally;
mod wide;

use std::ops::ControlFlow::Break;

use igla::Matcher;

use crate::lists::{AllPatterns, Checklist};
use crate::{Out, Summary, Text};
pub use batch::{Batch, OccurrenceRef};
pub use engine::Engine;
use position::Position;
pub(crate) use sequence::Sequence;
pub use tally::Tally;
use wide::WIDE;

/// How much is to be known of the occurrences.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Wanted<'a> {
    /// Each of them.
    #[default]
    Each,
    /// Their number.
    Count,
    /// The number of each pattern, in all texts together.
    Tally(&'a Tally),
    /// Whether the text holds every pattern. Its count is 1 if it does, and it is read no further than that takes.
    AllPatterns(&'a AllPatterns),
}

/// Which occurrences are found, and what is to be known of them.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Whether each is wanted, or only numbers.
    pub wanted: Wanted<'a>,
    /// A text is read no further than this many occurrences.
    pub limit: Option<u64>,
    /// Occurrences get their line and column.
    pub line_and_column: bool,
    /// Offsets count characters.
    pub in_chars: bool,
    /// How many characters on each side [`OccurrenceRef::parts`] may be asked for.
    pub chars_around: usize,
    /// The patterns are found as UTF-16LE too, at any offset. It is not for fields, escapes or allowed phrases.
    pub wide: bool,
    /// What searches in the matcher's place, unless `wide` is set.
    pub engine: Option<&'a dyn Engine>,
}

/// A search for the matches under a matcher's rule, for any number of texts and threads.
pub struct Searcher<'a> {
    matcher: &'a Matcher,
    options: Options<'a>,
}

impl<'a> Searcher<'a> {
    /// Makes one, which costs nothing.
    pub fn new(matcher: &'a Matcher, options: Options<'a>) -> Self {
        Self { matcher, options }
    }

    /// Searches one text. If each occurrence is wanted, `each` gets them in order as the search goes, in batches that
    /// may be empty. A read error is reported after the occurrences before it.
    pub fn search<T: Clone + Send>(
        &self,
        text: &mut Text<'_, T>,
        mut each: impl FnMut(Batch<'_>, &mut Out<'_, T>) + Send,
    ) -> Summary {
        let (mut sequence, mut position, mut bytes) = (Sequence::new(self), Position::new(&self.options), 0);
        let (mut checklist, mut has_all) = (Checklist::default(), false);
        let read = text.read(self, |chunk, found, out| {
            let offsets = &chunk.offsets();
            let flow = sequence.take(chunk, found, |matches| match self.options.wanted {
                Wanted::Count => {}
                Wanted::Tally(tally) => {
                    matches.iter().for_each(|found| tally.add(found.pattern() & !WIDE, 1))
                }
                Wanted::AllPatterns(all) => {
                    has_all |= checklist.check(all, matches.iter().map(|found| found.pattern() & !WIDE))
                }
                Wanted::Each => each(
                    Batch::new(matches, chunk, offsets, &mut position, self.options.chars_around > 0),
                    out,
                ),
            });
            if let Wanted::Tally(tally) = self.options.wanted {
                found.tally.drain().for_each(|(pattern, count)| tally.add(pattern, count));
            }
            // A chunk within a long line owns nothing, and the position is already past it.
            if !chunk.last && !chunk.own.is_empty() {
                position.advance(chunk, chunk.own.end);
            }
            bytes += chunk.own_stored().len() as u64;
            if has_all { Break(()) } else { flow }
        });
        read.unwrap_or_else(|error| text.fail(&error));
        let count = if matches!(self.options.wanted, Wanted::AllPatterns(_)) {
            has_all.into()
        } else {
            sequence.count
        };
        Summary { bytes, count, binary_matches: false }
    }
}
