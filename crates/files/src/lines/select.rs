//! Which lines of a chunk are selected: the part that runs on any thread.

use std::ops::Range;

use igla::Matcher;
use memchr::{memchr, memchr_iter, memrchr};

use super::{Binary, Detail, Selection, Wanted};
use crate::encoding::{UTF8_MARK, is_utf8};
use crate::scan::{Chunk, Cut, Hit, LineEnds, Search};

/// Up to this many patterns, `-x` searches for them and looks up only the lines that hold one.
/// With more, looking up every line is cheaper than the search.
const FEW_WHOLE_LINES: usize = 16;
/// Up to this many patterns are found in less time than the text is copied.
const FEW_PATTERNS: usize = 16;

/// A search for lines, as all threads see it.
pub struct Selector {
    pub(super) matcher: Matcher,
    pub(super) selection: Selection,
    pub(super) detail: Detail,
    pub(super) ends: LineEnds,
    /// Whether it matters where the selected lines are, and not only how many.
    pub(super) keep_runs: bool,
    /// Whether the matches in them do, too.
    keep_matches: bool,
    /// Whether lines are checked for invalid UTF-8.
    pub(super) check_encoding: bool,
    /// Whether a NUL matters for the lines of later chunks.
    nul_carries_on: bool,
}

/// Selected lines that follow one another.
pub(super) struct Run {
    /// Where they are in the chunk, terminators included.
    pub(super) range: Range<usize>,
    pub(super) lines: u64,
    /// How many lines of the chunk come before them, if lines are numbered.
    pub(super) lines_before: u64,
    /// Whether they are known to be valid UTF-8.
    pub(super) clean: bool,
}

#[derive(Default)]
pub struct Selected {
    pub(super) count: u64,
    pub(super) runs: Vec<Run>,
    pub(super) matches: Vec<Hit>,
    /// All the chunk's lines, if they are numbered.
    pub(super) lines: u64,
    pub(super) first_nul: Option<usize>,
}

impl Selected {
    pub(super) fn clear(&mut self) {
        self.count = 0;
        self.runs.clear();
        self.matches.clear();
    }
}

impl Search for Selector {
    type Found = Selected;

    fn cut(&self) -> Cut<'_> {
        Cut::Lines(self.ends)
    }

    /// In a binary file NUL ends a line. Most chunks are searched without looking for one: it can
    /// only take matches of an ordinary pattern away, so it is sought once there are some.
    fn search(&self, chunk: &mut Chunk, selected: &mut Selected) {
        let ordinary = !(self.selection.invert || self.selection.whole_lines || self.selection.has_empty);
        let lazy = ordinary && (chunk.last && chunk.offset == 0 || !self.nul_carries_on);
        selected.first_nul = None;
        if lazy {
            self.select(chunk, selected);
        }
        if self.ends.nul && (!lazy || selected.count > 0) {
            selected.first_nul = self.split_at_nuls(chunk);
        }
        if !lazy || selected.first_nul.is_some() {
            self.select(chunk, selected);
        }
        self.describe_runs(chunk, selected);
        chunk.keep(selected.runs.iter().map(|run| run.range.clone()));
    }

    fn skims(&self) -> bool {
        !(self.detail.context.is_some() || self.selection.invert || self.selection.has_empty)
            && self.matcher.pattern_count() <= FEW_PATTERNS
    }
}

impl Selector {
    /// No pattern of the matcher may hold the terminator.
    pub fn new(matcher: Matcher, mut selection: Selection) -> Self {
        let Selection { terminator, binary, wanted, limit, .. } = selection;
        let (prints, detail) =
            if let Wanted::Lines(detail) = wanted { (true, detail) } else { Default::default() };
        if wanted == Wanted::Any {
            selection.limit = limit.min(1);
        }
        Self {
            matcher,
            selection,
            detail,
            ends: LineEnds { terminator, nul: terminator != 0 && binary != Binary::Text },
            keep_runs: prints || binary == Binary::Skipped || (wanted == Wanted::Count && limit < u64::MAX),
            keep_matches: detail.matches && !selection.invert,
            check_encoding: prints && binary != Binary::Text,
            nul_carries_on: prints || binary == Binary::Skipped,
        }
    }

    fn split_at_nuls(&self, chunk: &mut Chunk) -> Option<usize> {
        let own = chunk.own.clone();
        let first = own.start + memchr(0, &chunk.text()[own.clone()])?;
        for byte in &mut chunk.text_mut()[first..own.end] {
            *byte = if *byte == 0 { self.ends.terminator } else { *byte };
        }
        Some(first)
    }

    fn select(&self, chunk: &Chunk, selected: &mut Selected) {
        selected.clear();
        let text = &chunk.text()[..chunk.own.end];
        let mut matches = std::mem::take(&mut selected.matches);
        // Where the lines begin that have not been judged yet.
        let mut rest = chunk.own.start;
        let matching = |line: Range<usize>| {
            let between = std::mem::replace(&mut rest, line.end)..line.start;
            if self.selection.invert {
                self.add_lines(text, between, selected)
            } else {
                self.add(line, 1, selected)
            }
            selected.count < self.selection.limit
        };
        if self.selection.has_empty
            || (self.selection.whole_lines && self.matcher.pattern_count() > FEW_WHOLE_LINES)
        {
            self.judge_each_line(text, chunk.own.start, &mut matches, matching);
        } else if self.keep_matches && !self.doubts_lines() {
            self.follow_matches(text, chunk.own.start, &mut matches, matching);
        } else {
            self.follow_lines(text, chunk.own.start, &mut matches, matching);
        }
        if self.selection.invert && selected.count < self.selection.limit {
            self.add_lines(text, rest..text.len(), selected);
        }
        selected.matches = matches;
    }

