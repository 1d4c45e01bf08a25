//! `igla reads`: whole FASTA and FASTQ records, kept or dropped.

mod args;

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{bail, ensure};
use igla_files::Source;
use igla_files::lists::Syntax;
use igla_files::sequences::Spelling;
use igla_files::sequences::reads::{Counts, Filter, Kmers, Outputs, Selector};
use indicatif::HumanCount;

use crate::args::{Given, check_stdin};
use crate::console::Console;
use crate::find::print::ReportArgs;
use crate::{Outcome, messages, output, stderr};
pub(crate) use args::Args;

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    igla::backend()?;
    args.reach.refuse_opening("unpack the reads to a file or a pipe")?;
    if !args.patterns.is_given() && !args.operands.is_empty() {
        args.patterns.items.push(Given::Pattern(args.operands.remove(0)));
    }
    args.output.take_if(|path| path == Path::new("-"));
    let mates = args.mates.as_ref().map(Source::operand);
    let texts = [&args.operands[..], &Vec::from_iter(args.mates.iter().map(Into::into))].concat();
    check_stdin(args.patterns.lists(), &args.operands)
        .and_then(|()| check_stdin(args.patterns.lists(), &texts))?;
    let walk = args.reach.walk(&args.operands)?;
    let many = walk.is_many();
    let console = Console::new("filtering", &walk);
    let files: Vec<_> = walk.collect();
    if let Some(mates) = &mates {
        ensure!(!many, "--mates goes with one file of records, and with no folder");
        ensure!(!files.iter().flatten().any(|file| file == mates), "{mates} cannot hold its own mates");
    }

    let lists = args.patterns.lists().map(Source::operand);
    let inputs: Vec<_> = files.iter().flatten().chain(&mates).cloned().chain(lists).collect();
    let (paths, threads) =
        ([args.output.as_deref(), args.mates_output.as_deref()], args.reach.threads().count());
    let mut outputs = Outputs::create(paths, !args.count, &inputs, threads)?;
    let selector = selector(&args)?;
    selector.warning.iter().for_each(messages::note);
    let filter = Filter {
        selector: &selector,
        min_hits: args.min_hits.map_or(1, Into::into),
        invert: args.invert_match,
        reading: args.reach.reading(args.input.reading(false))?,
        threads,
    };

    let mut counts = Counts::default();
    for file in &files {
        let before = counts.kept;
        match file {
            Ok(file) => match filter.run(
                &Vec::from_iter([file].into_iter().chain(&mates)),
                &mut outputs,
                &console,
                &mut counts,
            ) {
                Ok(()) if args.count => print_count(file, many, counts.kept - before),
                Ok(()) => {}
                Err(error) => messages::error(error),
            },
            Err(notice) => messages::tell(notice),
        }
        if stderr::failed() && paths != [None; 2] {
            bail!("the output files were not written");
        }
    }
    outputs.commit()?;
    drop(console);
    if io::stderr().is_terminal() && !args.count && !stderr::failed() {
        print_summary(counts, if mates.is_some() { "pair" } else { "record" });
    }
    Ok(Outcome::found(counts.kept > 0))
}

fn selector(args: &Args) -> anyhow::Result<Selector> {
    let (threads, both_strands) = (args.reach.threads(), !args.forward);
    let load = || args.patterns.load(&mut Vec::new(), Syntax::Text, &args.input);
    let Some(k) = args.kmers else {
        return Ok(match args.by_name {
            true => Selector::names(&load()?, &threads)?,
            false => Selector::motifs(load()?, Spelling { both_strands, iupac: args.iupac }, &threads)?,
        });
    };
    let (mut kmers, reader) = (Kmers::default(), args.patterns.reader(&args.input));
    let only_lists = args.patterns.is_given() && args.patterns.lists().count() == args.patterns.items.len();
    // A reference is not held as text unless it has to be.
    if only_lists && !reader.is_cleaned && reader.field.is_none() {
        for path in args.patterns.lists() {
            kmers.add_list(&Source::operand(path), reader.decoding)?.iter().for_each(messages::tell);
        }
    } else {
        kmers.add_patterns(&load()?)?;
    }
    Ok(kmers.into_selector(k, both_strands, &threads)?)
}

fn print_count(file: &Source, many: bool, count: u64) {
    let (report, mut line) = (ReportArgs::default(), Vec::new());
    report.push_count(&mut line, &report.prefix(file.name(), many), count);
    output::write(&line);
}

fn print_summary(Counts { read, kept }: Counts, unit: &str) {
    let (plural, percent) = (if read == 1 { "" } else { "s" }, 100.0 * kept as f64 / read.max(1) as f64);
    messages::note(format_args!(
        "kept {} of {} {unit}{plural} ({percent:.2}%)",
        HumanCount(kept),
        HumanCount(read)
    ));
}
