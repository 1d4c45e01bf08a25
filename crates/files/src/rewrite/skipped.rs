//! Files that cannot be changed in place. Under a mask, it is a failure if one holds what was to be hidden.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};

use super::Rewriter;
use crate::occurrences::{Options, Searcher, Wanted};
use crate::records::Settings;
use crate::{Cause, Files, Notice, NoticeKind, Sink, Source, Text};

#[derive(Default)]
struct Findings {
    has_match: bool,
    /// Why some of the file was not searched.
    unread: Option<String>,
}

impl Sink<()> for &mut Findings {
    fn found(&mut self, (): ()) -> io::Result<ControlFlow<()>> {
        self.has_match = true;
        Ok(Break(()))
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        let is_unopened = notice.kind() == NoticeKind::Unopened && notice.cause() != Cause::JsonEscapes;
        if notice.is_failure() || is_unopened || notice.cause() == Cause::Parquet {
            self.unread.get_or_insert_with(|| notice.message().into());
        }
        Ok(Continue(()))
    }
}

impl Rewriter {
    /// Says that a file is skipped, because it `is` of some kind.
    pub(super) fn skip(&self, text: &mut Text<'_, u8>, is: &str, cause: Cause) -> io::Result<u64> {
        let mut findings = Findings::default();
        if self.is_mask {
            let mut files = text.files.clone().archives(true);
            files.documents.clone_from(&self.extractor);
            findings = self.look_into(text.source(), &files)?;
            // A picture has no fields, and holds no match either.
            if findings.unread.is_some() && files.records.has_records() {
                files.records = Settings { escapes: files.records.escapes, ..Settings::default() };
                findings = self.look_into(text.source(), &files)?;
            }
        }
        let failure = match findings {
            Findings { has_match: true, .. } => format!("holds a match, but is not masked: it is {is}"),
            Findings { unread: Some(_), .. } if cause == Cause::Parquet => {
                format!("not masked or checked: it is {is}")
            }
            Findings { unread: Some(why), .. } => {
                format!("not masked, since it is {is}; it may hold a match: {why}")
            }
            _ => {
                text.out.notice(
                    Notice::remark(text.source(), format_args!("skipped: it is {is}")).because(cause),
                );
                return Ok(0);
            }
        };
        Err(cause.error(io::ErrorKind::Unsupported, failure))
    }

    fn look_into(&self, source: &Source, files: &Files) -> io::Result<Findings> {
        let options = Options { wanted: Wanted::Count, limit: Some(1), ..Options::default() };
        let (searcher, mut findings) = (Searcher::new(&self.matcher, options), Findings::default());
        files.search([source.clone()], &mut findings, |text| {
            if searcher.search(text, |_, _| {}).count > 0 {
                text.out.push(());
                text.out.send();
            }
            Ok(())
        })?;
        Ok(findings)
    }
}
