//! Reads a list of patterns from Python.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::record::{Error, Options, Record};
use crate::text::{Text, is_text, wrong_type};
use crate::value_error;

/// Copies the patterns out of any iterable.
pub fn read(patterns: &Bound<'_, PyAny>, options: Options) -> PyResult<Record> {
    if is_text(patterns) {
        return Err(PyTypeError::new_err("patterns must be a list; for one pattern, write [pattern]"));
    }
    let mut record = Record::new(options);
    for (index, pattern) in patterns.try_iter()?.enumerate() {
        let pattern = pattern?;
        // Not any buffer: the items of an Arrow array of strings would pass for bytes.
        if !is_text(&pattern) {
            return Err(wrong_type(&pattern, &format!("pattern {index}"), "a str or bytes"));
        }
        let pattern = Text::new(&pattern, "a pattern")?;
        record.push(pattern.kind(), pattern.bytes()).map_err(|error| match error {
            Error::MixedKinds { .. } => PyTypeError::new_err(error.to_string()),
            _ => value_error(error),
        })?;
    }
    Ok(record)
}
