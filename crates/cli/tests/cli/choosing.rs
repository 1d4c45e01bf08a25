//! Which matches count, and where the other lines go: `--allow`, `--all-patterns`, `--rest` and `--mask-char`.

use std::io::Read;

use crate::records::run;
use crate::*;

#[test]
fn a_match_inside_an_allowed_phrase_does_not_count() {
    run("grep -iw --allow blue~tit tit", "a Blue Tit\nblue tit, tit\nblue tits tit\n")
        .prints("blue tit, tit\nblue tits tit\n");
    run("find --hex --allow 6162 61", "ab ac").prints("3:a\n");
    run("grep -x --allow a -e a -e b", "a\nb\n").prints("b\n");
    // The longer match is dropped before it can hide the one that reaches out of the phrase.
    run("find --rule longest --allow xabc -e abc -e bcd", "xabcd").prints("2:bcd\n");
    let dir = Scratch::new().file("ok", "# fine\nclass\n");
    let args = ["replace", "--mask-char=*", "--clean-list", "--allow-from=ok", "-e", "ass", "-e", "żal"];
    dir.pipe(&args, "class, ass, żal\n").prints("class, ***, ***\n");
    run("find --allow  a", "").fails("--allow: the pattern is empty");
    run("find --algorithm kmp --allow b a", "").fails("cannot be used with");
}

#[test]
fn a_long_list_is_not_pruned_to_what_is_allowed() {
    let dir = Scratch::new()
        .file("list", String::from_iter((0..2000).map(|number| format!("a{number}\n"))) + "a\n");
    dir.pipe(&["grep", "--allow=ba", "-f", "list"], "ba\nba7\n").prints("ba7\n");
}

#[test]
fn a_mask_has_a_character_for_each_that_reads() {
    run("replace --mask-char █ -e abż -e żc", "abżc abż").prints("████ ███");
    run("replace --mask-char \" --field a -e ż😀", r#"{"a": "\u017c\ud83d\ude00"}"#)
        .prints(r#"{"a": "\"\""}"#);
    run("replace --mask-char ab -e a", "").fails("too many characters");
}

#[test]
fn all_patterns_must_be_in_a_line_a_record_or_a_file() {
    run("grep --all-patterns -e ant -e bee", "ant\nbee ant\nbee bee\n").prints("bee ant\n");
    run("grep -io --all-patterns -e ab -e AB -e abc -e bc", "ab\nabc\n").prints("abc\n");
    run("find -q --all-patterns --rule longest -e ab -e abc -e bc", "abc").exits(0);
    run("grep -vc --all-patterns -e a -e b", "a\nab\n\n").prints("2\n");
    run("grep -x --all-patterns --field 1 --field 3 -e a -e b", "a,b,c\nb,c,a\n").prints("b,c,a\n");
    let dir = Scratch::new().file("d/1", "ant\n").file("d/2", "bee\n\nant\n");
    dir.run(&["find", "-l", "--all-patterns", "-e", "ant", "-e", "bee", "d"]).prints("d/2\n");
    dir.run(&["find", "--all-patterns", "ant", "d"]).fails("needs -l");
}

#[test]
fn the_rest_has_every_other_line_as_it_is_stored() {
    let dir = Scratch::new()
        .file("t", "id,v\n1,a\n2,b\n3,c")
        .file("odd", b"x\0y\n\xffx\nz\xff\n")
        .file("empty", "");
    let rest = |args: &str, printed: &[u8]| {
        dir.run(&Vec::from_iter(["grep", "--rest=rest"].into_iter().chain(args.split(' ')))).outputs(printed);
        dir.read("rest")
    };
    assert_eq!(rest("-x --field id --keep-header 2 t", b"id,v\n2,b\n"), b"id,v\n1,a\n3,c\n");
    assert_eq!(rest("-cv b t", b"3\n"), b"2,b\n");
    assert_eq!(rest("x odd", b"x\0y\n\xffx\n"), b"z\xff\n");
    assert_eq!(rest("-f empty t", b""), b"id,v\n1,a\n2,b\n3,c\n");
    dir.write("wide", text::utf16le("ż\nb\nc"));
    assert_eq!(rest("b wide", b"b\n"), text::utf16le("ż\nc\n"));
    dir.run(&["grep", "--rest=rest", "-m1", "a", "t"]).fails("cannot be used with");
}

#[test]
fn the_rest_keeps_the_order_of_many_files_and_may_be_compressed() {
    let (dir, mut wanted) = (Scratch::new(), String::new());
    for file in 0..40 {
        let lines = Vec::from_iter(
            (0..if file % 9 == 3 { 90_000 } else { 7 }).map(|line| format!("{file} {line}\n")),
        );
        wanted.extend(lines.iter().filter(|line| !line.contains('5')).map(String::as_str));
        dir.write(format!("d/{file:02}"), lines.concat());
    }
    dir.run(&["grep", "-rc", "-j3", "--rest=rest.gz", "5", "d"]).exits(0);
    let mut rest = String::new();
    flate2::read::MultiGzDecoder::new(&dir.read("rest.gz")[..]).read_to_string(&mut rest).unwrap();
    assert!(rest == wanted);
}

#[test]
fn the_rest_is_never_an_input_and_is_not_lost_in_silence() {
    let dir = Scratch::new().file("d/t", "a\nb\n").file("list", "a\n");
    for args in ["--rest=d/t a d/t", "--rest=d/t a < d/t", "--rest=d/t -r a d", "--rest=list -f list d/t"] {
        dir.shell(&format!("$IGLA grep {args}")).fails("input file is also the output");
    }
    assert_eq!((dir.read("d/t"), dir.read("list")), (b"a\nb\n".into(), b"a\n".into()));
    dir.shell("set -o pipefail; seq 999999 | $IGLA grep --rest=r 1 | head -1").fails("r: not written");
    assert!(!dir.path("r").exists());
}
