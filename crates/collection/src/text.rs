//! What is held of a document or a source.

use std::borrow::Cow;
use std::io;

use igla_files::{Encoding, Notice, Source};
use igla_reuse::Excerpts;

/// This many sources that share nothing are listed. The others are only counted, so that memory does not grow with them.
const MOST_LISTED: usize = 1000;

/// The text of a document or a source.
#[derive(Clone, Default)]
pub struct Text {
    /// All of it. Of a source, it is held only for the report.
    pub whole: String,
    /// How many bytes at its end are not compared.
    pub(crate) margins: usize,
    /// What is compared of a source.
    pub(crate) excerpts: Option<Excerpts>,
    pub(crate) offsets: Offsets,
    /// Whether it is made of a record's cells.
    pub(crate) is_record: bool,
    /// The legacy code page that plain text was decoded from.
    pub(crate) code_page: Option<Encoding>,
    /// What part of the document could not be read.
    pub gap: Option<String>,
    /// How many letters were left out because a reader does not see them.
    pub hidden_letters: usize,
    pub(crate) hidden_text: String,
    /// What there is to say of how it was read.
    pub notices: Vec<Notice>,
}

impl Text {
    /// What is compared.
    pub(crate) fn as_str(&self) -> &str {
        self.excerpts.as_ref().map_or_else(|| self.body(), Excerpts::text)
    }

    /// What is compared, in the code page that it was decoded from, if any.
    pub(crate) fn encoded(&self) -> Option<Cow<'_, [u8]>> {
        self.code_page?.encode(self.as_str())
    }

    pub(crate) fn body(&self) -> &str {
        &self.whole[..self.whole.len().saturating_sub(self.margins)]
    }

    /// The offset to report for one in what was compared: in the file for plain text, and otherwise in the extracted
    /// text or the cell.
    pub fn reported_offset(&self, at: usize) -> u64 {
        self.offsets.of(self.excerpts.as_ref().map_or(at as u64, |excerpts| excerpts.offset(at)))
    }
}

/// The way from offsets in a text to those in its file, for the parts that are held. Without any step they are the same.
#[derive(Clone, Default)]
pub(crate) struct Offsets(Vec<Step>);

/// From `at` on, each byte of the text takes `width` bytes of the file.
#[derive(Clone)]
struct Step {
    at: u64,
    stored: u64,
    width: u64,
}

impl Offsets {
    /// Places come in ascending order.
    pub fn push(&mut self, at: u64, stored: u64) {
        match self.0.last_mut() {
            Some(last) if last.stored + (at - last.at) * last.width == stored => {}
            Some(last) if last.width == 0 && at == last.at + 1 => last.width = stored - last.stored,
            _ => self.0.push(Step { at, stored, width: 0 }),
        }
    }

    /// Adds those of a piece that begins at `start` of the text.
    pub fn append(&mut self, start: u64, piece: Self) {
        self.0.extend(piece.0.into_iter().map(|step| Step { at: start + step.at, ..step }));
    }

    fn of(&self, at: u64) -> u64 {
        let before = &self.0[..self.0.partition_point(|step| step.at <= at)];
        before.last().map_or(at, |step| step.stored + (at - step.at) * step.width)
    }
}

/// A file, a member of an archive or a record, and its text or why it has none.
pub(crate) type Found = (Source, io::Result<Text>);

/// The sources that share nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Unshared {
    listed: usize,
    /// How many are only counted, and how many of those are too short to hold a passage.
    pub unlisted: usize,
    pub short: usize,
}

impl Unshared {
    /// Whether a text is to be listed. If not, it is counted.
    pub fn lists(&mut self, text: &Text, min_words: usize) -> bool {
        let is_told = text.notices.is_empty() && text.gap.is_none();
        let Some(excerpts) = text.excerpts.as_ref().filter(|it| it.is_empty() && is_told) else {
            return true;
        };
        if self.listed == MOST_LISTED {
            self.count(excerpts, min_words);
            return false;
        }
        self.listed += 1;
        true
    }

    pub fn count(&mut self, excerpts: &Excerpts, min_words: usize) {
        self.unlisted += 1;
        self.short += usize::from(excerpts.words() < min_words);
    }

    pub fn add_unlisted(&mut self, other: Self) {
        self.unlisted += other.unlisted;
        self.short += other.short;
    }
}

/// What one file gives.
#[derive(Default)]
pub(crate) struct Texts {
    pub found: Vec<Found>,
    pub unshared: Unshared,
    /// Those of files of records.
    pub notices: Vec<Notice>,
}

impl From<Found> for Texts {
    fn from(found: Found) -> Self {
        Self { found: vec![found], ..Self::default() }
    }
}
