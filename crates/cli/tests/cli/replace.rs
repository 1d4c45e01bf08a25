use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use encoding_rs::{SHIFT_JIS, WINDOWS_1250};

use crate::*;

const POLISH: &str = "Zażółć gęślą jaźń; źdźbło, część, książka.\r\n";

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn replaces_in_one_pass() {
    igla(&["replace", "a", "aa"], "banana").prints("baanaanaa");
    igla(&["replace", "an", ""], "banana").prints("ba");
    igla(&["replace", "x", "y"], "banana").outputs("banana").exits(1);
    igla(&["replace", "-iw", "żółw", "x"], "ŻÓŁW żółwie").prints("x żółwie");
    igla(&["replace", "--ignore-accents", "lodz", "x"], "łódź").prints("x");
    let dir = Scratch::new().file("m.tsv", "cat\tdog\ndog\tcat\n");
    dir.pipe(&["replace", "--map", "m.tsv"], "cat dog").prints("dog cat");
}

#[test]
fn wrong_command_lines_say_what_is_wanted() {
    igla(&["replace", "a"], "").fails("OLD and NEW");
    igla(&["replace", "--mask", "#", "file"], "").fails("-e or -f");
    igla(&["replace", "", "b"], "").fails("empty");
    igla(&["replace", "-e", "a", "b"], "").fails("--mask");
    igla(&["replace", "--in-place", "a", "b"], "a").fails("need files");
    Scratch::new().file("t", "a").shell("$IGLA replace a b t >> t").fails("--in-place");
}

#[test]
fn maps_are_read_as_spreadsheets_save_them() {
    let dir = Scratch::new().file("m", "\u{feff}\"a;b\";x\r\nban;2\r\nband;3\r\n");
    dir.pipe(&["replace", "--map", "m"], "a;b bands").prints("x 3s").is_quiet();
    dir.write("m", utf16("old\tnew\r\n\r\nżółw\tkot\r\n"));
    dir.pipe(&["replace", "--map", "m", "--header"], "old żółw").prints("old kot");
    dir.write("m", WINDOWS_1250.encode("żółw,1;2\n").0);
    dir.pipe(&["replace", "--map=m", "--list-encoding=cp1250", "--delimiter=,"], "żółw").prints("1;2");
    dir.write("m", ";\r\n");
    dir.pipe(&["replace", "--map", "m"], "a").outputs("a").exits(1).says("m: the map has no rows");
    dir.write("m", "a, b\n");
    dir.pipe(&["replace", "--map", "m"], "a").prints(" b").says("m: line 1: the space");
}

#[test]
fn a_bad_map_is_refused_with_its_line() {
    let dir = Scratch::new().file("m", "cat,1\ndog,2\ncat,1\nCat,3\n");
    dir.pipe(&["replace", "--map", "m"], "cat Cat").prints("1 3");
    dir.pipe(&["replace", "-i", "--map", "m"], "cat").fails("m: line 4").says("line 1").outputs("");
    dir.write("m", "cat,1\ndog\n");
    dir.pipe(&["replace", "--map", "m"], "cat").fails("m: line 2").outputs("");
}

#[test]
fn a_mask_covers_overlapping_secrets() {
    igla(&["replace", "--mask", "#", "-e", "north", "-e", "thorn"], "a northorn b").prints("a # b");
    igla(&["replace", "--mask", "#", "-e", "ab"], "abab").prints("##");
    igla(&["replace", "--mask", "#", "-e", "aa"], "a".repeat(200_000) + "b").prints("#b");
}

/// Replaces the longest key at each place, or masks the unions of all matches.
fn brute_force(text: &str, map: &[(String, String)], mask: bool) -> String {
    let (mut out, mut covered) = (String::new(), 0);
    for (at, character) in text.char_indices() {
        let longest =
            map.iter().filter(|(key, _)| text[at..].starts_with(key)).max_by_key(|(key, _)| key.len());
        match longest {
            Some((key, value)) if at >= covered => {
                out += if mask { "#" } else { value };
                covered = at + key.len();
            }
            Some((key, _)) if mask => covered = covered.max(at + key.len()),
            None if at >= covered => out.push(character),
            _ => {}
        }
    }
    out
}

#[test]
fn every_encoding_agrees_with_brute_force_across_blocks() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(&str, Save); 4] = [
        ("utf-8", |text| text.into()),
        ("utf-16le", utf16),
        ("windows-1250", |text| WINDOWS_1250.encode(text).0.into()),
        ("gb18030", |text| encoding_rs::GB18030.encode(text).0.into()),
    ];
    for (seed, (name, save)) in (0..).zip(ways) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = |len| (0..len).map(|_| random.choice(['a', 'ż', 'ó']).unwrap()).collect::<String>();
        let map: Vec<_> = (2..7).map(|len| (text(len), text(len % 4))).collect();
        let text = text(140_000);
        let dir = Scratch::new()
            .file("t", save(&text))
            .file("map", map.iter().map(|(key, value)| format!("{key}\t{value}\n")).collect::<String>())
            .file("list", map.iter().map(|(key, _)| format!("{key}\n")).collect::<String>());
        dir.run(&["replace", "--encoding", name, "--mask", "#", "-f", "list", "t"])
            .prints(save(&brute_force(&text, &map, true)));
        dir.run(&["replace", "--encoding", name, "--map", "map", "--in-place", "t"]).prints("");
        assert!(dir.read("t") == save(&brute_force(&text, &map, false)), "{name}");
    }
}

