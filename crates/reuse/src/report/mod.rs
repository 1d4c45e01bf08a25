//! The HTML report: a fixed page, its style and scripts, and the findings as JSON.
//!
//! Users' text reaches the page only inside that JSON, and the scripts only ever make text nodes of it.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::{Citation, Comparer, Comparison, Excerpts};

const PAGE: &str = include_str!("page.html");
const STYLE: &str = concat!(include_str!("look.css"), include_str!("style.css"));
const SCRIPTS: [&str; 9] = [
    include_str!("address.js"),
    include_str!("common.js"),
    include_str!("list.js"),
    include_str!("filter.js"),
    include_str!("matrix.js"),
    include_str!("pair.js"),
    include_str!("document.js"),
    include_str!("groups.js"),
    include_str!("overview.js"),
];

/// Room for every pair of 300 essays, in a page that still opens at once.
const MAX_PAIRS: usize = 50_000;
const MAX_PASSAGES: usize = 1_000_000;

/// A document, as a [`Report`] shows it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// Its path, or another name.
    pub name: String,
    /// The text that was compared.
    pub text: &'a str,
    /// If these were compared in its place, `text` is their whole source.
    pub excerpts: Option<&'a Excerpts>,
    /// Whether some of the document could not be read.
    pub is_partial: bool,
    /// Facts for the reader to know, such as that it has hidden text.
    pub notes: Vec<String>,
    /// The text that it hides.
    pub hidden_text: &'a str,
}

impl<'a> Entry<'a> {
    /// A document that was read in full.
    pub fn new(name: impl Into<String>, text: &'a str) -> Self {
        Self { name: name.into(), text, ..Self::default() }
    }
}

/// One HTML page that needs no other file: the pairs, their groups, and the passages side by side.
///
/// ```
/// use igla_reuse::{Comparer, Document, Entry, Report};
///
/// let (comparer, texts) = (Comparer::new().min_words(3), ["one two three four", "zero one two three"]);
/// let found = comparer.compare(texts.map(Document::new))?;
/// let mut page = Vec::new();
/// Report::new(&comparer, &found, [Entry::new("Ann", texts[0]), Entry::new("Bob", texts[1])]).write(&mut page)?;
/// # assert!(page.starts_with(b"<!doctype html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report<'a> {
    settings: &'a Comparer,
    comparison: &'a Comparison,
    documents: Vec<Entry<'a>>,
    /// The number of the first source, if documents were compared against sources.
    pub first_source: Option<usize>,
    /// How many more sources were checked. They share nothing, and have no entry.
    pub unlisted_sources: usize,
    /// Whether the documents were in groups.
    pub is_grouped: bool,
    /// The names of the templates.
    pub templates: Vec<String>,
    /// The name of each file that was not read in full, and the cause.
    pub problems: Vec<(String, String)>,
    /// The name of a file, and something to know about how it was read, such as that its encoding is a guess.
    pub file_remarks: Vec<(String, String)>,
    /// Sentences for the top of the page. They stay when names are hidden.
    pub remarks: Vec<String>,
}

impl<'a> Report<'a> {
    /// Every report has this within its first 256 bytes.
    pub const SIGNATURE: &'static str = r#"<meta name="generator" content="igla reuse">"#;

    /// The report of what `settings` found in `documents`, which are in the order compared.
    pub fn new(
        settings: &'a Comparer,
        comparison: &'a Comparison,
        documents: impl IntoIterator<Item = Entry<'a>>,
    ) -> Self {
        let (first_source, unlisted_sources, is_grouped, templates, problems, file_remarks, remarks) =
            Default::default();
        Self {
            settings,
            comparison,
            documents: Vec::from_iter(documents),
            first_source,
            unlisted_sources,
            is_grouped,
            templates,
            problems,
            file_remarks,
            remarks,
        }
    }

