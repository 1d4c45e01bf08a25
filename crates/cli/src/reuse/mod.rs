//! `igla reuse`: which passages the documents share.

mod listener;
mod print;

use std::num::NonZero;
use std::path::PathBuf;

use igla_collection::{Check, Inputs, Origin, count};
use igla_files::{Column, Decoding, FileId, Source};
use igla_reuse::{Comparer, Report};

use crate::help::hide;
use crate::inputs::{OPENING, WalkArgs};
use crate::page::{Page, Replaces};
use crate::{Outcome, escape, messages, output, worker};
use listener::Terminal;

const EXAMPLES: &str = "\
Examples:
  igla reuse essays/                                    every pair, highest share first
  igla reuse essays/ --html report.html                 and a page with the passages side by side
  igla reuse essays/ --template task.md --min-share 5%  without the assignment or small overlaps
  igla reuse class.zip --group-by-folder --max-gap 2    a class download, reworded copies too
  igla reuse draft.docx --against sources/ --json       one manuscript against its sources
  igla reuse form.csv --field answer --name-field who   the answers in a spreadsheet

Exit code: 0 if a pair is listed, 1 if none is, 2 if any file could not be read in full.";

/// Show which passages documents share
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_args = hide(OPENING))]
#[command(group = clap::ArgGroup::new("records").args(["field", "against_field"]).multiple(true))]
pub struct Args {
    /// Documents, or folders or zip files of them; text, HTML, PDF, office files and notebooks are read
    #[arg(value_name = "PATH", required_unless_present_any = ["extract", "worker"])]
    paths: Vec<PathBuf>,
    /// Compare each document with these sources; the documents are then not compared with each other
    #[arg(long, value_name = "PATH", num_args = 1..)]
    against: Vec<PathBuf>,
    /// Compare the cells of this column or JSON key; each record of a table or of JSON Lines is then a document; can be
    /// repeated
    #[arg(long, value_name = "N|NAME")]
    field: Vec<Column>,
    /// Like --field, for the sources of --against
    #[arg(long, value_name = "N|NAME", requires = "against")]
    against_field: Vec<Column>,
    /// Name each record by this column or key, and not by its line number
    #[arg(long, value_name = "N|NAME", requires = "records")]
    name_field: Option<Column>,
    /// The character between cells, or "tab" [default: tab, semicolon or comma, whichever the header has]
    #[arg(long, value_name = "CHAR", requires = "records", value_parser = crate::records::parse_delimiter)]
    delimiter: Option<u8>,
    /// Find passages of N words or more
    #[arg(long, value_name = "N", default_value_t = Comparer::DEFAULT_MIN_WORDS, value_parser = parse_count)]
    min_words: usize,
    /// Allow gaps of up to N words in a passage; a gap is a run of changed, added or dropped words
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=Comparer::WIDEST_GAP as i64))]
    max_gap: u8,
    /// Hide pairs that share less than this, such as 10%; a pair is listed if either of its documents reaches it; 0.1 is
    /// the same as 10%
    #[arg(long, value_name = "SHARE", default_value = "0", hide_default_value = true, value_parser = parse_share)]
    min_share: f64,
    /// Do not count text from FILE, such as the assignment; can be repeated
    #[arg(long, value_name = "FILE")]
    template: Vec<PathBuf>,
    /// Do not count quotations and lists of references
    #[arg(long)]
    discount_quoted: bool,
    /// Do not count passages that more than N documents hold
    #[arg(long, value_name = "N", value_parser = parse_holders)]
    discount_common: Option<usize>,
    /// Do not compare the files in one author's folder; the downloads of Moodle and Canvas are recognised
    #[arg(long)]
    group_by_folder: bool,
    /// Print each pair and its passages as one JSON object
    #[arg(long)]
    json: bool,
    /// Print the pairs for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Also write a report to FILE; it is one page that needs no other file
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// List at most N pairs, those with the highest shares
    #[arg(long, value_name = "N", default_value_t = Comparer::DEFAULT_MAX_PAIRS, value_parser = parse_count)]
    max_pairs: usize,
    /// List at most N passages for each pair [default: from 10000 for the first pairs down to 20]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_passages: Option<usize>,
    /// The encoding of texts that are not UTF-8 and have no byte-order mark, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<Decoding>,
    #[command(flatten)]
    walk: WalkArgs,
    /// Give up on a file that is not plain text after this much processor time
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = parse_count)]
    time_limit: usize,
    /// Print the text of FILE as it is compared, and do nothing else
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paths", "against", "json", "csv", "html"])]
    extract: Option<PathBuf>,
    /// See `worker.rs`.
    #[arg(long, hide = true)]
    worker: bool,
}

