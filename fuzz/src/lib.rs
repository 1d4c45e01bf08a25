//! What the fuzz targets share.

#[path = "../../crates/igla/tests/suite/options.rs"]
mod options;
#[path = "../../crates/igla/tests/suite/oracle/mod.rs"]
pub mod oracle;
pub mod text;

/// The matches that the engine gives, in the oracle's form.
pub fn found(matches: impl IntoIterator<Item = igla::Match>) -> Vec<oracle::Found> {
    matches.into_iter().map(|m| (m.pattern(), m.start(), m.end())).collect()
}

/// The oracle's options for a rule of the engine, and for flags with the bits that they have in a Python pickle.
pub fn options(rule: igla::Rule, flags: u8) -> oracle::Options<'static> {
    let rule = match rule {
        igla::Rule::All => oracle::Rule::All,
        igla::Rule::Longest => oracle::Rule::Longest,
        igla::Rule::First => oracle::Rule::First,
        other => panic!("the oracle lacks the rule {other}"),
    };
    let [
        ignore_case,
        whole_words,
        normalize,
        ignore_accents,
        domains,
        unspaced,
        any_space,
        ignore_typography,
    ] = std::array::from_fn(|bit| flags >> bit & 1 == 1);
    oracle::Options {
        rule,
        ignore_case,
        whole_words,
        normalize,
        ignore_accents,
        domains,
        unspaced,
        any_space,
        ignore_typography,
        ..Default::default()
    }
}
