//! `--unescape`.

use std::ops::Range;

use igla::Rule;

use super::run;
use crate::*;

#[test]
fn each_kind_is_undone_and_what_is_stored_is_printed() {
    run("grep -nw --unescape json Zoë", "{\n \"a\": \"hi\\nZo\\u00eb\"\n}\n")
        .prints("2: \"a\": \"hi\\nZo\\u00eb\"\n");
    run("find --unescape url --domains badfox.test", "u=http%3A%2F%2Fbadfox.test%2Fx")
        .prints("15:badfox.test\n");
    run("find --unescape url -e a+%zz%4 -e ż", "a+%zz%4 %C5%bc").prints("0:a+%zz%4\n8:ż\n");
    run("replace --unescape ansi -w ERROR oops", "\x1b[31mERROR\x1b(B\x1b[m x\n")
        .prints("\x1b[31moops\x1b(B\x1b[m x\n");
    run("replace --unescape json a \"", "a \\u0061 \\\\u0061").prints("\\\" \\\" \\\\u0061");
    run("grep -o --unescape ansi,url,json ab", "\\u00256\\u0031\\u001b[0mb\n")
        .prints("\\u00256\\u0031\\u001b[0mb\n");
    run("grep -x -A1 --unescape ansi a", "\x1b[1ma\x1b[m\nb\nab\n").prints("\x1b[1ma\x1b[m\nb\n");
    run("grep --unescape base64 a", "").fails("json, url, ansi");
    run("find --wide --unescape url a", "").fails("cannot be used with");
}

#[test]
fn an_escaped_line_break_ends_no_line() {
    run("grep -n --any-space --unescape json a~b", "a\\nb\na\nb\n").prints("1:a\\nb\n");
    run("grep -cx --unescape json a", "a\\na\n").outputs("0\n");
    run("find --any-space --unescape json a~b", "a\\nb\na\nb\n").prints("0:a\\nb\n5:a\\nb\n");
}

#[test]
fn a_cell_may_hold_json() {
    let record = r#"{"body": "{\"who\": \"Zo\\u00eb\"}"}"#;
    run("grep -c --field body Zoë", record).outputs("0\n");
    run("replace --field body --unescape json Zoë \"", record).prints(r#"{"body": "{\"who\": \"\\\"\"}"}"#);
}

/// Each piece as it is stored and as it reads, whatever stands beside it.
const PIECES: [(&str, &str); 20] = [
    ("a", "a"),
    ("a", "a"),
    ("b", "b"),
    (" ", " "),
    ("ż", "ż"),
    ("-", "-"),
    ("\\u0061", "a"),
    ("\\u017C", "ż"),
    ("\\n", "\n"),
    ("\\\\", "\\"),
    ("\\\\\\\\\\\\", "\\\\\\"),
    ("\\ud83d\\ude00", "😀"),
    ("%61", "a"),
    ("%C5%BC", "ż"),
    ("\\u0025\\u00362", "b"),
    ("%0a", "\n"),
    ("\x1b[1;31m", ""),
    ("\\u001b[K", ""),
    ("%1B%5Bm", ""),
    ("\n", "\n"),
];

#[test]
fn the_answer_is_that_for_the_text_as_it_reads_wherever_chunks_are_cut() {
    let (random, dir) = (&mut seeded(), Scratch::new());
    for round in 0..120 {
        // A text of one line is cut in another way than one of many.
        let pieces = &PIECES[..PIECES.len() - round % 2];
        let (mut stored, mut reads, mut places) = (String::new(), String::new(), Vec::<Range<usize>>::new());
        let mut lines = vec![String::new()];
        for (piece, read) in (0..random.usize(..1500)).map(|_| *random.choice(pieces).unwrap()) {
            let (start, count) = (stored.len(), read.chars().count());
            for (number, character) in read.chars().enumerate() {
                let part = |number| start + piece.len() * number / count;
                places.extend((0..character.len_utf8()).map(|_| part(number)..part(number + 1)));
            }
            (stored, reads) = (stored + piece, reads + read);
            if piece == "\n" { lines.push(String::new()) } else { *lines.last_mut().unwrap() += read }
        }
        let (mut flags, builder) = routes::some_options(random);
        let word = |random: &mut fastrand::Rng| {
            (0..random.usize(1..4))
                .map(|_| random.choice(['a', 'b', 'ż', ' ', '\\', '😀']).unwrap())
                .collect()
        };
        let patterns: Vec<String> = (0..random.usize(1..4)).map(|_| word(random)).collect();
        flags.extend(patterns.iter().map(|pattern| format!("--pattern={pattern}")));
        let rule = random.choice([Rule::All, Rule::Longest]).unwrap();
        let (matcher, size) =
            (builder.rule(rule).build(&patterns).unwrap(), random.usize(1..400).to_string());
        dir.write("t", &stored);
        let mut run = |args: &[&str]| {
            let mut command = dir.command(IGLA, args);
            command.args(&flags).args(["--unescape=json,url,ansi", if random.bool() { "-" } else { "t" }]);
            Run::of(command.env("IGLA_CHUNK_SIZE", &size), stored.as_bytes())
        };

        let place = |found: igla::Match| places[found.start()].start..places[found.end() - 1].end;
        let found = routes::offsets(&run(&["find", "--json", "--rule", &rule.to_string()]));
        assert!(
            found.into_iter().map(|it| it.1).eq(matcher.find_iter(reads.as_bytes()).map(place)),
            "round {round}"
        );
        let mut replaced = stored.clone();
        for found in Vec::from_iter(matcher.replacing().find_iter(reads.as_bytes())).into_iter().rev() {
            replaced.replace_range(place(found), "#");
        }
        dir.write("map", String::from_iter(patterns.iter().map(|pattern| format!("\"{pattern}\",#\n"))));
        let selected =
            stored.split_terminator('\n').zip(&lines).filter(|(_, read)| matcher.is_match(read.as_bytes()));
        run(&["grep"]).outputs(String::from_iter(selected.map(|(line, _)| format!("{line}\n"))));
        let others = flags.iter().filter(|flag| !flag.starts_with("--pattern"));
        let mut command = dir.command(IGLA, &["replace", "--map=map", "--unescape=json,url,ansi", "t"]);
        Run::of(command.args(others).env("IGLA_CHUNK_SIZE", &size), b"").outputs(replaced);
    }
}

#[test]
fn a_line_may_be_longer_than_a_chunk() {
    let dir = Scratch::new().file("t", format!("a\n{}\nż a%20b\n", "x".repeat(700_000)));
    dir.run(&["find", "-n", "--unescape=url", "a b", "t"]).prints("3:3:a b\n");
}

#[test]
fn decoding_never_begins_within_a_line() {
    for shift in 0..8 {
        let line = format!("{}\n", "q".repeat(50 + shift));
        let dir = Scratch::new().file("t", [line.repeat(700).as_bytes(), b"un caf\xe9 cr\xe8me\n"].concat());
        let mut command = dir.command(IGLA, &["grep", "-n", "café", "t"]);
        Run::of(command.env("IGLA_CHUNK_SIZE", "7"), b"").prints("701:un café crème\n");
    }
}
