//! The record while it is being written.

use std::collections::HashSet;

use super::lesson::Lesson;
use super::letter::{Letter, glyph};
use super::listing::Listing;
use super::record::{Cell, Graph, Grid, Mark, Phase, Role, Step, Tables, View};
use super::words::{Words, words};
use crate::{Algorithm, Counter, Occurrence};

/// The closing step lists this many matches of a pattern.
const LISTED_AT_THE_END: usize = 30;

#[derive(Clone, Debug)]
pub struct Story {
    pub algorithm: Algorithm,
    pub lesson: Lesson,
    pub patterns: Vec<Vec<Letter>>,
    pub text: Vec<Letter>,
    /// Whether there is a search at all, and not only tables.
    pub searches: bool,
    pub words: Words,
    pub listing: Listing,
    pub tables: Tables,
    pub grids: Vec<Grid>,
    pub graph: Option<Graph>,
    pub steps: Vec<Step>,
    pub occurrences: Vec<Occurrence>,
    pub building: Counter,
    pub searching: Counter,
    /// The table entries, or the nodes of a suffix tree, that building has made.
    made: u64,
    pub phase: Phase,
    /// The pattern in the lower row, and where it lies.
    pub pattern: usize,
    pub window: Option<usize>,
    /// Whether comparisons now run from right to left.
    pub leftwards: bool,
    /// How the next step will be drawn.
    pub view: View,
    /// Chooses among the pseudocode lines for the next step's kind; the default is named after the phase.
    pub stage: Option<&'static str>,
}

impl Story {
    pub fn new(
        algorithm: Algorithm,
        lesson: Lesson,
        patterns: Vec<Vec<Letter>>,
        text: Option<Vec<Letter>>,
    ) -> Self {
        let words = Words::new(lesson.from_one.into());
        let variant = match algorithm {
            _ if lesson.joined => " joined",
            Algorithm::Kmp if text.is_none() => " alone",
            _ => "",
        };
        Self {
            algorithm,
            lesson,
            searches: text.is_some() && !patterns.is_empty(),
            patterns,
            text: text.unwrap_or_default(),
            listing: Listing::of(&format!("{algorithm}{variant}"), &words),
            words,
            tables: Tables::new(),
            grids: Vec::new(),
            graph: None,
            steps: Vec::new(),
            occurrences: Vec::new(),
            building: Counter::new(),
            searching: Counter::new(),
            made: 0,
            phase: Phase::Build,
            pattern: 0,
            window: None,
            leftwards: false,
            view: View { on_pattern: !algorithm.is_index(), ..View::default() },
            stage: None,
        }
    }

    pub fn begin_search(&mut self) {
        (self.phase, self.pattern, self.window, self.view) = (Phase::Search, 0, None, View::default());
    }

    /// Whether the search ended at its first match.
    pub fn stopped(&self) -> bool {
        self.lesson.first && !self.occurrences.is_empty()
    }

    /// Adds the closing step.
    pub fn finish(&mut self) {
        self.occurrences.sort();
        let on_pattern = self.lesson.joined || !(self.searches || self.algorithm.is_index());
        (self.window, self.view) = (None, View { on_pattern, ..View::default() });
        let key = match (self.searches, self.stopped()) {
            (false, _) => "done.built",
            (true, true) => "done.first",
            (true, false) => "done",
        };
        let done = words!(self, key, totals = self.totals(), comparisons = self.building_total());
        let outcomes =
            if self.occurrences.is_empty() { Vec::new() } else { self.outcomes(LISTED_AT_THE_END) };
        self.say("done", [vec![done], outcomes].concat().join(" "));
        // Learners know what an entry is in the end, so none is asked for while it can still change.
        let mut rewritten = HashSet::new();
        for Step { view, .. } in self.steps.iter_mut().rev().filter(|step| step.phase == Phase::Build) {
            if view.writes.iter().filter(|write| !rewritten.insert(write.0)).count() > 0 {
                (view.question, view.is_draft) = (None, true);
            }
        }
    }

    /// A sentence for each pattern, with the starts of at most `most` of its matches.
    pub fn outcomes(&self, most: usize) -> Vec<String> {
        // What a joined run was given is the start of its only pattern, up to the separator.
        let surplus = if self.lesson.joined { self.text.len() + 1 } else { 0 };
        let outcome = |(id, pattern): (usize, &Vec<Letter>)| {
            let mut found = self
                .occurrences
                .iter()
                .filter(|found| found.pattern == id)
                .map(|found| self.shown(found.start).to_string());
            let mut starts = Vec::from_iter(found.by_ref().take(most));
            starts.extend(found.next().map(|_| "…".into()));
            let key = match (self.stopped(), starts.is_empty()) {
                // The search stopped before it could tell.
                (true, true) => return None,
                (true, false) => "text.first",
                (false, true) => "text.absent",
                (false, false) => "text.occurs",
            };
            Some(words!(self, key, starts = starts.join(", "), pattern = &pattern[..pattern.len() - surplus]))
        };
        self.patterns
            .iter()
            .enumerate()
            .filter(|(id, pattern)| !self.patterns[..*id].contains(pattern))
            .filter_map(outcome)
            .collect()
    }

