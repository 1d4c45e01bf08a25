//! One file to its texts: what kind of file it is, and who reads it.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use igla::pool::{self, lock};
use igla_documents::{ErrorKind, Format, SIZE_LIMIT};
use igla_files::{Column, Decoding, Encoding, Escape, Files, Input, Notice, Sink, Source};
use igla_reuse::Sieve;

use crate::code_pages::Known;
use crate::plain::Plain;
use crate::text::{Text, Texts};
use crate::{Check, Listener, Setting};

/// A text of up to this many bytes is small: it is read at once, and a report shows all of it.
const SMALL: usize = 256 << 10;
/// The members of an archive are unpacked in turn, and read side by side once they hold this many bytes.
const BATCH: usize = 8 << 20;
/// The most text that is held of one archive. A few kilobytes of zip can hold any amount.
const ARCHIVE_LIMIT: usize = 2 << 30;

/// Reads the documents, the templates or the sources.
#[derive(Clone)]
pub(crate) struct Reader<'a> {
    pub check: &'a Check<'a>,
    /// It opens archives, and gives the bytes of all else.
    pub files: Files,
    /// If there are any, each record is a text.
    pub fields: &'a [Column],
    /// For sources.
    pub sieve: Option<&'a Sieve>,
    pub known: Option<&'a Known<'a>>,
    /// Whether there has been a record without a name, and one with a name.
    pub names_seen: Arc<[AtomicBool; 2]>,
    /// How many files are being read on several threads. They share them out.
    pub spread: Arc<AtomicUsize>,
}

impl<'a> Reader<'a> {
    pub fn new(check: &'a Check<'a>) -> Self {
        let files = check.files.clone().decoding(Decoding::Bytes).archives(true);
        let (fields, sieve, known, names_seen, spread) = Default::default();
        Self { check, files, fields, sieve, known, names_seen, spread }
    }

    /// The text of a file, or those of its members or records.
    pub fn texts(&self, input: Input<'_>) -> Texts {
        self.watched(&input.source().clone(), || self.unpacked(input))
    }

    /// Reads something unless the listener refuses it.
    fn watched(&self, source: &Source, read: impl FnOnce() -> Texts) -> Texts {
        if let Err(refusal) = self.check.listener.enter(source) {
            return (source.clone(), Err(refusal)).into();
        }
        let texts = read();
        self.check.listener.leave();
        texts
    }

    fn unpacked(&self, input: Input<'_>) -> Texts {
        let members = Mutex::new(Members::default());
        let searched = self.files.search([input], Failures(&members), |text| {
            let source = text.source();
            if source.members().iter().flatten().any(is_litter) {
                return Ok(());
            }
            let size = text.metadata().filter(|_| !text.is_inner() && !source.is_stdin()).map(|it| it.len());
            let mut content = Counted(text.reader()?, self.check.listener);
            let mut bytes = Vec::with_capacity(size.map_or(0, |size| 1 + SMALL.min(size as usize)));
            content.by_ref().take(SMALL as u64 + 1).read_to_end(&mut bytes)?;
            refuse_pictures(&bytes)?;
            let member = if bytes.len() <= SMALL || format_of(source, &bytes).is_some() {
                content.take((SIZE_LIMIT + 1 - bytes.len()) as u64).read_to_end(&mut bytes)?;
                Member::Bytes(
                    source.clone(),
                    Some(bytes).filter(|it| it.len() <= SIZE_LIMIT).ok_or_else(too_large)?,
                )
            } else if size.is_some() {
                // An ordinary file is opened anew, so that all threads can read it.
                Member::Read(self.large(source, &bytes, source.clone().into(), true))
            } else {
                Member::Read(self.large(
                    source,
                    &bytes,
                    Input::reader(source.path(), bytes.chain(content)),
                    false,
                ))
            };
            let is_full = lock(&members).push(member, self).is_break();
            if is_full && !source.members().is_empty() {
                text.fail(&io::Error::other(format!(
                    "the rest of its archive is past the limit of {} GiB of text",
                    ARCHIVE_LIMIT >> 30
                )));
                text.out.stop();
            }
            Ok(())
        });
        searched.expect("the sink takes failures too");
        let mut members = std::mem::take(&mut *lock(&members));
        members.read(self);
        members.texts
    }

    /// Runs `work` with its share of the threads.
    fn with_threads<T>(&self, work: impl FnOnce(usize) -> T) -> T {
        let result = work(self.check.threads.div_ceil(self.spread.fetch_add(1, Relaxed) + 1));
        self.spread.fetch_sub(1, Relaxed);
        result
    }

