//! The output of one input, kept in order with that of the others.

use std::fmt::Display;

use super::ordered::Turn;
use crate::{messages, output};

/// How much is gathered for one write.
const BATCH: usize = 64 << 10;

/// Where a search prints. Output is held back until all earlier inputs are finished; a search that
/// would have to hold back too much waits for them.
pub(crate) struct Out<'a> {
    /// Append here, and call [`spill`](Self::spill) after each record.
    pub(crate) buffer: &'a mut Vec<u8>,
    turn: Option<Turn<'a>>,
    most_held: usize,
}

impl<'a> Out<'a> {
    /// For an input that is searched with no other beside it.
    pub(super) fn alone(buffer: &'a mut Vec<u8>) -> Self {
        Self { buffer, turn: None, most_held: BATCH }
    }

    pub(super) fn in_turn(buffer: &'a mut Vec<u8>, turn: Turn<'a>, most_held: usize) -> Self {
        Self { buffer, turn: Some(turn), most_held }
    }

    /// Whether all earlier inputs are finished.
    pub(crate) fn is_first(&self) -> bool {
        self.turn.is_none_or(|turn| turn.has_come())
    }

    /// Prints `bytes`, however many.
    pub(crate) fn write(&mut self, bytes: &[u8]) {
        if bytes.len() >= BATCH && self.must_send(bytes.len()) {
            self.send();
            output::write(bytes);
        } else {
            self.buffer.extend_from_slice(bytes);
            self.spill();
        }
    }

    /// Keeps the buffer within its bound.
    #[inline]
    pub(crate) fn spill(&mut self) {
        if self.buffer.len() >= BATCH && self.must_send(0) {
            self.send();
        }
    }

    fn must_send(&self, more: usize) -> bool {
        self.is_first() || self.buffer.len() + more >= self.most_held
    }

    /// Waits for all earlier inputs, and passes the buffer on to standard output.
    pub(crate) fn send(&mut self) {
        if let Some(turn) = self.turn {
            turn.wait();
        }
        output::write(self.buffer);
        self.buffer.clear();
    }

    /// Prints a remark at its place in the order.
    pub(crate) fn note(&mut self, message: impl Display) {
        self.send();
        messages::note(message);
    }

    /// Prints an error at its place in the order.
    pub(crate) fn error(&mut self, message: impl Display) {
        self.send();
        messages::error(message);
    }
}
