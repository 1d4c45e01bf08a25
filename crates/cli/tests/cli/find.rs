//! `igla find`: rules, options and output formats.

use crate::*;

/// The lines that `--json` prints for standard input, from pattern, start, end and text.
pub fn json(matches: &[(usize, usize, usize, &str)]) -> String {
    let line = |(pattern, start, end, text): &(_, _, _, _)| {
        format!(
            r#"{{"path":"(standard input)","pattern":{pattern},"start":{start},"end":{end},"text":"{text}"}}"#
        ) + "\n"
    };
    matches.iter().map(line).collect()
}

fn find(args: &str, text: &str) -> Run {
    igla(&[&["find"], &args.split(' ').collect::<Vec<_>>()[..]].concat(), text)
}

#[test]
fn every_occurrence_is_printed_overlapping_too() {
    find("ar", "rabarbar").prints("3:ar\n6:ar\n");
    find("ATA", "ATATATA").prints("0:ATA\n2:ATA\n4:ATA\n");
    find("rak", "rabarbar").outputs("").exits(1);
    find("--json -e ab -e abcd -e bc", "abcd").prints(json(&[
        (0, 0, 2, "ab"),
        (1, 0, 4, "abcd"),
        (2, 1, 3, "bc"),
    ]));
}

#[test]
fn rules_choose_among_overlapping_occurrences() {
    find("--rule longest ATA", "ATATATA").prints("0:ATA\n4:ATA\n");
    find("--rule first -e an -e ban -e band", "bands").prints("0:ban\n");
    find("--rule longest -e lo -e glove", "glow").prints("1:lo\n");
}

#[test]
fn patterns_keep_the_order_of_the_command_line() {
    find("--json -e zz -e a.b -e a.b", "a.b axb").prints(json(&[(1, 0, 3, "a.b")]));
    let dir = Scratch::new().file("list", "ban\n");
    dir.pipe(&["find", "--rule", "first", "-f", "list", "-e", "band"], "bands").prints("0:ban\n");
    dir.pipe(&["find", "--rule", "first", "-e", "band", "-f", "list"], "bands").prints("0:band\n");
}

#[test]
fn a_pattern_may_hold_a_newline_or_begin_with_a_dash() {
    find("-c a\nb", "a\nb a\nb").prints("2\n");
    find("-e -x -e=y", "-x =y y").prints("0:-x\n3:=y\n");
}

#[test]
fn an_empty_pattern_is_refused() {
    igla(&["find", ""], "abc").fails("empty").outputs("");
}

#[test]
fn folders_are_walked_in_path_order() {
    let dir = Scratch::new().file("d/b/c", " hit").file("d/a", "hit").file("d/e", "");
    dir.run(&["find", "hit", "d"]).prints("d/a:0:hit\nd/b/c:1:hit\n");
    dir.run(&["find", "-c", "hit", "d"]).prints("d/a:1\nd/b/c:1\nd/e:0\n");
    dir.run(&["find", "-c", "--json", "hit", "d/a"]).prints("{\"path\":\"d/a\",\"count\":1}\n");
}

#[test]
fn a_missing_file_does_not_stop_the_run() {
    Scratch::new().file("a", "hit").run(&["find", "hit", "gone", "a"]).outputs("a:0:hit\n").fails("gone: ");
}

#[test]
fn whole_words_are_tested_before_the_rule() {
    igla(&["find", "-w", "--rule", "longest", "-e", "big cat", "-e", "catalog"], "big catalog")
        .prints("4:catalog\n");
    igla(&["find", "-w", "--rule", "longest", "-e", "red", "-e", "red fox"], "red foxes").prints("0:red\n");
    find("-w ona", "żona ona").prints("6:ona\n");
}

#[test]
fn offsets_survive_case_folding() {
    find("-i łódź", "w ŁÓDŹ").prints("2:ŁÓDŹ\n");
    find("--json -i kars", "İİ Kars").prints(json(&[(0, 5, 9, "Kars")]));
    find("--json -i ok", "o\u{212a}").prints(json(&[(0, 0, 4, "o\u{212a}")]));
    find("--json -i -e no -e te -e note", "NOTE").prints(json(&[
        (0, 0, 2, "NO"),
        (2, 0, 4, "NOTE"),
        (1, 2, 4, "TE"),
    ]));
}

#[test]
fn normal_forms_and_accents_can_be_ignored() {
    find("--json --normalize pão", "pa\u{303}o").prints(json(&[(0, 0, 5, "pa\u{303}o")]));
    find("--normalize pa", "pa\u{303}o").outputs("").exits(1);
    find("-i --ignore-accents -e acao -e lodz", "Ação Łódź").prints("0:Ação\n7:Łódź\n");
    igla(&["grep", "-ixc", "--ignore-accents", "lodz"], "Łódź\nłodzi\n").prints("1\n");
}

