//! The forms that the argument `replacements` takes.

use std::ops::Range;

use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMapping, PySequence, PyString};

use crate::found::Match;
use crate::kept::Kept;
use crate::matcher::Matcher;
use crate::record::Kind;
use crate::text::{Text, is_column, wrong_type};
use crate::value_error;

/// Looks each replacement up when it is needed, so that a call on a short text does not pay for a long list.
pub struct Replacements<'a, 'py> {
    matcher: &'a Matcher,
    form: Form,
    object: Bound<'py, PyAny>,
    /// The bytes of the replacements that have been looked up, and where those of some patterns are.
    bytes: Vec<u8>,
    kept: Kept<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Same,
    ByPlace,
    ByPattern,
    Function,
}

impl<'a, 'py> Replacements<'a, 'py> {
    /// `None` stands for the matcher's values.
    pub fn new(py: Python<'py>, matcher: &'a Matcher, given: Option<&Bound<'py, PyAny>>) -> PyResult<Self> {
        let mut object = match given {
            Some(given) => given.clone(),
            None => matcher.needed_values(py, "replace needs replacements")?.clone().into_any(),
        };
        let form = if object.is_instance_of::<PyString>() || object.is_instance_of::<PyBytes>() {
            Form::Same
        } else if object.cast::<PySequence>().is_ok() {
            Form::ByPlace
        } else if object.cast::<PyMapping>().is_ok() {
            Form::ByPattern
        } else if object.is_callable() {
            Form::Function
        } else if is_column(&object, "replacements")? {
            // A Series of pandas would take a place for a label.
            object = object.getattr_opt(intern!(py, "array"))?.unwrap_or(object);
            Form::ByPlace
        } else {
            return Err(wrong_type(&object, "replacements", "a list, a dict, a function, a str or bytes"));
        };
        let needed = matcher.compiled.engine.pattern_count();
        if form == Form::ByPlace && object.len()? != needed {
            return Err(value_error(format!(
                "{} replacements were given for {needed} patterns",
                object.len()?
            )));
        }
        Ok(Self { matcher, form, object, bytes: Vec::new(), kept: Kept::new(needed) })
    }

    /// What the one replacement for all is, if there is one.
    pub fn same(&self) -> Option<&Bound<'py, PyAny>> {
        (self.form == Form::Same).then_some(&self.object)
    }

    /// Where in [`bytes`](Self::bytes) the replacement of a match is. `offsets` gives the match's own, for a function.
    #[inline]
    pub fn place(
        &mut self,
        pattern: usize,
        (kind, matched): (Kind, &[u8]),
        offsets: impl FnOnce() -> Range<usize>,
    ) -> PyResult<Range<usize>> {
        let Self { matcher, form, ref object, ref mut bytes, ref mut kept } = *self;
        let py = object.py();
        let mut store = |replacement: Bound<'_, PyAny>| {
            let before = bytes.len();
            bytes.extend_from_slice(
                Text::like(&replacement, "a replacement", Some(kind), "the text is")?.bytes(),
            );
            Ok(before..bytes.len())
        };
        match form {
            Form::Same => kept.get(0, || store(object.clone())),
            Form::ByPlace => kept.get(pattern, || store(by_place(object, pattern)?)),
            Form::ByPattern => {
                kept.get(pattern, || store(by_pattern(object, matcher.compiled.pattern(py, pattern)?)?))
            }
            Form::Function => {
                store(object.call1((Match::new(py, matcher, (pattern, offsets()), (kind, matched))?,))?)
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

fn by_place<'py>(list: &Bound<'py, PyAny>, pattern: usize) -> PyResult<Bound<'py, PyAny>> {
    let item = list.get_item(pattern)?;
    if item.is_instance_of::<PyString>() || item.is_instance_of::<PyBytes>() {
        return Ok(item);
    }
    // The items of pyarrow's arrays are scalars of its own.
    let item = item.getattr_opt(intern!(list.py(), "as_py"))?.map_or(Ok(item), |convert| convert.call0())?;
    match Text::new(&item, "a replacement") {
        Err(error) if error.is_instance_of::<PyTypeError>(list.py()) => {
            Err(wrong_type(&item, &format!("the replacement for pattern {pattern}"), "a str or bytes"))
        }
        _ => Ok(item.clone()),
    }
}

fn by_pattern<'py>(mapping: &Bound<'py, PyAny>, pattern: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    mapping.get_item(&pattern).map_err(|error| match pattern.repr() {
        Ok(name) if error.is_instance_of::<PyKeyError>(mapping.py()) => {
            PyKeyError::new_err(format!("the pattern {name} occurs, but the dict has no replacement for it"))
        }
        _ => error,
    })
}
