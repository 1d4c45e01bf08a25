//! `igla explain`: the tables and steps of a classic algorithm.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{anyhow, bail, ensure};
use clap::ColorChoice;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use igla_textbook::{Algorithm, Codes, Hashing, Lesson};

use crate::args::{InputArgs, PatternArgs};
use crate::page::{Page, Replaces};
use crate::{Outcome, escape, output};
use igla_files::lists::Syntax;

const EXAMPLES: &str = "\
With no TEXT, only the tables are shown. suffix-tree, suffix-array and fm-index can be given a TEXT and no pattern. \
Positions count characters, from 0. Limits: 1,000 characters of text, 200 of patterns, 20,000 steps.

Examples:
  igla explain kmp abab abaabababa
  igla explain kmp abacabab --from 1
  igla explain z ab abaab --joined
  igla explain boyer-moore GCAGAGAG GCATCGCAGAGAGTATACAGTACG --html steps.html
  igla explain rabin-karp 31415 2359023141526739921 --base 10 --modulus 13 --codes digits
  igla explain aho-corasick -e he -e she -e his -e hers ushers";

/// The arguments of `igla explain`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "\
igla explain [OPTIONS] ALGORITHM PATTERN [TEXT]
       igla explain [OPTIONS] ALGORITHM (-e PATTERN | -f LIST)... [TEXT]")]
pub struct Args {
    /// The algorithm; rabin-karp, aho-corasick, wu-manber and the three indexes take several patterns
    #[arg(value_parser = algorithm_names(), ignore_case = true)]
    algorithm: Algorithm,
    /// The pattern, and then the text itself, not a file; with -e or -f, give only the text
    #[arg(value_name = "PATTERN TEXT")]
    operands: Vec<OsString>,
    #[command(flatten)]
    patterns: PatternArgs,
    /// Stop at the first match
    #[arg(long)]
    first: bool,
    /// Count positions from 0 or from 1; JSON always counts from 0
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=1))]
    from: u8,
    /// Run on UTF-8 bytes instead of characters, so that hashes and positions are those of bytes
    #[arg(long)]
    bytes: bool,
    /// For z and kmp: build one table of the pattern, a separator and the text, and read the matches from it
    #[arg(long)]
    joined: bool,
    /// Print the matches, counts, tables and steps as JSON
    #[arg(long)]
    json: bool,
    /// Write a page that replays the steps to FILE; - is standard output
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    html: Option<PathBuf>,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "always")]
    color: ColorChoice,
    #[command(flatten)]
    hashing: HashArgs,
}

/// Rabin-Karp's `--base`, `--modulus` and `--codes`.
#[derive(Clone, Copy, clap::Args)]
#[command(about = None, long_about = None)]
pub struct HashArgs {
    /// For rabin-karp: the base of the hash [default: 256]
    #[arg(long, value_name = "N")]
    base: Option<u64>,
    /// For rabin-karp: the modulus of the hash [default: 1000000007]
    #[arg(long, value_name = "N")]
    modulus: Option<u64>,
    /// For rabin-karp: unicode (a is 97; the default), a0 (a is 0), a1 (a is 1) or digits (7 is 7)
    #[arg(long, value_name = "CODES")]
    codes: Option<Codes>,
}

impl HashArgs {
    /// The hash that the flags ask for. They are refused unless Rabin-Karp is among `algorithms`.
    pub fn hashing(self, algorithms: &[Algorithm]) -> anyhow::Result<Hashing> {
        let (Self { base, modulus, codes }, usual) = (self, Hashing::default());
        ensure!(
            algorithms.contains(&Algorithm::RabinKarp) || (base, modulus, codes) == (None, None, None),
            "--base, --modulus and --codes are only for rabin-karp"
        );
        Ok(Hashing::new(
            base.unwrap_or(usual.base()),
            modulus.unwrap_or(usual.modulus()),
            codes.unwrap_or_default(),
        )?)
    }
}

/// A clap value parser for the name of an algorithm, which lists the names in help and completions.
pub fn algorithm_names() -> impl TypedValueParser<Value = Algorithm> {
    let name = |&algorithm: &Algorithm| {
        PossibleValue::new(algorithm.name()).aliases((algorithm == Algorithm::Kmp).then_some("mp"))
    };
    PossibleValuesParser::new(Algorithm::ALL.iter().map(name)).try_map(|name| name.parse::<Algorithm>())
}

/// Runs `igla explain`.
pub fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let mut lesson = Lesson::default();
    lesson.hashing = args.hashing.hashing(&[args.algorithm])?;
    (lesson.first, lesson.from_one, lesson.bytes, lesson.joined) =
        (args.first, args.from == 1, args.bytes, args.joined);
    let is_text_alone = args.algorithm.is_index() && !args.patterns.is_given() && args.operands.len() == 1;
    let load = || args.patterns.load_plain(&mut args.operands, Syntax::Text, &InputArgs::default());
    let list = (!is_text_alone).then(load).transpose()?;
    ensure!(list.as_ref().is_none_or(|list| !list.is_empty()), "{} needs a pattern", args.algorithm);
    let patterns = list.iter().flat_map(|list| list.patterns()).map(|pattern| utf8(pattern, "pattern"));
    let patterns: Vec<&str> = patterns.collect::<Result<_, _>>()?;
    let text = match &args.operands[..] {
        [] => None,
        [text] => Some(utf8(text.as_encoded_bytes(), "text")?),
        _ => bail!("more than one text: put quotes around a pattern or text that holds spaces"),
    };
    let explanation = lesson.explain(args.algorithm, &patterns, text)?;
    if let Some(path) = &args.html {
        Page::claim(path, Replaces::AnyPage)?.write(|out| out.write_all(explanation.to_html().as_bytes()))?;
    } else if args.json {
        output::write((explanation.to_json() + "\n").as_bytes());
    } else {
        let width = terminal_size::terminal_size_of(std::io::stdout()).map_or(100, |size| size.0.0.into());
        output::write(explanation.to_text(width, wants_color(args.color)).as_bytes());
    }
    Ok(Outcome::Success)
}

fn utf8<'a>(bytes: &'a [u8], what: &str) -> anyhow::Result<&'a str> {
    std::str::from_utf8(bytes).map_err(|_| anyhow!("the {what} is not UTF-8: {}", escape::text(bytes)))
}

fn wants_color(choice: ColorChoice) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    match choice {
        ColorChoice::Auto => {
            output::is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
        }
        _ => choice == ColorChoice::Always,
    }
}
