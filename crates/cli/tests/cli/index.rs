use std::io::Write;

use crate::*;

/// `d/a`, `d/b` and their index `i`.
fn indexed() -> Scratch {
    let dir = Scratch::new().file("d/a", "rabarbar").file("d/b", "barak");
    dir.run(&["index", "build", "d", "-o", "i"]).prints("").is_quiet();
    dir
}

#[test]
fn counts_and_finds_within_files() {
    let dir = indexed();
    dir.run(&["index", "count", "i", "ar"]).prints("3\n");
    dir.run(&["index", "find", "i", "ar"]).prints("d/a:3:ar\nd/a:6:ar\nd/b:1:ar\n");
    dir.run(&["index", "count", "i", "barbarb"]).outputs("0\n").exits(1);
    dir.run(&["index", "count", "i", "--hex", "72 ff 62"]).outputs("0\n").exits(1);
    dir.run(&["index", "count", "i", "--json", "ar"]).prints("{\"path\":\"i\",\"count\":3}\n");
}

#[test]
fn names_are_printed_for_a_folder_and_not_for_one_file() {
    let dir = Scratch::new().file("d/a", "bar");
    dir.shell("$IGLA index build d -o i && $IGLA index find i ar").prints("d/a:1:ar\n");
    dir.shell("$IGLA index build d/a -o i && $IGLA index find i ar").prints("1:ar\n");
    dir.shell("$IGLA index build - -o i < d/a && $IGLA index find i ar").prints("1:ar\n");
}

/// One text in each of the ways that files are saved.
fn saved(text: &str, way: usize) -> Vec<u8> {
    match way {
        0 => text.into(),
        1 => format!("\u{feff}{text}").into(),
        2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => {
            let mut archive = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            archive.write_all(&saved(text, way - 4)).unwrap();
            archive.finish().unwrap()
        }
    }
}

#[test]
fn tiny_shards_answer_as_find_does() {
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text = |random: &mut fastrand::Rng, len: std::ops::Range<usize>, symbols: &[char]| -> String {
            (0..random.usize(len)).map(|_| random.choice(symbols).unwrap()).collect()
        };
        let dir = Scratch::new();
        for file in 0..4 {
            let text = text(random, 0..60, &['a', 'a', 'a', 'ż', 'ż', '🙂', '\n']);
            dir.write(format!("d/{file}"), saved(&text, random.usize(..7)));
        }
        dir.write(
            "list",
            (0..8).map(|_| text(random, 1..5, &['a', 'ż', 'a', '🙂']) + "\n").collect::<String>(),
        );
        dir.run(&["index", "build", "d", "-o", "i", "--shard-size", &random.u8(1..40).to_string()]).exits(0);
        for flags in [
            &[][..],
            &["--json", "--around", "2"],
            &["--around", "3", "-m", "2"],
            &["-m", "0"],
            &["--tally"],
            &["--tally", "--json", "-m", "3"],
            &["--missing"],
        ] {
            let scanned = dir.run(&[&["find", "-f", "list", "d"], flags].concat());
            let indexed = dir.run(&[&["index", "find", "i", "-f", "list"], flags].concat());
            indexed.outputs(&scanned.stdout).exits(scanned.code);
        }
        let total = dir.run(&["find", "-f", "list", "d"]).text().lines().count();
        dir.run(&["index", "count", "i", "-f", "list"]).outputs(format!("{total}\n"));
    }
}

#[test]
fn offsets_in_a_code_page_are_those_of_the_file() {
    let text = "plain ".repeat(20_000) + &"Zażółć gęślą jaźń, żółw 日本語 ".repeat(300);
    for name in ["windows-1250", "gb18030"] {
        let dir = Scratch::new()
            .file("t", encoding_rs::Encoding::for_label(name.as_bytes()).unwrap().encode(&text).0);
        dir.run(&["index", "build", "--encoding", name, "t", "-o", "i"]).exits(0);
        let scanned = dir.run(&["find", "--encoding", name, "--json", "żółw", "t"]);
        dir.run(&["index", "find", "i", "--json", "żółw"]).prints(&scanned.stdout);
        dir.run(&["index", "count", "i", "--hex", "bf"]).says("--raw");
    }
}

#[test]
fn options_that_an_index_cannot_serve_are_refused_by_name() {
    let dir = indexed();
    for flag in
        ["-i", "-w", "-n", "--normalize", "--ignore-accents", "--fasta", "--rule=longest", "--unit=chars"]
    {
        let name = flag.split('=').next().unwrap();
        dir.run(&["index", "find", "i", flag, "ar"]).fails(name).says("igla find");
    }
    dir.run(&["index", "count", "i", "--around", "2", "ar"]).fails("--around");
    dir.run(&["index", "count", "i", "-e", "ar", "d"]).fails("either one pattern");
    dir.run(&["index", "count", "i", "--rule", "all", "ar"]).prints("3\n");
}

#[test]
fn longest_gives_each_stretch_with_a_place() {
    let dir = indexed().file("q", saved("ż rabarak", 2));
    dir.run(&["index", "longest", "i", "q", "--min-length", "5"])
        .prints("6:16:d/a:0:rabar\n10:20:d/b:0:barak\n");
    dir.pipe(&["index", "longest", "i", "-", "--min-length", "3", "--json"], "xarak").prints(
        "{\"start\":1,\"end\":5,\"source\":\"d/b\",\"source_start\":1,\"source_end\":5,\"text\":\"arak\"}\n",
    );
    dir.run(&["index", "longest", "i", "q"]).outputs("").exits(1);
    dir.shell("truncate -s 65M big; $IGLA index longest i big").fails("big: larger than the limit");
}

