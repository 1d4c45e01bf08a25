//! Lines, selected as GNU `grep -F` selects them. Where [fields](crate::Files::field) are chosen, a line is a record.
//!
//! Give each [`Text`](crate::Text) of a search to a [`Searcher`], with a [`Printer`] for its lines.

// `select` finds a chunk's lines on any thread; `file` and `context` take the chunks of a text in order.
mod context;
mod file;
mod held;
mod prune;
mod select;
mod viewed;

use igla::Match;

pub use self::prune::build_pruned;
pub use self::select::Searcher;
use self::select::Selected;
use crate::Out;
use crate::encoding::Offsets;
use crate::lists::AllPatterns;

/// Which lines are selected, and what is to be known of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether the lines are wanted, or only their number.
    pub wanted: Wanted,
    /// The lines that do not match are selected.
    pub invert: bool,
    /// A match must be a whole line.
    pub whole_lines: bool,
    /// The most lines to select in one text.
    pub limit: Option<u64>,
    /// Lines get their numbers.
    pub numbers: bool,
    /// Lines get the matches that lie within them, under the matcher's rule.
    pub matches: bool,
    /// How many lines are wanted before and after each selected one. Records have no context.
    pub context: Option<(u64, u64)>,
    /// Lines end with NUL, not with LF.
    pub null_data: bool,
    /// A CR before the LF is no part of the line.
    pub crlf: bool,
    /// What becomes of a text that holds NUL.
    pub binary: Binary,
    /// The header of a table is passed on like a selected line, and not counted. See [`Files::header`](crate::Files::header).
    pub keeps_header: bool,
    /// A line, or the chosen cells of a record together, must hold every pattern.
    pub all_patterns: Option<AllPatterns>,
    /// The lines that are not selected go to [`Printer::rest`]. There is then no limit, and every text is [`Binary::Text`].
    pub rest: bool,
    /// The empty pattern is sought too, which no matcher can have.
    pub has_empty: bool,
    /// A whole line may be followed by CR, which its pattern had too before the list was cleaned.
    pub ignore_cr: bool,
    /// A whole line may follow a byte-order mark, which a list loses too.
    pub ignore_mark: bool,
}

/// What becomes of a text that holds NUL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    /// It is searched like any other.
    #[default]
    Text,
    /// NUL ends a line, and from there on it is only told whether a line is selected.
    Reported,
    /// It has no selected lines.
    Skipped,
}

/// How much is to be known of the selected lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// The lines themselves.
    #[default]
    Lines,
    /// Their number.
    Count,
    /// Whether there is one.
    Any,
}

/// A line on its way to a [`Printer`].
pub struct LineRef<'a> {
    /// With its terminator, which a last line is given if it has none.
    pub text: &'a [u8],
    /// From 1, if [`Options::numbers`] is set.
    pub number: u64,
    /// False for a line of context.
    pub selected: bool,
    /// Whether it is known to be valid UTF-8, or need not be, as under [`Binary::Text`].
    pub clean: bool,
    /// These count from the start of a longer text, in which the line begins at `start`.
    matches: &'a [Match],
    /// What finds the matches of a very long line, which are not kept.
    finder: Option<&'a Searcher>,
    offsets: &'a Offsets<'a>,
    start: usize,
}

impl LineRef<'_> {
    /// The matches, at their places in the line, if [`Options::matches`] is set.
    #[inline]
    pub fn matches(&self) -> impl Iterator<Item = Match> {
        let mut kept = self
            .matches
            .iter()
            .map(|it| Match::new(it.pattern(), it.start() - self.start..it.end() - self.start));
        let mut found =
            self.finder.map(|finder| Box::new(finder.matches_in(&self.text[..self.text.len() - 1])));
        std::iter::from_fn(move || kept.next().or_else(|| found.as_mut()?.next()))
    }

    /// The offset in the file of a place in the line.
    #[inline]
    pub fn offset(&self, place: usize) -> u64 {
        self.offsets.of(self.start + place)
    }
}

/// Takes the lines of one text in order, and makes results of them. A closure like [`line`](Self::line) is a printer.
pub trait Printer<T>: Send {
    /// Takes a selected line, or one of context.
    fn line(&mut self, out: &mut Out<'_, T>, line: &LineRef<'_>);

    /// May take a run of selected lines at once, if they are printed just as they are. Returns whether it has.
    fn lines(&mut self, _out: &mut Out<'_, T>, _lines: &[u8]) -> bool {
        false
    }

    /// Takes lines that are not selected, as they are stored, if [`Options::rest`] is set. The last is given a terminator.
    fn rest(&mut self, _out: &mut Out<'_, T>, _stored: &[u8]) {}

    /// Hears that a group of lines with their context begins, apart from the one before it.
    fn begin_group(&mut self, _out: &mut Out<'_, T>, _is_first: bool) {}
}

impl<T, F: FnMut(&mut Out<'_, T>, &LineRef<'_>) + Send> Printer<T> for F {
    fn line(&mut self, out: &mut Out<'_, T>, line: &LineRef<'_>) {
        self(out, line);
    }
}
