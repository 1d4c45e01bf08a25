//! Groups of flags that subcommands share, each for `#[command(flatten)]`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::{ArgMatches, Command, FromArgMatches};
use igla_files::lists::{Syntax, Unsure};
use igla_files::{Column, Decoding, Files, List, ListReader, Source, WholeText};

use crate::messages;

/// Repeatable flags whose values count in the order of the command line, whichever flag gave them.
pub trait InOrder: clap::Args {
    /// One value of any of the flags.
    type Item;

    /// Each flag's id, with its values.
    fn take_values(&mut self) -> Vec<(&'static str, Vec<Self::Item>)>;
}

/// The flags `F`, with their values merged into one sequence.
pub struct Placed<F: InOrder> {
    pub(crate) items: Vec<F::Item>,
    flags: F,
}

impl<F: InOrder> FromArgMatches for Placed<F> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = F::from_arg_matches(matches)?;
        let placed = |(id, values)| matches.indices_of(id).into_iter().flatten().zip(values);
        let mut items: Vec<_> = flags.take_values().into_iter().flat_map(placed).collect();
        items.sort_by_key(|&(place, _)| place);
        Ok(Self { items: items.into_iter().map(|(_, item)| item).collect(), flags })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl<F: InOrder> clap::Args for Placed<F> {
    fn augment_args(command: Command) -> Command {
        F::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        F::augment_args_for_update(command)
    }
}

pub const NEEDS_LIST: &str = "--clean-list, --list-field and --list-label need -f LIST";

/// `-e`, `-f` and how lists are read.
pub type PatternArgs = Placed<PatternFlags>;

pub enum Given {
    Pattern(OsString),
    List(PathBuf),
}

#[derive(clap::Args)]
pub struct PatternFlags {
    /// Search for PATTERN; it may begin with a dash; can be repeated
    #[arg(short = 'e', long, alias = "regexp", value_name = "PATTERN", allow_hyphen_values = true)]
    pattern: Vec<OsString>,
    /// Search for each line of the file LIST; - is standard input; can be repeated
    #[arg(short = 'f', long = "file", value_name = "LIST", allow_hyphen_values = true)]
    list: Vec<PathBuf>,
    /// Trim the lines of a list, and skip those that are empty or begin with #; with --domains, read blocklists too
    #[arg(long)]
    clean_list: bool,
    /// Read each list as a table or as JSON, and take the patterns from this column or key; can be repeated
    #[arg(long, value_name = "N|NAME")]
    list_field: Vec<Column>,
    /// The encoding of the lists; without it, that of a list that is not UTF-8 is guessed
    #[arg(long, value_name = "NAME")]
    list_encoding: Option<Decoding>,
}

impl PatternArgs {
    /// Whether there was a `-e` or a `-f`.
    pub fn is_given(&self) -> bool {
        !self.items.is_empty()
    }

    /// Reads the patterns. With no `-e` or `-f`, the pattern is the first of `operands`, which is
    /// removed. Declare the operands as `Vec<OsString>`: clap refuses an empty `PathBuf`.
    pub fn load(
        &self,
        reader: &ListReader,
        operands: &mut Vec<OsString>,
        syntax: Syntax,
    ) -> anyhow::Result<List> {
        let mut patterns = List::new(syntax);
        if !self.is_given() {
            ensure!(
                !operands.is_empty(),
                "no pattern: give one as the first operand, with -e PATTERN or with -f LIST"
            );
            patterns.add_argument(operands.remove(0).as_encoded_bytes())?;
        }
        let added = self.items.iter().try_for_each(|given| match given {
            Given::Pattern(pattern) => patterns.add_argument(pattern.as_encoded_bytes()),
            Given::List(path) => reader.add(Source::operand(path), &mut patterns),
        });
        patterns.notices().iter().for_each(messages::tell_of_list);
        added.map(|()| patterns).map_err(messages::of_list)
    }

    /// The same, for a command that needs to say no more of the lists.
    pub fn load_plain(
        &self,
        operands: &mut Vec<OsString>,
        syntax: Syntax,
        input: &InputArgs,
    ) -> anyhow::Result<List> {
        self.check_lists(false)?;
        self.load(&self.reader(input, Unsure::Guess), operands, syntax)
    }

    /// Refuses flags that describe a list where there is none. `--clean-list` may be meant for one of allowed phrases.
    pub fn check_lists(&self, has_allowed: bool) -> anyhow::Result<()> {
        let needs_list = self.is_table() || (self.flags.clean_list && !has_allowed);
        ensure!(!needs_list || self.lists().next().is_some(), "{NEEDS_LIST}");
        Ok(())
    }

