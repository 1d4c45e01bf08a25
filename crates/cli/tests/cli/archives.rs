//! Zip and tar files as folders, documents as text, and the compressors' odd corners.

use std::io::Cursor;

use zip::CompressionMethod::{self, Deflated, Stored};
use zip::write::SimpleFileOptions;

use crate::text::unhex;
use crate::*;

/// With `piped`, each member's length and checksum follow it, as when a zip is written to a pipe.
fn zipped(members: &[(&str, &[u8])], method: CompressionMethod, piped: bool) -> Vec<u8> {
    fn fill<W: Write + std::io::Seek>(
        mut zip: zip::ZipWriter<W>,
        members: &[(&str, &[u8])],
        method: CompressionMethod,
    ) {
        for (name, content) in members {
            zip.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
            zip.write_all(content).unwrap();
        }
        zip.finish().unwrap();
    }
    let mut bytes = Vec::new();
    match piped {
        true => fill(zip::ZipWriter::new_stream(&mut bytes), members, method),
        false => fill(zip::ZipWriter::new(Cursor::new(&mut bytes)), members, method),
    }
    bytes
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    zipped(members, Deflated, false)
}

fn numbered(lines: usize) -> String {
    (0..lines).map(|number| format!("{number} hit\n")).collect()
}

#[test]
fn every_kind_of_zip_gives_its_members_from_a_file_and_a_pipe() {
    let (long, inner) = (numbered(30_000), zipped(&[("in", b"hit")], Stored, true));
    let members: [(&str, &[u8]); 4] =
        [("x/n.txt", b"no\na hit\n"), ("empty", b""), ("i.zip", &inner), ("long", long.as_bytes())];
    for (method, piped) in [(Deflated, false), (Deflated, true), (Stored, false), (Stored, true)] {
        let dir = Scratch::new().file("a", zipped(&members, method, piped));
        let counts = "a{x/n.txt}:1\na{empty}:0\na{i.zip}{in}:1\na{long}:30000\n";
        dir.run(&["find", "--archives", "-c", "hit", "a"]).prints(counts).is_quiet();
        dir.shell("cat a | $IGLA grep --archives -c hit").prints(counts.replace("a{", "(standard input){"));
        dir.run(&["grep", "--archives", "-nbm1", "a hit", "a"]).prints("a{x/n.txt}:2:3:a hit\n");
    }
}

#[test]
fn tars_nest_and_their_members_are_unpacked_and_decoded() {
    let long = format!("d/{}/n.txt", "x".repeat(120));
    let dir = Scratch::new()
        .file("d/in.zip", zip(&[("x/n.txt", b"a hit")]))
        .file(&long, "hit")
        .file("d/wide", text::utf16le("hit"));
    dir.shell("echo hit | gzip > d/log.gz; ln -s wide d/link; echo hit > plain").exits(0);
    let found = format!(
        "a.tgz{{d/in.zip}}{{x/n.txt}}:2:hit\na.tgz{{d/log.gz}}:0:hit\na.tgz{{d/wide}}:2:hit\na.tgz{{{long}}}:0:hit\n"
    );
    for format in ["gnu", "pax"] {
        dir.shell(&format!(
            "tar --format={format} --sort=name -czf a.tgz d; $IGLA find --archives hit a.tgz"
        ))
        .prints(&found);
    }
    dir.shell("tar --format=v7 -cf 1.tar plain; cat 1.tar 1.tar | $IGLA grep -h --archives hit")
        .prints("hit\nhit\n");
    dir.run(&["find", "--archives", "hit", "plain"]).prints("0:hit\n");
    dir.shell("gzip < plain | $IGLA grep --archives hit").prints("hit\n");
    dir.shell("$IGLA index build --archives a.tgz -o i && $IGLA index find i hit").prints(&found);
}

