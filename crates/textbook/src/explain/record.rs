//! The parts of a recorded run.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Serialize;

use super::wording::glyph;

/// The tables as values, by their JSON keys.
pub type Tables = BTreeMap<&'static str, serde_json::Value>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Build,
    Search,
}

/// One step. What is serialised here is the public JSON form.
#[derive(Clone, Debug, Serialize)]
pub struct Step {
    pub phase: Phase,
    pub kind: &'static str,
    pub message: String,
    /// The running line of the pseudocode.
    pub line: Option<usize>,
    pub pattern: usize,
    /// Where the pattern lies, if it is laid against anything.
    pub window: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compare: Option<Comparison>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<usize>,
    #[serde(skip)]
    pub view: View,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Comparison {
    pub text: usize,
    pub pattern: usize,
    pub equal: bool,
}

/// What is known of one pattern symbol in the present window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "u8")]
pub enum Mark {
    Untested,
    Known,
    Equal,
    Differs,
}

impl From<Mark> for u8 {
    fn from(mark: Mark) -> u8 {
        mark as u8
    }
}

/// How a step is drawn.
#[derive(Clone, Debug, Default, Serialize)]
pub struct View {
    /// Whether the upper row is the pattern itself, as it is while most tables are built.
    pub on_pattern: bool,
    pub marks: Vec<Mark>,
    /// The symbol of the upper row that is being read.
    pub cursor: Option<usize>,
    /// The stretch of the upper row that the step is about.
    pub focus: Option<Range<usize>>,
    pub lit: Vec<Cell>,
    pub writes: Vec<(Cell, String)>,
    pub node: Option<usize>,
    pub edge: Option<usize>,
    /// How much of the text the suffix tree holds so far.
    pub grown: Option<usize>,
    /// The values of the counters so far.
    pub counts: Vec<u64>,
}

/// A grid, a row of it, and a column.
pub type Cell = (usize, usize, usize);

/// A table as it is drawn. Cells hold their final values; those that some step writes start out blank.
#[derive(Clone, Debug, Serialize)]
pub struct Grid {
    pub title: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub label: String,
    pub cells: Vec<String>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Heading,
    Values,
    /// A variable of the search, which has no one value to print.
    Variable,
}

impl Grid {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), rows: Vec::new() }
    }

    /// A grid of `columns` columns whose rows 0 and 1 are the positions and the symbols of `pattern`.
    pub fn by_position(title: &str, pattern: &[char], columns: usize) -> Self {
        let symbols = (0..columns).map(|j| pattern.get(j).map_or(String::new(), |&symbol| glyph(symbol)));
        Self::new(title).row(Role::Heading, "j", 0..columns).row(Role::Heading, "P[j]", symbols)
    }

    pub fn row(mut self, role: Role, label: &str, cells: impl IntoIterator<Item: ToString>) -> Self {
        self.rows.push(Row {
            label: label.into(),
            cells: cells.into_iter().map(|c| c.to_string()).collect(),
            role,
        });
        self
    }

    pub fn values(self, label: &str, cells: impl IntoIterator<Item: ToString>) -> Self {
        self.row(Role::Values, label, cells)
    }
}

/// A trie, automaton or tree. Times are step numbers.
#[derive(Clone, Debug, Serialize)]
pub struct Graph {
    pub title: &'static str,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Node {
    pub label: String,
    pub since: usize,
    pub accepts_since: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub label: String,
    /// In a suffix tree, the stretch of the text that the label stands for.
    pub span: Option<Range<usize>>,
    pub since: usize,
    pub until: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EdgeKind {
    /// From a parent to a child.
    Tree,
    /// A transition to the same or an earlier state.
    Back,
    /// A failure link or a suffix link.
    Link,
}

impl Graph {
    /// A graph of one node, the root.
    pub fn new(title: &'static str, root: &str) -> Self {
        Self {
            title,
            nodes: vec![Node { label: root.into(), since: 0, accepts_since: None }],
            edges: Vec::new(),
        }
    }

    pub fn add_node(&mut self, label: String, since: usize) {
        self.nodes.push(Node { label, since, accepts_since: None });
    }

    pub fn add_edge(&mut self, kind: EdgeKind, from: usize, to: usize, label: String, since: usize) -> usize {
        self.edges.push(Edge { from, to, kind, label, span: None, since, until: None });
        self.edges.len() - 1
    }

    /// The newest edge between two nodes.
    pub fn edge(&self, from: usize, to: usize) -> Option<usize> {
        self.edges.iter().rposition(|edge| (edge.from, edge.to) == (from, to))
    }
}
