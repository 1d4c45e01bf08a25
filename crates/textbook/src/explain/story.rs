//! The record while it is being written, and the wording of the events that all algorithms share.

use super::Explanation;
use super::listing::Listing;
use super::record::{Cell, Comparison, Graph, Grid, Mark, Phase, Step, Tables, View};
use super::wording::{letter, plural, quote};
use crate::{
    Algorithm, Counter, Error, Event, Flow, Hashing, Observer, Occurrence, Reason, Search, Searcher,
};

#[derive(Clone, Debug)]
pub struct Story {
    pub algorithm: Algorithm,
    pub patterns: Vec<Vec<char>>,
    pub text: Vec<char>,
    pub hashing: Hashing,
    pub listing: Listing,
    pub tables: Tables,
    pub grids: Vec<Grid>,
    pub graph: Option<Graph>,
    pub steps: Vec<Step>,
    pub occurrences: Vec<Occurrence>,
    pub building: Counter,
    pub searching: Counter,
    pub phase: Phase,
    /// The pattern in the lower row, and where it lies.
    pub pattern: usize,
    pub window: Option<usize>,
    /// How the next step will be drawn.
    pub view: View,
    /// Chooses among the pseudocode lines for the next step's kind; the default is named after the phase.
    pub stage: Option<&'static str>,
}

