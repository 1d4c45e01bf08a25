//! Patterns that are searched together: a funnel for their candidates, and a lexicon or a trie that verifies those.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::automaton::Automaton;
use super::funnel::{Candidates, Funnel};
use super::hits::{Prefixes, RawMatch};
use super::level::Level;
use super::lexicon::{Length, Lexicon, LookUp, LookUpLists, LookUpWhole};
use super::patterns::Patterns;
use super::plan::{Part, Verifier};
use super::rounds::Rounds;
use super::trie::Trie;
use super::walk::{Walk, WalkLists};
use super::{Block, Engine, Settings};
use crate::forced::count_steps;
use crate::kernel::marks::SPAN;
use crate::pool;

/// For how many blocks the automaton stays in charge after the trie has run out of its budget.
const LINEAR_BLOCKS: usize = 64;

/// An automaton takes as long for a byte of text as this many look-ups in the trie: a small one, which fits in the
/// caches, and a large one. Building it takes this many for each byte of the patterns.
const BUDGET_PER_BYTE: [usize; 2] = [3, 12];
const SMALL_AUTOMATON: usize = 256 << 10;
const BUDGET_PER_PATTERN_BYTE: usize = 4;

/// Patterns longer than this are checked for repeats, which would need a level of the trie for every eight bytes.
const LONG: usize = 256;

/// A trie, and the automaton that takes over when walking has used up its budget of look-ups.
struct GuardedTrie {
    trie: Trie,
    budget_per_byte: usize,
    /// What may be spent beyond that before the automaton is worth building.
    spare_budget: AtomicUsize,
    automaton: OnceLock<Automaton>,
}

enum Table {
    Trie(GuardedTrie),
    Lexicon(Lexicon),
}

pub(super) struct Group {
    funnel: Funnel,
    table: Table,
}

/// The lists that a search of a group fills.
#[derive(Default)]
pub(super) struct GroupLists {
    candidates: Candidates,
    verifying: VerifyingLists,
    pub rounds: Rounds,
}

#[derive(Default)]
struct VerifyingLists {
    walk: WalkLists,
    look_up: LookUpLists,
}

impl Group {
    pub(super) fn new(
        settings: Settings,
        patterns: &Patterns,
        mut part: Part,
        frequencies: &[f32; 256],
        prefixes: &mut Prefixes,
    ) -> Self {
        if *part.lengths.end() > LONG {
            let mut seen = std::collections::HashSet::new();
            part.ids.retain(|&id| patterns.range(id).len() <= LONG || seen.insert(patterns.get(id)));
        }
        let table = || {
            if part.verifier != Verifier::Trie {
                return Table::Lexicon(Lexicon::new(
                    settings.backend,
                    patterns,
                    &part.ids,
                    *part.lengths.end(),
                ));
            }
            let bytes: usize = part.ids.iter().map(|&id| patterns.range(id).len()).sum();
            Table::Trie(GuardedTrie {
                trie: Trie::new(settings.backend, patterns, &part.ids, *part.lengths.start(), prefixes),
                budget_per_byte: BUDGET_PER_BYTE[usize::from(bytes >= SMALL_AUTOMATON)],
                spare_budget: AtomicUsize::new(bytes.saturating_mul(BUDGET_PER_PATTERN_BYTE)),
                automaton: OnceLock::new(),
            })
        };
        let filters = || Funnel::filters(settings, patterns, &part, 0, frequencies);
        let (table, filters) =
            pool::join(pool::for_patterns(settings.threads, part.ids.len()), table, filters);
        Self { funnel: Funnel::new(settings, part, 0, filters), table }
    }

    pub(super) fn memory_usage(&self) -> usize {
        let table = match &self.table {
            Table::Trie(GuardedTrie { trie, automaton, .. }) => {
                trie.levels.iter().map(Level::memory_usage).sum::<usize>()
                    + automaton.get().map_or(0, Automaton::memory_usage)
            }
            Table::Lexicon(lexicon) => lexicon.memory_usage(),
        };
        size_of::<Self>() + self.funnel.memory_usage() + table
    }

    /// The first pattern that equals `text`.
    pub(super) fn lookup(&self, engine: &Engine, text: &[u8]) -> Option<u32> {
        let (backend, patterns) = (engine.settings.backend, &engine.patterns);
        match &self.table {
            _ if !self.funnel.part.lengths.contains(&text.len()) => None,
            Table::Trie(guarded) => guarded.trie.lookup(backend, patterns, text),
            Table::Lexicon(lexicon) => backend.run(LookUpWhole(lexicon, patterns, text)),
        }
    }

