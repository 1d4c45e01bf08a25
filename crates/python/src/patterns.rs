//! Reads a list of patterns from Python.

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::record::{Error, Kind, Options, Record};
use crate::text::{Text, is_column, is_text, wrong_type};
use crate::{columns, value_error, warn};

/// Ctrl-C is looked for after this many patterns.
const BETWEEN_SIGNALS: usize = 1 << 16;

/// Copies the patterns out of any iterable, or out of a column.
pub fn read(patterns: &Bound<'_, PyAny>, options: Options) -> PyResult<Record> {
    let py = patterns.py();
    if is_text(patterns) {
        return Err(PyTypeError::new_err("patterns must be a list; for one pattern, write [pattern]"));
    }
    let (mut record, mut with_newline) = (Record::new(options), 0);
    let mut push = |kind: Kind, pattern: &[u8]| {
        with_newline += usize::from(pattern.ends_with(b"\n"));
        record.push(kind, pattern).map_err(|error| match error {
            Error::MixedKinds { .. } => PyTypeError::new_err(error.to_string()),
            _ => value_error(error),
        })
    };
    // A Series of pandas is iterated, since its Arrow interface needs pyarrow.
    let is_plain = patterns.is_instance_of::<PyList>() || patterns.is_instance_of::<PyTuple>();
    if !is_plain && is_column(patterns, "patterns")? && !patterns.hasattr(intern!(py, "iloc"))? {
        columns::for_each_row(patterns, "patterns", |index, kind, row| {
            push(kind, row.ok_or_else(|| PyTypeError::new_err(format!("pattern {index} is null")))?)
        })?;
    } else {
        for (index, pattern) in patterns.try_iter()?.enumerate() {
            let pattern = pattern?;
            // Not any buffer: an Arrow scalar of a string would pass for bytes.
            if !is_text(&pattern) {
                return Err(wrong_type(&pattern, &format!("pattern {index}"), "a str or bytes"));
            }
            let pattern = Text::new(&pattern, "a pattern")?;
            push(pattern.kind(), pattern.bytes())?;
            if index % BETWEEN_SIGNALS == BETWEEN_SIGNALS - 1 {
                py.check_signals()?;
            }
        }
    }
    // The last line of a file may lack its newline.
    let are_lines = with_newline + 1 >= record.patterns().len();
    if are_lines && (with_newline > 1 || (with_newline == 1 && patterns.hasattr(intern!(py, "readline"))?)) {
        let advice = "strip the lines of a file, or use Matcher.from_file";
        warn(py, format_args!("the patterns end in a newline, which is part of them; {advice}"))?;
    }
    Ok(record)
}
