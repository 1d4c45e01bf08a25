//! The results as records (for CSV and JSON) and as tables (for the terminal and the page).

use serde::Serialize;

use super::experiment::Experiment;
use super::measure::{ENGINE, Measured, Trial, Unfinished};

pub struct Report {
    pub title: String,
    pub experiment: Option<Experiment>,
    pub runs: u32,
    pub trials: Vec<Trial>,
}

/// One algorithm on one case. The fields are the CSV columns and the JSON keys.
#[derive(Serialize)]
pub struct Record {
    algorithm: &'static str,
    input: &'static str,
    alphabet: Option<usize>,
    text_length: usize,
    pattern_length: usize,
    status: &'static str,
    build_seconds: Option<f64>,
    search_seconds: Option<f64>,
    matches: Option<u64>,
    comparisons: Option<u64>,
    table_comparisons: Option<u64>,
    lookups: Option<u64>,
    collisions: Option<u64>,
}

/// Rows of cells, the first being the head. A row of two cells is a name and a remark.
pub struct Table {
    pub caption: String,
    pub rows: Vec<Vec<String>>,
}

impl Report {
    pub fn records(&self) -> impl Iterator<Item = Record> {
        self.trials.iter().flat_map(|trial| {
            trial.results.iter().map(|(algorithm, result)| {
                let measured = result.as_ref().ok();
                let (building, searching) = measured.and_then(|measured| measured.counts).unzip();
                Record {
                    algorithm,
                    input: trial.input,
                    alphabet: trial.alphabet,
                    text_length: trial.text_len,
                    pattern_length: trial.pattern_len,
                    status: match result {
                        Ok(_) => "ok",
                        Err(Unfinished::CutOff { .. }) => "cut-off",
                        Err(Unfinished::TooLarge(_)) => "too-large",
                    },
                    build_seconds: measured.map(|measured| to_picoseconds(measured.build)),
                    search_seconds: measured.map(|measured| to_picoseconds(measured.search)),
                    matches: measured.map(|measured| measured.matches),
                    comparisons: searching.map(|counter| counter.comparisons),
                    table_comparisons: building.map(|counter| counter.comparisons),
                    lookups: searching.map(|counter| counter.lookups),
                    collisions: searching.map(|counter| counter.collisions),
                }
            })
        })
    }

    /// The trials in runs of the same kind of text: the series of `growth`, the rows of `map`.
    pub fn series(&self) -> impl Iterator<Item = &[Trial]> {
        self.trials.chunk_by(|a, b| a.alphabet == b.alphabet)
    }

    pub fn tables(&self) -> Vec<Table> {
        match self.experiment {
            Some(Experiment::Growth) => self
                .series()
                .flat_map(|trials| QUANTITIES.iter().map(|what| growth_table(trials, what)))
                .collect(),
            Some(Experiment::Map) => {
                let ratio = "That algorithm's time over the default engine's (above 1, the engine is faster)";
                vec![
                    self.map_table("The fastest to build and search", |best| best.0.into()),
                    self.map_table(ratio, |best| times(best.1)),
                ]
            }
            _ => self.trials.iter().map(trial_table).collect(),
        }
    }

    fn map_table(&self, caption: &str, cell: fn((&'static str, f64)) -> String) -> Table {
        let columns = self.series().next().unwrap_or_default();
        let mut rows =
            vec![row("alphabet \\ pattern", columns.iter().map(|trial| trial.pattern_len.to_string()))];
        for trials in self.series() {
            let cells = trials.iter().map(|trial| trial.winner().map_or("-".into(), cell));
            rows.push(row(&trials[0].alphabet.unwrap_or(0).to_string(), cells));
        }
        Table {
            caption: format!("{caption}, on {} random bytes", grouped(self.trials[0].text_len as u64)),
            rows,
        }
    }

    /// Sentences to follow the tables: the ratios that textbooks make claims about, and how to read the rest.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let [short, long] = &self.trials[..] {
            let ratio = |a: &Trial, x, b: &Trial, y| Some(times(a.get(x)?.search / b.get(y)?.search));
            let growth = ["naive", "kmp", "rabin-karp"]
                .map(|name| Some(format!("{name} {}", ratio(long, name, short, name)?)));
            let pairs = [("naive", "kmp"), ("naive", "rabin-karp"), ("rabin-karp", "kmp")];
            let against = pairs.map(|(a, b)| Some(format!("{a} / {b} {}", ratio(long, a, long, b)?)));
            let (m, longer) = (short.pattern_len, long.pattern_len);
            for (lead, parts) in
                [(format!("from length {m} to {longer}"), growth), (format!("at length {longer}"), against)]
            {
                let parts: Vec<_> = parts.into_iter().flatten().collect();
                notes.extend(
                    (!parts.is_empty()).then(|| format!("Search time {lead}: {}.", parts.join(", "))),
                );
            }
        }
        let runs =
            if self.runs == 1 { "from one run".into() } else { format!("the minimum of {} runs", self.runs) };
        notes.push(format!(
            "Times are processor time, {runs}. The default engine, {ENGINE}, is timed but not counted."
        ));
        notes.push("A lookup is a transition, a hash update or a word of a bit vector updated.".into());
        notes
    }

