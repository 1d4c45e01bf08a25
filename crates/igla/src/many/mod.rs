//! The engine for a list of patterns: bytes in, hits out. Rules, words and folding are the caller's.

mod automaton;
mod forecast;
mod funnel;
mod group;
mod hits;
mod keys;
mod level;
mod lexicon;
mod patterns;
mod plan;
mod rounds;
mod trie;
mod walk;
#[cfg(test)]
mod worked_example;

use std::sync::{Mutex, OnceLock};

pub(crate) use funnel::{Candidates, Funnel};
pub(crate) use hits::{Chains, MayEnd, Prefixes, RawMatch};
pub(crate) use level::{mix, seeds};
pub(crate) use patterns::{MAX_PATTERNS, Patterns};

use crate::forced::Forced;
use crate::kernel::anchors::Starts;
use crate::pool::lock;
use crate::single::{Needle, Scan};
use crate::vector::Backend;
use crate::words::WordTest;
use group::{Group, GroupLists};
use lexicon::{Length, Lexicon, LookUp, LookUpWhole};
use plan::{Part, Planner};

/// What an engine is built for.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub backend: Backend,
    /// Whether hits that are no whole words may be left out.
    pub whole_words: bool,
    /// Whether a script without spaces then parts words too.
    pub unspaced: bool,
    /// How many threads may build.
    pub threads: usize,
    pub forced: Forced,
}

/// Some text, of less than 4 GiB, and how many of its first positions are to be tried as starts. Unless it is the
/// end of all text, it goes on for two characters beyond any pattern at those.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub text: &'a [u8],
    pub starts: usize,
    /// If lines end in this byte, hits after a line's first match may be left out.
    pub line_end: Option<u8>,
}

enum Searcher {
    Lone { id: u32, needle: Needle },
    Group(Box<Group>),
}

/// What a searcher has learned about a text.
enum Progress {
    Lone(Scan),
    Group { linear: usize },
}

pub(crate) struct Engine {
    pub settings: Settings,
    pub patterns: Patterns,
    /// The test that a hit has yet to pass.
    pub words: Option<WordTest>,
    tables: OnceLock<Tables>,
    /// What they are built from, until they are.
    unlinked: Mutex<Option<Prefixes>>,
    /// All the patterns, for looking up whole texts where nothing has been searched.
    dictionary: OnceLock<Lexicon>,
}

struct Tables {
    prefixes: Prefixes,
    /// At any start, an earlier searcher's hit is shorter than a later one's.
    searchers: Vec<Searcher>,
}

/// The state of a search, and its lists. It can serve one search after another.
pub(crate) struct EngineState {
    progress: Vec<Progress>,
    found: Starts,
    group: GroupLists,
    fresh: Vec<RawMatch>,
    merged: Vec<RawMatch>,
}

impl Default for EngineState {
    fn default() -> Self {
        Self {
            progress: Vec::new(),
            found: [0; _],
            group: GroupLists::default(),
            fresh: Vec::new(),
            merged: Vec::new(),
        }
    }
}

impl EngineState {
    /// Whether the latest block was searched for its lines, and had many candidates.
    pub(crate) fn is_dense(&self) -> bool {
        self.group.rounds.is_dense
    }
}

impl Engine {
    /// The tables are built when they are first needed.
    pub(crate) fn new(
        settings: Settings,
        patterns: Patterns,
        prefixes: Prefixes,
        words: Option<WordTest>,
    ) -> Self {
        let (tables, dictionary) = Default::default();
        Self { settings, patterns, words, tables, unlinked: Some(prefixes).into(), dictionary }
    }

