//! What is to be compared, and how.

use std::io;

use igla_documents::Extractor;
use igla_files::{Column, Encoding, FileId, Files, Input, Source};
use igla_reuse::{Comparer, Document};

use crate::read::Reader;
use crate::{Collection, Findings, Listener, Origin, Text};

/// Some files, and what is compared of each.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    /// Where they are.
    pub origin: Origin<'a>,
    /// If there are any, each record of a table or of JSON Lines is a text, made of these cells.
    pub fields: &'a [Column],
}

/// One comparison of documents with each other, or with sources.
pub struct Check<'a> {
    /// The essays or answers.
    pub documents: Inputs<'a>,
    /// If there are any, the documents are compared with these alone. Documents may be among them.
    pub sources: Vec<Inputs<'a>>,
    /// What every document may hold, such as the assignment.
    pub templates: Origin<'a>,
    /// How texts are compared. The next two fields replace its own settings of those names.
    pub comparer: Comparer,
    /// The length of the shortest passage.
    pub min_words: usize,
    /// How many threads read and compare.
    pub threads: usize,
    /// Whether the documents of one author are kept from being compared with each other.
    pub group_by_folder: bool,
    /// The globs and ignore rules that choose among the files of a folder or an archive.
    pub files: Files,
    /// Files that are being written, and so are no documents.
    pub outputs: Vec<FileId>,
    /// It reads PDF, office files and pages.
    pub extractor: Extractor,
    /// The encoding of texts that are not UTF-8. Without one it is guessed.
    pub encoding: Option<Encoding>,
    /// The cell that names a record. Without one its line does.
    pub name_field: Option<Column>,
    /// The byte between the cells of a table. Without one the first rows tell.
    pub delimiter: Option<u8>,
    /// Whether the first row of a table is a header, even if no field is given by its name.
    pub has_header: bool,
    /// Whether a report will be written, which shows short sources whole.
    pub has_report: bool,
    /// It hears how the check goes.
    pub listener: &'a dyn Listener,
}

impl<'a> Check<'a> {
    /// The check of some documents against each other, on one thread and with the default settings.
    pub fn new(documents: Inputs<'a>, listener: &'a dyn Listener) -> Self {
        Self {
            documents,
            sources: Vec::new(),
            templates: Origin::Paths(&[]),
            comparer: Comparer::new(),
            min_words: Comparer::DEFAULT_MIN_WORDS,
            threads: 1,
            group_by_folder: false,
            files: Files::default().threads(1),
            outputs: Vec::new(),
            extractor: Extractor::new(),
            encoding: None,
            name_field: None,
            delimiter: None,
            has_header: false,
            has_report: false,
            listener,
        }
    }

    /// Reads and compares. A file that cannot be read is among the findings, and stops nothing.
    ///
    /// # Errors
    /// When a template cannot be read, or there are too many words.
    pub fn run(&self) -> io::Result<Findings<'_>> {
        let collection = Collection::gather(self)?;
        let templates = collection.templates.iter().map(|template| template.text.as_str());
        let comparer = templates.fold(self.comparer(), Comparer::template);
        let all = collection.documents.iter().map(|own| {
            let document =
                own.text.excerpts.as_ref().map_or(Document::new(own.text.as_str()), Document::excerpted);
            let document = own.group.into_iter().fold(document, Document::group);
            own.same_as.into_iter().fold(document, Document::same_as)
        });
        let comparison = match collection.first_source {
            Some(first) => comparer.compare_against(all.clone().take(first), all.skip(first)),
            None => comparer.compare(all),
        };
        Ok(Findings { check: self, comparer, comparison: comparison.map_err(io::Error::other)?, collection })
    }

    /// The texts that would be compared of one document: its own, or those of its members or records.
    pub fn texts(&self, input: Input<'_>) -> Vec<(Source, io::Result<Text>)> {
        let texts = Reader { fields: self.documents.fields, ..Reader::new(self) }.texts(input);
        texts.notices.iter().for_each(|notice| self.listener.notice(notice));
        texts.found
    }

    /// The cells of the first row of a table or a spreadsheet, for a user to choose from. Empty ones at its end are left out.
    ///
    /// # Errors
    /// When it cannot be read as a table.
    pub fn first_row(&self, source: &Source, content: &[u8]) -> io::Result<Vec<String>> {
        Reader::new(self).first_row(source, content)
    }

    /// The settings, without the templates.
    pub(crate) fn comparer(&self) -> Comparer {
        self.comparer.clone().min_words(self.min_words).threads(self.threads)
    }
}
