//! `igla reads`: whole FASTA and FASTQ records, kept or dropped.

mod args;

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{bail, ensure};
use igla_files::lists::Syntax;
use igla_files::{Files, Source};
use igla_sequences::Spelling;
use igla_sequences::reads::{Counts, Filter, Kmers, Outputs, Selector};
use indicatif::HumanCount;

use crate::args::{Given, check_stdin};
use crate::console::Console;
use crate::find::print::ReportArgs;
use crate::{Outcome, messages, output, stderr};
pub(crate) use args::Args;

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    igla::backend()?;
    args.walk.refuse_opening("unpack the reads to a file or a pipe")?;
    if !args.patterns.is_given() && !args.operands.is_empty() {
        args.patterns.items.push(Given::Pattern(args.operands.remove(0)));
    }
    args.output.take_if(|path| path == Path::new("-"));
    let mates = args.mates.as_ref().map(Source::operand);
    let texts = [&args.operands[..], &Vec::from_iter(args.mates.iter().map(Into::into))].concat();
    check_stdin(args.patterns.lists(), &args.operands)
        .and_then(|()| check_stdin(args.patterns.lists(), &texts))?;
    let reading = args.walk.files(&args.operands, args.input.decoding(false))?;
    let walk = reading.walk();
    let (many, mut console) = (walk.is_many(), Console::new("filtering", &walk));
    let files: Vec<_> = walk.collect();
    if let Some(mates) = &mates {
        ensure!(!many, "--mates goes with one file of records, and with no folder");
        ensure!(!files.iter().flatten().any(|file| file == mates), "{mates} cannot hold its own mates");
    }

    let lists = args.patterns.lists().map(Source::operand);
    let inputs: Vec<_> = files.iter().flatten().chain(&mates).cloned().chain(lists).collect();
    let (paths, threads) = (
        [&args.output, &args.mates_output, &args.rest, &args.mates_rest].map(Option::as_deref),
        args.walk.threads().count(),
    );
    if paths.iter().flatten().any(|path| *path != "-") {
        output::fail_when_closed(
            "the output files were not written, because standard output was closed".into(),
        );
    }
    let mut outputs =
        Outputs::create(paths, !args.count, &inputs, threads).map_err(messages::sequence_error(false))?;
    let selector = selector(&args, threads)?;
    selector.warning.iter().for_each(|warning| messages::note(messages::of_sequences(warning, args.iupac)));
    let mut filter = Filter::new(selector);
    (filter.min_hits, filter.invert, filter.interleaved, filter.threads) =
        (args.min_hits.map_or(1, Into::into), args.invert_match, args.interleaved, threads);

    let mut counts = Counts::default();
    for file in &files {
        let before = counts.kept;
        match file {
            Ok(file) => match filter.run(
                (&reading, &Vec::from_iter([file].into_iter().chain(&mates))),
                &mut outputs,
                &mut console,
                &mut counts,
                |doubt| messages::note(format_args!("{file}: {}", messages::of_sequences(&doubt, false))),
            ) {
                Ok(()) if args.count => print_count(file, many, counts.kept - before),
                Ok(()) => {}
                Err(error) => messages::error(error),
            },
            Err(notice) => messages::tell(notice),
        }
        if stderr::failed() && paths != [None; 4] {
            bail!("the output files were not written");
        }
    }
    // If the reader has gone, the message says that no file was written.
    output::flush();
    outputs.commit()?;
    drop(console);
    if io::stderr().is_terminal() && !args.count && !stderr::failed() {
        print_summary(counts, if mates.is_some() || args.interleaved { "pair" } else { "record" });
    }
    Ok(Outcome::found(counts.kept > 0))
}

fn selector(args: &Args, threads: usize) -> anyhow::Result<Selector> {
    let load = || args.patterns.load_plain(&mut Vec::new(), Syntax::Text, &args.input);
    let Some(k) = args.kmers else {
        let selector = match args.by_name {
            true => Selector::names(&load()?, threads),
            false => Selector::motifs(load()?, Spelling::new(!args.forward, args.iupac), threads),
        };
        return selector.map_err(messages::sequence_error(args.iupac));
    };
    let (mut kmers, lists) =
        (Kmers::default(), Files::default().decoding(args.patterns.list_decoding(&args.input)));
    let only_lists = args.patterns.is_given() && args.patterns.lists().count() == args.patterns.items.len();
    // A reference is not held as text unless it has to be.
    if only_lists && !args.patterns.describes_list() {
        for path in args.patterns.lists() {
            kmers.add_list(&Source::operand(path), &lists)?.iter().for_each(messages::tell_of_list);
        }
    } else {
        kmers.add_patterns(&load()?)?;
    }
    Ok(kmers.into_selector(k, !args.forward, threads)?)
}

fn print_count(file: &Source, many: bool, count: u64) {
    let (report, mut line) = (ReportArgs::default(), Vec::new());
    report.push_count(&mut line, &report.prefix(file.name(), many), count);
    output::write(&line);
}

fn print_summary(Counts { read, kept, .. }: Counts, unit: &str) {
    let (plural, percent) = (if read == 1 { "" } else { "s" }, 100.0 * kept as f64 / read.max(1) as f64);
    messages::note(format_args!(
        "kept {} of {} {unit}{plural} ({percent:.2}%)",
        HumanCount(kept),
        HumanCount(read)
    ));
}
