//! `--stats`: how a search was done, how much it read, and how long it took.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use igla::Matcher;
use igla_files::Summary;
use igla_textbook::Algorithm;

use crate::messages;

#[derive(Clone, Copy, clap::Args)]
#[command(about = None, long_about = None)]
pub struct StatsArg {
    /// Describe the search on standard error: engine, sizes and times
    #[arg(long)]
    pub stats: bool,
}

/// The figures of a search, to which all its threads add.
pub struct Stats<'a> {
    matcher: &'a Matcher,
    /// What searches in the matcher's place.
    pub algorithm: Option<Algorithm>,
    backend: String,
    patterns: usize,
    started: Instant,
    built: Instant,
    /// What is counted in each text.
    unit: &'static str,
    inputs: AtomicU64,
    bytes: AtomicU64,
    count: AtomicU64,
}

impl StatsArg {
    /// The figures, if they are wanted, of a search that begins now. Reading its patterns was `started` earlier.
    pub fn begin<'a>(
        self,
        matcher: &'a Matcher,
        patterns: usize,
        started: Instant,
        unit: &'static str,
    ) -> anyhow::Result<Option<Stats<'a>>> {
        if !self.stats {
            return Ok(None);
        }
        let (backend, built) = (igla::backend()?.to_string(), Instant::now());
        let (algorithm, inputs, bytes, count) = Default::default();
        Ok(Some(Stats { matcher, algorithm, backend, patterns, started, built, unit, inputs, bytes, count }))
    }
}

impl Stats<'_> {
    pub fn add(&self, summary: &Summary) {
        self.inputs.fetch_add(1, Relaxed);
        self.bytes.fetch_add(summary.bytes, Relaxed);
        self.count.fetch_add(summary.count, Relaxed);
    }

    /// Prints the figures of a search that has just ended.
    pub fn print(&self) {
        self.print_at(Instant::now());
    }

    pub fn print_at(&self, ended: Instant) {
        let [built, searched] =
            [self.built - self.started, ended - self.built].map(|time| time.as_secs_f64());
        let [inputs, bytes, count] = [&self.inputs, &self.bytes, &self.count].map(|sum| sum.load(Relaxed));
        let speed = bytes as f64 / searched.max(1e-9) / 1e9;
        let plan = match self.algorithm {
            Some(name) => format!("{} (--algorithm {name})", name.title()),
            None => self.matcher.plan(),
        };
        plan.split("; ").for_each(|group| messages::note(format_args!("engine: {group}")));
        messages::note(format_args!("back end: {}", self.backend));
        messages::note(format_args!("patterns: {}, read and built in {built:.3} s", self.patterns));
        messages::note(format_args!("inputs: {inputs}"));
        messages::note(format_args!("bytes: {bytes}, searched in {searched:.3} s ({speed:.2} GB/s)"));
        messages::note(format_args!("{}: {count}", self.unit));
    }
}
