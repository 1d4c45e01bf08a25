//! Which lines of a chunk are selected: the part that runs on any thread.

use std::iter::once;
use std::ops::Range;

use igla::{Match, Matcher};
use memchr::{memchr, memchr_iter, memrchr};

use super::{Binary, Options, Wanted};
use crate::encoding::{UTF8_MARK, is_utf8};
use crate::lists::Checklist;
use crate::records::moved;
use crate::scan::{Chunk, Cut, LineEnds, Overlap, Search};

/// Up to this many patterns, `-x` searches for them and looks up only the lines that hold one.
/// With more, looking up every line is cheaper than the search.
const FEW_WHOLE_LINES: usize = 16;

/// In a chunk that a long line has swollen past this, matches are found as they are printed. Kept, they could take 24 times
/// its size.
const LONG_CHUNK: usize = 1 << 20;

/// A search for lines, for any number of texts and threads.
#[derive(Debug)]
pub struct Searcher {
    pub(super) matcher: Matcher,
    pub(super) options: Options,
    pub(super) limit: u64,
    /// Whether a match can hold the terminator.
    pub(super) crosses_lines: bool,
    /// Whether a search of many lines at once finds at least those that match by themselves.
    pub(super) finds_all_lines: bool,
    /// The matcher, reporting every occurrence.
    overlapping: Matcher,
    pub(super) ends: LineEnds,
    /// Whether it matters where the selected lines are, and not only how many.
    pub(super) keep_runs: bool,
    /// Whether the matches in them do, too.
    pub(super) keep_matches: bool,
    /// If so, the same search without them.
    without_matches: Option<Box<Self>>,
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
pub(crate) struct Selected {
    pub(super) count: u64,
    pub(super) runs: Vec<Run>,
    pub(super) judged: Judged,
    /// All the chunk's lines, if they are numbered.
    pub(super) lines: u64,
    pub(super) first_nul: Option<usize>,
}

/// What judging lines leaves behind.
#[derive(Default)]
pub(super) struct Judged {
    pub matches: Vec<Match>,
    checklist: Checklist,
}

impl Selected {
    pub(super) fn clear(&mut self) {
        self.count = 0;
        self.runs.clear();
        self.judged.matches.clear();
    }
}

impl Search for Searcher {
    type Found = Selected;

    fn matcher(&self) -> &Matcher {
        &self.matcher
    }

    fn cut(&self) -> Cut<'_> {
        let overlap = Overlap { matcher: &self.matcher, is_wide: false, chars_around: 0 };
        Cut::Lines(self.ends, self.crosses_lines.then_some(overlap))
    }

    /// In a binary file NUL ends a line. Most chunks are searched without looking for one: it can
    /// only take matches of an ordinary pattern away, so it is sought once there are some.
    fn search(&self, chunk: &mut Chunk<'_>, selected: &mut Selected) {
        if let Some(searcher) = self.for_long_lines(chunk) {
            return Search::search(searcher, chunk, selected);
        }
        selected.first_nul = None;
        if let Some(cells) = chunk.view.cells() {
            self.select_records(chunk, cells, selected);
            return self.describe_runs(chunk, selected);
        }
        let ordinary = !(self.options.invert || self.options.whole_lines || self.options.has_empty);
        let lazy = ordinary && (chunk.last && chunk.offset == 0 || !self.nul_carries_on);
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
    }

    fn needs_only_matches(&self) -> bool {
        !(self.options.context.is_some() || self.options.invert || self.options.has_empty)
    }
}

