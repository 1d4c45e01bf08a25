//! What to say of a text that is searched as it is stored, though it reads otherwise.

use igla::Matcher;

use super::archive::{self, Archive};
use super::unpack::document;
use super::{Compression, Decoding, Stored};
use crate::{Cause, Files, Notice, NoticeKind, Source};

/// The signature, and the first byte of the header that follows it. A table may begin with the gene PAR1.
pub(crate) fn is_parquet(head: &[u8]) -> bool {
    head.starts_with(b"PAR1\x15")
}

/// The remark for an input that begins with `head` and is taken as it is, though its text is packed or marked up.
pub(crate) fn unopened(source: &Source, head: &[u8], files: &Files, is_rewritten: bool) -> Option<Notice> {
    if matches!(files.decoding, Decoding::Raw | Decoding::Bytes) {
        return None;
    }
    let is_named_tar = || {
        let ends = |name: &std::path::Path, end| name.extension().is_some_and(|own| own == end);
        ends(source.path(), "tgz") || source.path().file_stem().is_some_and(|stem| ends(stem.as_ref(), "tar"))
    };
    if is_parquet(head) {
        let message = "it is Parquet, which is packed: a search of its bytes misses matches";
        return Some(Notice::remark(source, message).because(Cause::Parquet))
            .filter(|_| !is_rewritten && files.records.fields.is_empty());
    }
    if let Some(cause) = archive::unread(head) {
        return Some(Notice::remark(source, format_args!("taken as bytes: {cause}")))
            .filter(|_| files.decompresses());
    }
    let is_packed = Compression::detect(head).is_some();
    let (what, cause) = if document(source, head).is_some() {
        ("a document", Cause::Document)
    } else if Archive::detect(head).is_some() || (is_packed && is_named_tar()) {
        ("an archive", Cause::Archive)
    } else if is_packed && files.keeps_packed {
        ("compressed", Cause::Compressed)
    } else {
        return None;
    };
    Some(match is_rewritten {
        true => Notice::remark(
            source,
            format_args!("it is {what}, taken as bytes: matches may be missed, and a change may break it"),
        ),
        false => Notice::new(source, NoticeKind::Unopened, "searched as bytes").because(cause),
    })
}

/// The note for JSON Lines that is searched as it is stored, if its escapes could change the answer.
pub(crate) fn unescaped(
    stored: &Stored<'_>,
    head: &[u8],
    files: &Files,
    (matcher, is_rewritten): (&Matcher, bool),
) -> Option<Notice> {
    let (source, settings) = (stored.source(), &files.records);
    let name = source.members().last().map_or(source.name(), |member| member.as_os_str().as_encoded_bytes());
    // The last ending may be that of a compression.
    let mut endings = name.rsplitn(3, |&byte| byte == b'.').take(2);
    let is_named = name.contains(&b'.')
        && endings.any(|end| end.eq_ignore_ascii_case(b"jsonl") || end.eq_ignore_ascii_case(b"ndjson"));
    let is_json = is_named || ((source.is_stdin() || stored.is_live()) && head.starts_with(b"{\""));
    let is_as_stored = settings.fields.is_empty()
        && !settings.escapes.any()
        && !matches!(files.decoding, Decoding::Raw | Decoding::Bytes);
    // PHP escapes `/`, Go the signs of HTML, and .NET some more.
    let may_be_escaped =
        |byte| matches!(byte, ..b' ' | b'"' | b'\\' | b'/' | b'<' | b'>' | b'&' | b'\'' | b'+' | 0x7f..);
    (is_json && is_as_stored && (is_rewritten || matcher.wants_words() || matcher.ignores_more_than_case() || matcher.holds(may_be_escaped))).then(|| {
        let message = "JSON is searched as it is stored, where an escape such as \\n or \\u00eb can hide a match or fake one";
        Notice::new(source, NoticeKind::Unopened, message).because(Cause::JsonEscapes)
    })
}
