//! What a match is, by brute force. It shares no code with the engine.

mod equality;
mod ngrams;
mod words;

use std::ops::Range;

use equality::fold;
pub use ngrams::tally as tally_of_runs;

/// A pattern's id, a start and an end.
pub type Found = (usize, usize, usize);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Rule {
    #[default]
    All,
    Longest,
    First,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    pub rule: Rule,
    pub ignore_case: bool,
    pub whole_words: bool,
    pub normalize: bool,
    pub ignore_accents: bool,
    pub word_chars: Option<&'a str>,
    pub domains: bool,
    pub unspaced: bool,
    pub any_space: bool,
    pub ignore_typography: bool,
    pub line_terminator: Option<u8>,
    pub allowed: &'a [Vec<u8>],
    pub ngrams: Option<usize>,
    /// In place of the real limit, which no text of a test reaches.
    pub longest_gap: Option<usize>,
}

/// What is left of a text when all that is ignored is taken out.
pub fn folded(text: &[u8], options: Options) -> Vec<u8> {
    fold(text, options).bytes
}

/// All starts of one pattern.
pub fn starts(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..=text.len()).filter(|&start| text[start..].starts_with(pattern)).collect()
}

/// The starts that do not overlap an earlier one of them.
pub fn disjoint_starts(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for start in starts(text, pattern) {
        if kept.last().is_none_or(|last| start >= last + pattern.len()) {
            kept.push(start);
        }
    }
    kept
}

/// The first pattern that equals the whole text.
pub fn lookup(patterns: &[Vec<u8>], text: &[u8], options: Options) -> Option<usize> {
    if options.ngrams.is_some() {
        return ngrams::lookup(patterns, text, options);
    }
    let text = folded(text, options);
    patterns.iter().position(|pattern| folded(pattern, options) == text)
}

fn occurrences(patterns: &[Vec<u8>], text: &[u8], options: Options) -> Vec<Found> {
    let patterns: Vec<_> = patterns.iter().map(|pattern| folded(pattern, options)).collect();
    let (folded, edges) = (fold(text, options), words::edges(text, options));
    let mut all = Vec::new();
    for (first, unit) in folded.units.iter().enumerate().filter(|(_, unit)| !unit.folded.is_empty()) {
        let (start, rest) = (unit.text.start, &folded.bytes[unit.folded.start..]);
        for (id, pattern) in patterns.iter().enumerate() {
            if rest[0] != pattern[0] || !rest.starts_with(pattern) {
                continue;
            }
            let end = unit.folded.start + pattern.len();
            let last = folded.units.partition_point(|unit| unit.folded.end < end);
            let is_too_long =
                |most| folded.units[first..=last].iter().any(|unit| unit.is_gap && unit.text.len() > most);
            if folded.units[last].folded.end == end
                && edges[start].may_start
                && edges[folded.units[last].text.end].may_end
                && !options.longest_gap.is_some_and(is_too_long)
            {
                all.push((id, start, folded.units[last].text.end));
            }
        }
    }
    all
}

/// The matches under the rule, of patterns that are not empty.
pub fn matches(patterns: &[Vec<u8>], text: &[u8], options: Options) -> Vec<Found> {
    let mut all =
        if options.ngrams.is_some() { ngrams::occurrences } else { occurrences }(patterns, text, options);
    all.sort_by_key(|&(id, start, end)| (start, end, id));
    all.dedup_by_key(|&mut (_, start, end)| (start, end));
    if !options.allowed.is_empty() {
        let ngrams = options.ngrams.and(Some(usize::MAX));
        let phrases =
            matches(options.allowed, text, Options { rule: Rule::All, allowed: &[], ngrams, ..options });
        all.retain(|found| !phrases.iter().any(|phrase| phrase.1 <= found.1 && found.2 <= phrase.2));
    }
    choose(&all, options.rule)
}

/// The lines in which an occurrence starts.
pub fn lines(patterns: &[Vec<u8>], text: &[u8], terminator: u8, options: Options) -> Vec<Range<usize>> {
    let (mut is_start, mut end) = (vec![false; text.len()], 0);
    matches(patterns, text, Options { rule: Rule::All, ..options })
        .iter()
        .for_each(|found| is_start[found.1] = true);
    let lines = text.split_inclusive(|&byte| byte == terminator).map(|line| {
        end += line.len();
        end - line.len()..end
    });
    lines.filter(|line| is_start[line.clone()].contains(&true)).collect()
}

/// Applies a rule to all occurrences.
pub fn choose(all: &[Found], rule: Rule) -> Vec<Found> {
    let mut chosen: Vec<Found> = Vec::new();
    for candidates in all.chunk_by(|a, b| a.1 == b.1) {
        let free = chosen.last().is_none_or(|last| last.2 <= candidates[0].1);
        match rule {
            Rule::All => chosen.extend(candidates),
            Rule::Longest if free => chosen.extend(candidates.last()),
            Rule::First if free => chosen.extend(candidates.iter().min()),
            _ => {}
        }
    }
    chosen
}

pub fn replace(patterns: &[Vec<u8>], replacements: &[Vec<u8>], text: &[u8], options: Options) -> Vec<u8> {
    let rule = if options.rule == Rule::First { Rule::First } else { Rule::Longest };
    let mut out = text.to_vec();
    for (id, start, end) in matches(patterns, text, Options { rule, ..options }).into_iter().rev() {
        out.splice(start..end, replacements[id].iter().copied());
    }
    out
}

pub fn mask(patterns: &[Vec<u8>], mask: &[u8], text: &[u8], options: Options) -> Vec<u8> {
    let (mut covered, mut continued) = (vec![false; text.len()], vec![false; text.len()]);
    for (_, start, end) in matches(patterns, text, Options { rule: Rule::All, ..options }) {
        covered[start..end].fill(true);
        continued[start + 1..end].fill(true);
    }
    let piece = |at: usize| {
        if !covered[at] {
            &text[at..=at]
        } else if continued[at] {
            &[]
        } else {
            mask
        }
    };
    (0..text.len()).flat_map(piece).copied().collect()
}
