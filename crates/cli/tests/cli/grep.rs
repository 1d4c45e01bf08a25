//! `igla grep`, where no other program is needed to say what is right.

use crate::*;

#[test]
fn only_matching_takes_the_longest() {
    igla(&["grep", "-o", "-e", "sun", "-e", "sunset"], "sunset\n").prints("sunset\n");
}

#[test]
fn a_whole_word_may_begin_with_punctuation() {
    igla(&["grep", "-w", "-e", "-7"], "x -7\nx-7\n-75\n").prints("x -7\n");
}

#[test]
fn a_whole_word_does_not_begin_right_after_another() {
    igla(&["grep", "-ow", "-e", "b", "-e", "-"], "b-\n").prints("b\n");
}

#[test]
fn a_list_can_be_subtracted() {
    let long: String = (0..100).map(|n| format!("{n}\n")).collect();
    let dir = Scratch::new().file("list", "ab\ncd\n").file("long", long + "ab\ncd\n").file("none", "");
    for list in ["list", "long"] {
        dir.pipe(&["grep", "-vx", "-f", list], "ab\nabc\ncd\nx\n").prints("abc\nx\n");
    }
    dir.pipe(&["grep", "-v", "-f", "none"], "a\nb\n").prints("a\nb\n");
}

#[test]
fn context_is_printed_in_groups() {
    igla(&["grep", "-n", "-C1", "c"], "a\nb\nc\nd\ne\nf\nc").prints("2-b\n3:c\n4-d\n--\n6-f\n7:c\n");
}

#[test]
fn regular_expressions_are_refused() {
    for flag in ["-E", "-G", "-P", "--perl-regexp"] {
        igla(&["grep", flag, "a.*b"], "ab\n").fails("literal strings").outputs("");
    }
}

#[test]
fn a_missing_pattern_is_an_error() {
    igla(&["grep", "-n"], "a\n").fails("no pattern");
}

#[test]
fn many_files_keep_path_order_on_any_number_of_threads() {
    let dir = Scratch::new();
    let names: Vec<String> = (0..400).map(|n| format!("d{}/f{n:03}", n / 50)).collect();
    let lines = |n: usize| if n.is_multiple_of(97) { 30_000 } else { n % 3 };
    names.iter().enumerate().for_each(|(n, name)| dir.write(name, "hit\n".repeat(lines(n))));
    let groups = names.iter().enumerate().map(|(n, name)| format!("{name}:hit\n").repeat(lines(n)));
    let wanted = groups.filter(|group| !group.is_empty()).collect::<Vec<_>>().join("--\n");
    for threads in ["-j1", "-j2", "-j9"] {
        dir.run(&["grep", "-rC1", threads, "hit"]).prints(&wanted);
    }
}

#[test]
fn lines_that_end_at_a_chunk_edge_are_counted_once() {
    const CHUNK: usize = 288 << 10;
    let dir = Scratch::new();
    for len in (CHUNK - 2..CHUNK + 2).chain(CHUNK + 1023..CHUNK + 1026).chain([2 * CHUNK]) {
        for tail in ["", "\n", "\nhit", "\n\nhit\n"] {
            let text = format!("{}hit{tail}", "x".repeat(len - 3));
            dir.write("t", &text);
            dir.run(&["grep", "-c", "", "t"]).prints(format!("{}\n", text.lines().count()));
            dir.run(&["grep", "-c", "hit", "t"]).prints(format!("{}\n", text.matches("hit").count()));
        }
    }
}

#[test]
fn max_count_leaves_the_rest_of_standard_input_to_the_next_reader() {
    let dir = Scratch::new().file("t", "skip\na 1\nb\na 2\nc\n");
    dir.shell("{ read; $IGLA grep -b -m1 a; echo next; cat; } < t").prints("0:a 1\nnext\nb\na 2\nc\n");
    dir.shell("{ $IGLA grep -c a; cat; } < t").prints("2\n");
}