#[test]
fn globs_choose_among_members_and_do_not_hide_their_archive() {
    let members: [(&str, &[u8]); 3] = [("a.log", b"hit"), ("b.txt", b"hit"), ("old/c.log", b"hit")];
    let dir = Scratch::new().file("d/z.zip", zip(&members)).file("d/t.txt", "hit").file("d/t.log", "hit");
    let find = |globs: &[&str]| dir.run(&[&["find", "-l", "--archives", "hit", "d"], globs].concat());
    find(&["--include=*.log", "--exclude-dir=old"]).prints("d/t.log\nd/z.zip{a.log}\n");
    find(&["--include=*.zip", "--exclude=b.*"]).prints("d/z.zip{a.log}\nd/z.zip{old/c.log}\n");
    dir.shell("$IGLA find -l --archives --include='b.*' hit < d/z.zip").prints("(standard input){b.txt}\n");
    find(&["--exclude=*.zip"]).prints("d/t.log\nd/t.txt\n");
}

#[test]
fn a_bad_member_is_named_and_the_rest_is_searched() {
    let whole = zipped(&[("a", b"a hit"), ("b", b"b hit"), ("c", b"c hit")], Stored, false);
    let at = |bytes: &[u8]| igla::find(&whole, bytes).unwrap();
    let second = at(b"a hit") + 5;
    for (place, byte, message) in [
        (at(b"b hit") + 2, b'H', "z{b}: it is damaged"),
        (second + 6, 1, "z{b}: it is encrypted"),
        (second + 8, 98, "z{b}: it is packed by zip's method 98"),
        (second, b'?', "z: 1 of its 3 members are lost"),
    ] {
        let mut damaged = whole.clone();
        damaged[place] = byte;
        Scratch::new()
            .file("z", damaged)
            .run(&["grep", "--archives", "hit", "z"])
            .outputs("z{a}:a hit\nz{c}:c hit\n")
            .fails(message);
    }
    igla(&["grep", "--archives", "-h", "hit"], &whole[..at(b"c hit") + 1])
        .outputs("a hit\nb hit\n")
        .fails("{c}: the archive is cut off");

    let dir = Scratch::new().file("a", "a hit").file("b", "b hit").file("c", "c hit");
    dir.shell("tar --format=ustar -cf t a b c; head -c 2562 t | $IGLA grep -h --archives hit")
        .outputs("a hit\nb hit\n")
        .fails("{c}: the archive is cut off");
    let mut damaged = dir.read("t");
    damaged[1024] = b'?';
    dir.pipe(&["grep", "--archives", "-h", "hit"], damaged)
        .outputs("a hit\nc hit\n")
        .fails("near byte 1024 is lost");
}

#[test]
fn no_cut_of_a_zip_passes_in_silence() {
    for piped in [false, true] {
        let whole = zipped(&[("a", b"a hit"), ("b", &[b'b'; 99])], Deflated, piped);
        let dir = Scratch::new();
        let cuts = 4..whole.len() - 18;
        cuts.clone().for_each(|cut| dir.write(format!("d/{cut}"), &whole[..cut]));
        let run = dir.run(&["find", "--archives", "hit", "d"]);
        cuts.for_each(|cut| _ = run.fails(&format!("d/{cut}: the archive is cut off")));
    }
}

#[test]
fn nesting_has_a_limit_and_names_stay_text() {
    let nested = |depth| (0..depth).fold(b"hit".to_vec(), |inner, _| zip(&[("z", &inner)]));
    igla(&["grep", "--archives", "-h", "hit"], nested(8)).prints("hit\n");
    igla(&["grep", "--archives", "hit"], nested(9)).fails("limit of 8");
    let dir = Scratch::new().file("z", zip(&[("\x1b[2J\nż", b"hit")]));
    dir.run(&["grep", "--archives", "hit", "z"]).prints("z{\\x1b[2J\\nż}:hit\n");
    dir.run(&["find", "--archives", "-l", "--json", "hit", "z"]).prints("{\"path\":\"z{\\u001b[2J\\nż}\"}\n");
}

