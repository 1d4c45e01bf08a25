//! The class `Stream`.

use igla::StreamMatch;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::offsets::Offsets;
use crate::record::Kind;
use crate::results::MatchList;
use crate::text::{Text, detach_if_long};
use crate::value_error;

const FINISHED: &str = "the stream is finished";

/// A search through a text that comes in chunks, made by `Matcher.stream`.
///
/// The lists that `push` and `finish` return add up to what `find_all` returns for the whole text.
#[pyclass(module = "igla")]
pub struct Stream {
    /// `None` once finished.
    engine: Option<igla::Stream>,
    kind: Option<Kind>,
    tail: Tail,
}

/// The end of a `str`, from where a match may yet be reported, kept to count its characters.
#[derive(Default)]
struct Tail {
    bytes: Vec<u8>,
    bytes_before: u64,
    chars_before: u64,
}

impl Tail {
    fn forget_before(&mut self, offset: u64) {
        let settled = (offset - self.bytes_before) as usize;
        // Waiting until half can go keeps the copying linear when the chunks are much shorter than a pattern.
        if settled >= self.bytes.len() / 2 {
            self.chars_before += bytecount::num_chars(&self.bytes[..settled]) as u64;
            self.bytes_before = offset;
            self.bytes.drain(..settled);
        }
    }
}

impl Stream {
    pub fn new(engine: igla::Stream, kind: Option<Kind>) -> Self {
        Stream { engine: Some(engine), kind, tail: Tail::default() }
    }

    fn to_list<'py>(&self, py: Python<'py>, matches: &[StreamMatch]) -> PyResult<Bound<'py, PyList>> {
        let Tail { bytes, bytes_before, chars_before } = &self.tail;
        let mut offsets = Offsets::new(bytes, true);
        let mut list = MatchList::new(py);
        for m in matches {
            if self.kind == Some(Kind::Str) {
                let range =
                    offsets.range((m.start() - bytes_before) as usize..(m.end() - bytes_before) as usize);
                list.push(m.pattern(), chars_before + range.start as u64, chars_before + range.end as u64)?;
            } else {
                list.push(m.pattern(), m.start(), m.end())?;
            }
        }
        Ok(list.finish())
    }
}

#[pymethods]
impl Stream {
    /// Add the next chunk, and return the matches that are now certain.
    ///
    /// Offsets count from the start of the first chunk. A match may be reported by a later call.
    fn push<'py>(&mut self, chunk: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let py = chunk.py();
        let engine = self.engine.as_mut().ok_or_else(|| value_error(FINISHED))?;
        let chunk = Text::like(chunk, "the chunk", self.kind, "the patterns are")?;
        let chunk = chunk.bytes();
        if self.kind == Some(Kind::Str) {
            self.tail.forget_before(engine.settled());
            self.tail.bytes.extend(chunk);
        }
        let mut matches = Vec::new();
        detach_if_long(py, chunk.len(), || engine.push(chunk, |m| matches.push(m)));
        self.to_list(py, &matches)
    }

    /// End the text, and return the matches that were held back.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut matches = Vec::new();
        self.engine.take().ok_or_else(|| value_error(FINISHED))?.finish(|m| matches.push(m));
        self.to_list(py, &matches)
    }
}
