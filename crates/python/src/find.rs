//! The search for one pattern.

use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::pieces::piece_for;
use crate::text::Text;
use crate::value_error;
use crate::watch::{self, Stop};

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
    let (bytes, length, stop) = (text.bytes(), pattern.bytes().len(), &Stop::default());
    let pieces = (0..bytes.len()).step_by(piece_for(length)).take_while(|_| !stop.is_set());
    let starts = pieces.flat_map(|from| {
        let piece = &bytes[from..bytes.len().min(from + piece_for(length) + length - 1)];
        finder.find_overlapping_iter(piece).map(move |start| from + start)
    });
    let list = PyList::empty(py);
    watch::for_each(py, (bytes.len(), stop), starts.map(|start| offsets.start(start)), |start| {
        list.append(start as i64)
    })?;
    Ok(list)
}