    pub fn to_text(&self) -> String {
        let tables: String = self.tables().iter().map(Table::to_text).collect();
        format!("{}\n\n{tables}{}\n", self.title, self.notes().join("\n"))
    }
}

pub const TOTAL_TIME: &str = "Time to build and search";

/// Something that `growth` follows.
pub struct Quantity {
    name: &'static str,
    pub of: fn(&Measured) -> Option<f64>,
    pub show: fn(f64) -> String,
}

pub const QUANTITIES: [Quantity; 2] = [
    Quantity {
        name: "Comparisons and lookups",
        of: |measured| measured.steps().map(|steps| steps as f64),
        show: |steps| grouped(steps.round() as u64),
    },
    Quantity { name: TOTAL_TIME, of: |measured| Some(measured.total()), show: duration },
];

impl Quantity {
    pub fn caption(&self, trial: &Trial) -> String {
        let input = if trial.alphabet.is_some() { "random letters" } else { "aa…ab" };
        format!("{}, for a pattern of {} in {input}", self.name, trial.pattern_len)
    }
}

fn growth_table(trials: &[Trial], quantity: &Quantity) -> Table {
    let mut rows = vec![row("text length", trials.iter().map(|trial| grouped(trial.text_len as u64)))];
    for (place, (name, _)) in trials[0].results.iter().enumerate() {
        let cell = |trial: &Trial| match &trial.results[place].1 {
            Ok(measured) => (quantity.of)(measured).map_or("-".into(), quantity.show),
            Err(unfinished) => unfinished.label(),
        };
        rows.push(row(name, trials.iter().map(cell)));
    }
    Table { caption: quantity.caption(&trials[0]), rows }
}

fn trial_table(trial: &Trial) -> Table {
    let head = ["build", "search", "comparisons", "lookups", "collisions", "matches"];
    let mut rows = vec![row("algorithm", head.map(String::from))];
    for (name, result) in &trial.results {
        rows.push(match result {
            Ok(Measured { build, search, matches, counts }) => {
                let counts = counts.map(|(_, c)| [c.comparisons, c.lookups, c.collisions].map(grouped));
                let [comparisons, lookups, collisions] = counts.unwrap_or(["-"; 3].map(String::from));
                row(
                    name,
                    [
                        duration(*build),
                        duration(*search),
                        comparisons,
                        lookups,
                        collisions,
                        grouped(*matches),
                    ],
                )
            }
            Err(Unfinished::CutOff { after }) => {
                row(name, [format!("cut off after {} comparisons and lookups", grouped(*after))])
            }
            Err(Unfinished::TooLarge(why)) => row(name, [format!("not run: {why}")]),
        });
    }
    let [text, pattern] = [trial.text_len, trial.pattern_len].map(|len| grouped(len as u64));
    Table { caption: format!("Text length {text}, pattern length {pattern} (bytes)"), rows }
}

fn row(name: &str, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    [name.into()].into_iter().chain(cells).collect()
}

impl Table {
    fn to_text(&self) -> String {
        let width = |column: usize| {
            let full_rows = self.rows.iter().filter(|row| column == 0 || row.len() > 2);
            full_rows.map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        let mut text = format!("{}\n", self.caption);
        for row in &self.rows {
            text += &format!("{:1$}", row[0], width(0));
            for (column, cell) in row.iter().enumerate().skip(1) {
                text += &format!("  {cell:>0$}", width(column));
            }
            text.push('\n');
        }
        text + "\n"
    }
}

fn to_picoseconds(seconds: f64) -> f64 {
    (seconds * 1e12).round() / 1e12
}

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0 * 0.9995).unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    format!("{value:.0$} {unit}", usize::from(value < 99.95) + usize::from(value < 9.995))
}

/// A ratio, as `×2.5`.
pub fn times(ratio: f64) -> String {
    format!("×{ratio:.0$}", usize::from(ratio < 99.95) + usize::from(ratio < 0.995))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_keep_three_digits_across_units() {
        let shown = [4.2e-9, 0.99949e-6, 0.99951e-6, 12.34e-3, 0.09996, 75.0].map(duration);
        assert_eq!(shown, ["4.20 ns", "999 ns", "1.00 µs", "12.3 ms", "100 ms", "75.0 s"]);
    }
}
