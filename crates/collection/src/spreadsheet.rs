//! The findings as CSV.

use std::io::{self, Write};

use igla_files::Escaped;

use crate::{Findings, longest_passage};

const COLUMNS: [&str; 9] =
    ["a", "b", "a_share", "b_share", "a_shared_words", "b_shared_words", "passages", "longest", "note"];

impl Findings<'_> {
    /// Writes a row for each pair, and then one for each file that was not checked.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let names = Vec::from_iter(self.collection.documents.iter().map(|own| cell(&own.source.to_string())));
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(COLUMNS)?;
        for pair in &self.comparison.pairs {
            let shares = [pair.a_share, pair.b_share].map(|share| format!("{share:.6}"));
            let counts =
                [pair.a_shared_words, pair.b_shared_words, pair.passages.len(), longest_passage(pair)]
                    .map(|n| n.to_string());
            let fields = [&names[pair.a], &names[pair.b]]
                .into_iter()
                .chain(&shares)
                .chain(&counts)
                .map(String::as_str);
            writer.write_record(fields.chain([if pair.passages_capped { "passages capped" } else { "" }]))?;
        }
        // Whoever opens the file will have seen no other message.
        for problem in &self.collection.problems {
            let mut row = COLUMNS.map(|_| String::new());
            row[0] = cell(&problem.source.to_string());
            row[COLUMNS.len() - 1] = cell(&format!("NOT CHECKED: {}", Escaped(problem.cause.as_bytes())));
            writer.write_record(row)?;
        }
        writer.flush()
    }
}

/// Puts an apostrophe before whatever a spreadsheet would run as a formula: at the start, and after a semicolon,
/// where it splits cells in many countries.
fn cell(text: &str) -> String {
    let is_formula = |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    text.split_inclusive(';').flat_map(|part| [if is_formula(part) { "'" } else { "" }, part]).collect()
}
