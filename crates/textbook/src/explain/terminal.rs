//! A story as text for a terminal.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::letter::glyph;
use super::record::{EdgeKind, Graph, Grid, Mark, Phase, Role, Step};
use super::story::Story;
use super::words::words;
use crate::Algorithm;

/// The parameters of ANSI colour sequences.
const PLAIN: &str = "";
const BOLD: &str = "1";
const DIM: &str = "2";
const RED: &str = "1;31";
const GREEN: &str = "1;32";
const YELLOW: &str = "1;33";
const CYAN: &str = "36";

pub fn render(story: &Story, width: usize, color: bool) -> String {
    let mut out = Printer { text: String::new(), width: width.max(40), color };
    out.paragraph(0, BOLD, story.algorithm.title());
    out.paragraph(0, PLAIN, &story.listing.idea);
    let steps = &story.steps[..story.steps.len() - 1];
    let (building, searching) = steps.split_at(steps.partition_point(|step| step.phase == Phase::Build));
    if !building.is_empty() {
        out.heading(&story.word("text.building"));
        building.iter().filter(|step| step.kind != "window").for_each(|step| out.message(step));
    }
    story.grids.iter().filter(|grid| grid.has(Role::Values)).for_each(|grid| {
        out.heading(&grid.title);
        out.grid(grid, Role::Values);
    });
    if let Some(graph) = story.graph.as_ref().filter(|_| story.algorithm == Algorithm::SuffixTree) {
        out.heading(&story.word("text.tree"));
        out.outline(graph);
    }

    if !story.searches {
        return out.text;
    }
    out.heading(&story.word("text.searching"));
    let mut grids = story.grids.clone();
    for frame in searching.chunk_by(|a, b| (a.pattern, a.window) == (b.pattern, b.window)) {
        out.text.push('\n');
        out.alignment(story, frame);
        out.messages(story, frame, &mut grids);
    }
    out.result(story);
    out.text
}

struct Printer {
    text: String,
    width: usize,
    color: bool,
}