    #[inline]
    fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| self.build())
    }

    /// Builds the tables if that has not been done.
    #[inline]
    pub(crate) fn prefixes(&self) -> &Prefixes {
        &self.tables().prefixes
    }

    fn build(&self) -> Tables {
        let (settings, patterns) = (self.settings, &self.patterns);
        let mut prefixes = lock(&self.unlinked).take().expect("the tables are built once");
        let planner = Planner::new(settings, patterns);
        let build = |part: Part| match part.ids[..] {
            [id] if part.methods.is_empty() => {
                Searcher::Lone { id, needle: Needle::new(patterns.get(id), settings.forced) }
            }
            _ => {
                let frequencies = &planner.forecast.frequencies;
                Searcher::Group(Box::new(Group::new(settings, patterns, part, frequencies, &mut prefixes)))
            }
        };
        let searchers = planner.plan().into_iter().map(build).collect();
        Tables { prefixes, searchers }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        let each = self.tables().searchers.iter().map(|searcher| match searcher {
            Searcher::Lone { needle, .. } => needle.memory_usage(),
            Searcher::Group(group) => group.memory_usage(),
        });
        self.patterns.memory_usage()
            + self.prefixes().memory_usage()
            + self.dictionary.get().map_or(0, Lexicon::memory_usage)
            + each.sum::<usize>()
    }

    pub(crate) fn describe(&self) -> impl Iterator<Item = String> {
        self.tables().searchers.iter().map(|searcher| match searcher {
            Searcher::Lone { id, .. } => match self.patterns.range(*id).len() {
                1 => "1 pattern of 1 byte: look for that byte".to_owned(),
                length => format!("1 pattern of {length} bytes: look for its rarest bytes, then compare"),
            },
            Searcher::Group(group) => group.to_string(),
        })
    }

    /// Readies the state for a new text.
    pub(crate) fn begin(&self, state: &mut EngineState) {
        let linear = if self.settings.forced.linear { usize::MAX } else { 0 };
        state.group.rounds.is_dense = false;
        state.progress.clear();
        state.progress.extend(self.tables().searchers.iter().map(|searcher| match searcher {
            Searcher::Lone { id, needle } => Progress::Lone(Scan::new(needle, self.patterns.get(*id), 1)),
            Searcher::Group(_) => Progress::Group { linear },
        }));
    }

    /// Fills `hits`, which is empty, with those of a block, ordered by start and then by end.
    pub(crate) fn search(&self, block: Block, state: &mut EngineState, hits: &mut Vec<RawMatch>) {
        state.group.rounds.is_dense = false;
        for (searcher, progress) in self.tables().searchers.iter().zip(&mut state.progress) {
            let out = if hits.is_empty() { &mut *hits } else { &mut state.fresh };
            match (searcher, progress) {
                (Searcher::Lone { id, needle }, Progress::Lone(scan)) => {
                    let pattern = self.patterns.get(*id);
                    let end = block.starts.min((block.text.len() + 1).saturating_sub(pattern.len()));
                    scan.restart(0);
                    while scan.at < end {
                        let base = scan.at as u32;
                        let count = scan.round(needle, (block.text, pattern), end, &mut state.found);
                        let hit = |start| RawMatch { start, end: start + pattern.len() as u32, tagged: *id };
                        out.extend(state.found[..count].iter().map(|start| hit(base + start)));
                    }
                }
                (Searcher::Group(group), Progress::Group { linear }) => {
                    group.search(self, block, linear, &mut state.group, out);
                }
                _ => unreachable!("`begin` gave each searcher its own kind of progress"),
            }
            if !state.fresh.is_empty() {
                hits::merge(hits, &state.fresh, &mut state.merged);
                std::mem::swap(hits, &mut state.merged);
                state.fresh.clear();
            }
        }
    }

    /// The first pattern that equals `text`.
    pub(crate) fn lookup(&self, text: &[u8]) -> Option<u32> {
        if self.dictionary.get().is_some() || self.tables.get().is_none() {
            let is_possible = (1..=self.patterns.longest()).contains(&text.len());
            return is_possible
                .then(|| self.settings.backend.run(LookUpWhole(self.dictionary(), &self.patterns, text)))?;
        }
        self.tables().searchers.iter().find_map(|searcher| match searcher {
            Searcher::Lone { id, .. } => (self.patterns.get(*id) == text).then_some(*id),
            Searcher::Group(group) => group.lookup(self, text),
        })
    }

    fn dictionary(&self) -> &Lexicon {
        let Self { settings, patterns, .. } = self;
        self.dictionary.get_or_init(|| {
            Lexicon::new(
                settings.backend,
                patterns,
                &Vec::from_iter(0..patterns.count() as u32),
                patterns.longest(),
            )
        })
    }

    /// Appends a hit for each piece of `text` that equals a pattern. The pieces begin at `starts`, none is empty or longer than
    /// the longest pattern, and each ends where the next begins.
    pub(crate) fn lookup_pieces(&self, text: &[u8], starts: &[u32], hits: &mut Vec<RawMatch>) {
        let (lexicon, patterns, lists) = (self.dictionary(), &self.patterns, &mut Default::default());
        self.settings.backend.run(LookUp {
            lexicon,
            patterns,
            text,
            starts,
            length: Length::ToNext,
            unspaced: false,
            lists,
            hits,
        });
    }
}
