//! DOCX, PPTX, XLSX, OpenDocument and DOC.

use std::io::{Cursor, Write};

use super::*;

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

/// A list of relationships, each as its type and its target. They are numbered from `r0`.
fn relationships(all: &[(&str, &str)]) -> String {
    let entry =
        |(id, (kind, target))| format!("<Relationship Id='r{id}' Type='x/{kind}' Target='{target}'/>");
    format!("<R>{}</R>", String::from_iter(all.iter().copied().enumerate().map(entry)))
}

#[test]
fn docx_parts_are_found_through_their_relationships() {
    let parts = [
        ("_rels/.rels", relationships(&[("officeDocument", "a/Main.xml")])),
        ("a/main.xml", format!("<w:p>{}{}</w:p>", run("", "one"), run("<w:rStyle w:val='B'/>", "x"))),
        ("a/_rels/main.xml.rels", relationships(&[("endnotes", "../my%20notes.xml"), ("styles", "s.xml")])),
        ("my notes.xml", run("", "two")),
        ("a/s.xml", "<w:style w:styleId='A'><w:rPr><w:vanish/></w:rPr></w:style><w:style w:styleId='B'><w:basedOn w:val='A'/></w:style>".into()),
    ];
    assert_seen("a", zip(&parts), "one\n\ntwo\n", 1);
}

const WHITE: &str = "<w:color w:val='FFFFFF'/>";

#[test]
fn docx_hides_letters() {
    for (properties, text, seen, hidden) in [
        ("<w:vanish/>", "q", "onetwo\n", 1),
        ("<w:vanish w:val='0'/>", "q", "oneqtwo\n", 0),
        ("<w:sz w:val='2'/>", "q", "onetwo\n", 1),
        ("<w:sz w:val='2'/>", "qqqqqqqq", "one two\n", 8),
        ("<w:w w:val='1'/>", "q", "onetwo\n", 1),
        ("<w:w w:val='1'/><w:sz w:val='22'/>", "q", "onetwo\n", 1),
        ("<w:w w:val='30'/></w:rPr><w:rPr><w:w w:val='30'/>", "q", "oneqtwo\n", 0),
        (WHITE, "i", "one two\n", 1),
        ("<w:color w:val='FFFFFF'/><w:highlight w:val='darkBlue'/>", "i", "oneitwo\n", 0),
        ("<w:color w:val='112233'/><w:shd w:val='clear' w:fill='112233'/>", "i", "one two\n", 1),
    ] {
        assert_seen(
            "a.docx",
            docx(&[run("", "one"), run(properties, text), run("", "two")].concat()),
            seen,
            hidden,
        );
    }
    // A table's style may make its heading dark, but then the whole paragraph is white.
    let (heading, cell) = (run(WHITE, "head"), [run("", "one"), run(WHITE, "i"), run("", "two")].concat());
    let body =
        format!("<w:tbl><w:p>{heading}</w:p><w:p>{cell}</w:p></w:tbl><w:p>{}</w:p>", run(WHITE, "pad"));
    assert_seen("a.docx", zip(&[("word/document.xml", body)]), "head\n\none two\n", 4);
}

#[test]
fn white_letters_on_patterned_shading_are_read() {
    let shading = "<w:pPr><w:shd w:val='pct75' w:color='auto' w:fill='auto'/></w:pPr>";
    assert_text("a.docx", docx(&format!("{shading}{}", run(WHITE, "head"))), "head\n");
}

#[test]
fn a_damaged_picture_costs_no_other_part() {
    let parts = [
        ("word/document.xml", run("", "one")),
        ("a.png", String::new()),
        ("word/footnotes.xml", run("", "two")),
    ];
    let mut file = zip(&parts);
    let name = file.windows(5).position(|bytes| bytes == b"a.png").unwrap();
    file[name - 30] = b'?';
    assert_text("a.docx", file, "one\n\ntwo\n");
}

#[test]
fn missing_notes_are_named() {
    let parts = [
        ("word/document.xml", run("", "one")),
        ("word/_rels/document.xml.rels", relationships(&[("footnotes", "gone.xml")])),
    ];
    assert_gap("a.docx", zip(&parts), "one", "word/gone.xml is missing");
}

#[test]
fn odt_hides_letters() {
    let style = |name, properties| {
        format!(
            "<style:style style:name='{name}' style:family='text'><style:text-properties {properties}/></style:style>"
        )
    };
    let styles = [
        style("A", "text:display='none'"),
        style("B", "fo:font-size='1pt'"),
        style("C", "fo:color='#ffffff'"),
    ]
    .concat();
    let [a, b, c] = ["A", "B", "C"].map(|name| format!("<text:span text:style-name='{name}'>x</text:span>"));
    let body = format!(
        "<office:automatic-styles>{styles}</office:automatic-styles><text:p>o{a}n{b}e{c}two</text:p>"
    );
    assert_seen("a.odt", zip(&[("content.xml", body)]), "one two\n", 3);
}

