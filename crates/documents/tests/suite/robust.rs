//! Telling formats apart, damage of every kind, and workers that fail.

use igla_documents::{ErrorKind, serve};

use super::*;

#[test]
fn an_office_file_is_told_from_an_archive() {
    for (name, member, wanted) in [
        ("a.zip", "essay.docx", None),
        ("a.zip", "word/list.txt", None),
        ("a.jar", "META-INF/MANIFEST.MF", None),
        ("a.zip", "[Content_Types].xml", Some(Format::Office)),
        ("a", "word/document.xml", Some(Format::Office)),
        ("a.DOCX", "anything", Some(Format::Office)),
    ] {
        assert_eq!(Format::of(name.as_ref(), &zip(&[(member, "")])), wanted, "{name} {member}");
    }
    assert_eq!(Format::of("a.md".as_ref(), b"<html> is a tag"), None);
    assert_eq!(Format::of("a.pdf".as_ref(), b""), Some(Format::Pdf));
}

#[test]
fn damage_never_makes_a_reader_panic() {
    let rtf =
        br"{\rtf1{\fonttbl{\f0\fcharset0 A;}}{\colortbl;\red1;}\cf1\u-5?\'e9{\pict\picwgoal9 \bin1 x}a\par}";
    let html = b"<style>p>b{color:#fff;font:1px a}</style><p hidden>a&amp;<b style='opacity:0'>\xC5\xBC</b><img width=9>";
    let mut random = fastrand::Rng::with_seed(1);
    for (format, whole) in
        [(Format::Rtf, rtf.to_vec()), (Format::Html, html.to_vec()), (Format::OldOffice, office::doc())]
    {
        let places = Vec::from_iter((0..whole.len()).filter(|&at| !matches!(whole[at], 0 | 0xFF)));
        for _ in 0..500 {
            let mut file = whole.clone();
            for _ in 0..3 {
                file[places[random.usize(..places.len())]] = whole[places[random.usize(..places.len())]];
            }
            let refusal = Extractor::new().extract(format, &file).err().map(|error| error.to_string());
            assert!(!refusal.unwrap_or_default().contains("igla cannot read"), "{file:?}");
        }
    }
}

#[test]
fn a_worker_that_is_none_is_not_taken_for_damage() {
    let error =
        Extractor::new().worker("no such program", [""; 0]).extract(Format::Html, b"text").unwrap_err();
    assert!(error.kind() == ErrorKind::Unreadable && error.to_string().contains("could not be run"));
    assert!(serve(&b"nonsense\n"[..], Vec::new()).is_err());
}