#[test]
fn quiet_succeeds_on_a_match_despite_errors() {
    Scratch::new().file("t", "a\n").run(&["grep", "-q", "a", "gone", "t"]).prints("").says("gone");
}

#[test]
fn a_bad_back_end_is_an_error() {
    for command in ["grep", "find"] {
        Run::of(Scratch::new().command(IGLA, &[command, "a"]).env("IGLA_SIMD", "mmx"), b"a\n").fails("mmx");
    }
}

#[test]
fn globs_match_characters_and_paths_lose_their_doubled_slash() {
    let dir = Scratch::new().file("d/é.c", "hit").file("d/ab.c", "hit");
    dir.run(&["grep", "-rl", "--include=?.c", "hit", "d//"]).prints("d/é.c\n");
    dir.shell(r"echo hit >d/$'\xff'.h; $IGLA grep -rh --include='*.h' hit d").prints("hit\n");
}

#[test]
fn stats_go_to_standard_error() {
    let dir = Scratch::new().file("1", "a a\nb\n").file("2", "c\na\n");
    let run = dir.run(&["grep", "--stats", "-h", "-e", "a", "-e", "z", "1", "2"]);
    run.prints("a a\na\n").says("engine: ").says("patterns: 2,").says("inputs: 2\n").says("bytes: 10,");
    run.says("selected lines: 2\n");
    dir.run(&["grep", "--stats", "-xvc", "b", "1"]).prints("1\n").says("selected lines: 1\n");
    dir.run(&["grep", "--stats", "-q", "a", "gone", "1"]).prints("").says("selected lines: 1\n");
    dir.run(&["grep", "--stats", "-m0", "a", "1"]).exits(1).says("nothing was searched");
}

#[test]
fn an_abbreviation_keeps_its_meaning_beside_newer_flags() {
    igla(&["grep", "--s", "a"], "a\n").prints("").is_quiet();
    igla(&["grep", "--st", "a"], "a\n").prints("a\n").says("selected lines: 1");
    igla(&["grep", "--pa", "a", "--un"], "ab\na\n").prints("a\n");
}

#[test]
fn the_rest_is_written_beside_json() {
    let dir = Scratch::new();
    assert_eq!(
        dir.pipe(&["grep", "--json", "--rest=rest", "a"], "b\na\nc\n").exits(0).text().lines().count(),
        1
    );
    assert_eq!(dir.read("rest"), b"b\nc\n");
}

#[test]
fn standard_input_is_not_both_the_allowed_phrases_and_the_text() {
    igla(&["grep", "--allow-from", "-", "a"], "ab\n").fails("name a file to search");
    let dir = Scratch::new().file("t", "ab\na\n");
    dir.pipe(&["grep", "--allow-from", "-", "a", "t"], "ab\n").prints("a\n");
    dir.pipe(&["grep", "--allow-from", "-", "-r", "a"], "ab\n").prints("t:a\n");
}

#[test]
fn with_null_data_a_pattern_that_holds_nul_keeps_its_place() {
    let dir = Scratch::new().file("list", "a\0b\nb\n").file("one", "a\0b\n");
    let run = dir.pipe(&["grep", "-z", "--json", "-f", "list"], "a\0b\0");
    assert!(run.text().ends_with("\"text\":\"b\",\"matches\":[{\"pattern\":1,\"start\":2,\"end\":3}]}\n"));
    dir.pipe(&["grep", "-zo", "-f", "list"], "a\0b\0").prints("b\0");
    dir.pipe(&["grep", "-zc", "-f", "one"], "a\0b\0").outputs("0\n");
    dir.pipe(&["grep", "-z", "--unescape=url", "-f", "one"], "a%00b\0a\0b\0").prints("a%00b\0");
    dir.pipe(&["grep", "-z", "--ngrams=2", "-f", "one"], "a b\0a\0b\0").prints("a b\0");
}
