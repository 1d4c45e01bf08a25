//! HTML, RTF and notebooks.

use super::*;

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
}

#[test]
fn html_hides_letters_in_many_ways() {
    let sheet = "<style>.w{color:#fff} p .gone{display:none} @media print{b{display:none}}</style>";
    for (attributes, seen) in [
        ("hidden", "onetwo"),
        ("class='a gone'", "onetwo"),
        ("style='DISPLAY: none !important; display: inline'", "onetwo"),
        ("style='font-size:1px'", "onetwo"),
        ("style='font: 400 0.05em/2 serif'", "onetwo"),
        ("style='position:absolute;left:-9999px'", "onetwo"),
        ("class=w", "one two"),
        ("color=white", "one two"),
        ("style='color:rgb(250, 250, 250)'", "one two"),
        ("style='color:transparent'", "one two"),
        ("style='color:navy;background:navy'", "one two"),
        ("style='opacity:0'", "one two"),
        ("style='visibility:hidden'", "one two"),
    ] {
        assert_seen(
            "a.html",
            format!("{sheet}<p>one<font {attributes}><i>x</i></font><b>two</b>"),
            &format!("{seen}\n"),
            1,
        );
    }
    assert_seen(
        "a.html",
        "<p hidden>no<p>one<span hidden>x </span> two<ul><li hidden>no<li>three",
        "one two\n\nthree\n",
        5,
    );
}

#[test]
fn html_that_only_seems_hidden_is_read() {
    for page in [
        "<div style='background:#123'><p style='color:white'>one",
        "<div style='background:url(a.png)'><p style='color:white'>one",
        "<link rel=stylesheet href=a.css><p style='color:white'>one",
        "<body style='display:none'>one",
        "<p hidden=until-found>one",
        "<p style='font-size:0'><b style='font-size:medium'>one",
    ] {
        assert_text("a.html", page, "one\n");
    }
}

#[test]
fn rtf_gives_the_accepted_text_and_then_the_notes() {
    let file = r"{\rtf1\ansi\ansicpg1250{\fonttbl{\f0 Arial;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}}
{\info{\title no}}{\*\unknown no}{\header no}{\dropcapli3 U\par}n{\b bro}
ken{\footnote note} \'b9 {\f1 \'e4\'e0} {\f2 \'93\'fa\'83\\} \u380\'3f{\uc2\u-10179??\u-8704??} {\deleted no}\{\}
{\field{\*\fldinst no}{\fldrslt link}}{\*\data\bin2 }}}\emdash {\upr{no}{\*\ud{end}}}\par}";
    assert_text("a", file, "Unbroken ą да 日ソ ż😀 {}link—end\n\nnote\n");
    assert_gap("a", r"{\rtf1 one {\b two", "one two", "cut off");
}

#[test]
fn rtf_hides_letters() {
    let file = r"{\rtf1{\colortbl;\red255\green255\blue255;\red0\green0\blue99;}o{\v x}n{\fs2 x}e{\cf1 x}two{\cf1\highlight2 s}}";
    assert_seen("a", file, "one twos\n", 3);
}

#[test]
fn a_title_and_a_picture_are_named() {
    assert_gap("a.html", "<h1>Essay</h1><img src=a.png>", "Essay", "mostly pictures");
    assert_gap(
        "a",
        r"{\rtf1 Essay{\*\shppict{\pict\picwgoal9000\pichgoal9000 00ff}}}",
        "Essay",
        "mostly pictures",
    );
    assert_text("a.html", "<h1>Essay</h1><img src=a.png width=40 height=40>", "Essay\n");
}

#[test]
fn a_notebook_gives_its_cells() {
    let cells = r#"{"cells": [{"cell_type": "markdown", "source": ["one\n", "tw\u00f3"]},
        {"source": "f(3)", "outputs": [{"text": "no"}]}], "metadata": {"name": "no"}}"#;
    assert_text("a", cells, "one\ntwó\n\nf(3)\n");
    assert_text("a.ipynb", r#"{"worksheets": [{"cells": [{"input": ["old"]}]}]}"#, "old\n");
    assert!(read("a.ipynb", &cells[..50]).unwrap_err().to_string().starts_with("damaged"));
}

#[test]
fn a_stray_byte_does_not_change_the_encoding_of_a_page() {
    assert_text("a.html", ["<p>żółw ".as_bytes(), b"\xC5"].concat(), "żółw \u{FFFD}\n");
    assert_text("a.html", b"<p>caf\xE9 \xC9\xBB \xE0", "café É» à\n");
}

#[test]
fn a_rem_is_the_size_of_the_root() {
    let sheet =
        "<style>html{font-size:100px} p{font-size:.14rem} b{font:.16rem a} i{font-size:.01rem}</style>";
    assert_seen("a.html", format!("{sheet}<html><p>one <b>two</b><i>x</i>"), "one two\n", 1);
}

#[test]
fn rtf_that_closes_too_early_is_named() {
    assert_gap("a", r"{\rtf1 one} two\par}", "one", "damaged");
    assert_text("a", "{\\rtf1 one}}\r\n\0litter", "one\n");
}

#[test]
fn rtf_keeps_joiners_and_characters_in_two_halves() {
    assert_text(
        "a.rtf",
        r"{\rtf1 a\zwnj b \uc0 \u55362\uc1 \u57271\'3f{\u55362?}{\u57271?}}",
        "a\u{200C}b 𠮷𠮷\n",
    );
}

#[test]
fn a_notebook_may_hold_what_is_no_number() {
    let notebook = r#"{"cells":[{"source":"NaN \\\"Infinity\\","outputs":[NaN,-Infinity]}],"a":Infinity}"#;
    assert_text("a.ipynb", notebook, "NaN \\\"Infinity\\\n");
}