impl Searcher {
    /// A line is selected if a match starts in it.
    pub fn new(matcher: &Matcher, mut options: Options) -> Self {
        if options.rest {
            (options.binary, options.limit) = Default::default();
        }
        let Options { binary, wanted, limit, rest, .. } = options;
        let (prints, terminator) = (wanted == Wanted::Lines, if options.null_data { 0 } else { b'\n' });
        if !prints {
            (options.numbers, options.matches, options.context) = Default::default();
        }
        let ends = LineEnds { terminator, nul: terminator != 0 && binary != Binary::Text };
        // A run of words passes over a NUL, which ends a line of a binary file.
        let crosses_nul = ends.nul && matcher.ignores_more_than_case() && !matcher.separates(0);
        let crosses_lines = !options.whole_lines && (crosses_nul || !matcher.separates(terminator));
        Self {
            matcher: matcher.clone(),
            limit: limit.unwrap_or(u64::MAX).min(if wanted == Wanted::Any && !rest { 1 } else { u64::MAX }),
            ends,
            crosses_lines,
            finds_all_lines: !crosses_lines || matcher.keeps_matches_when_joined(),
            overlapping: matcher.overlapping(),
            keep_runs: prints
                || rest
                || binary == Binary::Skipped
                || (wanted == Wanted::Count && limit.is_some_and(|it| it < u64::MAX)),
            keep_matches: options.matches && !options.invert,
            without_matches: (options.matches && !options.invert)
                .then(|| Self::new(matcher, Options { matches: false, ..options.clone() }).into()),
            check_encoding: prints && binary != Binary::Text,
            nul_carries_on: prints || binary == Binary::Skipped,
            options,
        }
    }

    /// The search that takes this one's place in a chunk of very long lines.
    pub(super) fn for_long_lines(&self, chunk: &Chunk<'_>) -> Option<&Self> {
        self.without_matches.as_deref().filter(|_| chunk.own.len() > LONG_CHUNK && !chunk.view.differs())
    }

    fn split_at_nuls(&self, chunk: &mut Chunk<'_>) -> Option<usize> {
        let own = chunk.own.clone();
        let first = own.start + memchr(0, &chunk.text()[own.clone()])?;
        for byte in &mut chunk.text_mut()[first..] {
            *byte = if *byte == 0 { self.ends.terminator } else { *byte };
        }
        chunk.unescape(chunk.view.escapes, own);
        Some(first)
    }

    fn select(&self, chunk: &Chunk<'_>, selected: &mut Selected) {
        selected.clear();
        let text = &chunk.text()[..chunk.own.end];
        let mut judged = std::mem::take(&mut selected.judged);
        // Where the lines begin that have not been judged yet.
        let mut rest = chunk.own.start;
        let matching = |line: Range<usize>| {
            let between = std::mem::replace(&mut rest, line.end)..line.start;
            if self.options.invert {
                self.add_lines(text, between, selected)
            } else {
                self.add(line, 1, selected)
            }
            selected.count < self.limit
        };
        let from = chunk.own.start;
        if chunk.view.differs() || (self.crosses_lines && chunk.view.escapes.any()) {
            self.follow_unescaped(chunk, &mut judged, matching);
        } else if self.judges_each_line() || (self.crosses_lines && self.options.all_patterns.is_some()) {
            self.judge_each_line(text, from, &mut judged, matching);
        } else if self.crosses_lines {
            self.follow_across(chunk, &mut judged.matches, matching);
        } else if self.keep_matches && !self.doubts_lines() {
            self.follow_matches(text, from, &mut judged.matches, matching);
        } else {
            self.follow_lines(text, from, &mut judged, matching);
        }
        if self.options.invert && selected.count < self.limit {
            self.add_lines(text, rest..text.len(), selected);
        }
        selected.judged = judged;
    }

    /// Whether a line that holds a match may yet not be selected.
    pub(super) fn doubts_lines(&self) -> bool {
        self.options.whole_lines || self.options.crlf || self.options.all_patterns.is_some()
    }

    /// Whether lines are judged one by one, with no search for those that hold a match.
    pub(super) fn judges_each_line(&self) -> bool {
        self.options.has_empty || (self.options.whole_lines && self.matcher.pattern_count() > FEW_WHOLE_LINES)
    }