#[test]
fn info_says_which_sources_changed_from_any_folder() {
    let dir = indexed();
    dir.shell("rm d/a; cd d; $IGLA index info --json ../i").prints(
        "{\"path\":\"d/a\",\"bytes\":8,\"status\":\"missing\"}\n{\"path\":\"d/b\",\"bytes\":5,\"status\":\"unchanged\"}\n",
    );
    dir.shell("echo more >> d/b; $IGLA index info i | grep changed")
        .prints("changed\t5\td/b\nfiles: 2, of which changed or missing: 2\n");
    dir.run(&["index", "count", "i", "ar"]).prints("3\n");
}

#[test]
fn bad_index_files_are_named_with_the_cause() {
    let dir = indexed();
    dir.run(&["index", "verify", "i"]).prints("i: ok\n");
    let sound = dir.read("i");
    let flipped = |offset: usize| [&sound[..offset], &[sound[offset] ^ 1], &sound[offset + 1..]].concat();
    for (bytes, cause) in [
        (b"hello".to_vec(), "i: not an igla index"),
        (sound[..2000].to_vec(), "i: the index is truncated"),
        (flipped(8), "i: the index has format version 3"),
        (flipped(1030), "i: the index is damaged"),
    ] {
        dir.write("i", bytes);
        dir.run(&["index", "verify", "i"]).fails(cause);
        dir.run(&["index", "count", "i", "ar"]).fails(cause).outputs("");
    }
    dir.shell("mkfifo p; $IGLA index count p ar").fails("not an igla index");
}

#[test]
fn a_mistyped_build_loses_nothing() {
    let dir = indexed();
    dir.run(&["index", "build", "i", "-o", "d/a"]).fails("d/a: exists and is not an igla index");
    dir.run(&["index", "build", "gone", "-o", "i"]).fails("nothing could be read");
    dir.run(&["index", "build", "d", "-o", "i", "--memory", "2"]).fails("at least");
    assert_eq!(dir.read("d/a"), b"rabarbar");
    dir.run(&["index", "count", "i", "ar"]).prints("3\n");
}

#[test]
fn one_bad_file_does_not_stop_the_build() {
    let archive = saved(&"bar ".repeat(1000), 4);
    let dir = Scratch::new().file("a", "bar").file("cut.gz", &archive[..archive.len() - 4]);
    dir.run(&["index", "build", "gone", "cut.gz", "a", "-o", "i"]).fails("gone").says("cut.gz");
    dir.run(&["index", "count", "i", "bar"]).prints("1001\n");
}

#[test]
fn an_index_inside_its_folder_is_not_indexed() {
    let dir = Scratch::new().file("a", "bar");
    dir.shell("$IGLA index build . -o i && $IGLA index build . -o i && $IGLA index count i bar")
        .prints("1\n");
}

#[test]
fn an_index_is_not_replaced_by_one_of_no_files() {
    let dir = Scratch::new().file("t", "hit");
    dir.shell("mkdir empty; $IGLA index build t -o i").exits(0);
    for operand in ["empty", "i"] {
        dir.run(&["index", "build", operand, "-o", "i"]).fails("no file to index");
    }
    dir.run(&["index", "count", "i", "hit"]).prints("1\n");
}

#[test]
fn an_index_tells_when_its_files_have_changed_or_are_new() {
    let dir = Scratch::new().file("d/a.txt", "one").file("d/b.txt", "two").file("d/c.log", "six");
    dir.shell("tar cf d/t.tar -C d a.txt; $IGLA index build --archives --exclude '*.log' d -o d/i").exits(0);
    dir.run(&["index", "count", "d/i", "one"]).prints("2\n").is_quiet();
    dir.write("d/sub/new.txt", "ten");
    dir.write("d/new.log", "ten");
    let info = dir.shell("cd d; $IGLA index info i");
    assert!(
        info.text().contains("d/t.tar{a.txt}\nnew\t0\td/sub/new.txt\n\n")
            && info.text().contains("new files: 1")
    );
    dir.write("d/t.tar", "changed");
    for query in [["count", "d/i", "one"], ["find", "d/i", "none"], ["longest", "d/i", "d/a.txt"]] {
        dir.run(&[&["index"], &query[..]].concat()).says("out of date: d/t.tar{a.txt} has changed");
    }
}

#[test]
fn in_a_large_index_a_file_that_is_printed_is_always_examined() {
    let dir = Scratch::new();
    (0..2000).for_each(|number| dir.write(format!("d/{number:04}"), format!("<{number}>")));
    dir.run(&["index", "build", "d", "-o", "i"]).exits(0);
    dir.write("d/0000", "changed");
    dir.run(&["index", "find", "i", "<0>"]).prints("d/0000:0:<0>\n").says("d/0000 has changed");
}

#[test]
fn new_files_are_chosen_and_named_as_in_the_folder_of_the_build() {
    let dir = Scratch::new().file(".hidden/d/a", "one");
    dir.shell("cd .hidden; $IGLA index build d --exclude-dir '.*' -o ../i; $IGLA index build ./d -o ../j")
        .exits(0);
    dir.write(".hidden/d/b", "two");
    dir.write(".hidden/d/.git/c", "three");
    assert!(dir.run(&["index", "info", "i"]).text().contains("d/a\nnew\t0\td/b\n\n"));
    assert!(dir.run(&["index", "info", "j"]).text().contains("new\t0\t./d/b\n"));
}