#[test]
fn a_drop_capital_and_a_title_field_are_in_their_sentence() {
    let capital = format!(
        "<w:pPr><w:framePr w:dropCap='drop'/></w:pPr>{}</w:p><w:p>{}",
        run("", "R"),
        run("", "ivers")
    );
    assert_text("a.docx", docx(&capital), "Rivers\n");
    let body = "<text:p><draw:frame><draw:text-box><text:p>R</text:p></draw:text-box><svg:title>no</svg:title>\
        </draw:frame>ivers of <text:title>Europe</text:title></text:p>";
    assert_text("a.odt", zip(&[("content.xml", body)]), "Rivers of Europe\n");
}

#[test]
fn a_title_and_a_picture_are_named() {
    let picture = "<w:drawing><wp:extent cx='5400000' cy='5400000'/><a:blip/></w:drawing>";
    assert_gap("a.docx", docx(&(run("", "Essay") + picture)), "Essay", "mostly pictures");
    assert_eq!(read("a.docx", docx(&(run("", &"word ".repeat(200)) + picture))).unwrap().gap, None);
    let body =
        "<text:p>Essay<draw:frame svg:width='15cm' svg:height='6in'><draw:image/></draw:frame></text:p>";
    assert_gap("a.odt", zip(&[("content.xml", body)]), "Essay", "mostly pictures");
}

#[test]
fn slides_come_in_the_order_shown_and_then_their_notes() {
    let slide = |text: &str| {
        format!(
            "<p:sld><a:p><a:r><a:t>{text}</a:t></a:r><a:r><a:rPr sz='100'/><a:t>x</a:t></a:r><a:fld><a:t>7</a:t></a:fld></a:p></p:sld>"
        )
    };
    let list = "<p:presentation><p:sldIdLst><p:sldId id='9' r:id='r1'/><p:sldId id='8' r:id='r0'/></p:sldIdLst></p:presentation>";
    let parts = [
        ("_rels/.rels", relationships(&[("officeDocument", "ppt/p.xml")])),
        ("ppt/p.xml", list.into()),
        ("ppt/_rels/p.xml.rels", relationships(&[("slide", "1.xml"), ("slide", "2.xml")])),
        ("ppt/_rels/2.xml.rels", relationships(&[("notesSlide", "n.xml")])),
        ("ppt/n.xml", slide("note")),
        ("ppt/2.xml", slide("one")),
        ("ppt/1.xml", slide("two")),
    ];
    assert_seen("a.pptx", zip(&parts), "one\n\ntwo\n\nnote\n", 3);
    assert_eq!(read("a.pptx", zip(&parts[..6])).unwrap_err().to_string(), "damaged: ppt/1.xml is missing");
}

fn workbook(strings: &str, rows: &str) -> Vec<u8> {
    zip(&[
        ("_rels/.rels", &*relationships(&[("officeDocument", "xl/w.xml")])),
        ("xl/w.xml", "<workbook><sheet r:id='r0'/></workbook>"),
        ("xl/_rels/w.xml.rels", &relationships(&[("worksheet", "1.xml"), ("sharedStrings", "s.xml")])),
        ("xl/s.xml", &format!("<sst>{strings}</sst>")),
        ("xl/1.xml", &format!("<w>{rows}</w>")),
    ])
}

#[test]
fn a_workbook_gives_a_line_for_each_row() {
    let strings = "<si><t>no</t></si><si><r><t>o</t></r><r><t>ne</t></r><rPh><t>no</t></rPh></si>";
    let rows =
        "<row><c t='s'><v>1</v></c><c><f>1+1</f><v>2</v></c></row><row><c><is><t>three</t></is></c></row>";
    assert_text("a.xlsx", workbook(strings, rows), "one\t2\nthree\n");
}

#[test]
fn a_cell_of_shared_text_may_be_empty() {
    let rows = "<row><c t='s'><v> 0 </v></c><c t='s'/><c t='s'><v/></c><c><v>2</v></c></row>";
    assert_text("a.xlsx", workbook("<si><t>one</t></si>", rows), "one\t\t\t2\n");
}

