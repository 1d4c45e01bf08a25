//! A record with the engine that was built from it. It holds no Python object, so matchers and threads can share it.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use pyo3::prelude::*;

use crate::record::Record;
use crate::text::to_python;
use crate::{value_error, warn};

/// A pool sends its matcher anew with every task, so a process keeps this many of those that it unpickled last.
const KEPT: usize = 4;

static UNPICKLED: Mutex<VecDeque<Arc<Compiled>>> = Mutex::new(VecDeque::new());

pub struct Compiled {
    pub record: Record,
    pub engine: igla::Matcher,
    /// The same, with the matches that `replace` acts on, and with enough of them to cover every occurrence.
    pub replacing: igla::Matcher,
    pub covering: igla::Matcher,
    /// The same, with the numbers that a tally counts.
    pub counting: igla::Matcher,
    met_long_gap: Arc<AtomicBool>,
    // The rest is worked out from the record when it is first needed.
    places: OnceLock<Vec<usize>>,
    repeats: OnceLock<Vec<(usize, usize)>>,
}

impl Compiled {
    pub fn build(py: Python<'_>, record: Record) -> PyResult<Arc<Self>> {
        let met_long_gap = Arc::new(AtomicBool::new(false));
        let flag = met_long_gap.clone();
        let builder = record.options.builder().on_long_gap(move || flag.store(true, Relaxed));
        let engine = py.detach(|| builder.build(record.patterns())).map_err(value_error)?;
        Ok(Arc::new(Self {
            record,
            replacing: engine.replacing(),
            covering: engine.covering(),
            counting: engine.counting(),
            engine,
            met_long_gap,
            places: OnceLock::new(),
            repeats: OnceLock::new(),
        }))
    }

    /// Builds a stored record, unless this process has done so lately.
    pub fn load(py: Python<'_>, stored: &[u8]) -> PyResult<Arc<Self>> {
        // It is held only with the GIL, so a fork cannot find it locked.
        let unpickled = || UNPICKLED.lock().unwrap_or_else(PoisonError::into_inner);
        let known = unpickled().iter().find(|known| known.record.as_bytes() == stored).cloned();
        let compiled = match known {
            Some(known) => known,
            None => Self::build(py, Record::parse(stored).map_err(value_error)?)?,
        };
        let mut kept = unpickled();
        kept.retain(|other| !Arc::ptr_eq(other, &compiled));
        kept.truncate(KEPT - 1);
        kept.push_front(compiled.clone());
        Ok(compiled)
    }

    /// Passes on the result of a search, with a warning if it may lack a match.
    #[inline]
    pub fn checked<T>(&self, py: Python<'_>, result: PyResult<T>) -> PyResult<T> {
        if self.met_long_gap.load(Relaxed) && self.met_long_gap.swap(false, Relaxed) && result.is_ok() {
            let limit = igla::Matcher::LONGEST_GAP >> 20;
            let cause =
                format!("the text has a run of over {limit} MiB of white space or other ignored characters");
            warn(py, format_args!("{cause}; no match is followed across it"))?;
        }
        result
    }

    /// The most threads that a search may use, if there is a limit.
    #[inline]
    pub fn threads(&self) -> Option<usize> {
        self.record.options.threads.map(|count| count.get() as usize)
    }

    /// One pattern as it was given.
    pub fn pattern<'py>(&self, py: Python<'py>, id: usize) -> PyResult<Bound<'py, PyAny>> {
        let place = self.places.get_or_init(|| self.record.places().collect())[id];
        to_python(py, self.record.kind().expect("there is a pattern"), self.record.pattern_at(place))
    }

    /// Each pattern that repeats an earlier one, with the id under which it is reported.
    pub fn repeats(&self) -> &[(usize, usize)] {
        self.repeats.get_or_init(|| {
            let firsts = self.record.patterns().map(|pattern| self.engine.lookup(pattern));
            firsts.enumerate().filter_map(|(id, first)| Some((id, first.filter(|&f| f != id)?))).collect()
        })
    }
}