#[test]
fn max_count_holds_for_each_input() {
    let dir = Scratch::new().file("a", "xxx").file("b", "xx");
    dir.run(&["find", "-m1", "x", "a", "b"]).prints("a:0:x\nb:0:x\n");
    dir.run(&["find", "-c", "-m2", "x", "a"]).prints("2\n");
    dir.run(&["find", "-m0", "x", "a"]).outputs("").exits(1);
}

#[test]
fn places_can_be_given_in_characters_or_by_line() {
    find("--unit chars x", "é😀x").prints("2:x\n");
    find("-n x", "a\nżó x").prints("2:4:x\n");
    find("-n --unit chars --json --around 1 ó", "\u{feff}żó\n").prints(json(&[(
        0,
        1,
        2,
        r#"ó","line":1,"column":2,"before":"ż","after":"\n"#,
    )]));
    igla(&["find", "--unit", "chars", "x"], b"\xa9\xe9x").prints("2:x\n");
}

#[test]
fn a_window_shows_characters_on_each_side() {
    find("--around 3 KEY", &format!("{}KEY{}", "a".repeat(40), "b".repeat(40))).prints("40:aaaKEYbbb\n");
    find("--around 3 KEY", "żKEY\n😀").prints("2:żKEY\\n😀\n");
}

#[test]
fn control_bytes_and_invalid_utf8_are_escaped() {
    let dir = Scratch::new().file("d/a\x1b", b"\x1b[2J\xff");
    dir.run(&["find", "--around", "3", "2", "d"]).prints("d/a\\x1b:2:\\x1b[2J\\xff\n");
}

#[test]
fn hex_patterns_are_bytes() {
    igla(&["find", "--json", "--hex", "E9 0A 00"], b"A\xe9\n\0\xe9").prints(json(&[(
        0,
        1,
        4,
        r"\\xe9\n\u0000",
    )]));
    igla(&["find", "--hex", "0xFFFE61"], b"\xff\xfea\0").prints("0:\\xff\\xfea\n");
    igla(&["find", "--hex", "--tally", "0A 00"], b"\n\0").prints("1\t0a00\n");
    find("--hex E9Z", "x").fails("hex");
    Scratch::new()
        .file("list", "00\r\n\r\n0g\r\n")
        .run(&["find", "--hex", "-f", "list"])
        .fails("list: line 3");
}

#[test]
fn tally_counts_each_line_of_the_list_over_all_inputs() {
    find("--tally -e ox -e yak -e elk", "ox ox\nyak\n").prints("2\tox\n1\tyak\n0\telk\n");
    find("--tally -e elk", "ox").outputs("0\telk\n").exits(1);
    find("--tally --json -e ox", "ox").prints("{\"pattern\":0,\"text\":\"ox\",\"count\":1}\n");
    let dir = Scratch::new().file("a", "ox").file("b", "OX");
    dir.run(&["find", "--tally", "-i", "-e", "ox", "-e", "Ox", "-e", "ox", "a", "b"])
        .prints("2\tox\n2\tOx\n2\tox\n");
}

#[test]
fn missing_sees_nested_patterns() {
    find("--missing -e ant -e anthem -e bee", "anthem").prints("bee\n");
    find("--missing -e ant -e ant", "anthem").outputs("").exits(1);
}

#[test]
fn stats_go_to_standard_error() {
    find("--stats -e a -e b", "abca")
        .prints("0:a\n1:b\n3:a\n")
        .says("engine: ")
        .says("bytes: 4,")
        .says("occurrences: 3");
    find("--stats -q a", "abca").prints("").says("occurrences: 1");
}

#[test]
fn gitignore_follows_the_repository() {
    let mut dir =
        Scratch::new().file(".gitignore", "*.log\n/top\nbuild/\n").file(".git/info/exclude", "secret\n");
    for name in
        [".git/x", "top", "src/top", "src/a.log", "src/keep.log", "src/build/x", "src/secret", "src/.hidden"]
    {
        dir = dir.file(name, "hit");
    }
    dir.write("src/.gitignore", "!keep.log\n");
    let wanted = "src/.hidden:0:hit\nsrc/keep.log:0:hit\nsrc/top:0:hit\n";
    dir.run(&["find", "--gitignore", "hit", "src"]).prints(wanted);
    dir.run(&["grep", "-rbo", "--gitignore", "hit"]).prints(wanted);
}
