use igla_textbook::{
    Algorithm, Codes, Counter, Error, Explanation, Hashing, Lesson, Search, Searcher, explain,
};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::formula::{index, items};
use crate::random_string;

fn run(algorithm: Algorithm, patterns: &[&str], text: &str) -> Result<Explanation, Error> {
    explain(algorithm, patterns, text, Hashing::default())
}

fn page_data(run: &Explanation) -> Value {
    let page = run.to_html();
    let data = page.split_once(r#"type="application/json">"#).unwrap().1.split_once("</script>").unwrap().0;
    serde_json::from_str(data).unwrap()
}

/// Replaying the writes must fill the grids with the algorithm's own tables.
fn check_page(run: &Explanation, case: &str) {
    let data = page_data(run);
    let mut replayed = data["grids"].clone();
    for step in items(&data["steps"]) {
        for cell in items(&step["lit"]) {
            assert!(
                replayed[index(&cell[0])]["rows"][index(&cell[1])]["cells"][index(&cell[2])].is_string(),
                "{case}"
            );
        }
        for write in items(&step["writes"]) {
            let row = &mut replayed[index(&write[0][0])]["rows"][index(&write[0][1])];
            if row["role"] != "variable" {
                row["cells"][index(&write[0][2])] = write[1].clone();
            }
        }
    }
    assert_eq!(replayed, data["grids"], "{case}");
}

#[test]
fn the_record_agrees_with_the_search_it_records() {
    let hashing = Hashing::new(3, 5, Codes::A1).unwrap();
    for &algorithm in Algorithm::ALL {
        for seed in 0..24 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let alphabet = &['a', 'ż', '针'][..rng.usize(1..=3)];
            let how_many = if algorithm.takes_many() { rng.usize(1..=3) } else { 1 };
            let patterns: Vec<_> = (0..how_many).map(|_| random_string(rng, alphabet, 7)).collect();
            let text = if seed == 0 { Vec::new() } else { random_string(rng, alphabet, 30) };
            let case = &format!("{algorithm}, seed {seed}");

            let strings: Vec<String> = patterns.iter().map(String::from_iter).collect();
            let run = explain(algorithm, &strings, &String::from_iter(&text), hashing).unwrap();
            let searcher = Searcher::observed(algorithm, &patterns, hashing, &mut ()).unwrap();
            assert_eq!(run.occurrences(), searcher.occurrences(&text), "{case}");
            let mut counter = Counter::new();
            let _ = searcher.search(&text, &mut counter);
            assert!(algorithm == Algorithm::SuffixTree || run.comparisons() == counter.comparisons, "{case}");

            let record: Value = serde_json::from_str(&run.to_json()).unwrap();
            let mut comparisons = 0;
            for step in items(&record["steps"]) {
                assert_eq!(step["line"].is_null(), step["kind"] == "done", "{case}: {step}");
                if step["kind"] == "compare" && step["phase"] == "search" {
                    let (i, j) = (index(&step["compare"]["text"]), index(&step["compare"]["pattern"]));
                    assert_eq!(
                        step["compare"]["equal"],
                        text[i] == patterns[index(&step["pattern"])][j],
                        "{case}"
                    );
                    assert_eq!(step["window"], i - j, "{case}");
                    comparisons += 1;
                }
            }
            assert_eq!(comparisons, run.comparisons(), "{case}");
            check_page(&run, case);
            assert!(
                run.to_text(50, false).lines().all(|line| line.width() <= 50 || line.contains('─')),
                "{case}"
            );
        }
    }
}

fn lesson(change: impl Fn(&mut Lesson)) -> Lesson {
    let mut lesson = Lesson::default();
    change(&mut lesson);
    lesson
}

