//! The text of documents that are not plain text.

pub(super) mod html;
mod office;
mod pdf;

use anyhow::ensure;

/// The most that a file, or all that is unpacked from one, may hold.
pub(super) const SIZE_LIMIT: usize = 256 << 20;

/// A kind of file that text is extracted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// HTML, decoded to UTF-8.
    Html,
    /// DOCX or ODT.
    Office,
    /// PDF.
    Pdf,
}

/// What was read from a document.
pub struct Extracted {
    /// The text, with an empty line between paragraphs.
    pub text: String,
    /// What part of the document could not be read, in one line.
    pub gap: Option<String>,
}

impl Format {
    /// Extracts in this process. The parsers underneath may panic or hang on a damaged file.
    pub fn extract(self, content: &[u8]) -> anyhow::Result<Extracted> {
        let mut extracted = match self {
            Self::Html => html::extract(content),
            Self::Office => office::extract(content)?,
            Self::Pdf => pdf::extract(content)?,
        };
        ensure!(
            extracted.text.contains(char::is_alphanumeric),
            "no text in it; if it is a scan, its text must first be recognised (OCR)"
        );
        extracted.text = format!("{}\n", extracted.text.trim());
        Ok(extracted)
    }
}

/// Ends the paragraph, unless one has just ended.
fn end_paragraph(text: &mut String) {
    text.truncate(text.trim_end().len());
    text.push_str("\n\n");
}

/// Appends `more` as markup shows it: each run of white space is one space, and none starts a line.
fn push_collapsed(text: &mut String, more: &str) {
    for c in more.chars() {
        if !c.is_ascii_whitespace() {
            text.push(c);
        } else if !text.ends_with([' ', '\n']) {
            text.push(' ');
        }
    }
}
