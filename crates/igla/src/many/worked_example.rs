//! The tables in `DESIGN.md` are those that the engine builds.

use std::fmt::Write;

use super::forecast::Forecast;
use super::hits::NONE;
use super::level::{Edge, ROOT};
use super::trie::Trie;
use super::{Patterns, Prefixes};
use crate::kernel::marks::Marks;
use crate::kernel::screen::{Rescreen, Screen};
use crate::kernel::teddy::Teddy;
use crate::vector::{Backend, Portable, word_at};

const LIST: [&str; 6] = ["tea", "ten", "tent", "tense", "net", "often"];
const TEXT: &[u8] = b"a deaf tenor often sets up a tent";

fn carets(name: &str, starts: &[u32]) -> String {
    let row: String = (0..TEXT.len() as u32).map(|at| if starts.contains(&at) { '^' } else { ' ' }).collect();
    format!("{name:10}{}\n", row.trim_end())
}

/// A row for each different edge on the patterns' ways down.
fn edges(trie: &Trie) -> String {
    let mut rows = Vec::new();
    for pattern in LIST {
        let (mut at, mut parent, mut step) = (0, ROOT, trie.step);
        for (depth, level) in trie.levels.iter().enumerate() {
            let (node, number) =
                level.find(Portable, Edge::new(parent, word_at(pattern.as_bytes(), at), step));
            let (above, key) = pattern[..at + step as usize].split_at(at);
            let mut row = format!("{:<7}{above:8}{key:6}", depth + 1);
            match node.id() {
                id if node.is_leaf() => write!(row, "leaf: only pattern {id} goes on"),
                NONE => write!(row, "no pattern ends"),
                id => write!(row, "pattern {id} ends"),
            }
            .unwrap();
            (at, parent, step) = (at + step as usize, number, node.step());
            rows.push(if node.has_children() {
                format!("{row}; the next key has length {step}\n")
            } else {
                row + "\n"
            });
            if !node.has_children() || at == pattern.len() {
                break;
            }
        }
    }
    rows.sort();
    rows.dedup();
    rows.concat()
}

#[test]
fn the_design_shows_the_real_tables() {
    let patterns = Patterns::collect(LIST.iter(), |pattern, out| out.extend_from_slice(pattern)).unwrap();
    let teddy = Teddy::new(patterns.iter().collect(), 3, 0, &Forecast::new(&patterns).frequencies);
    let (backend, ids, mut marks, mut list) =
        (Backend::Portable, [0, 1, 2, 3, 4, 5], Marks::default(), Vec::new());
    marks.filter(&teddy, backend, TEXT, TEXT.len() - 2);
    let starts = marks.list(backend, 0, &mut list);
    let marked = carets("filter", starts);
    let screen = Screen::new(patterns.padded(), ids.iter().map(|&id| patterns.range(id).start), 3, 0);
    let hashes = &mut vec![0; starts.len()];
    let kept = backend.run(Rescreen { screen: &screen, text: TEXT, starts, hashes });
    let funnel = format!("text      {}\n{marked}{}", TEXT.escape_ascii(), carets("screen", &starts[..kept]));
    let trie = Trie::new(backend, &patterns, &ids, 3, &mut Prefixes::new(None, false));
    let tables = [format!("{teddy:?}"), funnel, edges(&trie)];
    let design = include_str!("../../DESIGN.md");
    assert!(tables.iter().all(|table| design.contains(table)), "\n{}", tables.join("\n"));
}
