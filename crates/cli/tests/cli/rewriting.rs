//! `igla replace` on all cores, as a patch, and where a guess would decide what is written.

use encoding_rs::{ISO_2022_JP, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::*;

#[test]
fn version_control_keeps_its_own_files() {
    let theirs = [
        ".hg/store/fncache",
        ".svn/pristine/a",
        "CVS/Entries",
        ".jj/repo",
        "sub/.git",
        "bare/HEAD",
        ".igla-a.tmp",
    ];
    let dir =
        Scratch::new().file("w/a.tmp", "old").file("w/bare/objects/o", "old").file("w/bare/refs/r", "old");
    theirs.iter().for_each(|name| dir.write(format!("w/{name}"), "old"));
    dir.run(&["replace", "--dry-run", "old", "new", "w"]).prints("w/a.tmp: 1 replacement\n");
    dir.shell("$IGLA replace --in-place old new w && grep -rl new w").prints("w/a.tmp\n");
}

#[test]
fn globs_choose_the_files() {
    let dir = Scratch::new().file("d/a.txt", "cat\n").file("d/b.py", "cat\n").file("d/gen/c.txt", "cat\n");
    dir.shell("$IGLA replace --in-place --include '*.txt' --exclude-dir gen cat dog d && grep -rl dog d")
        .prints("d/a.txt\n");
}

#[test]
fn encodings_that_would_be_changed_differently_are_named() {
    let text = WINDOWS_1250.encode("Kupię mąkę i cukier.\n").0;
    let dir = Scratch::new().file("t", &text).file("m", WINDOWS_1250.encode("flour\tmąka\n").0);
    dir.run(&["replace", "--in-place", "cukier", "śliwki", "t"]).fails("windows-1250").says("ISO-8859-2");
    assert_eq!(dir.read("t"), &*text);
    dir.run(&["replace", "cukier", "miodek", "t"]).prints(WINDOWS_1250.encode("Kupię mąkę i miodek.\n").0);
    dir.run(&["replace", "--encoding=cp1250", "cukier", "śliwki", "t"])
        .prints(WINDOWS_1250.encode("Kupię mąkę i śliwki.\n").0);
    dir.pipe(&["replace", "--map=m"], "flour").outputs("").fails("--list-encoding");
    dir.pipe(&["replace", "--map=m", "--list-encoding=cp1250"], "flour").prints("mąka");
    let japanese = ISO_2022_JP.encode("戦の中\n").0;
    igla(&["replace", "o", "X"], &japanese).outputs("").fails("ISO-2022-JP");
    igla(&["replace", "--encoding=utf-8", "none", "X"], &japanese).outputs(&japanese).exits(1);
    dir.run(&["replace", "cukier", "猫", "t"])
        .fails("cannot be written")
        .says("encoding, windows-1250 (a guess");
    dir.run(&["replace", "ą", "a", "t"]).outputs("").fails("would not be changed alike");
    igla(&["replace", "o", "X"], [&b"\xc5\xbc"[..], &japanese].concat()).fails("ISO-2022-JP");
    igla(&["find", "の"], &japanese).prints("5:の\n").says("ISO-2022-JP");
}

#[test]
fn short_texts_and_lists_find_their_words_and_are_never_written_wrong() {
    for (encoding, text, word, new) in [
        (WINDOWS_1250, "Kupię mąkę dziś", "mąkę", "sól"),
        (WINDOWS_1250, "příliš žluťoučký kůň", "kůň", "šiška"),
        (WINDOWS_1252, "não há pão", "pão", "maçã"),
        (WINDOWS_1251, "мы ели суп", "суп", "щи"),
        (KOI8_R, "мы ели суп", "суп", "щи"),
        (SHIFT_JIS, "東京の地図", "東京", "京都"),
        (encoding_rs::GBK, "我们去北京", "北京", "上海"),
        (encoding_rs::EUC_KR, "서울에 가요", "서울", "부산"),
    ] {
        let saved = |text: &str| encoding.encode(text).0.into_owned();
        let dir = Scratch::new()
            .file("t", saved(text))
            .file("l", saved(word))
            .file("m", saved(&format!("x\t{new}")));
        dir.run(&["find", "-c", word, "t"]).prints("1\n");
        dir.run(&["find", "-c", "-f", "l", "t"]).prints("1\n");
        assert!(dir.pipe(&["find", "--tally", "-f", "l"], text).text().starts_with("1\t"), "{text}");
        for (run, right) in [
            (dir.run(&["replace", word, new, "t"]), saved(&text.replace(word, new))),
            (dir.pipe(&["replace", "--map=m"], "x"), new.into()),
        ] {
            if run.code == 0 {
                run.prints(right)
            } else {
                run.outputs("").fails("encoding")
            };
        }
        let long = format!("{text}\n").repeat(50);
        dir.pipe(&["replace", word, new], saved(&long)).prints(saved(&long.replace(word, new)));
    }
}

#[test]
fn large_texts_are_replaced_alike_on_any_threads_and_in_any_encoding() {
    let mut random = seeded();
    let text = String::from_iter((0..700_000).map(|_| random.choice(["ab", "a", "ż", "\n", "b "]).unwrap()));
    let matcher = igla::Matcher::new(["aba", "bż"]).unwrap();
    let replaced = String::from_utf8(matcher.replace(text.as_bytes(), &["ó", ""]).unwrap()).unwrap();
    let masked = String::from_utf8(matcher.mask(text.as_bytes(), "#")).unwrap();
    let forms: [fn(&str) -> Vec<u8>; 2] = [|text| text.into(), text::utf16le];
    for save in forms {
        let dir = Scratch::new().file("t", save(&text)).file("m", "aba,ó\nbż,\n");
        dir.run(&["replace", "-j3", "--mask=#", "-eaba", "-ebż", "t"]).prints(save(&masked));
        dir.shell("cat t | $IGLA replace -j1 --map m").prints(save(&replaced));
        dir.shell("$IGLA replace -j3 --in-place --map m t && cat t").prints(save(&replaced));
    }
}

#[test]
fn patch_makes_of_a_diff_what_in_place_makes() {
    let dir = Scratch::new().file("f", "a\ncat\nb\n");
    dir.run(&["replace", "--diff", "cat", "dog", "f"])
        .prints("--- f\n+++ f\n@@ -1,3 +1,3 @@\n a\n-cat\n+dog\n b\n");
    assert_eq!(dir.read("f"), b"a\ncat\nb\n");
    let mut random = seeded();
    for name in (0..150).map(|number| format!("d/{number}{}", ["", " x", "\"ż\t"][number % 3])) {
        let pieces = ["a\n", "b\n", "c\r\n", "\n", "a\n", "b\n", "c\n", "cat", "x", "y\n", "z", "same"];
        dir.write(
            name,
            String::from_iter((0..random.usize(1..60)).map(|_| random.choice(pieces).unwrap())) + "e",
        );
    }
    dir.write("d/binary", "cat\0");
    dir.write("m", "cat,dog\nx,\"1\n2\"\n\"y\n\",\nz,\"\n\"\nsame,same\n");
    let script = "cp -r d e; $IGLA replace --in-place --map m e; $IGLA replace --diff --map m d > p
        patch --binary -s -F0 -p0 < p && diff -r d e && grep -c '^--- ' p";
    assert!(dir.shell(script).exits(0).text().trim().parse::<u32>().unwrap() > 100);
}

#[test]
fn the_case_of_a_match_is_kept_on_request() {
    let replace = |old, new, text| igla(&["replace", "--preserve-case", old, new], text);
    replace("colour", "color", "colour Colour COLOUR coLour").prints("color Color COLOR color");
    replace("żółw", "Big Jeż", "żółw Żółw ŻÓŁW żóŁw").prints("big jeż Big jeż BIG JEŻ Big Jeż");
    replace("i", "we", "I i").prints("We we");
    replace("42", "Answer", "42").prints("Answer");
    let dir = Scratch::new().file("m", "cat,dog\nCat,Dog\n");
    dir.pipe(&["replace", "--preserve-case", "--map=m"], "CAT").prints("DOG");
}

#[test]
fn hunks_are_those_of_diff() {
    for between in [5, 6, 7, 8] {
        let lines = |name: &str| String::from_iter((0..between).map(|line| format!("{name}{line}\n")));
        let dir = Scratch::new().file("f", [lines("a"), lines("b"), lines("c")].join("cat\n"));
        let wanted = dir.shell("$IGLA replace cat $'x\\ny\\nz' f | diff -u --label f --label f f -");
        dir.run(&["replace", "--diff", "cat", "x\ny\nz", "f"]).prints(&wanted.exits(1).stdout);
    }
}

#[test]
fn a_byte_order_mark_is_neither_made_nor_replaced() {
    let text = "\u{feff}a\u{feff}";
    igla(&["replace", "\u{feff}", "-"], text).prints("\u{feff}a-");
    igla(&["replace", "--raw", "\u{feff}", "-"], text).prints("-a-");
    igla(&["replace", "--encoding=utf-16le", "a", "b"], "a\0").prints("b\0");
}