    /// Calls `matching` for each matching line until it returns false, with one search of the chunk.
    fn follow_lines(
        &self,
        text: &[u8],
        from: usize,
        judged: &mut Judged,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        for line in self.matcher.find_lines(&text[from..], self.ends.terminator) {
            let (start, end) = (from + line.start, from + line.end);
            if (!self.doubts_lines() || self.judge(text, once(start..end - 1), judged))
                && !matching(start..end)
            {
                break;
            }
        }
    }

    /// The same where a match may run on into later lines, which the chunk has as context.
    fn follow_across(
        &self,
        chunk: &Chunk<'_>,
        matches: &mut Vec<Match>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let (text, own) = (chunk.text(), &chunk.own);
        let lines = self
            .matcher
            .find_lines(&text[..text.len() - usize::from(chunk.is_completed)], self.ends.terminator);
        for line in lines.skip_while(|line| line.start < own.start).take_while(|line| line.start < own.end) {
            let end = line.end + usize::from(text[line.end - 1] != self.ends.terminator);
            if self.keep_matches {
                matches.extend(
                    self.matches_in(&text[line.start..end - 1]).map(|found| moved(found, line.start)),
                );
            }
            if !matching(line.start..end) {
                break;
            }
        }
    }

    /// As `follow_lines`, keeping all matches of those lines.
    fn follow_matches(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Match>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let (terminator, mut end, mut wanted) = (self.ends.terminator, from, true);
        for found in self.matcher.find_iter_in(text, from..text.len()) {
            matches.push(found);
            if found.start() < end {
                continue;
            }
            if !wanted {
                break;
            }
            let start = end + memrchr(terminator, &text[end..found.start()]).map_or(0, |at| at + 1);
            end = memchr(terminator, &text[found.end()..]).map_or(text.len(), |at| found.end() + at + 1);
            wanted = matching(start..end);
        }
    }

    fn judge_each_line(
        &self,
        text: &[u8],
        from: usize,
        judged: &mut Judged,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let ends = memchr_iter(self.ends.terminator, &text[from..]).map(|at| from + at);
        let lines = ends.scan(from, |start, end| Some(std::mem::replace(start, end + 1)..end));
        let judge = |line: Range<usize>| {
            !self.judge(text, once(line.clone()), judged) || matching(line.start..line.end + 1)
        };
        if self.looks_up() {
            self.look_up(text, lines).into_iter().all(judge)
        } else {
            { lines }.all(judge)
        };
    }

    /// Whether a line or a cell can match only if it is one of the patterns.
    pub(super) fn looks_up(&self) -> bool {
        self.options.whole_lines && !self.options.has_empty
    }

    /// Those of the lines or cells that may be one of the patterns, in order. They are looked up together.
    pub(super) fn look_up(
        &self,
        text: &[u8],
        cells: impl Iterator<Item = Range<usize>>,
    ) -> Vec<Range<usize>> {
        let (mut found, mut doubtful) = (Vec::new(), Vec::new());
        let bare = cells.filter_map(|cell| {
            let line = self.without_line_end(&text[cell.clone()]);
            // One that loses something to become bare has two ways to match.
            if self.bare(&text[cell.clone()]).len() < line.len() {
                doubtful.push(cell);
                return None;
            }
            Some(([cell.start, cell.end], line))
        });
        self.matcher.lookup_each(bare, |[start, end]| found.push(start..end));
        found.append(&mut doubtful);
        found.sort_by_key(|cell| cell.start);
        found
    }

