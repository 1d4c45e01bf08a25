//! The class `Index`.

use std::path::{Path, PathBuf};

use igla_index::{Error, Stretch};
use pyo3::exceptions::{PyFileExistsError, PyOSError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyMapping, PyString, PyTuple};

use crate::record::Options;
use crate::text::{Text, is_text, wrong_type};
use crate::{patterns, thread_limit, value_error, watch};

/// An index file, open for queries: it answers without scanning its documents. Threads may share it.
///
/// `Index.build` and the command `igla index build` write the same format. The index holds bytes: a `str` is
/// taken as UTF-8, offsets in documents count bytes, and every occurrence is found, overlapping ones too.
#[pyclass(module = "igla", frozen)]
pub struct Index {
    index: igla_index::Index,
    path: PathBuf,
    documents: PyOnceLock<Py<PyTuple>>,
}

fn to_exception(error: Error, path: &Path) -> PyErr {
    let message = format!("{}: {error}", path.display());
    match error {
        Error::Io(error) => match error.raw_os_error() {
            // Given a number, `OSError` picks its own subclass.
            Some(number) if cfg!(unix) => PyOSError::new_err((number, message)),
            _ => std::io::Error::new(error.kind(), message).into(),
        },
        Error::WouldOverwrite => PyFileExistsError::new_err(message),
        Error::Pattern(_) | Error::TooLittleMemory { .. } => value_error(error),
        _ => value_error(message),
    }
}

/// Runs `work` on the index at `path`, without the GIL.
fn run<T: Send>(py: Python<'_>, path: &Path, work: impl Send + FnOnce() -> Result<T, Error>) -> PyResult<T> {
    py.detach(work).map_err(|error| to_exception(error, path))
}

#[pymethods]
impl Index {
    #[new]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let index = run(py, &path, || igla_index::Index::open(&path))?;
        if let Some(document) = run(py, &path, || index.outdated_document())? {
            let (file, status) = (document.name().display(), document.source_status());
            crate::warn(
                py,
                format_args!("{}: out of date: {file} is {status} since the build", path.display()),
            )?;
        }
        Ok(Index { index, path, documents: PyOnceLock::new() })
    }

    /// Write an index of `documents` to `path`, and open it.
    ///
    /// `documents` is a dict from name to text, or yields `(name, text)` one at a time. `memory` is the number
    /// of bytes to sort in (2 GB by default); the documents may be far larger. An index already at `path` stays
    /// whole until the new one is complete, and any other file there is a `FileExistsError`.
    #[staticmethod]
    #[pyo3(signature = (path, documents, *, memory = None, threads = None))]
    fn build(
        path: PathBuf,
        documents: &Bound<'_, PyAny>,
        memory: Option<u64>,
        threads: Option<isize>,
    ) -> PyResult<Self> {
        let py = documents.py();
        let documents = match documents.cast::<PyMapping>() {
            Ok(mapping) => mapping.call_method0("items")?.try_iter()?,
            Err(_) => documents.try_iter()?,
        };
        let mut builder = igla_index::Index::builder().threads(thread_limit(threads)?.unwrap_or(0));
        if let Some(memory) = memory {
            builder = builder.memory(memory);
        }
        let mut writer = run(py, &path, || builder.create(&path))?;
        for document in documents {
            let document = document?;
            let pair = document
                .cast::<PyTuple>()
                .map_err(|_| wrong_type(&document, "a document", "(name, text)"))?;
            let (name, text): (PathBuf, Bound<'_, PyAny>) = pair.extract()?;
            let text = Text::new(&text, "a document's text")?;
            let bytes = text.bytes();
            run(py, &path, || writer.add(name, bytes))?;
            py.check_signals()?;
        }
        run(py, &path, || writer.finish())?;
        Index::open(py, path)
    }

    /// The names of the documents: a result's `document` is a place in this tuple.
    #[getter]
    fn documents<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let names = self.documents.get_or_try_init(py, || {
            let name = |number| Ok(self.index.document(number)?.name().as_os_str().to_owned());
            let names: Vec<_> = run(py, &self.path, || (0..self.index.document_count()).map(name).collect())?;
            PyTuple::new(py, names).map(Bound::unbind)
        })?;
        Ok(names.bind(py).clone())
    }

    /// Return how often `pattern` occurs. The time does not depend on the answer.
    fn count(&self, py: Python<'_>, pattern: &Bound<'_, PyAny>) -> PyResult<u64> {
        let pattern = Text::new(pattern, "the pattern")?;
        let pattern = pattern.bytes();
        run(py, &self.path, || self.index.count(pattern))
    }

    /// Return how often each pattern occurs. This is much faster than counting them one by one.
    fn tally(&self, py: Python<'_>, patterns: &Bound<'_, PyAny>) -> PyResult<Vec<u64>> {
        let patterns = patterns::read(patterns, Options::default())?;
        run(py, &self.path, || self.index.tally(patterns.patterns()))
    }

    /// Return the occurrences of one pattern, or of a list, as `(document, pattern, start, end)`.
    ///
    /// They are ordered by document, start and end. `max_count` limits their number.
    #[pyo3(signature = (patterns, *, max_count = None))]
    fn find_all<'py>(
        &self,
        patterns: &Bound<'py, PyAny>,
        max_count: Option<usize>,
    ) -> PyResult<Bound<'py, PyList>> {
        let py = patterns.py();
        let patterns = if is_text(patterns) { &PyTuple::new(py, [patterns])?.into_any() } else { patterns };
        let patterns = patterns::read(patterns, Options::default())?;
        let matches = run(py, &self.path, || self.index.find_iter(patterns.patterns()))?;
        let list = PyList::empty(py);
        watch::in_batches(py, matches.take(max_count.unwrap_or(usize::MAX)), |found| {
            let m = found.map_err(|error| to_exception(error, &self.path))?;
            list.append((m.document(), m.pattern(), m.start(), m.end()))
        })?;
        Ok(list)
    }

    /// Return the stretches of `text`, of at least `min_length` bytes, that occur in the documents and cannot
    /// be made longer, as `(start, end, document, document_start)`.
    ///
    /// `text[start:end]` is the stretch, and the rest names one place where it occurs.
    fn longest(
        &self,
        text: &Bound<'_, PyAny>,
        min_length: usize,
    ) -> PyResult<Vec<(usize, usize, usize, u64)>> {
        let py = text.py();
        if let Ok(string) = text.cast::<PyString>() {
            // Refuses lone surrogates: the index cuts stretches at whole characters only in valid UTF-8.
            string.to_str()?;
        }
        let text = Text::new(text, "the text")?;
        let bytes = text.bytes();
        let stretches = run(py, &self.path, || self.index.longest(bytes, min_length))?;
        let mut offsets = text.offsets()?;
        let convert = |stretch: &Stretch| {
            let (range, place) = (offsets.range(stretch.start()..stretch.end()), stretch.place());
            (range.start, range.end, place.document(), place.start())
        };
        Ok(stretches.iter().map(convert).collect())
    }

    /// Read the whole file, and raise `ValueError` if any of it is damaged.
    fn verify(&self, py: Python<'_>) -> PyResult<()> {
        run(py, &self.path, || self.index.verify(|_| {}))
    }

    fn __repr__(&self) -> String {
        format!("<igla.Index {:?}>", self.path)
    }
}
