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
}
