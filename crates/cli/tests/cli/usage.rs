//! Help, hints, man pages and completions.

use crate::*;

/// The commands that the help of `path` lists.
fn commands_under(path: &[String]) -> Vec<String> {
    let help = igla(&[path, &["--help".into()]].concat(), "");
    let listed = help.text().lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    names
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(Into::into)
        .collect()
}

#[test]
fn every_help_ends_with_examples_and_has_a_man_page() {
    let dir = Scratch::new();
    dir.run(&["generate", "man", "man"]).prints("");
    let mut paths = vec![vec![]];
    while let Some(path) = paths.pop() {
        let help = dir.run(&[&path[..], &["--help".into()]].concat());
        let (_, ending) =
            help.exits(0).text().rsplit_once("\nExamples:\n").unwrap_or_else(|| panic!("{path:?}"));
        assert!(ending.contains("igla ") && !ending.contains("\nOptions:"), "{path:?}");
        let page = [&["igla".into()], &path[..]].concat().join("-");
        assert!(String::from_utf8(dir.read(format!("man/{page}.1"))).unwrap().contains(".SH SYNOPSIS"));
        paths.extend(commands_under(&path).into_iter().map(|name| [&path[..], &[name]].concat()));
    }
}

#[test]
fn completions_are_valid_shell() {
    Scratch::new().shell("source <($IGLA generate completions bash) && complete -p igla").exits(0).is_quiet();
}

#[test]
fn a_search_without_a_command_gets_a_hint() {
    igla(&["needle", "file.txt"], "").fails("igla grep").says("igla find");
    igla(&["-rn", "needle", "."], "").fails("igla grep");
}

#[test]
fn a_flag_that_needs_another_is_refused_whatever_else_is_given() {
    igla(&["find", "--both-strands", "-n", "A"], "A").fails("needs --fasta");
    igla(&["replace", "--mask", "X", "-e", "a", "--header"], "a").fails("need --map");
    igla(&["replace", "--delimiter", ",", "a", "b"], "a").fails("need --map");
}
