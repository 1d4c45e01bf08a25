//! One file to its texts: what kind of file it is, and who reads it.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use igla_documents::{ErrorKind, Extractor, Format, SIZE_LIMIT};
use igla_files::encoding::{Encoding, UTF8_MARK, is_utf8};
use igla_files::input::{Decoding, Input, MappedText, Reading, Stored, unpack};
use igla_files::{Notice, Source, pool};

use super::Args;
use crate::worker;

/// The members of an archive are unpacked in turn, and read side by side once they hold this many bytes.
const BATCH: usize = 64 << 20;
/// The most text that one archive may give. A few kilobytes of zip can hold any amount.
const ARCHIVE_LIMIT: usize = 2 << 30;

/// A document's text.
#[derive(Default)]
pub(super) struct Text {
    pub whole: String,
    /// How many bytes at its end are not compared.
    margins: usize,
    /// For plain text that is not as it is stored, the way back to its file.
    offsets: Option<MappedText>,
    /// What part of the document could not be read.
    pub gap: Option<String>,
    pub hidden_letters: usize,
    pub notices: Vec<Notice>,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.whole[..self.whole.len() - self.margins]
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

/// A file or a member of an archive, and its text or why it has none.
pub(super) type Found = (Source, io::Result<Text>);

pub(super) struct Reader {
    /// For text that is not UTF-8.
    encoding: Option<Encoding>,
    extractor: Extractor,
    unpacking: Reading,
}

impl Reader {
    pub fn new(args: &Args) -> anyhow::Result<Self> {
        let mut unpacking = args.reach.reading(Reading::new(Decoding::Bytes))?;
        (unpacking.archives, unpacking.documents) = (Some(args.reach.names()?), None);
        let extractor = worker::extractor()?.time_limit(args.time_limit.try_into().unwrap_or(u32::MAX));
        Ok(Self { encoding: args.encoding, extractor, unpacking })
    }

    /// The text of a file, or those of its members, which are read on `threads` threads.
    pub fn texts(&self, source: &Source, threads: usize) -> Vec<Found> {
        let stored = match Stored::open(source.clone()) {
            Ok(stored) => stored,
            Err(error) => return vec![(source.clone(), Err(error))],
        };
        let (mut found, mut waiting, mut waiting_bytes, mut text_bytes) = (Vec::new(), Vec::new(), 0, 0);
        let mut read = |waiting: Vec<(Source, io::Result<Content>)>| {
            let read_one = |(source, content): (Source, io::Result<Content>)| {
                (source, content.and_then(|own| self.text(own)))
            };
            let texts = match threads {
                1 => waiting.into_iter().map(read_one).collect(),
                _ => pool::collect(threads, waiting.into_iter(), read_one),
            };
            text_bytes += texts.iter().flat_map(|(_, text)| text).map(|text| text.whole.len()).sum::<usize>();
            found.extend(texts);
            if text_bytes > ARCHIVE_LIMIT { Break(()) } else { Continue(()) }
        };
        let flow = unpack(stored, &self.unpacking, &mut |part| {
            match part {
                Ok(part) if part.source().members().iter().flatten().any(is_litter) => {}
                Ok(part) => waiting.push((
                    part.source().clone(),
                    Content::new(part).inspect(|own| waiting_bytes += own.bytes.len()),
                )),
                Err(notice) => {
                    waiting.push((notice.source().clone(), Err(io::Error::other(notice.message()))))
                }
            }
            if waiting_bytes < BATCH {
                return Continue(());
            }
            waiting_bytes = 0;
            read(std::mem::take(&mut waiting))
        });
        let _ = read(waiting);
        if flow.is_break() {
            let cause = format!("the rest of it is past the limit of {} GiB of text", ARCHIVE_LIMIT >> 30);
            found.push((source.clone(), Err(io::Error::other(cause))));
        }
        found
    }

    fn text(&self, content: Content) -> io::Result<Text> {
        let (source, bytes) = (&content.source, &content.bytes);
        if [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a"]
            .iter()
            .any(|start| bytes.starts_with(start))
        {
            return Err(io::Error::other("a picture; its text must first be recognised (OCR)"));
        }
        let extracted = match Format::of(source.members().last().map_or(source.path(), |name| name), bytes) {
            None => return content.decode(self.encoding),
            Some(Format::Html) => {
                let declared = igla_documents::declared_encoding(&bytes[..bytes.len().min(Format::HEAD)]);
                let page = content.decode(self.encoding.or_else(|| declared?.parse().ok()))?;
                self.extractor.extract(Format::Html, page.whole.as_bytes()).map(|text| (text, page.notices))
            }
            Some(format) => self.extractor.extract(format, bytes).map(|text| (text, Vec::new())),
        };
        let (extracted, notices) = extracted.map_err(|error| match error.kind() {
            ErrorKind::TimeLimit => io::Error::other(format!("{error}; --time-limit allows more")),
            _ => error.into(),
        })?;
        let igla_documents::Extracted { text, body_len, gap, hidden_letters, .. } = extracted;
        Ok(Text { margins: text.len() - body_len, whole: text, offsets: None, gap, hidden_letters, notices })
    }
}

/// What systems and office programs litter folders with.
pub(super) fn is_litter(name: &std::ffi::OsStr) -> bool {
    let name = name.to_string_lossy();
    matches!(&*name, ".git" | ".DS_Store" | "__MACOSX" | "Thumbs.db" | "desktop.ini")
        || ["._", ".~lock.", "~$"].iter().any(|prefix| name.starts_with(prefix))
}

/// All the bytes of a file, decompressed.
pub(super) struct Content {
    source: Source,
    bytes: Vec<u8>,
    /// The file, if it can be read again.
    stored: Option<Arc<Stored>>,
}

impl Content {
    fn new(stored: Arc<Stored>) -> io::Result<Self> {
        let bytes = Input::new(stored.clone(), &Reading::new(Decoding::Bytes))?
            .read_text(SIZE_LIMIT)
            .map_err(explain_size)?;
        Ok(Self { source: stored.source().clone(), bytes, stored: stored.size().is_some().then_some(stored) })
    }

    pub fn of(source: Source, bytes: Vec<u8>) -> Self {
        Self { source, bytes, stored: None }
    }

    /// As plain text. `encoding` is for text that is not UTF-8.
    pub fn decode(self, encoding: Option<Encoding>) -> io::Result<Text> {
        let Self { source, bytes, stored } = self;
        // UTF-16 has zero bytes, and ISO-2022-JP has escapes.
        let is_as_stored = encoding.is_none_or(Encoding::is_ascii_compatible)
            && memchr::memchr2(0, 0x1B, &bytes).is_none()
            && !bytes.starts_with(UTF8_MARK)
            && is_utf8(&bytes);
        if is_as_stored {
            return Ok(Text { whole: plain_text(bytes)?, ..Text::default() });
        }
        let stored = match stored {
            Some(stored) => stored,
            // Guessing and mapping the offsets are done on files.
            None => {
                let mut copy = tempfile::tempfile()?;
                copy.write_all(&bytes)?;
                Arc::new(Stored::of(source, copy)?)
            }
        };
        stored.seek(0)?;
        let mut input = Input::new(stored, &Reading::new(encoding.map_or(Decoding::Guess, decoding_for)))?;
        let mut offsets = input.read_mapped_text(SIZE_LIMIT).map_err(explain_size)?;
        let whole = plain_text(std::mem::take(&mut offsets.text))?;
        Ok(Text { whole, offsets: Some(offsets), notices: input.notices(), ..Text::default() })
    }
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
        return Err(io::Error::other("not text, or a document that igla reads"));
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