#[test]
fn a_cell_is_read_without_its_escapes() {
    let strings = "<si><t>one_x000D_\ntwo _x005F_x0041_ _x+041_ _xżółw_ _x</t></si>";
    let rows = "<row><c t='s'><v>0</v></c><c t='str'><v>_xD83D__xDE00_</v></c></row>";
    assert_text("a.xlsx", workbook(strings, rows), "one  two _x0041_ _x+041_ _xżółw_ _x\t😀\n");
}

#[test]
fn cells_keep_their_columns() {
    let rows = "<row><c r='B1'><v>1</v></c><c><v>2</v></c></row><row/><row><c r='A3'><v>3</v></c><c r='C3'><v>4</v></c></row>";
    assert_text("a.xlsx", workbook("", rows), "\t1\t2\n3\t\t4\n");
    let sheet = |rows: &str| {
        let body = format!(
            "<d><body><spreadsheet><table><shapes><frame><p>box</p></frame></shapes>{rows}</table></spreadsheet></body></d>"
        );
        zip(&[("content.xml", body)])
    };
    let rows = "<table-row><table-cell/><table-cell number-columns-repeated='2'><p>a</p><p>b</p></table-cell></table-row>\
        <table-row number-rows-repeated='2'><covered-table-cell number-columns-repeated='2'/><table-cell><p>c</p></table-cell>\
        <table-cell number-columns-repeated='999999999999'/></table-row><table-row number-rows-repeated='999999999999'/>";
    assert_text("a.ods", sheet(rows), "\ta b\ta b\n\t\tc\n\t\tc\n\nbox\n");
    let endless =
        "<table-row number-rows-repeated='999999999999'><table-cell><p>a</p></table-cell></table-row>";
    assert!(read("a.ods", sheet(endless)).unwrap_err().to_string().contains("limit"));
}

fn container(streams: &[(&str, &[u8])]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    for (name, bytes) in streams {
        file.create_stream(name).unwrap().write_all(bytes).unwrap();
    }
    file.into_inner().into_inner()
}

/// A piece of one byte a character, whose second is hidden, and then one of UTF-16 that ends with a header.
pub fn doc() -> Vec<u8> {
    let numbers = |all: &[u32]| Vec::from_iter(all.iter().flat_map(|number| number.to_le_bytes()));
    let wide = Vec::from_iter("żółw\rno".encode_utf16().flat_map(u16::to_le_bytes));
    let mut main = vec![0; 2048];
    for (at, bytes) in [
        (0, &b"\xEC\xA5\xC1\0"[..]),
        (0x4C, &numbers(&[19, 0, 2])),
        (0xFA, &numbers(&[0, 12])),
        (0x1A2, &numbers(&[12, 33])),
        (1024, &wide),
        (1100, b"cxaf\xE9 \x13no\x14to\x15 "),
        (1536, &[&numbers(&[1024, 1101, 1102, 1114])[..], &[0, 100, 0]].concat()),
        (1736, b"\x03\x3C\x08\x01"),
        (2047, &[3]),
    ] {
        main[at..][..bytes.len()].copy_from_slice(bytes);
    }
    let piece = |place: u32| [&[0; 2][..], &place.to_le_bytes(), &[0; 2]].concat();
    let table =
        [numbers(&[1024, 1114, 3]), vec![2], numbers(&[28, 0, 14, 21]), piece(1 << 30 | 2200), piece(1024)];
    container(&[("WordDocument", &main), ("0Table", &table.concat())])
}

