//! Counting and timing. Counts come from a run of their own, so that counting is not timed.

use std::hint::black_box;
use std::time::Duration;

use anyhow::bail;
use cpu_time::ThreadTime;
use igla::Matcher;
use igla_textbook::{
    Algorithm, Counter, Error, Flow, Hashing, Observer, Occurrence, Search, Searcher, SuffixTree,
};

use crate::progress::Progress;

/// The name of the default engine among the algorithms.
pub const ENGINE: &str = "igla";

/// The suffix tree takes about 150 bytes for each byte of text.
pub const MAX_TREE_TEXT: usize = 2 << 20;

/// Shorter work is repeated until it lasts this long, which the clock can measure well.
const SHORTEST_RUN: Duration = Duration::from_micros(200);

/// What is searched.
pub struct Case {
    /// `file`, `worst` or `random`.
    pub input: &'static str,
    pub alphabet: Option<usize>,
    pub patterns: Vec<Vec<u8>>,
    pub text: Vec<u8>,
}

/// Who takes part, and on what terms.
pub struct Contest {
    pub algorithms: Vec<Algorithm>,
    pub hashing: Hashing,
    pub runs: u32,
    pub cut_off: Option<u64>,
}

/// The results on one case. The default engine's come last.
pub struct Trial {
    pub input: &'static str,
    pub alphabet: Option<usize>,
    pub text_len: usize,
    /// Of all patterns together.
    pub pattern_len: usize,
    pub results: Vec<(&'static str, Result<Measured, Unfinished>)>,
}

pub struct Measured {
    /// In seconds.
    pub build: f64,
    pub search: f64,
    pub matches: u64,
    /// The counts of building and of searching. The default engine keeps none.
    pub counts: Option<(Counter, Counter)>,
}

pub enum Unfinished {
    CutOff { after: u64 },
    TooLarge(String),
}

impl Unfinished {
    /// What stands in place of a number.
    pub fn label(&self) -> String {
        match self {
            Self::CutOff { .. } => "cut off".into(),
            Self::TooLarge(_) => "not run".into(),
        }
    }
}

impl Measured {
    pub fn total(&self) -> f64 {
        self.build + self.search
    }

    /// The search's comparisons and lookups.
    pub fn steps(&self) -> Option<u64> {
        self.counts.map(|(_, searching)| searching.comparisons + searching.lookups)
    }
}

impl Trial {
    pub fn finished(&self) -> impl Iterator<Item = (&'static str, &Measured)> {
        self.results.iter().filter_map(|(name, result)| Some((*name, result.as_ref().ok()?)))
    }

    pub fn get(&self, name: &str) -> Option<&Measured> {
        self.finished().find(|result| result.0 == name).map(|result| result.1)
    }

    /// The classic algorithm that builds and searches fastest, and its time over the default engine's.
    pub fn winner(&self) -> Option<(&'static str, f64)> {
        let classic = self.finished().filter(|result| result.0 != ENGINE);
        let (name, best) = classic.min_by(|a, b| a.1.total().total_cmp(&b.1.total()))?;
        Some((name, best.total() / self.get(ENGINE)?.total()))
    }

    fn check_agreement(&self) -> anyhow::Result<()> {
        let counts: Vec<_> = self.finished().map(|(name, measured)| (name, measured.matches)).collect();
        if let Some(&[(one, found), (other, also_found)]) =
            counts.windows(2).find(|pair| pair[0].1 != pair[1].1)
        {
            bail!("the counts disagree: {one} found {found} matches and {other} found {also_found}");
        }
        Ok(())
    }
}

impl Contest {
    /// The number of results for each case.
    pub fn size(&self) -> usize {
        self.algorithms.len() + 1
    }

    pub fn run(&self, case: &Case, progress: &Progress) -> anyhow::Result<Trial> {
        let mut results = Vec::new();
        for &algorithm in &self.algorithms {
            results.push((algorithm.name(), self.classic(algorithm, case)));
            progress.advance(1);
        }
        results.push((ENGINE, Ok(self.engine(case)?)));
        progress.advance(1);
        let (text_len, pattern_len) = (case.text.len(), case.patterns.iter().map(Vec::len).sum());
        let trial = Trial { input: case.input, alphabet: case.alphabet, text_len, pattern_len, results };
        trial.check_agreement()?;
        Ok(trial)
    }

