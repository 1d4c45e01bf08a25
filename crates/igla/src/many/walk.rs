//! Walking all candidates down the trie together, a level at a time.
//!
//! Each step writes its outcome to every list that it might belong in, and lengthens only the right one. So
//! nothing branches on the text.

use std::hint::select_unpredictable;

use super::hits::{NESTED, NONE, RawMatch};
use super::level::{Edge, Level, ROOT};
use super::patterns::Patterns;
use super::trie::{AHEAD, Trie};
use crate::kernel::direct::same;
use crate::vector::{Kernel, Simd, low_bits, memory, word_at};

/// A candidate on its way down.
#[derive(Clone, Copy, Default)]
struct Walker {
    /// Its place in [`WalkLists::best`].
    index: u32,
    at: u32,
    parent: u32,
    step: u32,
}

#[derive(Default)]
pub(super) struct WalkLists {
    /// For each candidate that passed the first level, the longest pattern so far.
    best: Vec<RawMatch>,
    walkers: Vec<Walker>,
    /// A place in `best`, and the one pattern that could still match there.
    leaves: Vec<(u32, u32)>,
}

/// Appends the hits among `starts`. Returns what is left of the budget, which is counted in look-ups; or, if it
/// runs out, appends nothing.
pub(super) struct Walk<'a> {
    pub trie: &'a Trie,
    pub patterns: &'a Patterns,
    pub text: &'a [u8],
    pub starts: &'a [u32],
    pub budget: usize,
    pub lists: &'a mut WalkLists,
    pub hits: &'a mut Vec<RawMatch>,
}

#[inline(always)]
fn edge(text: &[u8], at: u32, parent: u32, step: u32) -> Edge {
    Edge::new(parent, word_at(text, at as usize), step)
}

/// Makes a pattern, unless it is [`NONE`], the longest at a start.
#[inline(always)]
fn improve(best: &mut RawMatch, id: u32, end: u32) {
    let tagged = id | select_unpredictable(best.tagged == NONE, 0, NESTED);
    best.tagged = select_unpredictable(id == NONE, best.tagged, tagged);
    best.end = select_unpredictable(id == NONE, best.end, end);
}

impl Walk<'_> {
    /// Returns the lengths of the three lists. The shortest pattern fits at each start, so the key does.
    #[inline(always)]
    fn first_level<S: Simd>(&mut self, simd: S) -> (usize, usize, usize) {
        let (level, step, text) = (&self.trie.levels[0], self.trie.step, self.text);
        let (best, walkers, leaves) =
            (&mut self.lists.best[..], &mut self.lists.walkers[..], &mut self.lists.leaves[..]);
        let (mut alive, mut walking, mut leafed) = (0, 0, 0);
        if level.is_far() {
            for &start in self.starts {
                level.prefetch(edge(text, start, ROOT, step));
            }
        }
        for &start in self.starts {
            let (node, parent) = level.find(simd, edge(text, start, ROOT, step));
            let (index, at) = (alive as u32, start + step);
            best[alive] = RawMatch { start, end: at, tagged: node.ending() };
            alive += usize::from((node.id() != NONE) | (node.step() != 0));
            walkers[walking] = Walker { index, at, parent, step: node.step() };
            walking += usize::from(node.has_children());
            leaves[leafed] = (index, node.id());
            leafed += usize::from(node.is_leaf());
        }
        (alive, walking, leafed)
    }

    /// Returns the new lengths of the walkers and the leaves.
    #[inline(always)]
    fn next_level<S: Simd>(
        &mut self,
        simd: S,
        level: &Level,
        count: usize,
        mut leafed: usize,
    ) -> (usize, usize) {
        let (best, walkers, leaves) =
            (&mut self.lists.best[..], &mut self.lists.walkers[..count], &mut self.lists.leaves[..]);
        let (text, mut walking) = (self.text, 0);
        if level.is_far() {
            for walker in &*walkers {
                level.prefetch(edge(text, walker.at, walker.parent, walker.step));
            }
        }
        for i in 0..count {
            let Walker { index, at, parent, step } = walkers[i];
            if (at + step) as usize > text.len() {
                continue;
            }
            let (node, parent) = level.find(simd, edge(text, at, parent, step));
            improve(&mut best[index as usize], node.ending(), at + step);
            walkers[walking] = Walker { index, at: at + step, parent, step: node.step() };
            walking += usize::from(node.has_children());
            leaves[leafed] = (index, node.id());
            leafed += usize::from(node.is_leaf());
        }
        (walking, leafed)
    }

    #[inline(always)]
    fn compare_leaves<S: Simd>(&mut self, simd: S, count: usize) -> Option<()> {
        let (patterns, leaves) = (self.patterns, &self.lists.leaves[..count]);
        if patterns.count() > 16 * 1024 {
            for (i, &(_, id)) in leaves.iter().enumerate() {
                if let Some(&(_, ahead)) = leaves.get(i + AHEAD) {
                    patterns.prefetch_range(ahead);
                }
                memory::prefetch(patterns.padded().as_ptr().wrapping_add(patterns.range(id).start));
            }
        }
        for &(index, id) in leaves {
            let best = &mut self.lists.best[index as usize];
            let (range, text) = (patterns.range(id), &self.text[best.start as usize..]);
            let length = range.len();
            let equal = if length <= S::BYTES && text.len() >= S::BYTES {
                let equal = simd.equal(simd.load(text), simd.load(&patterns.padded()[range.start..]));
                !simd.bits(equal) & low_bits(length) == 0
            } else if length <= text.len() {
                self.budget = self.budget.checked_sub(length / 128)?;
                same(text, &patterns.padded()[range])
            } else {
                false
            };
            improve(best, select_unpredictable(equal, id, NONE), best.start + length as u32);
        }
        Some(())
    }
}

impl Kernel for Walk<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Option<usize> {
        let room = self.starts.len();
        if self.lists.best.len() < room {
            self.lists.best.resize(room, RawMatch::default());
            self.lists.walkers.resize(room, Walker::default());
            self.lists.leaves.resize(room, (0, 0));
        }
        let (alive, mut walking, mut leafed) = self.first_level(simd);
        for level in &self.trie.levels[1..] {
            if walking == 0 {
                break;
            }
            self.budget = self.budget.checked_sub(walking)?;
            (walking, leafed) = self.next_level(simd, level, walking, leafed);
        }
        self.compare_leaves(simd, leafed)?;
        let (best, mut kept) = (&mut self.lists.best[..alive], 0);
        for i in 0..alive {
            let hit = best[i];
            best[kept] = hit;
            kept += usize::from(hit.tagged != NONE);
        }
        self.hits.extend_from_slice(&best[..kept]);
        Some(self.budget)
    }
}
