//! Carries what a search finds into Python objects.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};

use crate::text::LONG_TEXT;

/// How many results are found between two visits to the interpreter: enough to make a wait for the GIL a small
/// part of the time, and few enough to stay in the cache.
const BATCH: usize = 1 << 16;

/// Passes on each result of a search through `len` bytes.
#[inline]
pub fn for_each<T: Send>(
    py: Python<'_>,
    len: usize,
    mut search: impl Iterator<Item = T> + Send,
    sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    if len < LONG_TEXT { search.try_for_each(sink) } else { in_batches(py, search, sink) }
}

/// Searches without the GIL, and takes it to pass on the results. Ctrl-C stops it between two batches.
pub fn in_batches<T: Send>(
    py: Python<'_>,
    mut search: impl Iterator<Item = T> + Send,
    mut sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    let mut batch = Vec::new();
    loop {
        py.detach(|| batch.extend(search.by_ref().take(BATCH)));
        let last = batch.len() < BATCH;
        batch.drain(..).try_for_each(&mut sink)?;
        if last {
            return Ok(());
        }
        py.check_signals()?;
    }
}

/// The number of pattern ids whose `int` is kept for use again, and the length of list from which that pays. More
/// would fall out of the cache, where a new `int` is cheaper (benchmark: Python, `find_all`).
const KEPT_IDS: usize = 1 << 9;

/// A growing `list` of `(pattern, start, end)`.
pub struct MatchList<'py> {
    list: Bound<'py, PyList>,
    len: usize,
    /// A few patterns make most of the matches, so sharing their ids saves one allocation in four.
    ids: Vec<Option<(usize, Bound<'py, PyInt>)>>,
}

impl<'py> MatchList<'py> {
    pub fn new(py: Python<'py>) -> Self {
        MatchList { list: PyList::empty(py), len: 0, ids: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, pattern: usize, start: u64, end: u64) -> PyResult<()> {
        let py = self.list.py();
        if self.len == KEPT_IDS {
            self.ids.resize(KEPT_IDS, None);
        }
        self.len += 1;
        let id = match self.ids.get_mut(pattern % KEPT_IDS) {
            Some(Some((kept, id))) if *kept == pattern => id.clone(),
            Some(slot) => slot.insert((pattern, PyInt::new(py, pattern as i64))).1.clone(),
            None => PyInt::new(py, pattern as i64),
        };
        // CPython has a fast path for small signed integers only.
        let tuple = (id, start as i64, end as i64).into_pyobject(py)?;
        // The cycle collector would find this out itself, but only by visiting every tuple.
        // SAFETY: the tuple is alive, and it holds only integers, so it can be in no cycle.
        unsafe { ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast()) };
        self.list.append(tuple)
    }

    pub fn finish(self) -> Bound<'py, PyList> {
        self.list
    }
}
