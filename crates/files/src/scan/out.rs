//! The results of one input, kept in order with those of the others.

use std::borrow::Cow;
use std::io;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use igla::pool::{Turn, lock};

use crate::{Notice, Sink};

/// How many bytes of results are gathered for one call of the sink.
pub(super) const BATCH: usize = 64 << 10;

type Flow = io::Result<ControlFlow<()>>;

/// The sink of a search, as all its threads share it.
pub(super) struct SharedSink<S: ?Sized> {
    stopped: AtomicBool,
    /// Progress that the sink has not heard of, because it was busy.
    untold: AtomicU64,
    /// What the sink has returned.
    error: Mutex<Option<io::Error>>,
    sink: Mutex<S>,
}

impl<S> SharedSink<S> {
    pub fn new(sink: S) -> Self {
        Self { stopped: false.into(), untold: 0.into(), error: None.into(), sink: sink.into() }
    }

    pub fn into_result(self) -> io::Result<()> {
        lock(&self.error).take().map_or(Ok(()), Err)
    }
}

impl<S: ?Sized> SharedSink<S> {
    fn call(&self, call: impl FnOnce(&mut S) -> Flow) {
        self.call_locked(&mut lock(&self.sink), call);
    }

    fn call_locked(&self, sink: &mut S, call: impl FnOnce(&mut S) -> Flow) {
        let goes_on = |flow: Flow| flow.map_err(|error| *lock(&self.error) = Some(error)) == Ok(Continue(()));
        if !self.stopped.load(Relaxed) && !goes_on(call(sink)) {
            self.stopped.store(true, Relaxed);
        }
    }
}

/// Results that wait for their turn.
pub(super) struct Held<T> {
    results: Vec<T>,
    beside: Beside,
}

#[derive(Default)]
struct Beside {
    /// Each with the number of results before it.
    notices: Vec<(usize, Notice)>,
    /// The memory that the results own.
    heap: usize,
}

impl<T> Default for Held<T> {
    fn default() -> Self {
        Self { results: Vec::new(), beside: Beside::default() }
    }
}

/// Takes the results of a [`Text`](crate::Text) on their way to the sink. They are held back until all earlier inputs
/// are finished; a search that would have to hold back too much waits for them.
pub struct Out<'a, T> {
    /// Results may be appended here, with a call of [`spill`](Self::spill) now and then.
    pub buffer: &'a mut Vec<T>,
    beside: &'a mut Beside,
    sink: &'a SharedSink<dyn Sink<T> + 'a>,
    /// `None` for an input that is searched with no other beside it.
    pub(super) turn: Option<Turn<'a>>,
    most_held: usize,
}

impl<'a, T: Clone> Out<'a, T> {
    pub(super) fn new(
        held: &'a mut Held<T>,
        sink: &'a SharedSink<impl Sink<T> + 'a>,
        (turn, most_held): (Option<Turn<'a>>, usize),
    ) -> Self {
        Self { buffer: &mut held.results, beside: &mut held.beside, sink, turn, most_held }
    }

    /// Whether all earlier inputs are finished.
    pub(super) fn is_first(&self) -> bool {
        self.turn.is_none_or(|turn| turn.has_come())
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.sink.stopped.load(Relaxed)
    }

    /// Adds a result.
    pub fn push(&mut self, result: T) {
        self.push_holding(result, 0);
    }

    /// Adds a result that owns `heap` bytes of memory.
    pub(crate) fn push_holding(&mut self, result: T, heap: usize) {
        self.buffer.push(result);
        self.beside.heap += heap;
        self.spill();
    }

    /// Adds results, however many. A long run of them goes to the sink without a copy.
    #[inline]
    pub fn write(&mut self, results: &[T]) {
        if size_of_val(results) >= BATCH && self.must_send(size_of_val(results)) {
            self.send();
            self.pass(results.into());
        } else {
            self.buffer.extend_from_slice(results);
            self.spill();
        }
    }

    /// Keeps the buffer within its bound.
    #[inline]
    pub fn spill(&mut self) {
        if self.size() >= BATCH && self.must_send(0) {
            self.send();
        }
    }

    fn size(&self) -> usize {
        size_of_val(&self.buffer[..]) + self.beside.heap
    }

    fn must_send(&self, more: usize) -> bool {
        self.is_first() || self.size() + more >= self.most_held
    }

    /// Puts a notice at its place in the order.
    pub fn notice(&mut self, notice: Notice) {
        self.beside.notices.push((self.buffer.len(), notice));
        if self.beside.notices.len() * size_of::<Notice>() >= self.most_held || self.is_first() {
            self.send();
        }
    }

    /// Waits for all earlier inputs, and passes on what is held.
    pub fn send(&mut self) {
        self.turn.iter().for_each(Turn::wait);
        let mut done = 0;
        for (at, notice) in std::mem::take(self.beside).notices {
            self.pass(self.buffer[std::mem::replace(&mut done, at)..at].into());
            self.sink.call(|sink| sink.notice(notice));
        }
        // Results that own memory are given away. For the others the buffer is kept.
        if std::mem::needs_drop::<T>() {
            let rest = self.buffer.split_off(done);
            self.pass(rest.into());
        } else {
            self.pass(self.buffer[done..].into());
        }
        self.buffer.clear();
    }

    /// Passes on what is held, in its turn, and ends the search.
    pub fn stop(&mut self) {
        self.send();
        self.sink.stopped.store(true, Relaxed);
    }

    fn pass(&self, results: Cow<'_, [T]>) {
        if !results.is_empty() {
            self.sink.call(|sink| sink.batch(results));
        }
    }

    /// Passes on what is held, if that needs no waiting.
    pub(super) fn send_if_first(&mut self) {
        if !(self.buffer.is_empty() && self.beside.notices.is_empty()) && self.is_first() {
            self.send();
        }
    }

    pub(super) fn flush(&self) {
        self.sink.call(|sink| sink.flush().map(Continue));
    }

    /// Tells of progress. A thread does not wait for the sink just for that.
    pub(super) fn advance(&self, bytes: u64) {
        match self.sink.sink.try_lock() {
            Ok(mut sink) => {
                self.sink.call_locked(&mut *sink, |it| it.progress(bytes + self.sink.untold.swap(0, Relaxed)))
            }
            Err(_) => _ = self.sink.untold.fetch_add(bytes, Relaxed),
        }
    }
}
