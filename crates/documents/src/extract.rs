//! From a document's bytes to its text.

use std::ffi::OsString;
use std::panic::catch_unwind;

use crate::error::DAMAGED;
use crate::worker::Worker;
use crate::{Error, ErrorKind, Format, html, office, pdf};

/// The most bytes that a document, or all that is unpacked from one, may hold.
pub const SIZE_LIMIT: usize = 256 << 20;

/// What was read from a document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The text, with an empty line between paragraphs.
    pub text: String,
    /// What part of the document could not be read, in one line.
    pub gap: Option<String>,
    /// How many letters and digits were left out because a reader would not see them.
    pub hidden_letters: usize,
}

/// Extracts text, in this process or in workers.
#[derive(Clone, Debug)]
#[must_use]
pub struct Extractor {
    worker: Option<Worker>,
    seconds: u32,
}

impl Default for Extractor {
    fn default() -> Self {
        Self::new()
    }
}

impl Extractor {
    /// The default of [`time_limit`](Self::time_limit).
    pub const DEFAULT_TIME_LIMIT: u32 = 60;

    /// One that reads in this process, without limits on time and memory.
    pub fn new() -> Self {
        Self { worker: None, seconds: Self::DEFAULT_TIME_LIMIT }
    }

    /// Reads each document in a new process, which may take 2 GiB of memory. `program` must call
    /// [`serve`](crate::serve) when it is given `arguments`.
    pub fn worker(
        self,
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self { worker: Some(Worker { program: program.into(), arguments }), ..self }
    }

    /// Sets the processor time, in seconds, that a worker may spend on one document.
    pub fn time_limit(self, seconds: u32) -> Self {
        Self { seconds, ..self }
    }

    /// The text of a document, given all its bytes.
    pub fn extract(&self, format: Format, content: &[u8]) -> Result<Extracted, Error> {
        if content.len() > SIZE_LIMIT {
            return Err(Error::unreadable(format!("larger than the limit of {} MiB", SIZE_LIMIT >> 20)));
        }
        match &self.worker {
            Some(worker) => worker.extract(format, content, self.seconds),
            None => {
                catch_unwind(|| read(format, content)).unwrap_or_else(|_| Err(Error::unreadable(DAMAGED)))
            }
        }
    }
}

fn read(format: Format, content: &[u8]) -> Result<Extracted, Error> {
    let extracted = match format {
        _ if !format.may_begin(content) => {
            Err(anyhow::anyhow!("empty or damaged: it does not begin as its name says it should"))
        }
        Format::Html => Ok(html::extract(content)),
        Format::Office => office::extract(content),
        Format::Pdf => pdf::extract(content),
        Format::Rtf => Err(anyhow::anyhow!("RTF is not read; save it as DOCX or PDF")),
        Format::Notebook => {
            Ok(Extracted { text: String::from_utf8_lossy(content).into(), ..Extracted::default() })
        }
        Format::OldOffice => Err(anyhow::anyhow!(
            "an old or password-protected Office file; save it as DOCX or PDF, without a password"
        )),
    };
    let mut extracted = extracted.map_err(|error| Error::unreadable(format!("{error:#}")))?;
    if !extracted.text.contains(char::is_alphanumeric) {
        let message = "no text in it; if it is a scan, its text must first be recognised (OCR)";
        return Err(Error::new(ErrorKind::NoText, message));
    }
    extracted.text = format!("{}\n", extracted.text.trim());
    Ok(extracted)
}

/// "1 page", "2 pages".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Ends the paragraph, unless one has just ended.
pub(crate) fn end_paragraph(text: &mut String) {
    text.truncate(text.trim_end().len());
    text.push_str("\n\n");
}

/// Appends `more` as markup shows it: each run of white space is one space, and none starts a line.
pub(crate) fn push_collapsed(text: &mut String, more: &str) {
    for c in more.chars() {
        if !c.is_ascii_whitespace() {
            text.push(c);
        } else if !text.ends_with([' ', '\n']) {
            text.push(' ');
        }
    }
}
