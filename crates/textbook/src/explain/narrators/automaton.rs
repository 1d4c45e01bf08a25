//! The string-matching automaton.

use std::collections::BTreeMap;

use super::alphabet::Alphabet;
use crate::explain::letter::{Letter, glyph};
use crate::explain::record::{EdgeKind, Graph, Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::say;
use crate::{Automaton, Error, Event};

pub fn automaton(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let (tables, alphabet, m) = (Automaton::new(pattern)?, Alphabet::of(pattern), pattern.len());
    let targets = |symbol| (0..=m).map(|state| tables.step(state, symbol)).collect::<Vec<_>>();
    story.table("transitions", alphabet.json(targets));
    let mut grid = Grid::new(story.word("title.transitions")).row(Role::Heading, "q", 0..=m);
    for (label, symbol) in alphabet.entries(story) {
        grid = grid.values(&label, targets(symbol));
    }
    story.grids.push(grid);
    let graph = draw(story.word("title.automaton"), &tables, pattern, &alphabet);

    story.run(&mut |story, event| match event {
        Event::Entry { index: state, value: border, .. } => {
            let column: Vec<_> =
                alphabet.0.iter().map(|&symbol| tables.step(state, symbol).to_string()).collect();
            for (row, target) in column.iter().enumerate() {
                story.write((0, 1 + row, state), target);
                story.view.lit.push((0, 1 + row, border as usize));
            }
            let key = match state {
                0 => "state.first",
                _ if state == m => "state.last",
                _ => "state.inner",
            };
            (story.view.node, story.view.focus) = (Some(state), Some(0..state));
            story.set("q", state);
            story.set("border", border);
            let (part, symbol) = (&pattern[..state], pattern[state.min(m - 1)]);
            say!(
                story,
                "entry",
                key,
                state,
                border,
                part,
                symbol,
                next = state + 1,
                column = column.join(" ")
            );
        }
        Event::Lookup { at, from, to: Some(to) } => {
            let symbol = story.text[at];
            story.lay_after_reading(at, to);
            story.view.lit.push((0, 1 + alphabet.place(symbol), from));
            (story.view.node, story.view.edge) = (Some(to), graph.edge(from, to));
            story.point("i", at);
            story.set("q", to);
            say!(story, "read", "transition", at, symbol, from, to);
        }
        _ => {}
    })?;
    story.graph = Some(graph);
    Ok(())
}

/// The states in a row. Step q of the story builds state q, so its transitions appear then.
fn draw(title: String, tables: &Automaton<Letter>, pattern: &[Letter], alphabet: &Alphabet) -> Graph {
    let mut graph = Graph::new(title, "0");
    (1..=pattern.len()).for_each(|state| graph.add_node(state.to_string(), state - 1));
    graph.nodes[pattern.len()].accepts_since = Some(0);
    for from in 0..=pattern.len() {
        let targets: BTreeMap<_, _> = alphabet.0.iter().map(|&c| (tables.step(from, c), c)).collect();
        for (&to, &symbol) in targets.range(1..) {
            graph.add_edge(
                if to > from { EdgeKind::Tree } else { EdgeKind::Back },
                from,
                to,
                glyph(symbol),
                from,
            );
        }
    }
    graph
}
