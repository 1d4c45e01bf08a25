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
fn colour_is_for_terminals_unless_asked_for() {
    assert!(!igla(&["explain", "kmp", "a", "ba"], "").text().contains('\x1b'));
    assert!(igla(&["explain", "kmp", "a", "ba", "--color=always"], "").text().contains("\x1b[1;31mb"));
}

#[test]
fn mistakes_are_named() {
    igla(&["explain", "rabin-karp", "a", "aa", "--modulus", "0"], "").fails("modulus");
    igla(&["explain", "kmp", "a", "aa", "--base", "2"], "").fails("only for rabin-karp");
    igla(&["explain", "kpm", "a", "aa"], "").fails("kmp-strong");
    igla(&["explain", "kmp", "a"], "").fails("no text");
    igla(&["explain", "kmp", "", "a"], "").fails("empty");
    igla(&["explain", "kmp", "a", "two", "words"], "").fails("quotes");
    igla(&["explain", "kmp", "-e", "a", "-e", "b", "ab"], "").fails("aho-corasick");
    igla(&["explain", "kmp", "a", &"a".repeat(1001)], "").fails("the limit is 1000");
    igla(&["explain", "kmp", "a", "a", "--html", "gone/page.html"], "").fails("gone/page.html");
    Scratch::new().shell(r"$IGLA explain kmp a $'\xff'").fails("not UTF-8");
}

/// Uses every control and visits every step, then leaves its verdict in the title.
const DRIVER: &str = r#"<script>
const check = (holds, what) => { if (!holds) throw new Error(`${what}, at step ${now}`); };
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const textOf = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent).join("|");
try {
  const opening = textOf("td");
  steps.forEach((step, number) => {
    check(now === number && textOf(".card > p") === step.message, "the message");
    check(textOf("li.lit") === (data.code[step.line] ?? ""), "the running line");
    if (step.kind === "compare" && step.compare) {
      const mark = step.compare.equal ? "equal" : "differs";
      check(document.querySelectorAll(`.symbol.cursor.${mark}`).length === 2, "the compared pair");
    }
    number % 2 ? press("ArrowRight") : byId("next").click();
  });
  check(document.querySelectorAll(".found").length > 0, "the matches");
  check(document.querySelectorAll(".node:not(.absent)").length === (data.graph?.nodes.length ?? 0), "the drawing");
  byId("back").click();
  press("ArrowLeft");
  check(now === steps.length - 3, "stepping back");
  byId("slider").value = 0;
  byId("slider").dispatchEvent(new Event("input"));
  check(now === 0 && textOf("td") === opening, "the slider");
  press(" ");
  setTimeout(() => (document.title = now === 2 ? "passed" : `played to ${now}`), 2000);
} catch (error) {
  document.title = error;
}
</script>"#;

#[test]
#[ignore = "needs Chromium"]
fn every_page_plays_in_a_browser() {
    let dir = Scratch::new();
    for algorithm in Algorithm::ALL {
        dir.run(&["explain", algorithm.name(), "<b><b", "</script><b><b><b", "--html", "page.html"])
            .prints("");
        dir.write("page.html", [&dir.read("page.html"), DRIVER.as_bytes()].concat());
        let browser = "chromium --headless --no-sandbox --user-data-dir=profile --virtual-time-budget=3000";
        let page = dir.shell(&format!("{browser} --dump-dom \"file://$PWD/page.html\""));
        let title = page.exits(0).text().lines().find(|line| line.starts_with("<title>"));
        assert_eq!(title, Some("<title>passed</title>"), "{algorithm}");
    }
}
