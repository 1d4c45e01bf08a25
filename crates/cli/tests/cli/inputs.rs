//! The flags and habits that the commands share.

use crate::*;

#[test]
fn find_lists_files_stays_quiet_and_colours() {
    let dir = Scratch::new().file("d/a", "cat cat").file("d/b", "dog").file("e", "a cat");
    dir.run(&["find", "-rl", "cat", "d", "e"]).prints("d/a\ne\n");
    dir.run(&["find", "-q", "cat", "gone", "e"]).prints("");
    dir.run(&["find", "-q", "bird", "d"]).outputs("").exits(1);
    let run = Run::of(
        dir.command(IGLA, &["find", "--color=always", "--around=1", "cat", "e"]).env("GREP_COLORS", "ne:se="),
        b"",
    );
    run.prints("\x1b[32m2\x1b[m: \x1b[01;31mcat\x1b[m\n");
}

#[test]
fn grep_prints_json() {
    let matches = r#"[{"pattern":1,"start":3,"end":7},{"pattern":0,"start":11,"end":14}]"#;
    let line = |text: &str, number, matches: &str| {
        format!("{{\"path\":\"f\",\"line\":{number},\"text\":\"{text}\",\"matches\":{matches}}}\n")
    };
    let dir = Scratch::new().file("f", "no\nMilk or tea\r\n");
    dir.run(&["grep", "--json", "-y", "-etea", "-emilk", "f"]).prints(line("Milk or tea\\r", 2, matches));
    dir.run(&["grep", "--json", "--crlf", "-i", "-etea", "-emilk", "f"]).prints(line(
        "Milk or tea",
        2,
        matches,
    ));
    dir.run(&["grep", "--json", "-v", "tea", "f"]).prints(line("no", 1, "[]"));
    dir.run(&["grep", "--json", "-1", "tea", "f"]).fails("cannot be used with");
}

#[test]
fn whole_lines_are_compared_as_a_list_is_read() {
    let dir = Scratch::new()
        .file("old", "\u{feff}A-1\r\nA-2\r\r\n")
        .file("new", "\u{feff}A-1\r\nA-3\r\n")
        .file("l", "A-1\n");
    dir.run(&["grep", "-vx", "-f", "old", "new"]).prints("A-3\r\n");
    dir.run(&["grep", "-vx", "-f", "old", "old"]).outputs("").exits(1);
    dir.run(&["grep", "--crlf", "-vx", "-f", "l", "new"]).prints("A-3\r\n");
    igla(&["grep", "--crlf", "-c", "3\r"], "3\r\n3\r4\r\n").prints("1\n");
    igla(&["grep", "--raw", "-cx", "a"], "\u{feff}a\n").outputs("0\n").exits(1);
}

#[test]
fn abbreviations_keep_their_meaning() {
    let dir = Scratch::new().file("t", "a\nb\n").file("l", "a\n");
    for flags in ["--a 0", "--a=0", "--wor", "--lis=utf-8", "--dec", "--fix", "--g=1 --help"] {
        let run = dir.run(&Vec::from_iter(["grep", "-f", "l", "t"].into_iter().chain(flags.split(' '))));
        if flags.ends_with("help") {
            run.fails("--g")
        } else {
            run.prints("a\n")
        };
    }
    dir.run(&["grep", "--list-f=1", "-f", "l", "t"]).prints("a\n");
}

#[test]
fn wide_matches_are_found_at_any_offset_under_every_option() {
    let wide = |text: &str| text::utf16le(text)[2..].to_vec();
    igla(&["find", "--wide", "key"], b"\x01k\0e\0y\0\xff\0key").prints("1:key\n9:key\n");
    let text = [&b"\0\xff\x01"[..], &wide(" KEYS ŻÓŁW key\0")].concat();
    igla(&["find", "--wide", "-iw", "--around=1", "-ekey", "-eżółw"], &text)
        .prints("15: ŻÓŁW \n25: key\\x00\n");
    igla(&["find", "--wide", "--rule=longest", "-eK", "-eKEY", "-eEYS"], &text).prints("5:KEY\n");
    let long = [vec![0, 0, 0], wide(&"ab ".repeat(200_000))].concat();
    for rule in ["all", "first"] {
        Scratch::new()
            .file("t", &long)
            .run(&["find", "--wide", "-wc", "--rule", rule, "ab", "t"])
            .prints("200000\n");
    }
}

