//! `igla find --algorithm`: a classic algorithm finds every occurrence, and the options and the rule
//! are applied to what it found.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use anyhow::bail;
use igla::{Match, Matcher, Rule, fold_case};
use igla_files::List;
use igla_files::occurrences::Engine;
use igla_textbook::{Algorithm, Occurrence, Search, Searcher};

use crate::matching::MatchArgs;

/// About the most occurrences that are held at once.
const HELD: usize = 1 << 16;

/// The most bytes in a character.
const WIDEST: usize = 4;

pub(super) struct Classic {
    searcher: Searcher<u8>,
    rule: Rule,
    ignore_case: bool,
    /// Has no patterns, but knows what a word is.
    words: Matcher,
    /// The most bytes of text that a match can cover.
    longest: usize,
    /// How many starts are searched at a time.
    block: usize,
}

impl Classic {
    pub(super) fn new(
        algorithm: Algorithm,
        patterns: &List,
        rule: Rule,
        options: &MatchArgs,
    ) -> anyhow::Result<Self> {
        if let Some(flag) = options.beyond_case() {
            bail!("--algorithm cannot be used with {flag}: the classic algorithms ignore nothing but case");
        }
        let (ignore_case, words) = (options.ignores_case(), options.builder(rule)?.build([""; 0])?);
        let patterns: Vec<_> =
            patterns.searched().map(|pattern| Folded::new(pattern, ignore_case).bytes).collect();
        let lengths: HashSet<usize> = patterns.iter().map(|pattern| pattern.len()).collect();
        let longest = lengths.iter().max().unwrap_or(&0) * if ignore_case { WIDEST } else { 1 };
        // At most one pattern of each length starts at a place.
        let block = (HELD / lengths.len().max(1)).max(longest);
        Ok(Self { searcher: Searcher::new(algorithm, &patterns)?, rule, ignore_case, words, longest, block })
    }

    /// The occurrences that start in `starts` and pass the test for words, by start and then end.
    fn candidates(&self, text: &[u8], starts: Range<usize>) -> Vec<Match> {
        // The margins keep the characters at both ends whole.
        let from = starts.start.saturating_sub(WIDEST);
        let piece = &text[from..text.len().min(starts.end + self.longest + WIDEST)];
        let folded = Folded::new(piece, self.ignore_case);
        let locate = |Occurrence { start, end, pattern }| {
            Some(Match::new(pattern, from + folded.origin(start)?..from + folded.origin(end)?))
        };
        let found = self.searcher.occurrences(&folded.bytes).into_iter().filter_map(locate);
        found
            .filter(|found| starts.contains(&found.start()) && self.words.stands_alone(text, found.range()))
            .collect()
    }
}

impl Engine for Classic {
    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, matches: &mut Vec<Match>) -> usize {
        let mut next = starts.start;
        while next < starts.end && matches.len() < limit {
            let block = next..starts.end.min(next + self.block);
            for at_one_start in self.candidates(text, block.clone()).chunk_by(|a, b| a.start() == b.start()) {
                let chosen = match self.rule {
                    Rule::Longest => at_one_start.last(),
                    Rule::First => at_one_start.iter().min_by_key(|found| found.pattern()),
                    _ => {
                        matches.extend(at_one_start);
                        None
                    }
                };
                if let Some(&found) = chosen.filter(|found| found.start() >= next) {
                    matches.push(found);
                    next = found.end();
                }
            }
            next = next.max(block.end);
        }
        next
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