fn parse_count(text: &str) -> Result<usize, &'static str> {
    text.parse().map(NonZero::get).map_err(|_| "expected a whole number, 1 or more")
}

fn parse_holders(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&most| most >= 2).ok_or("expected a whole number, 2 or more")
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    // Dividing by 100 would round twice, and could hide a pair whose share is exactly the one asked for.
    let fraction = text.strip_suffix('%').map_or(text.into(), |percent| format!("{}e-2", percent.trim()));
    let share = fraction.replace(',', ".").parse().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("expected a percentage such as 10%, or a fraction from 0 to 1")
}

/// Runs the subcommand.
pub fn run(mut args: Args) -> anyhow::Result<Outcome> {
    // Documents are read here, with their margins and hidden text.
    args.walk.documents = false;
    if args.worker {
        return worker::serve();
    }
    let terminal = Terminal::default();
    let mut check = args.check(&terminal)?;
    if let Some(path) = &args.extract {
        return Ok(print_text(Source::operand(path), &check));
    }
    if args.html.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        anyhow::bail!("--html needs a file, since the pairs go to standard output");
    }
    let page = args
        .html
        .as_deref()
        .map(|path| Page::claim(path, Replaces::Report(Report::SIGNATURE)))
        .transpose()?;
    check.outputs.extend(page.as_ref().and_then(Page::earlier).into_iter().chain(FileId::stdout()));
    let findings = check.run()?;
    // The report comes first: a reader that closes the pipe early ends the process.
    if let Some(page) = page
        && let Err(error) = page.write(|out| findings.write_report(out))
    {
        messages::error(format_args!("{error:#}"));
    }
    match (args.json, args.csv) {
        (true, _) => print::json(&findings),
        (_, true) => {
            findings.write_csv(output::Stdout)?;
            findings.remarks().iter().for_each(messages::note);
        }
        _ => print::table(&args, &findings),
    }
    Ok(Outcome::found(!findings.comparison.pairs.is_empty()))
}

fn print_text(source: Source, check: &Check<'_>) -> Outcome {
    for (source, text) in check.texts(source.into()) {
        let text = match text {
            Ok(text) => text,
            Err(error) => {
                messages::error(format_args!("{source}: {error}"));
                continue;
            }
        };
        text.notices.iter().for_each(messages::tell);
        for line in text.whole.split_inclusive('\n') {
            match output::is_terminal() {
                true => output::write((escape::text(line.trim_end()) + "\n").as_bytes()),
                false => output::write(line.as_bytes()),
            }
        }
        if !check.documents.fields.is_empty() {
            output::write(b"\n");
        }
        if text.hidden_letters > 0 {
            messages::note(format_args!(
                "{source}: {} of hidden text left out",
                count(text.hidden_letters, "character")
            ));
        }
        if let Some(gap) = &text.gap {
            messages::error(format_args!("{source}: {gap}"));
        }
    }
    Outcome::Success
}

impl Args {
    fn check<'a>(&'a self, terminal: &'a Terminal) -> anyhow::Result<Check<'a>> {
        let comparer = Comparer::new()
            .min_share(self.min_share)
            .max_gap(self.max_gap.into())
            .max_pairs(self.max_pairs)
            .mark_citations(self.json || self.html.is_some() || output::is_terminal())
            .discount_quoted(self.discount_quoted);
        let comparer = self.max_passages.into_iter().fold(comparer, Comparer::max_passages);
        let sources = Inputs { origin: Origin::Paths(&self.against), fields: &self.against_field };
        Ok(Check {
            sources: Vec::from_iter((!self.against.is_empty()).then_some(sources)),
            templates: Origin::Paths(&self.template),
            comparer: self.discount_common.into_iter().fold(comparer, Comparer::discount_common),
            min_words: self.min_words,
            threads: self.walk.threads().count(),
            group_by_folder: self.group_by_folder,
            files: self.walk.files(&self.paths, Decoding::Bytes)?,
            extractor: worker::extractor()?.time_limit(self.time_limit.try_into().unwrap_or(u32::MAX)),
            encoding: if let Some(Decoding::Named(encoding)) = self.encoding { Some(encoding) } else { None },
            name_field: self.name_field.clone(),
            delimiter: self.delimiter,
            has_report: self.html.is_some(),
            ..Check::new(Inputs { origin: Origin::Paths(&self.paths), fields: &self.field }, terminal)
        })
    }
}
