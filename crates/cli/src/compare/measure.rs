//! The algorithms and the default engine on one case.

use std::hint::black_box;
use std::time::Duration;

use anyhow::bail;
use cpu_time::ThreadTime;
use igla::Matcher;
use igla_textbook::{Algorithm, Counter, Hashing, Stopwatch, Unfinished};

use crate::progress::Progress;

/// The name of the default engine among the algorithms.
pub const ENGINE: &str = "igla";

/// What is searched.
pub struct Case {
    /// `file`, `worst`, `own-worst`, `random` or `filler`.
    pub input: &'static str,
    /// The pattern and the text in words, for the captions of `growth`.
    pub about: String,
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
    pub about: String,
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

/// What stands in place of a number.
pub fn remark(unfinished: &Unfinished) -> String {
    if matches!(unfinished, Unfinished::CutOff { .. }) { "cut off" } else { "not run" }.into()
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
    fn of(case: &Case, results: Vec<(&'static str, Result<Measured, Unfinished>)>) -> Self {
        let (text_len, pattern_len) = (case.text.len(), case.patterns.iter().map(Vec::len).sum());
        Self {
            input: case.input,
            about: case.about.clone(),
            alphabet: case.alphabet,
            text_len,
            pattern_len,
            results,
        }
    }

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
        let trial = Trial::of(case, results);
        trial.check_agreement()?;
        Ok(trial)
    }

    /// Each algorithm on a case of its own, all of one size. The default engine only checks their counts.
    pub fn run_apart(
        &self,
        case_for: impl Fn(Algorithm) -> Case,
        progress: &Progress,
    ) -> anyhow::Result<Trial> {
        let mut results = Vec::new();
        for &algorithm in &self.algorithms {
            let case = case_for(algorithm);
            let pair =
                vec![(algorithm.name(), self.classic(algorithm, &case)), (ENGINE, Ok(self.engine(&case)?))];
            let mut trial = Trial::of(&case, pair);
            trial.check_agreement()?;
            results.push(trial.results.swap_remove(0));
            progress.advance(1);
        }
        progress.advance(1);
        Ok(Trial::of(&case_for(Algorithm::Naive), results))
    }

    /// Other programs disturb processor time far less than they do the time on the wall.
    fn stopwatch(&self) -> Stopwatch {
        Stopwatch::new(|| ThreadTime::now().as_duration(), Duration::from_micros(200), self.runs)
    }

    fn engine(&self, case: &Case) -> anyhow::Result<Measured> {
        let matcher = Matcher::new(&case.patterns)?;
        Ok(Measured {
            matches: matcher.count(&case.text) as u64,
            build: self.stopwatch().time(|| Matcher::new(black_box(&case.patterns))),
            search: self.stopwatch().time(|| matcher.count(black_box(&case.text))),
            counts: None,
        })
    }

    fn classic(&self, algorithm: Algorithm, case: &Case) -> Result<Measured, Unfinished> {
        let run =
            self.stopwatch().measure(algorithm, &case.patterns, &case.text, self.hashing, self.cut_off)?;
        let counts = Some((run.building, run.searching));
        Ok(Measured { build: run.build, search: run.search, matches: run.searching.matches, counts })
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
        let trial = Trial {
            input: "file",
            about: String::new(),
            alphabet: None,
            text_len: 9,
            pattern_len: 1,
            results,
        };
        let error = trial.check_agreement().unwrap_err().to_string();
        assert_eq!(error, "the counts disagree: kmp found 2 matches and z found 3");
    }
}
