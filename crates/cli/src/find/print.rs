//! How occurrences, counts and tallies are printed, by `igla find` and by `igla index find` alike.

use std::ops::Range;

use igla_files::lists::{List, Syntax};
use igla_files::occurrences::OccurrenceRef;
use igla_sequences::Row;

use crate::colors::Colors;
use crate::escape::{push_hex, push_text};
use crate::json::{push_json, push_number, push_number_field, push_text_field};
use crate::{Outcome, output};

/// `--json`, `--around`, `-m`, `--tally` and `--missing`.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ReportArgs {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Show N characters on each side of a match
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000))]
    pub around: Option<u32>,
    /// Take at most N occurrences from each input
    #[arg(short = 'm', long, value_name = "N")]
    pub max_count: Option<u64>,
    /// Print how often each pattern occurs; all inputs are counted together
    #[arg(long, conflicts_with_all = ["missing", "around"])]
    pub tally: bool,
    /// Print the patterns that occur nowhere
    #[arg(long, conflicts_with = "around")]
    pub missing: bool,
}

/// What `igla find` adds to its lines.
#[derive(Default)]
pub struct Style<'a> {
    pub colors: Colors,
    pub labels: Option<&'a List>,
}

impl Style<'_> {
    /// What each line about an input begins with. JSON always names the input; plain lines do if there are `many`.
    pub fn prefix(&self, report: &ReportArgs, path: &[u8], many: bool) -> Vec<u8> {
        let mut prefix = Vec::new();
        if report.json {
            prefix.extend_from_slice(b"{\"path\":");
            push_json(&mut prefix, path);
        } else if many {
            self.colors.name.around(&mut prefix, |out| push_text(out, path));
            self.colors.separator.paint(&mut prefix, b":");
        }
        prefix
    }

    /// A prefix with the number of a page after it.
    pub fn with_page(&self, report: &ReportArgs, prefix: &[u8], page: usize) -> Vec<u8> {
        let mut prefix = prefix.to_vec();
        if report.json {
            push_number_field(&mut prefix, "page", page as u64);
        } else {
            self.colors.number.around(&mut prefix, |out| push_number(out, page as u64));
            self.colors.separator.paint(&mut prefix, b":");
        }
        prefix
    }

    /// Appends the line of `-l`.
    pub fn push_name(&self, report: &ReportArgs, out: &mut Vec<u8>, path: &[u8]) {
        match report.json {
            true => out.extend([&self.prefix(report, path, true)[..], b"}"].concat()),
            false => self.colors.name.around(out, |out| push_text(out, path)),
        }
        out.push(b'\n');
    }

    #[inline]
    fn end_line(&self, report: &ReportArgs, out: &mut Vec<u8>, pattern: usize) {
        match self.labels.map(|patterns| patterns.label(pattern).unwrap_or_default()) {
            Some(label) if report.json => push_text_field(out, "label", label),
            Some(label) => {
                out.push(b'\t');
                push_text(out, label);
            }
            None => {}
        }
        out.extend_from_slice(if report.json { b"}\n" } else { b"\n" });
    }
}

impl ReportArgs {
    /// How many bytes beside a match are always enough for `--around`.
    pub fn margin(&self) -> usize {
        self.around.map_or(0, |chars| 4 * chars as usize)
    }

    /// [`Style::prefix`] without colours.
    pub fn prefix(&self, path: &[u8], many: bool) -> Vec<u8> {
        Style::default().prefix(self, path, many)
    }

