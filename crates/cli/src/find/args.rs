//! The flags of `igla find`.

use std::ffi::OsString;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use igla::Rule;
use igla_files::Column;

use super::print::ReportArgs;
use crate::args::{InputArgs, PatternArgs};
use crate::colors::ColorArg;
use crate::inputs::WalkArgs;
use crate::matching::MatchArgs;
use crate::records::RecordArgs;
use crate::stats::StatsArg;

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
    /// Read each list as a table, and print this column beside each pattern's matches
    #[arg(long, value_name = "N|NAME", conflicts_with = "fasta")]
    pub(super) list_label: Option<Column>,
    #[command(flatten)]
    pub(super) matching: MatchArgs,
    /// Patterns are bytes in hex, such as 'E9 0a 0x00'; texts are not decoded
    #[arg(long, conflicts_with = "encoding")]
    pub(super) hex: bool,
    /// Also find each pattern as UTF-16LE, at any offset
    #[arg(long, conflicts_with_all = ["hex", "fasta", "algorithm", "field", "unescape", "allow", "allow_from", "ngrams"])]
    pub(super) wide: bool,
    /// Which occurrences to keep if they overlap; longest and first keep the leftmost, and among those that start
    /// together the longest, or the first in the list
    #[arg(long, value_name = "RULE", default_value = "all")]
    #[arg(value_parser = PossibleValuesParser::new(["all", "longest", "first"]).try_map(|name| name.parse::<Rule>()))]
    pub(super) rule: Rule,
    /// Search with a classic algorithm; the output is the same
    #[arg(long, value_name = "NAME", value_parser = crate::explain::algorithm_names(), ignore_case = true)]
    #[arg(conflicts_with_all = ["normalize", "ignore_accents", "allow", "allow_from", "ngrams"])]
    pub(super) algorithm: Option<igla_textbook::Algorithm>,

    #[command(flatten, next_help_heading = "Records")]
    pub(super) records: RecordArgs,

    /// Print the number of occurrences in each input
    #[arg(short = 'c', long, help_heading = "Output", conflicts_with_all = ["tally", "missing", "around"])]
    pub(super) count: bool,
    /// Print the names of the inputs with an occurrence
    #[arg(short = 'l', long, help_heading = "Output", conflicts_with_all = ["count", "tally", "missing", "around"])]
    pub(super) files_with_matches: bool,
    /// With -l or -q, an input must hold every pattern
    #[arg(long, help_heading = "Output", conflicts_with_all = ["max_count", "ngrams"])]
    pub(super) all_patterns: bool,
    /// Print nothing, and stop at the first occurrence
    #[arg(short = 'q', long, help_heading = "Output", conflicts_with_all = ["tally", "missing"])]
    pub(super) quiet: bool,
    #[command(flatten, next_help_heading = "Output")]
    pub(super) report: ReportArgs,
    /// Print LINE:COLUMN in place of the offset; both count from 1, and columns count characters
    #[arg(short = 'n', long)]
    pub(super) line_number: bool,
    /// With --documents, print the number of the page or the slide first
    #[arg(long, requires = "documents", conflicts_with = "fasta")]
    pub(super) page_number: bool,
    /// The unit of offsets
    #[arg(long, value_name = "UNIT", default_value = "bytes")]
    pub(super) unit: Unit,
    #[command(flatten)]
    pub(super) color: ColorArg,
    #[command(flatten)]
    pub(super) stats: StatsArg,

    #[command(flatten, next_help_heading = "Input")]
    pub(super) input: InputArgs,
    #[command(flatten)]
    pub(super) walk: WalkArgs,
    /// Folders are always searched
    #[arg(short = 'r', long, hide = true)]
    recursive: bool,
    /// Search the sequences of FASTA or FASTQ files, and print BED6 rows
    #[arg(long, conflicts_with_all = ["hex", "line_number", "unit", "around"])]
    #[arg(conflicts_with_all = ["whole_words", "word_chars", "domains", "unspaced", "ngrams"])]
    #[arg(conflicts_with_all = ["field", "unescape", "allow", "allow_from", "all_patterns"])]
    pub(super) fasta: bool,
    /// With --fasta, also search for the reverse complement of each pattern
    #[arg(long)]
    pub(super) both_strands: bool,
    /// With --fasta, an ambiguity code in a pattern, such as N or R, matches any of its bases
    #[arg(long)]
    pub(super) iupac: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Unit {
    Bytes,
    Chars,
}
