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
    /// The first 2,000 bytes or so of what was left out, with a space between its pieces.
    pub hidden_text: String,
    /// For a PDF or slides: each offset in `text` at which the page changes, and its number from 1. Pages come again where
    /// their margins and notes follow the body.
    pub pages: Vec<(usize, usize)>,
}

/// What a reader would not see of a document.
#[derive(Default)]
pub(crate) struct Hidden {
    pub letters: usize,
    pub text: String,
}

impl Hidden {
    const MOST_BYTES: usize = 2000;

    /// Adds a piece, which `is_apart` from the last one or goes on from it.
    pub fn push(&mut self, piece: &str, is_apart: bool) {
        self.letters += piece.chars().filter(|c| c.is_alphanumeric()).count();
        for c in is_apart.then_some(' ').into_iter().chain(piece.chars()) {
            if self.text.len() >= Self::MOST_BYTES {
                break;
            }
            if !c.is_whitespace() {
                self.text.push(c);
            } else if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
        }
    }

    pub fn append(&mut self, other: &Self) {
        let letters = self.letters + other.letters;
        self.push(&other.text, true);
        self.letters = letters;
    }

    /// Puts it into what was read.
    pub fn add_to(self, extracted: Extracted) -> Extracted {
        let hidden_text = if self.letters > 0 { self.text.trim_end().into() } else { String::new() };
        Extracted { hidden_letters: self.letters, hidden_text, ..extracted }
    }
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
