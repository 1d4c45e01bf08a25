//! HTML, DOCX, ODT and PDF, whole and damaged.

use std::io::Cursor;

use pdf_extract::{Document, Object, Stream, dictionary};
use zip::write::SimpleFileOptions;

use super::*;

#[track_caller]
fn assert_text(name: &str, content: impl AsRef<[u8]>, wanted: &str) {
    reuse(&Scratch::new().file(name, content), &format!("--extract {name}")).prints(wanted).is_quiet();
}

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each page may use the font /F, the picture /I, and the `forms` as /X0, /X1 and so on.
fn pdf(pages: &[impl AsRef<str>], forms: &[impl AsRef<str>]) -> Vec<u8> {
    let mut document = Document::with_version("1.5");
    let tree = document.new_object_id();
    let picture = Stream::new(dictionary! { "Subtype" => "Image" }, b"(\xFF".into());
    let mut objects = dictionary! { "I" => document.add_object(picture) };
    for (index, form) in forms.iter().enumerate() {
        let form = Stream::new(dictionary! { "Subtype" => "Form" }, form.as_ref().into());
        objects.set(format!("X{index}"), document.add_object(form));
    }
    let mut kids = Vec::<Object>::new();
    for page in pages {
        let content = document.add_object(Stream::new(dictionary! {}, page.as_ref().into()));
        kids.push(
            document
                .add_object(dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => content })
                .into(),
        );
    }
    let font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica", "Encoding" => "WinAnsiEncoding" };
    let node = dictionary! {
        "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids,
        "MediaBox" => [0, 0, 600, 800].map(Object::from).to_vec(),
        "Resources" => dictionary! { "Font" => dictionary! { "F" => font }, "XObject" => objects },
    };
    document.objects.insert(tree, node.into());
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    document.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

const NO_FORMS: &[&str] = &[];
const SCAN: &str = "q 600 0 0 800 0 0 cm /I Do Q";

fn line(height: u32, text: &str) -> String {
    format!("BT /F 10 Tf 50 {height} Td ({text}) Tj ET ")
}

#[test]
fn html_gives_what_a_browser_shows() {
    let page = "<!DOCTYPE html><title>no</title><style>p{}</style><script>if (a<b) x('<p>no')</script><!-- no -->\
                <h1>Caf&eacute;</h1><p>un<b>bro</b>ken\n  &amp; <a href=no>linked</a><br>line<table><td>a<td>b</table>";
    assert_text("page", page, "Café\n\nunbroken & linked\nline\n\na\n\nb\n");
    assert_text(
        "a.htm",
        b"<meta http-equiv=Content-Type content='text/html; charset=ISO-8859-2'>\xB1",
        "ą\n",
    );
    assert_text("a.xhtml", "<script src='a.js'/><p>one<svg><title/></svg><p>two", "one\n\ntwo\n");
    assert_text("a.xhtml", "<p>one <![CDATA[two]]> three", "one two three\n");
    assert_text("a.md", "<html> is a tag", "<html> is a tag");
}

#[test]
fn docx_gives_the_accepted_text_and_then_the_notes() {
    let body = "<w:document><w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>un</w:t></w:r>\n\
        <w:del><w:r><w:delText>no</w:delText><w:tab/></w:r></w:del><w:ins><w:r><w:t>broken &amp;&#233;</w:t></w:r></w:ins>\
        <mc:Choice><w:txbxContent><w:p><w:t>box</w:t></w:p></w:txbxContent></mc:Choice><mc:Fallback><w:t>box</w:t></mc:Fallback>\
        <w:r><w:instrText>PAGE</w:instrText><w:tab/><w:t>x</w:t><w:noBreakHyphen/><w:t>y</w:t></w:r></w:p></w:document>";
    let relations = r#"<R><Relationship Type="x/officeDocument" Target="/word/document2.xml"/></R>"#;
    let parts = [
        ("_rels/.rels", relations),
        ("word/document2.xml", body),
        ("word/footnotes.xml", "<w:p><w:t>note</w:t></w:p>"),
    ];
    assert_text("a.docx", zip(&parts), "unbroken &é\tx-y\n\nbox\n\nnote\n");
}

