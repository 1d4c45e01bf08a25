//! Occurrences, with no notion of a line.
//!
//! An [`Engine`] searches each chunk on any thread, and `hits` joins the chunks' answers in order.

mod engine;
mod hits;
mod position;
mod tally;
mod wide;

use std::io;
use std::ops::Range;
use std::sync::Arc;

use crate::encoding::count_chars;
use crate::input::Stored;
use crate::scan::{Chunk, Job, Out};
pub use engine::{Engine, collect};
pub(crate) use hits::Sequence;
pub use hits::{Collector, Found};
use position::Position;
pub use tally::Tally;
use wide::WIDE;
pub use wide::Wide;

/// What is to be known of the occurrences.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Count,
    /// The number of each pattern, in all inputs together.
    Tally(&'a Tally),
    Each(Detail),
}

#[derive(Clone, Copy, Default)]
pub struct Detail {
    pub line_and_column: bool,
    /// Whether offsets count characters.
    pub in_chars: bool,
    /// This many characters on each side are shown with it.
    pub chars_around: usize,
}

/// One occurrence, with its surroundings.
pub struct Located<'a> {
    pub pattern: usize,
    /// Its start and end in the input.
    pub offsets: Range<u64>,
    /// Its line and column, from 1.
    pub place: Option<(u64, u64)>,
    /// Text that holds the match, and the characters around it where there are any.
    pub text: &'a [u8],
    /// Whether `text` is the start of the input, where a byte-order mark is no character.
    pub is_head: bool,
    /// Whether the match, and so the text around it, is UTF-16LE.
    pub is_wide: bool,
    /// Where the match is in `text`.
    pub range: Range<usize>,
}

/// What one input has come to.
#[derive(Default)]
pub struct Summary {
    pub bytes: u64,
    pub count: u64,
    /// Why the input was not read to its end.
    pub error: Option<io::Error>,
}

impl Collector<'_> {
    /// Searches one input. `each` is called only if each occurrence is wanted.
    pub fn read(
        &self,
        job: &mut Job<'_, Found>,
        stored: &Arc<Stored>,
        mut each: impl FnMut(&Located<'_>, &mut Out<'_>) + Send,
    ) -> Summary {
        let (mut sequence, mut bytes) = (Sequence::new(self), 0);
        let listed = |pattern: usize| self.origins.of(pattern & !WIDE);
        let mut position = Position::new(self.detail());
        let read = job.read(stored, self, |chunk: &Chunk, found: &mut Found, out: &mut Out<'_>| {
            let (text, in_file, is_head) = (chunk.text(), chunk.offsets(), chunk.offset == 0);
            let flow = sequence.take(chunk, found, |hits| match self.wanted {
                Wanted::Count => {}
                Wanted::Tally(tally) => hits.iter().for_each(|hit| tally.add(listed(hit.pattern), 1)),
                Wanted::Each(_) => {
                    for hit in hits {
                        position.advance(chunk, hit.start);
                        let offsets = match position.chars() {
                            Some(start) => start..start + count_chars(text, hit.range()),
                            None => in_file.of(hit.start)..in_file.of(hit.end),
                        };
                        let (pattern, place, range) =
                            (listed(hit.pattern), position.line_and_column(), hit.range());
                        each(
                            &Located {
                                pattern,
                                offsets,
                                place,
                                text,
                                is_head,
                                is_wide: hit.pattern & WIDE != 0,
                                range,
                            },
                            out,
                        );
                    }
                }
            });
            if let Wanted::Tally(tally) = self.wanted {
                found.tally.drain().for_each(|(pattern, count)| tally.add(listed(pattern), count));
            }
            if !chunk.last {
                position.advance(chunk, chunk.own.end);
            }
            bytes += chunk.own.len() as u64;
            flow
        });
        Summary { bytes, count: sequence.count, error: read.err() }
    }
}
