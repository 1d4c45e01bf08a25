//! `igla index`: build a suffix-array index of a corpus once, and search it without scanning.

mod build;
mod inspect;
mod longest;
mod query;
mod refused;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla_index::{Document, Index, SourceStatus};

use crate::help::hide;
use crate::{Outcome, escape, messages};

const EXAMPLES: &str = "\
An index is for a large corpus that seldom changes and is asked many questions, such as a training set or genomes. It finds \
exact bytes, and cannot ignore case. For a source tree or for logs, `igla grep` is as quick and is never out of date.

Examples:
  igla index build corpus/ -o corpus.igla          index a folder
  igla index count corpus.igla 'to be or not'      how often a string occurs
  igla index find corpus.igla -f kmers.txt         where the strings of a list occur
  igla index longest corpus.igla draft.txt         which parts of a file the corpus has";

/// Index a corpus once, then search it without scanning
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Write an index of files and folders
    Build(build::Args),
    /// Print how often the patterns occur
    #[command(after_help = query::COUNT_EXAMPLES, mut_args = hide(&["around"]))]
    Count(query::Args),
    /// Print every occurrence of the patterns, as `igla find` does
    // `--tally` and `--missing` do here what they do in `count`, which shows them.
    #[command(after_help = query::FIND_EXAMPLES, mut_args = hide(&["tally", "missing"]))]
    Find(query::Args),
    /// Print the stretches of a file that occur in the corpus
    Longest(longest::Args),
    /// List the files in an index, and say which are changed or new
    Info(inspect::InfoArgs),
    /// Read a whole index and check it for damage
    Verify(inspect::VerifyArgs),
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    match args.command {
        Command::Build(args) => build::run(args),
        Command::Count(args) => query::run(args, true),
        Command::Find(args) => query::run(args, false),
        Command::Longest(args) => longest::run(args),
        Command::Info(args) => inspect::info(args),
        Command::Verify(args) => inspect::verify(args),
    }
}

/// [`with_index`] for a query, which says so if it is answered from files that have changed.
fn with_query(
    path: &Path,
    work: impl FnOnce(&Index) -> Result<Outcome, igla_index::Error>,
) -> anyhow::Result<Outcome> {
    with_index(path, |index| {
        index.outdated_document()?.iter().for_each(|document| note_if_outdated(path, document));
        work(index)
    })
}

/// Tells of the first such document.
fn note_if_outdated(index: &Path, document: &Document) {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    let status = if IS_TOLD.load(Relaxed) { return } else { document.source_status() };
    if status.is_outdated() {
        IS_TOLD.store(true, Relaxed);
        let (index, file) = (escape::path(index), escape::path(document.name()));
        let what = if status == SourceStatus::Changed { "has changed" } else { "is missing" };
        messages::note(format_args!(
            "{index}: out of date: {file} {what} since the build; `igla index info` lists all such files"
        ));
    }
}

/// Opens an index and runs `work` on it. Errors name the file.
fn with_index(
    path: &Path,
    work: impl FnOnce(&Index) -> Result<Outcome, igla_index::Error>,
) -> anyhow::Result<Outcome> {
    Index::open(path).and_then(|index| work(&index)).map_err(|error| match error {
        igla_index::Error::Pattern(error) => error.into(),
        error => anyhow::Error::new(error).context(escape::path(path)),
    })
}
