//! What is held of a source.

use std::fmt::Write;
use std::ops::Range;

/// The parts of a source that a [`Sieve`](crate::Sieve) has kept, and what it has counted of the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Excerpts {
    /// The parts, with a line such as `[… 250 words …]` in place of each omission.
    text: String,
    /// Each part's bytes in `text`, and where it begins in the source.
    parts: Vec<(Range<usize>, u64)>,
    /// How many words were left out before each part, and after the last.
    omitted: Vec<usize>,
    omitted_last: usize,
    /// The source's bytes and words.
    pub(crate) len: u64,
    pub(crate) words: usize,
    pub(crate) mixed_words: usize,
    pub(crate) invisible_characters: usize,
}

impl Excerpts {
    /// Whether nothing was kept, so that the source shares no passage with any document.
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// The parts, with a line that says how many words each omission has. If nothing is left out, it is the source's text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the source that each part is.
    pub fn parts(&self) -> impl Iterator<Item = Range<u64>> {
        self.parts.iter().map(|(bytes, start)| *start..start + bytes.len() as u64)
    }

    /// Where a byte of [`text`](Self::text), or the end of a part, is in the source.
    pub fn offset(&self, at: usize) -> u64 {
        let part = self.parts[..self.parts.partition_point(|(bytes, _)| bytes.start <= at)].last();
        part.map_or(0, |(bytes, start)| start + (at.min(bytes.end) - bytes.start) as u64)
    }

    /// How many words the source has.
    pub fn words(&self) -> usize {
        self.words
    }

    /// Adds the excerpts of the source's next piece.
    #[doc(hidden)]
    pub fn append(&mut self, next: &Self) {
        for ((bytes, start), &omitted) in next.parts.iter().zip(&next.omitted) {
            self.omit(omitted);
            self.keep(self.len + start, &next.text[bytes.clone()]);
        }
        self.omit(next.omitted_last);
        self.len += next.len;
        self.words += next.words;
        self.mixed_words += next.mixed_words;
        self.invisible_characters += next.invisible_characters;
    }

    /// Adds the bytes from `start` of the source on.
    pub(crate) fn keep(&mut self, start: u64, text: &str) {
        match self.parts.last_mut() {
            Some((bytes, own)) if *own + bytes.len() as u64 == start => bytes.end += text.len(),
            _ => {
                self.mark_omission();
                self.parts.push((self.text.len()..self.text.len() + text.len(), start));
                self.omitted.push(std::mem::take(&mut self.omitted_last));
            }
        }
        self.text.push_str(text);
    }

    /// Adds words that are left out.
    pub(crate) fn omit(&mut self, words: usize) {
        self.omitted_last += words;
        if !self.is_empty() && words > 0 {
            self.mark_omission();
        }
    }

    fn mark_omission(&mut self) {
        self.text.truncate(self.parts.last().map_or(0, |(bytes, _)| bytes.end));
        let before = if self.is_empty() { "" } else { "\n\n" };
        let _ = match self.omitted_last {
            0 => write!(self.text, "{before}"),
            1 => write!(self.text, "{before}[… 1 word …]\n\n"),
            words => write!(self.text, "{before}[… {words} words …]\n\n"),
        };
    }

    /// The bytes of `text` that are in no part.
    pub(crate) fn omissions(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.parts.iter().map(|(bytes, _)| bytes.end));
        starts
            .zip(self.parts.iter().map(|(bytes, _)| bytes.start).chain([self.text.len()]))
            .map(|(a, b)| a..b)
    }

    pub(crate) fn words_left_out(&self) -> usize {
        self.omitted.iter().sum::<usize>() + self.omitted_last
    }
}
