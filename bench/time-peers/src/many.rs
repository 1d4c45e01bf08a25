//! The peers for many patterns. The answer is made of ends, which all of them know without extra work.

use aho_corasick::{AhoCorasick, AhoCorasickKind, Span, packed};
use daachorse::DoubleArrayAhoCorasick;
use timer::{Answer, Job, Result};

use crate::vectorscan::Database;

pub fn vectorscan(job: &Job) -> Result<String> {
    Ok(job.time(|| Database::new(&job.patterns), |database, text| database.scan(text, 0))?.0)
}

pub fn daachorse(job: &Job) -> Result<String> {
    let build = || Ok(DoubleArrayAhoCorasick::<u32>::new(&job.patterns).map_err(|error| error.to_string())?);
    let scan = |automaton: &DoubleArrayAhoCorasick<u32>, text: &[u8]| {
        Answer::of(automaton.find_overlapping_iter(text).map(|m| (m.value() as usize, m.end())))
    };
    Ok(job.time(build, scan)?.0)
}

pub fn aho_corasick(job: &Job, kind: AhoCorasickKind) -> Result<String> {
    let build = || Ok(AhoCorasick::builder().kind(Some(kind)).build(&job.patterns)?);
    let scan = |automaton: &AhoCorasick, text: &[u8]| {
        Answer::of(automaton.find_overlapping_iter(text).map(|m| (m.pattern().as_usize(), m.end())))
    };
    Ok(job.time(build, scan)?.0)
}

/// Teddy reports one match for a start. Asked for the longest, the others are that pattern's prefixes.
struct Teddy {
    searcher: packed::Searcher,
    /// For each pattern, the number and length of every pattern that it starts with, itself included.
    prefixes: Vec<Vec<(usize, usize)>>,
}

impl Teddy {
    fn new(patterns: &[&[u8]]) -> Result<Self> {
        let searcher = packed::Config::new()
            .match_kind(packed::MatchKind::LeftmostLongest)
            .heuristic_pattern_limits(false)
            .builder()
            .extend(patterns)
            .build()
            .ok_or("Teddy does not take this list")?;
        let prefixes_of = |whole: &&[u8]| {
            let numbered = patterns.iter().enumerate();
            numbered.filter(|(_, part)| whole.starts_with(part)).map(|(id, part)| (id, part.len())).collect()
        };
        Ok(Self { searcher, prefixes: patterns.iter().map(prefixes_of).collect() })
    }

    fn scan(&self, text: &[u8]) -> Answer {
        let (mut answer, mut start) = (Answer::default(), 0);
        while let Some(found) = self.searcher.find_in(text, Span { start, end: text.len() }) {
            for &(id, length) in &self.prefixes[found.pattern().as_usize()] {
                answer = answer.with(id, found.start() + length);
            }
            start = found.start() + 1;
        }
        answer
    }
}

pub fn teddy(job: &Job) -> Result<String> {
    Ok(job.time(|| Teddy::new(&job.patterns), Teddy::scan)?.0)
}