    /// Whether a line that holds a match may yet not be selected.
    fn doubts_lines(&self) -> bool {
        self.selection.whole_lines || self.selection.crlf
    }

    /// Calls `matching` for each matching line until it returns false, with one search of the chunk.
    fn follow_lines(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Hit>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        for line in self.matcher.find_lines(&text[from..], self.ends.terminator) {
            let (start, end) = (from + line.start, from + line.end);
            if (!self.doubts_lines() || self.judge(text, start..end - 1, matches)) && !matching(start..end) {
                break;
            }
        }
    }

    /// The same, keeping all matches of those lines.
    fn follow_matches(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Hit>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let (terminator, mut end, mut wanted) = (self.ends.terminator, from, true);
        for hit in self.matcher.find_iter_in(text, from..text.len()) {
            matches.push(hit.into());
            if hit.start() < end {
                continue;
            }
            if !wanted {
                break;
            }
            let start = end + memrchr(terminator, &text[end..hit.start()]).map_or(0, |at| at + 1);
            end = memchr(terminator, &text[hit.end()..]).map_or(text.len(), |at| hit.end() + at + 1);
            wanted = matching(start..end);
        }
    }

    fn judge_each_line(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Hit>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let mut start = from;
        for end in memchr_iter(self.ends.terminator, &text[from..]).map(|at| from + at) {
            if self.judge(text, start..end, matches) && !matching(start..end + 1) {
                return;
            }
            start = end + 1;
        }
    }

    /// Whether one line or cell matches. Its matches are added if they are wanted.
    #[inline]
    pub(super) fn judge(&self, text: &[u8], line: Range<usize>, matches: &mut Vec<Hit>) -> bool {
        let (start, line, Selection { has_empty, whole_words, .. }) =
            (line.start, &text[line], self.selection);
        let moved = |hit: Hit| Hit { start: start + hit.start, end: start + hit.end, ..hit };
        if self.selection.whole_lines {
            let hit = self.whole_match(line);
            matches.extend(hit.filter(|_| self.keep_matches).map(moved));
            return hit.is_some() || (has_empty && self.bare(line).is_empty());
        }
        if self.keep_matches {
            matches.extend(self.matches_in(line).map(moved));
        }
        let line = self.without_line_end(line);
        (has_empty && (!whole_words || has_empty_word(&self.matcher, line))) || self.matcher.is_match(line)
    }

    fn without_line_end<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        line.strip_suffix(b"\r").filter(|_| self.selection.crlf).unwrap_or(line)
    }

    /// A line as it would stand in a list that has been read.
    fn bare<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let mut line = self.without_line_end(line);
        while let ([rest @ .., b'\r'], true) = (line, self.selection.ignore_cr) {
            line = rest;
        }
        line.strip_prefix(UTF8_MARK).filter(|_| self.selection.ignore_mark).unwrap_or(line)
    }

    #[inline]
    fn whole_match(&self, line: &[u8]) -> Option<Hit> {
        let (bare, line) = (self.bare(line), self.without_line_end(line));
        let as_it_is = || (bare.len() < line.len()).then(|| self.matcher.lookup(line)).flatten();
        self.matcher.lookup(bare).or_else(as_it_is).map(|pattern| Hit { pattern, start: 0, end: line.len() })
    }

    /// The matches in one line, given without its terminator.
    pub(super) fn matches_in<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = Hit> + 'a {
        let whole = self.selection.whole_lines.then(|| self.whole_match(line)).flatten();
        let parts =
            (!self.selection.whole_lines).then(|| self.matcher.find_iter(self.without_line_end(line)));
        whole.into_iter().chain(parts.into_iter().flatten().map(Hit::from))
    }

    fn add_lines(&self, text: &[u8], range: Range<usize>, selected: &mut Selected) {
        if !range.is_empty() {
            self.add(range.clone(), self.count_lines(&text[range]), selected);
        }
    }

    fn add(&self, range: Range<usize>, lines: u64, selected: &mut Selected) {
        selected.count += lines;
        match selected.runs.last_mut() {
            Some(run) if run.range.end == range.start => {
                (run.range.end, run.lines) = (range.end, run.lines + lines)
            }
            _ if self.keep_runs => selected.runs.push(Run { range, lines, lines_before: 0, clean: true }),
            _ => {}
        }
    }

    pub(super) fn describe_runs(&self, chunk: &Chunk, selected: &mut Selected) {
        let text = chunk.text();
        let (mut counted_to, mut lines) = (chunk.own.start, 0);
        for run in &mut selected.runs {
            run.clean = !self.check_encoding || is_utf8(&text[run.range.clone()]);
            if self.detail.numbers {
                lines += self.count_lines(&text[counted_to..run.range.start]);
                (run.lines_before, counted_to) = (lines, run.range.start);
            }
        }
        if self.detail.numbers && !chunk.last {
            selected.lines = lines + self.count_lines(&text[counted_to..chunk.own.end]);
        }
    }

    fn count_lines(&self, text: &[u8]) -> u64 {
        bytecount::count(text, self.ends.terminator) as u64
    }
}

/// Whether the line has a place between two characters with no word on either side.
fn has_empty_word(matcher: &Matcher, line: &[u8]) -> bool {
    let widths = line
        .utf8_chunks()
        .flat_map(|piece| piece.valid().chars().map(char::len_utf8).chain(piece.invalid().iter().map(|_| 1)));
    let mut places = widths.chain([0]).scan(0, |at, width| Some(std::mem::replace(at, *at + width)));
    places.any(|at| matcher.stands_alone(line, at..at))
}
