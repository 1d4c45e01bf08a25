//! The options for words, spacing and typography, on examples and on every character.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla::{Error, Matcher, MatcherBuilder};

use super::oracle::{self, Options};

fn found<'a>(builder: &MatcherBuilder, patterns: &[&str], text: &'a str) -> Vec<&'a str> {
    builder.build(patterns).unwrap().find_iter_str(text).map(|found| &text[found.range()]).collect()
}

#[test]
fn a_word_character_joins_only_what_goes_on_beyond_it() {
    let matcher = Matcher::builder().word_chars(".'").build(["0.2", "don"]).unwrap();
    for (text, count) in [("0.2.", 1), (".0.2", 1), ("1.0.2", 0), ("0.2.é", 0), ("0.2..3", 1), ("don't", 0)]
    {
        assert_eq!(matcher.count(text.as_bytes()), count, "{text}");
    }
    let curly = Matcher::builder().word_chars("'").ignore_typography(true);
    assert_eq!(found(&curly, &["don"], "don’t ‘don’"), ["don"]);
    let error = Matcher::builder().word_chars(". -").build(["a"]).unwrap_err();
    assert_eq!(error, Error::SpaceInWords { character: ' ' });
}

#[test]
fn a_domain_is_found_with_its_subdomains() {
    let text = "cdn.BadFox.test/x not-badfox.test badfox.test.example.org badfox.test-site.org badfox.TEST.";
    assert_eq!(
        found(&Matcher::builder().domains(true), &["badfox.test"], text),
        ["BadFox.test", "badfox.TEST"]
    );
}

#[test]
fn scripts_without_spaces_have_an_edge_at_every_letter() {
    let builder = Matcher::builder().unspaced(true);
    assert_eq!(found(&builder, &["東京", "大学", "AI"], "東京大学のAI研究 RAIN"), ["東京", "大学", "AI"]);
    assert_eq!(found(&builder, &["ก", "กิน", "서울"], "กินข้าว 서울역"), ["กิน"]);
    assert_eq!(found(&builder.domains(true), &["a.test"], "访问a.test.然后"), ["a.test"]);
}

#[test]
fn a_match_has_a_whole_run_of_white_space() {
    let builder = Matcher::builder().any_space(true);
    assert_eq!(found(&builder, &["a\tb", " c"], "a\r\n\u{A0}b  c ab"), ["a\r\n\u{A0}b", "  c"]);
    assert_eq!(found(&builder.line_terminator(b'\n'), &["a b"], "a\nb a\t\rb"), ["a\t\rb"]);
}

#[test]
fn typography_neither_hides_a_word_nor_makes_one() {
    let builder = Matcher::builder().ignore_typography(true).whole_words(true);
    let text = "Acme™ of\u{AD}fice \u{FEFF}oﬃce\u{200B} „a–b”";
    let expected = ["Acme", "Acme™", "of\u{AD}fice", "oﬃce", "„a–b”"];
    assert_eq!(found(&builder, &["Acme", "AcmeTM", "of", "office", "\"a-b\""], text), expected);
    assert_eq!(found(&builder, &["strasse"], "straße"), [""; 0]);
    assert_eq!(found(&builder.clone().ignore_case(true), &["strasse"], "STRAẞE"), ["STRAẞE"]);
    assert_eq!(builder.build(["a", "\u{200B}"]).unwrap_err(), Error::InvisiblePattern { index: 1 });
}

#[test]
fn a_gap_over_the_limit_is_reported() {
    for (filler, pattern) in [(" ", "blue whale"), ("\u{AD}", "bluewhale")] {
        for (more, is_found) in [(0, true), (1, false)] {
            let reported = Arc::new(AtomicBool::new(false));
            let flag = reported.clone();
            let builder = Matcher::builder().any_space(true).ignore_typography(true);
            let matcher = builder.on_long_gap(move || flag.store(true, Relaxed)).build([pattern]).unwrap();
            let text = ["blue", &filler.repeat(Matcher::LONGEST_GAP / filler.len() + more), "whale"].concat();
            assert_eq!((matcher.is_match_str(&text), reported.swap(false, Relaxed)), (is_found, !is_found));
            let streamed = matcher.find_in_reader(text.as_bytes()).count();
            assert_eq!((streamed == 1, reported.load(Relaxed)), (is_found, !is_found));
        }
    }
}

/// The vector pass skips ranges of characters, and the memo stands in for working each out.
#[test]
fn every_character_folds_as_the_oracle_says() {
    let characters: Vec<char> = ('\u{80}'..='\u{FFFF}').chain('\u{1D400}'..='\u{1F2FF}').collect();
    let spaces = Options { any_space: true, ..Options::default() };
    let letters = Options { ignore_case: true, ignore_accents: true, ..spaces };
    for options in [spaces, letters, Options { ignore_typography: true, ..letters }] {
        // A spacing accent folds to a space and a mark, and two spaces would be folded once more.
        let pieces = characters.iter().map(|character| format!("  {character}\0"));
        let text: String =
            pieces.filter(|piece| !oracle::folded(piece.as_bytes(), options).starts_with(b"  ")).collect();
        let folded = oracle::folded(text.as_bytes(), options);
        let matcher = options.builder().build([&text]).unwrap();
        assert_eq!(matcher.longest(), folded.len());
        assert_eq!(matcher.lookup(&folded), Some(0));
    }
}
