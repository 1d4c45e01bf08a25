//! Documents that are not plain text, whole and damaged. Each format's own rules are tested in `igla-documents`.

use super::make::*;
use super::*;

#[test]
fn the_content_and_the_name_choose_the_reader() {
    let shown = |name: &str, content: &[u8], text: &str| {
        reuse(&Scratch::new().file(name, content), &format!("--extract {name}")).prints(text).is_quiet();
    };
    shown("page", b"<!DOCTYPE html><h1>Caf&eacute;</h1>", "Café\n");
    shown("a.htm", b"<meta http-equiv=Content-Type content='text/html; charset=ISO-8859-2'>\xB1", "ą\n");
    shown("a.md", b"<html> is a tag", "<html> is a tag");
    shown("a.doc", br"{\rtf1 l\'e2mp}", "lâmp\n");
    shown("a.docx", &docx(&run("", "żółta otter")), "żółta otter\n");
}

#[test]
fn notebooks_share_only_their_cells() {
    let notebook =
        |cell: &str| json!({"cells": [{"source": [cell]}], "metadata": {"about": SENTENCE}}).to_string();
    let dir = Scratch::new().file("a.ipynb", notebook("x = 1")).file("b.ipynb", notebook("print(2)"));
    reuse(&dir, "--json a.ipynb b.ipynb").exits(1).outputs("");
    reuse(&dir, "--extract a.ipynb").prints("x = 1\n");
}

#[test]
fn pdf_running_heads_do_not_cut_a_passage() {
    let page = |number: &str, text| {
        line(780, &format!("Essay, page {number}")) + &line(700, text) + &line(30, number)
    };
    let pages = [page("1", "a river was the first road that no-"), page("2", "body had to build")];
    let dir = copies(&["b"]).file("a.pdf", pdf(&pages, NO_FORMS));
    assert_eq!(pairs(reuse(&dir, "--json a.pdf b").exits(0))[0]["passages"][0]["words"], 11);
}

#[test]
fn a_partly_scanned_pdf_is_compared_and_flagged() {
    let dir = copies(&["b"]).file("a.pdf", pdf(&[&line(700, SENTENCE), SCAN], NO_FORMS));
    let run = reuse(&dir, "--json a.pdf b");
    assert_eq!(pairs(run.fails("a.pdf: compared only in part: no text on 1 of its 2 pages")).len(), 1);
}

#[test]
fn a_pdf_with_vowel_points_is_flagged() {
    let page = format!("/Span <</ActualText <FEFF05D105B8>>> BDC {} EMC", line(700, "x"));
    reuse(&copies(&["b"]).file("a.pdf", pdf(&[page], NO_FORMS)), "a.pdf b").fails("vowel points");
}

