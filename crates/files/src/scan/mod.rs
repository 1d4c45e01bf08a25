//! Driving a search over inputs on several threads, with the results in order.
//!
//! Inputs are spread over the threads in small batches. Each is cut into [`Chunk`]s, which go
//! through a `Search` in two steps: `search`, which knows nothing of the other chunks and so runs
//! on any thread, and a report, which sees them in order and keeps the running state. A large input
//! whose turn has come gets threads of its own. No thread is started for one small input.

mod chunk;
mod job;
mod out;
mod positioned;
mod stream;

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use crate::input::{Reading, Stored};
use crate::{Notice, Source, os, pool};
pub use chunk::{Chunk, Hit};
pub(crate) use chunk::{Cut, LineEnds, RowEnds, Settle, Windows};
pub use job::Job;
use job::Slot;
use out::{Gate, Held};
pub use out::{Out, Outlet};
pub(crate) use stream::{Feed, Stream};

/// Batches of files that a thread may have under way: enough to get past one slow file.
const BATCH_DEPTH: usize = 16;
const LARGEST_BATCH: usize = 16;
/// The output that all threads together may hold back.
const HELD_OUTPUT: usize = 16 << 20;

/// The part of a search that can run on any thread.
pub(crate) trait Search: Sync {
    /// What it finds in one chunk. The value is used again for later chunks.
    type Found: Default + Send;

    fn cut(&self) -> Cut<'_>;
    fn search(&self, chunk: &mut Chunk, found: &mut Self::Found);

    /// Whether the search is faster than copying the text, and calls [`Chunk::keep`] for the little of it that its
    /// report reads. A large file is then searched in place.
    fn skims(&self) -> bool {
        false
    }
}

/// The part that sees the chunks of one input in order, until it breaks.
pub(crate) trait Report<F>: FnMut(&Chunk, &mut F, &mut Out<'_>) -> ControlFlow<()> + Send {}
impl<F, T: FnMut(&Chunk, &mut F, &mut Out<'_>) -> ControlFlow<()> + Send> Report<F> for T {}

/// How a run reads its inputs.
#[derive(Clone, Debug, Default)]
pub struct Scan {
    pub reading: Reading,
    /// Flush after every chunk, as is always done for a pipe.
    pub line_buffered: bool,
    /// Whether a large file may be mapped, which installs a handler for SIGBUS.
    pub may_map: bool,
}

#[derive(Default)]
struct Batch {
    inputs: Vec<Result<Source, Notice>>,
    held: Held,
}

impl Scan {
    /// Opens each input and calls `visit` with it, on any thread. What cannot be opened, and what `visit` returns,
    /// is a failure at its place in the order. `inputs` tells by its size hint whether there may be several.
    pub fn run<F: Default + Send>(
        &self,
        mut inputs: impl Iterator<Item = Result<Source, Notice>> + Send,
        outlet: &dyn Outlet,
        visit: impl Fn(&mut Job<'_, F>, &Arc<Stored>) -> io::Result<()> + Sync,
    ) {
        let gate = &Gate { outlet, closed: false.into() };
        if inputs.size_hint().1.is_some_and(|most| most <= 1) || self.reading.threads.count() == 1 {
            let (mut held, slot) = (Held::default(), &mut Slot::default());
            let mut job = Job { out: Out::alone(&mut held, gate), scan: self, slot, successor: None };
            while !job.out.is_closed()
                && let Some(input) = inputs.next()
            {
                job.take(input, &visit);
                job.out.send();
            }
            return;
        }
        let threads = self.reading.threads.count().min(os::most_open_files());
        let mut taken = 0;
        let fetch = |batch: &mut Batch| {
            // Single files at first, so that a few large ones are spread too.
            batch.inputs.extend(inputs.by_ref().take((1 + taken / (16 * threads)).min(LARGEST_BATCH)));
            taken += batch.inputs.len();
            !batch.inputs.is_empty()
        };
        pool::run(
            threads,
            BATCH_DEPTH,
            fetch,
            |batch, slot, turn| {
                let out = Out::in_turn(&mut batch.held, gate, turn, HELD_OUTPUT / (threads * BATCH_DEPTH));
                let mut job = Job { out, scan: self, slot, successor: None };
                batch.inputs.drain(..).for_each(|input| job.take(input, &visit));
            },
            |batch| {
                let mut out = Out::alone(&mut batch.held, gate);
                self.pass_on(&mut out, false);
                if out.is_closed() { Break(()) } else { Continue(()) }
            },
        );
    }

    /// Lets out what has been printed, if that needs no waiting.
    fn pass_on(&self, out: &mut Out<'_>, live: bool) {
        out.send_if_first();
        if live || self.line_buffered {
            out.gate.outlet.flush();
        }
    }
}
