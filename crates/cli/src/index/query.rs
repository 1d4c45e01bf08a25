//! `igla index count` and `igla index find`.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use igla_files::lists::{List, Syntax};
use igla_files::occurrences::OccurrenceRef;
use igla_index::{Error, Index, Match};

use super::refused::Refused;
use crate::args::{InputArgs, PatternArgs};
use crate::find::print::{ReportArgs, Style};
use crate::{Outcome, escape, messages, output};

pub(super) const COUNT_EXAMPLES: &str = "\
Examples:
  igla index count corpus.igla 'to be or not'            one total
  igla index count corpus.igla --tally -f kmers.txt      a number for each string of a list
  igla index count corpus.igla --missing -f quotes.txt   the strings that occur nowhere";

pub(super) const FIND_EXAMPLES: &str = "\
Examples:
  igla index find corpus.igla 'to be or not'             every occurrence, as PATH:OFFSET:MATCH
  igla index find corpus.igla -m 1 --around 30 needle    the first in each file, in context
  igla index find corpus.igla --json -f kmers.txt        one JSON object a line";

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(super) struct Args {
    /// The index, from `igla index build`
    index: PathBuf,
    /// The string to search for, unless -e or -f gives it
    #[arg(id = "operand", value_name = "PATTERN")]
    pattern: Option<OsString>,
    #[command(flatten)]
    patterns: PatternArgs,
    /// Patterns are bytes in hex, such as 'E9 0a 0x00'
    #[arg(long)]
    hex: bool,
    #[command(flatten)]
    report: ReportArgs,
    /// `index find -c` is `index count`
    #[arg(short = 'c', long, hide = true)]
    count: bool,
    #[command(flatten)]
    _refused: Refused,
}

pub(super) fn run(args: Args, count: bool) -> anyhow::Result<Outcome> {
    let (count, report) = (count || args.count, args.report);
    ensure!(!count || report.around.is_none(), "--around goes with `igla index find`: a count shows no text");
    ensure!(
        args.pattern.is_some() != args.patterns.is_given(),
        "after the index, give either one pattern, or any number with -e PATTERN and -f LIST"
    );
    let syntax = if args.hex { Syntax::Hex } else { Syntax::Text };
    let patterns =
        args.patterns.load_plain(&mut Vec::from_iter(args.pattern), syntax, &InputArgs::default())?;
    super::with_query(&args.index, |index| {
        if index.has_decoded_text()
            && (args.hex || patterns.patterns().any(|bytes| str::from_utf8(bytes).is_err()))
        {
            messages::note(format_args!(
                "{}: holds some files converted to UTF-8; to search their stored bytes, build it with --raw",
                escape::path(&args.index)
            ));
        }
        let query = Query { index, patterns: &patterns, report };
        if report.is_about_the_list() {
            let counts = query.tally()?;
            Ok(report.print_list(&patterns, &Style::default(), |id| counts[id]))
        } else if count {
            query.print_total(&args.index)
        } else {
            query.print_occurrences(&args.index)
        }
    })
}

struct Query<'a> {
    index: &'a Index,
    patterns: &'a List,
    report: ReportArgs,
}

impl Query<'_> {
    /// Gives `each` the occurrences in order, as many in each document as `-m` allows.
    fn for_each(&self, mut each: impl FnMut(Match) -> Result<(), Error>) -> Result<(), Error> {
        let limit = self.report.max_count.unwrap_or(u64::MAX);
        let mut matches = self.index.find_iter(self.patterns.patterns())?;
        let (mut document, mut taken) = (0, 0);
        while limit > 0
            && let Some(found) = matches.next().transpose()?
        {
            taken = if found.document() == document { taken + 1 } else { 1 };
            document = found.document();
            each(found)?;
            if taken == limit {
                matches.skip_document();
            }
        }
        Ok(())
    }

    /// For each place in the list, the first place with the same pattern.
    fn first_ids(&self) -> impl Iterator<Item = usize> {
        let mut firsts = HashMap::with_capacity(self.patterns.len());
        self.patterns.patterns().enumerate().map(move |(id, pattern)| *firsts.entry(pattern).or_insert(id))
    }

    fn tally(&self) -> Result<Vec<u64>, Error> {
        if self.report.max_count.is_none() {
            return self.index.tally(self.patterns.patterns());
        }
        let mut counts = vec![0; self.patterns.len()];
        self.for_each(|found| {
            counts[found.pattern()] += 1;
            Ok(())
        })?;
        Ok(self.first_ids().map(|first| counts[first]).collect())
    }

    fn print_total(&self, path: &Path) -> Result<Outcome, Error> {
        let counts = self.tally()?;
        let total =
            self.first_ids().enumerate().filter(|(id, first)| id == first).map(|(id, _)| counts[id]).sum();
        let mut line = Vec::new();
        self.report.push_count(
            &mut line,
            &self.report.prefix(path.as_os_str().as_encoded_bytes(), false),
            total,
        );
        output::write(&line);
        Ok(Outcome::found(total > 0))
    }

    fn print_occurrences(&self, path: &Path) -> Result<Outcome, Error> {
        let many = self.index.is_from_folder() || self.index.document_count() > 1;
        let style = Style::default();
        let margin = self.report.margin() as u64;
        let (mut document, mut prefix, mut line) = (None, Vec::new(), Vec::new());
        self.for_each(|found| {
            if document.replace(found.document()) != Some(found.document()) {
                let document = self.index.document(found.document())?;
                super::note_if_outdated(path, &document);
                prefix = self.report.prefix(document.name().as_os_str().as_encoded_bytes(), many);
            }
            let (pattern, range) = (self.patterns.get(found.pattern()), found.text_range());
            let before = margin.min(range.start);
            let text = match margin {
                0 => pattern,
                _ => &self.index.text(found.document(), range.start - before..range.end + margin)?,
            };
            let range = before as usize..before as usize + pattern.len();
            let occurrence = OccurrenceRef::new(found.pattern(), found.start()..found.end(), text, range);
            line.clear();
            self.report.push_occurrence(&mut line, &prefix, &occurrence, &style);
            output::write(&line);
            Ok(())
        })?;
        Ok(Outcome::found(document.is_some()))
    }
}
