//! Counting and timing. Counts come from a run of their own, so that counting is not timed.

use std::hint::black_box;
use std::time::Duration;

use crate::index::Index;
use crate::{Algorithm, Counter, Flow, Hashing, Observer, Occurrence, Searcher};

/// An index takes up to 150 bytes for each byte of text, and about a second a megabyte to build.
const MAX_INDEXED: usize = 2 << 20;

/// Times work by the caller's clock.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch {
    clock: fn() -> Duration,
    shortest: Duration,
    runs: u32,
}

/// What one algorithm took on one input. To an index, preparing the text counts as building.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The time to build, in seconds.
    pub build: f64,
    /// The time to find all occurrences, in seconds.
    pub search: f64,
    /// The counts of building.
    pub building: Counter,
    /// The counts of searching.
    pub searching: Counter,
}

/// Why there is no [`Measurement`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Unfinished {
    /// The search was stopped.
    CutOff {
        /// The limit on comparisons and lookups that it passed.
        after: u64,
    },
    /// The algorithm does not take this input, for this reason.
    Refused(String),
}

impl Stopwatch {
    /// Each time is the least of `runs` runs. A run repeats its work until it lasts for `shortest`, which
    /// `clock` must be able to measure.
    pub fn new(clock: fn() -> Duration, shortest: Duration, runs: u32) -> Self {
        Self { clock, shortest, runs: runs.max(1) }
    }

    /// The time that `work` takes, in seconds.
    pub fn time<T>(&self, mut work: impl FnMut() -> T) -> f64 {
        let (mut least, mut repeats, mut runs) = (f64::INFINITY, 1u32, 0);
        while runs < self.runs {
            let started = (self.clock)();
            (0..repeats).for_each(|_| drop(black_box(work())));
            let elapsed = (self.clock)().saturating_sub(started);
            if elapsed < self.shortest {
                repeats *= 2;
            } else {
                least = least.min(elapsed.as_secs_f64() / f64::from(repeats));
                runs += 1;
            }
        }
        least
    }

    /// Counts and times `algorithm`, unless its search passes `limit` comparisons and lookups. The default
    /// limit is 100 million, plus 10 for each byte. An index is refused a text of over 2 MiB.
    pub fn measure(
        &self,
        algorithm: Algorithm,
        patterns: &[Vec<u8>],
        text: &[u8],
        hashing: Hashing,
        limit: Option<u64>,
    ) -> Result<Measurement, Unfinished> {
        if algorithm.is_index() && text.len() > MAX_INDEXED {
            return Err(Unfinished::Refused(format!("the text is over {} MiB", MAX_INDEXED >> 20)));
        }
        let limit = limit.unwrap_or(100_000_000 + 10 * text.len() as u64);
        let (mut building, mut searching) = (Counter::new(), Counter::with_limit(limit));
        let searcher = Searcher::observed(algorithm, patterns, hashing, &mut building)
            .map_err(|error| Unfinished::Refused(error.to_string()))?;
        let index = Index::observed(algorithm, text, &mut building);
        if searcher.search_with(index.as_ref(), text, &mut searching).is_break() {
            return Err(Unfinished::CutOff { after: limit });
        }
        let search = self.time(|| {
            let mut tally = Tally(0);
            let _ = searcher.search_with(index.as_ref(), black_box(text), &mut tally);
            tally.0
        });
        drop((searcher, index));
        let build = self.time(|| {
            let searcher = Searcher::observed(algorithm, black_box(patterns), hashing, &mut ());
            (searcher, Index::observed(algorithm, black_box(text), &mut ()))
        });
        Ok(Measurement { build, search, building, searching })
    }
}

/// The observer of a timed search: it counts matches and nothing else.
struct Tally(u64);

impl Observer for Tally {
    #[inline]
    fn found(&mut self, _: Occurrence) -> Flow {
        self.0 += 1;
        Flow::Continue(())
    }
}
