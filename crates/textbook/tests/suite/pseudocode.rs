//! The lit line of pseudocode, run on the variables and tables that the page shows beside it.
//!
//! A comparison or a shift shows the values that its line starts from, so its assignments must hold in the next
//! step. Any other step shows the values that its line has set.

use std::collections::{BTreeMap, BTreeSet};

use igla_textbook::{Algorithm, Codes, Hashing, Lesson};
use serde_json::Value;

use crate::formula::{Scope, index, items, number};
use crate::random_string;

/// Checks one step, and counts the claims of its line that could be worked out.
struct Check<'a> {
    scope: Scope<'a>,
    previous: Option<&'a Value>,
    next: &'a Value,
    case: String,
    claims: usize,
}

fn variable(step: &Value, name: &str) -> Option<i128> {
    items(&step["variables"]).iter().find(|pair| pair[0] == name).map(|pair| number(&pair[1]))
}

impl Check<'_> {
    fn agree(&mut self, shown: Option<i128>, wanted: Option<i128>, claim: &str) {
        if shown.is_some() && wanted.is_some() {
            assert_eq!(shown, wanted, "{claim}: {}", self.case);
            self.claims += 1;
        }
    }

    /// Asserts a condition, and tells whether it could be worked out.
    fn holds(&mut self, condition: &str) -> bool {
        let truth = self.scope.truth(condition);
        self.agree(truth.map(i128::from), Some(1), condition);
        truth.is_some()
    }

    fn line(&mut self, line: &str) {
        let line = line.trim().trim_start_matches("else: ");
        let (head, body) = line.split_once(": ").unwrap_or((line, ""));
        let step = self.scope.step;
        let runs_body = if step["kind"] == "compare" {
            self.comparison(head);
            // After its right part, Two-Way uses j anew.
            step["compare"]["equal"] == true
                && (self.next["kind"] != "compare" || self.next["line"] == step["line"])
        } else if let Some(range) = head.strip_prefix("for ") {
            self.range(range);
            true
        } else if let Some(condition) = ["if ", "while "].iter().find_map(|word| head.strip_prefix(word)) {
            self.holds(condition) || ["match", "halve"].iter().any(|&kind| step["kind"] == kind)
        } else {
            return line
                .split(";  ")
                .flat_map(|part| part.split(", but "))
                .for_each(|statement| self.statement(statement));
        };
        if runs_body {
            body.split(";  ").for_each(|statement| self.statement(statement));
        }
    }

    /// The two symbols that the line names must be the two that are compared.
    fn comparison(&mut self, line: &str) {
        let Some((_, first)) = line.split_once("P[") else { return };
        let (first, rest) = first.split_once(']').unwrap();
        let second = rest.split_once('[').map(|(_, second)| second.split_once(']').unwrap().0);
        for (side, position) in [("pattern", Some(first)), ("text", second)] {
            let compared = index(&self.scope.step["compare"][side]) as i128 + self.scope.origin();
            self.agree(position.and_then(|position| self.scope.value(position)), Some(compared), line);
        }
    }

    fn range(&mut self, head: &str) {
        let (range, also) = head.split_once(", with ").or(head.split_once(" with ")).unwrap_or((head, ""));
        self.holds(also);
        if let Some((name, ends)) = range.split_once(" ← ")
            && let Some((first, last)) = ends.split_once(" to ")
        {
            self.holds(&format!("{first} ≤ {name} and {name} ≤ {last}"));
        }
    }

    fn statement(&mut self, statement: &str) {
        let step = self.scope.step;
        if let Some(start) = statement.strip_prefix("report ") {
            let joined = variable(step, "len").map_or(0, |len| len + 1);
            let found = index(&step["focus"]["start"]) as i128 - joined + self.scope.origin();
            return self.agree(self.scope.value(start), Some(found), statement);
        }
        let Some((target, formula)) = statement.split_once(" ← ") else { return };
        let were_equal = self.previous.is_some_and(|previous| previous["compare"]["equal"] == true);
        let choices = formula.split_once(" if they were equal, else ");
        let formula = choices.map_or(formula, |(this, that)| if were_equal { this } else { that });
        if target.contains('[') {
            self.agree(self.scope.value(target), self.scope.value(formula), statement);
        } else if step["kind"] == "shift" || step["kind"] == "compare" {
            self.agree(variable(self.next, target), self.scope.value(formula), statement);
            if target == "s" {
                let shift = self.scope.value(&format!("{formula} − s"));
                self.agree(shift, step["shift"].as_i64().map(i128::from), statement);
            }
        } else {
            let shown = self.scope.variables.remove(target);
            let before = self.previous.and_then(|step| variable(step, target));
            self.scope.variables.extend(before.map(|value| (target.into(), value)));
            self.agree(shown, self.scope.value(formula), statement);
            self.scope.variables.extend(shown.map(|value| (target.into(), value)));
        }
    }

    /// What variables mean that the pseudocode sets in words.
    fn meanings(&mut self, algorithm: Algorithm) {
        let scope = &self.scope;
        let (pattern, text) = (scope.string("P"), scope.string("T"));
        let at = |name| scope.value(name).map(|position| (position - scope.origin()) as usize);
        let bits = |bit: &dyn Fn(usize) -> bool| {
            (0..pattern.len()).fold(0, |bits, j| 10 * bits + i128::from(bit(j)))
        };
        let (name, wanted) = match (algorithm, scope.step["kind"].as_str().unwrap()) {
            (Algorithm::ShiftOr, "read") => {
                ("D", Some(bits(&|j| !text[..=at("i").unwrap()].ends_with(&pattern[..=j]))))
            }
            (Algorithm::Bndm, "read") => {
                let read = &text[at("s + k").unwrap()..at("s + w").unwrap()];
                ("D", Some(bits(&|j| pattern[j..].starts_with(read))))
            }
            (Algorithm::Bndm, "shift") => ("D", Some(0)),
            (Algorithm::AhoCorasick, "read" | "follow" | "link") => {
                ("v", scope.step["node"].as_i64().map(i128::from))
            }
            (Algorithm::WuManber, "read") => {
                let block = &text[at("s + w − B").unwrap()..at("s + w").unwrap()];
                ("block", Some(number(&block.into())))
            }
            (Algorithm::SuffixTree, "extend") => {
                ("s", Some(index(&scope.step["focus"]["start"]) as i128 + scope.origin()))
            }
            (Algorithm::SuffixTree, "window") => ("v", Some(number(&"the root".into()))),
            (Algorithm::SuffixArray, "ranks") => {
                ("len", Some(self.previous.and_then(|step| variable(step, "len")).map_or(1, |len| 2 * len)))
            }
            _ => return,
        };
        assert!(wanted.is_some() && scope.value(name).is_some(), "{name} is not shown: {}", self.case);
        self.agree(scope.value(name), wanted, name);
    }
}

