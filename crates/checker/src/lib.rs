//! `igla reuse` in a browser. The page's worker hands over a request in JSON, and gets events back until the last one.

#[cfg(target_family = "wasm")]
mod exports;
mod request;
mod watcher;

use std::io;
use std::path::Path;

use igla_collection::{Check, Given, Inputs, Origin};
use igla_files::Source;
use igla_reuse::Comparer;
use serde::Serialize;

use request::{Ask, Request};
use watcher::Watcher;

/// What the worker does for the module.
pub trait Page: Sync {
    /// The content of a file.
    ///
    /// # Errors
    /// When the browser can no longer read it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Passes on an event, which is JSON, with the bytes that belong to it.
    fn post(&self, event: &str, bytes: &[u8]);
}

/// What the page hears. `page/job.js` has the other half.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Event<'a> {
    /// The file that would be at fault if the module failed now, if any. `done` files have been read.
    Reading { name: Option<&'a str>, done: usize },
    /// Something to show beside the report.
    Remark { text: &'a str },
    /// Its bytes are the pairs as CSV.
    Csv,
    /// The last event of a check. Its bytes are the report.
    Report,
    /// The last event of a request for a first row.
    Row { cells: &'a [String] },
    /// The last event of a request that failed.
    Failure { text: &'a str },
}

impl Event<'_> {
    fn post(&self, page: &dyn Page, bytes: &[u8]) {
        page.post(&serde_json::to_string(self).expect("an event has only strings and numbers"), bytes);
    }
}

/// Carries out a request.
pub fn respond(request: &[u8], page: &dyn Page) {
    let parsed = serde_json::from_slice(request).map_err(io::Error::other);
    if let Err(error) = parsed.and_then(|request| carry_out(&request, page)) {
        Event::Failure { text: &error.to_string() }.post(page, &[]);
    }
}

fn carry_out(request: &Request, page: &dyn Page) -> io::Result<()> {
    let Request { ask, essays, sources, assignment, settings, refused } = request;
    let read = |path: &Path| page.read(path);
    let [essays, sources, assignment] =
        [essays, sources, assignment].map(|files| Given { files, read: &read });
    let (watcher, fields) = (Watcher::new(page, refused), Vec::from_iter(settings.answers()));
    let documents = Inputs { origin: Origin::Given(essays), fields: &fields };
    let mut check = Check::new(documents, &watcher);
    if *ask == Ask::FirstRow {
        let name = essays.files.first().ok_or_else(|| io::Error::other("there is no table"))?;
        Event::Row { cells: &check.first_row(&Source::file(name), &read(name)?)? }.post(page, &[]);
        return Ok(());
    }

    if !sources.files.is_empty() {
        check.sources.extend((!settings.sources_only).then_some(documents));
        check.sources.push(Inputs { origin: Origin::Given(sources), fields: &[] });
    }
    let comparer = Comparer::new()
        .max_gap(settings.max_gap)
        .discount_quoted(settings.discount_quoted)
        .mark_citations(true);
    check.comparer = settings.discount_common.into_iter().fold(comparer, Comparer::discount_common);
    check.templates = Origin::Given(assignment);
    (check.min_words, check.group_by_folder) = (settings.min_words, settings.group_by_folder);
    (check.name_field, check.has_header, check.has_report) = (settings.names(), settings.has_header, true);

    let findings = check.run().map_err(|error| watcher.with_first_problem(error))?;
    let mut bytes = Vec::new();
    findings.write_csv(&mut bytes)?;
    Event::Csv.post(page, &bytes);
    bytes.clear();
    findings.write_report(&mut bytes)?;
    Event::Report.post(page, &bytes);
    Ok(())
}