    /// Appends the line for an occurrence.
    #[inline]
    pub fn push_occurrence(
        &self,
        out: &mut Vec<u8>,
        prefix: &[u8],
        found: &OccurrenceRef<'_>,
        style: &Style<'_>,
    ) {
        out.extend_from_slice(prefix);
        let [before, matched, after] = &found.parts(self.around.unwrap_or(0) as usize);
        if self.json {
            push_match_fields(out, found.pattern, &found.offsets, matched);
            if let Some((line, column)) = found.line_and_column {
                push_number_field(out, "line", line);
                push_number_field(out, "column", column);
            }
            if self.around.is_some() {
                push_text_field(out, "before", before);
                push_text_field(out, "after", after);
            }
        } else {
            let Colors { number, offset, separator, selected, .. } = &style.colors;
            if let Some((line, _)) = found.line_and_column {
                number.around(out, |out| push_number(out, line));
                separator.paint(out, b":");
            }
            offset.around(out, |out| {
                push_number(out, found.line_and_column.map_or(found.offsets.start, |(_, column)| column))
            });
            separator.paint(out, b":");
            if self.around.is_none() {
                selected.matched.around(out, |out| push_text(out, matched));
            } else if selected.matched.is_none() {
                // A match of bytes may begin inside a character.
                push_text(out, &[&before[..], matched, after].concat());
            } else {
                push_text(out, before);
                selected.matched.around(out, |out| push_text(out, matched));
                push_text(out, after);
            }
        }
        style.end_line(self, out, found.pattern);
    }

    /// Appends the line for an occurrence of a motif: BED6, unless it is JSON.
    pub fn push_row(&self, out: &mut Vec<u8>, prefix: &[u8], row: &Row<'_>, name: &[u8]) {
        if self.json {
            out.extend_from_slice(prefix);
            push_match_fields(out, row.motif, &row.offsets, row.text);
            push_text_field(out, "record", row.record);
            push_text_field(out, "strand", &[row.strand]);
            return out.extend_from_slice(b"}\n");
        }
        push_text(out, row.record);
        for offset in [row.offsets.start, row.offsets.end] {
            out.push(b'\t');
            push_number(out, offset);
        }
        out.push(b'\t');
        push_text(out, name);
        out.extend_from_slice(&[b'\t', b'0', b'\t', row.strand, b'\n']);
    }

    /// Appends the line for an input's number of occurrences.
    pub fn push_count(&self, out: &mut Vec<u8>, prefix: &[u8], count: u64) {
        out.extend_from_slice(prefix);
        if self.json {
            push_number_field(out, "count", count);
            out.push(b'}');
        } else {
            push_number(out, count);
        }
        out.push(b'\n');
    }

    /// Whether the answer is about the list: see [`print_list`](Self::print_list).
    pub fn is_about_the_list(&self) -> bool {
        self.tally || self.missing
    }

    /// Prints the answer of `--tally` or `--missing`, given the count for each place in the list.
    pub fn print_list(
        &self,
        patterns: &List,
        style: &Style<'_>,
        mut count_of: impl FnMut(usize) -> u64,
    ) -> Outcome {
        let (mut line, mut spelled, mut success) = (Vec::new(), Vec::new(), false);
        for (index, mut pattern) in patterns.patterns().enumerate() {
            let count = count_of(index);
            success |= self.missing == (count == 0);
            if self.missing && count > 0 {
                continue;
            }
            if patterns.syntax() == Syntax::Hex {
                spelled.clear();
                pattern.iter().for_each(|&byte| push_hex(&mut spelled, b"", byte));
                pattern = &spelled;
            }
            line.clear();
            self.push_list_line(&mut line, index, pattern, count);
            style.end_line(self, &mut line, index);
            output::write(&line);
        }
        Outcome::found(success)
    }

    fn push_list_line(&self, out: &mut Vec<u8>, index: usize, pattern: &[u8], count: u64) {
        if self.json {
            out.extend_from_slice(b"{\"pattern\":");
            push_number(out, index as u64);
            push_text_field(out, "text", pattern);
            push_number_field(out, "count", count);
        } else {
            if self.tally {
                push_number(out, count);
                out.push(b'\t');
            }
            push_text(out, pattern);
        }
    }
}

fn push_match_fields(out: &mut Vec<u8>, pattern: usize, offsets: &Range<u64>, text: &[u8]) {
    push_number_field(out, "pattern", pattern as u64);
    push_number_field(out, "start", offsets.start);
    push_number_field(out, "end", offsets.end);
    push_text_field(out, "text", text);
}