impl Printer {
    fn paint(&self, style: &str, text: &str) -> String {
        if self.color && style != PLAIN && !text.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.into()
        }
    }

    fn line(&mut self, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
    }

    /// Writes words in lines that fit; an indented paragraph hangs.
    fn paragraph(&mut self, indent: usize, style: &str, words: &str) {
        let mut lines: Vec<String> = Vec::new();
        for word in words.split(' ') {
            match lines.last_mut() {
                Some(line) if 2 * indent + line.width() + 1 + word.width() <= self.width => {
                    line.extend([" ", word])
                }
                _ => lines.push(word.into()),
            }
        }
        for (number, line) in lines.iter().enumerate() {
            self.line(
                &(" ".repeat(if number == 0 { indent } else { 2 * indent }) + &self.paint(style, line)),
            );
        }
    }

    fn heading(&mut self, heading: &str) {
        self.text.push('\n');
        self.paragraph(0, BOLD, heading);
    }

    fn message(&mut self, step: &Step) {
        let style = match step.kind {
            "match" => GREEN,
            "collision" => RED,
            _ => PLAIN,
        };
        self.paragraph(2, style, &step.message);
    }

    /// The messages of one alignment, with each run of successful comparisons told in one line. The
    /// `grids` take what the steps write, so that a vector can be shown once its lanes are filled.
    fn messages(&mut self, story: &Story, frame: &[Step], grids: &mut [Grid]) {
        let agreed = |step: &Step| step.compare.filter(|comparison| comparison.equal).map(|c| c.pattern);
        let in_a_row = |a: &Step, b: &Step| agreed(a).zip(agreed(b)).is_some_and(|(a, b)| a.abs_diff(b) == 1);
        for run in frame.chunk_by(in_a_row) {
            match (agreed(&run[0]), agreed(&run[run.len() - 1])) {
                (Some(first), Some(last)) if run.len() > 1 => {
                    let symbols = &story.patterns[run[0].pattern][first.min(last)..=first.max(last)];
                    let message = words!(story, "text.run", first, last, symbols, count = run.len());
                    self.paragraph(2, PLAIN, &message);
                }
                _ => self.message(&run[0]),
            }
            for ((grid, row, column), value) in &run[0].view.writes {
                grids[*grid].rows[*row].cells[*column].clone_from(value);
            }
            if run[0].kind == "lanes" {
                grids
                    .iter()
                    .filter(|grid| !grid.has(Role::Values))
                    .for_each(|grid| self.grid(grid, Role::Variable));
            }
        }
    }

    /// The headings of a grid and its rows of one `role`, cut into as many bands of columns as the width needs.
    fn grid(&mut self, grid: &Grid, role: Role) {
        let rows: Vec<_> = grid.rows.iter().filter(|row| [Role::Heading, role].contains(&row.role)).collect();
        let label_width = rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
        let column_width =
            |column: usize| rows.iter().map(|row| row.cells[column].width()).fold(2, usize::max);
        let widths: Vec<usize> = (0..rows[0].cells.len()).map(column_width).collect();
        let mut first = 0;
        while first < widths.len() {
            let end = fitting(&widths, first, self.width.saturating_sub(label_width + 3));
            if first > 0 {
                self.text.push('\n');
            }
            for row in &rows {
                let mut line = format!("  {}{} ", row.label, " ".repeat(label_width - row.label.width()));
                for (cell, width) in row.cells.iter().zip(&widths).take(end).skip(first) {
                    let gap = " ".repeat(width - cell.width());
                    let cell = self.paint(if row.role == Role::Heading { DIM } else { CYAN }, cell);
                    line += &if grid.is_list { format!(" {cell}{gap} ") } else { format!(" {gap}{cell}") };
                }
                self.line(&line);
            }
            first = end;
        }
    }

    fn outline(&mut self, graph: &Graph) {
        let children = |node: usize, indent: String| {
            let edges = graph
                .edges
                .iter()
                .filter(|e| e.from == node && e.kind == EdgeKind::Tree && e.until.is_none());
            let mut edges: Vec<_> = edges.collect();
            edges.sort_by(|a, b| b.label.cmp(&a.label));
            edges.into_iter().enumerate().map(move |(from_end, edge)| (edge, indent.clone(), from_end == 0))
        };
        let mut stack: Vec<_> = children(0, "  ".into()).collect();
        while let Some((edge, indent, is_last)) = stack.pop() {
            let node = &graph.nodes[edge.to];
            let suffix = node.accepts_since.map_or(String::new(), |_| format!("[{}]", node.label));
            let (branch, below) = if is_last { ("└─", "   ") } else { ("├─", "│  ") };
            self.line(&format!("{indent}{branch} {} {}", edge.label, self.paint(CYAN, &suffix)));
            stack.extend(children(edge.to, indent + below));
        }
    }

    /// The text, the pattern under it, and what the steps of `frame` learned.
    fn alignment(&mut self, story: &Story, frame: &[Step]) {
        let last = &frame[frame.len() - 1];
        let Some(start) = last.window else { return };
        let (pattern, cursor) =
            (&story.patterns[last.pattern], frame.iter().rev().find_map(|step| step.view.cursor));
        let columns = story.text.len().max(start + pattern.len());
        let upper = |column: usize| story.text.get(column).map_or(String::new(), |&symbol| glyph(symbol));
        let under = |column: usize| column.checked_sub(start).and_then(|j| pattern.get(j));
        let lower = |column: usize| under(column).map_or(String::new(), |&symbol| glyph(symbol));
        let widths: Vec<usize> =
            (0..columns).map(|column| upper(column).width().max(lower(column).width())).collect();
        let shown = viewport(&widths, start, cursor.unwrap_or(start), self.width - 8);

        let mut lines = [if shown.start > 0 { "  T …" } else { "  T  " }, "  P  ", "     "].map(String::from);
        for column in shown.clone() {
            let (sign, style) = match column.checked_sub(start).and_then(|j| last.view.marks.get(j)) {
                Some(Mark::Known) => (".", CYAN),
                Some(Mark::Equal) => ("=", GREEN),
                Some(Mark::Differs) => ("x", RED),
                _ if cursor == Some(column) => ("^", YELLOW),
                _ => ("", PLAIN),
            };
            for (line, cell) in lines.iter_mut().zip([upper(column), lower(column), sign.into()]) {
                *line += &self.paint(style, &cell);
                *line += &" ".repeat(1 + widths[column] - cell.width());
            }
        }
        if shown.end < story.text.len() {
            lines[0].push('…');
        }
        lines.iter().filter(|line| !line.trim().is_empty()).for_each(|line| self.line(line));
    }

    fn result(&mut self, story: &Story) {
        self.heading(&story.word("text.result"));
        story.outcomes(usize::MAX).iter().for_each(|outcome| self.paragraph(2, PLAIN, outcome));
        let totals =
            words!(story, "text.totals", totals = story.totals(), comparisons = story.building_total());
        self.paragraph(2, PLAIN, &totals);
    }
}

/// The end of the columns from `first` that fit in `room`, with a space each. One column always fits.
fn fitting(widths: &[usize], first: usize, room: usize) -> usize {
    let mut used = 0;
    let fit = widths[first..].iter().take_while(|&&width| {
        used += width + 1;
        used <= room
    });
    first + fit.count().max(1)
}

/// The columns to draw: from the text's beginning while the window is well in view, and otherwise from just
/// before the window. The symbol being read is always among them.
fn viewport(widths: &[usize], start: usize, cursor: usize, room: usize) -> Range<usize> {
    let end = fitting(widths, 0, room);
    let mut first =
        if end == widths.len() || start <= end / 3 { 0 } else { start.min(cursor).saturating_sub(4) };
    while fitting(widths, first, room) <= cursor {
        first += 1;
    }
    first..fitting(widths, first, room)
}
