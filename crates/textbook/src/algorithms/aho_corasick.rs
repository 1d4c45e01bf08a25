use std::collections::VecDeque;

use crate::checks::nonempty;
use crate::symbol::Children;
use crate::{Error, Event, Flow, Observer, Occurrence, Search, Symbol};

const ROOT: usize = 0;

/// Aho-Corasick (1975): Knuth-Morris-Pratt for many patterns at once.
///
/// **Idea.** Put the patterns in a trie and walk it along the text. When no edge fits, follow the *failure
/// link* to the longest proper suffix of the node's string that is also in the trie. *Output links* chain the
/// suffixes that are whole patterns.
///
/// **Invariant.** The node spells the longest suffix of the text read that begins some pattern.
///
/// **Costs.** O(m log σ) to build. At most 2n edge lookups of O(log σ) each, plus one step an occurrence.
///
/// Nodes are numbered as they are made, from the root, 0. Occurrences are reported in order of their ends.
#[derive(Clone, Debug)]
pub struct AhoCorasick<S> {
    nodes: Vec<Node<S>>,
}

#[derive(Clone, Debug)]
struct Node<S> {
    children: Children<S>,
    depth: usize,
    pattern: Option<usize>,
    failure: usize,
    /// The nearest node along the failure links where a pattern ends, or the root.
    output: usize,
}

impl<S: Symbol> Node<S> {
    fn new(depth: usize) -> Self {
        Self { children: Children::new(), depth, pattern: None, failure: ROOT, output: ROOT }
    }
}

impl<S: Symbol> AhoCorasick<S> {
    /// Builds the trie and its links. No pattern may be empty.
    pub fn new(patterns: &[impl AsRef<[S]>]) -> Result<Self, Error> {
        Self::observed(patterns, &mut ())
    }

    pub(crate) fn observed(
        patterns: &[impl AsRef<[S]>],
        observer: &mut impl Observer,
    ) -> Result<Self, Error> {
        let mut trie = Self { nodes: vec![Node::new(0)] };
        for (id, pattern) in patterns.iter().enumerate() {
            trie.insert(id, nonempty(pattern.as_ref(), id)?, observer);
        }
        trie.link(observer);
        Ok(trie)
    }

    fn insert(&mut self, id: usize, pattern: &[S], observer: &mut impl Observer) {
        let mut node = ROOT;
        for (at, &symbol) in pattern.iter().enumerate() {
            let parent = node;
            node = self.nodes[parent].children.get(symbol).unwrap_or(self.nodes.len());
            if node == self.nodes.len() {
                self.nodes.push(Node::new(at + 1));
                self.nodes[parent].children.set(symbol, node);
                observer.event(Event::Node { node, parent, at });
            }
        }
        self.nodes[node].pattern.get_or_insert(id);
        observer.event(Event::Accept { node, index: id });
    }

    /// Sets the links in order of depth, since each is found by following those of shallower nodes.
    fn link(&mut self, observer: &mut impl Observer) {
        let mut queue = VecDeque::from([ROOT]);
        while let Some(parent) = queue.pop_front() {
            for (symbol, node) in self.nodes[parent].children.clone().iter() {
                let failure = if parent == ROOT {
                    ROOT
                } else {
                    self.step(self.nodes[parent].failure, symbol, 0, &mut ())
                };
                let target = &self.nodes[failure];
                self.nodes[node].output = if target.pattern.is_some() { failure } else { target.output };
                self.nodes[node].failure = failure;
                observer.event(Event::Link { from: node, to: failure });
                queue.push_back(node);
            }
        }
    }

    /// The node reached from `node` by `symbol`, which is `at` this position of the text.
    #[inline]
    fn step(&self, mut node: usize, symbol: S, at: usize, observer: &mut impl Observer) -> usize {
        loop {
            let child = self.nodes[node].children.get(symbol);
            observer.event(Event::Lookup { at, from: node, to: child });
            if child.is_some() || node == ROOT {
                return child.unwrap_or(ROOT);
            }
            observer.event(Event::Follow { from: node, to: self.nodes[node].failure });
            node = self.nodes[node].failure;
        }
    }

    /// The node that the edge labelled `symbol` leads to from `node`, if both exist.
    pub fn child(&self, node: usize, symbol: S) -> Option<usize> {
        self.nodes.get(node)?.children.get(symbol)
    }

    /// The failure link of every node. The root's is itself.
    pub fn failure(&self) -> Vec<usize> {
        self.nodes.iter().map(|node| node.failure).collect()
    }

    /// The patterns that end the string of `node`, longest first.
    pub fn outputs(&self, node: usize) -> impl Iterator<Item = usize> {
        self.chain(node).filter_map(|node| node.pattern)
    }

    #[inline]
    fn chain(&self, node: usize) -> impl Iterator<Item = &Node<S>> {
        std::iter::successors(self.nodes.get(node), |node| {
            (node.output != ROOT).then(|| &self.nodes[node.output])
        })
    }
}

impl<S: Symbol> Search<S> for AhoCorasick<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let mut node = ROOT;
        for (at, &symbol) in text.iter().enumerate() {
            node = self.step(node, symbol, at, observer);
            for suffix in self.chain(node) {
                if let Some(pattern) = suffix.pattern {
                    observer.found(Occurrence { start: at + 1 - suffix.depth, end: at + 1, pattern })?;
                }
            }
        }
        Flow::Continue(())
    }

    fn is_ordered(&self) -> bool {
        false
    }
}
