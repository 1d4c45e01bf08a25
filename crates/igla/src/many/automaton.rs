//! The safety net: Aho and Corasick's automaton, linear on any input.
//!
//! It is built from the reversed patterns and reads the text backwards. Its state then tells the longest pattern
//! that starts at each position, which is what the trie reports too.

use std::collections::VecDeque;

use super::hits::{NONE, Prefixes, RawMatch};
use super::patterns::Patterns;

#[derive(Clone, Copy)]
struct State {
    /// States are numbered breadth first, so the children of one lie side by side.
    first_child: u32,
    children: u16,
    /// The state of the longest proper suffix of what has been read.
    fallback: u32,
    /// The longest pattern among those suffixes and the whole (tagged), or [`NONE`].
    longest: u32,
}

pub(super) struct Automaton {
    states: Vec<State>,
    /// The byte that leads to each state.
    labels: Vec<u8>,
    /// The children of state 0, and 0 for bytes that have none.
    root: Box<[u32; 256]>,
}

impl Automaton {
    pub(super) fn memory_usage(&self) -> usize {
        size_of::<State>() * self.states.capacity() + self.labels.capacity() + size_of_val(&*self.root)
    }

    pub(super) fn new(patterns: &Patterns, mut ids: Vec<u32>, prefixes: &Prefixes) -> Self {
        let root = State { first_child: 0, children: 0, fallback: 0, longest: NONE };
        let mut automaton = Self { states: vec![root], labels: vec![0], root: Box::new([0; _]) };
        // Each state in turn: its depth, and the part of `ids` that passes through it.
        let mut queue = VecDeque::from([(0, 0..ids.len())]);
        let mut state = 0;
        while let Some((depth, part)) = queue.pop_front() {
            let next = |&id: &u32| patterns.get(id).iter().rev().nth(depth).copied();
            let mut from = part.start;
            ids[part.clone()].sort_unstable_by_key(next);
            automaton.states[state].first_child = automaton.states.len() as u32;
            for run in ids[part].chunk_by(|a, b| next(a) == next(b)) {
                if let Some(byte) = next(&run[0]) {
                    let ending = run.iter().filter(|&&id| patterns.range(id).len() == depth + 1).min();
                    automaton.add_child(state, byte, ending.map(|&id| prefixes.tag(id)));
                    queue.push_back((depth + 1, from..from + run.len()));
                }
                from += run.len();
            }
            state += 1;
        }
        automaton
    }

    /// The parent's fallback is shallower, so its children are all there.
    fn add_child(&mut self, parent: usize, byte: u8, ending: Option<u32>) {
        let fallback = if parent == 0 {
            self.root[usize::from(byte)] = self.states.len() as u32;
            0
        } else {
            self.step(self.states[parent].fallback, byte)
        };
        let longest = ending.unwrap_or(self.states[fallback as usize].longest);
        self.states.push(State { first_child: 0, children: 0, fallback, longest });
        self.labels.push(byte);
        self.states[parent].children += 1;
    }

    #[inline(always)]
    fn step(&self, mut state: u32, byte: u8) -> u32 {
        while state != 0 {
            let State { first_child, children, fallback, .. } = self.states[state as usize];
            let labels = &self.labels[first_child as usize..][..usize::from(children)];
            let child = match labels {
                [only] => (*only == byte).then_some(0),
                _ if labels.len() <= 8 => labels.iter().position(|&label| label == byte),
                _ => labels.binary_search(&byte).ok(),
            };
            if let Some(child) = child {
                return first_child + child as u32;
            }
            state = fallback;
        }
        self.root[usize::from(byte)]
    }

    /// Appends the hits that start in `from..to`.
    pub(super) fn search(
        &self,
        patterns: &Patterns,
        text: &[u8],
        (from, to): (usize, usize),
        hits: &mut Vec<RawMatch>,
    ) {
        let before = hits.len();
        let mut state = text[to..].iter().rev().fold(0, |state, &byte| self.step(state, byte));
        for start in (from..to).rev() {
            state = self.step(state, text[start]);
            let tagged = self.states[state as usize].longest;
            if tagged != NONE {
                let end = start + patterns.range(tagged & NONE).len();
                hits.push(RawMatch { start: start as u32, end: end as u32, tagged });
            }
        }
        hits[before..].reverse();
    }
}
