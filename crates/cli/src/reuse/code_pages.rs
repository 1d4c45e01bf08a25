//! A second opinion on guessed code pages.
//!
//! A text with few accents gives the detector little to go on, and a wrong guess cuts a passage at each of them.
//! But here there are other documents: the right code page is the one that makes words which they have too.
//! This is apart from the guesser of `igla-files`, which sees one text and must answer before the next is read.

use std::collections::HashSet;

use igla_files::{Encoding, Source};

use super::read::{Text, decode};
use crate::messages;

/// The Latin code pages, which are the ones easily taken for each other.
const CANDIDATES: &str = "cp1252 cp1250 cp1254 cp1257 iso-8859-2 iso-8859-15 macintosh";

fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    let text = if text.is_ascii() { "" } else { text };
    let lines = text.lines().filter(|line| !line.is_ascii());
    let words = lines.flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    // One letter alone matches by chance too often.
    words.filter(|word| !word.is_ascii() && word.chars().nth(1).is_some())
}

pub(super) fn correct_guesses<'a>(documents: impl Iterator<Item = (&'a Source, &'a mut Text)>) {
    let (guessed, sure): (Vec<_>, Vec<_>) = documents.partition(|(_, text)| text.code_page.is_some());
    if guessed.is_empty() {
        return;
    }
    let known: HashSet<&str> = sure.iter().flat_map(|(_, text)| accented_words(text.as_str())).collect();
    let score = |text: &str| accented_words(text).filter(|word| known.contains(word)).count();
    for (source, text) in guessed {
        let Some(guess) = text.code_page else { continue };
        let Some(stored) = guess.encode(text.as_str()) else { continue };
        let mut best = (guess, score(text.as_str()));
        for candidate in CANDIDATES.split(' ').flat_map(str::parse::<Encoding>) {
            let score = score(&candidate.decode(&stored));
            if score > best.1 {
                best = (candidate, score);
            }
        }
        if best.0 != guess
            && let Ok(better) = decode(source, stored.into(), Some(best.0))
        {
            let name = best.0.name();
            messages::note(format_args!(
                "{source}: read again as {name}, which fits the other documents better"
            ));
            *text = better;
        }
    }
}
