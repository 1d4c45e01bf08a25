//! From a document's bytes to its text, in this process.

use std::panic::catch_unwind;

use crate::error::DAMAGED;
use crate::{Error, Extracted, Format, html, notebook, rtf};

pub(crate) fn read(format: Format, content: &[u8]) -> Result<Extracted, Error> {
    catch_unwind(|| read_or_panic(format, content)).unwrap_or_else(|_| Err(Error::unreadable(DAMAGED)))
}

fn read_or_panic(format: Format, content: &[u8]) -> Result<Extracted, Error> {
    if !format.may_begin(content) {
        return Err(Error::unreadable("empty or damaged: it does not begin as its name says it should"));
    }
    #[cfg_attr(not(feature = "pdf"), expect(unused_mut))]
    let mut margins = Extracted::default();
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
            None => {
                Error::unreadable("no text in it; if it is a scan, its text must first be recognised (OCR)")
            }
        });
    }
    // The tabs that begin a sheet are its empty cells.
    let is_padding = |c: char| c.is_whitespace() && !(c == '\t' && format == Format::Office);
    extracted.trim_start(is_padding);
    extracted.text.truncate(extracted.text.trim_end().len());
    extracted.text.push('\n');
    extracted.body_len = extracted.text.len();
    if !margins.text.is_empty() {
        extracted.text.push('\n');
    }
    extracted.append(&margins);
    Ok(extracted)
}
