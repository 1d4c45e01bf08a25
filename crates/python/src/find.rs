//! The search for one pattern.

use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::text::Text;
use crate::{results, value_error};

/// Return the start of every occurrence of `pattern` in `text`, overlapping ones too.
///
/// Offsets count characters in a `str` and bytes in a buffer. An empty pattern is a `ValueError`.
#[pyfunction]
pub fn find_all<'py>(text: &Bound<'py, PyAny>, pattern: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
    let py = text.py();
    let pattern = Text::new(pattern, "the pattern")?;
    let text = Text::like(text, "the text", Some(pattern.kind()), "the pattern is")?;
    if pattern.bytes().is_empty() {
        return Err(value_error("the pattern is empty"));
    }
    let finder = igla::Finder::new(pattern.bytes());
    let mut offsets = text.offsets()?;
    let starts = finder.find_overlapping_iter(text.bytes()).map(|start| offsets.start(start));
    let list = PyList::empty(py);
    results::for_each(py, text.bytes().len(), starts, |start| list.append(start as i64))?;
    Ok(list)
}
