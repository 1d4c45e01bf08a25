//! One search gives one answer: on a slice by the engine, through `Files` with every kind of input, and by the command.
//! `crates/python/tests/test_routes.py` does the same for Python.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use igla::{Matcher, MatcherBuilder, Rule};
use igla_files::rewrite::Rewriter;
use igla_files::{Files, Input, Line, Occurrence, Source, Writer};

use crate::*;

type Setter = fn(MatcherBuilder, bool) -> MatcherBuilder;

const OPTIONS: [(&str, Setter); 13] = [
    ("--ngrams=2", |builder, _| builder.ngrams(2)),
    ("--ngrams=1", |builder, _| builder.ngrams(1)),
    ("--allow=a b", |builder, _| builder.allow(["a b"])),
    ("--allow=aaa", |builder, _| builder.allow(["aaa"])),
    ("--ignore-case", MatcherBuilder::ignore_case),
    ("--whole-words", MatcherBuilder::whole_words),
    ("--word-chars=-", |builder, _| builder.word_chars("-")),
    ("--domains", MatcherBuilder::domains),
    ("--unspaced", MatcherBuilder::unspaced),
    ("--normalize", MatcherBuilder::normalize),
    ("--ignore-accents", MatcherBuilder::ignore_accents),
    ("--ignore-typography", MatcherBuilder::ignore_typography),
    ("--any-space", MatcherBuilder::any_space),
];

const PIECES: [&str; 16] =
    ["a", "a", "a", "b", "b", "A", " ", " ", "\n", "-", ".", "ż", "Z\u{307}", "ﬁ", "字", "\u{212a}"];

/// Some of the options, as flags and in a builder.
pub fn some_options(random: &mut fastrand::Rng) -> (Vec<String>, MatcherBuilder) {
    let mut chosen = Vec::from_iter(OPTIONS.into_iter().filter(|_| random.u8(..5) == 0));
    if let Some(&(runs, _)) = chosen.first().filter(|(flag, _)| flag.starts_with("--ngrams")) {
        chosen.retain(|&(flag, _)| {
            flag == runs || !["--ngrams=1", "--word-chars=-", "--domains"].contains(&flag)
        });
    }
    let builder = chosen.iter().fold(Matcher::builder(), |builder, (_, set)| set(builder, true));
    (chosen.iter().map(|(flag, _)| flag.to_string()).collect(), builder)
}

fn word(random: &mut fastrand::Rng, lengths: Range<usize>) -> String {
    (0..random.usize(lengths)).map(|_| random.choice(PIECES).unwrap()).collect()
}

/// The pattern and the offsets of each line of `find --json`.
pub fn offsets(run: &Run) -> Vec<(usize, Range<usize>)> {
    let read = |line| {
        let found: serde_json::Value = serde_json::from_str(line).unwrap();
        let [pattern, start, end] =
            ["pattern", "start", "end"].map(|key| found[key].as_u64().unwrap() as usize);
        (pattern, start..end)
    };
    run.text().lines().map(read).collect()
}

fn line_offsets(files: &Files, matcher: &Matcher) -> Vec<u64> {
    let mut offsets = Vec::new();
    let each = |line: Line| {
        offsets.push(line.offset);
        Ok(Continue(()))
    };
    files.lines(matcher, each).map(|()| offsets).unwrap()
}

