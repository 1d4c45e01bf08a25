//! PDF.

use std::io::Write;

use super::*;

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
    assert_text("a.pdf", pdf(&[line(600, "first").as_str(), page], NO_FORMS), "first\nrivers offices end\n");
}

fn page(content: &str) -> Vec<u8> {
    pdf(&[content], NO_FORMS)
}

/// A page that shows these codes in this font.
fn in_font(font: &str, codes: &str) -> Vec<u8> {
    pdf_of(
        &[stream("", format!("BT /G 10 Tf 50 700 Td {codes} Tj ET"))],
        "",
        [&format!("/G<<{font}>>"), ""],
        &[],
    )
}

fn deflated(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn accents_that_are_drawn_apart_join_their_letters() {
    let drawn =
        r"BT /F 10 Tf 50 700 Td [(W\250) 444 (arter, a\270) 416 (c) (a) 444 (\230) -111 (o, l\264a)] TJ ET";
    assert_text("a.pdf", page(drawn), "Wärter, ação, l´a\n");
}

#[test]
fn legal_syntax_loses_nothing() {
    for between in [
        "% comment\n\n",
        "\x0C",
        "\0",
        "BX 1 unknown EX",
        "/P <</A [true null]>> DP",
        "BI /W 1 /H 1 /BPC 8 /CS /G ID ) EI",
    ] {
        assert_text(
            "a.pdf",
            page(&format!("{}{between} {}", line(700, "one"), line(688, "two"))),
            "one\ntwo\n",
        );
    }
    let content = line(700, "one");
    let hex = String::from_iter(content.bytes().map(|byte| format!("{byte:02x}"))) + ">";
    let unchecked = deflated(&content).split_last_chunk::<4>().unwrap().0.to_vec();
    for packed in [
        stream("/Filter 3 0 R", deflated(&content)),
        stream("/Filter/ASCIIHexDecode", hex),
        stream("/Filter/FlateDecode", unchecked),
    ] {
        assert_text("a.pdf", pdf_of(&[packed], "", [""; 2], &[b"[/FlateDecode]".into()]), "one\n");
    }
}

#[test]
fn a_page_that_is_not_read_is_named_and_the_others_are_read() {
    let whole = deflated(&line(700, "a page that will not come through as it was written"));
    let mut flipped = whole.clone();
    flipped[20] ^= 4;
    let garbled = "7KH NHHSHU FOLPEHG WKH LURQ VWDLUV HYHU\\\\ HYHQLQJ EHIRUH WKH ODPS ZDV OLW ";
    for (second, cause) in [
        (stream("/Filter/FlateDecode", flipped), "damaged on page 2"),
        (stream("/Filter/FlateDecode", &whole[..30]), "damaged on page 2"),
        (stream("/Filter/Unheard", &whole), "damaged on page 2"),
        (b"null".into(), "damaged on page 2"),
        (stream("", format!(") {}", line(700, "lost"))), "damaged on page 2"),
        (stream("", "/Gone Do"), "damaged on page 2"),
        (stream("", "BT /Gone 10 Tf (text) Tj ET"), "missing on page 2"),
        (stream("", line(700, garbled) + &line(680, garbled)), "page 2 reads as no language"),
        (stream("", format!("0 0 m {} f", "1 2 3 4 5 6 c ".repeat(4000))), "mostly pictures on page 2"),
    ] {
        let pages = [stream("", line(700, "first")), second, stream("", line(600, "third"))];
        assert_gap("a.pdf", pdf_of(&pages, "", [""; 2], &[]), "third", cause);
    }
    let mut file = pdf(&[line(700, "first"), line(600, "second")], NO_FORMS);
    let kid = file.windows(6).position(|bytes| bytes == b"6 0 R ").unwrap();
    file[kid] = b'9';
    assert_gap("a.pdf", file, "first", "only 1 of its 2 pages");
}

#[test]
fn fonts_without_a_table_of_letters() {
    let composite = |entries: &str, ordering: &str| {
        format!(
            "/Subtype/Type0/BaseFont/A{entries}/DescendantFonts[<</Subtype/CIDFontType0/CIDSystemInfo<</Registry(Adobe)/Ordering({ordering})>>>>]"
        )
    };
    for (entries, ordering, codes, text) in [
        ("/Encoding/90ms-RKSJ-H", "Japan1", "<93FA967B>", "日本\n"),
        ("/Encoding/UniGB-UCS2-H", "GB1", "<4E2D6587>", "中文\n"),
        ("/Encoding/Identity-V", "Japan1", "<034B034D>", "あい\n"),
        ("/Encoding/Identity-H/ToUnicode/Identity-H", "Identity", "<017C0061>", "ża\n"),
    ] {
        assert_text("a.pdf", in_font(&composite(entries, ordering), codes), text);
    }
    let unknown =
        in_font(&composite("/Encoding/Identity-H", "Identity"), &format!("<{}>", "0041".repeat(20)));
    assert!(read("a.pdf", unknown).unwrap_err().to_string().contains("which letters are on page 1"));
    let bitmaps = format!(
        "/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FirstChar 0/LastChar 255/Widths[{}]/Encoding<</Differences[28/a28 110/a110 166/a166]>>",
        "0.5 ".repeat(256)
    );
    assert_text("a.pdf", in_font(&bitmaps, "<1C6EA6>"), "finę\n");
}

#[test]
fn the_codes_of_simple_fonts_are_read_by_their_encodings() {
    for (entries, codes, text) in [
        ("/BaseFont/Times-Roman", "<AE6E27F8>", "fin’ł\n"),
        ("/BaseFont/Arial/Encoding/WinAnsiEncoding", "<80E99A>", "€éš\n"),
        ("/BaseFont/Courier/Encoding/MacRomanEncoding", "<8EDB>", "é¤\n"),
        ("/BaseFont/Symbol/Encoding/WinAnsiEncoding", "(abg)", "αβγ\n"),
        ("/BaseFont/ZapfDingbats/Encoding<</Differences[53/a20 97/a]>>", "(35a)", "✓✔a\n"),
        (
            "/BaseFont/A/Encoding<</Differences[1/f_f/zdot.sc/uni0416/u1D400/Ya/epsilon1]>>",
            "<010203050661>",
            "ffżЖЯεa\n",
        ),
    ] {
        assert_text("a.pdf", in_font(&format!("/Subtype/Type1{entries}"), codes), text);
    }
}

#[test]
fn fields_and_text_boxes_are_read() {
    let annotations = "/Annots[<</Subtype/FreeText/Rect[0 600 600 700]/AP<</N 3 0 R>>>><</Subtype/Widget/Rect[0 500 99 600]\
        /Parent<</V<FEFF017C>>>>><</Subtype/FreeText/F 2/Contents(no)>><</Subtype/Text/Contents(no)>>]";
    let appearance = stream("/BBox[0 0 600 100]", line(50, "typed"));
    let found =
        read("a.pdf", pdf_of(&[stream("", line(700, "one"))], annotations, [""; 2], &[appearance])).unwrap();
    assert_eq!(Vec::from_iter(found.text.split_whitespace()), ["one", "typed", "ż"]);
}

#[test]
fn a_reference_to_nothing_does_not_end_its_list() {
    let annotations = "/Annots[99 0 R<</Subtype/FreeText/Rect[0 500 99 600]/Contents(two)>>]";
    assert_text("a.pdf", pdf_of(&[stream("", line(700, "one"))], annotations, [""; 2], &[]), "one\ntwo\n");
    let parts = [stream("", line(700, "one")), stream("", line(688, "two"))];
    assert_gap(
        "a.pdf",
        pdf_of(&[b"[3 0 R 99 0 R 4 0 R]".into()], "", [""; 2], &parts),
        "one\ntwo",
        "damaged",
    );
}

#[test]
fn page_numbers_and_running_heads_go_after_the_body() {
    let page = |number, text| line(780, &format!("Invoice 7{number}")) + &line(700, text) + &line(30, number);
    let found = read("a.pdf", pdf(&[page("1", "one"), page("2", "two")], NO_FORMS)).unwrap();
    assert_eq!(found.text.split_at(found.body_len), ("Invoice 71\none\ntwo\n", "\n1\n2\nInvoice 72\n"));
}

#[test]
fn overprinted_text_is_read_once() {
    let bold = ["50 700", "50.3 700", "50 700.3", "50.3 700.3"]
        .map(|at| format!("BT /F 10 Tf {at} Td (all ill) Tj ET "));
    assert_text("a.pdf", page(&bold.concat()), "all ill\n");
}

#[test]
fn the_number_of_a_footnote_is_no_part_of_its_word() {
    assert_text(
        "a.pdf",
        page("BT /F 10 Tf 50 700 Td (mp3 river) Tj /F 7 Tf 3 Ts (12) Tj ET"),
        "mp3 river 12\n",
    );
}

#[test]
fn hidden_letters_leave_their_gaps() {
    for (hide, seen) in [
        ("1 g", "one two\n"),
        ("0 0 0 0 k", "one two\n"),
        ("3 Tr", "one two\n"),
        ("/F 1 Tf", "onetwo\n"),
        ("1 Tz", "onetwo\n"),
        ("900 Ts", "one two\n"),
    ] {
        let drawn =
            format!("BT /F 10 Tf 50 700 Td (one) Tj {hide} (i) Tj 0 g 0 Tr /F 10 Tf 100 Tz 0 Ts (two) Tj ET");
        assert_seen("a.pdf", page(&drawn), seen, 1);
    }
    let on_blue = format!("0 0 1 rg 0 690 600 30 re f {} 1 g {}", line(705, "no"), line(693, "white"));
    assert_seen("a.pdf", page(&on_blue), "white\n", 2);
}

#[test]
fn text_that_was_recognised_in_a_scan_is_read() {
    let sentence = "the keeper climbed the iron stairs every evening before the lamp was lit";
    let layer = format!("3 Tr {}{}", line(700, sentence), line(688, sentence));
    for drawn in [format!("{SCAN}{layer}"), format!("{layer}{SCAN}")] {
        assert_text("a.pdf", page(&drawn), &format!("{sentence}\n{sentence}\n"));
    }
    assert_gap(
        "a.pdf",
        page(&format!("{} q 400 0 0 300 0 0 cm /I Do Q", line(700, "Essay"))),
        "Essay",
        "mostly pictures",
    );
}

#[test]
fn a_layer_that_is_switched_off_is_hidden() {
    let page = format!("{}/OC /L BDC {}EMC /X Do", line(700, "seen"), line(688, "one"));
    let form = stream("/Subtype/Form/OC 999 0 R", line(676, "two"));
    let note = "/Annots[<</Subtype/FreeText/Contents(three)/OC 999 0 R>>]";
    let file =
        pdf_of(&[stream("", page)], note, ["", "/Properties<</L 999 0 R>>/XObject<</X 3 0 R>>"], &[form]);
    assert_seen("a.pdf", file, "seen\n", 6);
}

#[test]
fn white_letters_on_a_shape_are_read_unless_that_is_white() {
    let page = |colour| {
        let shape = format!("{colour} g 0 0 m 600 0 l 600 800 l 0 790 l f 0 g ");
        pdf(&[shape + "BT /F 10 Tf 50 700 Td (due ) Tj 1 g (now) Tj ET"], NO_FORMS)
    };
    assert_text("a.pdf", page("0.4"), "due now\n");
    assert_seen("a.pdf", page("1"), "due\n", 3);
}

#[test]
fn a_fraction_is_two_numbers_and_a_power_stays_with_its_function() {
    let fraction = "BT /F 10 Tf 50 702 Td (1) Tj 0 -5 Td (2) Tj ET ";
    let power = "BT /F 10 Tf 50 650 Td (cos) Tj 3 Ts (2) Tj ET";
    assert_text("a.pdf", pdf(&[[fraction, power].concat()], NO_FORMS), "1 2\ncos2\n");
}

#[test]
fn letters_on_a_white_shape_are_read_though_the_page_has_their_colour() {
    let card = "0.2 g 0 0 600 800 re f 1 g 20 600 m 500 600 l 500 750 l 20 740 l f 0.2 g ";
    assert_text("a.pdf", page(&(card.to_owned() + &line(700, "due now"))), "due now\n");
}
