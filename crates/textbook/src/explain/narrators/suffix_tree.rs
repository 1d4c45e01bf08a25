//! The suffix tree: Ukkonen's construction, then a walk for each pattern.

use std::ops::Range;

use crate::explain::letter::{Letter, spell};
use crate::explain::record::{EdgeKind, Graph, Mark, Point};
use crate::explain::story::Story;
use crate::explain::words::{Blank, say, words};
use crate::{Error, Event, SuffixTree};

pub fn suffix_tree(story: &mut Story) -> Result<(), Error> {
    let (text, graph) = (story.text.clone(), Graph::new(story.word("title.tree"), ""));
    let mut drawing = Drawing { text: &text, graph, nodes: vec![Place::default()], extending: 0..0 };
    story.table("suffix_array", SuffixTree::new(&text).suffix_array());
    let tree = story.index(&text, &mut |story, event| drawing.grow(story, event));
    let announce = |story: &mut Story, pattern: &[Letter]| {
        story.view.node = Some(0);
        story.set("v", story.word("tree.root"));
        say!(story, "window", "tree.look", pattern);
    };
    story.query(&tree, announce, &mut |story, event| drawing.walk(story, event))?;
    story.graph = Some(drawing.graph);
    Ok(())
}

/// A copy of the tree's shape, kept up from its events.
struct Drawing<'t> {
    text: &'t [Letter],
    graph: Graph,
    nodes: Vec<Place>,
    /// The suffix that is being extended, without its new symbol.
    extending: Range<usize>,
}

#[derive(Clone, Default)]
struct Place {
    parent: usize,
    /// A stretch of the text that spells the path from the root.
    path: Range<usize>,
}

impl Drawing<'_> {
    fn name(&self, story: &Story, node: usize) -> String {
        let path = &self.text[self.nodes[node].path.clone()];
        words!(story, if node == 0 { "tree.root" } else { "tree.node" }, path)
    }

    /// The stretch of the text that labels the edge into `node`.
    fn label(&self, node: usize) -> Range<usize> {
        let Place { parent, path } = &self.nodes[node];
        path.start + self.nodes[*parent].path.len()..path.end
    }

    fn add_node(&mut self, parent: usize, path: Range<usize>, now: usize) -> usize {
        self.nodes.push(Place { parent, path });
        self.graph.add_node(String::new(), now);
        self.connect(self.nodes.len() - 1, now)
    }

    fn connect(&mut self, node: usize, now: usize) -> usize {
        let span = self.label(node);
        let edge = self.graph.add_edge(
            EdgeKind::Tree,
            self.nodes[node].parent,
            node,
            spell(&self.text[span.clone()]),
            now,
        );
        self.graph.edges[edge].span = Some(span);
        edge
    }

    /// Puts the active point `along` symbols below `node`, on the edge to `child`.
    fn activate(&self, story: &mut Story, node: usize, child: Option<usize>, along: usize) {
        story.view.point =
            Some(Point { node, edge: child.and_then(|child| self.graph.edge(node, child)), along });
        story.set("active node", self.name(story, node));
        story.set(
            "active edge",
            child.map_or("–".into(), |child| self.text[self.label(child).start].written()),
        );
        story.set("active length", along);
    }

    fn grow(&mut self, story: &mut Story, event: Event<'_>) {
        let (text, now) = (self.text, story.steps.len());
        if let Event::Extend { start, at } = event {
            self.extending = start..at;
        }
        let Range { start, end } = self.extending;
        (story.view.focus, story.view.cursor) =
            (Some(start..text.len().min(end + 1)), (end < text.len()).then_some(end));
        story.point("s", start);
        story.point("i", end);
        match event {
            Event::Active { node, child, along } => self.activate(story, node, child, along),
            Event::Extend { .. } => {
                (story.view.grown, story.view.node) = (Some(end + 1), None);
                let key = if end < text.len() { "extend.symbol" } else { "extend.end" };
                let along = story.view.point.map_or(0, |point| point.along);
                say!(story, "extend", key, start, along, suffix = &text[start..text.len().min(end + 1)]);
            }
            Event::Compare { text: at, pattern: there, equal } => {
                let key = if equal { "tree.present" } else { "tree.absent" };
                say!(story, "compare", key, there = text[there], symbol = text[at]);
            }
            Event::Split { node, child, len } => {
                let Place { parent, path } = self.nodes[child].clone();
                if let Some(old) = self.graph.edge(parent, child) {
                    self.graph.edges[old].until = Some(now);
                }
                story.view.edge = Some(self.add_node(parent, path.start..self.label(child).start + len, now));
                self.nodes[child].parent = node;
                self.connect(child, now);
                story.view.node = Some(node);
                // The point stays where it was, which is now the end of an edge.
                story.view.point = Some(Point { node, edge: None, along: 0 });
                say!(story, "split", "tree.split", node = self.name(story, node));
            }
            Event::Node { node, parent, at } => {
                story.view.edge = Some(self.add_node(parent, start..text.len(), now));
                story.view.node = Some(node);
                say!(story, "node", "tree.leaf", parent = self.name(story, parent), symbol = text[at]);
            }
            Event::Accept { node, index } => {
                self.graph.nodes[node].label = story.shown(index).to_string();
                let is_leaf = end < text.len();
                self.graph.nodes[node].accepts_since = Some(now - usize::from(is_leaf));
                if !is_leaf {
                    story.view.node = Some(node);
                    say!(story, "accept", "tree.mark", index, node = self.name(story, node));
                }
            }
            Event::Link { from, to } => {
                story.view.edge = Some(self.graph.add_edge(EdgeKind::Link, from, to, String::new(), now));
                say!(story, "link", "tree.link", from = self.name(story, from), to = self.name(story, to));
            }
            Event::Follow { from, to } => {
                (story.view.node, story.view.edge) = (Some(to), self.graph.edge(from, to));
                story.view.point = Some(Point { node: to, edge: None, along: 0 });
                story.point("s", start + 1);
                story.set("active node", self.name(story, to));
                say!(
                    story,
                    "follow",
                    "tree.follow",
                    from = self.name(story, from),
                    to = self.name(story, to)
                );
            }
            _ => {}
        }
    }

    fn walk(&self, story: &mut Story, event: Event<'_>) {
        let Event::Lookup { at, from, to } = event else { return story.tell(event) };
        let (symbol, node) = (story.patterns[story.pattern][at], self.name(story, from));
        story.set("v", self.name(story, to.unwrap_or(from)));
        if let Some(to) = to {
            let label = self.label(to);
            story.lay_after_reading(label.start, at + 1);
            (story.view.node, story.view.edge) = (Some(to), self.graph.edge(from, to));
            say!(story, "read", "tree.take", node, at, symbol, edge = &self.text[label]);
        } else {
            story.mark(at, Mark::Differs);
            say!(story, "read", "tree.stop", node, at, symbol);
        }
    }
}