    /// The search's counts in words: "2 matches, 17 comparisons".
    pub fn totals(&self) -> String {
        let counts = self.counts().into_iter().filter(|count| count.0 == Phase::Search);
        counts.map(|(_, noun, count)| self.words.counted(noun, count)).collect::<Vec<_>>().join(", ")
    }

    pub fn building_total(&self) -> String {
        self.words.counted("count.comparison", self.building.comparisons)
    }

    /// The counters that mean something for this algorithm, each with its phase and the key of its noun.
    pub fn counts(&self) -> Vec<(Phase, &'static str, u64)> {
        let Counter { matches, comparisons, lookups, collisions, .. } = self.searching;
        let made = if self.algorithm == Algorithm::SuffixTree { "count.node" } else { "count.entry" };
        let building = [(made, self.made), ("count.building", self.building.comparisons)];
        let mut searching = vec![("count.match", matches), ("count.comparison", comparisons)];
        searching.extend(match self.algorithm {
            Algorithm::RabinKarp => vec![("count.hash", lookups), ("count.collision", collisions)],
            Algorithm::ShiftOr | Algorithm::Bndm => vec![("count.word", lookups)],
            Algorithm::Simd => vec![("count.vector", lookups)],
            Algorithm::Automaton
            | Algorithm::AhoCorasick
            | Algorithm::WuManber
            | Algorithm::SuffixTree
            | Algorithm::FmIndex => vec![("count.lookup", lookups)],
            _ => Vec::new(),
        });
        let building = building.into_iter().map(|(noun, count)| (Phase::Build, noun, count));
        building.chain(searching.into_iter().map(|(noun, count)| (Phase::Search, noun, count))).collect()
    }

    pub fn table(&mut self, key: &'static str, value: impl Into<serde_json::Value>) {
        self.tables.insert(key, value.into());
    }

    /// The sentence `key`, which has no blanks.
    pub fn word(&self, key: &str) -> String {
        self.words.get(key, &[])
    }

    /// A position as people are to read it.
    pub fn shown(&self, position: usize) -> usize {
        position + self.words.origin
    }

    /// A grid of `columns` columns whose rows 0 and 1 are the positions and the symbols of `pattern`.
    pub fn by_position(&self, title: &str, pattern: &[Letter], columns: usize) -> Grid {
        let symbols = (0..columns).map(|j| pattern.get(j).map_or(String::new(), |&symbol| glyph(symbol)));
        let grid = Grid::new(self.word(title)).row(Role::Heading, "j", self.shown(0)..self.shown(columns));
        grid.row(Role::Heading, "P[j]", symbols)
    }

    /// Gives a variable a value, if the pseudocode has it. Of a name of several words, the first must be there.
    pub fn set(&mut self, name: &'static str, value: impl ToString) {
        if let Some(variable) = self.view.variables.iter_mut().find(|variable| variable.0 == name) {
            variable.1 = value.to_string();
        } else if name.split(' ').next().is_some_and(|word| self.listing.mentions(word)) {
            self.view.variables.push((name, value.to_string()));
        }
    }

    pub fn unset(&mut self, name: &str) {
        self.view.variables.retain(|variable| variable.0 != name);
    }

    /// Gives a variable a position as its value.
    pub fn point(&mut self, name: &'static str, position: usize) {
        self.set(name, self.shown(position));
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

    /// Adds a step with the view prepared so far. What describes a state rather than a deed carries over.
    pub fn say(&mut self, kind: &'static str, message: String) -> &mut Step {
        let phase = if self.phase == Phase::Build { "build" } else { "search" };
        let line = self.listing.line(self.stage.take().unwrap_or(phase), kind);
        if self.phase == Phase::Build {
            self.made += self.view.writes.len().max(matches!(kind, "node" | "split").into()) as u64;
        }
        let View { on_pattern, node, grown, point, .. } = self.view;
        let (marks, variables, rows) =
            (self.view.marks.clone(), self.view.variables.clone(), self.view.rows.clone());
        let next = View { on_pattern, node, grown, point, marks, variables, rows, ..View::default() };
        let mut view = std::mem::replace(&mut self.view, next);
        view.counts = self.counts().iter().map(|count| count.2).collect();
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
}
