//! A second opinion on guessed code pages.
//!
//! A text with few accents gives the detector little to go on, and a wrong guess cuts a passage at each of them.
//! But here there are other documents: the right code page is the one that makes words which they have too.

use std::collections::HashSet;

use encoding_rs::{
    ISO_8859_2, ISO_8859_15, MACINTOSH, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
};
use igla_files::Source;
use igla_files::encoding::Encoding;

use super::read::{Content, Text};
use crate::messages;

/// The Latin code pages, which are the ones easily taken for each other.
const CANDIDATES: [&encoding_rs::Encoding; 7] =
    [WINDOWS_1252, WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, ISO_8859_2, ISO_8859_15, MACINTOSH];

fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    let text = if text.is_ascii() { "" } else { text };
    let lines = text.lines().filter(|line| !line.is_ascii());
    let words = lines.flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    // One letter alone matches by chance too often.
    words.filter(|word| !word.is_ascii() && word.chars().nth(1).is_some())
}

pub(super) fn correct_guesses<'a>(documents: impl Iterator<Item = (&'a Source, &'a mut Text)>) {
    let (guessed, sure): (Vec<_>, Vec<_>) = documents.partition(|(_, text)| text.code_page().is_some());
    if guessed.is_empty() {
        return;
    }
    let known: HashSet<&str> = sure.iter().flat_map(|(_, text)| accented_words(text.as_str())).collect();
    let score = |text: &str| accented_words(text).filter(|word| known.contains(word)).count();
    for (source, text) in guessed {
        let Some(guess) = text.code_page() else { continue };
        let Some(stored) = guess.encode(text.as_str()) else { continue };
        let mut best = (guess, score(text.as_str()));
        for candidate in CANDIDATES.map(Encoding::web) {
            let score = score(&candidate.decode(&stored));
            if score > best.1 {
                best = (candidate, score);
            }
        }
        if best.0 != guess
            && let Ok(better) = Content::of(source.clone(), stored.into()).decode(Some(best.0))
        {
            let name = best.0.name();
            messages::note(format_args!(
                "{source}: read again as {name}, which fits the other documents better"
            ));
            *text = better;
        }
    }
}