#[test]
fn every_option_keeps_the_answer_and_the_tables() {
    for (&algorithm, seed) in Algorithm::ALL.iter().flat_map(|a| (0..16).map(move |seed| (a, seed))) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let [pattern, text] = [4, 30].map(|len| String::from_iter(random_string(rng, &['a', 'ż', '$'], len)));
        let lesson = lesson(|lesson| {
            (lesson.first, lesson.from_one, lesson.bytes) = (seed & 1 > 0, seed & 2 > 0, seed & 4 > 0);
            lesson.joined = seed & 8 > 0 && algorithm.is_joinable();
        });
        let case = &format!("{algorithm}, seed {seed}");
        let starts =
            text.char_indices().enumerate().filter(|(_, (byte, _))| text[*byte..].starts_with(&pattern));
        let starts = starts.map(|(character, (byte, _))| if lesson.bytes { byte } else { character });
        let wanted: Vec<_> = starts.take(if lesson.first { 1 } else { 99 }).collect();
        let run = lesson.explain(algorithm, &[&pattern], Some(&text)).unwrap();
        assert_eq!(run.matches(), wanted, "{case}");
        let shown = wanted.first().map(|start| format!("occurs at {}", start + usize::from(lesson.from_one)));
        assert!(run.to_text(200, false).contains(shown.as_deref().unwrap_or("does not occur")), "{case}");
        check_page(&run, case);

        let alone = match algorithm {
            _ if algorithm == Algorithm::Naive || lesson.joined => continue,
            _ if algorithm.is_index() => lesson.explain(algorithm, &[""; 0], Some(&text)).unwrap(),
            _ => lesson.explain(algorithm, &[&pattern], None).unwrap(),
        };
        let [with, without] =
            [&run, &alone].map(|run| serde_json::from_str::<Value>(&run.to_json()).unwrap());
        // The hashes of windows need the text, and the sign for the text's end must not be in the pattern.
        let differ = algorithm == Algorithm::RabinKarp || with["tables"]["end"] != without["tables"]["end"];
        assert!(differ || with["tables"] == without["tables"], "{case}");
        assert!(items(&without["steps"]).iter().all(|step| step["phase"] == "build"), "{case}");
        assert!(!alone.to_text(80, false).contains("Searching"), "{case}");
        check_page(&alone, case);
    }
}

/// Every `P[j] = “x”` and `T[i] = “x”` in a message must be true as the reader counts.
#[test]
fn messages_count_from_0_or_from_1() {
    let colliding = Hashing::new(2, 3, Codes::A0).unwrap();
    let (pattern, text) = ("abaabc", "xxxxbcabxabcabaabaabcyabcabaabc");
    for (&algorithm, origin) in Algorithm::ALL.iter().flat_map(|a| [(a, 0), (a, 1)]) {
        let run = lesson(|lesson| (lesson.from_one, lesson.hashing) = (origin == 1, colliding)).explain(
            algorithm,
            &[pattern],
            Some(text),
        );
        let (page, mut checked) = (run.unwrap().to_text(200, false), 0);
        for (name, string) in [(" P[", pattern), (" T[", text)] {
            for (position, rest) in page.split(name).filter_map(|part| part.split_once("] = “")) {
                let Ok(position) = position.parse::<usize>() else { continue };
                assert_eq!(
                    string.as_bytes()[position - origin],
                    rest.as_bytes()[0],
                    "{algorithm}: {name}{position}]"
                );
                checked += 1;
            }
        }
        assert!(checked > 0, "{algorithm}");
    }
}

#[test]
fn the_page_has_variables_questions_and_counters_that_run_while_building() {
    for &algorithm in Algorithm::ALL {
        let data = page_data(&run(algorithm, &["abab"], "abaababb").unwrap());
        let steps = items(&data["steps"]);
        assert!(steps.iter().any(|step| step["question"]["answer"].is_string()), "{algorithm}");
        let bare = |step: &&Value| items(&step["variables"]).is_empty() && step["phase"] == "search";
        assert!(steps.iter().filter(bare).count() * 2 <= steps.len(), "{algorithm}");
        let built = steps.iter().rfind(|step| step["phase"] == "build");
        assert!(
            built.map_or(algorithm == Algorithm::Naive, |step| index(&step["counts"][0]) > 0),
            "{algorithm}"
        );
    }
}

#[test]
fn ukkonens_active_point_is_that_of_the_books() {
    let data = page_data(&run(Algorithm::SuffixTree, &["a"], "abcabxabcd").unwrap());
    let step =
        items(&data["steps"]).iter().find(|step| step["message"] == "Put “abcd” in the tree, for suffix 6.");
    let active: Vec<_> =
        items(&step.unwrap()["variables"])[2..].iter().map(|variable| &variable[1]).collect();
    assert_eq!(active, ["node “ab”", "“c”", "1"]);
}

