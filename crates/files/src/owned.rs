//! The two simplest searches, whose results own their text.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use igla::Matcher;

use crate::lines::{self, LineRef};
use crate::{Files, Input, Out, Sink, Source, occurrences};

/// A line that holds a match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// Its input.
    pub source: Arc<Source>,
    /// From 1.
    pub number: u64,
    /// Where it begins in the file; for a compressed file, a member or a document, in its content.
    pub offset: u64,
    /// Without its LF. It is UTF-8, unless the file is binary or damaged.
    pub text: Vec<u8>,
}

/// A match in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Occurrence {
    /// Its input.
    pub source: Arc<Source>,
    /// The pattern's 0-based place in the list.
    pub pattern: usize,
    /// Its bytes in the file; for a compressed file, a member or a document, in its content.
    pub offsets: Range<u64>,
    /// From 1, the column in characters; only after [`Files::line_numbers`](crate::Files::line_numbers).
    pub line_and_column: Option<(u64, u64)>,
    /// What matched, decoded.
    pub text: Vec<u8>,
}

impl Files {
    /// Gives `sink` each line in which a match starts. Binary files are searched like any other.
    ///
    /// # Errors
    /// The first that the sink returns. Unless it says otherwise, that includes an input that cannot be read.
    pub fn lines(&self, matcher: &Matcher, sink: impl Sink<Line>) -> io::Result<()> {
        let searcher = lines::Searcher::new(matcher, lines::Options { numbers: true, ..Default::default() });
        self.search(self.walk(), sink, |text| {
            let source = Arc::new(text.source().clone());
            searcher.search(text, &mut |out: &mut Out<'_, Line>, line: &LineRef<'_>| {
                let (number, offset, text) = (line.number, line.offset(0), &line.text[..line.text.len() - 1]);
                out.push_holding(
                    Line { source: source.clone(), number, offset, text: text.into() },
                    text.len(),
                );
            });
            Ok(())
        })
    }

    /// Gives `sink` each match under the matcher's rule, however long the lines are.
    ///
    /// # Errors
    /// As for [`lines`](Self::lines).
    pub fn occurrences(&self, matcher: &Matcher, sink: impl Sink<Occurrence>) -> io::Result<()> {
        self.occurrences_in(self.walk(), matcher, sink)
    }

    /// The same in other inputs than the paths, such as a slice.
    ///
    /// # Errors
    /// As for [`lines`](Self::lines).
    pub fn occurrences_in<'a>(
        &self,
        inputs: impl IntoIterator<Item: Into<Input<'a>>, IntoIter: Send>,
        matcher: &Matcher,
        sink: impl Sink<Occurrence>,
    ) -> io::Result<()> {
        let options = occurrences::Options { line_and_column: self.line_numbers, ..Default::default() };
        let searcher = occurrences::Searcher::new(matcher, options);
        self.search(inputs, sink, |text| {
            let source = Arc::new(text.source().clone());
            searcher.search(text, |batch, out| {
                for found in batch {
                    let (source, text) = (source.clone(), found.matched().to_vec());
                    let (occurrences::OccurrenceRef { pattern, offsets, line_and_column, .. }, len) =
                        (found, text.len());
                    out.push_holding(Occurrence { source, pattern, offsets, line_and_column, text }, len);
                }
            });
            Ok(())
        })
    }
}