    /// Appends the block's hits. `linear` counts the blocks that are still left to the automaton.
    pub(super) fn search(
        &self,
        engine: &Engine,
        block: Block,
        linear: &mut usize,
        lists: &mut GroupLists,
        hits: &mut Vec<RawMatch>,
    ) {
        let Part { ids, lengths, .. } = &self.funnel.part;
        let block = Block {
            starts: block.starts.min((block.text.len() + 1).saturating_sub(*lengths.start())),
            ..block
        };
        let Table::Trie(guarded) = &self.table else {
            self.search_spans(engine, block, &mut 0, lists, hits);
            return;
        };
        let (text, mut from) = (&block.text[..block.text.len().min(block.starts + lengths.end())], 0);
        if *linear == 0 {
            let spare = guarded.spare_budget.load(Relaxed);
            let mut budget = spare.saturating_add(guarded.budget_per_byte.saturating_mul(text.len()));
            from = self.search_spans(engine, block, &mut budget, lists, hits);
            if from == block.starts {
                if budget < spare {
                    guarded.spare_budget.fetch_min(budget, Relaxed);
                }
                return;
            }
            *linear = LINEAR_BLOCKS;
        }
        *linear -= 1;
        let automaton = guarded.automaton.get_or_init(|| {
            guarded.spare_budget.store(0, Relaxed);
            Automaton::new(&engine.patterns, ids.clone(), engine.prefixes())
        });
        count_steps(text.len() - from);
        automaton.search(&engine.patterns, text, (from, block.starts), hits);
    }

    /// Returns how many starts were decided before the budget ran out.
    fn search_spans(
        &self,
        engine: &Engine,
        block: Block,
        budget: &mut usize,
        GroupLists { candidates, verifying, rounds }: &mut GroupLists,
        hits: &mut Vec<RawMatch>,
    ) -> usize {
        for from in (0..block.starts).step_by(SPAN) {
            let span = from..block.starts.min(from + SPAN);
            self.funnel.mark(block.text, span.clone(), candidates);
            let mut verify = |candidates: &mut Candidates, hits: &mut Vec<RawMatch>| {
                self.verify(engine, (block.text, &span), budget, (candidates, verifying), hits)
            };
            let verified = match block.line_end {
                Some(end) => rounds.verify(engine, (block.text, &span, end), candidates, verify, hits),
                None => verify(candidates, hits),
            };
            if verified.is_none() {
                return from;
            }
        }
        self.funnel.review(&engine.patterns, block.text, block.starts, candidates);
        block.starts
    }

    /// Appends the hits among the marked starts; or, if the budget runs out, nothing.
    fn verify(
        &self,
        Engine { settings, patterns, .. }: &Engine,
        (text, span): (&[u8], &Range<usize>),
        budget: &mut usize,
        (candidates, lists): (&mut Candidates, &mut VerifyingLists),
        hits: &mut Vec<RawMatch>,
    ) -> Option<()> {
        let count = self.funnel.list(text, candidates);
        let starts = candidates.listed(count);
        match &self.table {
            _ if count == 0 => {}
            Table::Trie(GuardedTrie { trie, .. }) => {
                let walk =
                    Walk { trie, patterns, text, starts, budget: *budget, lists: &mut lists.walk, hits };
                let left = settings.backend.run(walk);
                count_steps(*budget - left.unwrap_or(0));
                *budget = left?;
            }
            Table::Lexicon(lexicon) => {
                let length = match (self.funnel.part.verifier, candidates.words()) {
                    (Verifier::Words, Some(words)) => Length::Cut(words, span.start),
                    (Verifier::Words, None) => Length::OfWord,
                    _ => Length::Fixed(*self.funnel.part.lengths.start()),
                };
                let (lists, unspaced) = (&mut lists.look_up, settings.unspaced);
                settings.backend.run(LookUp {
                    lexicon,
                    patterns,
                    text,
                    starts,
                    length,
                    unspaced,
                    lists,
                    hits,
                });
            }
        }
        Some(())
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Part { ids, lengths, verifier, .. } = &self.funnel.part;
        let (noun, plural) = (if *verifier == Verifier::Words { "word" } else { "pattern" }, ids.len() != 1);
        write!(f, "{} {noun}{} of {}", ids.len(), if plural { "s" } else { "" }, lengths.start())?;
        if lengths.end() != lengths.start() {
            write!(f, " to {}", lengths.end())?;
        }
        let then = match &self.table {
            Table::Trie(guarded) if guarded.automaton.get().is_some() => "walk a trie, or run an automaton",
            Table::Trie(_) => "walk a trie",
            Table::Lexicon(_) => "look in a hash table",
        };
        write!(
            f,
            " byte{}: {}, then {then}",
            if *lengths.end() == 1 { "" } else { "s" },
            self.funnel.method()
        )
    }
}