    fn engine(&self, case: &Case) -> anyhow::Result<Measured> {
        let matcher = Matcher::new(&case.patterns)?;
        Ok(Measured {
            matches: matcher.count(&case.text) as u64,
            build: self.time(|| Matcher::new(black_box(&case.patterns))),
            search: self.time(|| matcher.count(black_box(&case.text))),
            counts: None,
        })
    }

    fn classic(&self, algorithm: Algorithm, case: &Case) -> Result<Measured, Unfinished> {
        let Case { patterns, text, .. } = case;
        if algorithm == Algorithm::SuffixTree {
            return self.suffix_tree(case);
        }
        let limit = self.cut_off.unwrap_or(100_000_000 + 10 * text.len() as u64);
        let (mut building, mut searching) = (Counter::new(), Counter::with_limit(limit));
        let searcher = Searcher::observed(algorithm, patterns, self.hashing, &mut building);
        let searcher = searcher.map_err(|error: Error| Unfinished::TooLarge(error.to_string()))?;
        if searcher.search(text, &mut searching).is_break() {
            return Err(Unfinished::CutOff { after: limit });
        }
        Ok(Measured {
            build: self.time(|| Searcher::observed(algorithm, black_box(patterns), self.hashing, &mut ())),
            search: self.time(|| Tally::of(|tally| searcher.search(black_box(text), tally))),
            matches: searching.matches,
            counts: Some((building, searching)),
        })
    }

    /// Here it is the text that is prepared, so the tree counts as building.
    fn suffix_tree(&self, case: &Case) -> Result<Measured, Unfinished> {
        if case.text.len() > MAX_TREE_TEXT {
            return Err(Unfinished::TooLarge(format!("the text is over {} MiB", MAX_TREE_TEXT >> 20)));
        }
        let mut patterns: Vec<_> = case.patterns.iter().collect();
        patterns.sort();
        patterns.dedup();
        let build = self.time(|| SuffixTree::new(black_box(&case.text)));
        let (mut building, mut searching) = (Counter::new(), Counter::new());
        let tree = SuffixTree::observed(&case.text, &mut building);
        let _ = patterns.iter().try_for_each(|pattern| tree.search(pattern, &mut searching));
        let search = self
            .time(|| Tally::of(|tally| patterns.iter().try_for_each(|p| tree.search(black_box(p), tally))));
        Ok(Measured { build, search, matches: searching.matches, counts: Some((building, searching)) })
    }

    /// The least processor time that `work` takes in any run, in seconds. Other programs disturb that far
    /// less than they do the time on the wall.
    fn time<T>(&self, mut work: impl FnMut() -> T) -> f64 {
        let (mut least, mut repeats, mut runs) = (f64::INFINITY, 1u32, 0);
        while runs < self.runs {
            let started = ThreadTime::now();
            (0..repeats).for_each(|_| drop(black_box(work())));
            let elapsed = started.elapsed();
            if elapsed < SHORTEST_RUN {
                repeats *= 2;
            } else {
                least = least.min(elapsed.as_secs_f64() / f64::from(repeats));
                runs += 1;
            }
        }
        least
    }
}

/// The observer of a timed search: it counts matches and nothing else.
struct Tally(u64);

impl Tally {
    fn of(search: impl FnOnce(&mut Self) -> Flow) -> u64 {
        let mut tally = Self(0);
        let _ = search(&mut tally);
        tally.0
    }
}

impl Observer for Tally {
    #[inline]
    fn found(&mut self, _: Occurrence) -> Flow {
        self.0 += 1;
        Flow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disagreeing_counts_are_an_error() {
        let found = |matches| Ok(Measured { build: 1.0, search: 1.0, matches, counts: None });
        let results =
            vec![("kmp", found(2)), ("naive", Err(Unfinished::CutOff { after: 9 })), ("z", found(3))];
        let trial = Trial { input: "file", alphabet: None, text_len: 9, pattern_len: 1, results };
        let error = trial.check_agreement().unwrap_err().to_string();
        assert_eq!(error, "the counts disagree: kmp found 2 matches and z found 3");
    }
}
