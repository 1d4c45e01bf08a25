//! Where the results of a search go.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::ControlFlow::{self, Continue};

use crate::{Notice, NoticeKind};

/// Takes the results of a search: in order, one call at a time, on any of its threads. An error or a break ends the
/// search.
///
/// A closure that takes a result is a sink.
pub trait Sink<T>: Send {
    /// Takes one result.
    fn found(&mut self, found: T) -> io::Result<ControlFlow<()>>;

    /// Takes the next results together, which is how a search passes them on. By default each goes to
    /// [`found`](Self::found).
    fn batch(&mut self, batch: Cow<'_, [T]>) -> io::Result<ControlFlow<()>>
    where
        T: Clone,
    {
        let mut flows = batch.into_owned().into_iter().map(|found| self.found(found));
        flows.find(|flow| !matches!(flow, Ok(Continue(())))).unwrap_or(Ok(Continue(())))
    }

    /// Takes what else there is to know, at its place among the results. By default a failure ends the search with an
    /// error, and the others are dropped.
    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        match notice.kind() {
            NoticeKind::Failure(kind) => Err(notice.cause().error(kind, notice)),
            _ => Ok(Continue(())),
        }
    }

    /// Hears that `bytes` more bytes of the files are done. It is called as the search goes, whether anything is found
    /// or not.
    fn progress(&mut self, _bytes: u64) -> io::Result<ControlFlow<()>> {
        Ok(Continue(()))
    }

    /// Hears that the results so far should be seen now, because a pipe may keep the search waiting.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<T, F: FnMut(T) -> io::Result<ControlFlow<()>> + Send> Sink<T> for F {
    fn found(&mut self, found: T) -> io::Result<ControlFlow<()>> {
        self(found)
    }
}

/// The sink of a search that prints: its results are bytes, and they go to a writer.
#[derive(Debug)]
pub struct Writer<W>(pub W);

impl<W: Write + Send> Sink<u8> for Writer<W> {
    fn found(&mut self, byte: u8) -> io::Result<ControlFlow<()>> {
        self.0.write_all(&[byte]).map(Continue)
    }

    fn batch(&mut self, bytes: Cow<'_, [u8]>) -> io::Result<ControlFlow<()>> {
        self.0.write_all(&bytes).map(Continue)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
