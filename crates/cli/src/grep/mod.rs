//! `igla grep`: lines, with the flags, output and exit codes of GNU `grep -F`.

mod args;
mod format;
mod json;
mod rest;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use anyhow::ensure;
use igla::{Matcher, MatcherBuilder, Rule};
use igla_files::lines::{self, Binary, Searcher, Wanted, build_pruned};
use igla_files::lists::{AllPatterns, Syntax, Unsure};
use igla_files::{List, Notice, NoticeKind, Source, Summary, Text};

use crate::args::{Origins, check_stdin};
use crate::console::{Console, check_apart, quit_with_success};
use crate::stats::Stats;
use crate::{Outcome, escape, messages, stderr};
pub(crate) use args::Args;
use args::OutputArgs;
use format::{Format, Printer};
use json::Json;
use rest::{Rest, WithRest};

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
    searcher: Searcher,
    origins: Origins,
    mode: Mode,
    format: Format,
    rest: Option<Rest>,
    stats: Option<Stats<'a>>,
    found: AtomicBool,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let started = Instant::now();
    ensure!(
        !args.extended_regexp,
        "-E, -G and -P ask for regular expressions, and igla searches literal strings only"
    );
    args.matching.ignore_case |= args.obsolete_ignore_case;
    args.records.check_delimiter()?;
    ensure!(
        args.output.rest.is_none() || args.files.binary() != Binary::Skipped,
        "--rest cannot be used with --binary-files=without-match"
    );
    args.patterns.check_lists(args.matching.lists().next().is_some())?;
    args.matching.read_allowed(&args.patterns, &args.files.input, Syntax::Text, Unsure::TryAll)?;
    let reader = args
        .patterns
        .reader(&args.files.input, args.matching.unsure())
        .line_breaks(args.records.is_given())
        .domains(args.matching.domains);
    // An entry for runs of words is a text: it may have several lines, and an empty one must not select everything.
    let syntax = if args.matching.ngrams.is_some() { Syntax::Text } else { Syntax::Grep };
    let patterns = args.patterns.load(&reader, &mut args.operands, syntax)?;
    // As in GNU grep, `-f -` may leave nothing to search. With `-r` and no path, standard input is not searched.
    if !(args.operands.is_empty() && args.files.recurses()) {
        check_stdin(args.matching.lists(), &args.operands)?;
    }
    args.matching.review(&patterns);
    let mode = Mode::of(&args.output);
    let is_read_anyway = !args.records.field.is_empty() || args.keep_header || args.output.rest.is_some();
    if cannot_select(&args, &patterns) && mode != (Mode::Names { with_match: false }) && !is_read_anyway {
        if args.output.stats.stats {
            messages::note("nothing was searched, because no line can be selected");
        }
        return Ok(Outcome::NothingFound);
    }
    let decoding = args.files.input.decoding(args.matching.needs_encoding(&patterns));
    let files = args
        .files
        .walk
        .files(&args.operands, decoding)?
        .decompress(args.files.decompress || args.files.walk.opens());
    let files = args.records.apply(files).header(args.keep_header);
    let walk = args.files.walk(&files, &args.operands);
    let format = Format::new(&args, walk.operands() > 1 || (args.files.recurses() && walk.is_many()));
    let mut options = options(&args, &patterns, mode, &format);
    let matcher = matcher(&args, &patterns, &options)?;
    args.matching.review_runs(&matcher);
    options.all_patterns =
        (args.all_patterns && !patterns.is_empty()).then(|| AllPatterns::new(&patterns, &matcher));
    let searcher = Searcher::new(&matcher, options);
    let origins = match ends_at_nul(&args) && args.output.json {
        true => Origins::of_some(&patterns, lacks_nul),
        false => Origins::new(&patterns),
    };
    let advice = patterns.advice().filter(|_| mode != Mode::Quiet && !args.invert_match);
    let stats = args.output.stats.begin(&matcher, patterns.len(), started, "selected lines")?;
    drop(patterns);

    let operands =
        args.operands.iter().map(Path::new).chain(args.operands.is_empty().then_some("-".as_ref()));
    let inputs = operands.chain(args.patterns.lists()).chain(args.matching.lists());
    let rest = args
        .output
        .rest
        .as_ref()
        .map(|path| Rest::create(path, inputs, args.files.walk.threads().count()))
        .transpose()?;
    let grep =
        Grep { args: &args, searcher, origins, mode, format, rest, stats, found: AtomicBool::new(false) };
    let (mut console, tell) = (Console::new("searching", &walk), |notice: &Notice| grep.tell(notice));
    (console.tell, console.line_buffered) = (&tell, args.output.line_buffered);
    files.search(walk, console, |text| grep.search(text))?;
    let found = grep.found.load(Relaxed);
    advice.iter().filter(|_| !found).for_each(messages::tell_of_list);
    grep.stats.iter().for_each(Stats::print);
    grep.rest.map(Rest::commit).transpose()?;
    Ok(Outcome::found(found))
}

