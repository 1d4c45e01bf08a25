//! `igla grep`: lines, with the flags, output and exit codes of GNU `grep -F`.

mod args;
mod format;
mod json;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::ensure;
use igla::{Matcher, Rule};
use igla_files::input::{Reading, Stored};
use igla_files::lines::{
    self, Binary, Detail, Selected, Selection, Selector, Summary, Table, Wanted, build_pruned,
};
use igla_files::lists::{Origins, Patterns, Syntax};
use igla_files::scan::{Job, Scan};
use igla_files::{ListReader, Notice, NoticeKind, Source};

use crate::console::{Console, check_apart, quit_with_success};
use crate::{Outcome, escape, messages, stderr};
pub(crate) use args::Args;
use args::OutputArgs;
use format::{Format, Printer};
use json::Json;

/// What is printed of a file.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Lines,
    Count,
    Names { with_match: bool },
    Quiet,
}

/// A run, as all its threads see it.
struct Grep<'a> {
    args: &'a Args,
    selector: Selector,
    table: Option<Table>,
    origins: Origins,
    mode: Mode,
    format: Format,
    found: AtomicBool,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    ensure!(
        !args.extended_regexp,
        "-E, -G and -P ask for regular expressions, and igla searches literal strings only"
    );
    args.matching.ignore_case |= args.obsolete_ignore_case;
    let reader = ListReader { keeps_readings: true, ..args.patterns.reader(&args.files.input) };
    let mut patterns = args.patterns.load_by(&reader, &mut args.operands, Syntax::Grep)?;
    args.matching.review(&patterns);
    let (origins, table) = (patterns.append_aliases()?, args.table.table());
    let mode = Mode::of(&args.output);
    if cannot_select(&args, &patterns) && mode != (Mode::Names { with_match: false }) && table.is_none() {
        return Ok(Outcome::NothingFound);
    }
    let walk = args.files.walk(&args.operands)?;
    let format = Format::new(&args, walk.operands() > 1 || (args.files.recurses() && walk.is_many()));
    let selection = selection(&args, &patterns, mode, &format);
    let matcher = matcher(&args, &patterns, &selection)?;
    let reading = args.files.input.reading(args.matching.needs_encoding(&patterns));
    let reading = Reading { keeps_packed: !args.files.decompress, sought: Some(matcher.clone()), ..reading };
    let scan = args.files.reach.scan(reading)?;
    let advice = patterns.advice().filter(|_| mode != Mode::Quiet && !args.invert_match);
    let scan = Scan { line_buffered: args.output.line_buffered, ..scan };
    drop(patterns);

    let selector = Selector::new(matcher, selection);
    let grep = Grep { args: &args, selector, table, origins, mode, format, found: AtomicBool::new(false) };
    let (mut console, tell) = (Console::new("searching", &walk), |notice: &Notice| grep.tell(notice));
    console.tell = &tell;
    scan.run(walk, &console, |job, stored| grep.search(job, stored));
    let found = grep.found.load(Relaxed);
    advice.iter().filter(|_| !found).for_each(messages::tell);
    Ok(Outcome::found(found))
}

/// The cases in which GNU grep reads nothing and prints nothing, not even a count.
fn cannot_select(args: &Args, patterns: &Patterns) -> bool {
    let anywhere = !args.line_regexp && !args.matching.wants_words();
    let hopeless = if args.invert_match { patterns.has_empty() && anywhere } else { !patterns.has_empty() };
    args.output.max_count == Some(0) || (patterns.is_empty() && hopeless)
}

fn selection(args: &Args, patterns: &Patterns, mode: Mode, format: &Format) -> Selection {
    let context = &args.context;
    let (before, after) =
        (context.before_context.or(context.context), context.after_context.or(context.context));
    let detail = Detail {
        numbers: format.number || args.output.json,
        matches: format.shows_matches() || args.output.json,
        context: before.or(after).map(|_| (before.unwrap_or(0), after.unwrap_or(0))),
    };
    Selection {
        terminator: if args.files.null_data { 0 } else { b'\n' },
        whole_lines: args.line_regexp,
        whole_words: args.matching.wants_words() && !args.line_regexp,
        invert: args.invert_match,
        has_empty: patterns.has_empty(),
        ignore_cr: patterns.had_crlf(),
        crlf: args.files.crlf,
        ignore_mark: !args.files.input.raw,
        limit: args.output.max_count.unwrap_or(u64::MAX),
        binary: args.files.binary(),
        wanted: match mode {
            Mode::Lines => Wanted::Lines(detail),
            Mode::Count => Wanted::Count,
            Mode::Names { .. } | Mode::Quiet => Wanted::Any,
        },
    }
}

