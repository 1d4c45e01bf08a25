//! Lists and texts that are legal but extreme: nested patterns, huge ones, heaps of marks, whole dictionaries.

use crate::*;

/// Each start has 2,000 occurrences. Visiting them all would take hours.
#[test]
fn nested_lists_cost_no_more_than_what_is_reported() {
    let list = |unit: &str| (0..2000).map(|more| unit.repeat(more) + "a\n").collect::<String>();
    let dir = Scratch::new().file("runs", list("a")).file("phrases", list("a-"));
    let (run, phrase) = ("a".repeat(1_000_000), "a-".repeat(500_000));
    dir.pipe(&["replace", "--mask", "#", "-f", "runs"], &run).prints("#");
    dir.pipe(&["find", "-c", "--rule", "first", "--normalize", "-f", "runs"], &run).prints("1000000\n");
    dir.pipe(&["find", "-cw", "--rule", "first", "-f", "phrases"], &phrase).prints("500000\n");
    dir.pipe(&["find", "-cw", "-f", "runs"], ("a".repeat(2001) + " ").repeat(500)).outputs("0\n");
}

#[test]
fn a_huge_pattern_takes_memory_in_proportion_with_accents_ignored() {
    let pattern = "zolw".repeat(5 << 20);
    let dir =
        Scratch::new().file("list", &pattern).file("tiny", "żół").file("copy", format!("ż{}", &pattern[1..]));
    for (input, count) in [("tiny", 0), ("<(cat tiny)", 0), ("copy", 1)] {
        let script = format!("ulimit -v 1500000; $IGLA find -j1 -c --ignore-accents -f list {input}");
        dir.shell(&script).outputs(format!("{count}\n")).is_quiet();
    }
}

/// The match is sixty times as long as its pattern, and lies across the end of a chunk.
#[test]
fn context_grows_where_letters_are_heaped_with_accents() {
    let (pattern, heaped) = ("o".repeat(500), format!("o{}", "\u{301}".repeat(30)).repeat(500));
    let text = format!("{}{heaped}{}", "x".repeat((288 << 10) - 100), "x".repeat(400_000));
    let dir = Scratch::new().file("text", &text);
    dir.run(&["find", "-c", "--ignore-accents", &pattern, "text"]).prints("1\n");
    dir.pipe(&["find", "-c", "--ignore-accents", &pattern], &text).prints("1\n");
    dir.pipe(&["replace", "--ignore-accents", &pattern, ""], &text).prints(text.replace(&heaped, ""));
}

#[test]
fn a_mark_counts_as_what_it_stands_on() {
    igla(&["grep", "-w", "timeout"], "⚠️timeout on db\n").prints("⚠️timeout on db\n");
    igla(&["find", "-cw", "--algorithm", "kmp", "timeout"], "⚠️timeout\n").prints("1\n");
    igla(&["find", "-cw", "cafe"], "cafe\u{301} cafe\n").prints("1\n");
    igla(&["grep", "-cw", ""], "a\u{301}\na-\u{301}b\n").prints("1\n");
    for flag in ["--normalize", "--ignore-accents"] {
        igla(&["find", "-c", flag, "❤"], "I ❤️ tea\n").prints("1\n");
    }
}

#[test]
fn a_dictionary_selects_the_lines_that_hold_any_word_and_shows_the_longest() {
    let mut random = seeded();
    let mut word = |length| (0..length).map(|_| random.char('a'..='h')).collect::<String>();
    let words: Vec<_> = (0..3000).map(|i| word(if i < 25 { 2 } else { 4 + i % 5 })).collect();
    let lines: Vec<_> = (0..20_000).map(|i| word(i % 7) + "\n").collect();
    let dir = Scratch::new().file("list", words.join("\n"));
    let holds = |line: &str| words.iter().any(|word| line.contains(word));
    let (with, without): (String, String) =
        lines[..2000].iter().map(String::as_str).partition(|line| holds(line));
    dir.pipe(&["grep", "-f", "list"], lines[..2000].concat()).prints(with);
    dir.pipe(&["grep", "-vf", "list"], lines[..2000].concat()).prints(without);
    dir.pipe(&["grep", "-of", "list"], &words[29]).prints(format!("{}\n", words[29]));

    // A tally over several chunks adds up to what is listed.
    let text = lines.concat().repeat(12);
    let total = |run: Run| {
        run.text()
            .lines()
            .map(|line| line.split('\t').next().unwrap().parse::<usize>().unwrap())
            .collect::<Vec<_>>()
    };
    let counts = total(dir.pipe(&["find", "--tally", "-e", "abc", "-e", "d", "-e", "abc"], &text));
    assert_eq!(counts, ["abc", "d", "abc"].map(|word| text.matches(word).count()));
}
