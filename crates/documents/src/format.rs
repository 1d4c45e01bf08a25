//! Telling a document from its name and its first bytes.

use std::path::Path;

/// A kind of file that text is extracted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A web page.
    Html,
    /// A zip that is one office document: DOCX, PPTX, XLSX, or their OpenDocument kin.
    Office,
    /// PDF.
    Pdf,
    /// Rich Text Format.
    Rtf,
    /// A Jupyter notebook.
    Notebook,
    /// Microsoft's container of before 2007, which also wraps a newer file that has a password.
    OldOffice,
}

const ZIP: &[u8] = b"PK\x03\x04";
const OFFICE_ENDINGS: &str = "docx docm dotx pptx pptm ppsx xlsx xlsm odt ott odp ods odg";

impl Format {
    /// How many of a file's first bytes [`of`](Self::of) needs. Given 64 KiB of a zip, it can also tell other packages from
    /// office files.
    pub const HEAD: usize = 1024;
    pub(crate) const ALL: [Self; 6] =
        [Self::Html, Self::Office, Self::Pdf, Self::Rtf, Self::Notebook, Self::OldOffice];

    /// The format of a file that has this name and begins with `head`, or `None` for plain text, an ordinary
    /// archive and all else.
    ///
    /// The content decides where it can. Otherwise the name does, so that a damaged document is not taken for text.
    pub fn of(name: &Path, head: &[u8]) -> Option<Self> {
        let (seen, head) = (head, &head[..head.len().min(Self::HEAD)]);
        let start = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head).trim_ascii_start();
        let begins = |with: &[u8]| start.get(..with.len()).is_some_and(|own| own.eq_ignore_ascii_case(with));
        // The Finder and office programs keep facts about a document in a file that is named after it.
        let file = name.file_name().unwrap_or_default().as_encoded_bytes();
        let is_companion = file.starts_with(b"._") || file.starts_with(b"~$");
        let ending = name.extension().filter(|_| !is_companion).unwrap_or_default().as_encoded_bytes();
        let is_named =
            |endings: &str| endings.split(' ').any(|known| ending.eq_ignore_ascii_case(known.as_bytes()));
        if head.starts_with(b"%PDF-") {
            Some(Self::Pdf)
        } else if head.starts_with(ZIP) {
            let is_office =
                is_package(head, is_named("zip")) && (ending.is_empty() || names_office_part(seen));
            (is_named(OFFICE_ENDINGS) || is_office).then_some(Self::Office)
        } else if head.starts_with(b"\xD0\xCF\x11\xE0") {
            Some(Self::OldOffice)
        } else if begins(b"{\\rtf") {
            Some(Self::Rtf)
        } else if is_named("html htm xhtml")
            || (begins(b"<!doctype html") || begins(b"<html")) && !is_named("md")
        {
            Some(Self::Html)
        } else if is_named("ipynb") || is_notebook(start) {
            Some(Self::Notebook)
        } else if is_named("pdf") {
            Some(Self::Pdf)
        } else {
            is_named(OFFICE_ENDINGS).then_some(Self::Office)
        }
    }

    /// Whether a file of this format can begin as `content` does. Readers allow some litter before a PDF.
    pub(crate) fn may_begin(self, content: &[u8]) -> bool {
        match self {
            Self::Pdf => content.windows(5).take(Self::HEAD).any(|bytes| bytes == b"%PDF-"),
            Self::Office => content.starts_with(ZIP),
            _ => true,
        }
    }
}

/// Whether a zip's first member is one that office programs put first. Some begin with a folder whose name anyone
/// might use; that counts unless the file is called a zip.
fn is_package(head: &[u8], is_named_zip: bool) -> bool {
    // A member's header has 30 bytes, and its name follows.
    let member = head.get(30..).unwrap_or_default();
    let is_among = |starts: &[&str]| starts.iter().any(|start| member.starts_with(start.as_bytes()));
    is_among(&["[Content_Types].xml", "_rels/", "docProps/", "mimetypeapplication/vnd.oasis.opendocument"])
        || (!is_named_zip && is_among(&["word/", "ppt/", "xl/"]))
}

/// Packages of NuGet, Visual Studio and others begin as office files do, and have none of their parts. If `seen` is a mere
/// head that ends before the name of any such part, they get the benefit of the doubt.
fn names_office_part(seen: &[u8]) -> bool {
    let seen = &seen[..seen.len().min(64 << 10)];
    let names =
        (0..seen.len()).filter(|&at| seen[at..].starts_with(ZIP)).filter_map(|at| seen.get(at + 30..));
    let is_among =
        |name: &[u8], starts: &str| starts.split(' ').any(|start| name.starts_with(start.as_bytes()));
    let mut others =
        names.filter(|name| !is_among(name, "[Content_Types] _rels/ docProps/ customXml/")).peekable();
    others.peek().is_none() || others.any(|name| is_among(name, "word/ ppt/ xl/ mimetype"))
}

/// Jupyter sorts the keys, so the cells come first.
fn is_notebook(start: &[u8]) -> bool {
    const OPENING: &[u8] = b"{\"cells\":[{\"cell_type\"";
    start.iter().filter(|byte| !byte.is_ascii_whitespace()).take(OPENING.len()).eq(OPENING)
}
