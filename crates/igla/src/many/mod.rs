//! The engine for a list of patterns: bytes in, hits out. Rules, words and folding are the caller's.

mod automaton;
mod group;
mod hits;
mod level;
mod patterns;
pub(crate) mod plan;
mod trie;
mod walk;

pub(crate) use hits::{Hit, Prefixes};
pub(crate) use patterns::Patterns;

use crate::kernel::anchors::Starts;
use crate::single::{Needle, Scan};
use crate::vector::Backend;
use group::Group;
use plan::{Part, Planner};

/// Some text, of less than 4 GiB, and how many of its first positions are to be tried as starts.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub text: &'a [u8],
    pub starts: usize,
    /// Whether hits in the middle of a word may be left out.
    pub word_starts: bool,
}

enum Searcher {
    Lone { id: u32, needle: Needle },
    Group(Group),
}

/// What a searcher has learned about a text.
enum Progress {
    Lone(Scan),
    Group { linear: usize },
}

pub(crate) struct Engine {
    pub backend: Backend,
    pub patterns: Patterns,
    pub prefixes: Prefixes,
    /// Shortest patterns first.
    searchers: Vec<(Part, Searcher)>,
}

/// The state of a search, and its lists. It can serve one search after another.
pub(crate) struct Room {
    progress: Vec<Progress>,
    found: Starts,
    group: group::Room,
    fresh: Vec<Hit>,
    merged: Vec<Hit>,
}

impl Default for Room {
    fn default() -> Self {
        Self {
            progress: Vec::new(),
            found: [0; _],
            group: group::Room::default(),
            fresh: Vec::new(),
            merged: Vec::new(),
        }
    }
}

impl Engine {
    pub(crate) fn new(backend: Backend, patterns: Patterns) -> Self {
        let planner = Planner::new(backend, &patterns);
        let mut prefixes = Prefixes::default();
        let build = |part: Part| {
            let ids = group::members(&patterns, &part.lengths, part.count);
            let searcher = match part.method {
                None => Searcher::Lone { id: ids[0], needle: Needle::new(patterns.get(ids[0])) },
                Some(method) => {
                    let (members, method) = ((&patterns, &ids[..]), (method, &planner.frequencies));
                    Searcher::Group(Group::new(backend, members, part.clone(), method, &mut prefixes))
                }
            };
            (part, searcher)
        };
        let searchers = planner.plan(&patterns).into_iter().map(build).collect();
        Self { backend, patterns, prefixes, searchers }
    }

    pub(crate) fn describe(&self) -> impl Iterator<Item = String> {
        self.searchers.iter().map(|(part, _)| part.to_string())
    }

    /// Readies the room for a new text.
    pub(crate) fn begin(&self, room: &mut Room) {
        room.progress.clear();
        room.progress.extend(self.searchers.iter().map(|(_, searcher)| match searcher {
            Searcher::Lone { id, needle } => Progress::Lone(Scan::new(needle, self.patterns.get(*id))),
            Searcher::Group(_) => Progress::Group { linear: 0 },
        }));
    }

    /// Fills `hits`, which is empty, with those of a block, ordered by start and then by end.
    pub(crate) fn search(&self, block: Block, room: &mut Room, hits: &mut Vec<Hit>) {
        for ((_, searcher), progress) in self.searchers.iter().zip(&mut room.progress) {
            let out = if hits.is_empty() { &mut *hits } else { &mut room.fresh };
            match (searcher, progress) {
                (Searcher::Lone { id, needle }, Progress::Lone(scan)) => {
                    let pattern = self.patterns.get(*id);
                    let end = block.starts.min((block.text.len() + 1).saturating_sub(pattern.len()));
                    scan.restart(0);
                    while scan.at < end {
                        let base = scan.at as u32;
                        let count = scan.round(needle, (block.text, pattern), end, &mut room.found);
                        let hit = |start| Hit { start, end: start + pattern.len() as u32, tagged: *id };
                        out.extend(room.found[..count].iter().map(|start| hit(base + start)));
                    }
                }
                (Searcher::Group(group), Progress::Group { linear }) => {
                    group.search(self, block, linear, &mut room.group, out);
                }
                _ => unreachable!("`begin` gave each searcher its own kind of progress"),
            }
            if !room.fresh.is_empty() {
                hits::merge(hits, &room.fresh, &mut room.merged);
                std::mem::swap(hits, &mut room.merged);
                room.fresh.clear();
            }
        }
    }

    /// The first pattern that equals `text`.
    pub(crate) fn lookup(&self, text: &[u8]) -> Option<u32> {
        match &self.searchers.iter().find(|(part, _)| part.lengths.contains(&text.len()))?.1 {
            Searcher::Lone { id, .. } => (self.patterns.get(*id) == text).then_some(*id),
            Searcher::Group(group) => group.trie.lookup(self.backend, &self.patterns, text),
        }
    }
}
