//! What a matcher is pickled as: its record, and its values if it has any.

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString, PyTuple};

use crate::record::Record;
use crate::warn;

/// The arguments of `Matcher._from_record`.
pub fn arguments<'py>(
    py: Python<'py>,
    record: &Record,
    values: Option<Bound<'py, PyTuple>>,
) -> PyResult<Bound<'py, PyTuple>> {
    let record = PyBytes::new(py, record.as_bytes());
    match values {
        Some(values) if can_be_pickled(&values)? => (record, values).into_pyobject(py),
        _ => (record,).into_pyobject(py),
    }
}

/// A dict may have been given for its keys alone, so values that cannot be pickled are left out, with a warning.
fn can_be_pickled(values: &Bound<'_, PyTuple>) -> PyResult<bool> {
    let py = values.py();
    let is_plain = |value: Borrowed<'_, '_, PyAny>| {
        value.is_exact_instance_of::<PyString>()
            || value.is_exact_instance_of::<PyInt>()
            || value.is_exact_instance_of::<PyBytes>()
            || value.is_exact_instance_of::<PyFloat>()
            || value.is_none()
    };
    if values.iter_borrowed().all(is_plain) {
        return Ok(true);
    }
    match py.import("pickle")?.call_method1("dumps", (values,)) {
        Err(error) if error.is_instance_of::<PyException>(py) => {
            warn(py, format_args!("the matcher is pickled without its values: {error}")).map(|()| false)
        }
        pickled => pickled.map(|_| true),
    }
}