/// Checks every step of a run, and adds to each lit line the number of its claims.
fn check_run(algorithm: Algorithm, data: &Value, case: &str, claims: &mut BTreeMap<String, usize>) {
    let (steps, mut grids) = (items(&data["steps"]), data["grids"].clone());
    for (now, step) in steps[..steps.len() - 1].iter().enumerate() {
        for write in items(&step["writes"]) {
            grids[index(&write[0][0])]["rows"][index(&write[0][1])]["cells"][index(&write[0][2])] =
                write[1].clone();
        }
        let line = data["code"][index(&step["line"])].as_str().unwrap();
        let case = format!("{case}, step {}, {line:?} with {}", now + 1, step["variables"]);
        let scope = Scope::new(data, &grids, step);
        let previous = steps[..now].last().filter(|previous| previous["phase"] == step["phase"]);
        let mut check = Check { scope, previous, next: &steps[now + 1], case, claims: 0 };
        check.line(line);
        check.meanings(algorithm);
        // Where "each P[j]" is compared, j never names a place outside the pattern.
        if !data["code"].to_string().contains("j ← j") {
            let inside = format!("{0} ≤ j and j < m + {0}", data["origin"]);
            assert_ne!(check.scope.truth(&inside), Some(false), "{}", check.case);
        }
        *claims.entry(line.trim().into()).or_default() += check.claims;
    }
}

#[test]
fn the_lit_line_is_true_of_the_variables_beside_it() {
    let mut unchecked = BTreeSet::new();
    for &algorithm in Algorithm::ALL {
        let mut claims = BTreeMap::new();
        for seed in 0..48 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut string = |longest| String::from_iter(random_string(rng, &['a', 'b', 'a', 'c'], longest));
            let count = if algorithm.takes_many() { 1 + seed % 3 } else { 1 };
            let patterns = Vec::from_iter((0..count).map(|_| string(8)));
            let text = [&string(10), &patterns[0], &string(10)].map(String::as_str).concat();
            let mut lesson = Lesson::default();
            (lesson.from_one, lesson.joined) = (seed & 1 > 0, seed & 6 == 2 && algorithm.is_joinable());
            lesson.hashing = Hashing::new(3, 7, Codes::Unicode).unwrap();
            let needs_text = seed & 6 != 4 || algorithm == Algorithm::Naive || algorithm.is_index();
            let run = lesson.explain(algorithm, &patterns, needs_text.then_some(&text)).unwrap();
            let data = serde_json::from_str(&run.to_player_data()).unwrap();
            check_run(algorithm, &data, &format!("{algorithm}, {patterns:?} in {text}"), &mut claims);
        }
        assert!(claims.values().sum::<usize>() > 100, "{algorithm}");
        unchecked.extend(claims.into_iter().filter(|line| line.1 == 0).map(|line| line.0));
    }
    // An assignment or a report may escape only if it is put in words, or begins a loop.
    let in_words = [
        "← the ",
        "← its ",
        "← how many",
        "← pattern,",
        "longest",
        "shorter",
        "lacks",
        "bound(",
        "for r ←",
        "report every",
        "report the",
    ];
    unchecked.retain(|line| line.contains('←') || line.contains("report"));
    unchecked.retain(|line| !in_words.iter().any(|words| line.contains(words)));
    assert_eq!(unchecked, BTreeSet::new());
}