#[test]
fn an_unreadable_file_is_named_everywhere_and_stops_no_other() {
    let docx = zip(&[("word/document.xml", "<w:t>text</w:t>")]);
    // The size that the archive's directory states is 24 bytes into its entry.
    let mut huge = docx.clone();
    let entry = igla::find(&huge, b"PK\x01\x02").unwrap();
    huge[entry + 24..][..4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let locked = zip(&[("META-INF/manifest.xml", "<encryption-data/>"), ("content.xml", "?")]);
    let doubling: Vec<_> = (1..=30).map(|n| format!("/X{n} Do /X{n} Do")).chain([String::new()]).collect();
    let files = [
        ("scan.pdf", pdf(&[SCAN], NO_FORMS), "OCR"),
        ("cut.pdf", pdf(&[line(700, SENTENCE)], NO_FORMS)[..100].into(), "damaged"),
        ("fontless.pdf", pdf(&["BT (no font) Tj ET"], NO_FORMS), "damaged"),
        ("loops.pdf", pdf(&["/X0 Do"], &["/X0 Do"]), "contains itself"),
        ("hangs.pdf", pdf(&["/X0 Do"], &doubling), "limit"),
        ("empty.pdf", Vec::new(), "empty or damaged"),
        ("cut.docx", docx[..docx.len() / 2].into(), "cut off"),
        ("open.docx", zip(&[("word/document.xml", "<w:p><w:t>text")]), "damaged"),
        ("blank.docx", zip(&[("word/document.xml", "<w:p/>")]), "no text"),
        ("huge.docx", huge, "limit of 256 MiB"),
        ("locked.odt", locked, "password"),
        ("other.docx", zip(&[("a.txt", SENTENCE)]), "unpack it"),
        ("class.zip", zip(&[("photo.png", b"\x89PNG")]), "OCR"),
        ("old.doc", b"\xD0\xCF\x11\xE0".into(), "damaged"),
        ("rich.rtf", b"{\\rtf1 text".into(), "cut off"),
        ("photo.jpg", b"\xFF\xD8\xFF\xE0".into(), "OCR"),
    ];
    let dir = files.iter().fold(copies(&["a", "b"]), |dir, (name, content, _)| dir.file(name, content));
    let run = reuse(&dir, ". gone --time-limit 1 --html report.html");
    assert!(run.fails("gone").text().contains("100%  100%"));
    let report = String::from_utf8(dir.read("report.html")).unwrap();
    for (name, _, cause) in files {
        for output in [run.text(), &run.stderr] {
            assert!(
                output.lines().any(|line| line.contains(name) && line.contains(cause)),
                "{name}\n{output}"
            );
        }
        assert!(report.contains(name), "{name}");
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn an_essay_saved_by_an_office_program_has_the_same_passages_in_every_format() {
    let mut random = fastrand::Rng::with_seed(7);
    let words: Vec<_> =
        "the office’s first well-known café “fjord” naïve affluent river—bank of 1,200 œuvres"
            .split(' ')
            .collect();
    let mut paragraph = || {
        Vec::from_iter((0..random.usize(20..200)).map(|_| *random.choice(&words).unwrap())).join(" ") + ".\n"
    };
    let paragraphs: Vec<String> = (0..30).map(|_| paragraph()).collect();
    let essay = paragraphs.concat();
    let dir = Scratch::new()
        .file("essay.txt", format!("\u{FEFF}{essay}"))
        .file("legacy.txt", encoding_rs::WINDOWS_1252.encode(&essay).0)
        .file("source.txt", [paragraphs[1..20].concat(), paragraph(), paragraphs[25].clone()].concat());
    let office = "soffice -env:UserInstallation=file://$PWD/profile --headless --convert-to";
    // By way of HTML the PDF is set in a proportional font, with ligatures.
    dir.shell(&format!(
        "set -e; for format in docx odt doc rtf html pdf; do {office} $format essay.txt; done
         (echo '<meta charset=utf-8>'; sed 's/^/<p align=justify>/' essay.txt) >typeset.html; {office} pdf typeset.html"
    ))
    .exits(0);

    let found = |name: &str| {
        let pair = pairs(reuse(&dir, &format!("--json {name} --against source.txt")).exits(0)).remove(0);
        let in_source = |passage: &Value| {
            [passage["b_start"].clone(), passage["b_end"].clone(), passage["words"].clone()]
        };
        (pair["a_share"].clone(), Vec::from_iter(pair["passages"].as_array().unwrap().iter().map(in_source)))
    };
    for name in [
        "legacy.txt",
        "essay.docx",
        "essay.odt",
        "essay.doc",
        "essay.rtf",
        "essay.html",
        "essay.pdf",
        "typeset.pdf",
    ] {
        assert_eq!(found(name), found("essay.txt"), "{name}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_printed_by_a_browser_has_the_same_words() {
    // Digits get a range of glyph widths, and an unused soft hyphen gets a glyph. The font has ligatures.
    let paragraph =
        "<p>In 1234567890 ri&shy;vers and of&shy;fi&shy;ces were af&shy;flu&shy;ent; żółw, λόγος, слово.";
    let page = format!(
        "<meta charset=utf-8><body style='font-family: DejaVu Sans'>{}<p dir=rtl>שלום עולם 123 זהו משפט",
        paragraph.repeat(100)
    );
    let dir = Scratch::new().file("a.html", page);
    dir.shell(&format!("{BROWSER} --no-pdf-header-footer --print-to-pdf=a.pdf \"file://$PWD/a.html\""))
        .exits(0);
    let pair = &pairs(reuse(&dir, "--json a.html a.pdf").exits(0))[0];
    assert_eq!([&pair["a_share"], &pair["b_share"]], [1.0, 1.0]);
}
