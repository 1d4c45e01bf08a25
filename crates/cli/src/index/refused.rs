//! The flags of `igla find` that an index cannot serve. They are hidden, and exist to be refused by name.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};

const EXACT: &str = "an index finds exact bytes; `igla find` can do this";
const BYTES: &str = "an index knows byte offsets only; `igla find` can do this";
const SCAN: &str = "it belongs to scanning, with `igla find`";
const BUILD: &str = "it is a flag of `igla index build`";

enum Takes {
    Nothing,
    /// A value, of which this one asks for what the index does anyway.
    Value(Option<&'static str>),
}

const FLAGS: [(&str, Option<char>, Takes, &str); 34] = [
    ("ignore-case", Some('i'), Takes::Nothing, EXACT),
    ("whole-words", Some('w'), Takes::Nothing, EXACT),
    ("normalize", None, Takes::Nothing, EXACT),
    ("ignore-accents", None, Takes::Nothing, EXACT),
    ("word-chars", None, Takes::Value(None), EXACT),
    ("domains", None, Takes::Nothing, EXACT),
    ("unspaced", None, Takes::Nothing, EXACT),
    ("any-space", None, Takes::Nothing, EXACT),
    ("ignore-typography", None, Takes::Nothing, EXACT),
    ("ngrams", None, Takes::Value(None), EXACT),
    ("allow", None, Takes::Value(None), EXACT),
    ("allow-from", None, Takes::Value(None), EXACT),
    ("field", None, Takes::Value(None), EXACT),
    ("unescape", None, Takes::Value(None), EXACT),
    ("all-patterns", None, Takes::Nothing, SCAN),
    ("wide", None, Takes::Nothing, EXACT),
    ("list-label", None, Takes::Value(None), SCAN),
    ("archives", None, Takes::Nothing, BUILD),
    ("documents", None, Takes::Nothing, BUILD),
    ("fasta", None, Takes::Nothing, EXACT),
    ("both-strands", None, Takes::Nothing, EXACT),
    ("iupac", None, Takes::Nothing, EXACT),
    ("files-with-matches", Some('l'), Takes::Nothing, SCAN),
    ("quiet", Some('q'), Takes::Nothing, SCAN),
    ("color", None, Takes::Value(Some("never")), SCAN),
    ("rule", None, Takes::Value(Some("all")), "an index reports all occurrences; `igla find` can do this"),
    ("line-number", Some('n'), Takes::Nothing, BYTES),
    ("unit", None, Takes::Value(Some("bytes")), BYTES),
    ("algorithm", None, Takes::Value(None), SCAN),
    ("stats", None, Takes::Nothing, SCAN),
    ("threads", Some('j'), Takes::Value(None), BUILD),
    ("encoding", None, Takes::Value(None), BUILD),
    ("raw", None, Takes::Nothing, BUILD),
    ("gitignore", None, Takes::Nothing, BUILD),
];

pub(super) struct Refused;

impl clap::FromArgMatches for Refused {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        for (long, short, takes, reason) in FLAGS {
            let given = match takes {
                Takes::Nothing => matches.get_flag(long),
                Takes::Value(served) => matches.get_one::<String>(long).is_some_and(|v| Some(&**v) != served),
            };
            if given {
                let short = short.map(|short| format!(" (-{short})")).unwrap_or_default();
                let message = format!("--{long}{short} cannot be used in a search of an index: {reason}\n");
                return Err(clap::Error::raw(ErrorKind::ArgumentConflict, message));
            }
        }
        Ok(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(drop)
    }
}

impl clap::Args for Refused {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(long, short, takes, _)| {
            let action = if matches!(takes, Takes::Nothing) { ArgAction::SetTrue } else { ArgAction::Set };
            Arg::new(long).long(long).short(short).action(action).hide(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