#[test]
fn what_is_searched_as_bytes_gets_one_note_that_names_the_flag() {
    let notebook = r#"{"cells": [{"cell_type": "markdown", "metadata": {}, "source": ["an \u006ftter"]}], "nbformat": 4}"#;
    let dir =
        Scratch::new().file("d/a", zip(&[("n", "otter ".repeat(50).as_bytes())])).file("d/n.ipynb", notebook);
    dir.shell("cp d/a d/b; cp d/n.ipynb d/o.ipynb; tar czf t.tgz d").exits(0);
    for command in ["find", "grep"] {
        let run = dir.run(&[command, "-r", "otter", "d"]);
        run.exits(1)
            .says("d/a: searched as bytes; --archives")
            .says("d/n.ipynb: searched as bytes; --documents");
        assert_eq!(run.stderr.lines().count(), 2);
        dir.run(&[command, "otter", "t.tgz"]).says("--archives");
        dir.run(&[command, "-r", "--raw", "otter", "d"]).exits(1).is_quiet();
    }
    dir.shell("echo otter | gzip | tee o.gz > p.gz; $IGLA grep -c otters o.gz p.gz 2>&1").outputs(
        "igla: o.gz: searched as bytes; --decompress opens this and other compressed files\no.gz:0\np.gz:0\n",
    );
    for (file, what) in [("d/a", "an archive"), ("t.tgz", "an archive"), ("d/n.ipynb", "a document")] {
        dir.run(&["replace", "--mask=X", "-e", "otters", file])
            .exits(1)
            .says(&format!("{file}: it is {what}"));
    }
    dir.run(&["replace", "--archives", "a", "b", "d"]).fails("--archives");
    dir.run(&["replace", "--documents", "a", "b", "d"]).fails("--documents");
}

#[test]
fn documents_are_searched_as_the_text_that_reuse_extracts() {
    let dir = Scratch::new()
        .file("a.rtf", r"{\rtf1\ansi An ot{\b ter} in a caf\'e9.\par}")
        .file("bad.pdf", "%PDF-1.4");
    let text = dir.run(&["reuse", "--extract", "a.rtf"]).prints("An otter in a café.\n").stdout.clone();
    dir.run(&["grep", "--documents", "--encoding=koi8-r", "café", "a.rtf"]).prints(text).is_quiet();
    dir.run(&["find", "--documents", "otter", "bad.pdf", "a.rtf"])
        .outputs("a.rtf:3:otter\n")
        .fails("bad.pdf");
    dir.write("z", zip(&[("a.rtf", &dir.read("a.rtf"))]));
    dir.shell("$IGLA index build --archives --documents z -o i && $IGLA index count i otter").prints("1\n");
}

#[test]
fn lz4_and_lzma_are_unpacked_and_padding_is_no_damage() {
    let lz4 = unhex("04224d18684008070000000000004c130000003f6162200300fffffffffffff350622061622000000000");
    igla(&["find", "-c", "ab"], [&lz4[..], &lz4, &[0; 9]].concat()).prints("1200\n").is_quiet();
    igla(&["find", "-c", "ab"], &lz4[..lz4.len() - 4]).outputs("600\n").fails("the lz4 data is cut off");
    let dir = Scratch::new().file("t", numbered(1000));
    for packer in ["xz --format=lzma", "xz", "bzip2", "gzip"] {
        dir.shell(&format!("({packer} < t; head -c 1024 /dev/zero) | $IGLA find -c hit"))
            .prints("1000\n")
            .is_quiet();
    }
    igla(&["find", "-c", "]"], b"]\0\0 is no lzma file").prints("1\n");
}

#[test]
fn a_cut_off_xz_gives_all_that_xz_gives_and_a_huge_window_names_the_limit() {
    let dir = Scratch::new().file("t", numbered(50_000));
    let wanted = dir.shell("xz -0 < t | head -c 9000 > cut; xz -dc cut | grep -c hit");
    assert!(wanted.text().trim().parse::<u32>().unwrap() > 1000);
    dir.run(&["find", "-c", "hit", "cut"]).outputs(&wanted.stdout).fails("cut off");
    igla(&["find", "x"], unhex("28b52ffd00b0090000780a")).fails("limit of 2 GiB");
    igla(&["find", "x"], unhex("5d000000c0ffffffffffffffff0000000000")).fails("limit of 2 GiB");
}

