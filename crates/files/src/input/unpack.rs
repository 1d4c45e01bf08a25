//! Files that hold other texts: archives are opened like folders, and documents give their text.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use igla_documents::{Extracted, Extractor, Format, SIZE_LIMIT};

use super::archive::Archive;
use super::content::Content;
use super::{Compression, Decoding, Reading, Stored};
use crate::{Notice, NoticeKind, Source};

/// How many archives may lie one within another. A zip can be made to hold itself.
const MOST_NESTED: usize = 8;

type Each<'a> = dyn FnMut(Result<Arc<Stored>, Notice>) -> ControlFlow<()> + 'a;

/// Gives `each` the texts that `stored` stands for, until it breaks: itself, unless `reading` says to open what it is.
/// Each must be read before the call returns, or not at all.
pub fn unpack(stored: Stored, reading: &Reading, each: &mut Each<'_>) -> ControlFlow<()> {
    let stored = Arc::new(stored);
    if reading.archives.is_none() && reading.documents.is_none() {
        return each(Ok(stored));
    }
    let (source, mut content) = (stored.source(), Content::new(stored.clone(), reading));
    // A line of text must not wait for a slow pipe to bring more.
    while content.ahead().len() < Format::HEAD
        && !(stored.is_live() && is_line(content.ahead()))
        && content.look_further()
    {}
    let fail = |error: io::Error| Err(Notice::failure(source, &error));
    let document = document(source, content.ahead());
    if let (Some(format), Some(extractor), true) = (document, &reading.documents, source.is_wanted()) {
        let Extracted { text, gap, hidden_letters, .. } = match extract(extractor, format, content) {
            Ok(extracted) => extracted,
            Err(error) => return each(fail(error)),
        };
        if hidden_letters > 0 {
            each(Err(Notice::remark(
                source,
                format_args!("letters that a reader would not see are left out: {hidden_letters}"),
            )))?;
        }
        each(Ok(Arc::new(stored.extracted(text))))?;
        return gap.map_or(Continue(()), |gap| each(fail(io::Error::other(gap))));
    }
    match (Archive::detect(content.ahead()).filter(|_| document.is_none()), &reading.archives) {
        (Some(_), Some(_)) if source.members().len() == MOST_NESTED => each(fail(io::Error::other(format!(
            "not opened: archives are nested past the limit of {MOST_NESTED}"
        )))),
        (Some(archive), Some(names)) => archive.read(content, |member| match member {
            Ok((name, member)) => match names.admit_member(&name, source.is_wanted() && !source.is_stdin()) {
                Some(is_wanted) => {
                    unpack(stored.holding(source.member(&name, is_wanted), member), reading, each)
                }
                None => Continue(()),
            },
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

/// A web page is searched as the text it is.
fn document(source: &Source, head: &[u8]) -> Option<Format> {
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

/// The remark for an input that begins with `head` and is taken as it is, though its text is packed or marked up.
pub(crate) fn unopened(source: &Source, head: &[u8], reading: &Reading) -> Option<Notice> {
    if matches!(reading.decoding, Decoding::Raw | Decoding::Bytes) {
        return None;
    }
    let is_named_tar = || {
        let ends = |name: &std::path::Path, end| name.extension().is_some_and(|own| own == end);
        ends(source.path(), "tgz") || source.path().file_stem().is_some_and(|stem| ends(stem.as_ref(), "tar"))
    };
    let is_packed = Compression::detect(head).is_some();
    let (what, opens) = if document(source, head).is_some() {
        ("a document", "--documents reads the text of this and other documents")
    } else if Archive::detect(head).is_some() || (is_packed && is_named_tar()) {
        ("an archive", "--archives opens this and other zip and tar files")
    } else if is_packed && reading.keeps_packed {
        ("compressed", "--decompress opens this and other compressed files")
    } else {
        return None;
    };
    Some(match reading.is_rewritten {
        true => Notice::remark(
            source,
            format_args!("it is {what}, taken as bytes: matches may be missed, and a change may break it"),
        ),
        false => Notice::new(source, NoticeKind::Unopened, format_args!("searched as bytes; {opens}")),
    })
}