#[test]
fn notes_keep_their_place_on_any_threads() {
    let dir = Scratch::new();
    (0..100).for_each(|number| {
        dir.write(format!("d/{number}"), encoding_rs::WINDOWS_1250.encode("żółw i łoś").0)
    });
    let alone = dir.shell("$IGLA find -j1 żółw d 2>&1");
    assert_eq!(alone.text().lines().count(), 200);
    dir.shell("$IGLA find -j4 żółw d 2>&1").prints(&alone.stdout);
}

#[test]
fn code_pages_go_by_the_names_that_people_know() {
    for (name, stored, text) in [
        ("cp852", &b"\xbeal"[..], "żal"),
        ("IBM437", b"\x82t\x82", "été"),
        ("850", b"n\xc6o", "não"),
        ("cp932", b"\x93\x8c\x8b\x9e", "東京"),
        ("cp936", b"\xb1\xb1\xbe\xa9", "北京"),
        ("cp949", b"\xbc\xad\xbf\xef", "서울"),
        ("mac_roman", b"\x8et\x8e", "été"),
    ] {
        igla(&["find", "--encoding", name, text], stored).prints(format!("0:{text}\n"));
        igla(&["replace", "--encoding", name, "x", text], "x").prints(stored);
    }
}

#[test]
fn what_a_user_typed_cannot_drive_the_terminal() {
    for args in [
        &["grep", "--\x1b]0;x\x07"][..],
        &["find", "--rule", "\x1b[2J"],
        &["\u{202e}"],
        &["find", "x", "\u{202e}"],
    ] {
        let run = igla(args, "");
        assert!(!run.fails("\\x").stderr.contains(['\x1b', '\x07', '\u{202e}']), "{}", run.stderr);
    }
    igla(&["index", "build", "-j5000", "-", "-o", "i"], "").fails("1024");
}

#[test]
fn gitignore_skips_what_git_skips() {
    let mut random = seeded();
    let names = ["a", "b.js", "c.{js,map}", "A", "d e", "#f", "[g]"];
    let globs = [
        "a",
        "/a",
        "a/",
        "*.js",
        "*.{js,map}",
        "!b.js",
        "**/a/*",
        "a/**",
        "d\\ e ",
        "\\#f",
        "[a-b]*",
        "[[:upper:]]",
        "!*/",
        "[g",
        "?",
    ];
    let dir = Scratch::new().file("main/seed", "");
    let git = "export HOME=$PWD XDG_CONFIG_HOME= GIT_CONFIG_NOSYSTEM=1; unset GIT_CONFIG_GLOBAL GIT_DIR GIT_INDEX_FILE";
    let setup =
        "cd main; git init -q; git -c user.name=x -c user.email=x@example.org commit -q --allow-empty -m x
        git worktree add -q ../w; git config core.excludesFile '~/more rules'";
    dir.shell(&format!("{git}; set -e; {setup}")).exits(0);
    for folder in ["w", "w/x", "w/x/a", "w/y", "w/y/a", "w/y/a/a"] {
        let is_folder = |name: &str| name == "a" && ["w/x", "w/y", "w/y/a"].contains(&folder);
        names
            .iter()
            .filter(|name| !is_folder(name))
            .for_each(|name| dir.write(format!("{folder}/{name}"), "hit"));
    }
    for _ in 0..25 {
        for file in ["more rules", "main/.git/info/exclude", "w/.gitignore", "w/y/.gitignore"] {
            dir.write(
                file,
                String::from_iter(
                    (0..random.usize(..3)).map(|_| format!("{}\n", random.choice(globs).unwrap())),
                ),
            );
        }
        let listed =
            dir.shell(&format!("{git}; cd w; git ls-files -o --exclude-standard | grep -v gitignore | sort"));
        dir.shell(&format!("{git}; cd w; $IGLA grep -rl --gitignore hit | sort"))
            .prints(&listed.is_quiet().stdout);
    }
}
