//! The class `Stream`.

use std::sync::Arc;

use igla::StreamMatch;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::compiled::Compiled;
use crate::offsets::Offsets;
use crate::pieces::piece_for;
use crate::record::Kind;
use crate::results::MatchList;
use crate::text::Text;
use crate::value_error;
use crate::watch::{self, Stop};

const FINISHED: &str = "the stream is finished";

/// A search through a text that comes in chunks, made by `Matcher.stream`.
///
/// The lists that `push` and `finish` return add up to what `find_all` returns for the whole text.
#[pyclass(module = "igla")]
pub struct Stream {
    compiled: Arc<Compiled>,
    /// `None` once finished, or interrupted.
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
    pub fn new(compiled: Arc<Compiled>) -> Self {
        Stream {
            engine: Some(compiled.engine.stream()),
            kind: compiled.record.kind(),
            compiled,
            tail: Tail::default(),
        }
    }

    fn to_list<'py>(&self, py: Python<'py>, matches: &[StreamMatch]) -> PyResult<Bound<'py, PyList>> {
        let Tail { bytes, bytes_before, chars_before } = &self.tail;
        let mut offsets = Offsets::new(bytes, true);
        let mut list = MatchList::new(py, self.compiled.engine.pattern_count());
        for m in matches {
            if self.kind == Some(Kind::Str) {
                let range =
                    offsets.range((m.start() - bytes_before) as usize..(m.end() - bytes_before) as usize);
                list.push(m.pattern(), chars_before + range.start as u64, chars_before + range.end as u64)?;
            } else {
                list.push(m.pattern(), m.start(), m.end())?;
            }
        }
        self.compiled.checked(py, Ok(list.finish()))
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
        let (mut matches, stop) = (Vec::new(), &Stop::new(self.compiled.threads()));
        let pieces = chunk.chunks(piece_for(0)).take_while(|_| !stop.poll());
        let search = || pieces.for_each(|piece| engine.push(piece, |m| matches.push(m)));
        // Nobody could tell how much of the chunk was taken.
        watch::run(py, chunk.len(), stop, search).inspect_err(|_| self.engine = None)?;
        self.to_list(py, &matches)
    }

    /// End the text, and return the matches that were held back.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut matches = Vec::new();
        self.engine.take().ok_or_else(|| value_error(FINISHED))?.finish(|m| matches.push(m));
        self.to_list(py, &matches)
    }
}
