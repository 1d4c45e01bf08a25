//! `igla index`: build a suffix-array index of a corpus once, and search it without scanning.

mod build;
mod inspect;
mod longest;
mod query;
mod refused;

use std::path::Path;

use igla_index::Index;

use crate::{Outcome, escape};

const EXAMPLES: &str = "\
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
    /// Print how often the patterns occur, as one total
    #[command(after_help = query::COUNT_EXAMPLES)]
    Count(query::Args),
    /// Print every occurrence of the patterns, as `igla find` does
    #[command(after_help = query::FIND_EXAMPLES)]
    Find(query::Args),
    /// Print the stretches of a file that occur in the corpus
    Longest(longest::Args),
    /// List the files in an index, and say which have changed since the build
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
