//! `--ngrams`: runs of words in lines, cells and whole texts.

use crate::records::run;
use crate::*;

const QUESTIONS: &str =
    "What is the capital of the old kingdom?\n\nName two rivers.\nthe capital of the north\n";

fn asking(args: &[&str], text: &str) -> Run {
    Scratch::new().file("q", QUESTIONS).pipe(&[args, &["--ngrams=4", "-f", "q"]].concat(), text)
}

#[test]
fn case_punctuation_and_spacing_make_no_difference() {
    let found =
        asking(&["grep"], "so, OF THE -- old   kingdom!\nof the old king\ntwo rivers\nname two rivers\n");
    assert_eq!(found.text(), "so, OF THE -- old   kingdom!\nname two rivers\n");
    assert!(found.stderr.contains("1 entry has fewer than 4 words, and must occur whole"));
    assert!(run("grep --ngrams 2 -e ?! -e ... -e a~b", "?!\n").stderr.contains("2 entries have no word"));
}

#[test]
fn a_run_crosses_lines_but_not_in_grep() {
    let text = "x is the\ncapital of the y";
    assert_eq!(asking(&["find"], text).text(), "2:is the\\ncapital of\n5:the\\ncapital of the\n");
    assert_eq!(asking(&["grep", "-c"], text).text(), "0\n");
    assert_eq!(asking(&["grep", "-c"], &text.replace('\n', "\0")).text(), "0\n");
    assert_eq!(asking(&["grep", "-ac"], &text.replace('\n', "\0")).text(), "1\n");
}

#[test]
fn a_tally_credits_every_entry_that_holds_a_run() {
    let tally =
        "1\tWhat is the capital of the old kingdom?\n0\tName two rivers.\n1\tthe capital of the north\n";
    assert_eq!(asking(&["find", "--tally"], "the capital of the").text(), tally);
    assert_eq!(asking(&["find", "--missing"], "the capital of the").text(), "Name two rivers.\n");
}

#[test]
fn overlapping_runs_are_masked_as_one() {
    assert_eq!(
        asking(&["replace", "--mask=[cut]"], "Q: what is the capital of France\n").text(),
        "Q: [cut] France\n"
    );
}

#[test]
fn a_run_stays_in_its_cell() {
    let dir = Scratch::new().file("q.jsonl", r#"{"q": "Where the grey heron\nstands"}"#);
    let kept = "{\"text\": [\"the grey heron\", \"stands\"]}\n{\"text\": \"the grey\"}\n{\"text\": \"heron stands\"}\n";
    let args = ["grep", "-v", "--ngrams=4", "--list-field=q", "-fq.jsonl", "--field=text"];
    dir.pipe(&args, format!("{{\"text\": \"the grey\\nheron stands, beside\"}}\n{kept}")).prints(kept);
}

#[test]
fn flags_that_contradict_it_are_refused() {
    for flags in [
        "grep -x",
        "grep --all-patterns",
        "grep --domains",
        "find --wide",
        "find --fasta",
        "find --algorithm kmp",
    ] {
        run(&format!("{flags} --ngrams 2 a"), "").fails("cannot be used with");
    }
    run("find --ngrams 201 a", "").fails("1..=200");
}
