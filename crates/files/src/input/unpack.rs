//! Files that hold other texts: archives are opened like folders, and documents give their text.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Continue};
use std::sync::{Arc, Mutex};

use igla::pool::lock;

use igla_documents::{Extracted, Extractor, Format, SIZE_LIMIT};

use super::Stored;
use super::archive::{self, Archive};
use super::content::{BLOCK, Content};
use crate::{Files, Notice, Source};

/// How many archives may lie one within another. A zip can be made to hold itself.
const MOST_NESTED: usize = 8;

type Each<'e, 'a> = dyn FnMut(Result<Arc<Stored<'a>>, Notice>) -> ControlFlow<()> + 'e;

/// Gives `each` the texts that `stored` stands for, until it breaks: itself, unless `files` says to open what it is.
/// Each must be read before the call returns, or not at all.
pub(crate) fn unpack<'a>(stored: Stored<'a>, files: &Files, each: &mut Each<'_, 'a>) -> ControlFlow<()> {
    let stored = Arc::new(stored);
    if !files.archives && files.documents.is_none() {
        return each(Ok(stored));
    }
    let (source, mut content) = (stored.source(), Content::new(stored.clone(), files));
    // A line of text must not wait for a slow pipe to bring more.
    while content.ahead().len() < Format::HEAD
        && !(stored.is_live() && is_line(content.ahead()))
        && content.look_further()
    {}
    let fail = |error: io::Error| Err(Notice::failure(source, &error));
    if content.ahead().starts_with(b"PK") {
        content.peek(BLOCK);
    }
    let document = document(source, content.ahead());
    if let (Some(format), Some(extractor), true) = (document, &files.documents, source.is_wanted()) {
        let Extracted { text, gap, hidden_letters, pages, .. } = match extract(extractor, format, content) {
            Ok(extracted) => extracted,
            Err(error) => return each(fail(error)),
        };
        if hidden_letters > 0 {
            each(Err(Notice::remark(
                source,
                format_args!("letters that a reader would not see are left out: {hidden_letters}"),
            )))?;
        }
        each(Ok(Arc::new(stored.extracted(text, &pages))))?;
        return gap.map_or(Continue(()), |gap| each(fail(io::Error::other(gap))));
    }
    let mut archive = Archive::detect(content.ahead()).filter(|_| document.is_none());
    if files.archives && archive.is_none() && document.is_none() {
        if let Some(cause) = archive::unread(content.ahead()) {
            return each(fail(io::Error::other(cause)));
        }
        if let Some(len) = Archive::launcher_len(&mut content) {
            let launcher = Launcher(Arc::new(Mutex::new(Some(content.take(len)))));
            if source.is_wanted() {
                each(Ok(Arc::new(stored.holding(source.clone(), launcher.clone()))))?;
            }
            (content, archive) = (launcher.finish(), Some(Archive::Zip));
        }
    }
    match (archive, files.archives) {
        (Some(_), true) if source.members().len() == MOST_NESTED => each(fail(io::Error::other(format!(
            "not opened: archives are nested past the limit of {MOST_NESTED}"
        )))),
        (Some(archive), true) => archive.read(content, &files.threads, |member| match member {
            Ok((name, member)) => {
                match files.names.admit_member(&name, source.is_wanted() && !source.is_stdin()) {
                    Some(is_wanted) => {
                        unpack(stored.holding(source.member(&name, is_wanted), member), files, each)
                    }
                    None => Continue(()),
                }
            }
            Err(error) => each(fail(error)),
        }),
        _ if !source.is_wanted() => Continue(()),
        _ if stored.size().is_some() => {
            stored.progress();
            each(stored.seek(0).map_or_else(fail, |()| Ok(stored.clone())))
        }
        _ => each(Ok(Arc::new(stored.holding(source.clone(), content)))),
    }
}

/// What stands before a zip. It is a text of its own, and the zip is read on from where it ends.
#[derive(Clone)]
struct Launcher<'a>(Arc<Mutex<Option<io::Take<Content<'a>>>>>);

impl<'a> Launcher<'a> {
    fn finish(self) -> Content<'a> {
        let mut rest = lock(&self.0).take().expect("it is finished once");
        // After an error the zip is found to be cut off.
        let _ = io::copy(&mut rest, &mut io::sink());
        rest.into_inner()
    }
}

impl Read for Launcher<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        lock(&self.0).as_mut().map_or(Ok(0), |content| content.read(buffer))
    }
}

/// A web page is searched as the text it is.
pub(super) fn document(source: &Source, head: &[u8]) -> Option<Format> {
    let name = source.members().last().map_or(source.path(), |member| member);
    Format::of(name, head).filter(|&format| format != Format::Html)
}

fn extract(extractor: &Extractor, format: Format, content: Content) -> io::Result<Extracted> {
    let mut bytes = Vec::new();
    content.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    extractor.extract(format, &bytes).map_err(io::Error::other)
}

fn is_line(head: &[u8]) -> bool {
    head.contains(&b'\n') && !head.contains(&0)
}