#[test]
fn bgzf_reads_alike_on_any_threads_even_when_damaged() {
    let mut stored = Vec::new();
    for piece in numbered(60_000).as_bytes().chunks(20_000) {
        let mut block =
            flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), flate2::Compression::fast());
        block.write_all(piece).unwrap();
        let mut block = block.finish().unwrap();
        let len = (block.len() as u16 - 1).to_le_bytes();
        block[16..18].copy_from_slice(&len);
        stored.extend(block);
    }
    let dir = Scratch::new().file("whole", &stored);
    let middle = stored.len() * 3 / 4;
    stored[middle] ^= 0x55;
    dir.write("damaged", &stored);
    dir.run(&["grep", "--decompress", "-j3", "", "whole"]).prints(numbered(60_000));
    let alone = dir.run(&["find", "-j1", "hit", "damaged"]);
    assert!(alone.fails("gzip").stdout.len() > 400_000);
    dir.run(&["find", "-j3", "hit", "damaged"]).outputs(&alone.stdout).fails(&alone.stderr);
}

/// Among small members are one that is too large to be read ahead, and one that unpacks to too much to be held.
#[test]
fn a_zip_reads_alike_on_any_threads_even_when_damaged() {
    let (small, large) = (numbered(50), "hit".to_owned() + &" ".repeat(5 << 20));
    let names = Vec::from_iter((0..40).map(|member| member.to_string()));
    let content = |member| if member % 15 == 7 { large.as_bytes() } else { small.as_bytes() };
    let members = Vec::from_iter(names.iter().enumerate().map(|(member, name)| (&name[..], content(member))));
    let counts = String::from_iter(
        (0..40).map(|member| format!("a{{{member}}}:{}\n", if member % 15 == 7 { 1 } else { 50 })),
    );
    for (method, piped) in [(Deflated, false), (Stored, true)] {
        let mut stored = zipped(&members, method, piped);
        let dir = Scratch::new().file("a", &stored);
        dir.run(&["grep", "--archives", "-j3", "-c", "hit", "a"]).prints(&counts).is_quiet();
        dir.run(&["grep", "--archives", "-j3", "-q", "hit", "a"]).prints("").is_quiet();
        stored[90] ^= 0x55;
        dir.write("a", &stored[..stored.len() * 3 / 4]);
        let alone = dir.run(&["grep", "--archives", "-j1", "-c", "hit", "a"]);
        alone.fails("damaged").fails("cut off");
        dir.run(&["grep", "--archives", "-j3", "-c", "hit", "a"]).outputs(&alone.stdout).fails(&alone.stderr);
    }
}

#[test]
fn a_zip_behind_a_launcher_is_opened_and_the_launcher_is_searched() {
    let members = zip(&[("a", b"hit a\n")]);
    let program = [&b"MZ\0PK\x03\x04"[..], &[0; 200_000], &members, b"a signature"].concat();
    let dir = Scratch::new().file("s", [b"#!/bin/sh hit\n", &members[..]].concat()).file("p", program);
    dir.run(&["find", "--archives", "hit", "s", "p"]).prints("s:10:hit\ns{a}:0:hit\np{a}:0:hit\n").is_quiet();
    dir.pipe(&["find", "--archives", "hit a"], dir.read("s")).prints("(standard input){a}:0:hit a\n");
    // A program that merely has the signatures is searched as it is.
    dir.write("q", b"\0PK\x03\x04 hit PK\x05\x06 and twenty bytes more");
    dir.run(&["find", "--archives", "hit", "q"]).prints("6:hit\n").is_quiet();
}

#[test]
fn a_file_may_be_compressed_several_times() {
    let dir = Scratch::new();
    dir.shell("echo hit | gzip | xz | gzip > a; $IGLA find hit a; cat a | $IGLA find hit")
        .prints("0:hit\n0:hit\n");
    dir.shell("for _ in 1 2 3 4 5 6; do gzip a; mv a.gz a; done; $IGLA find hit a").fails("limit of 8 times");
}

