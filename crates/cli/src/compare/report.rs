//! The results as records (for CSV and JSON) and as tables (for the terminal and the page).

use igla_textbook::{Algorithm, Unfinished};
use serde::Serialize;

use super::experiment::Experiment;
use super::measure::{ENGINE, Measured, Trial, remark};
use super::numbers::{duration, grouped, times};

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
                        Err(_) => "too-large",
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
            Some(Experiment::OwnWorst) => [inputs_table(&self.trials[0])]
                .into_iter()
                .chain(self.trials.iter().map(trial_table))
                .collect(),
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
        if let (Some(Experiment::Worst | Experiment::Average), [short, long]) =
            (self.experiment, &self.trials[..])
        {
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
        let engine = self.trials[0]
            .get(ENGINE)
            .map(|_| format!(" The default engine, {ENGINE}, is timed but not counted."));
        notes.push(format!("Times are processor time, {runs}.{}", engine.unwrap_or_default()));
        notes.push("A lookup is a transition, a hash update, a word or a vector updated, or a block or a rank looked up.".into());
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
        format!("{}, for {}", self.name, trial.about)
    }
}

fn growth_table(trials: &[Trial], quantity: &Quantity) -> Table {
    let mut rows = vec![row("text length", trials.iter().map(|trial| grouped(trial.text_len as u64)))];
    for (place, (name, _)) in trials[0].results.iter().enumerate() {
        let cell = |trial: &Trial| match &trial.results[place].1 {
            Ok(measured) => (quantity.of)(measured).map_or("-".into(), quantity.show),
            Err(unfinished) => remark(unfinished),
        };
        rows.push(row(name, trials.iter().map(cell)));
    }
    Table { caption: quantity.caption(&trials[0]), rows }
}

/// What each algorithm of `own-worst` was given.
fn inputs_table(trial: &Trial) -> Table {
    let outline = |letters: String| {
        let runs: Vec<_> = letters.as_bytes().chunk_by(u8::eq).take(5).collect();
        let shown = runs.iter().take(4).map(|run| match (char::from(run[0]), run.len()) {
            (letter, 1) => letter.to_string(),
            (letter, len) => format!("{letter}×{}", grouped(len as u64)),
        });
        shown.chain(runs.get(4).map(|_| "…".into())).collect::<Vec<_>>().join(" ")
    };
    let mut rows = vec![row("algorithm", ["pattern", "text"].map(String::from))];
    for algorithm in trial.results.iter().filter_map(|result| result.0.parse::<Algorithm>().ok()) {
        let (pattern, text) = algorithm.worst_case(trial.pattern_len, trial.text_len);
        rows.push(row(algorithm.name(), [pattern, text].map(outline)));
    }
    Table { caption: format!("The inputs, at pattern length {}", trial.pattern_len), rows }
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
            Err(Unfinished::Refused(why)) => row(name, [format!("not run: {why}")]),
            Err(other) => row(name, [remark(other)]),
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
