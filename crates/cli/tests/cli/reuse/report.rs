//! The file of the HTML report. `web/tests/test_report.py` uses it in browsers.

use super::*;

const MARKUP: &str = "<!--<script></script><img src=x onerror=alert(1)> /*scripts*/ żółć 😀\r\n";

#[test]
fn users_text_is_never_markup() {
    let dir = copies(&["in/2.txt", "in/3.txt"])
        .file("in/<b>1.txt", format!("{MARKUP}{SENTENCE}"))
        .file("in/<i>4.pdf", "");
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
