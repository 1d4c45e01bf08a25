//! The flags of `igla reads`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use crate::args::{InputArgs, PatternArgs};
use crate::help::hide;
use crate::inputs::{OPENING, WalkArgs};

const EXAMPLES: &str = "\
A pattern is found on either strand, and in upper or lower case.

Examples:
  igla reads -e GATTACA reads.fq.gz                       reads that hold a motif
  igla reads --iupac -e GTGYCAGCMGCCGCGGTAA reads.fq      reads that hold a degenerate primer
  igla reads --kmers 31 -f gene.fa reads.fq -o hits.fq    reads that share a 31-mer with a gene
  igla reads --by-name -f names.txt contigs.fa            records by name
  igla reads -v --kmers 31 -f host.fa 1.fq.gz --mates 2.fq.gz \\
    -o clean1.fq.gz --mates-output clean2.fq.gz           pairs that share no 31-mer with a host";

/// Print the FASTA or FASTQ records that hold a pattern
#[derive(clap::Args)]
#[command(
    override_usage = "igla reads [OPTIONS] PATTERN [FILE]...\n       igla reads [OPTIONS] <-e PATTERN | -f LIST>... [FILE]...",
    after_help = EXAMPLES,
    args_override_self = true,
    mut_args = hide(OPENING)
)]
pub(crate) struct Args {
    /// The pattern, unless -e or -f gives it, then files and folders (none, or -, is standard input)
    #[arg(value_name = "FILE")]
    pub(super) operands: Vec<OsString>,

    #[command(flatten, next_help_heading = "Patterns")]
    pub(super) patterns: PatternArgs,
    /// Search for every K-mer of the given sequences; those with a letter other than A, C, G or T are left out
    #[arg(long, value_name = "K", value_parser = positive::<NonZero<usize>>, conflicts_with = "iupac")]
    pub(super) kmers: Option<NonZero<usize>>,
    /// Read ambiguity codes in patterns, such as N and R; each matches any of its bases
    #[arg(long)]
    pub(super) iupac: bool,
    /// The patterns are names of records; a name is the header up to its first space, without > or @
    #[arg(long, conflicts_with_all = ["kmers", "iupac", "forward", "min_hits"])]
    pub(super) by_name: bool,
    /// Do not search for the reverse complement
    #[arg(long)]
    pub(super) forward: bool,
    /// Require matches at N positions or more, counted in the record and its mate together [default: 1]
    #[arg(long, value_name = "N", value_parser = positive::<NonZero<u64>>)]
    pub(super) min_hits: Option<NonZero<u64>>,

    /// Keep the records that do not match
    #[arg(short = 'v', long, help_heading = "Output")]
    pub(super) invert_match: bool,
    /// Print only how many records are kept; each input has its count, and a pair counts once
    #[arg(short = 'c', long, help_heading = "Output")]
    pub(super) count: bool,
    /// Write the kept records to FILE; a .gz or .zst file is compressed
    #[arg(short = 'o', long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,
    /// Write the mates of the kept records to FILE; otherwise each follows its record
    #[arg(long, value_name = "FILE", requires = "pairs", help_heading = "Output")]
    pub(super) mates_output: Option<PathBuf>,
    /// Write the records that are not kept to FILE
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) rest: Option<PathBuf>,
    /// Write the mates of the records that are not kept to FILE; otherwise each follows its record
    #[arg(long, value_name = "FILE", requires = "pairs", requires = "rest", help_heading = "Output")]
    pub(super) mates_rest: Option<PathBuf>,

    /// Read the mates from FILE, in the same order; a pair is kept or dropped together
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
