//! No bytes make a reader of documents panic, and a text that is written as RTF reads back.

#![no_main]

use igla_documents::{Extractor, Format};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The wrappings spare the fuzzer from guessing what leads to each parser.
    let head = format!("4 0 obj<</Length {}>>stream\nBT/F 9 Tf ", bytes.len() + 10);
    let page = [
        &b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]>>endobj\n\
           3 0 obj<</Type/Page/Contents 4 0 R/Resources<</Font<</F<</Subtype/Type1>>>>>>>>endobj\n"[..],
        head.as_bytes(),
        bytes,
        b"\nendstream endobj\ntrailer<</Root 1 0 R>>",
    ];
    for (format, content) in [
        (Format::Rtf, &[br"{\rtf1", bytes].concat()[..]),
        (Format::Pdf, &page.concat()),
        (Format::Html, bytes),
        (Format::Notebook, bytes),
        (Format::Office, bytes),
        (Format::OldOffice, bytes),
    ] {
        // The fuzzer's hook sees a panic before the extractor catches it.
        if let Ok(extracted) = Extractor::new().extract(format, content) {
            assert!(extracted.text[..extracted.body_len].ends_with('\n'));
        }
    }

    let text = format!("a{}z", String::from_utf8_lossy(bytes));
    let escaped = text.encode_utf16().map(|unit| match char::from_u32(unit.into()) {
        Some(c @ ('\\' | '{' | '}')) => format!("\\{c}"),
        Some(c @ ' '..='~') => c.into(),
        _ => format!("\\u{}?", unit as i16),
    });
    let file = format!("{{\\rtf1 {}}}", String::from_iter(escaped));
    assert_eq!(Extractor::new().extract(Format::Rtf, file.as_bytes()).unwrap().text, text + "\n");
});
