//! The suffix tree: Ukkonen's construction, then a walk for each pattern.

use std::ops::Range;

use crate::explain::record::{EdgeKind, Graph, Mark};
use crate::explain::story::{Listener, Story};
use crate::explain::wording::{letter, quote, spell};
use crate::searcher::distinct;
use crate::{Error, Event, SuffixTree};

pub fn suffix_tree(story: &mut Story) -> Result<(), Error> {
    let (text, patterns) = (story.text.clone(), story.patterns.clone());
    let graph = Graph::new("Suffix tree (numbers are the starts of suffixes; suffix links are dashed)", "");
    let mut drawing = Drawing { text: &text, graph, nodes: vec![Place::default()], extending: 0..0 };
    story.view.on_pattern = false;
    let tree = SuffixTree::observed(
        &text,
        &mut Listener { story, narrator: &mut |s, event| drawing.grow(s, event) },
    );
    story.table("suffix_array", tree.suffix_array());

    story.begin_search();
    for (id, pattern) in distinct(&patterns)? {
        (story.pattern, story.view.node) = (id, Some(0));
        story.lay(0, 0);
        story.window = None;
        story.say("window", format!("Look for {}, starting at the root.", quote(pattern)));
        let _ =
            tree.search(pattern, &mut Listener { story, narrator: &mut |s, event| drawing.walk(s, event) });
    }
    story.graph = Some(drawing.graph);
    Ok(())
}

/// A copy of the tree's shape, kept up from its events.
struct Drawing<'t> {
    text: &'t [char],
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
    fn name(&self, node: usize) -> String {
        if node == 0 {
            "the root".into()
        } else {
            format!("node {}", quote(&self.text[self.nodes[node].path.clone()]))
        }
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

    fn grow(&mut self, story: &mut Story, event: Event<'_>) {
        let (text, now) = (self.text, story.steps.len());
        let (kind, message) = match event {
            Event::Extend { start, at } => {
                self.extending = start..at;
                (story.view.grown, story.view.node) = (Some(at + 1), None);
                let message = match text.get(start..=at) {
                    Some(suffix) => format!("Put {} in the tree, for suffix {start}.", quote(suffix)),
                    None => format!(
                        "The text has ended, and suffix {start}, {}, has no leaf.",
                        quote(&text[start..])
                    ),
                };
                ("extend", message)
            }
            Event::Compare { text: at, pattern: there, equal } => {
                let outcome =
                    if equal { "so it is there already".into() } else { format!("not {}", letter(text[at])) };
                ("compare", format!("The tree goes on with {}, {outcome}.", letter(text[there])))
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
                ("split", format!("Split the edge, to make {}.", self.name(node)))
            }
            Event::Node { node, parent, at } => {
                story.view.edge = Some(self.add_node(parent, self.extending.start..text.len(), now));
                story.view.node = Some(node);
                (
                    "node",
                    format!(
                        "Add a leaf under {}, for {} and all that follows.",
                        self.name(parent),
                        letter(text[at])
                    ),
                )
            }
            Event::Accept { node, index } => {
                self.graph.nodes[node].label = index.to_string();
                let is_leaf = self.extending.end < text.len();
                self.graph.nodes[node].accepts_since = Some(now - usize::from(is_leaf));
                if is_leaf {
                    return;
                }
                story.view.node = Some(node);
                ("accept", format!("Mark {} as the end of suffix {index}.", self.name(node)))
            }
            Event::Link { from, to } => {
                story.view.edge = Some(self.graph.add_edge(EdgeKind::Link, from, to, String::new(), now));
                (
                    "link",
                    format!(
                        "Link {} to {}, the same without its first symbol.",
                        self.name(from),
                        self.name(to)
                    ),
                )
            }
            Event::Follow { from, to } => {
                (story.view.node, story.view.edge) = (Some(to), self.graph.edge(from, to));
                ("follow", format!("Follow the suffix link from {} to {}.", self.name(from), self.name(to)))
            }
            _ => return,
        };
        let Range { start, end } = self.extending;
        (story.view.focus, story.view.cursor) =
            (Some(start..text.len().min(end + 1)), (end < text.len()).then_some(end));
        story.say(kind, message);
    }

    fn walk(&self, story: &mut Story, event: Event<'_>) {
        let Event::Lookup { at, from, to } = event else { return story.tell(event) };
        let symbol = letter(story.patterns[story.pattern][at]);
        let outcome = if let Some(to) = to {
            let label = self.label(to);
            story.lay_after_reading(label.start, at + 1);
            (story.view.node, story.view.edge) = (Some(to), self.graph.edge(from, to));
            format!("take the edge {}", quote(&self.text[label]))
        } else {
            story.mark(at, Mark::Differs);
            "no edge starts with it, so the pattern does not occur".into()
        };
        story.say("read", format!("At {}, look up P[{at}] = {symbol}: {outcome}.", self.name(from)));
    }
}
