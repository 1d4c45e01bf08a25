//! Searching while other threads run, and Ctrl-C is seen.
//!
//! A huge text is searched on a thread of its own. The caller's waits, and asks Python about signals now and then.
//! Where no thread may be started, the search itself asks, between two pieces.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use igla::pool::lock;
use pyo3::prelude::*;

/// A text of this many bytes is searched without the GIL. A shorter one takes well under a millisecond,
/// whereas winning the GIL back from a busy thread takes five.
pub const LONG_TEXT: usize = 16 << 10;

/// A shorter text takes the slowest search a twentieth of a second, and the fastest too little to start a thread for.
const HUGE_TEXT: usize = 2 << 20;

const BETWEEN_SIGNALS: Duration = Duration::from_millis(30);

/// How many results are found between two visits to the interpreter: enough to make a wait for the GIL a small
/// part of the time, and few enough to stay in the cache.
pub const BATCH: usize = 1 << 16;

/// Tells a search that nobody waits for its result any more.
#[derive(Default)]
pub struct Stop {
    is_set: AtomicBool,
    /// For a search on the caller's thread alone: when it last asked about signals, and what Python answered.
    alone: Option<Mutex<(Option<Instant>, Option<PyErr>)>>,
}

impl Stop {
    /// For a search on at most `threads` threads.
    #[inline]
    pub fn new(threads: Option<usize>) -> Self {
        Self { is_set: false.into(), alone: (threads == Some(1)).then(Mutex::default) }
    }

    pub fn set(&self) {
        self.is_set.store(true, Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.is_set.load(Relaxed)
    }

    /// The same, to be asked between two pieces of work.
    pub fn poll(&self) -> bool {
        if let Some((asked, error)) = self.alone.as_ref().filter(|_| !self.is_set()).map(lock).as_deref_mut()
            && asked.get_or_insert_with(Instant::now).elapsed() > BETWEEN_SIGNALS
        {
            (*error, *asked) = (Python::attach(|py| py.check_signals()).err(), None);
            self.is_set.store(error.is_some(), Relaxed);
        }
        self.is_set()
    }

    /// Whether `len` bytes are searched on the caller's thread.
    #[inline]
    pub fn stays(&self, len: usize) -> bool {
        len < HUGE_TEXT || self.alone.is_some()
    }

    /// The exception that has stopped such a search.
    #[inline]
    fn result(&self) -> PyResult<()> {
        self.alone
            .as_ref()
            .filter(|_| self.is_set())
            .and_then(|alone| lock(alone).1.take())
            .map_or(Ok(()), Err)
    }
}

/// Runs `work`, which reads `len` bytes. If it is stopped, its result is not used.
#[inline]
pub fn run<T: Send>(py: Python<'_>, len: usize, stop: &Stop, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    match len {
        ..LONG_TEXT => Ok(work()),
        _ if stop.stays(len) => Ok(py.detach(work)).and_then(|done| stop.result().map(|()| done)),
        _ => {
            let mut result = None;
            let take = |done| {
                result = Some(done);
                Ok(())
            };
            beside(py, stop, |sender| _ = sender.send(work()), take)?;
            Ok(result.expect("the thread has sent its result, or its panic was passed on"))
        }
    }
}

/// Passes on each result of a search through `len` bytes. In a huge text the search goes on meanwhile.
#[inline]
pub fn for_each<T: Send>(
    py: Python<'_>,
    (len, stop): (usize, &Stop),
    mut search: impl Iterator<Item = T> + Send,
    mut sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    match len {
        ..LONG_TEXT => search.try_for_each(sink),
        _ if stop.stays(len) => in_batches(py, search, sink).and_then(|()| stop.result()),
        _ => {
            let find = |sender: SyncSender<Vec<T>>| {
                // The first are few, so that both threads are soon at work.
                for size in (10..).map(|bits: u32| BATCH.min(1 << bits.min(20))) {
                    let mut batch = Vec::with_capacity(size);
                    batch.extend(search.by_ref().take(size));
                    if batch.is_empty() || sender.send(batch).is_err() {
                        break;
                    }
                }
            };
            beside(py, stop, find, |batch| batch.into_iter().try_for_each(&mut sink))
        }
    }
}

/// Searches without the GIL, and takes it to pass on the results. Ctrl-C stops it between two batches.
pub fn in_batches<T: Send>(
    py: Python<'_>,
    mut search: impl Iterator<Item = T> + Send,
    mut sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    let mut batch = Vec::new();
    loop {
        py.detach(|| batch.extend(search.by_ref().take(BATCH)));
        let last = batch.len() < BATCH;
        batch.drain(..).try_for_each(&mut sink)?;
        if last {
            return Ok(());
        }
        py.check_signals()?;
    }
}

/// The next item, or `None` if there will be no more.
pub fn receive<T: Send>(py: Python<'_>, receiver: &mut Receiver<T>) -> PyResult<Option<T>> {
    loop {
        py.check_signals()?;
        if let Ok(item) = receiver.try_recv() {
            return Ok(Some(item));
        }
        let receiver = &mut *receiver;
        match py.detach(move || receiver.recv_timeout(BETWEEN_SIGNALS)) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok(received.ok()),
        }
    }
}

/// Runs `work` on another thread, and gives `take` what it sends.
pub fn beside<T: Send>(
    py: Python<'_>,
    stop: &Stop,
    work: impl FnOnce(SyncSender<T>) + Send,
    mut take: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    thread::scope(|scope| {
        let (sender, mut receiver) = sync_channel(2);
        thread::Builder::new().spawn_scoped(scope, || work(sender))?;
        let mut take_all = || {
            while let Some(item) = receive(py, &mut receiver)? {
                take(item)?;
                // The next may be waiting already, and other threads must still get their turn.
                py.detach(|| ());
            }
            Ok(())
        };
        take_all().inspect_err(|_| stop.set())
    })
}
