//! Runs of words.

use std::ops::Range;

use super::equality::{category, symbols};
use super::{Found, Options, folded, matches, words};

struct Word {
    place: Range<usize>,
    folded: Vec<u8>,
    may_start: bool,
}

fn words_of(text: &[u8], options: Options) -> Vec<Word> {
    let options = Options { whole_words: true, ignore_case: true, any_space: false, ..options };
    let (edges, mut all) = (words::edges(text, options), Vec::<Word>::new());
    let symbols = symbols(text);
    for (i, &(start, symbol)) in symbols.iter().enumerate() {
        let is_letter = symbol
            .is_ok_and(|c| "_\u{345}".contains(c) || category(c).starts_with('L') || category(c) == "Nd");
        if is_letter && all.last().is_none_or(|last| last.place.end <= start) {
            let end = symbols[i + 1..]
                .iter()
                .map(|next| next.0)
                .find(|&at| edges[at].may_end)
                .unwrap_or(text.len());
            all.push(Word {
                place: start..end,
                folded: folded(&text[start..end], options),
                may_start: edges[start].may_start,
            });
        }
    }
    all
}

/// Each occurrence, once for every entry that holds it.
pub fn occurrences(entries: &[Vec<u8>], text: &[u8], options: Options) -> Vec<Found> {
    let (words, mut all) = (words_of(text, options), Vec::new());
    let is_joined = |pair: &[Word]| {
        let gap = &text[pair[0].place.end..pair[1].place.start];
        options.longest_gap.is_none_or(|most| gap.len() <= most)
            && options.line_terminator.is_none_or(|end| !gap.contains(&end))
    };
    for (id, entry) in entries
        .iter()
        .map(|entry| words_of(entry, options))
        .enumerate()
        .filter(|(_, entry)| !entry.is_empty())
    {
        let size = entry.len().min(options.ngrams.unwrap());
        for run in words.windows(size).filter(|run| run[0].may_start && run.windows(2).all(is_joined)) {
            if entry.windows(size).any(|own| own.iter().zip(run).all(|(a, b)| a.folded == b.folded)) {
                all.push((id, run[0].place.start, run[size - 1].place.end));
            }
        }
    }
    all
}

pub fn lookup(entries: &[Vec<u8>], text: &[u8], options: Options) -> Option<usize> {
    let words = words_of(text, options);
    let whole = (words.first()?.place.start, words.last()?.place.end);
    occurrences(entries, text, options).iter().find(|found| (found.1, found.2) == whole).map(|found| found.0)
}

/// For each entry, how many of the matches it holds.
pub fn tally(entries: &[Vec<u8>], text: &[u8], options: Options) -> Vec<usize> {
    let (chosen, mut counts) = (matches(entries, text, options), vec![0; entries.len()]);
    for (id, start, end) in occurrences(entries, text, options) {
        counts[id] += usize::from(chosen.iter().any(|found| (found.1, found.2) == (start, end)));
    }
    counts
}
