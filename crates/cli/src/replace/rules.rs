//! What to look for and what to put in its place, from the three ways of saying so.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use igla::{Matcher, Rule, Stream};
use igla_files::Source;
use igla_files::input::{Input, Reading};
use igla_files::lists::{Map, Patterns, Syntax, Values};

use super::Args;
use crate::{escape, messages};

const MAX_MAP_BYTES: usize = u32::MAX as usize;

pub(super) struct Rules {
    matcher: Matcher,
    /// One for each pattern, or the one mask.
    values: Values,
    masking: bool,
    /// Whether the patterns are text, and not bytes of some other kind.
    pub is_text: bool,
}

impl Rules {
    /// Takes what belongs to the rules off the front of `operands`.
    pub fn load(args: &Args, operands: &mut Vec<OsString>) -> anyhow::Result<Self> {
        ensure!(
            args.mask.is_some() || !args.patterns.is_given(),
            "-e and -f go with --mask; to replace many strings, each with its own text, use --map"
        );
        if let Some(path) = &args.map {
            return Self::from_map(args, path).with_context(|| Source::operand(path).to_string());
        }
        ensure!(
            if args.mask.is_some() { args.patterns.is_given() } else { operands.len() >= 2 },
            "give OLD and NEW, or --map FILE, or --mask TEXT with -e or -f"
        );
        let patterns = args.patterns.load(operands, Syntax::Text, &args.input)?;
        let mut values = Values::default();
        values.push(args.mask.clone().unwrap_or_else(|| operands.remove(0)).as_encoded_bytes());
        Self::new(args, &patterns, values)
    }

    fn new(args: &Args, patterns: &Patterns, values: Values) -> anyhow::Result<Self> {
        let masking = args.mask.is_some();
        let matcher = args.matching.builder(Rule::Longest)?.build(patterns.iter())?;
        let is_text = patterns.iter().all(|pattern| str::from_utf8(pattern).is_ok());
        Ok(Self { matcher, values, masking, is_text })
    }

    fn from_map(args: &Args, path: &Path) -> anyhow::Result<Self> {
        let source = Source::operand(path);
        let text = messages::reading(
            Input::open(
                &source,
                &Reading { is_list: true, ..Reading::new(args.patterns.list_decoding(&args.input)) },
            )?,
            |input| input.read_text(MAX_MAP_BYTES),
        )?;
        ensure!(
            !text.starts_with(b"PK\x03\x04") && !text.starts_with(b"\xd0\xcf\x11\xe0"),
            "this is a workbook; save the sheet as CSV"
        );
        let Map { keys, values, lines, padded_line } = Map::parse(&text, args.delimiter, args.header)?;
        drop(text);
        if keys.is_empty() {
            messages::note(format_args!("{source}: the map has no rows"));
        }
        if let Some(line) = padded_line {
            messages::note(format_args!(
                "{source}: line {line}: the space at the edge of a cell counts; if it is meant, put the cell in quotes"
            ));
        }
        let rules = Self::new(args, &keys, values)?;
        for (row, key) in keys.iter().enumerate() {
            let first = rules.matcher.lookup(key).unwrap_or(row);
            if rules.values.get(first) != rules.values.get(row) {
                bail!(
                    "line {}: \"{}\" becomes \"{}\" here, but \"{}\" on line {}",
                    lines[row],
                    escape::text(key),
                    escape::text(rules.values.get(row)),
                    escape::text(rules.values.get(first)),
                    lines[first]
                );
            }
        }
        Ok(rules)
    }

    /// A search for what is to be replaced. Under a mask its matches may overlap.
    pub fn stream(&self) -> Stream {
        if self.masking { self.matcher.cover_stream() } else { self.matcher.stream() }
    }

    /// The text that replaces a match of `pattern`.
    pub fn value(&self, pattern: usize) -> &[u8] {
        self.values.get(if self.masking { 0 } else { pattern })
    }

    /// Whether the replacements are the same bytes in UTF-8 and in any code page.
    pub fn writes_ascii(&self) -> bool {
        self.values.is_ascii()
    }
}
