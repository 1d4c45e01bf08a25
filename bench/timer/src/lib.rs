//! The clock that every library is timed by, and the line protocol that `harness/workers.py` speaks.
//!
//! A request is `ENGINE`, `TEXT_FILE`, `LIST_FILE`, and the least `SECONDS` and `SCANS` to sample, parted by
//! tabs. The reply is the line `built` once the first searcher exists, and then one line of `key=value`
//! fields, parted by tabs.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use std::{fs, io};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A digest of a set of matches that does not depend on their order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Answer {
    count: u64,
    sum: u64,
}

impl Answer {
    #[inline(always)]
    pub fn with(self, pattern: usize, offset: usize) -> Self {
        Self { count: self.count + 1, sum: self.sum.wrapping_add((pattern + offset) as u64) }
    }

    /// Digests pairs of a pattern's number and an offset, calling `next` as a user's `for` loop does.
    #[inline(always)]
    pub fn of(matches: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut answer = Self::default();
        for (pattern, offset) in matches {
            answer = answer.with(pattern, offset);
        }
        answer
    }
}

/// What an engine is asked to do.
pub struct Job<'a> {
    pub engine: &'a str,
    pub text: &'a [u8],
    pub patterns: Vec<&'a [u8]>,
    seconds: f64,
    scans: usize,
}

impl<'a> Job<'a> {
    /// Times building and scanning apart. Returns the reply, and the searcher for the caller to describe.
    pub fn time<S>(
        &self,
        build: impl Fn() -> Result<S>,
        scan: impl Fn(&S, &[u8]) -> Answer,
    ) -> Result<(String, S)> {
        let (searcher, first_build) = timed(&build);
        let searcher = searcher?;
        println!("built");
        // Each process has its own copy of the text, so none may find it in the cache only thanks to another's scan.
        for _ in 0..2 {
            black_box(black_box(self.text).iter().fold(0, |all, byte| all | byte));
        }
        let (answer, first_scan) = timed(|| scan(&searcher, black_box(self.text)));
        let mut steady = true;
        let scans = samples(first_scan, self.seconds, self.scans, || {
            let (again, seconds) = timed(|| scan(&searcher, black_box(self.text)));
            steady &= again == answer;
            seconds
        });
        if !steady {
            return Err("two scans gave different answers".into());
        }
        let builds = samples(first_build, self.seconds / 4.0, 1, || timed(&build).1);
        Ok((format!("answer={}:{}\tscans={scans}\tbuilds={builds}", answer.count, answer.sum), searcher))
    }

    /// Times one searcher for each pattern in turn. `scan` adds the starts that it finds to the answer.
    pub fn time_each<S>(
        &self,
        build: impl Fn(&'a [u8]) -> Result<S>,
        scan: impl Fn(&S, &[u8]) -> Answer,
    ) -> Result<String> {
        let build_all = || self.patterns.iter().map(|pattern| build(pattern)).collect::<Result<Vec<S>>>();
        let scan_all = |searchers: &Vec<S>, text: &[u8]| {
            searchers.iter().map(|searcher| scan(searcher, text)).fold(Answer::default(), |a, b| Answer {
                count: a.count + b.count,
                sum: a.sum.wrapping_add(b.sum),
            })
        };
        Ok(self.time(build_all, scan_all)?.0)
    }

    /// Times one call for each pair in a list that holds a text, its pattern, the next text, and so on.
    pub fn time_pairs(&self, find: impl Fn(&[u8], &[u8]) -> Option<usize>) -> Result<String> {
        let scan = |_: &(), _: &[u8]| {
            let pairs = black_box(&self.patterns).chunks_exact(2).enumerate();
            Answer::of(pairs.filter_map(|(number, pair)| Some((number, find(pair[0], pair[1])?))))
        };
        Ok(self.time(|| Ok(()), scan)?.0)
    }
}

/// The result is dropped by the caller, off the clock.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// Takes samples until they add up to `seconds` and are `least` in number, and joins them with commas.
fn samples(first: f64, seconds: f64, least: usize, mut sample: impl FnMut() -> f64) -> String {
    const ENOUGH: usize = 200;
    let mut taken = vec![first];
    while taken.len() < least || (taken.len() < ENOUGH && taken.iter().sum::<f64>() < seconds) {
        taken.push(sample());
    }
    taken.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

/// Splits a list file: each pattern follows its length, a little-endian `u32`.
fn split_list(mut list: &[u8]) -> Vec<&[u8]> {
    let mut patterns = Vec::new();
    while let Some((length, rest)) = list.split_first_chunk() {
        let (pattern, rest) = rest.split_at(u32::from_le_bytes(*length) as usize);
        patterns.push(pattern);
        list = rest;
    }
    patterns
}

/// Answers requests until standard input ends.
pub fn serve(run: impl Fn(&Job) -> Result<String>) -> Result<()> {
    let (mut loaded, mut text) = (String::new(), Vec::new());
    for request in io::stdin().lines() {
        let request = request?;
        let [engine, text_file, list_file, seconds, scans] = request.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(format!("a request has five fields: {request}").into());
        };
        if loaded != text_file {
            (loaded, text) = (text_file.to_owned(), fs::read(text_file)?);
        }
        let list = fs::read(list_file)?;
        match run(&Job {
            engine,
            text: &text,
            patterns: split_list(&list),
            seconds: seconds.parse()?,
            scans: scans.parse()?,
        }) {
            Ok(reply) => println!("{reply}"),
            Err(error) => println!("error={error}"),
        }
    }
    Ok(())
}
