//! `igla grep` beside GNU `grep -F`, on seeded random flags and texts. `IGLA_SEED` picks another
//! series. They need GNU grep 3.5 or later and the locale C.UTF-8, and fail without.

use fastrand::Rng;

use crate::*;

const WORDS: &[&str] =
    &["a", "b", "ab", "aba", "Ab", "cat", "CAT", "ż", "Żal", "_", "7", " ", " ", "-", ".", "="];

fn gnu(dir: &Scratch, args: &[String], stdin: &[u8]) -> Run {
    Run::of(dir.command("grep", &["-F"]).args(args).env("LC_ALL", "C.UTF-8"), stdin)
}

#[test]
fn gnu_grep_is_there_to_compare_with() {
    let probe = gnu(&Scratch::new(), &["-i".into(), "ż".into()], "Ż\0".as_bytes());
    assert!(
        probe.stderr.contains("binary file matches"),
        "these tests need GNU grep 3.5 or later and C.UTF-8"
    );
    compare(&Scratch::new(), &["-i", "ż"], "Ż\n".as_bytes());
}

#[track_caller]
fn compare(dir: &Scratch, args: &[impl AsRef<str>], stdin: &[u8]) {
    let args: Vec<String> = args.iter().map(|arg| arg.as_ref().to_owned()).collect();
    let wanted = gnu(dir, &args, stdin);
    let got = dir.pipe(&[&["grep".into(), "-j3".into()], &args[..]].concat(), stdin);
    if got.stdout != wanted.stdout && stdin.len() < 1000 {
        eprintln!("stdin: {}", stdin.escape_ascii());
    }
    got.outputs(&wanted.stdout).exits(wanted.code);
    let messages = |run: &Run| -> Vec<String> {
        let lines = run.stderr.lines().filter(|line| !line.contains("an empty pattern"));
        lines.map(|line| line["grep: ".len()..].to_owned()).collect()
    };
    assert_eq!(messages(&got), messages(&wanted), "{args:?}");
}

/// Changes a random command line that would meet one of the oddities listed in docs/grep.md.
fn avoiding_oddities(mut args: Vec<String>) -> Vec<String> {
    let has = |flags: &[&str]| args.iter().any(|arg| flags.contains(&arg.as_str()));
    let (words, case) = (["-w", "--word-regexp"], ["-i", "--ignore-case"]);
    let (shows_matches, whole_lines, whole_words) =
        (has(&["-o", "--color=always"]), has(&["-x"]), has(&words));
    if shows_matches && whole_lines {
        let inverts = has(&["-v"]);
        args.retain(|arg| !(words.contains(&arg.as_str()) || (inverts && case.contains(&arg.as_str()))));
    } else if shows_matches && whole_words {
        for at in 1..args.len() {
            if args[at - 1] == "-e" && args[at].starts_with(|c| !igla::is_word_char(c)) {
                args[at].insert(0, 'a');
            }
        }
    }
    args
}

fn phrase(random: &mut Rng, words: std::ops::Range<usize>) -> String {
    (0..random.usize(words)).map(|_| *random.choice(WORDS).unwrap()).collect()
}

fn text(random: &mut Rng, lines: usize, ends: &[&[u8]]) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..lines {
        text.extend(phrase(random, 0..5).bytes());
        text.extend(*random.choice(ends).unwrap());
    }
    text.extend(phrase(random, 0..2).bytes());
    text
}

fn flags(random: &mut Rng, choices: &[&[&str]]) -> Vec<String> {
    let mut picked: Vec<String> = Vec::new();
    for &group in choices {
        let chosen = random.choice(group).filter(|_| random.u8(..4) == 0);
        picked.extend(chosen.map(|flag| flag.to_string()));
    }
    random.shuffle(&mut picked);
    picked
}

const SELECTING: &[&[&str]] =
    &[&["-i", "--ignore-case"], &["-w", "--word-regexp"], &["-x"], &["-v"], &["-m1", "-m3", "-m0"]];
const PRINTING: &[&[&str]] = &[
    &["-c", "-l", "-L", "-q", "--count"],
    &["-o"],
    &["-n"],
    &["-b"],
    &["-H", "-h"],
    &["-Z", "-T", "-s", "--label=in", "--line-buffered", "-h", "-l"],
    &["--color=always", "--colour=never"],
];
const CONTEXT: &[&[&str]] = &[
    &["-A1", "-A0", "--after-context=3"],
    &["-B1", "-B2"],
    &["-C1", "-2", "-C0", "-n1"],
    &["--group-separator=##", "--no-group-separator"],
];

fn patterns(random: &mut Rng, may_be_empty: bool) -> Vec<String> {
    let count = if random.u8(..10) == 0 { 20 } else { random.usize(1..4) };
    let shortest = usize::from(!may_be_empty || random.u8(..8) > 0);
    (0..count).flat_map(|_| ["-e".to_owned(), phrase(random, shortest..3)]).collect()
}

#[test]
fn small_texts_under_random_flags() {
    let (mut random, dir) = (seeded(), Scratch::new().file("folder/file", ""));
    for _ in 0..500 {
        let mut args = flags(&mut random, &[SELECTING, PRINTING, CONTEXT].concat());
        let nul_ends = random.u8(..8) == 0;
        let ends: &[&[u8]] = if nul_ends { &[b"\n", b"\0"] } else { &[b"\n", b"\n", b"\n", b"\r\n"] };
        args.extend(nul_ends.then(|| "-z".into()));
        args.extend(patterns(&mut random, true));
        dir.write("one", text(&mut random, 6, ends));
        dir.write("two", text(&mut random, 2, ends));
        if random.bool() {
            args.extend(
                (0..random.usize(1..4))
                    .map(|_| random.choice(["one", "two", "-", "gone", "folder"]).unwrap().into()),
            );
        }
        compare(&dir, &avoiding_oddities(args), &text(&mut random, 12, ends));
    }
}

