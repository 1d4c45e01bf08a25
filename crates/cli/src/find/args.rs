//! The flags of `igla find`.

use std::ffi::OsString;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use igla::Rule;

use super::print::ReportArgs;
use crate::args::{InputArgs, PatternArgs};
use crate::matching::MatchArgs;
use crate::reach::Reach;

const EXAMPLES: &str = "\
Examples:
  igla find needle haystack.txt                       every occurrence, as OFFSET:MATCH
  igla find -n --around 20 api_key bundle.min.js      line, column and a window on a huge line
  igla find --tally -iw -f names.txt books/           how often each name occurs
  igla find --missing -f hashes.txt logs/             the hashes that occur nowhere
  igla find --json --hex '7F 45 4C 46' disk.img       bytes, as one JSON object a line
  igla find --fasta --both-strands GAATTC genome.fa   BED rows, across line wraps";

/// Print every occurrence of the patterns, with its offset
#[derive(clap::Args)]
#[command(
    override_usage = "igla find [OPTIONS] PATTERN [PATH]...\n       igla find [OPTIONS] <-e PATTERN | -f LIST>... [PATH]...",
    after_help = EXAMPLES,
    args_override_self = true
)]
pub(crate) struct Args {
    /// The pattern, unless -e or -f gives it, then files and folders (none, or -, is standard input)
    #[arg(value_name = "PATH")]
    pub(super) operands: Vec<OsString>,

    #[command(flatten, next_help_heading = "Patterns")]
    pub(super) patterns: PatternArgs,
    #[command(flatten)]
    pub(super) matching: MatchArgs,
    /// Patterns are bytes spelled in hex, such as 'E9 0a 0x00'; texts are not decoded
    #[arg(long, conflicts_with = "encoding")]
    pub(super) hex: bool,
    /// Which occurrences count: all, or the leftmost that do not overlap, preferring the longest or
    /// the first in the list
    #[arg(long, value_name = "RULE", default_value = "all")]
    #[arg(value_parser = PossibleValuesParser::new(["all", "longest", "first"]).try_map(|name| name.parse::<Rule>()))]
    pub(super) rule: Rule,
    /// Search with a classic algorithm; the output is the same
    #[arg(long, value_name = "NAME", value_parser = crate::explain::algorithm_names(), ignore_case = true)]
    #[arg(conflicts_with_all = ["normalize", "ignore_accents"])]
    pub(super) algorithm: Option<igla_textbook::Algorithm>,

    /// Print the number of occurrences in each input
    #[arg(short = 'c', long, help_heading = "Output", conflicts_with_all = ["tally", "missing", "around"])]
    pub(super) count: bool,
    #[command(flatten, next_help_heading = "Output")]
    pub(super) report: ReportArgs,
    /// Print LINE:COLUMN, 1-based and in characters, in place of the offset
    #[arg(short = 'n', long)]
    pub(super) line_number: bool,
    /// What offsets count
    #[arg(long, value_name = "UNIT", default_value = "bytes")]
    pub(super) unit: Unit,
    /// Describe the search on standard error: engine, sizes and times
    #[arg(long)]
    pub(super) stats: bool,

    #[command(flatten, next_help_heading = "Input")]
    pub(super) input: InputArgs,
    #[command(flatten)]
    pub(super) reach: Reach,
    /// Search the sequences of FASTA or FASTQ files, and print BED6 rows
    #[arg(long, conflicts_with_all = ["hex", "line_number", "unit", "around", "whole_words"])]
    pub(super) fasta: bool,
    /// With --fasta, also search for the reverse complement of each pattern
    #[arg(long)]
    pub(super) both_strands: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Unit {
    Bytes,
    Chars,
}