#[test]
fn doc_gives_its_pieces_in_order() {
    assert_seen("a", doc(), "café to żółw\n", 1);
    for (stream, cause) in [("EncryptedPackage", "password"), ("Workbook", "not Word 97")] {
        assert!(read("a", container(&[(stream, b"?")])).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn doc_that_loses_text_is_named() {
    // A field's instruction never ends, or the last piece ends inside the body.
    for (whole, damaged) in [(b"o\x14to\x15", b"o to "), (b"\x0E\0\0\0\x15", b"\x0E\0\0\0\x10")] {
        let mut file = doc();
        let at = file.windows(5).position(|bytes| bytes == whole).unwrap();
        file[at..at + 5].copy_from_slice(damaged);
        assert_gap("a", file, "café", "damaged");
    }
}

fn slides(slide: &str, related: &[(&str, &str, &str)]) -> Vec<u8> {
    let mut parts = vec![
        ("_rels/.rels", relationships(&[("officeDocument", "p.xml")])),
        (
            "p.xml",
            "<presentation><sldIdLst><sldId r:id='r0'/><sldId r:id='r1'/></sldIdLst></presentation>".into(),
        ),
        ("_rels/p.xml.rels", relationships(&[("slide", "first.xml"), ("slide", "s.xml")])),
        ("first.xml", "<sld><p><t>first</t></p></sld>".into()),
        ("s.xml", format!("<sld>{slide}</sld>")),
        (
            "_rels/s.xml.rels",
            relationships(&Vec::from_iter(related.iter().map(|&(kind, name, _)| (kind, name)))),
        ),
    ];
    parts.extend(related.iter().map(|&(_, name, content)| (name, content.into())));
    zip(&parts)
}

#[test]
fn white_letters_are_read_where_anything_may_lie_behind_them() {
    let text =
        "<p><r><t>due </t></r><r><rPr><solidFill><schemeClr val='bg1'/></solidFill></rPr><t>now</t></r></p>";
    assert_seen("a.pptx", slides(text, &[]), "first\n\ndue\n", 3);
    let shape = |fill: &str| format!("<sp><spPr><solidFill>{fill}</solidFill></spPr>{text}</sp>");
    let dark = [("slideLayout", "l.xml", "<bg><bgPr><gradFill/></bgPr></bg>")];
    for file in [
        slides(&shape("<schemeClr val='accent1'/>"), &[]),
        slides(&shape("<srgbClr val='003366'/>"), &[]),
        slides(text, &dark),
        // In this theme the ground's colour is dark, and shows on white.
        slides(&shape("<srgbClr val='FFFFFF'/>"), &[("slideLayout", "l.xml", "<clrMap bg1='dk1'/>")]),
    ] {
        assert_text("a.pptx", file, "first\n\ndue now\n");
    }
    let style = "<automatic-styles><style family='text' name='W'><text-properties color='#ffffff'/></style></automatic-styles>";
    let page = |shape: &str| {
        let text = "<p>due <span style-name='W'>now</span></p>";
        zip(&[(
            "content.xml",
            format!(
                "<a>{style}<body><presentation><page><{shape}>{text}</{shape}></page></presentation></body></a>"
            ),
        )])
    };
    assert_text("a.odp", page("custom-shape"), "due now\n");
    assert_seen("a.odp", page("frame"), "due\n", 3);
}

#[test]
fn charts_and_notes_are_on_their_slide() {
    let labels = "<strCache><v>May</v></strCache><numCache><v>7</v></numCache>".repeat(2);
    let chart = format!("<chart><title><p><t>Sales</t></p></title>{labels}</chart>");
    let file = slides(
        "<p><t>second</t></p>",
        &[("chart", "c.xml", &chart), ("notesSlide", "n.xml", "<p><t>note</t></p>")],
    );
    let found = read("a.pptx", file).unwrap();
    assert_eq!(
        (&*found.text, &*found.pages),
        ("first\n\nsecond\n\nSales\n\nMay\n\nnote\n", &[(0, 1), (7, 2), (27, 2)][..])
    );
    let chart = "<body><chart><title><p>Sales</p></title></chart></body>";
    let file = zip(&[
        (
            "content.xml",
            "<body><text><p>a<s c='3'/>b<frame width='20cm' height='20cm'><object href='./Object 1'/><image/></frame></p></text></body>",
        ),
        ("Object 1/content.xml", chart),
    ]);
    assert_text("a.odt", file, "a   b\n\nSales\n");
}

#[test]
fn numbers_are_read_as_they_were_typed() {
    let cells = ["19.989999999999998", "7.0000000000000007E-2", "12345678901234567", "1.50", "1E+300"];
    let row = format!("<row>{}</row>", cells.map(|value| format!("<c><v>{value}</v></c>")).concat());
    assert_text("a.xlsx", workbook("", &row), "19.99\t0.07\t12345678901234567\t1.50\t1E+300\n");
    let row = "<table-cell value-type='float' value='48'/><table-cell value='0.5'><p>50%</p></table-cell>";
    let sheet =
        format!("<body><spreadsheet><table><table-row>{row}</table-row></table></spreadsheet></body>");
    assert_text("a.ods", zip(&[("content.xml", sheet)]), "48\t50%\n");
}

#[test]
fn a_workbook_may_lack_unused_parts_and_its_text_boxes_are_read() {
    let file = zip(&[
        ("_rels/.rels", relationships(&[("officeDocument", "w.xml")])),
        ("w.xml", "<workbook><sheet r:id=''/><sheet r:id='r0'/></workbook>".into()),
        ("_rels/w.xml.rels", relationships(&[("worksheet", "s.xml"), ("sharedStrings", "none.xml")])),
        ("s.xml", "<row><c><v>1</v></c></row>".into()),
        ("_rels/s.xml.rels", relationships(&[("drawing", "d.xml")])),
        ("d.xml", "<sp><txBody><p><t>box</t></p></txBody></sp>".into()),
    ]);
    assert_text("a.xlsm", file, "1\n\nbox\n");
}
