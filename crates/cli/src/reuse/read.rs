//! One file to its text: what kind of file it is, and who reads it.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use igla_files::encoding::Encoding;
use igla_files::encoding::UTF8_MARK;
use igla_files::input::{Decoding, Input, MappedText, Reading, Stored};
use igla_files::{Notice, Source};

use super::extract::{self, Format, SIZE_LIMIT};
use super::worker;

/// A document's text.
pub(super) struct Text {
    text: String,
    /// For plain text, the way back to its file.
    offsets: Option<MappedText>,
    /// What part of the document could not be read.
    pub gap: Option<String>,
    pub notices: Vec<Notice>,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The legacy code page that plain text was decoded from.
    pub fn code_page(&self) -> Option<Encoding> {
        self.offsets.as_ref()?.encoding.filter(|encoding| encoding.is_single_byte())
    }

    /// The offset to report: in the file for plain text, in the extracted text otherwise.
    pub fn reported_offset(&self, offset: usize) -> u64 {
        self.offsets.as_ref().map_or(offset as u64, |offsets| offsets.stored_offset(offset))
    }
}

/// Reads a document. `encoding` is for text that is not UTF-8; `seconds` is what an extractor may take.
pub(super) fn text(source: &Source, encoding: Option<Encoding>, seconds: usize) -> io::Result<Text> {
    let stored = Arc::new(rereadable(source)?);
    let start = stored.position().unwrap_or(0);
    let open = |decoding| {
        stored.seek(start)?;
        Input::new(stored.clone(), &Reading::new(decoding))
    };
    let mut head = Vec::new();
    open(Decoding::Bytes)?.take(1024).read_to_end(&mut head)?;
    let format = identify(source.path(), &head).map_err(io::Error::other)?;

    let declared = format
        .filter(|&format| format == Format::Html)
        .and_then(|_| extract::html::encoding(&head))
        .map(Encoding::web);
    let decoding = encoding.or(declared).map_or(Decoding::Guess, decoding_for);
    let Some(format) = format else {
        let mut input = open(decoding)?;
        let mut offsets = input.read_mapped_text(SIZE_LIMIT).map_err(explain_size)?;
        let text = plain_text(std::mem::take(&mut offsets.text))?;
        return Ok(Text { text, offsets: Some(offsets), gap: None, notices: input.notices() });
    };
    let decoding = if format == Format::Html { decoding } else { Decoding::Bytes };
    let mut input = open(decoding)?;
    let mut content = input.read_text(SIZE_LIMIT).map_err(explain_size)?;
    if format == Format::Html {
        content = plain_text(content)?.into_bytes();
    }
    let extracted = worker::extract(format, &content, seconds)?;
    Ok(Text { text: extracted.text, offsets: None, gap: extracted.gap, notices: input.notices() })
}

/// Opens the file. A pipe is copied to a temporary file, since its start is read twice.
fn rereadable(source: &Source) -> io::Result<Stored> {
    let stored = Stored::open(source.clone())?;
    if stored.size().is_some() {
        return Ok(stored);
    }
    let mut copy = tempfile::NamedTempFile::new()?;
    if io::copy(&mut (&stored).take(SIZE_LIMIT as u64 + 1), &mut copy)? > SIZE_LIMIT as u64 {
        return Err(explain_size(io::ErrorKind::FileTooLarge.into()));
    }
    Stored::of(source.clone(), copy.reopen()?)
}

fn explain_size(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::FileTooLarge => {
            io::Error::other(format!("larger than the limit of {} MiB", SIZE_LIMIT >> 20))
        }
        _ => error,
    }
}

/// Folders mix encodings, so a named code page does not apply to what is plainly UTF-8.
fn decoding_for(encoding: Encoding) -> Decoding {
    if encoding.is_ascii_compatible() { Decoding::Utf8Or(encoding) } else { Decoding::Named(encoding) }
}

/// Each byte of invalid UTF-8 becomes a question mark, which keeps the offsets.
fn plain_text(bytes: Vec<u8>) -> io::Result<String> {
    if memchr::memchr(0, &bytes).is_some() {
        return Err(io::Error::other("not text, HTML, DOCX, ODT or PDF"));
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        let mut text = String::new();
        for chunk in error.as_bytes().utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        text
    }))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_named_html(path: &Path) -> bool {
    matches!(&*extension(path), "html" | "htm" | "xhtml")
}

/// The format of a file that begins with `head`, or `None` for plain text. The content decides; the name only
/// keeps a damaged document from being taken for text.
fn identify(path: &Path, head: &[u8]) -> Result<Option<Format>, &'static str> {
    let start = head.strip_prefix(UTF8_MARK).unwrap_or(head).trim_ascii_start().to_ascii_lowercase();
    let begins = |starts: &[&[u8]]| starts.iter().any(|bytes| start.starts_with(bytes));
    let extension = extension(path);
    if head.starts_with(b"%PDF-") || (extension == "pdf" && igla::find(head, b"%PDF-").is_some()) {
        Ok(Some(Format::Pdf))
    } else if head.starts_with(b"PK\x03\x04") {
        Ok(Some(Format::Office))
    } else if head.starts_with(b"\xD0\xCF\x11\xE0") {
        Err("an old or password-protected Office file; save it as DOCX or PDF, without a password")
    } else if begins(&[b"{\\rtf"]) {
        Err("RTF is not read; save it as DOCX or PDF")
    } else if begins(&[b"\x89png", b"\xFF\xD8\xFF", b"gif87a", b"gif89a"]) {
        Err("a picture; its text must first be recognised (OCR)")
    } else if matches!(&*extension, "pdf" | "docx" | "odt") {
        Err("empty or damaged: it does not begin as its name says it should")
    } else if is_named_html(path) || (extension != "md" && begins(&[b"<!doctype html", b"<html"])) {
        Ok(Some(Format::Html))
    } else {
        Ok(None)
    }
}
