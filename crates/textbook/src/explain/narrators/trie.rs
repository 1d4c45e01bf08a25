//! Aho-Corasick.

use crate::explain::letter::{Letter, glyph, plain, spell};
use crate::explain::record::{EdgeKind, Graph, Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::{Blank, say};
use crate::{AhoCorasick, Error, Event};

pub fn aho_corasick(story: &mut Story) -> Result<(), Error> {
    let patterns = story.patterns.clone();
    let machine = AhoCorasick::new(&patterns)?;
    let outputs = |node| machine.outputs(node).map(|id| spell(&patterns[id])).collect::<Vec<_>>().join(", ");
    let mut graph = Graph::new(story.word("title.trie"), "0");
    // For each node, a pattern that begins with its string, and that string.
    let mut nodes: Vec<(usize, &[Letter])> = vec![(0, &[])];
    let mut inserting = 0;

    story.run(&mut |story, event| {
        let now = story.steps.len();
        match event {
            Event::Node { node, parent, at } => {
                let string = &patterns[inserting][..=at];
                nodes.push((inserting, string));
                graph.add_node(node.to_string(), now);
                story.view.edge = Some(graph.add_edge(EdgeKind::Tree, parent, node, glyph(string[at]), now));
                (story.pattern, story.view.node, story.view.focus) = (inserting, Some(node), Some(0..at + 1));
                story.write((0, 1, node), spell(string));
                say!(story, "node", "trie.node", node, string, parent);
            }
            Event::Accept { node, index } => {
                inserting = index + 1;
                graph.nodes[node].accepts_since.get_or_insert(now);
                (story.pattern, story.view.node, story.view.focus) =
                    (index, Some(node), Some(0..patterns[index].len()));
                say!(story, "accept", "trie.accept", node, pattern = &patterns[index][..]);
            }
            Event::Link { from, to } => {
                let ((pattern, string), suffix) = (nodes[from], nodes[to].1);
                story.view.edge = Some(graph.add_edge(EdgeKind::Link, from, to, String::new(), now));
                (story.pattern, story.view.node) = (pattern, Some(from));
                story.view.focus = Some(string.len() - suffix.len()..string.len());
                story.write((0, 2, from), to);
                story.write((0, 3, from), outputs(from));
                let (&symbol, above) = string.split_last().expect("the root has no link");
                story.set("v", from);
                story.set("u", nodes.iter().position(|node| node.1 == above).unwrap_or(0));
                story.set("c", symbol.written());
                say!(
                    story,
                    "link",
                    if to == 0 { "fail.root" } else { "fail.suffix" },
                    from,
                    to,
                    string,
                    suffix
                );
            }
            Event::Lookup { at, from, to } => {
                let (node, symbol) = (to.unwrap_or(from), story.text[at]);
                let (pattern, string) = nodes[node];
                story.pattern = pattern;
                let key = if to.is_some() {
                    story.lay_after_reading(at, string.len());
                    story.view.edge = graph.edge(from, node);
                    story.view.lit.extend(machine.outputs(node).next().map(|_| (0, 3, node)));
                    "edge.taken"
                } else {
                    story.lay(at - string.len(), string.len());
                    story.stage = Some(if from == 0 { "root" } else { "miss" });
                    if from == 0 { "edge.root" } else { "edge.missing" }
                };
                (story.view.node, story.view.cursor) = (Some(node), Some(at));
                story.point("i", at);
                story.set("v", node);
                story.set("c", symbol.written());
                say!(story, "read", key, at, symbol, from, node);
            }
            Event::Follow { from, to } => {
                let key = if to == 0 { "fallback.root" } else { "fallback.suffix" };
                (story.view.node, story.view.edge) = (Some(to), graph.edge(from, to));
                story.view.lit.push((0, 2, from));
                story.set("v", to);
                say!(story, "follow", key, from, to, suffix = nodes[to].1);
            }
            _ => {}
        }
    })?;

    let (failure, all) = (machine.failure(), 0..nodes.len());
    let grid = Grid::new(story.word("title.nodes")).row(Role::Heading, "v", all.clone());
    let grid = grid
        .values(&story.word("label.string"), nodes.iter().map(|node| spell(node.1)))
        .values("fail", &failure);
    story.grids.push(grid.values("output", all.clone().map(outputs)));
    story.table("nodes", nodes.iter().map(|node| plain(node.1)).collect::<Vec<_>>());
    story.table("failure", failure);
    story.table("output", all.map(|node| machine.outputs(node).collect()).collect::<Vec<Vec<_>>>());
    story.graph = Some(graph);
    Ok(())
}
