//! The algorithms that read each text symbol once and keep a state: Shift-Or and the automaton.

use std::collections::BTreeMap;

use super::Alphabet;
use crate::explain::record::{EdgeKind, Graph, Grid, Role};
use crate::explain::story::Story;
use crate::explain::wording::{glyph, letter, quote};
use crate::{Automaton, Error, Event, ShiftOr};

/// The first `len` bits as digits, bit 0 first.
fn bits(words: &[u64], len: usize) -> String {
    (0..len).map(|j| if words[j / 64] >> (j % 64) & 1 == 0 { '0' } else { '1' }).collect()
}

pub fn shift_or(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let (tables, alphabet, m) = (ShiftOr::new(pattern)?, Alphabet::of(pattern), pattern.len());
    let mask = |symbol| bits(tables.mask(symbol), m);
    story.table("masks", alphabet.json(mask));
    let mut grid = Grid::by_position("Masks: bit j is 0 where P[j] is the symbol", pattern, m);
    for (label, symbol) in alphabet.entries() {
        grid = grid.values(&label, mask(symbol).chars());
    }
    let (state_row, mut before) = (grid.rows.len(), "1".repeat(m));
    story.grids.push(grid.row(Role::Variable, "D", before.chars()));

    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => {
            story.view.cursor = Some(index);
            story.write((0, 2 + alphabet.place(pattern[index]), index), value);
            story.say(
                "entry",
                format!("P[{index}] = {}: clear bit {index} of its mask.", letter(pattern[index])),
            );
        }
        Event::Bits { at, state } => {
            let (symbol, after) = (story.text[at], bits(state, m));
            story.lay_after_reading(at, after.rfind('0').map_or(0, |j| j + 1));
            story.view.lit.extend((0..m).map(|j| (0, 2 + alphabet.place(symbol), j)));
            after.chars().enumerate().for_each(|(j, bit)| story.write((0, state_row, j), bit));
            let sum = format!("D = 0{} or {} = {after}", &before[..m - 1], mask(symbol));
            story.say("read", format!("Read T[{at}] = {}: {sum}.", letter(symbol)));
            before = after;
        }
        _ => {}
    })
}

pub fn automaton(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let (tables, alphabet, m) = (Automaton::new(pattern)?, Alphabet::of(pattern), pattern.len());
    let targets = |symbol| (0..=m).map(|state| tables.step(state, symbol)).collect::<Vec<_>>();
    story.table("transitions", alphabet.json(targets));
    let mut grid = Grid::new("Transitions δ(q, symbol)").row(Role::Heading, "q", 0..=m);
    for (label, symbol) in alphabet.entries() {
        grid = grid.values(&label, targets(symbol));
    }
    story.grids.push(grid);
    let graph = draw(&tables, pattern, &alphabet);

    story.run(&mut |story, event| match event {
        Event::Entry { index: state, value: border, .. } => {
            for (row, (_, symbol)) in alphabet.entries().enumerate() {
                story.write((0, 1 + row, state), tables.step(state, symbol));
                story.view.lit.push((0, 1 + row, border as usize));
            }
            let usual = match state {
                0 => "State 0 stays where it is".into(),
                _ => format!(
                    "State {state}, {}, acts like its longest border, state {border}",
                    quote(&pattern[..state])
                ),
            };
            let except =
                pattern.get(state).map(|&next| format!(", but {} leads on to {}", letter(next), state + 1));
            (story.view.node, story.view.focus) = (Some(state), Some(0..state));
            story.say("entry", format!("{usual}{}.", except.unwrap_or_default()));
        }
        Event::Lookup { at, from, to: Some(to) } => {
            let symbol = story.text[at];
            story.lay_after_reading(at, to);
            story.view.lit.push((0, 1 + alphabet.place(symbol), from));
            (story.view.node, story.view.edge) = (Some(to), graph.edge(from, to));
            story.say("read", format!("Read T[{at}] = {}: δ({from}, {0}) = {to}.", letter(symbol)));
        }
        _ => {}
    })?;
    story.graph = Some(graph);
    Ok(())
}

/// The states in a row. Step q of the story builds state q, so its transitions appear then.
fn draw(tables: &Automaton<char>, pattern: &[char], alphabet: &Alphabet) -> Graph {
    let mut graph = Graph::new("Automaton (transitions to state 0 are not drawn)", "0");
    (1..=pattern.len()).for_each(|state| graph.add_node(state.to_string(), state - 1));
    graph.nodes[pattern.len()].accepts_since = Some(0);
    for from in 0..=pattern.len() {
        let targets: BTreeMap<_, _> = alphabet.entries().map(|(_, c)| (tables.step(from, c), c)).collect();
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
