//! `igla explain`.

use igla_textbook::Algorithm;
use serde_json::{Value, json};

use crate::*;

/// The JSON record for a command line whose words are separated by spaces.
fn record(words: &str) -> Value {
    let args: Vec<_> = ["explain", "--json"].into_iter().chain(words.split(' ')).collect();
    serde_json::from_str(igla(&args, "").exits(0).text()).unwrap()
}

#[test]
fn tables_and_matches_of_class_exercises() {
    let sum = "--base 1 --modulus 1000000007";
    for (words, matches, tables) in [
        ("kmp abababca ababababcaabaabababca", json!([2, 13]), json!({"prefix": [0, 0, 1, 2, 3, 4, 0, 1]})),
        ("kmp abacabacaa abacabacabacaa", json!([4]), json!({"prefix": [0, 0, 1, 0, 1, 2, 3, 4, 5, 1]})),
        ("kmp-strong GCAGAGAG GCAG", json!([]), json!({"next": [-1, 0, 0, -1, 1, -1, 1, -1, 1]})),
        ("boyer-moore GCAGAGAG GCAG", json!([]), json!({"good_suffix": [7, 7, 7, 2, 7, 4, 7, 1]})),
        ("z aabxaab aabxaabxaab", json!([0, 4]), json!({"z": [7, 1, 0, 0, 3, 1, 0]})),
        ("z a$ a$$a$", json!([0, 3]), json!({"prefix": [0, 0]})),
        ("bad-character ar rabarbar", json!([3, 6]), json!({"last": {"a": 0, "r": 1, "other": -1}})),
        ("bndm ar rabarbar", json!([3, 6]), json!({"masks": {"a": "10", "r": "01", "other": "00"}})),
        ("wu-manber ar rabarbar", json!([3, 6]), json!({"shift": {"ar": 0, "other": 1}})),
        (
            "wu-manber -e abcd -e xbcab xabcd",
            json!([1]),
            json!({"shift": {"ab": 2, "bc": 1, "ca": 0, "cd": 0, "xb": 2, "other": 3}}),
        ),
        ("suffix-array ar rabarbar", json!([3, 6]), json!({"suffix_array": [1, 6, 3, 5, 2, 7, 0, 4]})),
        (
            "fm-index ar rabarbar",
            json!([3, 6]),
            json!({"bwt": "rrbbraa$a", "smaller": {"a": 1, "b": 4, "r": 6}}),
        ),
        ("simd ar rabarbar", json!([3, 6]), json!({"anchors": [1, 0]})),
        ("kmp abacabacaba", json!([]), json!({"borders": [7, 3, 1]})),
        ("fm-index banana", json!([]), json!({"bwt": "annb$aa", "suffix_array": [6, 5, 3, 1, 0, 4, 2]})),
        ("z ab abaab --joined", json!([0, 3]), json!({"joined": "ab$abaab", "z": [8, 0, 0, 2, 0, 1, 2, 0]})),
        (
            "kmp a$ a$a$ --joined",
            json!([0, 2]),
            json!({"joined": "a$#a$a$", "prefix": [0, 0, 0, 1, 2, 1, 2]}),
        ),
        (
            "rabin-karp ż ażż --bytes",
            json!([1, 3]),
            json!({"pattern_hash": 0xC5BC, "window_hashes": [0x61C5, 0xC5BC, 0xBCC5, 0xC5BC]}),
        ),
        ("horspool abca xabca", json!([1]), json!({"shift": {"a": 3, "b": 2, "c": 1, "other": 4}})),
        ("aho-corasick -e he -e she ushers", json!([1, 2]), json!({"failure": [0, 0, 0, 0, 1, 2]})),
        (
            &format!("rabin-karp kot alamakota {sum}"),
            json!([5]),
            json!({"pattern_hash": 334, "window_hashes": [302, 314, 303, 313, 315, 334, 324]}),
        ),
        (&format!("rabin-karp abc bbbabc {sum}"), json!([3]), json!({"window_hashes": [294, 293, 293, 294]})),
        (
            "rabin-karp kot alamakota --base 31 --modulus 20011 --codes a1",
            json!([5]),
            json!({"pattern_hash": 11056, "window_hashes": [1334, 11576, 1365, 12535, 1317, 11056, 15036]}),
        ),
        (
            "rabin-karp baabcc bbaabcc --base 3 --modulus 29 --codes a0",
            json!([1]),
            json!({"window_hashes": [10, 28]}),
        ),
        (
            "rabin-karp ADF ABCDCBDCBDACBDABDCBADF --base 256 --modulus 13",
            json!([19]),
            json!({"modulus": 13}),
        ),
    ] {
        let record = record(words);
        assert_eq!(record["matches"], matches, "{words}");
        for (key, table) in tables.as_object().unwrap() {
            assert_eq!(&record["tables"][key], table, "{words}");
        }
    }
}

