use std::ops::Range;

use super::suffix_array::{report_in_order, starts_found};
use crate::symbol::Children;
use crate::window::same;
use crate::{Event, Flow, Observer, Symbol};

const ROOT: usize = 0;

/// A suffix tree, built by Ukkonen's algorithm (1995). It prepares the text, not the pattern.
///
/// **Idea.** Every occurrence begins a suffix. So put all suffixes in a trie whose edges are ranges of the
/// text, walk down along the pattern, and list the suffixes below. The tree grows a symbol at a time: leaves
/// lengthen by themselves, and *suffix links* lead from one place that needs a new leaf to the next. Books
/// append `$` so that every suffix gets a leaf; here the node where a suffix ends is marked instead.
///
/// **Invariant.** Before symbol `at` is added, the suffixes that start before `start` have leaves, and the
/// rest of `text[..at]` is spelled by the path to `node` and `along` more symbols.
///
/// **Costs.** O(n log σ) to build, and at most 2n nodes: about 150 bytes a symbol. O(m log σ + z) to find the
/// occurrences, which are then sorted.
///
/// ```
/// let tree = igla_textbook::SuffixTree::new(b"banana");
/// assert_eq!(tree.find_all(b"ana"), [1, 3]);
/// assert_eq!(tree.suffix_array(), [5, 3, 1, 0, 4, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct SuffixTree<'t, S> {
    text: &'t [S],
    nodes: Vec<Node<S>>,
}

#[derive(Clone, Debug)]
struct Node<S> {
    /// The label of the edge into this node.
    edge: Range<usize>,
    children: Children<S>,
    link: usize,
    /// The start of the suffix that ends here.
    suffix: Option<usize>,
}

impl<'t, S: Symbol> SuffixTree<'t, S> {
    /// Builds the tree of `text`.
    pub fn new(text: &'t [S]) -> Self {
        Self::observed(text, &mut ())
    }

    /// Builds the tree of `text` while `observer` watches.
    pub fn observed(text: &'t [S], observer: &mut impl Observer) -> Self {
        let root = Node { edge: 0..0, children: Children::new(), link: ROOT, suffix: None };
        let mut tree = Self { text, nodes: vec![root] };
        let (mut start, mut node, mut along) = (0, ROOT, 0);
        // The last round adds no symbol: it gives a node to each suffix that still ends inside an edge.
        for at in 0..=text.len() {
            let mut unlinked = None;
            while start <= at && start < text.len() {
                let child = tree.descend(&mut node, &mut along, at);
                observer.event(Event::Active { node, child: child.filter(|_| along > 0), along });
                observer.event(Event::Extend { start, at });
                let present = at < text.len()
                    && child.is_some_and(|child| {
                        same(text, at, text, tree.nodes[child].edge.start + along, observer)
                    });
                let fork = match child {
                    Some(child) if along > 0 && !present => tree.split(node, child, along, observer),
                    _ => node,
                };
                if let Some(from) = unlinked {
                    tree.set_link(from, fork, observer);
                }
                unlinked = (fork != node).then_some(fork);
                if present {
                    // Then so are all shorter suffixes, and this round is over.
                    along += 1;
                    break;
                }
                tree.end_suffix(fork, start, at, observer);
                start += 1;
                if node == ROOT {
                    along = along.saturating_sub(1);
                } else {
                    observer.event(Event::Follow { from: node, to: tree.nodes[node].link });
                    node = tree.nodes[node].link;
                }
            }
        }
        tree
    }

    /// Moves down over whole edges while the `along` symbols before `at` cover them; they are known to be in
    /// the tree, so only lengths matter. Returns the child whose edge comes next.
    fn descend(&self, node: &mut usize, along: &mut usize, at: usize) -> Option<usize> {
        loop {
            let child = self.nodes[*node].children.get(*self.text.get(at - *along)?)?;
            let len = self.nodes[child].edge.len();
            if *along < len {
                return Some(child);
            }
            (*node, *along) = (child, *along - len);
        }
    }

    fn add(&mut self, parent: usize, edge: Range<usize>) -> usize {
        let node = self.nodes.len();
        self.nodes[parent].children.set(self.text[edge.start], node);
        self.nodes.push(Node { edge, children: Children::new(), link: ROOT, suffix: None });
        node
    }

    fn split(&mut self, parent: usize, child: usize, len: usize, observer: &mut impl Observer) -> usize {
        let from = self.nodes[child].edge.start;
        let node = self.add(parent, from..from + len);
        self.nodes[child].edge.start += len;
        self.nodes[node].children.set(self.text[from + len], child);
        observer.event(Event::Split { node, child, len });
        node
    }

    fn set_link(&mut self, from: usize, to: usize, observer: &mut impl Observer) {
        self.nodes[from].link = to;
        observer.event(Event::Link { from, to });
    }

    /// Gives the suffix from `start` a leaf under `parent`, or `parent` itself if the text has ended.
    fn end_suffix(&mut self, parent: usize, start: usize, at: usize, observer: &mut impl Observer) {
        let mut node = parent;
        if at < self.text.len() {
            node = self.add(parent, at..self.text.len());
            observer.event(Event::Node { node, parent, at });
        }
        self.nodes[node].suffix = Some(start);
        observer.event(Event::Accept { node, index: start });
    }

    /// Reports the occurrences of `pattern` to `observer`, left to right. An empty pattern has none.
    pub fn search(&self, pattern: &[S], observer: &mut impl Observer) -> Flow {
        let (mut node, mut matched) = (ROOT, 0);
        while matched < pattern.len() {
            let child = self.nodes[node].children.get(pattern[matched]);
            observer.event(Event::Lookup { at: matched, from: node, to: child });
            let Some(child) = child else { return Flow::Continue(()) };
            // The lookup has dealt with the edge's first symbol.
            let edge = &self.nodes[child].edge;
            let len = edge.len().min(pattern.len() - matched);
            if !(1..len).all(|k| same(self.text, edge.start + k, pattern, matched + k, observer)) {
                return Flow::Continue(());
            }
            (node, matched) = (child, matched + len);
        }
        report_in_order(self.suffixes_below(node), pattern.len(), observer)
    }

    /// The start of the leftmost occurrence of `pattern`.
    pub fn find(&self, pattern: &[S]) -> Option<usize> {
        self.find_all(pattern).first().copied()
    }

    /// The starts of all occurrences of `pattern`, in order.
    pub fn find_all(&self, pattern: &[S]) -> Vec<usize> {
        starts_found(|found| self.search(pattern, found))
    }

    /// The starts of all suffixes in dictionary order, which is the order of a walk through the tree.
    pub fn suffix_array(&self) -> Vec<usize> {
        self.suffixes_below(ROOT)
    }

    fn suffixes_below(&self, top: usize) -> Vec<usize> {
        let (mut starts, mut stack) = (Vec::new(), vec![top]);
        while let Some(node) = stack.pop() {
            starts.extend(self.nodes[node].suffix);
            stack.extend(self.nodes[node].children.iter().rev().map(|(_, child)| child));
        }
        starts
    }
}
