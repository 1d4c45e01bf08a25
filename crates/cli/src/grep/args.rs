//! The flags of `igla grep`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgAction;
use igla_files::lines::Binary;
use igla_files::{Entry, Files, Walk};

use crate::args::{InputArgs, PatternArgs};
use crate::colors::ColorArg;
use crate::inputs::WalkArgs;
use crate::matching::MatchArgs;
use crate::records::RecordArgs;
use crate::stats::StatsArg;

const EXAMPLES: &str = "\
Examples:
  igla grep -n timeout server.log                lines that hold a string, numbered
  igla grep -r -f hashes.txt logs/               lines that hold any string of a list
  igla grep -vx -f seen.txt all.txt              the lines of all.txt that are not in seen.txt
  igla grep -iw --decompress -f names.txt *.gz   whole words, in any case, in compressed files
  igla grep -x --field id -f ids.txt table.csv   the rows whose id is in a list
  igla grep -vw --field text -f bad.txt a.jsonl  the records whose text has no word of a list
  tail -f server.log | igla grep -C2 ERROR       as they come, with two lines on each side";

/// Print the lines that hold a pattern, as grep -F does
#[derive(clap::Args)]
#[command(
    override_usage = "igla grep [OPTIONS] PATTERN [PATH]...\n       igla grep [OPTIONS] <-e PATTERN | -f LIST>... [PATH]...",
    after_help = EXAMPLES,
    version,
    disable_help_flag = true,
    args_override_self = true,
    infer_long_args = true
)]
pub(crate) struct Args {
    /// The pattern, unless -e or -f gives it, then the files (none, or -, is standard input)
    #[arg(value_name = "PATH")]
    pub(super) operands: Vec<OsString>,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,

    #[command(flatten, next_help_heading = "Patterns")]
    pub(super) patterns: PatternArgs,
    #[command(flatten)]
    pub(super) matching: MatchArgs,
    #[arg(short = 'y', hide = true, overrides_with = "no_ignore_case")]
    pub(super) obsolete_ignore_case: bool,
    /// Cancel -i
    #[arg(long, overrides_with = "ignore_case")]
    no_ignore_case: bool,
    /// Match whole lines only
    #[arg(short = 'x', long, conflicts_with = "ngrams")]
    pub(super) line_regexp: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    pub(super) invert_match: bool,
    /// Match only lines, or records, that hold every pattern
    #[arg(long, conflicts_with = "ngrams")]
    pub(super) all_patterns: bool,
    /// Accepted and ignored: patterns are always literal strings
    #[arg(short = 'F', long, alias = "fixed-regexp")]
    fixed_strings: bool,
    #[arg(short = 'E', short_aliases = ['G', 'P'], long, aliases = ["basic-regexp", "perl-regexp"], hide = true)]
    pub(super) extended_regexp: bool,

    #[command(flatten, next_help_heading = "Records")]
    pub(super) records: RecordArgs,
    /// Print the header of a table, and do not search it
    #[arg(long)]
    pub(super) keep_header: bool,
    #[command(flatten, next_help_heading = "Output")]
    pub(super) output: OutputArgs,
    #[command(flatten, next_help_heading = "Context")]
    pub(super) context: ContextArgs,
    #[command(flatten, next_help_heading = "Input")]
    pub(super) files: FileArgs,
}

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Print the number of selected lines of each file
    #[arg(short = 'c', long)]
    pub(super) count: bool,
    /// Print the names of the files with a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match")]
    pub(super) files_with_matches: bool,
    /// Print the names of the files with no selected line
    #[arg(short = 'L', long)]
    pub(super) files_without_match: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short = 'q', long, alias = "silent")]
    pub(super) quiet: bool,
    /// Print each match, not its line
    #[arg(short = 'o', long)]
    pub(super) only_matching: bool,
    /// Stop reading a file after NUM selected lines
    #[arg(short = 'm', long, value_name = "NUM", allow_negative_numbers = true, value_parser = parse_max_count)]
    pub(super) max_count: Option<u64>,
    /// Print the line number before each line
    #[arg(short = 'n', long)]
    pub(super) line_number: bool,
    /// With --documents, print the number of the page or slide before each line
    #[arg(long, requires = "documents")]
    pub(super) page_number: bool,
    /// Print the byte offset, from 0, before each line
    #[arg(short = 'b', long)]
    pub(super) byte_offset: bool,
    /// Print the file name before each line, even for one file
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    pub(super) with_filename: bool,
    /// Never print the file name before a line
    #[arg(short = 'h', long)]
    pub(super) no_filename: bool,
    /// The file name to print for standard input
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true)]
    pub(super) label: Option<OsString>,
    /// Print a tab before the text of each line, so that the texts line up
    #[arg(short = 'T', long)]
    pub(super) initial_tab: bool,
    /// Print NUL after a file name
    #[arg(short = 'Z', long)]
    pub(super) null: bool,
    #[command(flatten)]
    pub(super) color: ColorArg,
    /// Print one JSON object for each selected line, with its matches
    #[arg(long, conflicts_with_all = ["count", "files_with_matches", "files_without_match", "only_matching"])]
    #[arg(conflicts_with_all = ["ContextArgs", "keep_header"])]
    pub(super) json: bool,
    /// Write the lines that are not selected to FILE, as they are stored; a .gz or .zst file is compressed
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["files_with_matches", "files_without_match", "quiet", "max_count", "skip_binary"])]
    pub(super) rest: Option<PathBuf>,
    #[command(flatten)]
    pub(super) stats: StatsArg,
    /// Flush the output before each read, as is always done when reading a pipe
    #[arg(long)]
    pub(super) line_buffered: bool,
    /// Say nothing of files that cannot be read
    #[arg(short = 's', long)]
    pub(super) no_messages: bool,
}

