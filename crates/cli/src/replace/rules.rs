//! What to look for and what to put in its place, from the three ways of saying so.

use std::ffi::OsString;

use anyhow::{Context, ensure};
use igla::{Matcher, Rule};
use igla_files::lists::{Syntax, Unsure};
use igla_files::rewrite::Rewriter;
use igla_files::{List, ListReader, Source};

use super::Args;
use crate::messages;

/// Takes what belongs to the rules off the front of `operands`. Returns too whether the patterns are text, and not bytes
/// of some other kind.
pub(super) fn load(
    args: &Args,
    delimiter: Option<u8>,
    operands: &mut Vec<OsString>,
) -> anyhow::Result<(Rewriter, bool)> {
    let masks = args.mask.is_some() || args.mask_char.is_some();
    ensure!(
        masks || !args.patterns.is_given(),
        "-e and -f go with --mask; to replace many strings, each with its own text, use --map"
    );
    let reader = args
        .patterns
        .reader(&args.input, Unsure::Refuse)
        .table(delimiter, args.header)
        .domains(args.matching.domains);
    let is_text = |patterns: &List| patterns.patterns().all(|pattern| str::from_utf8(pattern).is_ok());
    if let Some(source) = args.map.as_ref().map(Source::operand) {
        let reader = args.list_label.clone().into_iter().fold(reader, ListReader::label);
        let map = reader.read_map(source.clone()).map_err(messages::of_list)?;
        map.keys().notices().iter().for_each(messages::tell_of_list);
        let (matcher, is_text) = (build(args, map.keys())?, is_text(map.keys()));
        return Ok((Rewriter::map(&matcher, map, args.preserve_case).context(source)?, is_text));
    }
    ensure!(
        if masks { args.patterns.is_given() } else { operands.len() >= 2 },
        "give OLD and NEW, or --map FILE, or --mask TEXT with -e or -f"
    );
    let patterns = args.patterns.load(&reader, operands, Syntax::Text)?;
    let matcher = build(args, &patterns)?;
    let rewriter = match (&args.mask, args.mask_char) {
        (Some(mask), _) => Rewriter::mask(&matcher, mask.as_encoded_bytes(), args.preserve_case),
        (_, Some(character)) => Rewriter::mask_chars(&matcher, character),
        _ => Rewriter::replace(&matcher, operands.remove(0).as_encoded_bytes(), args.preserve_case),
    };
    Ok((rewriter, is_text(&patterns)))
}

fn build(args: &Args, patterns: &List) -> anyhow::Result<Matcher> {
    args.matching.review(patterns);
    let builder =
        args.matching.builder(Rule::Longest)?.threads(args.walk.threads().for_building(patterns.len()));
    Ok(builder.build(patterns.patterns()).inspect(|matcher| args.matching.review_runs(matcher))?)
}
