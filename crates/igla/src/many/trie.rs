//! The trie that verifies a filter's candidates, and how it is built.
//!
//! An edge takes up to eight bytes: as many as the shortest pattern below its parent has left. Where only one
//! pattern goes on, a leaf names it and the rest is one comparison. So a list of hashes needs one level, and a
//! dictionary a few. Levels are built and walked one at a time, for all patterns or candidates together, which
//! lets their cache misses overlap.

use std::hint::select_unpredictable;

use super::hits::{NESTED, NONE, Prefixes};
use super::level::{Edge, Level, Node, ROOT, seeds};
use super::patterns::Patterns;
use crate::vector::{Backend, Kernel, Simd, memory, word_at};

/// How many items ahead of a loop memory is fetched.
pub(super) const AHEAD: usize = 24;

pub(super) struct Trie {
    pub levels: Vec<Level>,
    /// The length of the first level's keys.
    pub step: u32,
}

/// A pattern on its way down.
#[derive(Clone, Copy, Default)]
struct Descent {
    id: u32,
    /// Where the rest of the pattern begins and ends in the buffer.
    at: u32,
    end: u32,
    parent: u32,
    step: u32,
    /// The longest pattern that ended on the way (tagged), or [`NONE`], and the value of `at` there.
    prefix: u32,
    prefix_end: u32,
}

impl Trie {
    /// `ids` ascend, and no pattern among them is shorter than `shortest`.
    pub(super) fn new(
        backend: Backend,
        patterns: &Patterns,
        ids: &[u32],
        shortest: usize,
        prefixes: &mut Prefixes,
    ) -> Self {
        let step = shortest.min(8) as u32;
        let start = |i: usize| {
            let (id, range) = (ids[i], patterns.range(ids[i]));
            Descent {
                id,
                at: range.start as u32,
                end: range.end as u32,
                parent: ROOT,
                step,
                prefix: NONE,
                prefix_end: 0,
            }
        };
        let (first, mut going) = backend.run(Grow { patterns, count: ids.len(), descent: start, prefixes });
        let mut levels = vec![first];
        while !going.is_empty() {
            let (level, next) =
                backend.run(Grow { patterns, count: going.len(), descent: |i| going[i], prefixes });
            levels.push(level);
            going = next;
        }
        Self { levels, step }
    }

    /// The pattern that equals `text`.
    pub(super) fn lookup(&self, backend: Backend, patterns: &Patterns, text: &[u8]) -> Option<u32> {
        backend.run(Lookup { trie: self, patterns, text })
    }
}

/// Estimates the number of different edges from how many bits of a map their hashes leave clear.
fn estimate_nodes(hashes: &[u32]) -> usize {
    if hashes.len() <= 512 {
        return hashes.len();
    }
    let size = hashes.len().next_power_of_two();
    let mut map = vec![0_u64; size / 64];
    for &hash in hashes {
        let bit = hash as usize & (size - 1);
        map[bit / 64] |= 1 << (bit % 64);
    }
    let clear: usize = map.iter().map(|word| word.count_zeros() as usize).sum();
    ((size as f64 * (size as f64 / clear as f64).ln()) as usize).min(hashes.len())
}

/// Builds a level, and lists the patterns that go on to the next.
struct Grow<'a, F> {
    patterns: &'a Patterns,
    count: usize,
    descent: F,
    prefixes: &'a mut Prefixes,
}

impl<F: Fn(usize) -> Descent> Grow<'_, F> {
    #[inline(always)]
    fn edge(&self, descent: Descent) -> Edge {
        Edge::new(descent.parent, word_at(self.patterns.padded(), descent.at as usize), descent.step)
    }

    #[inline(always)]
    fn hash_all(&self, hashes: &mut [u32]) {
        let seeds = seeds();
        for (i, hash) in hashes.iter_mut().enumerate() {
            *hash = self.edge((self.descent)(i)).hash(seeds);
        }
    }

    /// Makes each pattern's node and puts its number in place of the edge's hash, unless the level is too small.
    #[inline(always)]
    fn enter_all<S: Simd>(&self, simd: S, level: &mut Level, numbers: &mut [u32]) -> bool {
        let mut room = level.capacity();
        for i in 0..numbers.len() {
            if let Some(&hash) = numbers.get(i + AHEAD) {
                level.prefetch_hash(hash);
            }
            let number = &mut numbers[i];
            if room == 0 {
                return false;
            }
            let descent = (self.descent)(i);
            let fresh;
            (*number, fresh) = level.enter(simd, self.edge(descent), *number);
            room -= usize::from(fresh);
            let ends = descent.at + descent.step == descent.end;
            let ending = level.node(*number).ending().min(select_unpredictable(ends, descent.id, NONE));
            level.set(
                *number,
                select_unpredictable(fresh & !ends, Node::leaf(descent.id), Node::inner(ending, 0)),
            );
        }
        true
    }
}

impl<F: Fn(usize) -> Descent> Kernel for Grow<'_, F> {
    type Output = (Level, Vec<Descent>);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let mut numbers = memory::table(self.count, 0);
        self.hash_all(&mut numbers);
        let mut level = Level::new(estimate_nodes(&numbers));
        while !self.enter_all(simd, &mut level, &mut numbers) {
            self.hash_all(&mut numbers);
            level = Level::new(2 * level.capacity());
        }
        let mut going = Vec::new();
        for (i, &number) in numbers.iter().enumerate() {
            if let Some(&ahead) = numbers.get(i + AHEAD) {
                level.prefetch_node(ahead);
            }
            let (descent, node) = ((self.descent)(i), level.node(number));
            let at = descent.at + descent.step;
            if node.is_leaf() | (at == descent.end) {
                if descent.prefix != NONE {
                    let length = descent.prefix_end as usize - self.patterns.range(descent.id).start;
                    self.prefixes.link(self.patterns, descent.id, descent.prefix, length);
                }
                continue;
            }
            let step = (descent.end - at).min(select_unpredictable(node.step() == 0, 8, node.step()));
            level.set(number, Node::inner(node.id(), step));
            let tagged = node.id() | select_unpredictable(descent.prefix == NONE, 0, NESTED);
            let prefix = select_unpredictable(node.id() == NONE, descent.prefix, tagged);
            let prefix_end = select_unpredictable(node.id() == NONE, descent.prefix_end, at);
            if going.is_empty() {
                going = memory::reserved((self.count - i).min(1 << 21));
            }
            going.push(Descent { at, parent: number, prefix, prefix_end, ..descent });
        }
        for descent in &mut going {
            descent.step = level.node(descent.parent).step();
        }
        (level, going)
    }
}

struct Lookup<'a> {
    trie: &'a Trie,
    patterns: &'a Patterns,
    text: &'a [u8],
}

impl Kernel for Lookup<'_> {
    type Output = Option<u32>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<u32> {
        let (mut at, mut parent, mut step) = (0, ROOT, self.trie.step);
        for level in &self.trie.levels {
            let (node, number) = level.find(simd, Edge::new(parent, word_at(self.text, at), step));
            at += step as usize;
            if node.is_leaf() {
                return (self.patterns.get(node.id()) == self.text).then_some(node.id());
            }
            if at >= self.text.len() || !node.has_children() {
                return (at == self.text.len() && node.id() != NONE).then_some(node.id());
            }
            (parent, step) = (number, node.step());
        }
        None
    }
}