#[test]
fn every_route_gives_the_answer_of_the_engine() {
    let (random, dir) = (&mut seeded(), Scratch::new());
    for round in 0..150 {
        let ((mut flags, builder), text) = (some_options(random), word(random, 0..2500));
        let patterns = Vec::from_iter((0..random.usize(1..5)).map(|_| word(random, 1..4)));
        let rule = random.choice([Rule::All, Rule::Longest, Rule::First]).unwrap();
        let (matcher, size) = (builder.clone().rule(rule).build(&patterns).unwrap(), random.usize(1..500));
        let case = format!("round {round}: {flags:?} {rule} {patterns:?}");
        flags.extend(patterns.iter().map(|pattern| format!("--pattern={pattern}")));

        // UTF-16 is decoded, so it is read in order and has other offsets.
        let is_wide = random.u8(..4) == 0;
        let stored = if is_wide { text::utf16le(&text) } else { text.clone().into_bytes() };
        let offset = |at: usize| if is_wide { 2 + 2 * text[..at].encode_utf16().count() } else { at } as u64;
        dir.write("t", &stored);
        let wanted = Vec::from_iter(
            matcher.find_iter(text.as_bytes()).map(|it| (it.pattern(), offset(it.start())..offset(it.end()))),
        );
        let masked = matcher.mask_str(&text, "#");
        let masked = if is_wide { text::utf16le(&masked) } else { masked.into_bytes() };

        let files = Files::new([dir.path("t")]).chunk_size(size).threads(random.usize(1..4));
        let inputs = || {
            [Source::file(dir.path("t")).into(), Input::slice("t", &stored), Input::reader("t", &stored[..])]
        };
        for (input, again) in inputs().into_iter().zip(inputs()) {
            let (mut found, mut printed) = (Vec::new(), Vec::new());
            let each = |it: Occurrence| {
                found.push((it.pattern, it.offsets));
                Ok(Continue(()))
            };
            files.occurrences_in([input], &matcher, each).unwrap();
            let rewriter = Rewriter::mask(&matcher, b"#", false);
            files.search([again], Writer(&mut printed), |text| rewriter.print(text).map(drop)).unwrap();
            assert!(found == wanted && printed == masked, "{case}");
        }
        assert!(
            line_offsets(&files, &matcher)
                .into_iter()
                .eq(matcher.find_lines(text.as_bytes(), b'\n').map(|line| offset(line.start))),
            "{case}"
        );

        let run = |args: &[&str], is_piped: bool| {
            let mut command = dir.command(IGLA, args);
            command
                .args(&flags)
                .arg(if is_piped { "-" } else { "t" })
                .env("IGLA_CHUNK_SIZE", size.to_string());
            Run::of(&mut command, &stored)
        };
        let found = offsets(&run(&["find", "--json", "--rule", &rule.to_string()], random.bool()));
        assert!(
            found.into_iter().map(|(pattern, at)| (pattern, at.start as u64..at.end as u64)).eq(wanted),
            "{case}"
        );
        run(&["replace", "--mask=#"], random.bool()).outputs(masked);
        if !patterns.concat().contains('\n') {
            let in_lines = builder.line_terminator(b'\n').build(&patterns).unwrap();
            let count = text.split_terminator('\n').filter(|line| in_lines.is_match(line.as_bytes())).count();
            run(&["grep", "-c"], random.bool()).outputs(format!("{count}\n"));
        }
    }
}

#[test]
fn a_match_that_runs_into_the_next_chunk_selects_its_line() {
    let dir = Scratch::new().file("t", "b a\n".repeat(300_000));
    let matcher = Matcher::builder().any_space(true).build(["a b"]).unwrap();
    assert_eq!(line_offsets(&Files::new([dir.path("t")]), &matcher).len(), 299_999);
}

#[test]
fn encoding_auto_guesses_whatever_the_patterns() {
    let polish = encoding_rs::WINDOWS_1250.encode("Wielki żal ściska serce i płyną łzy.\n").0;
    let japanese = encoding_rs::SHIFT_JIS.encode("アメリカの大統領は日本を訪問しました。\n").0;
    let dir = Scratch::new()
        .file("pl", polish)
        .file("ja", japanese)
        .file("16", &text::utf16le("plain words\n")[2..]);
    for (args, plain, guessed) in [("-w al pl", "1", "0"), ("A ja", "1", "0"), ("words 16", "0", "1")] {
        dir.shell(&format!("$IGLA find -c {args}")).outputs(format!("{plain}\n"));
        dir.shell(&format!("$IGLA find -c --encoding auto {args}"))
            .outputs(format!("{guessed}\n"))
            .says("a guess");
    }
}