#[test]
fn the_words_and_the_code_name_the_same_sentences() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/explain");
    let files = ["", "/narrators", "/page"]
        .iter()
        .flat_map(|part| std::fs::read_dir(format!("{folder}{part}")).unwrap());
    let sources =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "rs"));
    let code: String = sources.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let words = std::fs::read_to_string(format!("{folder}/words.txt")).unwrap();
    let entries =
        words.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" | "));
    let keys: Vec<_> = entries.map(|entry| entry.0.trim()).collect();
    for key in keys.iter().filter(|key| !key.starts_with("page.") && !key.ends_with('?')) {
        assert!(code.contains(&format!("\"{key}\"")), "{key} is never said");
    }
    let stems: Vec<_> = keys.iter().filter_map(|key| Some(key.split_once('.')?.0)).collect();
    let is_key = |text: &&str| {
        text.split_once('.')
            .is_some_and(|(stem, rest)| stems.contains(&stem) && !["", "html", "css"].contains(&rest))
    };
    for key in code.split('"').filter(is_key) {
        assert!(keys.contains(&key), "{key} has no words");
    }
}

#[test]
fn wide_accented_and_invisible_characters_line_up() {
    let text = run(Algorithm::Naive, &["ł针"], "e\u{301}\nł针ç").unwrap().to_text(80, false);
    assert!(text.contains("  T  e ◌\u{301} \\n ł 针 ç\n  P         ł 针\n            = =\n"), "{text}");
}

#[test]
fn the_users_text_stays_text() {
    let hostile = "</script><!--\x1b[2J\u{202e}";
    for &algorithm in Algorithm::ALL {
        let run = run(algorithm, &[hostile], hostile).unwrap();
        assert!(!run.to_text(80, false).contains(['\x1b', '\u{202e}']), "{algorithm}");
        let page = run.to_html();
        assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0), "{algorithm}");
    }
}

#[test]
fn a_roll_shows_its_arithmetic() {
    let run = explain(Algorithm::RabinKarp, &["baabcc"], "bbaabcc", Hashing::new(3, 29, Codes::A0).unwrap());
    let text = run.unwrap().to_text(200, false);
    assert!(text.contains("h = ((10 − 1·11)·3 + 2) mod 29 = -1 mod 29 = 28."), "{text}");
    let huge = Hashing::new(u64::MAX - 1, u64::MAX, Codes::Unicode).unwrap();
    assert_eq!(explain(Algorithm::RabinKarp, &["żż"], "\u{10ffff}żż", huge).unwrap().matches(), [1]);
}

#[test]
fn many_patterns_are_numbered_by_their_first_place() {
    for algorithm in [Algorithm::RabinKarp, Algorithm::AhoCorasick, Algorithm::SuffixTree] {
        let record = run(algorithm, &["he", "he", "she"], "ushers").unwrap().to_json();
        let wanted = json!([{"pattern": 2, "start": 1, "end": 4}, {"pattern": 0, "start": 2, "end": 4}]);
        assert_eq!(serde_json::from_str::<Value>(&record).unwrap()["occurrences"], wanted, "{algorithm}");
    }
}

#[test]
fn input_past_a_limit_is_refused_and_input_at_it_is_not() {
    let limit = |result: Result<Explanation, Error>| match result {
        Err(Error::TooLarge { limit, .. }) => Some(limit),
        _ => None,
    };
    let (pattern, text) = ("ż".repeat(Explanation::MAX_PATTERNS), "ż".repeat(Explanation::MAX_TEXT));
    assert_eq!(run(Algorithm::Kmp, &[&pattern], &text).unwrap().matches().len(), 801);
    assert_eq!(limit(run(Algorithm::Naive, &[&pattern], &text)), Some(Explanation::MAX_STEPS));
    assert_eq!(limit(run(Algorithm::Kmp, &["a"], &(text + "a"))), Some(Explanation::MAX_TEXT));
    assert_eq!(limit(run(Algorithm::AhoCorasick, &[&pattern, "a"], "a")), Some(Explanation::MAX_PATTERNS));
    assert!(matches!(run(Algorithm::Kmp, &["a", "b"], "a"), Err(Error::PatternCount { given: 2, .. })));
    assert!(matches!(run(Algorithm::SuffixTree, &["a", ""], "a"), Err(Error::EmptyPattern { index: 1 })));
}
