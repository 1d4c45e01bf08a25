//! A second opinion on guessed code pages.
//!
//! A text with few accents gives the detector little to go on, and a wrong guess cuts a passage at each of them.
//! But here there are other documents: the right code page is the one that makes words which they have too.
//! This is apart from the guesser of `igla-files`, which sees one text and must answer before the next is read.

use std::collections::HashSet;

use igla_files::{Encoding, Notice, Source};

use crate::read::decode;
use crate::text::Text;

/// The Latin code pages, which are the ones easily taken for each other.
const CANDIDATES: &str = "cp1252 cp1250 cp1254 cp1257 iso-8859-2 iso-8859-15 macintosh";

fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    let text = if text.is_ascii() { "" } else { text };
    let lines = text.lines().filter(|line| !line.is_ascii());
    let words = lines.flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    // One letter alone matches by chance too often.
    words.filter(|word| !word.is_ascii() && word.chars().nth(1).is_some())
}

fn candidates() -> impl Iterator<Item = Encoding> {
    CANDIDATES.split(' ').flat_map(str::parse)
}

/// The accented words of the texts whose encoding is sure.
pub(crate) struct Known<'a>(HashSet<&'a str>);

impl<'a> Known<'a> {
    pub fn new(texts: impl Iterator<Item = &'a Text>) -> Self {
        Self(
            texts
                .filter(|text| text.code_page.is_none())
                .flat_map(|text| accented_words(text.as_str()))
                .collect(),
        )
    }

    /// A code page in which `stored` has more of them than in the guessed one.
    pub fn better_page(&self, stored: &[u8], guess: Encoding) -> Option<Encoding> {
        let score = |page: Encoding| {
            accented_words(&page.decode(stored)).filter(|word| self.0.contains(word)).count()
        };
        let pages = [guess].into_iter().chain(candidates()).filter(|_| !self.0.is_empty());
        pages.min_by_key(|&page| std::cmp::Reverse(score(page))).filter(|&best| best != guess)
    }

    pub fn notice(source: &Source, page: Encoding) -> Notice {
        Notice::remark(
            source,
            format_args!("read again as {}, which fits the other documents better", page.name()),
        )
    }
}

/// What a text whose code page was guessed would be in the others.
pub(crate) fn other_readings(text: &Text) -> HashSet<String> {
    let Some(stored) = text.encoded() else {
        return HashSet::new();
    };
    candidates()
        .map(|page| String::from(page.decode(&stored)))
        .filter(|other| other != text.as_str())
        .collect()
}

/// Reads those of `documents` again that fit the others and the `sources` better in another code page.
pub(crate) fn correct_guesses<'a>(
    documents: impl Iterator<Item = (&'a Source, &'a mut Text)>,
    sources: impl Iterator<Item = &'a Text>,
    mut tell: impl FnMut(Notice),
) {
    let (guessed, sure): (Vec<_>, Vec<_>) = documents.partition(|(_, text)| text.code_page.is_some());
    if guessed.is_empty() {
        return;
    }
    let known = Known::new(sure.into_iter().map(|(_, text)| &*text).chain(sources));
    for (source, text) in guessed {
        if let Some(guess) = text.code_page
            && let Some(stored) = text.encoded()
            && let Some(page) = known.better_page(&stored, guess)
            && let Ok(better) = decode(source, &stored, Some(page), None)
        {
            tell(Known::notice(source, page));
            *text = better;
        }
    }
}
