//! The settings of a comparison.

/// Compares documents.
///
/// Memory is linear in the words and in what is listed. So is time on real documents, including those that all
/// share some text or repeat themselves; the worst case, many long documents made of a handful of words, costs
/// the length of a document for each pair.
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparer {
    pub(crate) min_words: usize,
    pub(crate) min_share: f64,
    pub(crate) max_gap: usize,
    pub(crate) max_pairs: usize,
    pub(crate) max_passages: Option<usize>,
    pub(crate) mark_citations: bool,
    pub(crate) discount_quoted: bool,
    pub(crate) discount_common: Option<usize>,
    pub(crate) threads: usize,
    pub(crate) templates: Vec<String>,
}

impl Default for Comparer {
    fn default() -> Self {
        Self::new()
    }
}

impl Comparer {
    /// The default of [`min_words`](Self::min_words).
    pub const DEFAULT_MIN_WORDS: usize = 8;
    /// The default of [`max_pairs`](Self::max_pairs).
    pub const DEFAULT_MAX_PAIRS: usize = 1_000_000;
    /// The most that [`max_gap`](Self::max_gap) may be. Time and memory grow with it.
    pub const WIDEST_GAP: usize = 20;

    /// The default settings.
    pub fn new() -> Self {
        Self {
            min_words: Self::DEFAULT_MIN_WORDS,
            min_share: 0.0,
            max_pairs: Self::DEFAULT_MAX_PAIRS,
            max_gap: 0,
            max_passages: None,
            mark_citations: false,
            discount_quoted: false,
            discount_common: None,
            threads: 1,
            templates: Vec::new(),
        }
    }

    /// Sets the length of the shortest passage: at least 1.
    pub fn min_words(self, min_words: usize) -> Self {
        Self { min_words, ..self }
    }

    /// Lets a passage go on over up to this many changed, added or dropped words at a time. Only the equal words are
    /// shared, and [`min_words`](Self::min_words) of them must be in runs of three or more. By default it is 0.
    pub fn max_gap(self, max_gap: usize) -> Self {
        Self { max_gap, ..self }
    }

    /// Finds out how each passage [is cited](crate::Passage::citation), which takes one more pass over the texts.
    pub fn mark_citations(self, mark_citations: bool) -> Self {
        Self { mark_citations, ..self }
    }

    /// Treats each document's [quotations and references](crate::Citation) like the words of a template.
    pub fn discount_quoted(self, discount_quoted: bool) -> Self {
        Self { discount_quoted, ..self }
    }

    /// Treats a passage that more than this many documents hold like a template. A group counts as one document.
    pub fn discount_common(self, most_documents: usize) -> Self {
        Self { discount_common: Some(most_documents), ..self }
    }

    /// Works on this many threads; by default on the caller's alone. The result is the same.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.clamp(1, 64), ..self }
    }

    /// Lists a pair only if one of its shares is at least this fraction, from 0 to 1.
    pub fn min_share(self, min_share: f64) -> Self {
        Self { min_share, ..self }
    }

    /// Lists at most this many pairs, those with the highest shares.
    pub fn max_pairs(self, max_pairs: usize) -> Self {
        Self { max_pairs, ..self }
    }

    /// Lists at most this many passages for each pair. A pair with more gets a choice of them that holds every
    /// shared word of both documents or, if even those are too many, the longest of that choice.
    ///
    /// By default the pair in place *n* may list 2,000,000 / *n* passages, within the bounds 20 and 10,000.
    pub fn max_passages(self, max_passages: usize) -> Self {
        Self { max_passages: Some(max_passages), ..self }
    }

    /// Adds a text that every document may contain, such as the assignment. Words in a passage shared with a
    /// template are part of no other passage; they still count towards their document's length.
    pub fn template(mut self, text: impl Into<String>) -> Self {
        self.templates.push(text.into());
        self
    }
}
