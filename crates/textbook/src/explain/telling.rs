//! Running an algorithm for a story, and the wording of the events that all algorithms share.

use super::letter::Letter;
use super::record::{Comparison, Mark, Phase};
use super::story::Story;
use super::words::say;
use crate::checks::distinct;
use crate::index::Index;
use crate::{Algorithm, Error, Event, Flow, Observer, Occurrence, Reason, Search, Searcher};

pub const MAX_STEPS: usize = 20_000;

/// Words the events of one algorithm, and passes the ordinary ones on to [`Story::tell`].
pub type Narrator<'a> = &'a mut dyn FnMut(&mut Story, Event<'_>);

impl Story {
    /// Builds the tables and searches, with `narrator` listening.
    pub fn run(&mut self, narrator: Narrator<'_>) -> Result<(), Error> {
        let searcher = self.build(narrator)?;
        self.search(&searcher, narrator);
        Ok(())
    }

    pub fn build(&mut self, narrator: Narrator<'_>) -> Result<Searcher<Letter>, Error> {
        let (algorithm, patterns, hashing) = (self.algorithm, self.patterns.clone(), self.lesson.hashing);
        Searcher::observed(algorithm, &patterns, hashing, &mut Listener { story: self, narrator })
    }

    pub fn search(&mut self, searcher: &Searcher<Letter>, narrator: Narrator<'_>) {
        if self.searches {
            self.begin_search();
            // A search is stopped at the first match, or past the step limit, which the caller checks.
            let _ = searcher.search(&self.text.clone(), &mut Listener { story: self, narrator });
        }
    }

    /// Builds the algorithm's index of `text`.
    pub fn index<'t>(&mut self, text: &'t [Letter], narrator: Narrator<'_>) -> Index<'t, Letter> {
        let index = Index::observed(self.algorithm, text, &mut Listener { story: self, narrator });
        index.expect("only the narrators of indexes ask for one")
    }

    /// Asks `index` for each pattern, after `announce` has said so.
    pub fn query(
        &mut self,
        index: &Index<'_, Letter>,
        announce: impl Fn(&mut Story, &[Letter]),
        narrator: Narrator<'_>,
    ) -> Result<(), Error> {
        for (id, pattern) in distinct(&self.patterns.clone())? {
            self.begin_search();
            self.pattern = id;
            announce(self, pattern);
            if index.search(pattern, &mut Listener { story: self, narrator }).is_break() {
                break;
            }
        }
        Ok(())
    }

    pub fn shift(&mut self, by: usize, why: String) {
        say!(self, "shift", "shift", by, why).shift = Some(by);
    }

    /// Lays `pattern` at `start`, where the variables start afresh.
    pub fn try_at(&mut self, pattern: usize, start: usize) {
        self.pattern = pattern;
        self.lay(start, 0);
        self.unset("j");
        self.point("s", start);
    }

    /// Words an event that needs no knowledge of the algorithm.
    pub fn tell(&mut self, event: Event<'_>) {
        match event {
            Event::Window { start, known } => self.tell_window(start, known),
            Event::Compare { text, pattern, equal } => {
                self.tell_comparison(Comparison { text, pattern, equal })
            }
            Event::Shift { by, reason: Reason::Next } => self.shift(by, self.word("why.next")),
            _ => {}
        }
    }

    fn tell_window(&mut self, start: usize, known: usize) {
        let moved = self.window != Some(start);
        if self.phase == Phase::Search {
            self.try_at(self.pattern, start);
            self.set("known", known);
            if matches!(self.algorithm, Algorithm::Kmp | Algorithm::KmpStrong) {
                self.point("j", known);
            }
        }
        self.lay(start, known);
        if moved {
            let key = match (self.view.on_pattern, known) {
                (false, 0) => "window",
                (false, _) => "window.known",
                (true, 0) => "window.copy",
                (true, _) => "window.copy-known",
            };
            say!(self, "window", key, start, known = &self.patterns[self.pattern][..known]);
        }
    }

    fn tell_comparison(&mut self, comparison: Comparison) {
        let Comparison { text: i, pattern: j, equal } = comparison;
        let pattern = &self.patterns[self.pattern];
        let (row, upper) = if self.view.on_pattern { ("P", pattern[i]) } else { ("T", self.text[i]) };
        let (key, lower) = (if equal { "compare.equal" } else { "compare.differs" }, pattern[j]);
        self.mark(j, if equal { Mark::Equal } else { Mark::Differs });
        self.view.cursor = Some(i);
        if self.phase == Phase::Search {
            self.point("j", j);
        }
        say!(self, "compare", key, i, j, row, upper, lower).compare = Some(comparison);
        if equal && !self.listing.steps_j() {
            self.unset("j");
        } else if equal && self.phase == Phase::Search {
            self.set("j", self.shown(j) as isize + if self.leftwards { -1 } else { 1 });
        }
    }

    fn tell_occurrence(&mut self, occurrence: Occurrence) {
        let Occurrence { start, end, pattern } = occurrence;
        if (self.pattern, self.window) != (pattern, Some(start)) {
            self.pattern = pattern;
            self.lay(start, end - start);
        }
        self.occurrences.push(occurrence);
        self.view.focus = Some(start..end);
        say!(self, "match", "match", start, pattern = &self.patterns[pattern][..]);
    }
}

/// The observer that counts events and hands them to a narrator.
struct Listener<'a, 'n> {
    story: &'a mut Story,
    narrator: Narrator<'n>,
}

impl Observer for Listener<'_, '_> {
    fn found(&mut self, mut occurrence: Occurrence) -> Flow {
        if self.story.algorithm.is_index() {
            // An index is asked for one pattern at a time, and does not know its number.
            occurrence.pattern = self.story.pattern;
        }
        self.story.searching.found(occurrence)?;
        self.story.tell_occurrence(occurrence);
        if self.story.lesson.first { Flow::Break(()) } else { self.checkpoint() }
    }

    fn event(&mut self, event: Event<'_>) {
        match self.story.phase {
            Phase::Build => self.story.building.event(event),
            Phase::Search => self.story.searching.event(event),
        }
        (self.narrator)(self.story, event);
    }

    fn checkpoint(&mut self) -> Flow {
        if self.story.steps.len() > MAX_STEPS { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
