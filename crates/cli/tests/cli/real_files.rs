//! Lists, tables and documents as other programs write them.

use crate::*;

const LOG: &str = "q badfox.test\nq cdn.evil.test\nq good.test\nq localhost\n";

#[test]
fn blocklists_give_their_domains() {
    for (list, flags) in [
        ("# title\r\n127.0.0.1 localhost\r\n0.0.0.0 badfox.test\r\n0.0.0.0 evil.test  #[x]\r\n", ""),
        ("[Adblock Plus]\n! Title: x\n||badfox.test^\n||evil.test^$important\n", ""),
        ("badfox[.]test ; since May\n*.evil.test\n", ""),
        (
            "\"id\", \"ioc\" , \"tags\"\n\"1, a\", \"badfox.test\", \"rat\"\n\"2\", \"evil(.)test\", \"c2\"\n",
            "--list-field ioc",
        ),
    ] {
        let dir = Scratch::new().file("list", list).file("log", LOG);
        let found = dir.shell(&format!("$IGLA grep --domains --clean-list {flags} -f list log"));
        found.prints("q badfox.test\nq cdn.evil.test\n").is_quiet();
        dir.shell(&format!("$IGLA grep --domains {flags} -f list log"))
            .says("cannot be a domain")
            .says("--clean-list");
    }
    let dir =
        Scratch::new().file("list", "! x\n@@||good.test^\n||evil.test^\ngood.test##.ad\n").file("log", LOG);
    let run = dir.run(&["grep", "--domains", "--clean-list", "-f", "list", "log"]);
    run.prints("q cdn.evil.test\n").says("2 lines give no domain; the first is line 2");
}

#[test]
fn a_tsv_may_quote_the_cells_that_need_it() {
    let mut random = seeded();
    let cell = |random: &mut fastrand::Rng| {
        String::from_iter(
            (0..random.usize(1..4)).map(|_| ["x", "y z", "x", "\t", "\n", "\""][random.usize(..6)]),
        )
    };
    // As pandas writes them. A cell has one kind of break, or the table could be read in two ways.
    let rows = std::iter::repeat_with(|| [(); 3].map(|()| cell(&mut random)));
    let rows = Vec::from_iter(
        rows.filter(|row| !(row.concat().contains('\t') && row.concat().contains('\n'))).take(300),
    );
    let stored = |cell: &String| match cell.contains(['\t', '\n', '"']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.clone(),
    };
    let line = |row: &[String; 3]| row.each_ref().map(stored).join("\t") + "\n";
    let dir = Scratch::new().file("t", format!("a\tb\tc\n{}", String::from_iter(rows.iter().map(line))));
    for (column, name) in ["a", "b", "c"].into_iter().enumerate() {
        for (pattern, size) in [("x", "7"), ("x\"", "100000"), ("y z", "60")] {
            let wanted = String::from_iter(rows.iter().filter(|row| row[column].contains(pattern)).map(line));
            let mut command = dir.command(IGLA, &["grep", "--field", name, pattern, "t"]);
            Run::of(command.env("IGLA_CHUNK_SIZE", size), b"").prints(wanted).is_quiet();
        }
    }
    igla(&["replace", "--field", "b", "x", "\"\t"], "a\tb\n1\t\"x\ny\"\n").prints("a\tb\n1\t\"\"\"\t\ny\"\n");
}

#[test]
fn stray_quotes_in_a_tsv_stay_text() {
    let table = "id\ttitle\tsize\n1\t\"Open\t\"5\n2\tShut\"\t6\n3\t\"All\"\t7\"\n";
    igla(&["grep", "-c", "--field", "id", "-e", "1", "-e", "2", "-e", "3"], table).prints("3\n");
    igla(&["grep", "-x", "--field", "title", "\"All\""], table).prints("3\t\"All\"\t7\"\n");
}

#[test]
fn a_header_that_is_one_cell_short_is_told_of() {
    for table in ["gene\tchr\nr1\tTP53\t17\nr2\tBRCA1\t17\n", "\"gene\",\"chr\"\n\"r1\",\"TP53\",17\n"] {
        igla(&["grep", "-cx", "--field", "gene", "TP53"], table)
            .prints("1\n")
            .says("the first column is taken");
        igla(&["replace", "--field", "gene", "TP53", "x"], table).fails("give the number").outputs("");
        igla(&["grep", "-cx", "--field", "2", "TP53"], table).prints("1\n").is_quiet();
        let dir = Scratch::new().file("list", table);
        dir.pipe(&["find", "--list-field", "gene", "-f", "list"], "r1 TP53")
            .prints("3:TP53\n")
            .says("one cell fewer");
    }
    igla(&["grep", "-cx", "--field", "id", "1"], "id,text\n1,a, b\n")
        .prints("1\n")
        .says("the last column is taken");
    igla(&["grep", "-cx", "--field", "id", "1"], "id\ttext\n1\ta\t\n").prints("1\n").is_quiet();
}

#[test]
fn decimal_commas_divide_nothing() {
    igla(&["grep", "-cx", "--field", "2", "2,5"], "1,5;2,5\n3,5;4,5\n").prints("1\n").is_quiet();
    igla(&["grep", "-cx", "--field", "2", "a, b"], "Lee, Ann;a, b\n").prints("1\n").is_quiet();
    igla(&["grep", "-c", "--field", "2", "x"], "a,b;c,d\n")
        .says("both commas and semicolons")
        .says("--delimiter");
    igla(&["replace", "--field", "2", "b", "x"], "a,b;c,d\n").fails("at commas or at semicolons");
}

