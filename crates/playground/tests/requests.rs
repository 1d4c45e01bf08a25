//! The requests that the page makes, answered on the host.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use igla_playground::respond;
use serde_json::{Value, json};

/// Each look at it finds it a second later.
fn clock() -> Duration {
    static NOW: AtomicU64 = AtomicU64::new(0);
    Duration::from_secs(NOW.fetch_add(1, Ordering::Relaxed))
}

fn ask(what: &str, algorithm: &Value, fields: &Value, long_text: &[u8]) -> Value {
    let mut request = fields.clone();
    (request["ask"], request["algorithm"]) = (what.into(), algorithm.clone());
    serde_json::from_str(&respond(request.to_string().as_bytes(), long_text, clock)).unwrap()
}

fn algorithms() -> Vec<Value> {
    let all = ask("algorithms", &Value::Null, &json!({}), b"").as_array().unwrap().clone();
    assert_eq!(all.len(), igla_textbook::Algorithm::ALL.len());
    all
}

/// The matches of a run, and its comparisons and lookups together.
fn counts(algorithm: &Value, input: &Value) -> (u64, u64) {
    let run = ask("explain", &algorithm["name"], input, b"");
    let totals = run["steps"].as_array().unwrap().last().unwrap()["counts"].as_array().unwrap();
    let totals: Vec<u64> = totals.iter().map(|count| count.as_u64().unwrap()).collect();
    (totals[2], totals[3..].iter().take(2).sum())
}

#[test]
fn the_examples_are_what_they_are_called() {
    for algorithm in algorithms() {
        let [typical, best, worst] =
            ["typical", "best", "worst"].map(|kind| counts(&algorithm, &algorithm["examples"][kind]));
        let name = algorithm["name"].as_str().unwrap();
        assert!(typical.0 > 0, "{name}");
        assert!(
            if ["shift-or", "automaton"].contains(&name) { best.1 == worst.1 } else { best.1 < worst.1 },
            "{name}"
        );
    }
}

#[test]
fn a_seed_gives_the_same_exercise_and_each_has_a_match() {
    for algorithm in algorithms() {
        let draw = |seed: usize| {
            ask("exercise", &algorithm["name"], &json!({ "seed": format!("class {seed}") }), b"")
        };
        assert_ne!(draw(0), draw(1));
        assert!((0..4).all(|seed| counts(&algorithm, &draw(seed)).0 > 0), "{}", algorithm["name"]);
    }
    let printed = ask("exercise", &json!("kmp"), &json!({ "seed": "1 1" }), b"");
    assert_eq!((&printed["patterns"], &printed["text"]), (&json!(["aaabab"]), &json!("aaaaaabaaaaaabab")));
}

#[test]
fn every_algorithm_measures_a_long_text() {
    for algorithm in algorithms() {
        let run = ask(
            "measure",
            &algorithm["name"],
            &json!({ "patterns": ["żab", "b"] }),
            "żaba ".repeat(50).as_bytes(),
        );
        assert_eq!(run["matches"], 100, "{run}");
        assert!(run["search"].as_f64().unwrap() > 0.0);
    }
}

#[test]
fn mistakes_are_named() {
    for (algorithm, fields, cause) in [
        ("kpm", json!({ "patterns": ["a"] }), "choose from"),
        ("kmp", json!({ "patterns": [] }), "needs a pattern"),
        ("kmp", json!({ "patterns": ["a"], "text": "a".repeat(1001) }), "limit is 1000"),
        ("kmp", json!({ "patterns": 7 }), "invalid type"),
        ("rabin-karp", json!({ "patterns": ["a"], "modulus": "0" }), "at least 1"),
        ("rabin-karp", json!({ "patterns": ["a"], "base": "-1" }), "whole number"),
    ] {
        let answer = ask("explain", &algorithm.into(), &fields, b"");
        assert!(answer["error"].as_str().unwrap().contains(cause), "{answer}");
    }
}

#[test]
fn a_fallback_of_kmp_lights_the_line_that_makes_it() {
    for (algorithm, joined) in [("kmp", false), ("kmp", true), ("kmp-strong", false)] {
        let run =
            ask("explain", &algorithm.into(), &json!({"patterns": ["abababca"], "joined": joined}), b"");
        let steps = run["steps"].as_array().unwrap();
        let after_shifts = Vec::from_iter(steps.windows(2).filter(|pair| pair[0]["kind"] == "shift"));
        assert_eq!(after_shifts.len(), 2 + usize::from(joined));
        for pair in after_shifts {
            assert_eq!(run["code"][pair[1]["line"].as_u64().unwrap() as usize], "    k ← prefix[k − 1]");
        }
    }
}
