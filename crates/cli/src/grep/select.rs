//! Which lines of a chunk are selected: the part of `igla grep` that runs on any thread.

use std::ops::Range;

use igla::Matcher;
use memchr::{memchr, memchr_iter, memrchr};

use crate::scan::{Chunk, Cut, LineEnds, Search};

/// Up to this many patterns, `-x` searches for them and looks up only the lines that hold one.
/// With more, looking up every line is cheaper than the search.
const FEW_WHOLE_LINES: usize = 16;
/// Up to this many patterns are found in less time than the text is copied.
const FEW_PATTERNS: usize = 16;

pub(super) struct Selector {
    pub(super) matcher: Matcher,
    pub(super) ends: LineEnds,
    pub(super) whole_lines: bool,
    pub(super) whole_words: bool,
    pub(super) invert: bool,
    /// Whether the empty pattern was given.
    pub(super) has_empty: bool,
    /// A whole line may be followed by CR, which its pattern had too before the list was cleaned.
    pub(super) ignore_cr: bool,
    /// No more lines than this are needed of a chunk.
    pub(super) limit: u64,
    /// Whether the lines will be printed, not only counted.
    pub(super) keep_runs: bool,
    /// Whether the matches in them will be, too. The matcher's rule is then `Longest`.
    pub(super) keep_matches: bool,
    pub(super) number_lines: bool,
    /// Whether invalid UTF-8 keeps a line from being printed.
    pub(super) check_encoding: bool,
    /// Whether a NUL matters for the lines of later chunks.
    pub(super) nul_carries_on: bool,
    /// Whether lines that are not selected may be printed too.
    pub(super) has_context: bool,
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
pub(super) struct Selected {
    pub(super) count: u64,
    pub(super) runs: Vec<Run>,
    pub(super) matches: Vec<Range<usize>>,
    /// All the chunk's lines, if they are numbered.
    pub(super) lines: u64,
    pub(super) first_nul: Option<usize>,
}

impl Search for Selector {
    type Found = Selected;

    fn cut(&self) -> Cut<'_> {
        Cut::Lines(self.ends)
    }

    /// In a binary file NUL ends a line. Most chunks are searched without looking for one: it can
    /// only take matches of an ordinary pattern away, so it is sought once there are some.
    fn search(&self, chunk: &mut Chunk, selected: &mut Selected) {
        let ordinary = !(self.invert || self.whole_lines || self.has_empty);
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
        !(self.has_context || self.invert || self.has_empty) && self.matcher.pattern_count() <= FEW_PATTERNS
    }
}

impl Selector {
    fn split_at_nuls(&self, chunk: &mut Chunk) -> Option<usize> {
        let own = chunk.own.clone();
        let first = own.start + memchr(0, &chunk.text()[own.clone()])?;
        for byte in &mut chunk.text_mut()[first..own.end] {
            *byte = if *byte == 0 { self.ends.terminator } else { *byte };
        }
        Some(first)
    }

    fn select(&self, chunk: &Chunk, selected: &mut Selected) {
        selected.count = 0;
        selected.runs.clear();
        selected.matches.clear();
        let text = &chunk.text()[..chunk.own.end];
        let mut matches = std::mem::take(&mut selected.matches);
        // Where the lines begin that have not been judged yet.
        let mut rest = chunk.own.start;
        let matching = |line: Range<usize>| {
            let between = std::mem::replace(&mut rest, line.end)..line.start;
            if self.invert {
                self.add_lines(text, between, selected)
            } else {
                self.add(line, 1, selected)
            }
            selected.count < self.limit
        };
        if self.has_empty || (self.whole_lines && self.matcher.pattern_count() > FEW_WHOLE_LINES) {
            self.judge_each_line(text, chunk.own.start, &mut matches, matching);
        } else if self.keep_matches && !self.whole_lines {
            self.follow_matches(text, chunk.own.start, &mut matches, matching);
        } else {
            self.follow_lines(text, chunk.own.start, &mut matches, matching);
        }
        if self.invert && selected.count < self.limit {
            self.add_lines(text, rest..text.len(), selected);
        }
        selected.matches = matches;
    }

