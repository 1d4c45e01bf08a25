//! Lists and texts as people save them: marks, line ends, encodings and archives.

use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1250};

use crate::*;

const POLISH: &str = "Zażółć gęślą jaźń. Pchnąć w tę łódź jeża lub ośm skrzyń fig.\n";

/// `text` in UTF-16LE, after a byte-order mark.
pub fn utf16le(text: &str) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

fn utf16be(text: &str) -> Vec<u8> {
    utf16le(text).chunks(2).flat_map(|unit| [unit[1], unit[0]]).collect()
}

fn encode(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

pub fn unhex(digits: &str) -> Vec<u8> {
    let mut list = igla_files::List::new(igla_files::lists::Syntax::Hex);
    list.add_argument(digits.as_bytes()).unwrap();
    list.get(0).into()
}

/// `a hit` and a newline, as each format's own program packs it.
fn archives() -> [(&'static str, Vec<u8>); 4] {
    [
        ("gzip", unhex("1f8b08000000000000034b54c8c82ce10200f728b9a106000000")),
        ("zstd", unhex("28b52ffd045831000061206869740a0b51b22b")),
        (
            "xz",
            unhex(
                "fd377a585a000004e6d6b4460200210116000000742fe5a301000561206869740a000000\
            2421e517a7f1166800011e06c12fa41d1fb6f37d010000000004595a",
            ),
        ),
        (
            "bzip2",
            unhex(
                "425a6839314159265359fe26d40600000151800010400020600400200021800c03472ee2\
            ee48a70a121fc4da80c0",
            ),
        ),
    ]
}

#[test]
fn a_list_gives_the_same_result_however_it_was_saved() {
    let (clean, windows) = ("zażółć gęślą\njaźń\nskrzyń\n", "zażółć gęślą\r\njaźń\r\nskrzyń");
    let saved = [
        format!("\u{feff}{windows}").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        utf16le(windows),
        utf16be(clean),
        utf16le(windows)[2..].to_vec(),
        encode(WINDOWS_1250, windows),
    ];
    for list in saved {
        let dir = Scratch::new().file("list", list);
        dir.pipe(&["find", "-i", "--tally", "-f", "list"], POLISH)
            .prints("1\tzażółć gęślą\n1\tjaźń\n1\tskrzyń\n");
        dir.pipe(&["grep", "-cx", "-f", "list"], "jaźń\nskrzyń\ncow\n").prints("2\n");
    }
}

#[test]
fn a_list_in_a_code_page_is_named_and_can_be_settled() {
    let dir = Scratch::new().file("list", encode(WINDOWS_1250, "żal\n"));
    dir.run(&["find", "-f", "list"]).says("list: not UTF-8").says("--list-encoding");
    dir.pipe(&["find", "--list-encoding", "cp1250", "-f", "list"], "a żal").prints("2:żal\n").is_quiet();
    dir.pipe(&["find", "--encoding", "cp1250", "-f", "list"], b"a \xbfal").prints("2:żal\n").is_quiet();
    dir.pipe(&["find", "--raw", "-f", "list"], b"a \xbfal").prints("2:\\xbfal\n").is_quiet();
}

#[test]
fn a_windows_list_matches_the_whole_lines_of_a_windows_text() {
    Scratch::new()
        .file("list", "ant\r\n")
        .pipe(&["grep", "-vx", "-f", "list"], "ant\r\nbee\r\n")
        .prints("bee\r\n");
}

#[test]
fn find_skips_blank_lines_and_grep_warns_of_them() {
    let dir = Scratch::new().file("list", "ant\n\n");
    dir.pipe(&["find", "-c", "-f", "list"], "ant cow").prints("1\n").is_quiet();
    dir.pipe(&["grep", "-c", "-f", "list"], "ant\ncow\n").prints("2\n").says("list: line 2");
}

#[test]
fn find_warns_of_a_list_that_is_probably_not_what_was_meant() {
    let dir = Scratch::new().file("padded", "ant\r\n\r\nbee \r\ncow\t\r\n").file("empty", "\n");
    dir.pipe(&["find", "-f", "padded"], "bee bee")
        .prints("0:bee \n")
        .says("padded: line 3 ends with white space");
    dir.pipe(&["find", "-f", "empty"], "bee").exits(1).says("empty: the list has no patterns");
}

#[test]
fn offsets_are_positions_in_the_file() {
    igla(&["find", "--json", "b"], utf16le("ab")).prints(find::json(&[(0, 4, 6, "b")]));
    igla(&["find", "--json", "😀"], utf16be("😀😀")).prints(find::json(&[(0, 2, 6, "😀"), (0, 6, 10, "😀")]));
    igla(&["find", "b"], "\u{feff}ab").prints("4:b\n");
    igla(&["find", "--encoding", "windows-1250", "żal"], b"\xb3 \xbfal").prints("2:żal\n");
    igla(&["find", "--encoding", "shift_jis", "本"], encode(SHIFT_JIS, "aｱ日本")).prints("4:本\n");
    igla(&["find", "--encoding", "utf16le", "b"], b"a\0b\0").prints("2:b\n");
    igla(&["grep", "-bn", "ż"], utf16le("a\r\nbż\r\n")).prints("2:8:bż\r\n");
    igla(&["grep", "-bo", "ż"], utf16le("a\nbż")).prints("8:ż\n");
}

#[test]
fn a_code_page_is_guessed_only_for_a_pattern_that_needs_it() {
    let dir = Scratch::new().file("t", encode(WINDOWS_1250, POLISH));
    dir.run(&["grep", "-c", "gęślą", "t"]).prints("1\n").says("t: not UTF-8, read as windows-1250");
    dir.run(&["find", "--ignore-accents", "gesla", "t"]).prints("7:gęślą\n");
    dir.run(&["grep", "-c", "fig", "t"]).prints("1\n").is_quiet();
    dir.run(&["grep", "--raw", "gęślą", "t"]).exits(1).is_quiet();
}

#[test]
fn a_folder_may_mix_encodings() {
    let dir = Scratch::new()
        .file("d/1", POLISH)
        .file("d/2", encode(WINDOWS_1250, POLISH))
        .file("d/3", utf16be(POLISH));
    dir.write("d/4", [b"\0\xff", POLISH.as_bytes()].concat());
    dir.run(&["find", "gęślą", "d"]).prints("d/1:11:gęślą\nd/2:7:gęślą\nd/3:16:gęślą\nd/4:13:gęślą\n");
}

#[test]
fn the_guess_is_made_however_late_the_first_accent_comes() {
    let ascii = format!("fig\n{}", format!("{}\n", ".".repeat(99)).repeat(20_000));
    let text = [ascii.as_bytes(), &encode(WINDOWS_1250, POLISH)].concat();
    let (dir, at) = (Scratch::new().file("t", &text), ascii.len());
    for (operand, stdin) in [("t", &[][..]), ("-", &text)] {
        let found = dir.pipe(&["find", "-e", "gęślą", "-e", "fig", operand], stdin);
        found.prints(format!("0:fig\n{}:gęślą\n{}:fig\n", at + 7, at + 56)).says("1250");
        let lines = dir.pipe(&["grep", "-nb", "-e", "gęślą", "-e", "fig", operand], stdin);
        lines.prints(format!("1:0:fig\n20002:{at}:{POLISH}"));
    }
}

#[test]
fn one_stray_byte_does_not_hide_utf8_that_comes_much_later() {
    let text = [b"\x92", "x".repeat(3 << 20).as_bytes(), POLISH.as_bytes()].concat();
    Scratch::new().file("t", text).run(&["find", "-c", "gęślą", "t"]).prints("1\n").says("read as UTF-8");
}

#[test]
fn a_mixed_text_is_read_alike_as_a_file_a_pipe_an_archive_and_an_index() {
    let (utf8, legacy) = (POLISH.as_bytes(), &encode(WINDOWS_1250, POLISH)[..]);
    let ascii = |kib: usize| format!("{}\n", ".".repeat(1023)).repeat(kib).into_bytes();
    let texts: [(&[&[u8]], usize); 7] = [
        (&[b"\xff\n", &ascii(2000), &utf8.repeat(3)], 3),
        (&[legacy, &ascii(2000), &legacy.repeat(2)], 3),
        (&[utf8, &ascii(400), &legacy.repeat(5)], 5),
        (&[utf8, &ascii(1100), &legacy.repeat(5)], 1),
        (&[b"x\0\n", &ascii(400), legacy], 0),
        (&[legacy, &ascii(400), b"\0"], 0),
        (&[&legacy.repeat(400), b"\0"], 400),
    ];
    for (parts, count) in texts {
        let dir = Scratch::new().file("t", parts.concat());
        // On a pipe igla does not wait long for more, so this one is filled beforehand, with the archive.
        let ways = "gzip -k t; $IGLA index build t -o i; $IGLA index count i gęślą; $IGLA grep -ac gęślą t
                    for file in t t.gz; do $IGLA find -c gęślą $file; $IGLA find -c gęślą <$file; done
                    exec 3< <(cat t.gz); wait $!; $IGLA find -c gęślą <&3
                    $IGLA replace gęślą @ t | tr -cd @ | wc -c";
        dir.shell(ways).outputs(format!("{count}\n").repeat(8));
    }
}

#[test]
fn odd_lists_work_or_say_why_not() {
    let dir = Scratch::new()
        .file("joined", "\u{feff}a\r\n\u{feff}b\r\n\u{feff}\r\n")
        .file("hex", "\u{feff}61\n\u{feff}62\n")
        .file("map", "\u{feff}a,x\r\n\u{feff}\"b\",y\r\n")
        .file("unmarked", &utf16le("Привет\nмир\n")[2..])
        .file("stray", ["gęślą\n".as_bytes(), b"\xff\n"].concat());
    dir.pipe(&["find", "-f", "joined"], "a b\u{feff}").prints("0:a\n2:b\n").is_quiet();
    dir.pipe(&["find", "--hex", "-f", "hex"], "a b").prints("0:a\n2:b\n").is_quiet();
    dir.pipe(&["replace", "--map", "map"], "a b").prints("x y").is_quiet();
    dir.pipe(&["find", "-f", "unmarked"], "мир").exits(1).says("--list-encoding utf-16le");
    dir.pipe(&["find", "-f", "stray"], encode(WINDOWS_1250, POLISH)).prints("7:gęślą\n");
    for command in
        [&["find", "-f", "-"][..], &["replace", "--map", "-", "-"], &["compare", "-f", "/dev/stdin", "-"]]
    {
        igla(command, "a,b\n").fails("standard input holds the patterns");
    }
}

#[test]
fn a_busy_pipe_is_not_held_back_for_a_guess() {
    // The writer says so if it gets to its end, long after the match should have ended the search.
    let writer = "echo błąd; for i in {1..20000}; do echo x; read -t 0.001 <>pause; done; echo ended >&2";
    Scratch::new()
        .shell(&format!("mkfifo pause; ({writer}) | $IGLA grep -m1 błąd"))
        .prints("błąd\n")
        .is_quiet();
}

#[test]
fn context_from_an_earlier_chunk_has_the_offsets_of_the_file() {
    let dir = Scratch::new().file("t", utf16le(&("ab żal\n".repeat(50_000) + "x\n")));
    let wanted: String = (0..50_000).map(|line| format!("{}-żal\n", 8 + 14 * line)).collect();
    dir.run(&["grep", "-vob", "-B50000", "żal", "t"]).prints(wanted);
}

#[test]
fn a_negated_sign_has_no_accent() {
    igla(&["find", "--ignore-accents", "="], "≠ =\u{338} =").prints("8:=\n");
}

#[test]
fn a_byte_order_mark_is_no_context() {
    let dir = Scratch::new().file("t", "\u{feff}abc");
    dir.shell("$IGLA find --around 3 b t; $IGLA index build t -o i; $IGLA index find --around 3 i b")
        .prints("4:abc\n4:abc\n");
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    igla(&["find", "hit"], &utf16le("a hit here")[2..]).exits(1).says("--encoding UTF-16LE");
    let utf32 = b"\xff\xfe\0\0a\0\0\0b\0\0\0";
    igla(&["find", "ab"], utf32).exits(1).says("UTF-32");
    igla(&["find", "-f", "-"], utf32).fails("UTF-32");
    igla(&["find", "--encoding", "klingon", "a"], "").fails("unknown encoding");
}

#[test]
fn archives_are_opened_by_content_with_all_their_members() {
    for (format, archive) in archives() {
        let dir = Scratch::new().file(format, archive.repeat(2));
        dir.run(&["find", "hit", format]).prints("2:hit\n8:hit\n");
        dir.pipe(&["grep", "--decompress", "-n", "hit"], &archive).prints("1:a hit\n");
        dir.run(&["grep", "-n", "hit", format]).outputs("");
        dir.run(&["find", "--raw", "-c", "--hex", &format!("{:02x}{:02x}", archive[0], archive[1]), format])
            .prints("2\n");
        igla(&["find", "-c", "-f", "-", &dir.path(format).to_string_lossy()], &archive).prints("2\n");
    }
}

#[test]
fn padding_and_skippable_frames_are_not_damage() {
    let [(_, gzip), (_, zstd), (_, xz), _] = archives();
    for archive in [[gzip, vec![0; 512]], [xz, vec![0; 8]], [unhex("502a4d18 02000000 0000"), zstd]] {
        igla(&["find", "hit"], archive.concat()).prints("2:hit\n");
    }
    igla(&["find", "hit"], "BZh9 hit").prints("5:hit\n");
    igla(&["find", "hit"], "a*M\x18 hit").prints("5:hit\n");
}

#[test]
fn a_cut_off_archive_gives_what_was_read_and_an_error() {
    let dir = Scratch::new().file("t.gz", unhex("1f8b0800000000000203cbc82ce1ca006200"));
    dir.run(&["find", "-c", "hit", "t.gz"]).outputs("2\n").fails("t.gz: the gzip data is cut off");
    for (format, archive) in archives() {
        for cut in 1..archive.len() {
            let run = dir.pipe(&["find", "hit"], [&archive, &archive[..cut]].concat());
            assert!(run.fails(format).text().starts_with("2:hit\n"), "{format} cut at {cut}");
        }
    }
}

#[test]
fn a_wrong_checksum_is_an_error() {
    for ((format, mut archive), from_end) in archives().into_iter().zip([6, 2, 26, 3]) {
        let at = archive.len() - from_end;
        archive[at] ^= 1;
        igla(&["find", "hit"], archive).fails(format);
    }
}

#[test]
fn a_late_guess_does_not_depend_on_the_chunks() {
    for (word, len) in
        [(&b"Krak\xf3w"[..], 65545), (b"Krak\xf3w", 65600), (b"abc\x95\\", 65552), (b"R\xeega", 65591)]
    {
        let start = "ist der nie jest les und das w z na \n".repeat(2000);
        let text = [&start.as_bytes()[..len], word, b" der und\n"].concat();
        let dir = Scratch::new().file("t", &text);
        let mut notes = Vec::new();
        for (size, input) in [("7", "t"), ("100", "t"), ("4096", "t"), ("", "t"), ("7", "-"), ("", "-")] {
            let mut command = dir.command(IGLA, &["grep", "--encoding", "auto", "x", input]);
            let run = Run::of(command.env("IGLA_CHUNK_SIZE", size), &text);
            notes.push(run.stderr.split_once("read as").unwrap().1.to_owned());
        }
        assert!(notes.iter().all(|note| *note == notes[0]), "{notes:?}");
    }
}

#[test]
fn an_encoding_is_guessed_for_an_empty_list() {
    let dir = Scratch::new().file("list", "").file("t", b"za\xbf\xf3\xb3\xe6\n");
    dir.run(&["replace", "--mask", "•", "-f", "list", "t"]).outputs(b"za\xbf\xf3\xb3\xe6\n").exits(1);
}

#[test]
fn cleaning_a_table_keeps_the_spaces_around_quotes_within_a_cell() {
    let dir = Scratch::new().file("list", "said\tby\nwell, \"no\"\t \"a\tb\" \nyes\tc\n");
    let args = ["find", "--clean-list", "--list-field", "said", "--list-label", "by", "--json", "-f", "list"];
    let run = dir.pipe(&args, "well, \"no\"");
    assert!(run.exits(0).text().contains(r#""label":"a\tb""#));
}