#[test]
fn in_place_keeps_the_encoding_and_every_other_byte() {
    let lone_surrogate = [0x00, 0xd8, b'!', 0];
    let dir = Scratch::new()
        .file("d/wide", utf16("ma kot\r\n"))
        .file("d/broken", [&utf16("kot")[..], &lone_surrogate].concat())
        .file("d/marked", "\u{feff}kot\r\n")
        .file("d/legacy", WINDOWS_1250.encode(&format!("kot {POLISH}")).0);
    dir.run(&["replace", "--in-place", "kot", "żółw", "d"]).prints("").says("d/legacy: not UTF-8");
    assert_eq!(dir.read("d/wide"), utf16("ma żółw\r\n"));
    assert_eq!(dir.read("d/broken"), [&utf16("żółw")[..], &lone_surrogate].concat());
    assert_eq!(dir.read("d/marked"), "\u{feff}żółw\r\n".as_bytes());
    assert_eq!(dir.read("d/legacy"), &*WINDOWS_1250.encode(&format!("żółw {POLISH}")).0);
}

#[test]
fn a_code_page_that_shows_late_is_never_mixed_with_utf8() {
    let text = |first: &str| format!("{first}{}kot {POLISH}", " ".repeat(600_000));
    let saved = |text: &str| WINDOWS_1250.encode(text).0.into_owned();
    let dir = Scratch::new().file("t", saved(&text("kot")));
    dir.run(&["replace", "kot", "żółw", "t"]).prints(saved(&text("kot").replace("kot", "żółw")));
    dir.shell("cat t | $IGLA replace kot pies").prints(saved(&text("kot").replace("kot", "pies")));
    dir.shell("cat t | $IGLA replace kot żółw").fails("--encoding windows-1250");
}

#[test]
fn ascii_patterns_respect_the_letters_of_a_code_page() {
    let saved = |text: &str| WINDOWS_1250.encode(&format!("{text} {POLISH}")).0.into_owned();
    igla(&["replace", "-w", "kot", "pies"], saved("kot kotów")).prints(saved("pies kotów"));
    // The second byte of 表 is a backslash.
    let saved = |text| SHIFT_JIS.encode(text).0;
    igla(&["replace", "--encoding=sjis", "\\", "/"], saved("表\\")).prints(saved("表/"));
}

#[test]
fn a_replacement_that_the_encoding_cannot_hold_is_refused() {
    let dir = Scratch::new().file("t", "kot");
    for (encoding, new) in [("windows-1250", "猫"), ("shift_jis", "¥"), ("iso-2022-jp", "x")] {
        for mode in ["--in-place", "--dry-run"] {
            dir.run(&["replace", mode, "--encoding", encoding, "kot", new, "t"]).fails("t: ").outputs("");
        }
    }
    assert_eq!(dir.read("t"), b"kot");
}

#[test]
fn in_place_keeps_permissions_and_links_and_changes_a_file_once() {
    let dir = Scratch::new().file("t", "ab").file("other", "xy").file("m", "a,b\nb,a\n");
    fs::set_permissions(dir.path("t"), fs::Permissions::from_mode(0o4751)).unwrap();
    symlink("t", dir.path("link")).unwrap();
    let inode = |name| fs::metadata(dir.path(name)).unwrap().ino();
    let before = inode("other");
    dir.run(&["replace", "--in-place", "--map", "m", "link", "."]).exits(0).says("m: skipped");
    assert_eq!((dir.read("t"), dir.read("m")), (b"ba".to_vec(), b"a,b\nb,a\n".to_vec()));
    assert_eq!(fs::metadata(dir.path("t")).unwrap().mode() & 0o7777, 0o4751);
    assert!(dir.path("link").is_symlink());
    assert_eq!(inode("other"), before);
}

#[test]
fn in_place_skips_what_is_not_plain_text() {
    let binary = "kot".repeat(100_000) + "\0";
    let dir = Scratch::new().file("d/binary", &binary).file("d/.git/HEAD", "kot").file("d/text", "kot");
    let archive = dir.shell("echo kot | gzip | tee d/t.gz").stdout;
    dir.run(&["replace", "--dry-run", "kot", "x", "d"]).prints("d/text: 1 replacement\n");
    assert_eq!(dir.read("d/text"), b"kot");
    dir.run(&["replace", "--in-place", "kot", "x", "d"])
        .exits(0)
        .says("binary: skipped")
        .says("t.gz: skipped");
    let after = ["d/binary", "d/t.gz", "d/.git/HEAD", "d/text"].map(|name| dir.read(name));
    assert!(after == [binary.into_bytes(), archive, b"kot".to_vec(), b"x".to_vec()]);
    dir.run(&["replace", "kot", "x", "d/t.gz"]).prints("x\n");
    dir.run(&["replace", "--in-place", "--raw", "kot", "", "d/binary"]).exits(0);
    assert_eq!(dir.read("d/binary"), b"\0");
    dir.shell("mkfifo p; $IGLA replace --in-place x y p gone d/text").fails("p: not an ordinary file");
    assert_eq!(dir.read("d/text"), b"y");
}
