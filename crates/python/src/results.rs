//! The list of tuples that `find_all` returns.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};

use crate::kept::Kept;

/// The number of pattern ids whose `int` is kept for use again. More would fall out of the cache, where a new `int` is
/// cheaper (benchmark: Python, `find_all`).
const KEPT_IDS: usize = 1 << 14;

/// A growing `list` of `(pattern, start, end)`.
pub struct MatchList<'py> {
    list: Bound<'py, PyList>,
    /// Sharing ids saves one allocation in four.
    ids: Kept<Bound<'py, PyInt>>,
}

impl<'py> MatchList<'py> {
    pub fn new(py: Python<'py>, patterns: usize) -> Self {
        MatchList { list: PyList::empty(py), ids: Kept::new(patterns.min(KEPT_IDS)) }
    }

    #[inline]
    pub fn push(&mut self, pattern: usize, start: u64, end: u64) -> PyResult<()> {
        let py = self.list.py();
        let id = self.ids.get(pattern, || Ok(PyInt::new(py, pattern as i64)))?;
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
