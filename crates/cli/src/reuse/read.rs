//! One file to its text: what kind of file it is, and who reads it.

use std::io::{self, Read};
use std::sync::Arc;

use igla_documents::{ErrorKind, Format, SIZE_LIMIT};
use igla_files::encoding::Encoding;
use igla_files::input::{Decoding, Input, MappedText, Reading, Stored};
use igla_files::{Notice, Source};

use super::worker;

/// A document's text.
pub(super) struct Text {
    pub whole: String,
    /// How much of it is compared.
    body_len: usize,
    /// For plain text, the way back to its file.
    offsets: Option<MappedText>,
    /// What part of the document could not be read.
    pub gap: Option<String>,
    pub notices: Vec<Notice>,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.whole[..self.body_len]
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
    open(Decoding::Bytes)?.take(Format::HEAD as u64).read_to_end(&mut head)?;
    if [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a"].iter().any(|start| head.starts_with(start)) {
        return Err(io::Error::other("a picture; its text must first be recognised (OCR)"));
    }
    let format =
        Format::of(source.path(), &head).or(head.starts_with(b"PK\x03\x04").then_some(Format::Office));

    let declared = format
        .filter(|&format| format == Format::Html)
        .and_then(|_| igla_documents::declared_encoding(&head)?.parse().ok());
    let decoding = encoding.or(declared).map_or(Decoding::Guess, decoding_for);
    let Some(format) = format else {
        let mut input = open(decoding)?;
        let mut offsets = input.read_mapped_text(SIZE_LIMIT).map_err(explain_size)?;
        let text = plain_text(std::mem::take(&mut offsets.text))?;
        return Ok(Text {
            body_len: text.len(),
            whole: text,
            offsets: Some(offsets),
            gap: None,
            notices: input.notices(),
        });
    };
    let decoding = if format == Format::Html { decoding } else { Decoding::Bytes };
    let mut input = open(decoding)?;
    let mut content = input.read_text(SIZE_LIMIT).map_err(explain_size)?;
    if format == Format::Html {
        content = plain_text(content)?.into_bytes();
    }
    let extractor = worker::extractor()?.time_limit(seconds.try_into().unwrap_or(u32::MAX));
    let extracted = extractor.extract(format, &content).map_err(|error| match error.kind() {
        ErrorKind::TimeLimit => io::Error::other(format!("{error}; --time-limit allows more")),
        _ => error.into(),
    })?;
    Ok(Text {
        whole: extracted.text,
        body_len: extracted.body_len,
        offsets: None,
        gap: extracted.gap,
        notices: input.notices(),
    })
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
