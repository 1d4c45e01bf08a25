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
