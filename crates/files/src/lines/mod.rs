//! Lines, selected as GNU `grep -F` selects them.
//!
//! `select` finds a chunk's lines on any thread; `file` and `context` take the chunks of a file in order, and give
//! the lines to a [`Printer`].

mod context;
mod file;
mod prune;
mod select;
mod table;

use std::io;

use crate::encoding::Offsets;
use crate::scan::{Hit, Out};
pub use prune::build_pruned;
pub use select::{Selected, Selector};
pub use table::Table;

/// Which lines are selected, and what is to be known of them.
#[derive(Clone, Copy, Debug)]
pub struct Selection {
    pub terminator: u8,
    pub whole_lines: bool,
    /// As the matcher has it. It matters for the empty pattern.
    pub whole_words: bool,
    pub invert: bool,
    /// Whether the empty pattern was given.
    pub has_empty: bool,
    /// A whole line may be followed by CR, which its pattern had too before the list was cleaned.
    pub ignore_cr: bool,
    /// A CR before the terminator is no part of the line.
    pub crlf: bool,
    /// A whole line may follow a byte-order mark, which a list loses too.
    pub ignore_mark: bool,
    /// The most lines to select in one input.
    pub limit: u64,
    pub binary: Binary,
    pub wanted: Wanted,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            terminator: b'\n',
            whole_lines: false,
            whole_words: false,
            invert: false,
            has_empty: false,
            ignore_cr: false,
            crlf: false,
            ignore_mark: false,
            limit: u64::MAX,
            binary: Binary::Text,
            wanted: Wanted::Count,
        }
    }
}

/// What becomes of a file that holds NUL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    /// NUL ends a line, and from there on it is only told whether a line is selected.
    Reported,
    Text,
    Skipped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    /// Whether there is a selected line.
    Any,
    Count,
    Lines(Detail),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detail {
    pub numbers: bool,
    /// The matches in each line, under the matcher's rule.
    pub matches: bool,
    /// How many lines are wanted before and after each selected one.
    pub context: Option<(u64, u64)>,
}

/// A line on its way to a [`Printer`].
pub struct Line<'a> {
    /// With its terminator.
    pub text: &'a [u8],
    pub number: u64,
    pub selected: bool,
    /// Whether it is known to be valid UTF-8, or need not be.
    pub clean: bool,
    /// These count from the start of a longer text, in which the line begins at `start`.
    hits: &'a [Hit],
    offsets: &'a Offsets<'a>,
    start: usize,
}

impl Line<'_> {
    /// The matches, at their places in the line.
    pub fn matches(&self) -> impl Iterator<Item = Hit> {
        self.hits.iter().map(|hit| Hit { start: hit.start - self.start, end: hit.end - self.start, ..*hit })
    }

    /// The offset in the file of a place in the line.
    pub fn offset(&self, place: usize) -> u64 {
        self.offsets.of(self.start + place)
    }
}

/// Takes the lines of one input, in order.
pub trait Printer: Send {
    fn line(&mut self, out: &mut Out<'_>, line: &Line<'_>);

    /// Whether selected lines are printed just as they are, so that a run of them can be written at once.
    fn is_bare(&self) -> bool {
        false
    }

    /// A group of lines with their context begins, apart from the one before it.
    fn begin_group(&mut self, _out: &mut Out<'_>, _is_first: bool) {}
}

/// What one input has come to.
#[derive(Default)]
pub struct Summary {
    /// The selected lines.
    pub count: u64,
    /// Whether a line was selected after the file had turned out to be binary.
    pub binary_matches: bool,
    /// Why the input was not read to its end.
    pub error: Option<io::Error>,
}