#[derive(clap::Args)]
#[group(conflicts_with_all = ["field", "keep_header"])]
pub(super) struct ContextArgs {
    /// Print NUM lines after each selected line
    #[arg(short = 'A', long, value_name = "NUM", value_parser = parse_number)]
    pub(super) after_context: Option<u64>,
    /// Print NUM lines before each selected line
    #[arg(short = 'B', long, value_name = "NUM", value_parser = parse_number)]
    pub(super) before_context: Option<u64>,
    /// Print NUM lines around each selected line
    #[arg(short = 'C', long, value_name = "NUM", value_parser = parse_number)]
    pub(super) context: Option<u64>,
    /// Print SEP between groups of lines [default: --]
    #[arg(long, value_name = "SEP", allow_hyphen_values = true, overrides_with = "no_group_separator")]
    pub(super) group_separator: Option<OsString>,
    /// Print nothing between groups of lines
    #[arg(long)]
    pub(super) no_group_separator: bool,
}

#[derive(clap::Args)]
pub(super) struct FileArgs {
    /// Search folders and their subfolders; with no PATH, search the current one
    #[arg(short = 'r', long, overrides_with = "directories")]
    pub(super) recursive: bool,
    /// Like -r, but follow every symbolic link
    #[arg(short = 'R', long, overrides_with = "directories")]
    pub(super) dereference_recursive: bool,
    /// What to do with a folder, without -r
    #[arg(short = 'd', long, value_name = "ACTION")]
    pub(super) directories: Option<Action>,
    /// What to do with a device, FIFO or socket
    #[arg(short = 'D', long, value_name = "ACTION")]
    pub(super) devices: Option<Devices>,
    #[command(flatten)]
    pub(super) walk: WalkArgs,
    /// GNU's other spelling of -a and -I
    #[arg(long, hide = true, value_name = "TYPE", overrides_with_all = ["text", "skip_binary"])]
    binary_files: Option<BinaryFiles>,
    /// Print the lines of a binary file too, which is one that holds NUL or invalid UTF-8
    #[arg(short = 'a', long, overrides_with = "skip_binary")]
    text: bool,
    /// Treat a binary file as if it had no match
    #[arg(short = 'I')]
    skip_binary: bool,
    #[arg(short = 'U', long, hide = true)]
    binary: bool,
    /// Lines end with NUL, not with a newline
    #[arg(short = 'z', long, conflicts_with_all = ["field", "keep_header"])]
    pub(super) null_data: bool,
    /// Treat CR LF as the end of a line, so that the CR is not searched
    #[arg(long, conflicts_with = "null_data")]
    pub(super) crlf: bool,
    /// Search inside compressed files; gzip, zstd, xz, lzma, bzip2 and lz4 are recognised by their content
    #[arg(long, conflicts_with = "raw")]
    pub(super) decompress: bool,
    #[command(flatten)]
    pub(super) input: InputArgs,
}

impl FileArgs {
    pub(super) fn binary(&self) -> Binary {
        match self.binary_files {
            Some(BinaryFiles::Text) => Binary::Text,
            Some(BinaryFiles::WithoutMatch) => Binary::Skipped,
            None if self.text => Binary::Text,
            None if self.skip_binary => Binary::Skipped,
            _ => Binary::Reported,
        }
    }

    pub(super) fn walk(&self, files: &Files, operands: &[OsString]) -> Walk {
        let (devices, follow) = (self.devices, self.dereference_recursive);
        let skip_folders = self.directories == Some(Action::Skip);
        let keep = move |entry: &Entry<'_>| match entry.kind {
            kind if kind.is_dir() => !skip_folders,
            kind if kind.is_file() || kind.is_symlink() => true,
            _ => devices.map_or(entry.is_operand || follow, |devices| devices == Devices::Read),
        };
        let walk = files.walk().follow_links(follow).enter_folders(self.recurses()).keep(keep);
        if operands.is_empty() && self.recurses() { walk.here() } else { walk }
    }

    pub(super) fn recurses(&self) -> bool {
        self.recursive || self.dereference_recursive || self.directories == Some(Action::Recurse)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Action {
    Read,
    // GNU's other spelling of -r.
    #[value(hide = true)]
    Recurse,
    Skip,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum BinaryFiles {
    Binary,
    Text,
    WithoutMatch,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Devices {
    Read,
    Skip,
}

/// As in GNU grep, a number too large to hold means no limit.
fn parse_number(text: &str) -> Result<u64, std::num::ParseIntError> {
    match text.trim_start().parse::<u64>() {
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(u64::MAX),
        parsed => parsed,
    }
}

/// So does a negative count.
fn parse_max_count(text: &str) -> Result<u64, std::num::ParseIntError> {
    match text.strip_prefix('-') {
        Some(digits) => parse_number(digits).map(|count| if count == 0 { 0 } else { u64::MAX }),
        None => parse_number(text),
    }
}
