//! `igla grep`: lines, with the flags, output and exit codes of GNU `grep -F`.
//!
//! `select` finds a chunk's lines on any thread; `file` and `lines` take the chunks of a file in
//! order; `format` prints a line.

mod args;
mod colors;
mod file;
mod filter;
mod format;
mod lines;
mod prune;
mod select;

use std::fmt::Display;
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::ensure;
use igla::Rule;

use crate::args::MatchArgs;
use crate::patterns::{Patterns, Syntax};
use crate::scan::{Job, LineEnds, Out, Scan};
use crate::walk::{Source, WalkError};
use crate::{Outcome, escape, messages, output, progress};
pub(crate) use args::Args;
use args::{BinaryFiles, ContextArgs, OutputArgs, When};
use colors::Colors;
use file::FileReport;
use format::{Format, Printer};
use lines::Context;
use select::{Selected, Selector};

/// What is printed of a file.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Lines,
    Count,
    Names { with_match: bool },
    Quiet,
}

/// A run, as all its threads see it.
struct Grep {
    selector: Selector,
    mode: Mode,
    format: Format,
    context: Option<Context>,
    binary_files: BinaryFiles,
    label: Option<Vec<u8>>,
    /// The folder `.` is searched without having been named, and is left out of paths.
    implicit_folder: bool,
    no_messages: bool,
    found: AtomicBool,
    had_group: AtomicBool,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    ensure!(
        !args.extended_regexp,
        "-E, -G and -P ask for regular expressions, and igla searches literal strings only"
    );
    let patterns = args.patterns.load(&mut args.operands, Syntax::Grep, &args.files.input)?;
    let mode = Mode::of(&args.output);
    if cannot_select(&args, &patterns) && mode != (Mode::Names { with_match: false }) {
        return Ok(Outcome::NothingFound);
    }
    let implicit_folder = args.operands.is_empty() && args.files.recurses();
    let operands = if implicit_folder { vec![".".into()] } else { std::mem::take(&mut args.operands) };
    let several = operands.len() > 1;
    let walk = filter::walk(operands, &args.files, implicit_folder)?;
    let format = format(&args, several || (args.files.recurses() && walk.is_many()));
    let selector = selector(&args, &patterns, mode, &format)?;
    let scan = Scan {
        threads: args.files.threads,
        decoding: args.files.input.decoding(args.matching.needs_encoding(&patterns)),
        decompress: args.files.decompress,
        line_buffered: args.output.line_buffered,
    };
    drop(patterns);
    let grep = Grep {
        selector,
        mode,
        format,
        context: context(&args.context),
        binary_files: args.files.binary_files(),
        label: args.output.label.map(|label| label.as_bytes().to_vec()),
        implicit_folder,
        no_messages: args.output.no_messages,
        found: AtomicBool::new(false),
        had_group: AtomicBool::new(false),
    };
    scan.run(walk, |job, source| match source {
        Ok(source) => grep.search(job, &source),
        Err(error) => grep.report_walk_error(&mut job.out, &error),
    });
    Ok(Outcome::found(grep.found.load(Relaxed)))
}

/// The cases in which GNU grep reads nothing and prints nothing, not even a count.
fn cannot_select(args: &Args, patterns: &Patterns) -> bool {
    let anywhere = !args.line_regexp && !args.matching.whole_words;
    let hopeless = if args.invert_match { patterns.has_empty() && anywhere } else { !patterns.has_empty() };
    args.output.max_count == Some(0) || (patterns.is_empty() && hopeless)
}

fn format(args: &Args, many_files: bool) -> Format {
    let flags = &args.output;
    let capable = || output::is_terminal() && std::env::var_os("TERM").is_some_and(|name| name != "dumb");
    let colored = flags.color == Some(When::Always) || (flags.color == Some(When::Auto) && capable());
    Format {
        with_name: flags.with_filename || (many_files && !flags.no_filename),
        number: flags.line_number,
        offset: flags.byte_offset,
        only_matching: flags.only_matching,
        initial_tab: flags.initial_tab,
        nul_after_name: flags.null,
        colors: if colored { Colors::from_environment(args.invert_match) } else { Colors::default() },
        colored,
    }
}

