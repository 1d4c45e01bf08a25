//! `igla find`: occurrences, with no notion of a line.

mod algorithm;
mod args;
pub mod print;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::ensure;
use igla_files::input::{Decoding, Reading, Stored};
use igla_files::lists::Syntax;
use igla_files::occurrences::{Collector, Detail, Engine, Found, Tally, Wanted};
use igla_files::scan::Job;
use igla_files::sequences::Motifs;

use crate::args::check_stdin;
use crate::console::{Console, check_apart};
use crate::{Outcome, messages};
use algorithm::Classic;
pub(crate) use args::Args;
use args::Unit;

/// A run, as all its threads see it.
struct Find<'a> {
    args: &'a Args,
    collector: Collector<'a>,
    motifs: Option<&'a Motifs>,
    many: bool,
    totals: Totals,
}

#[derive(Default)]
struct Totals {
    inputs: AtomicU64,
    bytes: AtomicU64,
    occurrences: AtomicU64,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let started = Instant::now();
    ensure!(args.fasta || !args.both_strands, "--both-strands needs --fasta");
    let syntax = if args.hex { Syntax::Hex } else { Syntax::Text };
    let mut patterns = args.patterns.load(&mut args.operands, syntax, &args.input)?;
    check_stdin(args.patterns.lists(), &args.operands)?;
    let mut motifs = None;
    if args.fasta {
        let (named, searched) = Motifs::new(patterns, args.both_strands)?;
        (motifs, patterns) = (Some(named), searched);
    }
    let builder =
        args.matching.builder(args.rule)?.threads(args.reach.threads().for_building(patterns.len()));
    let matcher = builder.build(patterns.iter())?;
    let classic =
        args.algorithm.map(|name| Classic::new(name, &patterns, args.rule, &args.matching)).transpose()?;
    let engine: &dyn Engine = classic.as_ref().map_or(&matcher, |classic| classic);
    motifs.iter_mut().for_each(|motifs| motifs.learn_ids(&patterns, &matcher));
    let built = started.elapsed();

    let scan =
        args.reach.scan(Reading::new(match args.input.decoding(args.matching.needs_encoding(&patterns)) {
            Decoding::Raw => Decoding::Raw,
            _ if args.hex => Decoding::Bytes,
            decoding => decoding,
        }));
    let tally = args.report.is_about_the_list().then(|| Tally::new(patterns.len()));
    let wanted = match &tally {
        Some(tally) => Wanted::Tally(tally),
        None if args.count => Wanted::Count,
        None => Wanted::Each(Detail {
            line_and_column: args.line_number,
            in_chars: args.unit == Unit::Chars,
            chars_around: args.report.around.unwrap_or(0) as usize,
        }),
    };
    let collector = Collector::new(engine, wanted, args.report.max_count)
        .within_lines(!args.matching.crosses_lines(&patterns));
    let pattern_count = motifs.as_ref().map_or(patterns.len(), |motifs| motifs.names.len());
    // The matcher has its own copy, and a long list is most of the memory.
    let listed = tally.as_ref().zip(Some(patterns));

    let walk = args.reach.walk(&args.operands)?;
    let (many, console) = (walk.is_many(), Console::new("searching", &walk));
    let find = Find { args: &args, collector, motifs: motifs.as_ref(), many, totals: Totals::default() };
    scan.run(walk, &console, |job, stored| find.search(job, stored));
    drop(console);
    let searched = started.elapsed() - built;

    let outcome = match &listed {
        Some((tally, patterns)) => {
            let first_id = |index| matcher.lookup(patterns.get(index)).unwrap_or(index);
            let names = motifs.as_ref().map_or(patterns, |motifs| &motifs.names);
            args.report.print_list(names, |index| tally.get(first_id(index)))
        }
        None => Outcome::found(find.totals.occurrences.load(Relaxed) > 0),
    };
    if args.stats {
        print_stats(engine, pattern_count, &find.totals, built, searched)?;
    }
    Ok(outcome)
}

impl Find<'_> {
    fn search(&self, job: &mut Job<'_, Found>, stored: &Arc<Stored>) -> std::io::Result<()> {
        let report = &self.args.report;
        if !self.args.count && !report.is_about_the_list() {
            check_apart(stored)?;
        }
        let prefix = report.prefix(stored.source().name(), self.many);
        let summary = match self.motifs {
            Some(motifs) => self.collector.read_sequences(job, stored, motifs, |row, out| {
                report.push_row(out.buffer, &prefix, row, motifs.names.get(row.motif));
                out.spill();
            }),
            None => self.collector.read(job, stored, |found, out| {
                report.push_occurrence(out.buffer, &prefix, found);
                out.spill();
            }),
        };
        if self.args.count {
            report.push_count(job.out.buffer, &prefix, summary.count);
            job.out.spill();
        }
        self.totals.inputs.fetch_add(1, Relaxed);
        self.totals.bytes.fetch_add(summary.bytes, Relaxed);
        self.totals.occurrences.fetch_add(summary.count, Relaxed);
        summary.error.map_or(Ok(()), Err)
    }
}

fn print_stats(
    engine: &dyn Engine,
    patterns: usize,
    totals: &Totals,
    built: Duration,
    searched: Duration,
) -> anyhow::Result<()> {
    let [inputs, bytes, occurrences] =
        [&totals.inputs, &totals.bytes, &totals.occurrences].map(|sum| sum.load(Relaxed));
    let speed = bytes as f64 / searched.as_secs_f64().max(1e-9) / 1e9;
    engine.plan().split("; ").for_each(|group| messages::note(format_args!("engine: {group}")));
    messages::note(format_args!("back end: {}", igla::backend()?));
    messages::note(format_args!("patterns: {patterns}, read and built in {:.3} s", built.as_secs_f64()));
    messages::note(format_args!("inputs: {inputs}"));
    messages::note(format_args!(
        "bytes: {bytes}, searched in {:.3} s ({speed:.2} GB/s)",
        searched.as_secs_f64()
    ));
    messages::note(format_args!("occurrences: {occurrences}"));
    Ok(())
}