    /// Plain text or records that begin with `head`. If `is_stored`, the input is a file as it is stored.
    fn large(&self, source: &Source, head: &[u8], input: Input<'_>, is_stored: bool) -> Texts {
        self.with_threads(|threads| {
            let files = decoding(self.check.encoding).threads(threads).decompress(is_stored);
            let progress = is_stored.then_some(self.check.listener);
            if !self.fields.is_empty() {
                return self.records(source, input, (&self.with_fields(files), progress));
            }
            let (sieve, is_json) = (self.sieve, is_json(head));
            let files = &if is_json { files.unescape(Escape::Json) } else { files };
            (
                source.clone(),
                Plain { files, sieve, keeps_whole: sieve.is_none(), is_json, progress }.read(input),
            )
                .into()
        })
    }

    fn with_fields(&self, files: Files) -> Files {
        let files = self.fields.iter().cloned().fold(files, Files::field).header(self.check.has_header);
        let files = self.check.delimiter.into_iter().fold(files, Files::delimiter);
        self.check.name_field.iter().cloned().fold(files, Files::name_field)
    }

    /// How a table that is in memory is read.
    pub fn table_files(&self, source: &Source) -> Files {
        let files = decoding(self.check.encoding).threads(1);
        if is_sheet(source) { files.documents(self.check.extractor.clone()) } else { files }
    }

    /// A small text or a document.
    fn whole(&self, source: &Source, bytes: &[u8]) -> Texts {
        let format = format_of(source, bytes);
        if !self.fields.is_empty() && (format.is_none() || is_sheet(source)) {
            let files = self.with_fields(self.table_files(source));
            return self.records(source, Input::slice(source.path(), bytes), (&files, None));
        }
        let text = match format {
            Some(format) => self.document(source, format, bytes),
            None => self.plain(source, bytes),
        };
        (source.clone(), text.map(|text| self.lightened(text))).into()
    }

    fn plain(&self, source: &Source, bytes: &[u8]) -> io::Result<Text> {
        let text = decode(source, bytes, self.check.encoding, self.sieve)?;
        let better =
            text.code_page.zip(self.known).and_then(|(guess, known)| known.better_page(bytes, guess));
        let Some(better) = better else { return Ok(text) };
        let notices = text.notices.into_iter().chain([Known::notice(source, better)]).collect();
        Ok(Text { notices, ..decode(source, bytes, Some(better), self.sieve)? })
    }

    fn document(&self, source: &Source, format: Format, bytes: &[u8]) -> io::Result<Text> {
        let extracted = match format {
            Format::Html => {
                let declared = igla_documents::declared_encoding(&bytes[..bytes.len().min(Format::HEAD)]);
                let page =
                    decode(source, bytes, self.check.encoding.or_else(|| declared?.parse().ok()), None)?;
                self.check
                    .extractor
                    .extract(Format::Html, page.whole.as_bytes())
                    .map(|text| (text, page.notices))
            }
            _ => self.check.extractor.extract(format, bytes).map(|text| (text, Vec::new())),
        };
        let (extracted, notices) = extracted.map_err(|error| match error.kind() {
            ErrorKind::TimeLimit => {
                io::Error::other(self.check.listener.advised(error, Setting::TimeLimit, "allows more"))
            }
            _ => error.into(),
        })?;
        let igla_documents::Extracted { text, body_len, gap, hidden_letters, hidden_text, .. } = extracted;
        let (margins, excerpts) =
            (text.len() - body_len, self.sieve.map(|sieve| sieve.sift(&text[..body_len])));
        Ok(Text {
            margins,
            whole: text,
            excerpts,
            gap,
            hidden_letters,
            hidden_text,
            notices,
            ..Text::default()
        })
    }

    /// Drops the whole text of a source, unless the report will show it.
    pub fn lightened(&self, mut text: Text) -> Text {
        let is_shown = self.check.has_report && text.whole.len() <= SMALL;
        if text.excerpts.as_ref().is_some_and(|excerpts| excerpts.is_empty() || !is_shown) {
            text.whole = String::new();
        }
        text
    }
}

fn name_of(source: &Source) -> &std::path::Path {
    source.members().last().map_or(source.path(), |name| name)
}

fn is_sheet(source: &Source) -> bool {
    let ending = name_of(source).extension().unwrap_or_default();
    ["xlsx", "xlsm", "ods"].iter().any(|known| ending.eq_ignore_ascii_case(known))
}

fn format_of(source: &Source, head: &[u8]) -> Option<Format> {
    Format::of(name_of(source), head)
}

/// Whether it begins with objects or arrays that open, and then a string.
fn is_json(head: &[u8]) -> bool {
    let start = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head).trim_ascii_start();
    let after = start.iter().position(|byte| !b"{[".contains(byte) && !byte.is_ascii_whitespace());
    after.is_some_and(|at| at > 0 && start[at] == b'"')
}

