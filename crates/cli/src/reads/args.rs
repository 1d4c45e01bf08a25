//! The flags of `igla reads`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use crate::args::{InputArgs, PatternArgs};
use crate::inputs::{WalkArgs, hide_opening};

const EXAMPLES: &str = "\
Examples:
  igla reads -e GATTACA reads.fq.gz                       reads that hold a motif
  igla reads --iupac -e GTGYCAGCMGCCGCGGTAA reads.fq      reads that hold a degenerate primer
  igla reads --kmers 31 -f gene.fa reads.fq -o hits.fq    reads that share a 31-mer with a gene
  igla reads --by-name -f names.txt contigs.fa            records by name
  igla reads -v --kmers 31 -f host.fa 1.fq.gz --mates 2.fq.gz \\
    -o clean1.fq.gz --mates-output clean2.fq.gz           pairs that share no 31-mer with a host";

/// Print the FASTA or FASTQ records that hold a pattern, on either strand and in any case
#[derive(clap::Args)]
#[command(
    override_usage = "igla reads [OPTIONS] PATTERN [FILE]...\n       igla reads [OPTIONS] <-e PATTERN | -f LIST>... [FILE]...",
    after_help = EXAMPLES,
    args_override_self = true,
    mut_args = hide_opening
)]
pub(crate) struct Args {
    /// The pattern, unless -e or -f gives it, then files and folders (none, or -, is standard input)
    #[arg(value_name = "FILE")]
    pub(super) operands: Vec<OsString>,

    #[command(flatten, next_help_heading = "Patterns")]
    pub(super) patterns: PatternArgs,
    /// The patterns are all K-mers of the given sequences, except those with a letter other than A, C, G, T
    #[arg(long, value_name = "K", value_parser = positive::<NonZero<usize>>, conflicts_with = "iupac")]
    pub(super) kmers: Option<NonZero<usize>>,
    /// An ambiguity letter in a pattern matches its bases
    #[arg(long)]
    pub(super) iupac: bool,
    /// The patterns are names: a header up to its first space, without > or @
    #[arg(long, conflicts_with_all = ["kmers", "iupac", "forward", "min_hits"])]
    pub(super) by_name: bool,
    /// Search the given strand only
    #[arg(long)]
    pub(super) forward: bool,
    /// A match must start at N places or more, in the record and its mate together [default: 1]
    #[arg(long, value_name = "N", value_parser = positive::<NonZero<u64>>)]
    pub(super) min_hits: Option<NonZero<u64>>,

    /// Keep the other records
    #[arg(short = 'v', long, help_heading = "Output")]
    pub(super) invert_match: bool,
    /// Print the number of records, or pairs, kept from each input, in place of them
    #[arg(short = 'c', long, help_heading = "Output")]
    pub(super) count: bool,
    /// Write the records to FILE, compressed if it is named .gz or .zst
    #[arg(short = 'o', long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,
    /// Write the mates to FILE; otherwise each follows its record
    #[arg(long, value_name = "FILE", requires = "pairs", help_heading = "Output")]
    pub(super) mates_output: Option<PathBuf>,
    /// Write the records that are not kept to FILE
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) rest: Option<PathBuf>,
    /// Write their mates to FILE; otherwise each follows its record
    #[arg(long, value_name = "FILE", requires = "pairs", requires = "rest", help_heading = "Output")]
    pub(super) mates_rest: Option<PathBuf>,

    /// FILE has the mates of the records, in the same order; a pair is kept or dropped together
    #[arg(long, value_name = "FILE", group = "pairs", help_heading = "Input")]
    pub(super) mates: Option<PathBuf>,
    /// Each record is followed by its mate; a pair is kept or dropped together
    #[arg(long, group = "pairs", help_heading = "Input")]
    pub(super) interleaved: bool,
    #[command(flatten, next_help_heading = "Input")]
    pub(super) input: InputArgs,
    #[command(flatten)]
    pub(super) walk: WalkArgs,
}

fn positive<T: std::str::FromStr>(number: &str) -> Result<T, &'static str> {
    number.parse().map_err(|_| "it must be a whole number from 1 up")
}