    /// Whether a line, or the cells of a record, match. If so their matches are added, where they are wanted.
    #[inline]
    pub(super) fn judge(
        &self,
        text: &[u8],
        cells: impl Iterator<Item = Range<usize>> + Clone,
        judged: &mut Judged,
    ) -> bool {
        let Judged { matches, checklist } = judged;
        if let Some(all) = &self.options.all_patterns {
            checklist.clear();
            let mut has_all = |cell: &[u8]| match self.options.whole_lines {
                true => checklist.check(all, self.whole_match(cell).iter().map(Match::pattern)),
                false => checklist.check(
                    all,
                    self.overlapping.find_iter(self.without_line_end(cell)).map(|it| it.pattern()),
                ),
            };
            if !cells.clone().any(|cell| has_all(&text[cell])) {
                return false;
            }
        }
        cells.fold(false, |has_match, cell| {
            (has_match && !self.keep_matches) || self.judge_cell(text, cell, matches) | has_match
        })
    }

    #[inline]
    fn judge_cell(&self, text: &[u8], line: Range<usize>, matches: &mut Vec<Match>) -> bool {
        let (start, line, &Options { has_empty, .. }) = (line.start, &text[line], &self.options);
        if self.options.whole_lines {
            let found = self.whole_match(line);
            matches.extend(found.filter(|_| self.keep_matches).map(|found| moved(found, start)));
            return found.is_some() || (has_empty && self.bare(line).is_empty());
        }
        if self.keep_matches {
            matches.extend(self.matches_in(line).map(|found| moved(found, start)));
        }
        let line = self.without_line_end(line);
        (has_empty && has_empty_word(&self.matcher, line)) || self.matcher.is_match(line)
    }

    fn without_line_end<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        line.strip_suffix(b"\r").filter(|_| self.options.crlf).unwrap_or(line)
    }

    /// A line as it would stand in a list that has been read.
    fn bare<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let mut line = self.without_line_end(line);
        while let ([rest @ .., b'\r'], true) = (line, self.options.ignore_cr) {
            line = rest;
        }
        line.strip_prefix(UTF8_MARK).filter(|_| self.options.ignore_mark).unwrap_or(line)
    }

    #[inline]
    fn whole_match(&self, line: &[u8]) -> Option<Match> {
        let (bare, line) = (self.bare(line), self.without_line_end(line));
        let as_it_is = || (bare.len() < line.len()).then(|| self.matcher.lookup(line)).flatten();
        let is_allowed = || self.matcher.allowed().is_some_and(|phrases| phrases.lookup(bare).is_some());
        self.matcher
            .lookup(bare)
            .or_else(as_it_is)
            .filter(|_| !is_allowed())
            .map(|pattern| Match::new(pattern, 0..line.len()))
    }

    /// The matches in one line, given without its terminator.
    pub(super) fn matches_in<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = Match> + 'a {
        let whole = self.options.whole_lines.then(|| self.whole_match(line)).flatten();
        let parts = (!self.options.whole_lines).then(|| self.matcher.find_iter(self.without_line_end(line)));
        whole.into_iter().chain(parts.into_iter().flatten())
    }

    fn add_lines(&self, text: &[u8], range: Range<usize>, selected: &mut Selected) {
        if !range.is_empty() {
            self.add(range.clone(), self.count_lines(&text[range]), selected);
        }
    }

    pub(super) fn add(&self, range: Range<usize>, lines: u64, selected: &mut Selected) {
        selected.count += lines;
        match selected.runs.last_mut() {
            Some(run) if run.range.end == range.start => {
                (run.range.end, run.lines) = (range.end, run.lines + lines)
            }
            _ if self.keep_runs => selected.runs.push(Run { range, lines, lines_before: 0, clean: true }),
            _ => {}
        }
    }

    pub(super) fn describe_runs(&self, chunk: &Chunk<'_>, selected: &mut Selected) {
        let text = chunk.text();
        let (mut counted_to, mut lines) = (chunk.own.start, 0);
        for run in &mut selected.runs {
            run.clean = !self.check_encoding || is_utf8(&text[run.range.clone()]);
            if self.options.numbers {
                lines += self.count_lines(&text[counted_to..run.range.start]);
                (run.lines_before, counted_to) = (lines, run.range.start);
            }
        }
        if self.options.numbers && !chunk.last {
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
