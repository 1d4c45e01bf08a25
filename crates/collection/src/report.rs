//! The findings, as `igla-reuse` needs them for its page.

use std::io::{self, Write};

use igla_files::Escaped;
use igla_reuse::{Entry, Report};

use crate::Findings;

impl Findings<'_> {
    /// Writes the report, one page that needs no other file.
    pub fn write_report(&self, file: impl Write) -> io::Result<()> {
        let Self { check, comparer, collection, comparison } = self;
        let entries = collection.documents.iter().enumerate().map(|(number, document)| {
            let mut entry = Entry::new(document.source.to_string(), document.text.as_str());
            if !document.text.whole.is_empty() {
                (entry.text, entry.excerpts) = (document.text.body(), document.text.excerpts.as_ref());
            }
            (entry.is_partial, entry.notes) = (document.text.gap.is_some(), self.notes(number));
            entry.hidden_text = &document.text.hidden_text;
            entry
        });
        let mut report = Report::new(comparer, comparison, entries);
        report.first_source = collection.first_source;
        report.unlisted_sources = collection.unshared.unlisted;
        report.is_grouped = check.group_by_folder;
        report.templates.extend(collection.templates.iter().map(|template| template.source.to_string()));
        report.problems.extend(
            collection
                .problems
                .iter()
                .map(|own| (own.source.to_string(), Escaped(own.cause.as_bytes()).to_string())),
        );
        report.file_remarks.extend(
            collection
                .notices
                .iter()
                .map(|notice| (notice.source().to_string(), check.listener.describe(notice))),
        );
        report.remarks = self.caps();
        report.write(file)
    }
}
