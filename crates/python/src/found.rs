//! The class `Match`, and the iterator of `Matcher.find_iter`.

use std::collections::VecDeque;
use std::ops::Range;

use igla_files::occurrences::Engine;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::matcher::Matcher;
use crate::offsets::Offsets;
use crate::pieces::piece_for;
use crate::record::Kind;
use crate::text::{Held, to_python};
use crate::watch::LONG_TEXT;

/// An occurrence of a pattern. It unpacks as `(pattern, start, end)`, like an item of `Matcher.find_all`.
#[pyclass(module = "igla", frozen, get_all, generic)]
pub struct Match {
    /// The pattern's place in the list.
    pub pattern: usize,
    /// Where it starts: in characters of a `str`, and in bytes of a buffer or a file.
    pub start: u64,
    /// Where it ends.
    pub end: u64,
    /// What matched, as the text spells it.
    pub text: Py<PyAny>,
    /// The pattern's value, or `None` if the matcher has no values.
    pub value: Option<Py<PyAny>>,
    /// The file, if it was found in one. A member of an archive is named as in `a.zip{n.txt}`.
    pub path: Option<Py<PyAny>>,
    /// The number of its line in the file, from 1, if that was asked for.
    pub line: Option<u64>,
}

impl Match {
    pub fn new(
        py: Python<'_>,
        matcher: &Matcher,
        (pattern, range): (usize, Range<usize>),
        (kind, text): (Kind, &[u8]),
    ) -> PyResult<Self> {
        let (text, value) = (to_python(py, kind, text)?.unbind(), matcher.value(py, pattern)?);
        let (start, end) = (range.start as u64, range.end as u64);
        Ok(Self { pattern, start, end, text, value, path: None, line: None })
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (self.pattern, self.start, self.end, &self.text, &self.value, &self.path, self.line).into_pyobject(py)
    }
}

#[pymethods]
impl Match {
    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        (self.pattern, self.start, self.end).into_pyobject(py)?.try_iter()
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        self.fields(py)?.eq(other.fields(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.pattern, self.start, self.end, &self.path).into_pyobject(py)?.hash()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let names = ["pattern", "start", "end", "text", "value", "path", "line"];
        let given = names.into_iter().zip(self.fields(py)?).filter(|(_, field)| !field.is_none());
        let fields = given.map(|(name, field)| Ok(format!("{name}={}", field.repr()?)));
        Ok(format!("Match({})", fields.collect::<PyResult<Vec<_>>>()?.join(", ")))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyTuple>,))> {
        Ok((py.get_type::<Self>().getattr("_from_fields")?, (self.fields(py)?,)))
    }

    // Stored pickles call this by name.
    #[classmethod]
    fn _from_fields(_class: &Bound<'_, PyType>, fields: &Bound<'_, PyTuple>) -> PyResult<Self> {
        let (pattern, start, end, text, value, path, line) = fields.extract()?;
        Ok(Self { pattern, start, end, text, value, path, line })
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.value)
    }
}

/// This many matches are found at first, and at most, before any is handed out.
const FIRST_BATCH: usize = 16;
const LARGEST_BATCH: usize = 1 << 14;

/// The iterator of `Matcher.find_iter`.
#[pyclass(module = "igla._igla")]
pub struct Matches {
    matcher: Py<Matcher>,
    /// It is let go at the end, so that a mapped file can be closed.
    text: Option<Held>,
    /// The first start that has not been searched.
    next: usize,
    /// A start that has been reached, in bytes and in the text's own offsets.
    counted: (usize, usize),
    batch: usize,
    /// Each with its range in the text's own offsets.
    ready: VecDeque<(igla::Match, Range<usize>)>,
}

impl Matches {
    pub fn new(matcher: Py<Matcher>, text: Held) -> Self {
        Self {
            matcher,
            text: Some(text),
            next: 0,
            counted: (0, 0),
            batch: FIRST_BATCH,
            ready: VecDeque::new(),
        }
    }
}

#[pymethods]
impl Matches {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Match>> {
        let (Some(held), matcher) = (&self.text, self.matcher.get()) else { return Ok(None) };
        let (text, compiled) = (held.text(py)?, &*matcher.compiled);
        let bytes = text.bytes();
        while self.ready.is_empty() && self.next < bytes.len() {
            py.check_signals()?;
            let starts = self.next..bytes.len().min(self.next + piece_for(compiled.engine.longest()));
            let mut found = Vec::new();
            let mut search = || compiled.engine.collect(bytes, starts.clone(), self.batch, &mut found);
            let next = if bytes.len() - self.next < LONG_TEXT { search() } else { py.detach(search) };
            (self.next, self.batch) = (next, LARGEST_BATCH.min(4 * self.batch));

            let (byte, own) = self.counted;
            let end = found.iter().map(igla::Match::end).fold(next, usize::max);
            let mut offsets = Offsets::new(&bytes[byte..end], held.in_chars);
            self.ready.extend(found.into_iter().map(|m| {
                let range = offsets.range(m.start() - byte..m.end() - byte);
                (m, own + range.start..own + range.end)
            }));
            self.counted = (next, own + offsets.start(next - byte));
            compiled.checked(py, Ok(()))?;
        }
        let Some((found, range)) = self.ready.pop_front() else {
            drop(text);
            self.text = None;
            return Ok(None);
        };
        Match::new(py, matcher, (found.pattern(), range), (text.kind(), &bytes[found.range()])).map(Some)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.matcher)
    }
}