    /// Calls `matching` for each matching line until it returns false, with one search of the chunk.
    fn follow_lines(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Range<usize>>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        for line in self.matcher.find_lines(&text[from..], self.ends.terminator) {
            let (start, end) = (from + line.start, from + line.end);
            if (!self.whole_lines || self.is_listed(text, start..end - 1, matches)) && !matching(start..end) {
                break;
            }
        }
    }

    /// The same, keeping all matches of those lines.
    fn follow_matches(
        &self,
        text: &[u8],
        from: usize,
        matches: &mut Vec<Range<usize>>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let (terminator, mut end, mut wanted) = (self.ends.terminator, from, true);
        for hit in self.matcher.find_iter_in(text, from..text.len()) {
            matches.push(hit.range());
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
        matches: &mut Vec<Range<usize>>,
        mut matching: impl FnMut(Range<usize>) -> bool,
    ) {
        let mut start = from;
        for end in memchr_iter(self.ends.terminator, &text[from..]).map(|at| from + at) {
            let line = &text[start..end];
            let is_match = if self.whole_lines {
                (self.has_empty && self.without_cr(line).is_empty())
                    || self.is_listed(text, start..end, matches)
            } else {
                if self.keep_matches {
                    matches.extend(self.matches_in(line).map(|hit| start + hit.start..start + hit.end));
                }
                !self.whole_words || has_empty_word(line) || self.matcher.is_match(line)
            };
            if is_match && !matching(start..end + 1) {
                return;
            }
            start = end + 1;
        }
    }

    /// Whether a line, given without its terminator, is one of the patterns.
    fn is_listed(&self, text: &[u8], line: Range<usize>, matches: &mut Vec<Range<usize>>) -> bool {
        let listed = self.matcher.lookup(self.without_cr(&text[line.clone()])).is_some();
        if listed && self.keep_matches {
            matches.push(line);
        }
        listed
    }

    fn without_cr<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        line.strip_suffix(b"\r").filter(|_| self.ignore_cr).unwrap_or(line)
    }

    /// The matches in one line, given without its terminator.
    pub(super) fn matches_in<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        let whole = self.whole_lines && self.matcher.lookup(self.without_cr(line)).is_some();
        let parts = (!self.whole_lines).then(|| self.matcher.find_iter(line).map(|hit| hit.range()));
        whole.then_some(0..line.len()).into_iter().chain(parts.into_iter().flatten())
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

    fn describe_runs(&self, chunk: &Chunk, selected: &mut Selected) {
        let text = chunk.text();
        let (mut counted_to, mut lines) = (chunk.own.start, 0);
        for run in &mut selected.runs {
            run.clean = !self.check_encoding || is_utf8(&text[run.range.clone()]);
            if self.number_lines {
                run.lines_before = lines + self.count_lines(&text[counted_to..run.range.start]);
                (counted_to, lines) = (run.range.end, run.lines_before + run.lines);
            }
        }
        if self.number_lines && !chunk.last {
            selected.lines = lines + self.count_lines(&text[counted_to..chunk.own.end]);
        }
    }

    fn count_lines(&self, text: &[u8]) -> u64 {
        bytecount::count(text, self.ends.terminator) as u64
    }
}

pub(super) fn is_utf8(text: &[u8]) -> bool {
    text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
}

/// Whether the line has a place between two characters with no word on either side.
fn has_empty_word(line: &[u8]) -> bool {
    let widths = line
        .utf8_chunks()
        .flat_map(|piece| piece.valid().chars().map(char::len_utf8).chain(piece.invalid().iter().map(|_| 1)));
    let mut places = widths.chain([0]).scan(0, |at, width| Some(std::mem::replace(at, *at + width)));
    places.any(|at| igla::stands_alone(line, at..at))
}
