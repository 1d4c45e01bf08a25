//! `igla compare`. Times are only checked to be there.

use serde_json::Value;

use crate::*;

/// Runs `igla compare` once over, with arguments that are separated by spaces.
fn compare(words: &str, stdin: impl AsRef<[u8]>) -> Run {
    igla(&["compare", "--runs", "1"].into_iter().chain(words.split(' ')).collect::<Vec<_>>(), stdin)
}

fn records(words: &str, stdin: impl AsRef<[u8]>) -> Vec<Value> {
    let run = compare(&format!("--json {words}"), stdin);
    run.exits(0).text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// One field of all the records of one algorithm.
fn column(records: &[Value], algorithm: &str, field: &str) -> Vec<Value> {
    records
        .iter()
        .filter(|record| record["algorithm"] == algorithm)
        .map(|record| record[field].clone())
        .collect()
}

#[test]
fn every_algorithm_and_the_engine_is_counted_and_timed() {
    let records = records("GCAGAGAG -", "GCATCGCAGAGAGTATACAGTACG");
    assert_eq!(records.len(), igla_textbook::Algorithm::ALL.len() + 1);
    for record in &records {
        assert_eq!(record["matches"], 1, "{record}");
        assert!(record["build_seconds"].is_f64() && record["search_seconds"].is_f64(), "{record}");
    }
    assert_eq!(column(&records, "naive", "comparisons"), [30]);
    assert_eq!(column(&records, "automaton", "lookups"), [24]);
    assert_eq!(column(&records, "igla", "comparisons"), [Value::Null]);
}

#[test]
fn a_list_with_repeats_gives_all_the_same_count() {
    for (words, text, count) in [("-e ab -e b -e ab -", "abab", 4), ("ab -", "", 0)] {
        let records = records(words, text);
        assert!(records.len() > 1 && records.iter().all(|record| record["matches"] == count));
    }
}

#[test]
fn a_quadratic_run_is_cut_off_and_shown_as_such() {
    let words = format!("{}b - --cut-off 10000 --algorithm naive,kmp", "a".repeat(99));
    let records = records(&words, "a".repeat(3000));
    assert_eq!(column(&records, "naive", "status"), ["cut-off"]);
    assert_eq!(column(&records, "naive", "matches"), [Value::Null]);
    assert_eq!(column(&records, "kmp", "status"), ["ok"]);
    assert!(compare(&words, "a".repeat(3000)).text().contains("naive      cut off after 10,000"));
}

#[test]
fn a_text_too_long_for_the_suffix_tree_is_left_to_the_others() {
    let run = compare("xyz - --algorithm suffix-tree", vec![b'a'; (2 << 20) + 1]);
    assert!(run.exits(0).text().contains("not run: the text is over 2 MiB"));
}

#[test]
fn csv_has_a_head_and_a_row_for_each() {
    let run = compare("abc - --csv --algorithm rabin-karp --base 1", "bbbabc");
    let lines: Vec<_> = run.exits(0).text().lines().collect();
    let head = "algorithm,input,alphabet,text_length,pattern_length,status,build_seconds,search_seconds,\
                matches,comparisons,table_comparisons,lookups,collisions";
    assert_eq!((lines.len(), lines[0]), (3, head));
    assert!(
        lines[1].starts_with("rabin-karp,file,,6,3,ok,") && lines[1].ends_with(",1,4,0,4,1"),
        "{}",
        lines[1]
    );
}

#[test]
fn on_worst_naive_grows_with_the_pattern_and_kmp_does_not() {
    let records = records("--experiment worst --length 2000 --algorithm naive,kmp,rabin-karp", "");
    assert_eq!(column(&records, "naive", "comparisons"), [40 * 1961, 400 * 1601]);
    assert_eq!(column(&records, "kmp", "comparisons"), [4000 - 40, 4000 - 400]);
    assert_eq!(column(&records, "rabin-karp", "comparisons"), [40, 400]);
}

#[test]
fn experiments_cover_their_sizes() {
    let average = records("--experiment average --algorithm horspool", "");
    assert_eq!(column(&average, "horspool", "text_length"), [100_000, 100_000]);
    assert_eq!(column(&average, "horspool", "matches"), [1, 1]);
    let growth = records("--experiment growth --length 5000 --algorithm kmp", "");
    assert_eq!(column(&growth, "kmp", "text_length"), [100, 1000, 5000, 100, 1000, 5000]);
    let map = records("--experiment map --length 1000 --algorithm kmp", "");
    assert_eq!(column(&map, "kmp", "alphabet").len(), 8 * 9);
}

#[test]
fn growth_takes_a_pattern_a_filler_and_sizes() {
    let own = records("--experiment growth test --sizes 100..1000 --algorithm naive", "");
    assert_eq!(column(&own, "naive", "text_length"), Vec::from_iter((1..=10).map(|k| 100 * k + 4)));
    assert_eq!(column(&own, "naive", "comparisons"), Vec::from_iter((1..=10).map(|k| 100 * k + 4)));
    let filled = records("--experiment growth -e żż --filler aż --sizes 4..9:3,2 --algorithm kmp", "");
    assert_eq!(column(&filled, "kmp", "text_length"), [7, 10, 14, 17]);
    assert_eq!(column(&filled, "kmp", "matches"), [2, 2, 1, 1]);
}

#[test]
fn lines_that_coincide_are_drawn_once_on_either_kind_of_axis() {
    for (axes, tick) in [("", "\n1,000\n"), (" --linear", "\n400\n")] {
        let words = format!(
            "--experiment growth <b> --sizes 100..900 --algorithm naive,kmp,z,horspool --html -{axes}"
        );
        let run = compare(&words, "");
        let counts = run.exits(0).text().split("</svg>").next().unwrap();
        assert_eq!(counts.matches("<circle").count(), 2 * 9, "{words}");
        assert!(["\nkmp\n", "\nz\n", tick, "&lt;b>"].iter().all(|text| counts.contains(text)), "{words}");
    }
}

#[test]
fn own_worst_makes_every_quadratic_algorithm_quadratic() {
    let records = records("--experiment own-worst --length 1000", "");
    for name in ["naive", "rabin-karp", "horspool", "quick-search", "bad-character", "wu-manber", "simd"] {
        assert_eq!(column(&records, name, "comparisons"), [40 * 961, 400 * 601], "{name}");
    }
    let run = compare("--experiment own-worst --length 1000 --algorithm bad-character", "");
    assert!(run.text().contains("bad-character   b a×39  a×1,000"), "{}", run.text());
}

#[test]
fn pages_hold_their_plots_even_when_runs_are_cut_off() {
    for (experiment, plots) in [("worst", 1), ("own-worst", 1), ("average", 1), ("growth", 4), ("map", 1)] {
        for cut_off in [0, 3000] {
            let words = format!(
                "--experiment {experiment} --length 1000 --algorithm naive --cut-off {cut_off} --html -"
            );
            let run = compare(&words, "");
            assert_eq!(run.exits(0).text().matches("<svg").count(), plots, "{words}");
            assert!(cut_off > 0 || experiment == "map" || run.text().contains("cut off"), "{words}");
        }
    }
    let page = compare("<img>& - --html -", "a<img>&");
    assert!(page.exits(0).text().contains("&lt;img>&amp;") && !page.text().contains("<img"));
}

#[test]
fn mistakes_are_named() {
    igla(&["compare"], "").fails("--experiment");
    compare("needle", "").fails("one file");
    compare("needle gone.txt", "").fails("gone.txt");
    compare("needle - --length 5000", "").fails("only for --experiment");
    compare("needle - --experiment worst", "").fails("--experiment");
    compare("--experiment growth needle book.txt", "").fails("no file");
    compare("--experiment growth --filler b", "").fails("needs a PATTERN");
    compare("--experiment worst --sizes 10", "").fails("only for --experiment growth");
    for (sizes, cause) in
        [("0", "from 1"), ("9..3", "empty"), ("1..1000", "up to 100"), ("ten", "write numbers")]
    {
        compare(&format!("--experiment growth --sizes {sizes}"), "").fails(cause);
    }
    let dir = Scratch::new().file("book.txt", "words").file("empty.txt", "");
    dir.run(&["compare", "-f", "empty.txt", "book.txt"]).fails("no pattern");
    dir.run(&["compare", "word", "book.txt", "--html", "./book.txt"]).fails("overwrite");
    dir.run(&["compare", "--html", "book.txt", "word", "empty.txt"]).fails("overwrite");
    dir.run(&["explain", "--html", "book.txt", "kmp", "a", "ab"]).fails("overwrite");
    assert_eq!(dir.read("book.txt"), b"words");
}
