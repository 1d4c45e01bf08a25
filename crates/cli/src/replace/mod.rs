//! `igla replace`: one pass that replaces or masks strings, to standard output or in place.

mod in_place;
mod rules;
mod splice;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use anyhow::ensure;
use igla_files::Source;
use igla_files::encoding::Encoding;
use igla_files::input::{Decoding, Input, Reading};

use crate::args::{InputArgs, PatternArgs, check_stdin};
use crate::matching::MatchArgs;
use crate::progress::Progress;
use crate::reach::Reach;
use crate::{Outcome, messages, output};
use in_place::Editor;
use rules::Rules;

const USAGE: &str = "\
igla replace [OPTIONS] OLD NEW [PATH]...
       igla replace [OPTIONS] --map FILE [PATH]...
       igla replace [OPTIONS] --mask TEXT <-e PATTERN | -f LIST>... [PATH]...";

const EXAMPLES: &str = "\
Examples:
  igla replace colour color notes.txt                 print the text with one string replaced
  igla replace --dry-run -w old_name new_name src/    list the files that would change
  igla replace --in-place --map names.csv docs/       apply a two-column table to a folder
  igla replace --mask '***' -f secrets.txt app.log    hide every string of a list";

/// Replace or mask strings in one pass, to standard output or in place
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = EXAMPLES)]
pub(crate) struct Args {
    /// OLD and NEW (unless there is a --map or a --mask), then files and folders; with none, standard input
    #[arg(value_name = "OLD NEW PATH")]
    operands: Vec<OsString>,
    /// Replace each string in the first column of FILE with the second (divided by tab, comma or semicolon)
    #[arg(long, value_name = "FILE", conflicts_with = "mask")]
    map: Option<PathBuf>,
    /// Skip the first row of the map
    #[arg(long)]
    header: bool,
    /// The character between the columns of the map, or "tab"
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Put TEXT in place of the patterns of -e and -f; matches that overlap become one TEXT
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    mask: Option<OsString>,
    #[command(flatten)]
    patterns: PatternArgs,
    /// Change the files themselves, each whole or not at all
    #[arg(long)]
    in_place: bool,
    /// List the files that --in-place would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    matching: MatchArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reach: Reach,
}

fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
        _ => Err("give one ASCII character other than a quote, or \"tab\""),
    }
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let mut operands = std::mem::take(&mut args.operands);
    let describes_map = args.header || args.delimiter.is_some();
    ensure!(args.map.is_some() || !describes_map, "--header and --delimiter need --map");
    let rules = Rules::load(&args, &mut operands)?;
    let rule_files = || args.patterns.lists().chain(args.map.as_deref());
    check_stdin(rule_files(), &operands)?;
    let editing = args.in_place || args.dry_run;
    ensure!(!(editing && operands.is_empty()), "--in-place and --dry-run need files or folders");
    // Even ASCII patterns need the encoding: for word edges, and to keep out of two-byte characters.
    let decoding = args.input.decoding(rules.is_text);
    let mut walk = args.reach.walk(operands)?;
    let job = Job { rules, decoding, progress: Progress::bytes_if_shown("replacing", || walk.total_size()) };

    let mut editor = None;
    if editing {
        // Changing what git keeps for itself would ruin the repository.
        walk = walk.keep(|entry| {
            entry.is_operand || (entry.name != ".git" && (entry.kind.is_file() || entry.kind.is_dir()))
        });
        editor = Some(Editor::new(&job, args.dry_run, rule_files()));
    }
    let mut found = false;
    for source in walk.filter_map(|found| found.inspect_err(messages::tell).ok()) {
        match editor.as_mut().map_or_else(|| job.print(&source), |editor| editor.edit(&source)) {
            Ok(count) => found |= count > 0,
            Err(error) => messages::file_error(&source, &error),
        }
    }
    Ok(Outcome::found(found))
}

/// What is the same for every input.
struct Job {
    rules: Rules,
    decoding: Decoding,
    progress: Progress,
}

impl Job {
    /// Opens `source`. A file may be ASCII for a long way before it shows its code page, so where that matters
    /// to the replacements, it is read that far beforehand.
    fn open(&self, source: &Source) -> io::Result<Input> {
        let mut input = Input::open(source, &Reading::new(self.decoding))?;
        let can_reopen = !source.is_stdin() && !input.stored().is_live();
        if self.decoding != Decoding::Guess || self.rules.writes_ascii() || !can_reopen {
            return Ok(input);
        }
        // A read error will come up again, after the text before it.
        while input.encoding().is_none()
            && matches!(input.next_block(), Ok(Some(block)) if block.text.is_ascii())
        {}
        input.notices().iter().for_each(messages::tell);
        Input::open(source, &Reading::new(Decoding::Named(input.encoding().unwrap_or(Encoding::UTF_8))))
    }

    /// Returns the number of replacements.
    fn print(&self, source: &Source) -> io::Result<u64> {
        let mut input = self.open(source)?;
        if output::goes_to(input.stored().id()) {
            return Err(io::Error::other("the input is also the output; to change a file, use --in-place"));
        }
        splice::rewrite(&self.rules, &mut input, &mut output::Stdout, |block| {
            self.progress.advance(block.stored.len() as u64);
            Ok(())
        })
    }
}