/// Context is left out: beside a line that it withholds, GNU grep prints lines out of place.
#[test]
fn binary_texts_under_random_flags() {
    let (mut random, dir) = (seeded(), Scratch::new());
    let binary: &[&[&str]] = &[&["-a", "-I", "--binary-files=text", "--binary-files=binary"], &["-I", "-a"]];
    for _ in 0..300 {
        let mut args = flags(&mut random, &[SELECTING, PRINTING, binary].concat());
        args.extend(patterns(&mut random, false));
        args.iter_mut().for_each(|arg| *arg = arg.replace(['ż', 'Ż'], "z"));
        let odd = *random.choice([&&b"\0"[..], &&b" \xff "[..]]).unwrap();
        compare(&dir, &avoiding_oddities(args), &text(&mut random, 8, &[b"\n", b"\n", b"\n", odd]));
    }
}

/// Several chunks, on threads, from files and from a pipe, with lines longer than a chunk.
#[test]
fn large_texts_under_random_flags() {
    let (mut random, dir) = (seeded(), Scratch::new());
    let filler = format!("{}\n", "x".repeat(999));
    for _ in 0..6 {
        let mut big = Vec::new();
        while big.len() < 2_000_000 {
            big.extend(text(&mut random, 2, &[b"\n"]));
            big.extend(filler.repeat(random.usize(..6)).bytes());
            big.extend("y".repeat(if random.u16(..300) == 0 { random.usize(..700_000) } else { 0 }).bytes());
        }
        dir.write("big", &big);
        for operands in [&["big"][..], &["big"], &["big", "big"], &["-"]] {
            let wide: &[&[&str]] = &[&["-B400", "-A400", "-m200"], &["-n"], &["-C3"]];
            let mut args = flags(&mut random, &[&SELECTING[..4], PRINTING, CONTEXT, wide].concat());
            args.extend(patterns(&mut random, false));
            args.extend(operands.iter().map(|name| name.to_string()));
            compare(&dir, &avoiding_oddities(args), if operands == ["-"] { &big } else { b"" });
        }
    }
}

#[test]
fn a_late_nul_hides_only_the_lines_from_its_block_on() {
    let filler = format!("{}\n", "x".repeat(999));
    for lines in &[50, 150, 700] {
        let text = format!("hit\n{}\0{}hit\n", filler.repeat(*lines), filler.repeat(900));
        let dir = Scratch::new().file("t", text);
        for flags in ["-n", "-c", "-I", "-Ic", "-Il", "-IL", "-a"] {
            compare(&dir, &[flags, "hit", "t"], b"");
        }
    }
}

/// The folders hold one entry each, as GNU grep walks in no particular order.
#[test]
fn file_names_are_filtered_alike() {
    let dir = Scratch::new().file("a/src/main.c", "hit\n").file("b/lib.h", "hit\n").file("skip", "*.h\n");
    let globs: &[&[&str]] = &[
        &["--include=*.c", "--include=[k-m]*", "--include=src/*"],
        &["--exclude=*.c", "--exclude=main.?", "--exclude=b/lib.h", "--exclude-from=skip"],
        &["--include=*.h", "--exclude=*"],
        &["--exclude-dir=src", "--exclude-dir=b/", "--exclude-dir=s*"],
        &["-h", "-c", "-l"],
    ];
    let mut random = seeded();
    for _ in 0..120 {
        let mut args = flags(&mut random, &[globs, globs].concat());
        args.push(
            random.choice(["-r", "-R", "--directories=recurse", "--directories=skip", "-F"]).unwrap().into(),
        );
        let operands = random.choice(["a b", "a/src/main.c b/lib.h", "a/src", "b/", "./b/lib.h"]).unwrap();
        args.extend(["hit"].into_iter().chain(operands.split(' ')).map(String::from));
        compare(&dir, &args, b"");
    }
}

#[test]
fn options_are_spelled_alike() {
    let (dir, text) = (Scratch::new().file("none", ""), b"=x\nx\n--\n-3\n1\n2\n3\nA\n");
    for args in [
        "-e=x",
        "-ne=x",
        "-e --",
        "-e -3",
        "-- -3",
        "--regexp -3",
        "--reg=-3",
        "-1 -2 3",
        "-12 A",
        "-A 1 -C2 -n 1",
        "x -c",
        "-i --no-ignore-case a",
        "-m -1 x",
        "-m 99999999999999999999 x",
        "-cf none",
        "-Lf none",
        "-vcf none",
        "--cou x",
    ] {
        compare(&dir, &args.split(' ').collect::<Vec<_>>(), text);
    }
}

#[test]
fn grep_colors_is_read_alike() {
    let dir = Scratch::new();
    for colors in
        ["ms=04:sl=1:cx=2", "rv:sl=1:cx=2:mc=7", "ne:fn=:ln=33:bn=34:se=1", "mt=:sl=1", "mt=5:ms=bad:ln=1"]
    {
        for flags in &["-HnbC1", "-vC1", "-o"] {
            let run = |program, first| {
                let mut command = dir.command(program, &[first, "--color=always", flags, "b"]);
                Run::of(command.env("GREP_COLORS", colors), b"a\nabc b\r\nc\n\nb\n")
            };
            run(IGLA, "grep").prints(run("grep", "-F").stdout);
        }
    }
}
