//! The command line: parsing, dispatch and the exit code.

use std::ffi::OsString;
use std::io;
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{Outcome, escape, getopt, help, messages, output, stderr};

const HELP_WIDTH: usize = 110;
const EXAMPLES: &str = "\
Examples:
  igla grep -n timeout server.log        lines that hold a string, as grep -F prints them
  igla grep -r -f hashes.txt logs/       lines that hold any string of a list
  igla find --tally -f names.txt book/   how often each string of a list occurs
  igla find -h                           the usual flags of a command; --help has them all

Exit code: 0 if something was found or done, 1 if nothing was found, 2 on any error.";

/// Exact string search: one pattern or ten million.
#[derive(Parser)]
#[command(name = "igla", version, after_help = EXAMPLES, max_term_width = HELP_WIDTH)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Grep(Box<crate::grep::Args>),
    Find(Box<crate::find::Args>),
    Replace(Box<crate::replace::Args>),
    Reads(Box<crate::reads::Args>),
    Index(Box<crate::index::Args>),
    Reuse(Box<crate::reuse::Args>),
    /// Show the tables and steps of a classic algorithm
    Explain(crate::explain::Args),
    /// Time the classic algorithms, and count their comparisons
    Compare(crate::compare::Args),
    /// Write the man pages or a shell's completions
    Generate(crate::manual::Args),
}

impl Command {
    fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Self::Grep(args) => crate::grep::run(*args),
            Self::Find(args) => crate::find::run(*args),
            Self::Replace(args) => crate::replace::run(*args),
            Self::Reads(args) => crate::reads::run(*args),
            Self::Index(args) => crate::index::run(*args),
            Self::Reuse(args) => crate::reuse::run(*args),
            Self::Explain(args) => crate::explain::run(args),
            Self::Compare(args) => crate::compare::run(args),
            Self::Generate(args) => crate::manual::run(args, Cli::command()),
        }
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run(&Vec::from_iter(std::env::args_os())).into()
}

/// Runs a command line, whose first word is the program's name, and returns the exit code. It may also end the process.
pub fn run(args: &[OsString]) -> u8 {
    let result = parse(args).run();
    output::flush();
    let code = match result {
        Ok(Outcome::NothingFound) => 1,
        Ok(Outcome::Success) => 0,
        Err(error) if is_closed_pipe(&error) => 0,
        Err(error) => {
            messages::error(format_args!("{error:#}"));
            2
        }
    };
    if stderr::failed() { 2 } else { code }
}

fn parse(args: &[OsString]) -> Command {
    // Scripts run these two in loops, so they skip building the flags of all the other commands.
    let parsed = match args.get(1).and_then(|name| name.to_str()) {
        Some("grep") if !is_bare(&args[2..]) => parse_alone("igla grep", &args[2..]).map(Command::Grep),
        Some("find") if !is_bare(&args[2..]) => parse_alone("igla find", &args[2..]).map(Command::Find),
        _ => parse_any(args.to_vec()),
    };
    parsed.unwrap_or_else(|error| {
        let error = short_help_if_asked(error, args);
        print_usage(&error, args);
        if matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument) {
            suggest_a_search(args);
        }
        std::process::exit(error.exit_code())
    })
}

fn parse_alone<A: clap::Args>(name: &'static str, args: &[OsString]) -> Result<A, clap::Error> {
    let command = clap::Command::new(name).bin_name(name).no_binary_name(true).max_term_width(HELP_WIDTH);
    // Freeing the flags one by one would be a twentieth of a short run.
    let mut command = ManuallyDrop::new(A::augment_args(command));
    let args = getopt::rewrite(&command, args.iter().cloned());
    A::from_arg_matches_mut(&mut ManuallyDrop::new(command.try_get_matches_from_mut(args)?))
}

fn parse_any(mut args: Vec<OsString>) -> Result<Command, clap::Error> {
    let root = Cli::command();
    let (command, name, rest) = innermost(&root, &args);
    if rest.is_empty() || (is_bare(rest) && command.is_disable_help_flag_set()) {
        return Err(help::short(command, &name, false));
    }
    let depth = args.len() - rest.len();
    if command.get_arguments().any(|arg| arg.get_short() == Some('e')) {
        let rest = args.split_off(depth);
        args.extend(getopt::rewrite(command, rest));
    }
    Ok(Cli::from_arg_matches_mut(&mut root.try_get_matches_from(args)?)?.command)
}

/// The subcommand that a command line runs, its full name, and its own arguments.
fn innermost<'a, 'b>(
    root: &'a clap::Command,
    args: &'b [OsString],
) -> (&'a clap::Command, String, &'b [OsString]) {
    let (mut command, mut name, mut rest) = (root, "igla".to_owned(), args.get(1..).unwrap_or_default());
    while let Some(inner) = rest.first().and_then(|word| command.find_subcommand(word)) {
        (command, name, rest) = (inner, format!("{name} {}", inner.get_name()), &rest[1..]);
    }
    (command, name, rest)
}

/// Whether a subcommand is given nothing to work on. In `grep`, `-h` is GNU's flag, and asks for no help.
fn is_bare(args: &[OsString]) -> bool {
    args.is_empty() || args == ["-h"]
}

/// Clap has one help, which is the whole one, for `-h`, `--help` and the command `help`.
fn short_help_if_asked(error: clap::Error, args: &[OsString]) -> clap::Error {
    if error.kind() != ErrorKind::DisplayHelp {
        return error;
    }
    let root = Cli::command();
    let (command, name, rest) = innermost(&root, args);
    let is_whole = command.is_disable_help_flag_set()
        || rest.iter().any(|arg| arg == "--help" || (arg == "help" && command.has_subcommands()));
    if is_whole { error } else { help::short(command, &name, true) }
}

/// Prints help or a usage error. The latter quotes arguments, which may hold anything.
fn print_usage(error: &clap::Error, args: &[OsString]) {
    let is_harmless = |arg: &OsString| arg.to_str().is_some_and(|arg| escape::text(arg) == arg);
    if !error.use_stderr() || args.iter().all(is_harmless) {
        let _ = error.print();
    } else {
        let lines = error.render().ansi().to_string();
        let lines: Vec<_> = without_styles(&lines).split('\n').map(escape::text).collect();
        let _ = io::Write::write_all(&mut io::stderr(), lines.join("\n").as_bytes());
    }
}

/// Takes out the sequences that set a colour or a weight.
fn without_styles(text: &str) -> String {
    let mut parts = text.split('\x1b');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |done, part| {
        let rest = part.strip_prefix('[').map(|code| code.trim_start_matches(|c: char| c.is_ascii_digit()));
        match rest.and_then(|rest| rest.strip_prefix('m')) {
            Some(rest) => done + rest,
            None => done + "\x1b" + part,
        }
    })
}

/// Answers `igla PATTERN FILE`, typed from habit.
fn suggest_a_search(args: &[OsString]) {
    let first = args.get(1).cloned().unwrap_or_default();
    if !Command::has_subcommand(&first.to_string_lossy()) {
        messages::note(
            "to search, use `igla grep PATTERN FILE` for lines or `igla find PATTERN FILE` for offsets",
        );
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>()).any(output::is_closed)
}
