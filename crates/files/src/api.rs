//! The API: paths and options in, lines or occurrences out.

use std::io;
use std::path::PathBuf;

use igla::Matcher;
use igla_documents::Extractor;

use crate::delivery::{Delivery, Line, Occurrence, Sink};
use crate::encoding::Encoding;
use crate::input::{Decoding, Reading};
use crate::lines::{self, Selection, Selector};
use crate::occurrences::{self, Collector};
use crate::pool::Threads;
use crate::scan::Scan;
use crate::walk::{Names, Walk};

/// Files and folders to search, and how to read them.
///
/// Results come in the order of the paths, each folder depth first and sorted by name, on any number of threads.
/// Compressed files are unpacked. The encoding of a text that is not UTF-8 is guessed, and named in a notice.
#[derive(Clone, Debug)]
#[must_use]
pub struct Files {
    paths: Vec<PathBuf>,
    names: Names,
    gitignore: bool,
    archives: bool,
    line_numbers: bool,
    scan: Scan,
}

impl Files {
    /// `-` is standard input. Within folders, links are not followed.
    pub fn new(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        let paths = paths.into_iter().map(Into::into).collect();
        Self {
            paths,
            names: Names::default(),
            gitignore: false,
            archives: false,
            line_numbers: false,
            scan: Scan::default(),
        }
    }

    /// Takes files whose name matches `glob`. Of all the globs, the last that matches decides; if none does, the
    /// opposite of the first.
    pub fn include(mut self, glob: &str) -> Self {
        self.names.include(glob.as_bytes());
        self
    }

    /// Skips files whose name matches `glob`.
    pub fn exclude(mut self, glob: &str) -> Self {
        self.names.exclude(glob.as_bytes());
        self
    }

    /// Skips folders whose name matches `glob`.
    pub fn exclude_dir(mut self, glob: &str) -> Self {
        self.names.exclude_folder(glob.as_bytes());
        self
    }

    /// Skips `.git` and whatever git is told to ignore.
    pub fn gitignore(self, yes: bool) -> Self {
        Self { gitignore: yes, ..self }
    }

    /// Opens zip and tar files as folders, nested ones too.
    pub fn archives(self, yes: bool) -> Self {
        Self { archives: yes, ..self }
    }

    /// Searches PDF, office and notebook files as the text that `extractor` gives.
    pub fn documents(mut self, extractor: Extractor) -> Self {
        self.scan.reading.documents = Some(extractor);
        self
    }

    /// The encoding of texts that have no byte-order mark.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.scan.reading.decoding = Decoding::Named(encoding);
        self
    }

    /// Takes files as the bytes they are, with no decompression and no decoding, in place of any encoding.
    pub fn raw(mut self) -> Self {
        self.scan.reading.decoding = Decoding::Raw;
        self
    }

    /// The number of threads, from 1 to 1,024. The default is one for each core, up to 12.
    pub fn threads(mut self, count: usize) -> Self {
        self.scan.reading.threads = Threads::new(Some(count));
        self
    }

    /// Gives occurrences their line and column. Lines always have their number.
    pub fn line_numbers(self, yes: bool) -> Self {
        Self { line_numbers: yes, ..self }
    }

    /// Lets a large file be searched in place, which is faster for a few patterns. This installs a handler for
    /// SIGBUS, for a file that shrinks meanwhile.
    pub fn map_large_files(mut self, yes: bool) -> Self {
        self.scan.may_map = yes;
        self
    }

    /// Gives `sink` each line in which a match starts. Binary files are searched like any other.
    ///
    /// # Errors
    /// The first that the sink returns. Unless it says otherwise, that includes an input that cannot be read.
    pub fn lines(&self, matcher: &Matcher, sink: impl Sink<Line>) -> io::Result<()> {
        let wanted = lines::Wanted::Lines(lines::Detail { numbers: true, ..lines::Detail::default() });
        let (selector, delivery) = (
            Selector::new(matcher.clone(), Selection { wanted, ..Selection::default() }),
            Delivery::new(sink),
        );
        self.scan(matcher).run(self.walk(), &delivery, |job, stored| {
            selector.read(job, stored, &mut delivery.journal(stored.source())).error.map_or(Ok(()), Err)
        });
        delivery.result()
    }

    /// Gives `sink` each match under the matcher's rule, however long the lines are.
    ///
    /// # Errors
    /// As for [`lines`](Self::lines).
    pub fn occurrences(&self, matcher: &Matcher, sink: impl Sink<Occurrence>) -> io::Result<()> {
        let detail =
            occurrences::Detail { line_and_column: self.line_numbers, ..occurrences::Detail::default() };
        let (collector, delivery) =
            (Collector::new(matcher, occurrences::Wanted::Each(detail), None), Delivery::new(sink));
        self.scan(matcher).run(self.walk(), &delivery, |job, stored| {
            let mut journal = delivery.journal(stored.source());
            collector.read(job, stored, |found, out| journal.occurrence(out, found)).error.map_or(Ok(()), Err)
        });
        delivery.result()
    }

    fn scan(&self, matcher: &Matcher) -> Scan {
        let archives = self.archives.then(|| self.names.clone());
        Scan {
            reading: Reading { sought: Some(matcher.clone()), archives, ..self.scan.reading.clone() },
            ..self.scan.clone()
        }
    }

    fn walk(&self) -> impl Iterator<Item = Result<crate::Source, crate::Notice>> + Send + use<> {
        // With no operand a walk would read standard input.
        let walk = Walk::new(&self.paths)
            .names(self.names.clone())
            .gitignore(self.gitignore)
            .archives(self.archives);
        walk.take(if self.paths.is_empty() { 0 } else { usize::MAX })
    }
}
