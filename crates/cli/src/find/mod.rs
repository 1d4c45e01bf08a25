//! `igla find`: occurrences, with no notion of a line.

mod algorithm;
mod args;
pub mod print;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::ensure;
use igla_files::ListReader;
use igla_files::input::{Decoding, Reading, Stored};
use igla_files::lists::Syntax;
use igla_files::occurrences::{Collector, Detail, Engine, Found, Tally, Wanted, Wide};
use igla_files::scan::Job;
use igla_files::sequences::{Motifs, Spelling};

use crate::args::check_stdin;
use crate::console::{Console, check_apart, quit_with_success};
use crate::{Outcome, messages};
use algorithm::Classic;
pub(crate) use args::Args;
use args::Unit;
use print::Dress;

/// A run, as all its threads see it.
struct Find<'a> {
    args: &'a Args,
    collector: Collector<'a>,
    motifs: Option<&'a Motifs>,
    dress: Dress<'a>,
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
    ensure!(args.fasta || !args.iupac, "--iupac needs --fasta");
    let syntax = if args.hex { Syntax::Hex } else { Syntax::Text };
    let reader = ListReader {
        label: args.list_label.clone(),
        keeps_readings: !args.fasta,
        ..args.patterns.reader(&args.input)
    };
    let mut patterns = args.patterns.load_by(&reader, &mut args.operands, syntax)?;
    check_stdin(args.patterns.lists(), &args.operands)?;
    args.matching.review(&patterns);
    let mut motifs = None;
    if args.fasta {
        let (named, searched) =
            Motifs::spelled(patterns, Spelling { both_strands: args.both_strands, iupac: args.iupac })?;
        named.warning.iter().for_each(messages::note);
        (motifs, patterns) = (Some(named), searched);
    }
    let origins = patterns.append_aliases()?;
    let builder =
        args.matching.builder(args.rule)?.threads(args.reach.threads().for_building(patterns.len()));
    let matcher = builder.build(patterns.iter())?;
    let classic =
        args.algorithm.map(|name| Classic::new(name, &patterns, args.rule, &args.matching)).transpose()?;
    let engine: &dyn Engine = match &classic {
        Some(classic) => classic,
        None if args.wide => &Wide(&matcher),
        None => &matcher,
    };
    motifs.iter_mut().for_each(|motifs| motifs.learn_ids(&patterns, &matcher));
    let built = started.elapsed();

    let decoding = match args.input.decoding(args.matching.needs_encoding(&patterns)) {
        Decoding::Raw => Decoding::Raw,
        _ if args.hex => Decoding::Bytes,
        decoding => decoding,
    };
    let scan = args.reach.scan(Reading { sought: Some(matcher.clone()), ..Reading::new(decoding) })?;
    let tally = args.report.is_about_the_list().then(|| Tally::new(patterns.len()));
    let is_brief = args.quiet || args.files_with_matches;
    let wanted = match &tally {
        Some(tally) => Wanted::Tally(tally),
        None if args.count || is_brief => Wanted::Count,
        None => Wanted::Each(Detail {
            line_and_column: args.line_number,
            in_chars: args.unit == Unit::Chars,
            chars_around: args.report.around.unwrap_or(0) as usize,
        }),
    };
    let limit = if is_brief {
        Some(args.report.max_count.map_or(1, |most| most.min(1)))
    } else {
        args.report.max_count
    };
    let within_lines = !args.wide && !args.matching.crosses_lines(&patterns);
    let collector = Collector::new(engine, wanted, limit).within_lines(within_lines).with_origins(&origins);
    patterns.remove_aliases(&origins);
    let (pattern_count, advice) =
        (motifs.as_ref().map_or(patterns.len(), |motifs| motifs.names.len()), patterns.advice());
    // The matcher has its own copy, and a long list is most of the memory.
    let listed = Some(patterns).filter(|_| tally.is_some() || args.list_label.is_some());
    let colors = args.color.colors(false).filter(|_| !args.report.json).unwrap_or_default();
    let dress = Dress { colors, labels: listed.as_ref().filter(|_| args.list_label.is_some()) };

    let walk = args.reach.walk(&args.operands)?;
    let (many, console) = (walk.is_many(), Console::new("searching", &walk));
    let find =
        Find { args: &args, collector, motifs: motifs.as_ref(), dress, many, totals: Totals::default() };
    scan.run(walk, &console, |job, stored| find.search(job, stored));
    drop(console);
    let searched = started.elapsed() - built;

    let outcome = match tally.as_ref().zip(listed.as_ref()) {
        Some((tally, patterns)) => {
            let first_id = |index| match &motifs {
                Some(motifs) => motifs.counted_as(index),
                None => matcher.lookup(patterns.get(index)).unwrap_or(index),
            };
            let names = motifs.as_ref().map_or(patterns, |motifs| &motifs.names);
            args.report.print_list(names, &find.dress, |index| tally.get(first_id(index)))
        }
        None => Outcome::found(find.totals.occurrences.load(Relaxed) > 0),
    };
    advice
        .iter()
        .filter(|_| !args.quiet && find.totals.occurrences.load(Relaxed) == 0)
        .for_each(messages::tell);
    if args.stats {
        print_stats(engine, pattern_count, &find.totals, built, searched)?;
    }
    Ok(outcome)
}

impl Find<'_> {
    fn search(&self, job: &mut Job<'_, Found>, stored: &Arc<Stored>) -> std::io::Result<()> {
        let report = &self.args.report;
        if !(self.args.count || self.args.files_with_matches || self.args.quiet || report.is_about_the_list())
        {
            check_apart(stored)?;
        }
        let (source, dress) = (stored.source(), &self.dress);
        let prefix = dress.prefix(report, source.name(), self.many || !source.members().is_empty());
        let summary = match self.motifs {
            Some(motifs) => self.collector.read_sequences(job, stored, motifs, |row, out| {
                report.push_row(out.buffer, &prefix, row, motifs.names.get(row.motif));
                out.spill();
            }),
            None => self.collector.read(job, stored, |found, out| {
                report.push_occurrence(out.buffer, &prefix, found, dress);
                out.spill();
            }),
        };
        if self.args.quiet && summary.count > 0 {
            quit_with_success(&mut job.out);
        } else if self.args.files_with_matches && summary.count > 0 {
            dress.push_name(report, job.out.buffer, source.name());
            job.out.spill();
        } else if self.args.count && !self.args.quiet {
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