fn matcher(args: &Args, patterns: &Patterns, selection: &Selection) -> anyhow::Result<Matcher> {
    let shows_matches = matches!(selection.wanted, Wanted::Lines(Detail { matches: true, .. }));
    let rule = if shows_matches { Rule::Longest } else { Rule::All };
    let builder =
        args.matching.line_builder(rule, selection.whole_lines)?.line_terminator(selection.terminator);
    let builder = builder.threads(args.files.reach.threads().for_building(patterns.len()));
    Ok(if args.files.null_data {
        builder.build(patterns.iter().filter(|pattern| !pattern.contains(&0)))
    } else if args.matching.takes_parts() && !shows_matches && !selection.whole_lines {
        build_pruned(patterns, &builder)
    } else {
        builder.build(patterns.iter())
    }?)
}

impl Mode {
    fn of(args: &OutputArgs) -> Self {
        if args.quiet {
            Self::Quiet
        } else if args.files_with_matches || args.files_without_match {
            Self::Names { with_match: args.files_with_matches }
        } else if args.count {
            Self::Count
        } else {
            Self::Lines
        }
    }
}

impl Grep<'_> {
    fn search(&self, job: &mut Job<'_, Selected>, stored: &Arc<Stored>) -> std::io::Result<()> {
        if self.mode == Mode::Lines && self.args.output.max_count != Some(1) {
            check_apart(stored)?;
        }
        let path = self.name_of(stored.source());
        // Anyone may have named a member.
        let escaped = (!stored.source().members().is_empty()).then(|| escape::text(path));
        let mut printer = Printer::new(&self.format, escaped.as_ref().map_or(path, String::as_bytes), stored);
        let summary = match self.args.output.json {
            true => {
                self.read(job, stored, &mut Json { path, origins: &self.origins, crlf: self.args.files.crlf })
            }
            false => self.read(job, stored, &mut printer),
        };
        let (out, found) = (&mut job.out, summary.count > 0);
        summary.error.inspect(|error| out.fail(stored.source(), error));
        match self.mode {
            Mode::Count => printer.count(out, summary.count),
            Mode::Names { with_match } if with_match == found => printer.name(out),
            Mode::Lines
                if (summary.binary_matches || printer.withheld)
                    && self.args.files.binary() == Binary::Reported =>
            {
                out.remark(stored.source(), "binary file matches");
                self.format.follows_a_group(out);
            }
            Mode::Quiet if found => quit_with_success(out),
            _ => {}
        }
        if found && !self.found.load(Relaxed) {
            self.found.store(true, Relaxed);
        }
        Ok(())
    }

    fn read(
        &self,
        job: &mut Job<'_, Selected>,
        stored: &Arc<Stored>,
        printer: &mut impl lines::Printer,
    ) -> Summary {
        match &self.table {
            Some(table) => self.selector.read_table(table, job, stored, printer),
            None => self.selector.read(job, stored, printer),
        }
    }

    fn name_of<'a>(&'a self, source: &'a Source) -> &'a [u8] {
        match &self.args.output.label {
            Some(label) if source.is_stdin() => label.as_encoded_bytes(),
            // The folder `.` is left out of paths unless it was named.
            _ if self.args.operands.is_empty() => source.name().strip_prefix(b"./").unwrap_or(source.name()),
            _ => source.name(),
        }
    }

    fn tell(&self, notice: &Notice) {
        if notice.is_failure() {
            stderr::set_failed();
        }
        if (!self.args.output.no_messages || notice.kind() == NoticeKind::Remark) && messages::is_news(notice)
        {
            messages::note(format_args!(
                "{}: {}",
                escape::text(self.name_of(notice.source())),
                notice.message()
            ));
        }
    }
}
