//! Inputs that make a careless search quadratic, and a bound on the work that ours does on them.

use igla::forced::steps;
use igla::{Matcher, Rule};

/// Runs a search of `text`, which may take `most` steps for each of its bytes.
fn bounded<T>(text: &[u8], most: usize, search: impl FnOnce(&[u8]) -> T) -> T {
    let before = steps();
    let result = search(text);
    let taken = steps() - before;
    assert!(taken > 0 || !cfg!(debug_assertions), "no step was counted");
    assert!(taken <= most * text.len(), "{taken} steps for {} bytes", text.len());
    result
}

/// Without the automaton this would take 10¹¹ look-ups.
#[test]
fn near_misses_exhaust_the_budget() {
    let run = |length| b"a".repeat(length);
    let patterns = [b"b", b"c"].map(|flaw| [&run(200_000)[..], flaw, &run(200_000)].concat());
    let text = [&run(3_000_000)[..], &patterns[1], &run(100)].concat();
    let matcher = Matcher::new(&patterns).unwrap();
    let found =
        bounded(&text, 8, |text| Vec::from_iter(matcher.find_iter(text).map(|m| (m.pattern(), m.range()))));
    assert_eq!(found, [(1, 3_000_000..3_400_001)]);
}

/// Each start has 1,500 occurrences, of which one counts.
#[test]
fn occurrences_that_a_rule_passes_over_cost_nothing() {
    const STARTS: usize = 1_000_000;
    for (unit, builder) in
        [("a", Matcher::builder().normalize(true)), ("a-", Matcher::builder().whole_words(true))]
    {
        let (text, list) = (unit.repeat(STARTS), (0..1500).map(|more| unit.repeat(more) + "a"));
        let matcher = builder.rule(Rule::First).build(list).unwrap();
        assert_eq!(bounded(text.as_bytes(), 32, |text| matcher.count(text)), STARTS);
        let (mut stream, mut covering) = (matcher.cover_stream(), 0);
        bounded(text.as_bytes(), 32, |text| stream.push(text, |_| covering += 1));
        stream.finish(|_| covering += 1);
        assert_eq!(covering, STARTS);
    }
}

/// Each start has 1,000 occurrences, and all end inside a word or a letter.
#[test]
fn rejected_ends_cost_nothing() {
    let (words, letters) = (Matcher::builder().whole_words(true), Matcher::builder().normalize(true));
    let both = words.clone().normalize(true);
    let (joined, typography) = (Matcher::builder().word_chars("."), words.clone().ignore_typography(true));
    let unspaced = Matcher::builder().unspaced(true).any_space(true);
    let cases =
        [("ab-", words), ("a\u{310}", letters), ("a\u{FE0F}-", both), ("ab-", typography), ("ab ", unspaced)];
    for (case, (unit, builder)) in cases.into_iter().chain([("a.b-", joined)]).enumerate() {
        let (text, list) = (unit.repeat(400_000), (0..1000).map(|more| unit.repeat(more) + "a"));
        let rule = [Rule::All, Rule::Longest, Rule::First][case % 3];
        let matcher = builder.rule(rule).build(list).unwrap();
        assert_eq!(bounded(text.as_bytes(), 32, |text| matcher.count(text)), 0);
    }
}

/// Each start has 1,000 occurrences, and all lie inside an allowed phrase.
#[test]
fn allowed_occurrences_cost_nothing() {
    let (text, list) = ("a".repeat(500_000), (1..=1000).map(|length| "a".repeat(length)));
    for rule in [Rule::All, Rule::Longest, Rule::First] {
        let matcher = Matcher::builder().rule(rule).allow(["a".repeat(20_000)]).build(list.clone()).unwrap();
        assert_eq!(bounded(text.as_bytes(), 48, |text| matcher.count(text)), 0);
    }
}

/// Every start of the text has a match, which one entry holds many times, or which all entries hold.
#[test]
fn runs_of_words_that_repeat_cost_a_step_each() {
    let (text, builder) = ("a ".repeat(200_000), Matcher::builder().ngrams(13));
    let tally = bounded(text.as_bytes(), 4, |bytes| builder.build([&text]).unwrap().tally(bytes));
    assert_eq!(tally, [200_000 - 12]);
    let entries = (0..20_000).map(|number| format!("{}{number}", &text[..26]));
    let tally = bounded(text.as_bytes(), 4, |bytes| builder.build(entries).unwrap().tally(bytes));
    assert_eq!(tally, [200_000 - 12; 20_000]);
}

/// Blocks end inside the word's characters, or before its invisible ones.
#[test]
fn a_long_word_is_read_to_its_end_once() {
    let runs = Matcher::builder().ngrams(2);
    for (unit, builder) in
        [("字", runs.clone()), ("aя", runs.clone()), ("a\u{AD}\u{AD}", runs.ignore_typography(true))]
    {
        let (text, matcher) = (unit.repeat(100_000) + " a b", builder.build(["a b"]).unwrap());
        assert_eq!(bounded(text.as_bytes(), 2, |text| matcher.count(text)), 1);
    }
}

/// Every line's first match is allowed, and one phrase is as long as a thousand lines.
#[test]
fn a_line_that_is_searched_again_costs_its_own_length() {
    let matcher = Matcher::builder().allow(["blue tit", &"q".repeat(10_000)]).build(["tit"]).unwrap();
    for (line, count) in [("blue tit\n", 0), ("blue tit, tit\n", 10_000)] {
        let text = line.repeat(10_000);
        assert_eq!(bounded(text.as_bytes(), 2, |text| matcher.find_lines(text, b'\n').count()), count);
    }
}