    /// Whether a list is anything else than plain lines.
    pub fn describes_list(&self) -> bool {
        self.flags.clean_list || self.is_table()
    }

    pub fn is_table(&self) -> bool {
        !self.flags.list_field.is_empty()
    }

    /// How to read a list or a map. Of `input`, `--raw` holds for lists too, and `--encoding` for those not in UTF-8.
    pub fn reader(&self, input: &InputArgs, unsure: Unsure) -> ListReader {
        self.line_reader(input, unsure).fields(self.flags.list_field.clone())
    }

    /// The same for a list that is no table, whatever the others are.
    pub fn line_reader(&self, input: &InputArgs, unsure: Unsure) -> ListReader {
        List::reader().decoding(self.list_decoding(input)).clean(self.flags.clean_list).unsure(unsure)
    }

    pub fn list_decoding(&self, input: &InputArgs) -> Decoding {
        match (self.flags.list_encoding, input.encoding) {
            (Some(decoding), _) => decoding,
            _ if input.raw => Decoding::Raw,
            (_, Some(Decoding::Named(encoding))) if encoding.is_ascii_compatible() => {
                Decoding::Utf8Or(encoding)
            }
            _ => Decoding::Guess,
        }
    }

    /// The files given with `-f`.
    pub fn lists(&self) -> impl Iterator<Item = &Path> {
        self.items.iter().filter_map(|given| match given {
            Given::Pattern(_) => None,
            Given::List(path) => Some(path.as_path()),
        })
    }
}

/// Which listed pattern each searched one stands for: see [`List::aliases`].
pub struct Origins {
    /// So many stand for themselves.
    listed: usize,
    of_others: Vec<usize>,
}

impl Origins {
    pub fn new(list: &List) -> Self {
        Self { listed: list.len(), of_others: list.aliases().iter().map(|alias| alias.0).collect() }
    }

    /// For a matcher that has only some of the searched patterns.
    pub fn of_some(list: &List, is_kept: impl Fn(&[u8]) -> bool) -> Self {
        let (all, kept) =
            (Self::new(list), list.searched().enumerate().filter(|(_, pattern)| is_kept(pattern)));
        Self { listed: 0, of_others: kept.map(|(place, _)| all.of(place)).collect() }
    }

    #[inline]
    pub fn of(&self, pattern: usize) -> usize {
        pattern.checked_sub(self.listed).map_or(pattern, |other| self.of_others[other])
    }
}

/// Refuses to search standard input after a list has used it up.
pub fn check_stdin<'a>(mut lists: impl Iterator<Item = &'a Path>, texts: &[OsString]) -> anyhow::Result<()> {
    let is_stdin = |path: &Path| path == "-" || path == "/dev/stdin";
    let is_text = texts.is_empty() || texts.iter().any(|text| is_stdin(text.as_ref()));
    ensure!(!(is_text && lists.any(is_stdin)), "standard input holds the patterns, so name a file to search");
    Ok(())
}

impl InOrder for PatternFlags {
    type Item = Given;

    fn take_values(&mut self) -> Vec<(&'static str, Vec<Given>)> {
        vec![
            ("pattern", self.pattern.drain(..).map(Given::Pattern).collect()),
            ("list", self.list.drain(..).map(Given::List).collect()),
        ]
    }
}

/// `--encoding` and `--raw`.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct InputArgs {
    /// The encoding of texts that have no byte-order mark, such as windows-1250 or utf-16le; with auto, it is guessed
    /// for every text that is not UTF-8
    #[arg(long, value_name = "NAME", conflicts_with = "raw")]
    pub encoding: Option<Decoding>,
    /// Read files as plain bytes; nothing is decompressed or decoded
    #[arg(long)]
    pub raw: bool,
}

impl InputArgs {
    /// How to read texts; `guess` says whether an unmarked one that is not UTF-8 is guessed.
    pub fn decoding(&self, guess: bool) -> Decoding {
        let unnamed = if guess { Decoding::Guess } else { Decoding::Marked };
        if self.raw { Decoding::Raw } else { self.encoding.unwrap_or(unnamed) }
    }

    /// One whole text of up to `limit` bytes.
    pub fn read(&self, source: &Source, guess: bool, limit: usize) -> anyhow::Result<WholeText> {
        let mut reader =
            Files::default().decoding(self.decoding(guess)).open(source.clone()).context(source.clone())?;
        let text = reader.read_whole(limit);
        reader.notices().iter().for_each(messages::tell);
        text.context(source.clone())
    }
}
