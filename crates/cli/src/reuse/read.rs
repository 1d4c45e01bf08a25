//! One file to its texts: what kind of file it is, and who reads it.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};

use igla::pool;
use igla_documents::{ErrorKind, Extractor, Format, SIZE_LIMIT};
use igla_files::{Decoding, Encoding, Files, Input, Notice, Sink, Source, WholeText};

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
    offsets: Option<WholeText>,
    /// The legacy code page that plain text was decoded from.
    pub code_page: Option<Encoding>,
    /// What part of the document could not be read.
    pub gap: Option<String>,
    pub hidden_letters: usize,
    pub notices: Vec<Notice>,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.whole[..self.whole.len() - self.margins]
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
    pub encoding: Option<Encoding>,
    extractor: Extractor,
    /// It opens archives, and gives the bytes of all else.
    pub files: Files,
}

impl Reader {
    pub fn new(args: &Args) -> anyhow::Result<Self> {
        let files = args.walk.files(&args.paths, Decoding::Bytes)?.archives(true);
        let extractor = worker::extractor()?.time_limit(args.time_limit.try_into().unwrap_or(u32::MAX));
        let encoding =
            if let Some(Decoding::Named(encoding)) = args.encoding { Some(encoding) } else { None };
        Ok(Self { encoding, extractor, files })
    }

    /// The text of a file, or those of its members, which are read on `threads` threads.
    pub fn texts(&self, source: &Source, threads: usize) -> Vec<Found> {
        let (found, waiting, waiting_bytes, text_bytes) = Default::default();
        let mut members = Members { reader: self, threads, found, waiting, waiting_bytes, text_bytes };
        let searched = self.files.search([source.clone()], &mut members, |text| {
            if !text.source().members().iter().flatten().any(is_litter) {
                let bytes = text.reader()?.read_whole(SIZE_LIMIT).map_err(explain_size)?.text;
                text.out.push((text.source().clone(), bytes));
                text.out.send();
            }
            Ok(())
        });
        searched.expect("the sink takes failures too");
        let is_cut = members.text_bytes > ARCHIVE_LIMIT;
        members.read();
        let cause = || format!("the rest of it is past the limit of {} GiB of text", ARCHIVE_LIMIT >> 30);
        members.found.extend(is_cut.then(|| (source.clone(), Err(io::Error::other(cause())))));
        members.found
    }

    fn text(&self, source: &Source, bytes: Vec<u8>) -> io::Result<Text> {
        if [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a"]
            .iter()
            .any(|start| bytes.starts_with(start))
        {
            return Err(io::Error::other("a picture; its text must first be recognised (OCR)"));
        }
        let extracted = match Format::of(source.members().last().map_or(source.path(), |name| name), &bytes) {
            None => return decode(source, bytes, self.encoding),
            Some(Format::Html) => {
                let declared = igla_documents::declared_encoding(&bytes[..bytes.len().min(Format::HEAD)]);
                let page = decode(source, bytes, self.encoding.or_else(|| declared?.parse().ok()))?;
                self.extractor.extract(Format::Html, page.whole.as_bytes()).map(|text| (text, page.notices))
            }
            Some(format) => self.extractor.extract(format, &bytes).map(|text| (text, Vec::new())),
        };
        let (extracted, notices) = extracted.map_err(|error| match error.kind() {
            ErrorKind::TimeLimit => io::Error::other(format!("{error}; --time-limit allows more")),
            _ => error.into(),
        })?;
        let igla_documents::Extracted { text, body_len, gap, hidden_letters, .. } = extracted;
        Ok(Text {
            margins: text.len() - body_len,
            whole: text,
            gap,
            hidden_letters,
            notices,
            ..Text::default()
        })
    }
}

/// What systems and office programs litter folders with.
pub(super) fn is_litter(name: &std::ffi::OsStr) -> bool {
    let name = name.to_string_lossy();
    matches!(&*name, ".git" | ".DS_Store" | "__MACOSX" | "Thumbs.db" | "desktop.ini")
        || ["._", ".~lock.", "~$"].iter().any(|prefix| name.starts_with(prefix))
}

/// The texts of one file, as they come.
struct Members<'a> {
    reader: &'a Reader,
    threads: usize,
    found: Vec<Found>,
    waiting: Vec<(Source, io::Result<Vec<u8>>)>,
    waiting_bytes: usize,
    text_bytes: usize,
}

impl Members<'_> {
    fn read(&mut self) {
        let texts = pool::collect(self.threads, std::mem::take(&mut self.waiting), |(source, bytes)| {
            let text = bytes.and_then(|bytes| self.reader.text(&source, bytes));
            (source, text)
        });
        self.text_bytes +=
            texts.iter().flat_map(|(_, text)| text).map(|text| text.whole.len()).sum::<usize>();
        self.found.extend(texts);
        self.waiting_bytes = 0;
    }
}

impl Sink<(Source, Vec<u8>)> for &mut Members<'_> {
    fn found(&mut self, (source, bytes): (Source, Vec<u8>)) -> io::Result<ControlFlow<()>> {
        self.waiting_bytes += bytes.len();
        self.waiting.push((source, Ok(bytes)));
        if self.waiting_bytes >= BATCH {
            self.read();
        }
        Ok(if self.text_bytes > ARCHIVE_LIMIT { Break(()) } else { Continue(()) })
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        self.waiting.push((notice.source().clone(), Err(io::Error::other(notice.message()))));
        Ok(Continue(()))
    }
}

/// The bytes of a file as plain text. `encoding` is for text that is not UTF-8.
pub(super) fn decode(source: &Source, bytes: Vec<u8>, encoding: Option<Encoding>) -> io::Result<Text> {
    // UTF-16 has zero bytes, and ISO-2022-JP has escapes.
    let is_as_stored = encoding.is_none_or(Encoding::is_ascii_compatible)
        && memchr::memchr2(0, 0x1B, &bytes).is_none()
        && str::from_utf8(&bytes).is_ok_and(|text| !text.starts_with('\u{feff}'));
    if is_as_stored {
        return Ok(Text { whole: plain_text(bytes)?, ..Text::default() });
    }
    let files = Files::default().decompress(false).decoding(encoding.map_or(Decoding::Guess, decoding_for));
    let mut reader = files.open(Input::slice(source.path(), &bytes))?;
    let mut offsets = reader.read_whole(SIZE_LIMIT).map_err(explain_size)?;
    let whole = plain_text(std::mem::take(&mut offsets.text))?;
    let code_page = reader.encoding().filter(|encoding| encoding.is_single_byte());
    Ok(Text { whole, offsets: Some(offsets), code_page, notices: reader.notices(), ..Text::default() })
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
