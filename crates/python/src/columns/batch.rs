//! Cuts a column into batches of rows, searches each as one text, and spreads the batches over threads.

use std::ops::Range;

use igla_files::pool::{self, Threads};

use super::rows::Rows;

/// The size of a batch: it stays in a core's cache, and is worth starting a thread for.
const BATCH_BYTES: usize = 128 * 1024;

/// Consecutive rows of one chunk, all of which lie inside its buffers.
pub struct Batch<'a> {
    chunk: &'a Rows<'a>,
    rows: Range<usize>,
    /// The length of the rows, with one byte more for each.
    bytes: usize,
}

/// `None` if a row lies outside its chunk's buffers.
pub fn split<'a>(chunks: &'a [Rows<'a>]) -> Option<Vec<Batch<'a>>> {
    let mut batches = Vec::new();
    for chunk in chunks {
        let (mut start, mut bytes) = (0, 0);
        for row in 0..chunk.len {
            let len = chunk.get(row)?.len() + 1;
            if bytes + len > BATCH_BYTES && row > start {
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
        self.rows.clone().map(|row| self.chunk.get(row).expect("checked by split"))
    }

    /// Calls `sink(row, pattern, range)` for the matches in order. Rows count from the batch's first, and ranges
    /// from the start of their row.
    ///
    /// A row is too short for the engine to get up to speed, so the rows are joined where there is a byte that
    /// no match can cross.
    pub fn search(
        &self,
        engine: &igla::Matcher,
        separator: Option<u8>,
        mut sink: impl FnMut(usize, usize, Range<usize>) -> Then,
    ) {
        let Some(separator) = separator.filter(|_| self.len() > 1) else {
            for (row, text) in self.texts().enumerate() {
                engine.find_iter(text).any(|m| sink(row, m.pattern(), m.range()) == Then::SkipRow);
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

        let mut matches = engine.find_iter(&joined);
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

/// Maps the batches in order, on at most `threads` threads (by default, one for each core, up to 12).
pub fn map<T: Send>(
    batches: &[Batch<'_>],
    threads: Option<usize>,
    work: impl Fn(&Batch<'_>) -> T + Sync,
) -> Vec<T> {
    let useful = batches.iter().map(|batch| batch.bytes).sum::<usize>() / BATCH_BYTES;
    if useful < 2 {
        return batches.iter().map(work).collect();
    }
    pool::collect(Threads::new(threads).count().min(useful), batches.iter(), work)
}