#[test]
fn a_sheet_is_divided_at_its_cells_whatever_they_hold() {
    let cell = |text: &str| format!("<table-cell><p>{text}</p></table-cell>");
    let rows = [["who", "answer"], ["Lee, Ann, Dr", "a, b, c, d, e, f, g, h"], ["Cy, B", "a b c d e f g h"]];
    let rows =
        String::from_iter(rows.map(|row| format!("<table-row>{}</table-row>", row.map(cell).concat())));
    let sheet = make::zip(&[(
        "content.xml",
        format!("<body><spreadsheet><table>{rows}</table></spreadsheet></body>"),
    )]);
    let dir = Scratch::new().file("a.ods", sheet);
    dir.run(&["grep", "--documents", "-c", "--field", "1", "Ann", "a.ods"]).prints("1\n");
    let run = dir.run(&["reuse", "--csv", "--field", "answer", "--name-field", "who", "a.ods"]);
    assert!(run.text().contains("\"a.ods{Lee, Ann, Dr}\",\"a.ods{Cy, B}\",1.0"), "{}", run.text());
}

#[test]
fn matches_in_documents_can_have_their_page() {
    let pages = ["caf\\351 one", "two", "three hit"].map(|text| make::line(700, text));
    let dir = Scratch::new().file("d/a.pdf", make::pdf(&pages, make::NO_FORMS)).file("d/b.txt", "hit\n");
    dir.write("d/._a.pdf", "\0\x05\x16\x07");
    dir.write("d/~$a.docx", "\x03Ann");
    let run = |args: &str| dir.shell(&format!("$IGLA {args} --documents --page-number"));
    run("grep -rn hit d").prints("d/a.pdf:3:3:three hit\nd/b.txt:1:hit\n").is_quiet();
    run("find --unit chars two d/a.pdf").prints("2:9:two\n");
    for command in ["grep", "find"] {
        assert!(
            run(&format!("{command} --json two d/a.pdf"))
                .text()
                .starts_with("{\"path\":\"d/a.pdf\",\"page\":2,")
        );
    }
    dir.run(&["grep", "--page-number", "hit", "d/a.pdf"]).fails("--documents");
}

#[test]
fn a_mask_fails_if_a_skipped_file_holds_a_match() {
    let dir = Scratch::new().file("d/a.log", "Ann\n").file("d/bin", "\0Ann").file("d/other", "\0Bob");
    dir.write("d/a.docx", make::docx(&make::run("", "Ann")));
    dir.write("d/a.zip", make::zip(&[("a", "Ann ".repeat(100))]));
    dir.write("d/a.7z", b"7z\xbc\xaf\x27\x1c\0");
    let run = dir.shell("echo Ann | gzip > d/b.gz; $IGLA replace --in-place --mask X -e Ann d");
    for name in ["a.docx", "a.zip", "b.gz", "bin"] {
        run.fails(&format!("d/{name}: holds a match, but is not masked"));
    }
    run.says("d/other: skipped").says("d/a.7z: not masked");
    assert_eq!((dir.read("d/a.log"), dir.read("d/bin")), (b"X\n".into(), b"\0Ann".into()));
    dir.run(&["replace", "--in-place", "--mask", "X", "-e", "X", "d/a.log", "d/b.gz", "d/a.docx"]).exits(0);
    igla(&["replace", "--any-space", "--ignore-typography", "--mask", "X", "-e", " foo"], "\u{feff} foo")
        .prints("\u{feff}X");
}

#[test]
fn a_doubtful_encoding_is_refused_or_told_of() {
    let stored = |name: &str, text: &str| {
        name.parse::<igla_files::Encoding>().unwrap().encode(text).unwrap().into_owned()
    };
    let dir = Scratch::new()
        .file("jis", stored("sjis", "key\tデスクトップマシ\n"))
        .file("gbk", stored("gbk", "key\t要卸\n"));
    let run = dir.pipe(&["replace", "--map", "jis"], "key");
    assert!(run.code == 2 || run.text() == "デスクトップマシ", "{}", run.text());
    dir.pipe(&["replace", "--map", "gbk"], "key").prints("Ҫж").says("looks more like GBK");
    dir.run(&["find", "要卸", "gbk"]).exits(1).says("--encoding GBK");
    for text in ["да", "ελα", "Հայ", "±5 °C", "żółć"] {
        igla(&["find", "-c", text], text).prints("1\n").is_quiet();
    }
    let english = "The chance of one event’s outcome from another’s is Bayes’ rule.\n";
    igla(&["reuse", "--extract", "-"], stored("cp1252", english)).prints(english);
}

#[test]
fn a_very_long_line_gives_the_matches_that_short_ones_give() {
    let line = "xaab ".repeat(300_000);
    let dir = Scratch::new().file("t", format!("aa\n{line}\nbaa\n"));
    let run = dir.run(&["grep", "-ob", "aa", "t"]);
    let wanted = (0..300_000).map(|at| 4 + 5 * at).chain([line.len() + 5]).map(|at| format!("{at}:aa\n"));
    run.prints(format!("0:aa\n{}", String::from_iter(wanted)));
}
