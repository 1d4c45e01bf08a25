//! `igla replace`: one pass that replaces or masks strings, to standard output or in place.

mod rules;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::ensure;
use igla_files::Column;
use igla_files::lists::{Syntax, Unsure};
use igla_files::rewrite::{Editing, editable};

use crate::args::{InputArgs, PatternArgs, check_stdin};
use crate::console::Console;
use crate::help::hide;
use crate::inputs::{OPENING, WalkArgs};
use crate::matching::MatchArgs;
use crate::records::RecordArgs;
use crate::{Outcome, output};

const USAGE: &str = "\
igla replace [OPTIONS] OLD NEW [PATH]...
       igla replace [OPTIONS] --map FILE [PATH]...
       igla replace [OPTIONS] --mask TEXT <-e PATTERN | -f LIST>... [PATH]...";

const EXAMPLES: &str = "\
Examples:
  igla replace colour color notes.txt                 print the text with one string replaced
  igla replace --dry-run -w old_name new_name src/    list the files that would change
  igla replace --in-place --map names.csv docs/       apply a two-column table to a folder
  igla replace --mask '***' -f secrets.txt app.log    hide every string of a list
  igla replace --field msg --mask X -e Ann a.jsonl    the same in one value of each JSON record";

/// Replace or mask strings in one pass, to standard output or in place
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = EXAMPLES, mut_args = hide(OPENING))]
pub(crate) struct Args {
    /// OLD and NEW (unless there is a --map or a --mask), then files and folders; with none, standard input
    #[arg(value_name = "OLD NEW PATH")]
    operands: Vec<OsString>,
    /// Take pairs of OLD and NEW from a table; its two columns are separated by a tab, a comma or a semicolon
    #[arg(long, value_name = "FILE", conflicts_with_all = ["mask", "mask_char"], help_heading = "Maps and masks")]
    map: Option<PathBuf>,
    /// Skip the first row of the map
    #[arg(long, help_heading = "Maps and masks")]
    header: bool,

    /// Put TEXT in place of the patterns of -e and -f; matches that overlap become one TEXT
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Maps and masks")]
    mask: Option<OsString>,
    /// Like --mask, but write one C for each character that is masked
    #[arg(long, value_name = "C", allow_hyphen_values = true, help_heading = "Maps and masks")]
    #[arg(conflicts_with_all = ["mask", "preserve_case"])]
    mask_char: Option<char>,
    #[command(flatten, next_help_heading = "Maps and masks")]
    patterns: PatternArgs,
    /// In a map with more columns, the one that has NEW; --list-field names the one that has OLD
    #[arg(long, value_name = "N|NAME")]
    list_label: Option<Column>,

    #[command(flatten, next_help_heading = "Matching")]
    matching: MatchArgs,
    /// Ignore case, and give NEW the case of each match; that is lower, UPPER or Capitalised
    #[arg(long)]
    preserve_case: bool,

    #[command(flatten, next_help_heading = "Records (with --map, --delimiter is the map's)")]
    records: RecordArgs,

    /// Change the files themselves; each is changed whole or not at all
    #[arg(long, help_heading = "Output")]
    in_place: bool,
    /// List the files that --in-place would change; nothing is changed
    #[arg(long, help_heading = "Output")]
    dry_run: bool,
    /// Print the changes as a patch; nothing is changed
    #[arg(long, help_heading = "Output")]
    diff: bool,

    #[command(flatten, next_help_heading = "Input")]
    input: InputArgs,
    #[command(flatten)]
    walk: WalkArgs,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let mut operands = std::mem::take(&mut args.operands);
    args.walk.refuse_opening("igla cannot write an archive or a document back")?;
    let is_table = args.map.is_some() || args.patterns.is_table();
    // The delimiter is that of the map; else that of the text if it has fields; else that of the list.
    let is_of_text = args.map.is_none() && !args.records.field.is_empty();
    let delimiter = args.records.delimiter.take_if(|_| !is_of_text);
    ensure!(
        is_table || !(args.header || delimiter.is_some()),
        "--header and --delimiter need --map; with --field, a header is skipped if a column is named"
    );
    if args.map.is_none() {
        args.patterns.check_lists(args.matching.lists().next().is_some())?;
    }
    args.matching.read_allowed(&args.patterns, &args.input, Syntax::Text, Unsure::Refuse)?;
    ensure!(args.map.is_some() || args.list_label.is_none(), "--list-label needs --map");
    args.matching.ignore_case |= args.preserve_case;
    let (rewriter, is_text) = rules::load(&args, delimiter, &mut operands)?;
    let rule_files = || args.patterns.lists().chain(args.map.as_deref()).chain(args.matching.lists());
    check_stdin(rule_files(), &operands)?;
    let editing =
        [(args.diff, Editing::Diff), (args.dry_run, Editing::DryRun), (args.in_place, Editing::InPlace)];
    let editing = editing.into_iter().find_map(|(is_given, editing)| is_given.then_some(editing));
    ensure!(
        editing.is_none() || !operands.is_empty(),
        "--in-place, --dry-run and --diff need files or folders"
    );

    let rewriter = if editing.is_some() { rewriter.documents(crate::worker::extractor()?) } else { rewriter };
    // Even ASCII patterns need the encoding: for word edges, and to keep out of two-byte characters.
    let files = args.records.apply(args.walk.files(&operands, args.input.decoding(is_text))?);
    let walk = files.walk();
    let (console, found) = (Console::new("replacing", &walk), AtomicBool::new(false));
    let note = |count: u64| _ = found.fetch_or(count > 0, Relaxed);
    match editing {
        Some(editing) => files.search(editable(walk, rule_files()), console, |text| {
            let count = rewriter.edit(text, editing)?;
            if editing == Editing::DryRun && count > 0 {
                let noun = if count == 1 { "replacement" } else { "replacements" };
                text.out.write(format!("{}: {count} {noun}\n", text.source()).as_bytes());
            }
            note(count);
            Ok(())
        }),
        None => files.search(walk, console, |text| {
            if output::goes_to(text.file_id()) {
                return Err(io::Error::other(
                    "the input is also the output; to change a file, use --in-place",
                ));
            }
            rewriter.print(text).map(note)
        }),
    }?;
    Ok(Outcome::found(found.into_inner()))
}
