//! The short help: one screen, with the flags that most people need. It is cut from the whole help when it is wanted.
//!
//! A flag's help is shown up to its first semicolon, so that much should fit on one line.

use clap::{Arg, ArgAction, Command};

const WIDTH: usize = 80;

/// The arguments that each command shows, by their ids. A command that is not here shows all of them.
const SHOWN: [(&str, &str); 11] = [
    (
        "igla grep",
        "pattern list ignore_case whole_words line_regexp invert_match field count files_with_matches \
         only_matching line_number context recursive decompress",
    ),
    (
        "igla find",
        "pattern list ignore_case whole_words hex rule field count files_with_matches tally missing \
         line_number around json",
    ),
    (
        "igla replace",
        "map mask pattern list ignore_case whole_words preserve_case field in_place dry_run diff",
    ),
    (
        "igla reads",
        "pattern list kmers iupac by_name forward invert_match count output rest mates mates_output interleaved",
    ),
    ("igla index build", "paths output memory include exclude gitignore archives documents raw"),
    ("igla index count", "index operand pattern list hex tally missing json"),
    ("igla index find", "index operand pattern list hex max_count around json"),
    ("igla index longest", "index file min_length json"),
    (
        "igla reuse",
        "paths against template min_words min_share max_gap discount_quoted group_by_folder field html csv json",
    ),
    ("igla explain", "algorithm operands pattern list first from html json"),
    ("igla compare", "pattern list experiment algorithm runs html csv json"),
];

/// The short help of the command that is run as `name`, in the form in which clap gives help. If it `is_asked` for, it goes
/// to standard output. Otherwise it answers a command line that lacks everything, and is an error.
pub fn short(command: &Command, name: &str, is_asked: bool) -> clap::Error {
    let mut command = command.clone().mut_args(first_clause);
    if let Some((_, ids)) = SHOWN.iter().find(|(own, _)| *own == name) {
        command = command.mut_args(|arg| arg.hide(true));
        for (place, id) in ids.split(' ').enumerate() {
            command = command.mut_arg(id, |arg| arg.hide(false).display_order(place));
        }
    }
    let inner = if command.has_subcommands() { " COMMAND" } else { "" };
    let command = command
        .bin_name(name)
        .after_help(format!("For all flags, and examples, run `{name}{inner} --help`."))
        .max_term_width(WIDTH)
        .disable_help_flag(true)
        .disable_help_subcommand(true)
        .disable_version_flag(true)
        .arg_required_else_help(true)
        .args(is_asked.then(|| Arg::new("short_help").short('h').action(ArgAction::HelpShort).hide(true)));
    let line = [name].into_iter().chain(is_asked.then_some("-h"));
    command.try_get_matches_from(line).expect_err("both lines ask for help")
}

fn first_clause(arg: Arg) -> Arg {
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    let clause = help.split("; ").next().unwrap_or_default().to_owned();
    arg.help(clause).help_heading(None)
}

/// For clap's `mut_args`: leaves shared flags out of all the help of one command. They still work.
pub fn hide(ids: &[&str]) -> impl FnMut(Arg) -> Arg {
    move |arg| if ids.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }
}
