//! Makes documents. The tests of the command use this too.

#![allow(dead_code)]

use std::io::{Cursor, Write};

pub fn zip(parts: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A run of a DOCX, with these properties.
pub fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

/// A DOCX of one paragraph.
pub fn docx(paragraph: &str) -> Vec<u8> {
    zip(&[("word/document.xml", format!("<w:document><w:body><w:p>{paragraph}</w:p></w:body></w:document>"))])
}

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("<<{entries}/Length {}>>\nstream\n", data.as_ref().len());
    [head.as_bytes(), data.as_ref(), b"\nendstream"].concat()
}

/// A PDF whose pages have these streams, and `entries` too. The `objects` are numbered from 3. Each page may use the
/// `resources`, and the font /F. Object 999 is a layer that is switched off.
pub fn pdf_of(
    pages: &[Vec<u8>],
    entries: &str,
    [fonts, resources]: [&str; 2],
    objects: &[Vec<u8>],
) -> Vec<u8> {
    let first = 3 + objects.len();
    let kids = String::from_iter((0..pages.len()).map(|page| format!("{} 0 R ", first + 2 * page)));
    let tree = format!(
        "<</Type/Pages/Kids[{kids}]/Count {}/MediaBox[0 0 600 800]/Resources<<{resources}/Font<<{fonts}\
         /F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>>>>>",
        pages.len()
    );
    let mut all =
        [&["<</Type/Catalog/Pages 2 0 R/OCProperties<</D<</OFF[999 0 R]>>>>>>".into(), tree.into()], objects]
            .concat();
    for content in pages {
        all.push(format!("<</Type/Page/Parent 2 0 R/Contents {} 0 R{entries}>>", all.len() + 2).into());
        all.push(content.clone());
    }
    let (mut file, mut table) =
        (b"%PDF-1.5\n".to_vec(), format!("xref\n0 {}\n0000000000 65535 f \n", all.len() + 1));
    for (index, object) in all.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{} 0 obj\n", index + 1).as_bytes(), object, b"\nendobj\n"].concat());
    }
    let end =
        format!("{table}trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", all.len() + 1, file.len());
    [file, end.into()].concat()
}

/// Each page may use the font /F, the picture /I, and the `forms` as /X0, /X1 and so on.
pub fn pdf(pages: &[impl AsRef<str>], forms: &[impl AsRef<str>]) -> Vec<u8> {
    let names = String::from_iter((0..forms.len()).map(|form| format!("/X{form} {} 0 R", form + 4)));
    let mut objects = vec![stream("/Subtype/Image", b"(\xFF")];
    objects.extend(forms.iter().map(|form| stream("/Subtype/Form", form.as_ref())));
    let pages = Vec::from_iter(pages.iter().map(|page| stream("", page.as_ref())));
    pdf_of(&pages, "", ["", &format!("/XObject<</I 3 0 R{names}>>")], &objects)
}

pub const NO_FORMS: &[&str] = &[];
pub const SCAN: &str = "q 600 0 0 800 0 0 cm /I Do Q ";

pub fn line(height: u32, text: &str) -> String {
    format!("BT /F 10 Tf 50 {height} Td ({text}) Tj ET ")
}
