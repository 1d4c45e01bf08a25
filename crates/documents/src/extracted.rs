//! What a reader gives.

/// What was read from a document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The text, with an empty line between paragraphs.
    pub text: String,
    /// How many bytes of `text` are the document proper. After them come a PDF's page numbers and the repeats of its
    /// running heads, which in their places would cut every sentence that runs over a page's end.
    pub body_len: usize,
    /// What part of the document could not be read, in one line.
    pub gap: Option<String>,
    /// How many letters and digits were left out because a reader would not see them.
    pub hidden_letters: usize,
    /// For a PDF or slides: each offset in `text` at which the page changes, and its number from 1. Pages come again where
    /// their margins and notes follow the body.
    pub pages: Vec<(usize, usize)>,
}

impl Extracted {
    /// Takes the characters that pass a test off the start of the text.
    pub(crate) fn trim_start(&mut self, is_padding: impl Fn(char) -> bool) {
        let len = self.text.len() - self.text.trim_start_matches(is_padding).len();
        self.text.drain(..len);
        self.pages.iter_mut().for_each(|(start, _)| *start = start.saturating_sub(len));
    }

    /// Puts the text of another after this one's, with its pages.
    pub(crate) fn append(&mut self, other: &Self) {
        let len = self.text.len();
        self.pages.retain(|&(start, _)| start < len);
        self.pages.extend(other.pages.iter().map(|&(start, page)| (len + start, page)));
        self.text += &other.text;
    }

    /// Adds a line of a page.
    #[cfg(feature = "pdf")]
    pub(crate) fn push_line(&mut self, page: usize, line: &str) {
        if self.pages.last().is_none_or(|&(_, last)| last != page) {
            self.pages.push((self.text.len(), page));
        }
        self.text.extend([line, "\n"]);
    }
}