#[test]
fn lzip_and_debian_packages_are_read_and_other_packers_are_named() {
    let dir = Scratch::new().file(
        "a.lz",
        unhex("4c5a4950010c00341a4af98b9bfffff78040004126d25a03000000000000002700000000000000"),
    );
    dir.run(&["find", "hit", "a.lz"]).prints("0:hit\n");
    let member = |name: &str, data: &[u8]| {
        [format!("{name:48}{:<10}`\n", data.len()).as_bytes(), data, &b"\n"[..data.len() % 2]].concat()
    };
    let names = member("//", b"a long name of a member/\n");
    let all = [
        &b"!<arch>\n"[..],
        &names,
        &member("data.lz/", &dir.read("a.lz")),
        &member("/0", b"a hit"),
        &member("#1/3", b"bsdhit"),
    ]
    .concat();
    dir.write("a.deb", &all);
    let found = "a.deb{data.lz}:0:hit\na.deb{a long name of a member}:2:hit\na.deb{bsd}:0:hit\n";
    dir.run(&["find", "--archives", "hit", "a.deb"]).prints(found);
    // Microsoft ends a long name with a NUL, and BSD pads one with them.
    let names = member("//", b"first.obj\0second.obj\0");
    let library = [&b"!<arch>\n"[..], &names, &member("/0", b"hit"), &member("#1/4", b"a\0\0\0hit")];
    dir.write("a.lib", library.concat());
    dir.run(&["find", "--archives", "hit", "a.lib"]).prints("a.lib{first.obj}:0:hit\na.lib{a}:0:hit\n");
    for cut in [3, 30, 70] {
        dir.pipe(&["find", "--archives", "hit"], &all[..all.len() - cut]).fails("cut off");
    }
    for (head, name) in
        [(&b"7z\xbc\xaf\x27\x1c"[..], "7z"), (b"\x1f\x9d\x90", "compress"), (b"Rar!\x1a\x07\0", "RAR")]
    {
        dir.write("p", head);
        dir.run(&["grep", "--archives", "hit", "p"]).fails(name);
        dir.run(&["find", "hit", "p"]).exits(1).says(name);
    }
}

#[test]
fn a_package_that_begins_like_an_office_file_is_an_archive() {
    let dir = Scratch::new().file("a.nupkg", zip(&[("_rels/.rels", b"<a/>"), ("lib/a.txt", b"hit")]));
    dir.run(&["find", "--archives", "hit", "a.nupkg"]).prints("a.nupkg{lib/a.txt}:0:hit\n");
    dir.run(&["find", "--archives", "--documents", "hit", "a.nupkg"]).prints("a.nupkg{lib/a.txt}:0:hit\n");
}

#[test]
fn sparse_members_and_volume_labels_are_no_damage() {
    let dir = Scratch::new();
    dir.shell("echo hit > f; truncate -s 1000000 f; echo hit >> f; truncate -s 3000000 f; echo hit > g")
        .exits(0);
    for flags in [
        "--posix --sparse-version=0.0",
        "--posix --sparse-version=0.1",
        "--posix",
        "-V label",
        "--posix -V l",
    ] {
        let run = dir.shell(&format!("tar -S {flags} -cf t f g; $IGLA find --archives hit t"));
        run.prints("t{f}:0:hit\nt{f}:1000000:hit\nt{g}:0:hit\n").is_quiet();
    }
}

#[test]
fn a_zip_behind_a_script_is_read_though_it_is_cut_off() {
    let whole = [&b"#!/bin/sh\nexit\n"[..], &zip(&[("a", numbered(100).as_bytes())])].concat();
    let dir = Scratch::new().file("run", &whole[..whole.len() - 30]);
    dir.run(&["grep", "--archives", "99 hit", "run"]).outputs("run{a}:99 hit\n").fails("cut off");
}
