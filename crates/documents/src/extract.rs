//! From a document's bytes to its text.

use std::ffi::OsString;
use std::panic::catch_unwind;

use crate::error::DAMAGED;
use crate::worker::Worker;
use crate::{Error, ErrorKind, Format, html, notebook, rtf};

/// The most bytes that a document, or all that is unpacked from one, may hold.
pub const SIZE_LIMIT: usize = 256 << 20;

/// What was read from a document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The text, with an empty line between paragraphs.
    pub text: String,
    /// How many bytes of `text` are the document proper. After them come a PDF's page numbers and the repeats of its
    /// running heads, which in their places would cut every sentence that runs over a page's end.
    pub body_len: usize,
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
            return Err(Error::too_large());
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
    if !format.may_begin(content) {
        return Err(Error::unreadable("empty or damaged: it does not begin as its name says it should"));
    }
    #[cfg_attr(not(feature = "pdf"), expect(unused_mut))]
    let mut margins = String::new();
    let mut extracted = match format {
        Format::Html => html::extract(content),
        Format::Notebook => notebook::extract(content)?,
        Format::Rtf => rtf::extract(content),
        #[cfg(feature = "office")]
        Format::Office => crate::office::extract(content)?,
        #[cfg(feature = "office")]
        Format::OldOffice => crate::office::doc::extract(content)?,
        #[cfg(feature = "pdf")]
        Format::Pdf => crate::pdf::extract(content, &mut margins)?,
        #[cfg(not(all(feature = "office", feature = "pdf")))]
        _ => return Err(Error::unreadable("this program was built without the reader of its format")),
    };
    if !extracted.text.contains(char::is_alphanumeric) {
        return Err(match extracted.gap {
            Some(gap) => Error::unreadable(gap),
            None if extracted.hidden_letters > 0 => Error::unreadable("all the text in it is hidden"),
            None => Error::new(
                ErrorKind::NoText,
                "no text in it; if it is a scan, its text must first be recognised (OCR)",
            ),
        });
    }
    extracted.text = format!("{}\n", extracted.text.trim());
    extracted.body_len = extracted.text.len();
    if !margins.is_empty() {
        extracted.text.extend(["\n", &margins]);
    }
    Ok(extracted)
}

/// "1 page", "2 pages".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
