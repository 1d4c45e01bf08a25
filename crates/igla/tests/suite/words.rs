//! The options for words, spacing and typography, on examples and on every character.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla::forced::{Forced, Method};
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

/// Each text needs nearly all the context that its options can call for.
#[test]
fn the_stated_context_is_enough_at_its_worst() {
    let (marks, unseen) = ("\u{1D167}".repeat(30), "\u{200B}".repeat(30));
    let joined = Matcher::builder().word_chars("𐄀");
    for (builder, pattern, text, count) in [
        (Matcher::builder().ignore_case(true), "k".repeat(200), "\u{212A}".repeat(200), 1),
        (Matcher::builder().whole_words(true), "b".into(), format!("𐐀{marks}b"), 0),
        (
            Matcher::builder().any_space(true).longest_gap(900),
            "a b c".into(),
            ["a", "b", "c"].join(&" ".repeat(900)),
            1,
        ),
        (joined.clone(), "b".into(), format!("𐐀{marks}𐄀b"), 0),
        (joined.clone(), "b".repeat(200), format!("{}𐄀𐐀", "b".repeat(200)), 0),
        (joined.ignore_typography(true).longest_gap(4), "b".into(), format!("𐐀{marks}{unseen}𐄀{unseen}b"), 0),
    ] {
        let (matcher, text) = (builder.build([pattern]).unwrap(), text.as_bytes());
        let at = |start: usize| {
            let left = start.saturating_sub(matcher.context_len().min(Matcher::LOOK_BEHIND));
            let part = &text[left..text.len().min(start + 1 + matcher.context_len())];
            matcher.find_iter_in(part, start - left..start - left + 1).count()
        };
        assert_eq!((matcher.count(text), (0..text.len()).map(at).sum()), (count, count), "{builder:?}");
    }
}

#[test]
fn a_part_of_a_text_is_tested_like_a_match() {
    let matcher = Matcher::builder().whole_words(true).build(["x"]).unwrap();
    assert_eq!([0..2, 0..1, 1..2].map(|part| matcher.stands_alone(b"ab c", part)), [true, false, false]);
}

/// A pattern that begins another is left out of that one's chain where the folded bytes say that it cannot match. Each
/// piece here is the only thing in its text that says otherwise, and comes both near the end and far from it.
#[test]
fn a_pattern_within_a_longer_one_is_judged_by_the_text() {
    let unseen = "\u{200B}".repeat(31);
    let pieces = [
        "™",
        "™\u{301}",
        "㎮",
        "Ⓐ",
        "½",
        "ĳ",
        "…",
        ".\u{301}",
        "≠",
        "東",
        "東\u{301}",
        "กิ",
        "     ",
        "      ",
        &unseen,
    ];
    let one_group = Forced { method: Some(Method::Teddy { probes: 1 }), ..Forced::default() };
    let words = Options { whole_words: true, ..Options::default() };
    for options in [
        Options { ignore_typography: true, ..words },
        Options { ignore_accents: true, word_chars: Some("."), ..words },
        Options { unspaced: true, ..words },
        Options { any_space: true, longest_gap: Some(5), ..words },
    ] {
        for (piece, padding) in pieces.into_iter().flat_map(|piece| [(piece, 0), (piece, 200)]) {
            let folded =
                String::from_utf8(oracle::folded(format!("ab{piece}cd").as_bytes(), options)).unwrap();
            let ends = (1..=folded.len()).filter_map(|end| folded.get(..end));
            let patterns = Vec::from_iter(ends.map(Vec::from));
            let (matcher, text) = (
                options.builder().force(one_group).build(&patterns).unwrap(),
                format!("ab{piece}cd{}", "!".repeat(padding)),
            );
            // The first search makes the room that the fast path needs.
            for _ in 0..2 {
                let found = matcher.find_iter(text.as_bytes()).map(|m| (m.pattern(), m.start(), m.end()));
                assert_eq!(
                    Vec::from_iter(found),
                    oracle::matches(&patterns, text.as_bytes(), options),
                    "{piece} {options:?}"
                );
            }
        }
    }
}

#[test]
fn a_piece_of_a_character_is_not_found_in_a_string() {
    let matcher = Matcher::new([b"\xc5"]).unwrap();
    assert!(matcher.is_match("ż".as_bytes()) && !matcher.is_match_str("ż"));
}

/// Folding changes the letter that ends these lines, and excerpts of a text leave line ends out.
#[test]
fn lines_are_those_of_the_text_and_not_of_its_folded_copy() {
    for eager in [false, true] {
        let builder = Matcher::builder().ignore_case(true).force(Forced { eager, ..Forced::default() });
        let matcher = builder.build(["ab", "cd", "ef"]).unwrap();
        for end in ['\n', 'X', 'x'] {
            let text = format!("ab cd ef {}{end}", ".".repeat(20)).repeat(300);
            assert_eq!(matcher.find_lines(text.as_bytes(), end as u8).count(), 300, "{end:?}");
        }
    }
}