fn selector(args: &Args, patterns: &Patterns, mode: Mode, format: &Format) -> anyhow::Result<Selector> {
    let prints_lines = mode == Mode::Lines;
    let shows_matches = prints_lines && (format.only_matching || format.colored);
    let binary_files = args.files.binary_files();
    let terminator = if args.files.null_data { 0 } else { b'\n' };
    let matching = MatchArgs { whole_words: args.matching.whole_words && !args.line_regexp, ..args.matching };
    let rule = if shows_matches { Rule::Longest } else { Rule::All };
    let builder = matching.builder(rule)?.threads(args.files.threads.for_building(patterns.len()));
    let pruned =
        if shows_matches || args.line_regexp { None } else { prune::prune(patterns.as_lines(), matching)? };
    let can_match = |pattern: &&[u8]| !args.files.null_data || !pattern.contains(&0);
    let matcher = match &pruned {
        Some(list) => builder.build(prune::lines(list).filter(can_match))?,
        None if args.files.null_data => builder.build(patterns.iter().filter(can_match))?,
        None => builder.build(patterns.iter())?,
    };
    let max_count = args.output.max_count.unwrap_or(u64::MAX);
    let skips_binary = binary_files == BinaryFiles::WithoutMatch;
    Ok(Selector {
        matcher,
        ends: LineEnds { terminator, nul: terminator != 0 && binary_files != BinaryFiles::Text },
        whole_lines: args.line_regexp,
        whole_words: matching.whole_words,
        invert: args.invert_match,
        has_empty: patterns.has_empty(),
        ignore_cr: patterns.had_crlf(),
        limit: if prints_lines || mode == Mode::Count { max_count } else { max_count.min(1) },
        keep_runs: prints_lines || skips_binary || (mode == Mode::Count && max_count < u64::MAX),
        keep_matches: shows_matches && !args.invert_match,
        number_lines: prints_lines && format.number,
        check_encoding: prints_lines && binary_files != BinaryFiles::Text,
        nul_carries_on: prints_lines || skips_binary,
        has_context: context(&args.context).is_some(),
    })
}

fn context(args: &ContextArgs) -> Option<Context> {
    let (before, after) = (args.before_context.or(args.context), args.after_context.or(args.context));
    let separator = args.group_separator.as_ref().map_or(&b"--"[..], |separator| separator.as_bytes());
    before.or(after).map(|_| Context {
        before: before.unwrap_or(0),
        after: after.unwrap_or(0),
        separator: (!args.no_group_separator).then(|| separator.to_vec()),
    })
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

impl Grep {
    fn search(&self, job: &mut Job<'_, Selected>, source: &Source) {
        let name = self.name_of(source);
        let stored = match job.open(source) {
            Ok(stored) => stored,
            Err(error) => return self.fail(&mut job.out, name, error),
        };
        if self.mode == Mode::Lines && self.selector.limit > 1 && stored.is_also_the_output() {
            return self.fail(&mut job.out, name, "input file is also the output");
        }
        let size = stored.metadata().is_file().then(|| stored.metadata().len());
        let mut report = FileReport::new(self, Printer::new(&self.format, name, size));
        let read = job
            .read(source, &stored, &self.selector, |chunk, selected, out| report.take(chunk, selected, out));
        if let Err(error) = read {
            self.fail(&mut job.out, name, error);
        }
        if let (true, Some(offset), Some(size)) = (source.is_stdin(), report.stopped_at, stored.size()) {
            // The next reader of standard input goes on after the last selected line.
            let _ = stored.seek(offset.min(size));
        }
        report.close(&mut job.out, name);
        if report.count > 0 && !self.found.load(Relaxed) {
            self.found.store(true, Relaxed);
        }
        if report.count > 0 && self.mode == Mode::Quiet {
            // Under -q a selected line means success, whatever errors there were, and at once.
            job.out.send();
            progress::clear();
            std::process::exit(0);
        }
    }

    fn name_of<'a>(&'a self, source: &'a Source) -> &'a [u8] {
        match &self.label {
            Some(label) if source.is_stdin() => label,
            _ => source.name().strip_prefix(b"./").filter(|_| self.implicit_folder).unwrap_or(source.name()),
        }
    }

    /// The matches to show in a line of context, which has some only under `-v`.
    fn matches_in_context<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        let shown = self.selector.invert && (self.format.only_matching || self.format.colored);
        shown.then(|| self.selector.matches_in(&line[..line.len() - 1])).into_iter().flatten()
    }

    fn report_walk_error(&self, out: &mut Out<'_>, error: &WalkError) {
        let name = self.name_of(&error.source);
        if !error.is_loop {
            self.fail(out, name, &error.cause);
        } else if !self.no_messages {
            out.note(format_args!("{}: warning: {}", escape::text(name), error.cause));
        }
    }

    fn fail(&self, out: &mut Out<'_>, name: &[u8], cause: impl Display) {
        if self.no_messages {
            messages::set_failed(true)
        } else {
            out.error(format_args!("{}: {cause}", escape::text(name)))
        }
    }
}
