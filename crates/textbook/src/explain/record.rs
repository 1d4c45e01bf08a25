//! The parts of a recorded run.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Serialize;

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
    /// The pseudocode's variables: as the running line begins for a comparison or a shift, and otherwise as it ends.
    pub variables: Vec<(&'static str, String)>,
    /// A grid, and those of its rows that are still in question.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<(usize, Range<usize>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<Question>,
    /// Whether a later step corrects the entry that this one writes.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_draft: bool,
}

/// Ukkonen's active point: at `node`, or `along` symbols down an `edge` from it.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Point {
    pub node: usize,
    pub edge: Option<usize>,
    pub along: usize,
}

/// What a learner can be asked before a step is shown. The step's message explains the answer.
#[derive(Clone, Debug, Serialize)]
pub struct Question {
    pub prompt: String,
    pub answer: String,
}

/// A grid, a row of it, and a column.
pub type Cell = (usize, usize, usize);

/// A table as it is drawn. Cells hold their final values; those that some step writes start out blank.
#[derive(Clone, Debug, Serialize)]
pub struct Grid {
    pub title: String,
    pub rows: Vec<Row>,
    /// Whether it is a list of strings, a row each, to be aligned on the left.
    pub is_list: bool,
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
        Self { title: title.into(), rows: Vec::new(), is_list: false }
    }

    pub fn row(mut self, role: Role, label: &str, cells: impl IntoIterator<Item: ToString>) -> Self {
        self.rows.push(Row {
            label: label.into(),
            cells: cells.into_iter().map(|c| c.to_string()).collect(),
            role,
        });
        self
    }

    pub fn has(&self, role: Role) -> bool {
        self.rows.iter().any(|row| row.role == role)
    }

    pub fn values(self, label: &str, cells: impl IntoIterator<Item: ToString>) -> Self {
        self.row(Role::Values, label, cells)
    }
}

/// A trie, automaton or tree. Times are step numbers.
#[derive(Clone, Debug, Serialize)]
pub struct Graph {
    pub title: String,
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
    pub fn new(title: String, root: &str) -> Self {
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

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the record's maps all have string keys")
}
