//! `igla compare`: the classic algorithms and the default engine, side by side.

mod experiment;
mod growth;
mod lines;
mod measure;
mod numbers;
mod page;
mod plot;
mod report;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{bail, ensure};
use igla_textbook::Algorithm;

use crate::args::{InputArgs, PatternArgs, check_stdin};
use crate::explain::{HashArgs, algorithm_names};
use crate::page::{Page, Replaces};
use crate::progress::Progress;
use crate::{Outcome, escape, output};
use experiment::Experiment;
use growth::GrowthArgs;
use igla_files::lists::Syntax;
use igla_files::{FileId, Source};
use measure::{Case, Contest, Trial};
use report::Report;

/// The text is held in memory, so that reading it is not timed.
const MAX_TEXT: usize = 1 << 30;

const EXAMPLES: &str = "\
Every algorithm searches the same bytes in memory for all occurrences; counts that disagree are an error.

Examples:
  igla compare needle book.txt
  igla compare -f names.txt book.txt --algorithm aho-corasick,rabin-karp --csv
  igla compare --experiment worst
  igla compare --experiment growth test --sizes 100..1000 --linear --html growth.html
  igla compare --experiment map --html map.html";

/// The arguments of `igla compare`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "\
igla compare [OPTIONS] PATTERN FILE
       igla compare [OPTIONS] (-e PATTERN | -f LIST)... FILE
       igla compare [OPTIONS] --experiment NAME
       igla compare [OPTIONS] --experiment growth PATTERN")]
pub struct Args {
    /// The pattern, unless -e or -f gives it, and then the file (- is standard input), of up to 1 GiB
    #[arg(value_name = "PATTERN FILE")]
    operands: Vec<OsString>,
    #[command(flatten)]
    patterns: PatternArgs,
    #[command(flatten)]
    input: InputArgs,
    /// Run an experiment on generated texts
    #[arg(long, value_name = "NAME", conflicts_with_all = ["encoding", "raw"])]
    experiment: Option<Experiment>,
    /// The length of the experiment's text [default: 100000; map: 400000; growth: up to 1000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1000..=100_000_000))]
    length: Option<u32>,
    #[command(flatten)]
    growth: GrowthArgs,
    /// The seed of the experiment's random texts [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Compare only these with the default engine
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = algorithm_names(), ignore_case = true)]
    algorithm: Vec<Algorithm>,
    /// Take the best time of N runs
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Cut a search off after N comparisons and lookups [default: 100 million, plus 10 for each byte]
    #[arg(long, value_name = "N")]
    cut_off: Option<u64>,
    /// Print CSV; times are in seconds
    #[arg(long, group = "format")]
    csv: bool,
    /// Print one JSON object a line; times are in seconds
    #[arg(long, group = "format")]
    json: bool,
    /// Write a page with plots to FILE; - is standard output
    #[arg(long, value_name = "FILE", group = "format")]
    html: Option<PathBuf>,
    #[command(flatten)]
    hashing: HashArgs,
}

