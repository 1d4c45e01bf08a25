//! Results as values, for a caller's sink.
//!
//! A scan keeps bytes in order. So each thread notes its results in a journal of bytes, and they become values when
//! their turn has come.

use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use crate::lines::{self, Printer};
use crate::occurrences::Located;
use crate::pool::lock;
use crate::scan::{Out, Outlet};
use crate::{Notice, NoticeKind, Source};

/// Takes the results of a search: in order, one at a time, on any of its threads. An error or a break ends the search.
///
/// A closure that takes a result is a sink.
pub trait Sink<T>: Send {
    /// Takes a line or an occurrence.
    fn found(&mut self, found: T) -> io::Result<ControlFlow<()>>;

    /// Takes what else there is to know, at its place among the results. By default a failure ends the search with an
    /// error, and the others are dropped.
    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        match notice.kind() {
            NoticeKind::Failure(kind) => Err(io::Error::new(kind, notice.to_string())),
            _ => Ok(Continue(())),
        }
    }

    /// This many more bytes of the files are done. It is called as the search goes, whether anything is found or not.
    fn progress(&mut self, _bytes: u64) -> io::Result<ControlFlow<()>> {
        Ok(Continue(()))
    }
}

impl<T, F: FnMut(T) -> io::Result<ControlFlow<()>> + Send> Sink<T> for F {
    fn found(&mut self, found: T) -> io::Result<ControlFlow<()>> {
        self(found)
    }
}

/// A line that holds a match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// Its input.
    pub source: Arc<Source>,
    /// From 1.
    pub number: u64,
    /// Where it begins in the file; for a compressed file, a member or a document, in its content.
    pub offset: u64,
    /// Without its LF. It is UTF-8, unless the file is binary or damaged.
    pub text: Vec<u8>,
}

/// A match in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Occurrence {
    /// Its input.
    pub source: Arc<Source>,
    /// The pattern's 0-based place in the list.
    pub pattern: usize,
    /// Its bytes in the file; for a compressed file, a member or a document, in its content.
    pub offsets: Range<u64>,
    /// From 1, the column in characters; only after [`Files::line_numbers`](crate::Files::line_numbers).
    pub line_and_column: Option<(u64, u64)>,
    /// What matched, decoded.
    pub text: Vec<u8>,
}

/// An entry of a journal has the number of its input, the length of its text, these numbers, and the text.
type Numbers = [u64; 5];

pub(crate) trait Entry {
    fn of(source: Arc<Source>, numbers: Numbers, text: Vec<u8>) -> Self;
}

impl Entry for Line {
    fn of(source: Arc<Source>, [number, offset, ..]: Numbers, text: Vec<u8>) -> Self {
        Self { source, number, offset, text }
    }
}

impl Entry for Occurrence {
    fn of(source: Arc<Source>, [pattern, start, end, line, column]: Numbers, text: Vec<u8>) -> Self {
        Self {
            source,
            pattern: pattern as usize,
            offsets: start..end,
            line_and_column: (line > 0).then_some((line, column)),
            text,
        }
    }
}

/// The inputs whose entries are on their way, by number.
#[derive(Default)]
struct Sources {
    waiting: Mutex<HashMap<u64, Source>>,
    count: AtomicU64,
}

pub(crate) struct Delivery<S, T> {
    state: Mutex<State<S>>,
    sources: Sources,
    entries: std::marker::PhantomData<fn(T)>,
}

struct State<S> {
    sink: S,
    current: Option<(u64, Arc<Source>)>,
    result: io::Result<ControlFlow<()>>,
}

impl<S> State<S> {
    fn tell(&mut self, call: impl FnOnce(&mut S) -> io::Result<ControlFlow<()>>) -> ControlFlow<()> {
        if matches!(self.result, Ok(Continue(()))) {
            self.result = call(&mut self.sink);
        }
        *self.result.as_ref().unwrap_or(&Break(()))
    }
}

impl<S, T> Delivery<S, T> {
    pub fn new(sink: S) -> Self {
        let state = Mutex::new(State { sink, current: None, result: Ok(Continue(())) });
        Self { state, sources: Sources::default(), entries: std::marker::PhantomData }
    }

    pub fn journal<'a>(&'a self, source: &'a Source) -> Journal<'a> {
        Journal { sources: &self.sources, source, number: None }
    }

    pub fn result(self) -> io::Result<()> {
        std::mem::replace(&mut lock(&self.state).result, Ok(Break(()))).map(drop)
    }
}

impl<S: Sink<T>, T: Entry> Outlet for Delivery<S, T> {
    fn write(&self, mut bytes: &[u8]) -> ControlFlow<()> {
        let mut state = lock(&self.state);
        while let Some(head) = bytes.split_off(..7 * 8) {
            let [number, len, numbers @ ..]: [u64; 7] =
                std::array::from_fn(|at| u64::from_ne_bytes(head.as_chunks().0[at]));
            let source = match &state.current {
                Some((current, source)) if *current == number => source.clone(),
                _ => Arc::new(
                    lock(&self.sources.waiting).remove(&number).expect("a journal names its input first"),
                ),
            };
            state.current = Some((number, source.clone()));
            let text = bytes.split_off(..len as usize).expect("entries are passed on whole");
            state.tell(|sink| sink.found(T::of(source, numbers, text.into())))?;
        }
        Continue(())
    }

    fn notice(&self, notice: Notice) -> ControlFlow<()> {
        lock(&self.state).tell(|sink| sink.notice(notice))
    }

    fn advance(&self, bytes: u64) {
        let _ = lock(&self.state).tell(|sink| sink.progress(bytes));
    }

    fn has_enough(&self) -> bool {
        !matches!(lock(&self.state).result, Ok(Continue(())))
    }
}

/// Notes the results of one input.
pub(crate) struct Journal<'a> {
    sources: &'a Sources,
    source: &'a Source,
    number: Option<u64>,
}

impl Journal<'_> {
    fn note(&mut self, out: &mut Out<'_>, numbers: Numbers, text: &[u8]) {
        let number = *self.number.get_or_insert_with(|| {
            let number = self.sources.count.fetch_add(1, Relaxed);
            lock(&self.sources.waiting).insert(number, self.source.clone());
            number
        });
        [number, text.len() as u64]
            .iter()
            .chain(&numbers)
            .for_each(|number| out.buffer.extend(number.to_ne_bytes()));
        out.buffer.extend_from_slice(text);
        out.spill();
    }

    pub fn occurrence(&mut self, out: &mut Out<'_>, found: &Located<'_>) {
        let (line, column) = found.place.unwrap_or_default();
        self.note(
            out,
            [found.pattern as u64, found.offsets.start, found.offsets.end, line, column],
            &found.text[found.range.clone()],
        );
    }
}

impl Printer for Journal<'_> {
    fn line(&mut self, out: &mut Out<'_>, line: &lines::Line<'_>) {
        self.note(out, [line.number, line.offset(0), 0, 0, 0], &line.text[..line.text.len() - 1]);
    }
}
