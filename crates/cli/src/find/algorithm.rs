//! `igla find --algorithm`: a classic algorithm finds every occurrence, and the options and the rule
//! are applied to what it found.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use anyhow::bail;
use igla::{Matcher, Rule, fold_case};
use igla_files::lists::Patterns;
use igla_files::occurrences::Engine;
use igla_files::scan::Hit;
use igla_textbook::{Algorithm, Occurrence, Search, Searcher};

use crate::matching::MatchArgs;

/// About the most occurrences that are held at once.
const HELD: usize = 1 << 16;

/// The most bytes in a character.
const WIDEST: usize = 4;

pub(super) struct Classic {
    algorithm: Algorithm,
    searcher: Searcher<u8>,
    rule: Rule,
    ignore_case: bool,
    /// Has no patterns, but knows what a word is.
    words: Matcher,
    /// The most bytes of text that a match can cover.
    reach: usize,
    /// How many starts are searched at a time.
    block: usize,
}

impl Classic {
    pub(super) fn new(
        algorithm: Algorithm,
        patterns: &Patterns,
        rule: Rule,
        options: &MatchArgs,
    ) -> anyhow::Result<Self> {
        if let Some(flag) = options.beyond_case() {
            bail!("--algorithm cannot be used with {flag}: the classic algorithms ignore nothing but case");
        }
        let (ignore_case, words) = (options.ignores_case(), options.builder(rule)?.build([""; 0])?);
        let patterns: Vec<_> =
            patterns.iter().map(|pattern| Folded::new(pattern, ignore_case).bytes).collect();
        let lengths: HashSet<usize> = patterns.iter().map(|pattern| pattern.len()).collect();
        let reach = lengths.iter().max().unwrap_or(&0) * if ignore_case { WIDEST } else { 1 };
        // At most one pattern of each length starts at a place.
        let block = (HELD / lengths.len().max(1)).max(reach);
        Ok(Self {
            algorithm,
            searcher: Searcher::new(algorithm, &patterns)?,
            rule,
            ignore_case,
            words,
            reach,
            block,
        })
    }

    /// The occurrences that start in `starts` and pass the test for words, by start and then end.
    fn candidates(&self, text: &[u8], starts: Range<usize>) -> Vec<Hit> {
        // The margins keep the characters at both ends whole.
        let from = starts.start.saturating_sub(WIDEST);
        let piece = &text[from..text.len().min(starts.end + self.context_len())];
        let folded = Folded::new(piece, self.ignore_case);
        let locate = |Occurrence { start, end, pattern }| {
            Some(Hit { pattern, start: from + folded.origin(start)?, end: from + folded.origin(end)? })
        };
        let hits = self.searcher.occurrences(&folded.bytes).into_iter().filter_map(locate);
        hits.filter(|hit| starts.contains(&hit.start) && self.words.stands_alone(text, hit.start..hit.end))
            .collect()
    }
}

impl Engine for Classic {
    fn context_len(&self) -> usize {
        // The test for a word may read two characters.
        self.reach + 2 * WIDEST
    }

    fn longest(&self) -> usize {
        self.reach
    }

    fn overlaps(&self) -> bool {
        self.rule == Rule::All
    }

    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, hits: &mut Vec<Hit>) -> usize {
        let mut next = starts.start;
        while next < starts.end && hits.len() < limit {
            let block = next..starts.end.min(next + self.block);
            for rivals in self.candidates(text, block.clone()).chunk_by(|a, b| a.start == b.start) {
                let chosen = match self.rule {
                    Rule::Longest => rivals.last(),
                    Rule::First => rivals.iter().min_by_key(|hit| hit.pattern),
                    _ => {
                        hits.extend(rivals);
                        None
                    }
                };
                if let Some(&hit) = chosen.filter(|hit| hit.start >= next) {
                    hits.push(hit);
                    next = hit.end;
                }
            }
            next = next.max(block.end);
        }
        next
    }

    fn plan(&self) -> String {
        format!("{} (--algorithm {})", self.algorithm.title(), self.algorithm)
    }
}

/// Bytes with their case folded, or as they were.
struct Folded<'a> {
    bytes: Cow<'a, [u8]>,
    /// If folded: for each offset in `bytes` and for their end, the offset that it came from. Inside a
    /// character there is none, and no match may start or end.
    origins: Vec<Option<usize>>,
}

impl<'a> Folded<'a> {
    fn new(text: &'a [u8], ignore_case: bool) -> Self {
        if !ignore_case {
            return Self { bytes: text.into(), origins: Vec::new() };
        }
        let (mut bytes, mut origins, mut offset) = (Vec::new(), Vec::new(), 0);
        for chunk in text.utf8_chunks() {
            for character in chunk.valid().chars() {
                let (folded, len) = (fold_case(character), character.len_utf8());
                bytes.extend(folded.encode_utf8(&mut [0; WIDEST]).bytes());
                origins.extend((0..folded.len_utf8()).map(|i| (i == 0).then_some(offset)));
                offset += len;
            }
            bytes.extend(chunk.invalid());
            origins.extend((offset..offset + chunk.invalid().len()).map(Some));
            offset += chunk.invalid().len();
        }
        origins.push(Some(offset));
        Self { bytes: bytes.into(), origins }
    }

    fn origin(&self, offset: usize) -> Option<usize> {
        self.origins.get(offset).copied().unwrap_or(Some(offset))
    }
}