/// The cases in which GNU grep reads nothing and prints nothing, not even a count.
fn cannot_select(args: &Args, patterns: &List) -> bool {
    let anywhere = !args.line_regexp && !args.matching.wants_words();
    let hopeless = if args.invert_match { patterns.has_empty() && anywhere } else { !patterns.has_empty() };
    args.output.max_count == Some(0) || (patterns.is_empty() && hopeless)
}

fn options(args: &Args, patterns: &List, mode: Mode, format: &Format) -> lines::Options {
    let (context, mut options) = (&args.context, lines::Options::default());
    let (before, after) =
        (context.before_context.or(context.context), context.after_context.or(context.context));
    options.context = before.or(after).map(|_| (before.unwrap_or(0), after.unwrap_or(0)));
    options.numbers = format.number || args.output.json;
    options.matches = mode == Mode::Lines && (format.shows_matches() || args.output.json);
    (options.whole_lines, options.invert, options.limit) =
        (args.line_regexp, args.invert_match, args.output.max_count);
    (options.null_data, options.crlf, options.binary) =
        (args.files.null_data, args.files.crlf, args.files.binary());
    (options.has_empty, options.ignore_cr) = (patterns.has_empty(), patterns.had_crlf());
    (options.ignore_mark, options.keeps_header) = (!args.files.input.raw, args.keep_header);
    options.rest = args.output.rest.is_some();
    options.wanted = match mode {
        Mode::Lines => Wanted::Lines,
        Mode::Count => Wanted::Count,
        Mode::Names { .. } | Mode::Quiet => Wanted::Any,
    };
    options
}

fn matcher(args: &Args, patterns: &List, options: &lines::Options) -> anyhow::Result<Matcher> {
    let rule = if options.matches { Rule::Longest } else { Rule::All };
    let builder =
        if options.whole_lines { args.matching.whole_builder(rule) } else { args.matching.builder(rule) }?;
    // The searcher keeps a match within its line or cell, and here that may hold a line break.
    let terminator = (!args.records.is_given()).then_some(if options.null_data { 0 } else { b'\n' });
    let builder = terminator.into_iter().fold(builder, MatcherBuilder::line_terminator);
    let builder = builder.threads(args.files.walk.threads().for_building(patterns.len()));
    Ok(if ends_at_nul(args) {
        builder.build(patterns.searched().filter(|pattern| lacks_nul(pattern)))
    } else if args.matching.takes_parts() && !options.matches && !options.whole_lines && !args.all_patterns {
        build_pruned(patterns, &args.matching.allowed, &builder)
    } else {
        builder.build(patterns.searched())
    }?)
}

/// Whether a pattern that holds NUL fits no line, and must be left out. With `--unescape` a line may hold an escaped one, and
/// with `--ngrams` it only divides words.
fn ends_at_nul(args: &Args) -> bool {
    args.files.null_data && !args.records.is_given() && args.matching.ngrams.is_none()
}

fn lacks_nul(pattern: &[u8]) -> bool {
    !pattern.contains(&0)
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
    fn search(&self, text: &mut Text<'_, u8>) -> std::io::Result<()> {
        if self.mode == Mode::Lines && self.args.output.max_count != Some(1) {
            check_apart(text)?;
        }
        if self.rest.as_ref().is_some_and(|rest| !rest.check_apart(text)) {
            return Ok(());
        }
        let (source, path) = (text.source(), self.name_of(text.source()));
        // The name of an archive's member may hold control characters.
        let escaped = (!source.members().is_empty()).then(|| escape::text(path));
        let mut printer = Printer::new(&self.format, escaped.as_ref().map_or(path, String::as_bytes), text);
        let summary = match self.args.output.json {
            true => self.read(
                text,
                &mut Json { path, origins: &self.origins, pages: printer.pages, crlf: self.args.files.crlf },
            ),
            false => self.read(text, &mut printer),
        };
        self.stats.iter().for_each(|stats| stats.add(&summary));
        let (out, found) = (&mut text.out, summary.count > 0);

        match self.mode {
            Mode::Count => printer.count(out, summary.count),
            Mode::Names { with_match } if with_match == found => printer.name(out),
            Mode::Lines
                if (summary.binary_matches || printer.withheld)
                    && self.args.files.binary() == Binary::Reported =>
            {
                out.notice(Notice::remark(source, "binary file matches"));
                self.format.follows_a_group(out);
            }
            Mode::Quiet if found => quit_with_success(out, self.stats.as_ref()),
            _ => {}
        }
        if found && !self.found.load(Relaxed) {
            self.found.store(true, Relaxed);
        }
        Ok(())
    }

    fn read(&self, text: &mut Text<'_, u8>, printer: &mut impl lines::Printer<u8>) -> Summary {
        let Some(rest) = &self.rest else { return self.searcher.search(text, printer) };
        let mut printer = WithRest::new(printer, rest);
        let summary = self.searcher.search(text, &mut printer);
        printer.finish(&mut text.out);
        summary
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
        if !self.args.output.no_messages || notice.kind() == NoticeKind::Remark {
            messages::tell_as(escape::text(self.name_of(notice.source())), notice);
        }
    }
}