#[test]
fn comparison_counts_of_the_worked_example() {
    let counts = [
        ("naive", 30),
        ("mp", 19),
        ("kmp-strong", 18),
        ("boyer-moore", 17),
        ("horspool", 17),
        ("quick-search", 15),
    ];
    for (name, comparisons) in counts {
        let record = record(&format!("{name} GCAGAGAG GCATCGCAGAGAGTATACAGTACG"));
        assert_eq!(
            (&record["matches"], &record["comparisons"]),
            (&json!([5]), &json!(comparisons)),
            "{name}"
        );
    }
}

#[test]
fn every_algorithm_counts_characters_and_exits_0_without_a_match() {
    for algorithm in Algorithm::ALL {
        let run = igla(&["explain", algorithm.name(), "żół", "żółżółw żół"], "");
        assert!(run.exits(0).text().contains("“żół” occurs at 0, 3, 8."), "{algorithm}");
        assert_eq!(record(&format!("{algorithm} żół żółżółw_żół"))["matches"], json!([0, 3, 8]));
        assert!(
            igla(&["explain", algorithm.name(), "ab", ""], "").exits(0).text().contains("does not occur")
        );
    }
}

#[test]
fn first_stops_at_the_first_match() {
    let first = record("kmp ab abab --first");
    assert_eq!((&first["matches"], &first["comparisons"]), (&json!([0]), &json!(2)));
    let run = igla(&["explain", "aho-corasick", "-e", "b", "-e", "c", "abc", "--first"], "");
    assert!(run.text().contains("“b” first occurs at 1.") && !run.text().contains("does not occur"));
}

#[test]
fn from_1_is_for_people_and_leaves_the_json_alone() {
    let run = igla(&["explain", "kmp-strong", "abab", "cabab", "--from", "1"], "");
    for line in [
        "next[3] = 0: “a” would fail again, so copy next[1].",
        "P[1] = “a” differs from T[1] = “c”.",
        "“abab” occurs at 2.",
    ] {
        assert!(run.text().contains(line), "{line} is not in {}", run.text());
    }
    assert_eq!(record("kmp-strong abab cabab --from 1"), record("kmp-strong abab cabab"));
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    assert!(!igla(&["explain", "kmp", "a", "ba"], "").text().contains('\x1b'));
    assert!(igla(&["explain", "kmp", "a", "ba", "--color=always"], "").text().contains("\x1b[1;31mb"));
}

#[test]
fn mistakes_are_named() {
    igla(&["explain", "rabin-karp", "a", "aa", "--modulus", "0"], "").fails("modulus");
    igla(&["explain", "kmp", "a", "aa", "--base", "2"], "").fails("only for rabin-karp");
    igla(&["explain", "kpm", "a", "aa"], "").fails("kmp-strong");
    igla(&["explain", "naive", "a"], "").fails("no text");
    igla(&["explain", "fm-index", "-e", "a"], "").fails("no text");
    igla(&["explain", "z", "a", "--joined"], "").fails("no text");
    igla(&["explain", "horspool", "a", "a", "--joined"], "").fails("only for kmp and z");
    igla(&["explain", "kmp", "a", "a", "--from", "2"], "").fails("--from");
    igla(&["explain", "kmp", "a", &"ż".repeat(501), "--bytes"], "").fails("too many bytes");
    igla(&["explain", "kmp", "", "a"], "").fails("empty");
    igla(&["explain", "kmp", "a", "two", "words"], "").fails("quotes");
    igla(&["explain", "kmp", "-e", "a", "-e", "b", "ab"], "").fails("aho-corasick");
    igla(&["explain", "kmp", "a", &"a".repeat(1001)], "").fails("the limit is 1000");
    igla(&["explain", "kmp", "a", "a", "--html", "gone/page.html"], "").fails("gone/page.html");
    Scratch::new().shell(r"$IGLA explain kmp a $'\xff'").fails("not UTF-8");
}

/// Uses every control and visits every step, then sends its verdict to the page that frames it.
const DRIVER: &str = concat!("<script>", include_str!("explain.js"), "</script>");

#[test]
#[ignore = "needs Chromium"]
fn every_page_plays_in_a_browser() {
    let dir = Scratch::new();
    let mut frames =
        String::from("<script>onmessage = (event) => document.body.append(`[${event.data}]`)</script>");
    for algorithm in Algorithm::ALL {
        let page = format!("{algorithm}.html");
        dir.run(&["explain", algorithm.name(), "<b><b", "</script><b><b><b", "--html", &page]).prints("");
        dir.write(&page, [&dir.read(&page), DRIVER.as_bytes()].concat());
        frames += &format!("<iframe width=1366 height=768 src={page}></iframe>");
    }
    dir.write("all.html", frames);
    let browser = "chromium --headless --no-sandbox --user-data-dir=profile --virtual-time-budget=9000";
    let run = dir.shell(&format!("{browser} --dump-dom \"file://$PWD/all.html\""));
    assert_eq!(run.exits(0).text().matches("[passed]").count(), Algorithm::ALL.len(), "{}", run.text());
}