/// Words the events of one algorithm, and passes the ordinary ones on to [`Story::tell`].
pub type Narrator<'a> = &'a mut dyn FnMut(&mut Story, Event<'_>);

impl Story {
    pub fn new(algorithm: Algorithm, patterns: Vec<Vec<char>>, text: Vec<char>, hashing: Hashing) -> Self {
        Self {
            algorithm,
            patterns,
            text,
            hashing,
            listing: Listing::of(algorithm),
            tables: Tables::new(),
            grids: Vec::new(),
            graph: None,
            steps: Vec::new(),
            occurrences: Vec::new(),
            building: Counter::new(),
            searching: Counter::new(),
            phase: Phase::Build,
            pattern: 0,
            window: None,
            view: View { on_pattern: true, ..View::default() },
            stage: None,
        }
    }

    /// Builds the tables and searches, with `narrator` listening.
    pub fn run(&mut self, narrator: Narrator<'_>) -> Result<(), Error> {
        let searcher = self.build(narrator)?;
        self.search(&searcher, narrator);
        Ok(())
    }

    pub fn build(&mut self, narrator: Narrator<'_>) -> Result<Searcher<char>, Error> {
        let (algorithm, patterns, hashing) = (self.algorithm, self.patterns.clone(), self.hashing);
        Searcher::observed(algorithm, &patterns, hashing, &mut Listener { story: self, narrator })
    }

    pub fn search(&mut self, searcher: &Searcher<char>, narrator: Narrator<'_>) {
        self.begin_search();
        // A search is only stopped past the step limit, which the caller checks.
        let _ = searcher.search(&self.text.clone(), &mut Listener { story: self, narrator });
    }

    pub fn begin_search(&mut self) {
        (self.phase, self.pattern, self.window, self.view) = (Phase::Search, 0, None, View::default());
    }

    /// Adds the closing step.
    pub fn finish(&mut self) {
        self.occurrences.sort();
        (self.window, self.view) = (None, View::default());
        self.say("done", format!("Done: {}.", self.totals()));
    }

    /// The [`counts`](Self::counts) in words: "2 matches, 17 comparisons".
    pub fn totals(&self) -> String {
        self.counts().iter().map(|&(noun, count)| plural(count, noun)).collect::<Vec<_>>().join(", ")
    }

    /// The search's counters that mean something for this algorithm, each with its noun.
    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        let Counter { matches, comparisons, lookups, collisions, .. } = self.searching;
        let more = match self.algorithm {
            Algorithm::RabinKarp => vec![("hash value", lookups), ("collision", collisions)],
            Algorithm::ShiftOr => vec![("word update", lookups)],
            Algorithm::Automaton | Algorithm::AhoCorasick | Algorithm::SuffixTree => {
                vec![("lookup", lookups)]
            }
            _ => Vec::new(),
        };
        [vec![("match", matches), ("comparison", comparisons)], more].concat()
    }

    pub fn table(&mut self, key: &'static str, value: impl Into<serde_json::Value>) {
        self.tables.insert(key, value.into());
    }

    /// Lays the present pattern at `start`, with its first `known` symbols marked as matching.
    pub fn lay(&mut self, start: usize, known: usize) {
        self.window = Some(start);
        self.view.marks = vec![Mark::Known; known];
    }

    pub fn mark(&mut self, position: usize, mark: Mark) {
        let marks = &mut self.view.marks;
        marks.resize(marks.len().max(position + 1), Mark::Untested);
        marks[position] = mark;
    }

    /// Shows that reading the symbol `at` this position leaves `matched` symbols of the pattern matched.
    pub fn lay_after_reading(&mut self, at: usize, matched: usize) {
        let before = matched.saturating_sub(1);
        self.lay(at - before, before);
        self.mark(before, if matched > 0 { Mark::Equal } else { Mark::Differs });
        self.view.cursor = Some(at);
    }

    pub fn write(&mut self, cell: Cell, value: impl ToString) {
        self.view.writes.push((cell, value.to_string()));
    }

    /// Adds a step with the view prepared so far. The marks and the present node carry over to the next.
    pub fn say(&mut self, kind: &'static str, message: String) -> &mut Step {
        let phase = if self.phase == Phase::Build { "build" } else { "search" };
        let line = self.listing.line(self.stage.take().unwrap_or(phase), kind);
        let View { on_pattern, node, grown, .. } = self.view;
        let next = View { on_pattern, node, grown, marks: self.view.marks.clone(), ..View::default() };
        let mut view = std::mem::replace(&mut self.view, next);
        view.counts = self.counts().iter().map(|count| count.1).collect();
        let (phase, pattern, window, number) = (self.phase, self.pattern, self.window, self.steps.len());
        self.steps.push(Step {
            phase,
            kind,
            message,
            line,
            pattern,
            window,
            compare: None,
            shift: None,
            view,
        });
        &mut self.steps[number]
    }

    pub fn shift(&mut self, by: usize, why: String) {
        self.say("shift", format!("Shift by {by}: {why}.")).shift = Some(by);
    }

    /// Words an event that needs no knowledge of the algorithm.
    pub fn tell(&mut self, event: Event<'_>) {
        match event {
            Event::Window { start, known } => self.tell_window(start, known),
            Event::Compare { text, pattern, equal } => {
                self.tell_comparison(Comparison { text, pattern, equal })
            }
            Event::Shift { by, reason: Reason::Next } => self.shift(by, "try the next position".into()),
            _ => {}
        }
    }

    fn tell_window(&mut self, start: usize, known: usize) {
        let moved = self.window != Some(start);
        self.lay(start, known);
        if moved {
            let what = if self.view.on_pattern { "a copy of the pattern" } else { "the pattern" };
            let ending = match &self.patterns[self.pattern][..known] {
                [] => String::new(),
                known => format!("; {} is known to match", quote(known)),
            };
            self.say("window", format!("Lay {what} at {start}{ending}."));
        }
    }

    fn tell_comparison(&mut self, comparison: Comparison) {
        let Comparison { text: i, pattern: j, equal } = comparison;
        let pattern = &self.patterns[self.pattern];
        let (name, upper) = if self.view.on_pattern { ('P', pattern[i]) } else { ('T', self.text[i]) };
        let message = if equal {
            format!("P[{j}] = {name}[{i}] = {}.", letter(upper))
        } else {
            format!("P[{j}] = {} differs from {name}[{i}] = {}.", letter(pattern[j]), letter(upper))
        };
        self.mark(j, if equal { Mark::Equal } else { Mark::Differs });
        self.view.cursor = Some(i);
        self.say("compare", message).compare = Some(comparison);
    }

    fn tell_occurrence(&mut self, occurrence: Occurrence) {
        let Occurrence { start, end, pattern } = occurrence;
        if (self.pattern, self.window) != (pattern, Some(start)) {
            self.pattern = pattern;
            self.lay(start, end - start);
        }
        self.occurrences.push(occurrence);
        self.view.focus = Some(start..end);
        self.say("match", format!("Match: {} at {start}.", quote(&self.patterns[pattern])));
    }
}

/// The observer that counts events and hands them to a narrator.
pub struct Listener<'a, 'n> {
    pub story: &'a mut Story,
    pub narrator: Narrator<'n>,
}

impl Observer for Listener<'_, '_> {
    fn found(&mut self, mut occurrence: Occurrence) -> Flow {
        if self.story.algorithm == Algorithm::SuffixTree {
            // The tree is asked for one pattern at a time, and does not know its number.
            occurrence.pattern = self.story.pattern;
        }
        self.story.searching.found(occurrence)?;
        self.story.tell_occurrence(occurrence);
        self.checkpoint()
    }

    fn event(&mut self, event: Event<'_>) {
        match self.story.phase {
            Phase::Build => self.story.building.event(event),
            Phase::Search => self.story.searching.event(event),
        }
        (self.narrator)(self.story, event);
    }

    fn checkpoint(&mut self) -> Flow {
        if self.story.steps.len() > Explanation::MAX_STEPS { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