#[test]
fn odt_gives_the_accepted_text_and_then_the_notes() {
    let body = "<office:text><text:tracked-changes><text:p>no</text:p></text:tracked-changes><text:h>Title</text:h>\n\
        <text:p>un<text:span>bro</text:span>ken<text:note><text:note-citation>1</text:note-citation><text:note-body>\
        <text:p>note</text:p></text:note-body></text:note><text:s/>on<office:annotation><text:p>no</text:p>\
        </office:annotation><text:line-break/>end</text:p></office:text>";
    assert_text("a.odt", zip(&[("content.xml", body)]), "Title\n\nunbroken on\nend\n\nnote\n");
}

#[test]
fn pdf_text_is_found_however_it_is_drawn() {
    let page = "/Unknown cs q 9 0 0 9 0 0 cm /I Do Q BT /F 10 Tf 12 TL 50 700 Td [(ker) -20 (ned) -300 (gap)] TJ \
                (quoted) ' 0 0 (twice) \" ET /X0 Do";
    assert_text("a.pdf", pdf(&[page], &[line(664, "form")]), "kerned gap\nquoted\ntwice\nform\n");
    let rotated = "0 1 -1 0 600 0 cm BT /F 10 Tf 12 TL 50 500 Td (on its) Tj (side) ' ET";
    assert_text("a.pdf", pdf(&[rotated], NO_FORMS), "on its\nside\n");
}

#[test]
fn pdf_glyphs_mean_what_the_page_says() {
    // A soft hyphen drawn as a space under the next letter, and a ligature inside another mark.
    let page = "BT /F 10 Tf 50 700 Td /P BMC (ri) Tj /Span <</ActualText <FEFF00AD>>> BDC ( ) Tj EMC \
                [278 (vers ) 0 (o)] TJ /Span <</ActualText (ffi)>> BDC /Span <</ActualText (no)>> BDC (#) Tj EMC \
                [-900 (#)] TJ EMC (ces) Tj EMC EMC /Span <</ActualText (unclosed)>> BDC ( end) Tj ET";
    assert_text("a.pdf", pdf(&[&line(600, "first"), page], NO_FORMS), "first\nrivers offices end\n");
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
        ("cut.pdf", pdf(&[line(700, SENTENCE)], NO_FORMS)[..200].into(), "damaged"),
        ("panics.pdf", pdf(&["BT (no font) Tj ET"], NO_FORMS), "damaged"),
        ("loops.pdf", pdf(&["/X0 Do"], &["/X0 Do"]), "contains itself"),
        ("hangs.pdf", pdf(&["/X0 Do"], &doubling), "limit"),
        ("empty.pdf", Vec::new(), "empty or damaged"),
        ("cut.docx", docx[..docx.len() / 2].into(), "cut off"),
        ("open.docx", zip(&[("word/document.xml", "<w:p><w:t>text")]), "damaged"),
        ("blank.docx", zip(&[("word/document.xml", "<w:p/>")]), "no text"),
        ("huge.docx", huge, "limit of 256 MiB"),
        ("locked.odt", locked, "password"),
        ("other.zip", zip(&[("a.txt", SENTENCE)]), "unpack it"),
        ("old.doc", b"\xD0\xCF\x11\xE0".into(), "save it as DOCX"),
        ("rich.rtf", b"{\\rtf1 text}".into(), "RTF"),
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
        "set -e; for format in docx odt html pdf; do {office} $format essay.txt; done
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
    for name in ["legacy.txt", "essay.docx", "essay.odt", "essay.html", "essay.pdf", "typeset.pdf"] {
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
