//! The HTML report.

use super::*;

const MARKUP: &str = "<!--<script></script><img src=x onerror=alert(1)> /*scripts*/ żółć 😀\r\n";

/// Three essays. The first two share two passages, far apart and in opposite order.
fn class() -> Scratch {
    let filler = |word: &str| format!("{word}\n\n").repeat(200);
    let second = "one two three four five six seven eight nine";
    Scratch::new()
        .file("in/<b>1.txt", format!("{MARKUP}\n\n\n\n{SENTENCE}\n{}{second}\n{}", filler("x"), filler("x")))
        .file(
            "in/2.txt",
            format!("{}{second}\n{}{}\n{}", filler("y"), filler("y"), SENTENCE.to_uppercase(), filler("y")),
        )
        .file("in/3.txt", format!("{second} {}", "z ".repeat(2000)))
        .file("in/<i>4.pdf", "")
}

#[test]
fn users_text_is_never_markup() {
    let dir = class();
    reuse(&dir, "in --html report.html").exits(2);
    let page = String::from_utf8(dir.read("report.html")).unwrap();
    let data = page.split_once("application/json\">").unwrap().1.split_once('<').unwrap().0;
    let data: Value = serde_json::from_str(data).unwrap();
    assert!(data["documents"][2]["text"].as_str().unwrap().starts_with(MARKUP));
    assert_eq!(data["problems"][0][0], "in/<i>4.pdf");
}

#[test]
fn a_report_neither_replaces_a_document_nor_becomes_one() {
    let dir = copies(&["a.txt", "b.txt", "c.html"]);
    reuse(&dir, "--html a.txt b.txt c.html").fails("overwrite");
    reuse(&dir, "--html c.html a.txt b.txt").fails("overwrite");
    reuse(&dir, ". --html -").fails("needs a file");
    reuse(&dir, ". --html c.html").fails("overwrite");
    assert_eq!([dir.read("a.txt"), dir.read("c.html")], [SENTENCE.as_bytes(); 2]);
    for _ in 0..2 {
        assert!(reuse(&dir, ". --html report.html").exits(0).text().contains("3 documents"));
    }
    reuse(&dir, "a.txt b.txt --html gone/report.html").fails("gone/report.html");
}

/// Opens the report with `checks.js` after it, and calls one of that file's functions. An address may follow its name.
fn check_in_browser(dir: &Scratch, function: &str) {
    let (function, address) = function.split_once('#').unwrap_or((function, ""));
    let script = format!("<script>{}\nrunChecks({function})</script>", include_str!("checks.js"));
    dir.write("checked.html", [dir.read("report.html"), script.into()].concat());
    let flags = "--window-size=1200,800 --virtual-time-budget=10000 --dump-dom";
    let run = dir.shell(&format!("{BROWSER} {flags} \"file://$PWD/checked.html#{address}\""));
    let title = run.exits(0).text().split_once("<title>").unwrap().1.split_once("</title>").unwrap().0;
    assert_eq!(title, "passed");
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_can_sort_filter_and_follow_passages() {
    let dir = class();
    reuse(&dir, "in --html report.html").exits(2);
    check_in_browser(&dir, "smallClass");
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_can_see_groups_and_sources_and_hide_the_names() {
    let (other, long) =
        ("one two three four five six seven eight nine", "Featherstonehaugh-Cholmondeley ".repeat(4));
    let dir = Scratch::new()
        .file(
            format!("in/Ann {long}_1_assignsubmission_file_/essay.txt"),
            format!("{SENTENCE}, and “{other}”"),
        )
        .file("in/Bob.txt", format!("Ηere: {SENTENCE}"))
        .file("in/Cyd.txt", format!("{other} {}", "z ".repeat(30)))
        .file("in/Dee.pdf", "")
        .file("in/Eve.txt", "short");
    reuse(&dir, "in --html report.html").exits(2);
    check_in_browser(&dir, "projectedClass");
}

#[test]
#[ignore = "needs Chromium"]
fn what_a_reader_chooses_is_kept_in_the_address() {
    let essay = |n: usize| format!("{SENTENCE} own{n} and then the sea");
    let dir = (0..20)
        .fold(Scratch::new(), |dir, n| dir.file(format!("in/{n}.txt"), essay(n)))
        .file("in/Ann Lee_7_assignsubmission_file_/a.txt", essay(20))
        .file("in/Ann Lee_8_assignsubmission_file_/a.txt", essay(21))
        .file("in/Zoë.txt", essay(22))
        .file("in/Page.html", format!("<p>{}<p hidden>white words", essay(23)))
        .file(
            "in/Alone.txt",
            b"le caf\xe9 de la gare est ferm\xe9 depuis l'\xe9t\xe9 dernier, h\xe9las pour nous",
        )
        .file(
            "in/Broken.docx",
            b"PK\x03\x04\x14\0\0\0\0\0\0\0\0\0\0\0\0\0\x09\0\0\0\x09\0\0\0\x11\0\0\0word/document.xml",
        );
    reuse(&dir, "in --max-gap 2 --html report.html").exits(2);
    check_in_browser(&dir, "choicesInTheAddress");
    check_in_browser(&dir, "openedAtAnAddress#pair-2-1&hide=1&floor=0.25&pairs-sort=-1");
}

#[test]
#[ignore = "needs Chromium"]
fn three_hundred_essays_make_a_small_page() {
    let dir = (0..300).fold(Scratch::new(), |dir, n| {
        dir.file(format!("in/{n}"), format!("{SENTENCE} {}", format!("w{n} ").repeat(n)))
    });
    reuse(&dir, "in --html report.html").exits(0);
    check_in_browser(&dir, "largeClass");
}