    /// Writes the page. It holds the text of every entry in a listed pair.
    pub fn write(&self, mut file: impl Write) -> io::Result<()> {
        if self.documents.len() != self.comparison.documents.len() {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a report needs one entry for each document",
            ));
        }
        // No `<` may stand in a script element's data, or a text could close it.
        let data = self.data().to_string().replace('<', "\\u003c");
        let (head, rest) = PAGE.split_once("/*style*/").expect("the page has a place for it");
        let (body, rest) = rest.split_once("/*data*/").expect("the page has a place for it");
        let (between, end) = rest.split_once("/*scripts*/").expect("the page has a place for it");
        let mut parts = [head, STYLE, body, &data, between].into_iter().chain(SCRIPTS).chain([end]);
        parts.try_for_each(|part| file.write_all(part.as_bytes()))
    }

    fn data(&self) -> Value {
        let Self { settings, comparison, .. } = self;
        let mut passages = 0;
        let fitting = comparison.pairs.iter().take(MAX_PAIRS).take_while(|pair| {
            let has_room = passages < MAX_PASSAGES;
            passages += pair.passages.len();
            has_room
        });
        let listed = &comparison.pairs[..fitting.count()];
        let mut remarks = self.remarks.clone();
        if listed.len() < comparison.pairs.len() {
            let (listed, all) = (listed.len(), comparison.pairs.len());
            remarks.push(format!("This page holds the {listed} pairs with the highest shares, of {all}; the CSV lists them all."));
        }

        // A text that cannot be opened beside another stays out of the file.
        let mut is_listed = vec![false; self.documents.len()];
        listed.iter().for_each(|pair| (is_listed[pair.a], is_listed[pair.b]) = (true, true));
        let documents = self.documents.iter().zip(&comparison.documents).zip(is_listed);
        let documents = documents.map(|((document, summary), is_listed)| {
            json!({
                "path": document.name,
                "words": summary.words,
                "shared": summary.shared_words,
                "partial": document.is_partial,
                "notes": document.notes,
                "hidden": document.hidden_text,
                "text": if is_listed { document.text } else { "" },
            })
        });
        let in_text =
            |document: usize, at| self.documents[document].excerpts.map_or(at, |it| it.offset(at) as usize);
        let changed = listed.iter().filter(|_| settings.max_gap > 0).map(|pair| {
            json!([(0, pair.a), (1, pair.b)].map(|(side, document)| {
                Vec::from_iter(pair.changed[side].iter().flatten().map(|&at| in_text(document, at as usize)))
            }))
        });
        // Rows of bare numbers keep the file small; `common.js` gives them their names.
        let pairs = listed.iter().map(|pair| {
            let mut row =
                vec![pair.a, pair.b, pair.a_shared_words, pair.b_shared_words, pair.passages_capped.into()];
            for passage in &pair.passages {
                let (a, b) = (passage.a_range(), passage.b_range());
                let [a_start, a_end] = [a.start, a.end].map(|at| in_text(pair.a, at));
                let [b_start, b_end] = [b.start, b.end].map(|at| in_text(pair.b, at));
                let [in_a, in_b] = passage.citations.map(|citation| match citation {
                    None => 0,
                    Some(Citation::Quotation) => 1,
                    Some(Citation::References) => 2,
                });
                row.extend([a_start, a_end, b_start, b_end, passage.words(), in_a + 3 * in_b]);
            }
            row
        });
        json!({
            "version": env!("CARGO_PKG_VERSION"),
            "minWords": settings.min_words,
            "minShare": settings.min_share,
            "maxGap": settings.max_gap,
            "discountQuoted": settings.discount_quoted,
            "discountCommon": settings.discount_common,
            "groupByFolder": self.is_grouped,
            "templates": self.templates,
            "firstSource": self.first_source,
            "unlistedSources": self.unlisted_sources,
            "remarks": remarks,
            "problems": self.problems,
            "fileRemarks": self.file_remarks,
            "changed": Value::from_iter(changed),
            "documents": Value::from_iter(documents),
            "pairs": Value::from_iter(pairs),
        })
    }
}
