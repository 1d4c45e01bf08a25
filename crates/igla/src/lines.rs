//! The lines in which a match starts.
//!
//! Usually the text is searched as a whole, and the matches after a line's first are dropped. Where lines are long and
//! match early, as paragraphs do with a list of common words, nearly all of that work is wasted. Then only the front of each
//! line is copied and searched, and a longer front of the lines that have no match yet. That is three to six
//! times as fast (benchmark: `everyday`, `words/paragraphs`).

use std::iter::Peekable;
use std::ops::Range;

use crate::Matcher;
use crate::allowed::Sweep;
use crate::kernel::lines::{line_end, line_start};
use crate::matches::Matches;
use crate::select::Choice;

/// The first front has this many bytes: about four words. Each later one is three times as long.
/// From 16 to 32 bytes the times differ by a tenth at most.
const FRONT: usize = 24;

/// Finding and copying a line takes as long as searching this many bytes. If that is not counted, a dictionary in lines of
/// 70 bytes loses a third (benchmark: `everyday`, `words/dictionary`).
const LINE: usize = 48;

/// The lines in this much text show whether fronts would pay. The first two blocks of a search cover it.
const SAMPLE: usize = 2 << 10;

/// The lines in this much text have their fronts searched together.
const BATCH: usize = 64 << 10;

pub(crate) struct Lines<'a> {
    matcher: &'a Matcher,
    text: &'a [u8],
    terminator: u8,
    /// The search of the whole text; `None` while fronts are searched.
    matches: Option<Matches<'a>>,
    sweep: Sweep,
    /// A second search, which minds the allowed phrases, and where its starts end.
    counted: Option<(Peekable<Matches<'a>>, usize)>,
    /// Where the present sample or the next batch begins, and how many bytes fronts would have spared in the sample.
    at: usize,
    spared: usize,
    /// The lines of a batch that are still to be reported, the last first.
    found: Vec<Range<usize>>,
    /// Whether the last batch was at least halved by searching its fronts.
    fronts_pay: bool,
}

fn search<'a>(matcher: &'a Matcher, text: &'a [u8], from: usize, terminator: u8) -> Matches<'a> {
    Matches::new(&matcher.parts, text, from..text.len(), Choice::Lines(terminator)).without_allowed()
}

impl<'a> Lines<'a> {
    #[inline]
    pub(crate) fn new(matcher: &'a Matcher, text: &'a [u8], terminator: u8) -> Self {
        let matches = Some(search(matcher, text, 0, terminator));
        Self {
            matcher,
            text,
            terminator,
            matches,
            sweep: Sweep::default(),
            counted: None,
            at: 0,
            spared: 0,
            found: Vec::new(),
            fronts_pay: false,
        }
    }

    /// Whether a match that no phrase allows has one of these starts. They ascend from call to call.
    #[inline(never)]
    fn has_counted(&mut self, starts: Range<usize>) -> bool {
        self.counted.take_if(|(_, end)| *end < starts.end);
        let (counted, _) = self.counted.get_or_insert_with(|| {
            // A search costs the length of the longest pattern or phrase, so one serves many lines that are shorter.
            let end = starts.end.max(starts.start + 2 * self.matcher.longest());
            (Matches::new(&self.matcher.parts, self.text, starts.start..end, Choice::Cover).peekable(), end)
        });
        while counted.next_if(|found| found.start < starts.start).is_some() {}
        counted.peek().is_some_and(|found| found.start < starts.end)
    }

    /// Ends a sample at the end of a line, and turns to fronts if they would have spared half of a dense text.
    #[inline(never)]
    fn end_sample(&mut self, end: usize) {
        let (matcher, sampled) = (self.matcher, end - self.at);
        let pays = 2 * self.spared > sampled || matcher.parts.engine.settings.forced.eager;
        if pays
            && self.matches.as_ref().is_some_and(Matches::is_dense)
            && matcher.allowed().is_none()
            && matcher.separator() == Some(self.terminator)
        {
            (self.matches, self.fronts_pay) = (None, true);
        }
        (self.at, self.spared) = (end, 0);
    }

    /// Decides a batch of lines by their fronts.
    #[inline(never)]
    fn search_fronts(&mut self) {
        let &mut Self { matcher, text, terminator, at: begin, .. } = self;
        let engine = &matcher.parts.engine;
        let mut lines = Vec::new();
        while self.at < text.len().min(begin + BATCH) {
            let end = line_end(text, self.at, terminator);
            // A very long line is searched in place.
            if end - self.at > BATCH {
                break;
            }
            lines.push((std::mem::replace(&mut self.at, end)..end, false));
        }
        let mut open = Vec::from_iter(0..lines.len());
        let (mut fronts, mut ends, mut copied) = (Vec::new(), Vec::new(), LINE * lines.len());
        let mut width = if engine.settings.forced.eager { 2 } else { FRONT };
        while !open.is_empty() {
            fronts.clear();
            ends.clear();
            for (line, _) in open.iter().map(|&index| &lines[index]) {
                fronts.push(terminator);
                fronts.extend_from_slice(&text[line.start..line.start + line.len().min(width)]);
                ends.push(fronts.len());
            }
            let (mut matches, mut place) = (search(matcher, &fronts, 0, terminator), 0);
            while let Some(found) = matches.next() {
                place += ends[place..].iter().take_while(|&&end| end <= found.start).count();
                let (line, has_match) = &mut lines[open[place]];
                let start = line.start + line.len().min(width) - (ends[place] - found.start);
                // A front may end inside a word.
                *has_match = engine
                    .words
                    .as_ref()
                    .is_none_or(|words| words.passes(text, start..start + found.range().len()));
                if *has_match {
                    matches.skip_to(ends[place]);
                }
            }
            open.retain(|&index| !lines[index].1 && lines[index].0.len() > width);
            (copied, width) = (copied + fronts.len(), width.saturating_mul(3));
        }
        self.found.extend(lines.into_iter().rev().filter_map(|(line, has_match)| has_match.then_some(line)));
        self.fronts_pay = 2 * copied < self.at - begin;
    }
}

impl Iterator for Lines<'_> {
    type Item = Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Range<usize>> {
        let &mut Self { matcher, text, terminator, .. } = self;
        loop {
            let Some(matches) = &mut self.matches else {
                match self.found.pop() {
                    None if self.at < text.len() && self.fronts_pay => self.search_fronts(),
                    None if self.at < text.len() => {
                        self.matches = Some(search(matcher, text, self.at, terminator))
                    }
                    line => return line,
                }
                continue;
            };
            let first = matches.next()?;
            let line = line_start(text, first.start, terminator)..line_end(text, first.start, terminator);
            matches.skip_to(line.end);
            self.spared += line.len().saturating_sub(LINE + FRONT + 2 * (first.end - line.start));
            if line.end - self.at >= SAMPLE || matcher.parts.engine.settings.forced.eager {
                self.end_sample(line.end);
            }
            // The rest of a line is searched only if its first match lies inside an allowed phrase.
            let is_allowed = matcher
                .allowed()
                .is_some_and(|phrases| self.sweep.least_end(phrases, text, first.start) > first.end);
            if !is_allowed || self.has_counted(first.start..line.end) {
                return Some(line);
            }
        }
    }
}