/// Runs `igla compare`.
pub fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let chosen = |algorithm: &Algorithm| match &args.algorithm[..] {
        // The map asks what to run on a text that is searched once, and an index is never the answer. On linear
        // axes, the time to build one would flatten all other lines.
        [] => !(algorithm.is_index() && (args.experiment == Some(Experiment::Map) || args.growth.linear)),
        named => named.contains(algorithm),
    };
    let algorithms: Vec<_> = Algorithm::ALL.iter().copied().filter(chosen).collect();
    let hashing = args.hashing.hashing(&algorithms)?;
    let contest = Contest { algorithms, hashing, runs: args.runs, cut_off: args.cut_off };

    ensure!(
        args.experiment == Some(Experiment::Growth) || args.growth == GrowthArgs::default(),
        "--filler, --sizes and --linear are only for --experiment growth"
    );
    let (title, trials) = if let Some(experiment) = args.experiment {
        (experiment.title().into(), run_experiment(experiment, &mut args, &contest)?)
    } else {
        ensure!((args.length, args.seed) == (None, None), "--length and --seed are only for --experiment");
        let (title, case) = read_case(&mut args)?;
        (title, vec![contest.run(&case, &Progress::items("Comparing", Some(contest.size() as u64)))?])
    };

    let report = Report { title, experiment: args.experiment, runs: args.runs, trials };
    if let Some(path) = &args.html {
        let page = page::render(&report, args.growth.linear)?;
        Page::claim(path, Replaces::AnyPage)?.write(|out| out.write_all(page.as_bytes()))?;
    } else if args.csv {
        let mut writer = csv::Writer::from_writer(output::Stdout);
        report.records().try_for_each(|record| writer.serialize(record))?;
        writer.flush()?;
    } else if args.json {
        for record in report.records() {
            output::write((serde_json::to_string(&record)? + "\n").as_bytes());
        }
    } else {
        output::write(report.to_text().as_bytes());
    }
    Ok(Outcome::Success)
}

fn run_experiment(experiment: Experiment, args: &mut Args, contest: &Contest) -> anyhow::Result<Vec<Trial>> {
    let has_pattern = args.patterns.is_given() || !args.operands.is_empty();
    ensure!(experiment == Experiment::Growth || !has_pattern, "only --experiment growth takes a pattern");
    ensure!(has_pattern || args.growth.filler.is_none(), "--filler needs a PATTERN to put after it");
    let load = || args.patterns.load_plain(&mut args.operands, Syntax::Text, &args.input);
    let patterns = has_pattern.then(load).transpose()?;
    ensure!(
        args.operands.is_empty() && patterns.as_ref().is_none_or(|patterns| patterns.len() == 1),
        "--experiment growth takes one pattern and no file: it makes the texts from --filler"
    );
    let filler = args.growth.filler.as_deref().unwrap_or("a");
    let own =
        patterns.as_ref().map(|patterns| experiment::Input::Filled { pattern: patterns.get(0), filler });
    let sizes = args.growth.sizes.as_ref().map(|sizes| &sizes.0[..]);
    let plans = experiment.plans(args.length.map(|length| length as usize), own, sizes);
    let progress = Progress::items("Comparing", Some((plans.len() * contest.size()) as u64));
    let trials = plans.iter().map(|plan| {
        let case_for = |algorithm| plan.generate(args.seed.unwrap_or(0), algorithm);
        match experiment {
            Experiment::OwnWorst => contest.run_apart(case_for, &progress),
            _ => contest.run(&case_for(Algorithm::Naive), &progress),
        }
    });
    trials.collect()
}

/// The user's patterns and file, and a title for them.
fn read_case(args: &mut Args) -> anyhow::Result<(String, Case)> {
    ensure!(
        args.patterns.is_given() || !args.operands.is_empty(),
        "nothing to compare on: give a PATTERN and a FILE, or --experiment worst, own-worst, average, growth or map"
    );
    let patterns = args.patterns.load_plain(&mut args.operands, Syntax::Text, &args.input)?;
    ensure!(!patterns.is_empty(), "the list holds no pattern");
    let [path] = &args.operands[..] else { bail!("give one file after the pattern (- is standard input)") };
    check_stdin(args.patterns.lists(), &args.operands)?;
    let source = Source::operand(path);
    if let Some(page) = args.html.as_deref().and_then(FileId::at) {
        ensure!(Some(page) != FileId::at(source.path()), "{source}: --html would overwrite the text");
    }
    let text = args.input.read(&source, patterns.has_non_ascii_text(), MAX_TEXT)?.text;
    let title = match patterns.len() {
        1 => format!("“{}” in {source}", escape::text(patterns.get(0))),
        many => format!("{} patterns in {source}", numbers::grouped(many as u64)),
    };
    Ok((
        title,
        Case {
            input: "file",
            about: String::new(),
            alphabet: None,
            patterns: patterns.patterns().map(Vec::from).collect(),
            text,
        },
    ))
}
