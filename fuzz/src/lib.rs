//! What the fuzz targets share.

#[path = "../../crates/igla/tests/suite/oracle.rs"]
pub mod oracle;
pub mod text;

/// The matches that the engine gives, in the oracle's form.
pub fn found(matches: impl IntoIterator<Item = igla::Match>) -> Vec<oracle::Found> {
    matches.into_iter().map(|m| (m.pattern(), m.start(), m.end())).collect()
}

/// The oracle's options for a rule of the engine and the flags for case, words, normal form and accents.
pub fn options(rule: igla::Rule, flags: [bool; 4]) -> oracle::Options {
    let [ignore_case, whole_words, normalize, ignore_accents] = flags;
    let rule = match rule {
        igla::Rule::All => oracle::Rule::All,
        igla::Rule::Longest => oracle::Rule::Longest,
        igla::Rule::First => oracle::Rule::First,
        other => panic!("the oracle lacks the rule {other}"),
    };
    oracle::Options { rule, ignore_case, whole_words, normalize, ignore_accents }
}
