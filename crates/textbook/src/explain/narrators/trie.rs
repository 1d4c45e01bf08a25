//! Aho-Corasick.

use crate::explain::record::{EdgeKind, Graph, Grid, Role};
use crate::explain::story::Story;
use crate::explain::wording::{glyph, letter, quote, spell};
use crate::{AhoCorasick, Error, Event};

pub fn aho_corasick(story: &mut Story) -> Result<(), Error> {
    let patterns = story.patterns.clone();
    let machine = AhoCorasick::new(&patterns)?;
    let outputs = |node| machine.outputs(node).map(|id| spell(&patterns[id])).collect::<Vec<_>>().join(", ");
    let mut graph = Graph::new("Trie (failure links are dashed; those to the root appear when used)", "0");
    // For each node, a pattern that begins with its string, and that string.
    let mut nodes: Vec<(usize, &[char])> = vec![(0, &[])];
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
                story.say("node", format!("Add node {node} for {}, under node {parent}.", quote(string)));
            }
            Event::Accept { node, index } => {
                inserting = index + 1;
                graph.nodes[node].accepts_since.get_or_insert(now);
                (story.pattern, story.view.node, story.view.focus) =
                    (index, Some(node), Some(0..patterns[index].len()));
                story.say("accept", format!("The pattern {} ends at node {node}.", quote(&patterns[index])));
            }
            Event::Link { from, to } => {
                let ((pattern, string), suffix) = (nodes[from], nodes[to].1);
                let why = match suffix {
                    [] => format!("no shorter suffix of {} is in the trie", quote(string)),
                    _ => format!(
                        "{} is the longest shorter suffix of {} in the trie",
                        quote(suffix),
                        quote(string)
                    ),
                };
                story.view.edge = Some(graph.add_edge(EdgeKind::Link, from, to, String::new(), now));
                (story.pattern, story.view.node) = (pattern, Some(from));
                story.view.focus = Some(string.len() - suffix.len()..string.len());
                story.write((0, 2, from), to);
                story.write((0, 3, from), outputs(from));
                story.say("link", format!("fail[{from}] = {to}: {why}."));
            }
            Event::Lookup { at, from, to } => {
                let (node, symbol) = (to.unwrap_or(from), letter(story.text[at]));
                let (pattern, string) = nodes[node];
                story.pattern = pattern;
                let outcome = if to.is_some() {
                    story.lay_after_reading(at, string.len());
                    story.view.edge = graph.edge(from, node);
                    story.view.lit.extend(machine.outputs(node).next().map(|_| (0, 3, node)));
                    format!("go from node {from} to node {node}")
                } else {
                    story.lay(at - string.len(), string.len());
                    story.stage = Some(if from == 0 { "root" } else { "miss" });
                    format!("node {from} has no such edge{}", if from == 0 { ", so stay there" } else { "" })
                };
                (story.view.node, story.view.cursor) = (Some(node), Some(at));
                story.say("read", format!("Read T[{at}] = {symbol}: {outcome}."));
            }
            Event::Follow { from, to } => {
                let kept = if to == 0 { "nothing".into() } else { quote(nodes[to].1) };
                (story.view.node, story.view.edge) = (Some(to), graph.edge(from, to));
                story.view.lit.push((0, 2, from));
                story.say("follow", format!("Fall back to fail[{from}] = {to}, which keeps {kept}."));
            }
            _ => {}
        }
    })?;

    let (failure, all) = (machine.failure(), 0..nodes.len());
    let grid = Grid::new("Nodes").row(Role::Heading, "v", all.clone());
    let grid = grid.values("string", nodes.iter().map(|node| spell(node.1))).values("fail", &failure);
    story.grids.push(grid.values("output", all.clone().map(outputs)));
    story.table("nodes", nodes.iter().map(|node| String::from_iter(node.1)).collect::<Vec<_>>());
    story.table("failure", failure);
    story.table("output", all.map(|node| machine.outputs(node).collect()).collect::<Vec<Vec<_>>>());
    story.graph = Some(graph);
    Ok(())
}