fn refuse_pictures(head: &[u8]) -> io::Result<()> {
    match [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a"].iter().any(|start| head.starts_with(start))
    {
        true => Err(io::Error::other("a picture; its text must first be recognised (OCR)")),
        false => Ok(()),
    }
}

/// What systems and office programs litter folders with.
pub(crate) fn is_litter(name: &std::ffi::OsStr) -> bool {
    let name = name.to_string_lossy();
    matches!(&*name, ".git" | ".DS_Store" | "__MACOSX" | "Thumbs.db" | "desktop.ini")
        || ["._", ".~lock.", "~$"].iter().any(|prefix| name.starts_with(prefix))
}

/// A reader that tells of its progress.
struct Counted<'a>(igla_files::Reader<'a>, &'a dyn Listener);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.advance(self.0.progress());
        self.0.read(buffer)
    }
}

enum Member {
    Bytes(Source, Vec<u8>),
    Read(Texts),
}

/// The texts of one file, as they come.
#[derive(Default)]
struct Members {
    texts: Texts,
    held_bytes: usize,
    waiting: Vec<Member>,
    waiting_bytes: usize,
}

impl Members {
    /// Breaks once too much is held.
    fn push(&mut self, member: Member, reader: &Reader<'_>) -> ControlFlow<()> {
        self.waiting_bytes += if let Member::Bytes(_, bytes) = &member { 1024 + bytes.len() } else { BATCH };
        self.waiting.push(member);
        if self.waiting_bytes >= BATCH {
            self.read(reader);
        }
        if self.held_bytes > ARCHIVE_LIMIT { Break(()) } else { Continue(()) }
    }

    fn read(&mut self, reader: &Reader<'_>) {
        let read = |member| match member {
            Member::Bytes(source, bytes) => reader.watched(&source, || reader.whole(&source, &bytes)),
            Member::Read(texts) => texts,
        };
        let all = match std::mem::take(&mut self.waiting) {
            waiting if waiting.len() < 2 => waiting.into_iter().map(read).collect(),
            waiting => reader.with_threads(|threads| pool::collect(threads, waiting, read)),
        };
        self.waiting_bytes = 0;
        for Texts { found, unshared, notices } in all {
            self.texts.unshared.add_unlisted(unshared);
            self.texts.notices.extend(notices);
            for (source, text) in found {
                if text
                    .as_ref()
                    .ok()
                    .is_none_or(|text| self.texts.unshared.lists(text, reader.check.min_words))
                {
                    self.held_bytes += text.as_ref().map_or(0, |text| text.as_str().len());
                    self.texts.found.push((source, text));
                }
            }
        }
    }
}

/// Puts what could not be opened among the members.
struct Failures<'a>(&'a Mutex<Members>);

impl Sink<()> for Failures<'_> {
    fn found(&mut self, (): ()) -> io::Result<ControlFlow<()>> {
        Ok(Continue(()))
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        let failure = (notice.source().clone(), Err(io::Error::other(notice.message())));
        lock(self.0).waiting.push(Member::Read(failure.into()));
        Ok(Continue(()))
    }
}

/// The bytes of a file as plain text. `encoding` is for text that is not UTF-8.
pub(crate) fn decode(
    source: &Source,
    bytes: &[u8],
    encoding: Option<Encoding>,
    sieve: Option<&Sieve>,
) -> io::Result<Text> {
    // UTF-16 has zero bytes, and ISO-2022-JP has escapes.
    let is_json = is_json(bytes);
    let is_as_stored = encoding.is_none_or(Encoding::is_ascii_compatible)
        && !is_json
        && memchr::memchr2(0, 0x1B, bytes).is_none();
    if let Some(text) =
        simdutf8::basic::from_utf8(bytes).ok().filter(|it| is_as_stored && !it.starts_with('\u{feff}'))
    {
        return Ok(Text {
            whole: text.into(),
            excerpts: sieve.map(|sieve| sieve.sift(text)),
            ..Text::default()
        });
    }
    let files = decoding(encoding).threads(1);
    let files = &if is_json { files.unescape(Escape::Json) } else { files };
    Plain { files, sieve, keeps_whole: true, is_json, progress: None }
        .read(Input::slice(source.path(), bytes))
}

pub(crate) fn too_large() -> io::Error {
    io::Error::other(format!("larger than the limit of {} MiB", SIZE_LIMIT >> 20))
}

/// Folders mix encodings, so a named code page does not apply to what is plainly UTF-8.
fn decoding(encoding: Option<Encoding>) -> Files {
    Files::default().decompress(false).decoding(match encoding {
        None => Decoding::Guess,
        Some(encoding) if encoding.is_ascii_compatible() => Decoding::Utf8Or(encoding),
        Some(encoding) => Decoding::Named(encoding),
    })
}
