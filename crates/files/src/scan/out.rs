//! The results of one input, kept in order with those of the others.

use std::fmt::Display;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::pool::Turn;
use crate::{Notice, Source};

/// How much is gathered for one write.
const BATCH: usize = 64 << 10;

/// Where the results of a run go: in order, and from one thread at a time. A break stops the run.
pub trait Outlet: Sync {
    fn write(&self, bytes: &[u8]) -> ControlFlow<()>;
    fn notice(&self, notice: Notice) -> ControlFlow<()>;

    /// What has been written should be seen now, because the input may keep the run waiting.
    fn flush(&self) {}

    /// This many more bytes of the files are done. This alone comes from any thread at any time.
    fn advance(&self, _bytes: u64) {}

    /// Whether the run should stop, though nothing was written. It is asked after each advance.
    fn has_enough(&self) -> bool {
        false
    }
}

/// An outlet, and whether it has had enough.
pub(super) struct Gate<'a> {
    pub outlet: &'a dyn Outlet,
    pub closed: AtomicBool,
}

impl Gate<'_> {
    fn pass(&self, step: impl FnOnce(&dyn Outlet) -> ControlFlow<()>) {
        if !self.closed.load(Relaxed) && step(self.outlet).is_break() {
            self.closed.store(true, Relaxed);
        }
    }

    pub fn advance(&self, bytes: u64) {
        self.outlet.advance(bytes);
        if self.outlet.has_enough() {
            self.closed.store(true, Relaxed);
        }
    }

    fn write(&self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.pass(|outlet| outlet.write(bytes));
        }
    }
}

/// Results that wait for their turn.
#[derive(Default)]
pub(super) struct Held {
    bytes: Vec<u8>,
    /// Each with the number of bytes before it.
    notices: Vec<(usize, Notice)>,
}

/// Where a search prints. Output is held back until all earlier inputs are finished; a search that would have to
/// hold back too much waits for them.
pub struct Out<'a> {
    /// Append here, and call [`spill`](Self::spill) after each record.
    pub buffer: &'a mut Vec<u8>,
    notices: &'a mut Vec<(usize, Notice)>,
    pub(super) gate: &'a Gate<'a>,
    turn: Option<Turn<'a>>,
    most_held: usize,
}

impl<'a> Out<'a> {
    /// For an input that is searched with no other beside it.
    pub(super) fn alone(held: &'a mut Held, gate: &'a Gate<'a>) -> Self {
        Self { buffer: &mut held.bytes, notices: &mut held.notices, gate, turn: None, most_held: BATCH }
    }

    pub(super) fn in_turn(held: &'a mut Held, gate: &'a Gate<'a>, turn: Turn<'a>, most_held: usize) -> Self {
        Self { turn: Some(turn), most_held, ..Self::alone(held, gate) }
    }

    pub(super) fn is_alone(&self) -> bool {
        self.turn.is_none()
    }

    /// Whether all earlier inputs are finished.
    pub(super) fn is_first(&self) -> bool {
        self.turn.is_none_or(|turn| turn.has_come())
    }

    /// Whether the outlet has stopped the run.
    pub(crate) fn is_closed(&self) -> bool {
        self.gate.closed.load(Relaxed)
    }

    /// Prints `bytes`, however many.
    pub fn write(&mut self, bytes: &[u8]) {
        if bytes.len() >= BATCH && self.must_send(bytes.len()) {
            self.send();
            self.gate.write(bytes);
        } else {
            self.buffer.extend_from_slice(bytes);
            self.spill();
        }
    }

    /// Keeps the buffer within its bound.
    #[inline]
    pub fn spill(&mut self) {
        if self.buffer.len() >= BATCH && self.must_send(0) {
            self.send();
        }
    }

    fn must_send(&self, more: usize) -> bool {
        self.is_first() || self.buffer.len() + more >= self.most_held
    }

    /// Waits for all earlier inputs, and passes on what is held.
    pub fn send(&mut self) {
        if let Some(turn) = self.turn {
            turn.wait();
        }
        let mut done = 0;
        for (at, notice) in self.notices.drain(..) {
            self.gate.write(&self.buffer[std::mem::replace(&mut done, at)..at]);
            self.gate.pass(|outlet| outlet.notice(notice));
        }
        self.gate.write(&self.buffer[done..]);
        self.buffer.clear();
    }

    /// Passes on what is held, if that needs no waiting.
    pub(super) fn send_if_first(&mut self) {
        if !(self.buffer.is_empty() && self.notices.is_empty()) && self.is_first() {
            self.send();
        }
    }

    /// Puts a notice at its place in the order.
    pub fn notice(&mut self, notice: Notice) {
        self.notices.push((self.buffer.len(), notice));
        if self.notices.len() * size_of::<Notice>() >= self.most_held || self.is_first() {
            self.send();
        }
    }

    pub fn remark(&mut self, source: &Source, message: impl Display) {
        self.notice(Notice::remark(source, message));
    }

    pub fn fail(&mut self, source: &Source, error: &io::Error) {
        self.notice(Notice::failure(source, error));
    }
}
