//! The patterns of one range of lengths: a filter, the trie behind it, and the automaton behind both.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::automaton::Automaton;
use super::hits::{Hit, Prefixes};
use super::patterns::Patterns;
use super::plan::{Method, Part};
use super::trie::Trie;
use super::walk::{Lists, Walk};
use super::{Block, Engine};
use crate::kernel::bloom::Bloom;
use crate::kernel::marks::{Candidates, Filter, SPAN, candidates};
use crate::kernel::screen::{Rescreen, Screen};
use crate::kernel::teddy::Teddy;
use crate::unicode::is_ascii_word;
use crate::vector::{Backend, memory};

/// For how many blocks the automaton stays in charge after the trie has run out of its allowance.
const LINEAR_BLOCKS: usize = 64;

/// Patterns longer than this are checked for repeats.
const LONG: usize = 256;

pub(super) struct Group {
    lengths: RangeInclusive<usize>,
    count: usize,
    filter: Box<dyn Filter>,
    /// Where in the patterns the filter looks.
    offset: usize,
    screen: Option<Screen>,
    pub trie: Trie,
    /// Look-ups for each byte of text beyond which the automaton is faster.
    rate: usize,
    /// Look-ups beyond that rate that may still be spent before the automaton is worth building.
    grace: AtomicUsize,
    automaton: OnceLock<Automaton>,
}

/// The `count` patterns of the given lengths. Long repeats are left out: they would need a level for every eight bytes.
pub(super) fn members(patterns: &Patterns, lengths: &RangeInclusive<usize>, count: usize) -> Vec<u32> {
    let (mut ids, mut kept) = (memory::table(count + 1, 0), 0);
    for (id, length) in (0..).zip(patterns.lengths()) {
        ids[kept] = id;
        kept += usize::from((*lengths.start() <= length) & (length <= *lengths.end()));
    }
    ids.truncate(kept);
    if *lengths.end() > LONG {
        let mut seen = HashSet::new();
        ids.retain(|&id| patterns.range(id).len() <= LONG || seen.insert(patterns.get(id)));
    }
    ids
}

/// The length of the prefix that a sample of the patterns shares. A filter learns little from those bytes.
fn shared_prefix(patterns: &Patterns, ids: &[u32]) -> usize {
    let first = patterns.get(ids[0]);
    ids.iter().step_by(ids.len() / 64 + 1).fold(first.len(), |shared, &id| {
        first[..shared].iter().zip(patterns.get(id)).take_while(|(a, b)| a == b).count()
    })
}

impl Group {
    pub(super) fn new(
        backend: Backend,
        (patterns, ids): (&Patterns, &[u32]),
        Part { lengths, count, .. }: Part,
        (method, frequencies): (Method, &[f32; 256]),
        prefixes: &mut Prefixes,
    ) -> Self {
        let offset_for = |width| shared_prefix(patterns, ids).min(lengths.start().saturating_sub(width));
        let (filter, offset): (Box<dyn Filter>, _) = match method {
            Method::Teddy { places } => {
                let offset = offset_for(places);
                let fronts = ids.iter().map(|&id| &patterns.get(id)[offset..]).collect();
                (Box::new(Teddy::new(fronts, places, frequencies)), offset)
            }
            Method::Bloom(shape) => {
                let (mut bloom, offset) = (Bloom::new(shape), offset_for(shape.width()));
                bloom.extend(patterns.padded(), ids.iter().map(|&id| patterns.range(id).start + offset));
                (Box::new(bloom), offset)
            }
        };
        let begins = ids.iter().map(|&id| patterns.range(id).start);
        let screen = method
            .leaves_work(*lengths.start())
            .then(|| Screen::new(patterns.padded(), begins, *lengths.start()));
        let trie = Trie::new(backend, patterns, ids, *lengths.start(), prefixes);
        // An automaton that fits in the caches takes about three look-ups' time for a byte, and a large one twelve.
        let bytes: usize = ids.iter().map(|&id| patterns.range(id).len()).sum();
        let rate = if bytes < 256 << 10 { 3 } else { 12 };
        let grace = AtomicUsize::new(bytes.saturating_mul(4));
        Self { lengths, count, filter, offset, screen, trie, rate, grace, automaton: OnceLock::new() }
    }

    /// Appends the block's hits. `linear` counts the blocks that are still left to the automaton.
    pub(super) fn search(
        &self,
        engine: &Engine,
        block: Block,
        linear: &mut usize,
        room: &mut Room,
        hits: &mut Vec<Hit>,
    ) {
        let end = block.starts.min((block.text.len() + 1).saturating_sub(*self.lengths.start()));
        let text = &block.text[..block.text.len().min(end + self.lengths.end())];
        #[cfg(test)]
        if crate::suite::forced().linear {
            *linear = 1;
        }
        let mut from = 0;
        if *linear == 0 {
            from = self.search_fast(engine, Block { text, starts: end, ..block }, room, hits);
            if from == end {
                return;
            }
            *linear = LINEAR_BLOCKS;
        }
        *linear -= 1;
        let automaton = self.automaton.get_or_init(|| {
            self.grace.store(0, Ordering::Relaxed);
            Automaton::new(
                &engine.patterns,
                members(&engine.patterns, &self.lengths, self.count),
                &engine.prefixes,
            )
        });
        automaton.search(&engine.patterns, text, (from, end), hits);
    }

    /// Returns how many starts were decided before the allowance ran out.
    fn search_fast(&self, engine: &Engine, block: Block, room: &mut Room, hits: &mut Vec<Hit>) -> usize {
        let Block { text, starts: end, word_starts } = block;
        let grace = self.grace.load(Ordering::Relaxed);
        let mut allowance = grace.saturating_add(self.rate.saturating_mul(text.len()));
        for from in (0..end).step_by(SPAN) {
            let span = (&text[from + self.offset..], SPAN.min(end - from), from);
            let mut starts = candidates(&*self.filter, engine.backend, span, &mut room.candidates);
            if word_starts {
                starts = keep_word_starts(text, starts);
            }
            if let Some(screen) = self.screen.as_ref().filter(|_| starts.len() > 2) {
                if room.hashes.len() < starts.len() {
                    room.hashes.resize(starts.len(), 0);
                }
                let hashes = &mut room.hashes[..starts.len()];
                let kept = engine.backend.run(Rescreen { screen, text, starts, hashes });
                starts = &mut starts[..kept];
            }
            if starts.is_empty() {
                continue;
            }
            let (trie, patterns, lists) = (&self.trie, &engine.patterns, &mut room.lists);
            match engine.backend.run(Walk { trie, patterns, text, starts, allowance, lists, hits }) {
                Some(left) => allowance = left,
                None => return from,
            }
        }
        if allowance < grace {
            self.grace.fetch_min(allowance, Ordering::Relaxed);
        }
        end
    }
}

/// Drops the starts that follow an ASCII letter or digit. The full test comes later, on the few that match.
fn keep_word_starts<'a>(text: &[u8], starts: &'a mut [u32]) -> &'a mut [u32] {
    let mut kept = 0;
    for i in 0..starts.len() {
        let start = starts[i];
        starts[kept] = start;
        kept += usize::from(!is_ascii_word(text.get((start as usize).wrapping_sub(1)).copied().unwrap_or(0)));
    }
    &mut starts[..kept]
}

/// The lists that a search of a group fills.
#[derive(Default)]
pub(super) struct Room {
    candidates: Candidates,
    hashes: Vec<u32>,
    lists: Lists,
}
