//! Cuts a column into batches of rows, searches each as one text, and spreads the batches over threads.

use std::ops::{ControlFlow, Range};

use igla::pool::{self, Threads};

use super::rows::Rows;
use crate::pieces::Pieces;
use crate::watch::Stop;

/// The size of a batch: it stays in a core's cache, and is worth starting a thread for.
const BATCH_BYTES: usize = 128 * 1024;

/// A thread may be this many batches ahead of a slow one.
const AHEAD: usize = 64;

/// Consecutive rows of one chunk, all of which lie inside its buffers.
pub struct Batch<'a> {
    chunk: &'a Rows<'a>,
    rows: Range<usize>,
    /// The length of the rows, with one byte more for each.
    bytes: usize,
}

/// `None` if a row lies outside its chunk's buffers.
pub fn split<'a>(chunks: &'a [Rows<'a>], stop: &Stop) -> Option<Vec<Batch<'a>>> {
    let mut batches = Vec::new();
    for chunk in chunks {
        let (mut start, mut bytes) = (0, 0);
        for row in 0..chunk.len {
            let len = chunk.get(row)?.len() + 1;
            if bytes + len > BATCH_BYTES && row > start {
                if stop.poll() {
                    return None;
                }
                batches.push(Batch { chunk, rows: start..row, bytes });
                (start, bytes) = (row, 0);
            }
            bytes += len;
        }
        batches.push(Batch { chunk, rows: start..chunk.len, bytes });
    }
    Some(batches)
}

/// What a search does after a match.
#[derive(PartialEq)]
pub enum Then {
    Continue,
    SkipRow,
}

impl<'a> Batch<'a> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(|row| self.text(row))
    }

    #[inline]
    pub fn text(&self, row: usize) -> &'a [u8] {
        self.chunk.get(self.rows.start + row).expect("checked by split")
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Calls `sink(row, pattern, range)` for the matches in order. Rows count from the batch's first, and ranges
    /// from the start of their row.
    ///
    /// A row is too short for the engine to get up to speed, so the rows are joined where there is a byte that
    /// no match can cross.
    pub fn search(
        &self,
        engine: &igla::Matcher,
        stop: &Stop,
        mut sink: impl FnMut(usize, usize, Range<usize>) -> Then,
    ) {
        let Some(separator) = (self.len() > 1).then(|| engine.separator()).flatten() else {
            for (row, text) in self.texts().enumerate() {
                Pieces::new(engine, text, stop).any(|m| sink(row, m.pattern(), m.range()) == Then::SkipRow);
            }
            return;
        };
        let mut joined = Vec::with_capacity(self.bytes);
        let mut starts = Vec::with_capacity(self.len() + 1);
        for text in self.texts() {
            starts.push(joined.len());
            joined.extend_from_slice(text);
            joined.push(separator);
        }
        starts.push(joined.len());

        let mut matches = Pieces::new(engine, &joined, stop);
        let mut row = 0;
        while let Some(m) = matches.next() {
            while starts[row + 1] <= m.start() {
                row += 1;
            }
            if sink(row, m.pattern(), m.start() - starts[row]..m.end() - starts[row]) == Then::SkipRow {
                matches.skip_to(starts[row + 1]);
            }
        }
    }
}

/// Works on the batches and their numbers on at most `threads` threads (by default, one for each core, up to 12), and
/// passes on the results in order, until it is stopped.
pub fn map<T: Send>(
    batches: &[Batch<'_>],
    (threads, stop): (Option<usize>, &Stop),
    work: impl Fn(usize, &Batch<'_>) -> T + Sync,
    mut take: impl FnMut(T) + Send,
) {
    let useful = batches.iter().map(|batch| batch.bytes).sum::<usize>() / BATCH_BYTES;
    let (wanted, work) =
        (batches.iter().enumerate().take_while(|_| !stop.poll()), |(i, batch)| work(i, batch));
    if useful < 2 {
        return wanted.map(work).for_each(take);
    }
    pool::map((Threads::new(threads).count().min(useful), AHEAD), wanted, work, |result| {
        take(result);
        ControlFlow::<()>::Continue(())
    });
}
