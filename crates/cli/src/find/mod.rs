//! `igla find`: occurrences, with no notion of a line.
//!
//! An `engine` searches each chunk on any thread; `hits` joins the chunks' answers in order; `file`
//! prints, counts or tallies them through [`print`].

mod algorithm;
mod args;
mod engine;
mod file;
mod hits;
mod motifs;
mod position;
pub mod print;
mod sequences;
mod tally;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::ensure;
use igla::{Matcher, Rule};

use crate::args::check_stdin;
use crate::input::Decoding;
use crate::patterns::{Patterns, Syntax};
use crate::scan::{Scan, Windows};
use crate::walk::Walk;
use crate::{Outcome, messages};
use algorithm::Classic;
pub(crate) use args::Args;
use args::Unit;
use engine::{Engine, Hit};
use file::{Find, Totals};
use hits::Collector;
use motifs::Motifs;

/// The memory for the hits of one chunk: room for a match at every eighth byte.
const BATCH_BYTES: usize = 864 << 10;

/// The bytes of text for each byte of a pattern, unless letters are heaped with accents.
const USUAL_LETTER: usize = 4;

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
    let builder = args.matching.builder(args.rule)?.threads(args.threads.for_building(patterns.len()));
    let matcher = builder.build(patterns.iter())?;
    let classic =
        args.algorithm.map(|name| Classic::new(name, &patterns, args.rule, args.matching)).transpose()?;
    let engine: &dyn Engine = classic.as_ref().map_or(&matcher, |classic| classic);
    motifs.iter_mut().for_each(|motifs| motifs.learn_ids(&patterns, &matcher));
    let built = started.elapsed();

    let walk = Walk::new(std::mem::take(&mut args.operands)).gitignore(args.walk.gitignore);
    let (flags, longest) = (args.matching, patterns.longest());
    let exact = !(flags.ignore_case || flags.whole_words || flags.normalize || flags.ignore_accents);
    let settled = |text: &[u8]| {
        if exact { (text.len() + 1).saturating_sub(longest.max(1)) } else { engine.settled_in(text) }
    };
    let windows = Windows {
        settled: &settled,
        usual_reach: engine.context_len().min(USUAL_LETTER * longest + 2 * Matcher::LOOK_BEHIND),
        look_behind: Matcher::LOOK_BEHIND,
        newline_settles: !patterns.has_newline(),
        chars_around: args.report.around.unwrap_or(0) as usize,
    };
    let find = prepare(&args, &patterns, (engine, windows), motifs.as_ref(), walk.is_many());
    let pattern_count = motifs.as_ref().map_or(patterns.len(), |motifs| motifs.names.len());
    // The matcher has its own copy, and a long list is most of the memory.
    let listed = args.report.is_about_the_list().then_some(patterns);

    let scan =
        Scan { threads: args.threads, decoding: find.decoding, decompress: true, line_buffered: false };
    scan.run(walk, |job, source| match source {
        Ok(source) => find.search(job, &source),
        Err(error) => job.out.error(format_args!("{}: {}", error.source, error.cause)),
    });
    let searched = started.elapsed() - built;

    let outcome = match &listed {
        Some(patterns) => {
            let first_id = |index| matcher.lookup(patterns.get(index)).unwrap_or(index);
            let names = motifs.as_ref().map_or(patterns, |motifs| &motifs.names);
            args.report.print_list(names, |index| find.tally[first_id(index)].load(Relaxed))
        }
        None => Outcome::found(find.totals.occurrences.load(Relaxed) > 0),
    };
    if args.stats {
        print_stats(engine, pattern_count, &find.totals, built, searched)?;
    }
    Ok(outcome)
}

fn prepare<'a>(
    args: &Args,
    patterns: &Patterns,
    (engine, windows): (&'a dyn Engine, Windows<'a>),
    motifs: Option<&'a Motifs>,
    many: bool,
) -> Find<'a> {
    let limit =
        args.report.max_count.map_or(usize::MAX, |limit| usize::try_from(limit).unwrap_or(usize::MAX));
    let tallied = if args.report.is_about_the_list() { patterns.len() } else { 0 };
    let collector = Collector {
        engine,
        windows,
        overlapping: args.rule == Rule::All,
        count_only: (args.count || (1..=tally::MOST_PATTERNS).contains(&tallied))
            && !args.fasta
            && args.report.max_count.is_none(),
        tallied,
        batch: limit.clamp(1, BATCH_BYTES / size_of::<Hit>()),
    };
    Find {
        collector,
        report: args.report,
        count: args.count,
        line_number: args.line_number,
        in_chars: args.unit == Unit::Chars,
        many,
        decoding: match args.input.decoding(args.matching.needs_encoding(patterns)) {
            Decoding::Raw => Decoding::Raw,
            _ if args.hex => Decoding::Bytes,
            decoding => decoding,
        },
        motifs,
        tally: std::iter::repeat_with(AtomicU64::default).take(tallied).collect(),
        totals: Totals::default(),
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
