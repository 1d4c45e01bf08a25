//! What to look for and what to put in its place, from the three ways of saying so.

use std::ffi::OsString;

use anyhow::{Context, ensure};
use igla::{Matcher, Rule};
use igla_files::lists::{Map, Patterns, Syntax};
use igla_files::rewrite::Rules;
use igla_files::{ListReader, Source};

use super::Args;
use crate::messages;

/// Takes what belongs to the rules off the front of `operands`. Returns too whether the patterns are text, and not bytes
/// of some other kind.
pub(super) fn load(args: &Args, operands: &mut Vec<OsString>) -> anyhow::Result<(Rules, bool)> {
    ensure!(
        args.mask.is_some() || !args.patterns.is_given(),
        "-e and -f go with --mask; to replace many strings, each with its own text, use --map"
    );
    let mut reader = args.patterns.reader(&args.input);
    (reader.label, reader.decides_writing) = (args.list_label.clone(), true);
    (reader.delimiter, reader.has_header) = (args.delimiter, args.header);
    let describe = |patterns: &Patterns| {
        (
            !args.matching.crosses_lines(patterns),
            patterns.iter().all(|pattern| str::from_utf8(pattern).is_ok()),
        )
    };
    let (mut rules, (within_lines, is_text)) = if let Some(source) = args.map.as_ref().map(Source::operand) {
        let map = read_map(&source, &reader).with_context(|| source.to_string())?;
        let (matcher, traits) = (build(args, &map.keys)?, describe(&map.keys));
        (Rules::with_map(matcher, map, args.preserve_case).with_context(|| source.to_string())?, traits)
    } else {
        ensure!(
            if args.mask.is_some() { args.patterns.is_given() } else { operands.len() >= 2 },
            "give OLD and NEW, or --map FILE, or --mask TEXT with -e or -f"
        );
        let patterns = args.patterns.load_by(&reader, operands, Syntax::Text)?;
        let text = args.mask.clone().unwrap_or_else(|| operands.remove(0));
        (
            Rules::with_text(build(args, &patterns)?, text.as_encoded_bytes(), args.mask.is_some()),
            describe(&patterns),
        )
    };
    (rules.within_lines, rules.preserves_case) = (within_lines, args.preserve_case);
    Ok((rules, is_text))
}

fn read_map(source: &Source, reader: &ListReader) -> std::io::Result<Map> {
    let (map, notices) = Map::read(source, reader)?;
    notices.iter().for_each(messages::tell);
    Ok(map)
}

fn build(args: &Args, patterns: &Patterns) -> anyhow::Result<Matcher> {
    args.matching.review(patterns);
    let builder =
        args.matching.builder(Rule::Longest)?.threads(args.reach.threads().for_building(patterns.len()));
    Ok(builder.build(patterns.iter())?)
}
