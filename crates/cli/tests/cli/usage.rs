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
    for path in all_commands() {
        let help = dir.run(&[&path[..], &["--help".into()]].concat());
        let (_, ending) =
            help.exits(0).text().rsplit_once("\nExamples:\n").unwrap_or_else(|| panic!("{path:?}"));
        assert!(ending.contains("igla ") && !ending.contains("\nOptions:"), "{path:?}");
        let page = [&["igla".into()], &path[..]].concat().join("-");
        assert!(String::from_utf8(dir.read(format!("man/{page}.1"))).unwrap().contains(".SH SYNOPSIS"));
    }
}

/// Every command, as the words that run it.
fn all_commands() -> Vec<Vec<String>> {
    let (mut paths, mut done) = (vec![vec![]], 0);
    while let Some(path) = paths.get(done).cloned() {
        paths.extend(commands_under(&path).into_iter().map(|name| [&path[..], &[name]].concat()));
        done += 1;
    }
    paths
}

/// The long flags that a help describes.
fn flags(help: &str) -> Vec<&str> {
    let rows = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    rows.filter_map(|row| row.split([' ', '[']).find(|word| word.starts_with("--"))).collect()
}

#[test]
fn every_short_help_fits_one_screen_and_points_to_the_whole() {
    for path in all_commands() {
        let with = |flag: &str| igla(&[&path[..], &[flag.into()]].concat(), "");
        let (bare, asked, whole) = (igla(&path, ""), with("-h"), with("--help"));
        let short = &bare.exits(2).outputs("").stderr;
        if path == ["grep"] {
            assert_eq!(&asked.exits(2).outputs("").stderr, short);
        } else {
            asked.prints(short).is_quiet();
        }
        assert!(short.lines().count() <= 24, "{short}");
        assert!(short.lines().all(|line| line.chars().count() <= 80), "{short}");
        assert!(short.ends_with(" --help`.\n"), "{short}");
        assert!(flags(short).iter().all(|flag| flags(whole.text()).contains(flag)), "{short}");
    }
}

#[test]
fn only_h_asks_for_the_short_help() {
    let short = igla(&["find", "-h"], "").stdout;
    igla(&["find", "-ih", "-e", "help"], "").prints(short);
    for line in
        ["find --help", "find -e -h --help", "help find", "grep --he", "grep -h --help", "index help find"]
    {
        let run = igla(&Vec::from_iter(line.split(' ')), "");
        assert!(flags(run.exits(0).text()).contains(&"--list-encoding"), "{line}");
    }
    Scratch::new()
        .file("a", "hit\n")
        .file("b", "hit\n")
        .run(&["grep", "-h", "hit", "a", "b"])
        .prints("hit\nhit\n");
}

#[test]
fn man_pages_and_completions_have_every_flag_of_the_whole_help() {
    let dir = Scratch::new();
    dir.run(&["generate", "man", "."]).prints("");
    let completions = dir.run(&["generate", "completions", "zsh"]);
    for path in all_commands() {
        let page = dir.read([&["igla".into()], &path[..]].concat().join("-") + ".1");
        let page = String::from_utf8(page).unwrap().replace("\\-", "-");
        for flag in flags(dir.run(&[&path[..], &["--help".into()]].concat()).text()) {
            assert!(page.contains(flag) && completions.text().contains(flag), "{path:?} {flag}");
        }
    }
}

#[test]
fn the_searching_commands_come_before_the_teaching_ones() {
    assert_eq!(commands_under(&[]).join(" "), "grep find replace reads index reuse explain compare generate");
}

#[test]
fn of_two_spellings_one_is_shown_and_both_work() {
    let dir = Scratch::new().file("d/t", "a\0\n");
    dir.run(&["index", "build", "d", "-o", "i"]).exits(0);
    let run = |line: &str| dir.run(&Vec::from_iter(line.split(' ')));
    for (shown, other, command, hidden) in [
        ("index count i --tally a", "index find i --tally a", "index find", "--tally"),
        ("index count i --missing b", "index find i --missing b", "index find", "--missing"),
        ("index count i a", "index find i --count a", "index find", "--count"),
        ("grep -a a d/t", "grep --binary-files=text a d/t", "grep", "--binary-files"),
        ("grep -rc a d", "grep -c -d recurse a d", "grep", "recurse"),
    ] {
        run(other).prints(&run(shown).exits(0).stdout);
        assert!(!run(&format!("{command} --help")).text().contains(hidden), "{hidden}");
    }
    let help = run("index count --help");
    assert!(flags(help.text()).contains(&"--tally") && !flags(help.text()).contains(&"--around"));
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
