//! The forms that the argument `replacements` takes.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMapping, PySequence, PyString, PyTuple};

use crate::matcher::Matcher;
use crate::text::wrong_type;
use crate::value_error;

/// Looks each replacement up when it is needed, so that a call on a short text does not pay for a long list.
pub enum Replacements<'a, 'py> {
    Same(&'a Bound<'py, PyAny>),
    ByPlace(&'a Bound<'py, PyAny>),
    ByPattern(&'a Bound<'py, PyMapping>, Bound<'py, PyTuple>),
}

impl<'a, 'py> Replacements<'a, 'py> {
    pub fn new(matcher: &Matcher, object: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() || object.is_instance_of::<PyBytes>() {
            Ok(Replacements::Same(object))
        } else if let Ok(sequence) = object.cast::<PySequence>() {
            let (given, needed) = (sequence.len()?, matcher.engine.pattern_count());
            if given != needed {
                return Err(value_error(format!("{given} replacements were given for {needed} patterns")));
            }
            Ok(Replacements::ByPlace(object))
        } else if let Ok(mapping) = object.cast::<PyMapping>() {
            Ok(Replacements::ByPattern(mapping, matcher.patterns(object.py())?))
        } else {
            Err(wrong_type(object, "replacements", "a list, a dict, a str or bytes"))
        }
    }

    pub fn get(&self, pattern: usize) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Replacements::Same(replacement) => Ok((*replacement).clone()),
            Replacements::ByPlace(list) => list.get_item(pattern),
            Replacements::ByPattern(mapping, patterns) => mapping.get_item(patterns.get_item(pattern)?),
        }
    }
}
