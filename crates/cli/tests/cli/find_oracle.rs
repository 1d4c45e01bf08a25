//! `igla find` on texts of several chunks, against a brute-force search: the answer must not depend
//! on chunk edges, threads, or whether the text comes from a file, a pipe or a decoder.

use std::fmt::Write;

use crate::*;

const CHUNK: usize = 288 << 10;

/// Each occurrence's start and pattern.
fn brute_force<'a>(text: &str, patterns: &[&'a str], rule: &str) -> Vec<(usize, &'a str)> {
    let (mut found, mut free) = (Vec::new(), 0);
    for (start, _) in text.match_indices(['a', 'ż', '\n']) {
        let mut here: Vec<&str> =
            patterns.iter().copied().filter(|pattern| text[start..].starts_with(pattern)).collect();
        if rule != "first" {
            here.sort_by_key(|pattern| pattern.len());
        }
        let chosen = if rule == "first" { here.first() } else { here.last() };
        match chosen {
            _ if rule == "all" => found.extend(here.iter().map(|&pattern| (start, pattern))),
            Some(&pattern) if start >= free => {
                found.push((start, pattern));
                free = start + pattern.len();
            }
            _ => {}
        }
    }
    found
}

/// Dots, with a dense patch across every place where a chunk can end.
fn patchy_text(random: &mut fastrand::Rng) -> String {
    let mut text = String::new();
    for edge in (1..=24).map(|n| n * CHUNK / 4) {
        text += &".".repeat(edge - 200 - text.len());
        text.extend((0..300).map(|_| random.choice(['a', 'a', 'a', 'a', 'ż', 'ż', '\n', '😀']).unwrap()));
    }
    text
}

#[test]
fn answers_do_not_depend_on_chunks_threads_or_the_kind_of_input() {
    let mut random = seeded();
    let patterns = ["aa", "aaa", "aż", "żaa", "a\na", "aaaaa"];
    for rule in ["all", "longest", "first"] {
        let text = patchy_text(&mut random);
        let (mut by_offset, mut by_line, mut by_char, mut by_unit) =
            (String::new(), String::new(), String::new(), String::new());
        let (mut at, mut line, mut column, mut chars, mut units) = (0, 1, 1, 0, 1);
        let found = brute_force(&text, &patterns, rule);
        for &(start, pattern) in &found {
            for c in text[std::mem::replace(&mut at, start)..start].chars() {
                (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
                (chars, units) = (chars + 1, units + c.len_utf16());
            }
            let before: Vec<char> = text[..start].chars().rev().take(2).collect();
            let after = text[start + pattern.len()..].chars().take(2);
            let window: String = before.into_iter().rev().chain(pattern.chars()).chain(after).collect();
            let (shown, window) = (pattern.replace('\n', "\\n"), window.replace('\n', "\\n"));
            writeln!(by_offset, "{start}:{shown}").unwrap();
            writeln!(by_line, "{line}:{column}:{window}").unwrap();
            writeln!(by_char, "{chars}:{shown}").unwrap();
            writeln!(by_unit, "{}:{shown}", 2 * units).unwrap();
        }

        let dir = Scratch::new().file("utf8", &text).file("utf16", text::utf16le(&text));
        let run = |more: &[&str], stdin: &str| {
            let each = patterns.iter().flat_map(|&pattern| ["-e", pattern]);
            dir.pipe(
                &["find", "-j3", "--rule", rule]
                    .into_iter()
                    .chain(each)
                    .chain(more.iter().copied())
                    .collect::<Vec<_>>(),
                stdin,
            )
        };
        run(&["utf8"], "").prints(&by_offset);
        run(&["-j1", "--unit", "chars", "utf8"], "").prints(&by_char);
        run(&["-n", "--around", "2", "utf8"], "").prints(&by_line);
        run(&["-n", "--around", "2"], &text).prints(&by_line);
        run(&["-c", "utf8"], "").prints(format!("{}\n", found.len()));
        run(&["utf16"], "").prints(&by_unit);
    }
}

/// Every chunk begins inside a match, and has more matches than are kept at once.
#[test]
fn a_periodic_text_keeps_its_phase_across_chunks() {
    let dir = Scratch::new().file("t", "a".repeat(4 * CHUNK));
    dir.run(&["find", "-j2", "-c", "--rule", "longest", "aaaaa", "t"]).prints(format!("{}\n", 4 * CHUNK / 5));
    dir.run(&["find", "--tally", "-m", "400001", "-e", "a", "-e", "aa", "t"])
        .prints("200001\ta\n200000\taa\n");
}

#[test]
fn a_pattern_may_be_longer_than_a_chunk() {
    let mut random = seeded();
    let long: String = (0..CHUNK + 1000).map(|_| random.alphanumeric()).collect();
    let text = format!("{}{long}.{long}", ".".repeat(CHUNK + 7));
    let dir = Scratch::new().file("list", &long).file("t", &text);
    dir.run(&["find", "-c", "-f", "list", "t"]).prints("2\n");
    dir.pipe(&["find", "-c", "-f", "list"], &text).prints("2\n");
}

#[test]
fn folded_matches_and_their_neighbours_are_seen_across_a_chunk_edge() {
    let dir = Scratch::new();
    for back in 0..=12 {
        let start = CHUNK - back;
        for (before, after, whole) in [("  ", " ", true), ("ż", " ", false), ("  ", "ż", false)] {
            dir.write("t", format!("{}{before}\u{212a}A\u{328}T{after}", " ".repeat(start - 2)));
            let wanted = if whole { format!("{start}:\u{212a}A\u{328}T\n") } else { String::new() };
            dir.run(&["find", "-iw", "--normalize", "kąt", "t"]).outputs(wanted);
        }
    }
}
