//! Whole records, a batch at a time.

use std::io::{self, Read};
use std::ops::Range;
use std::time::Duration;

use crate::fasta::{self, Parser, Sink};
use crate::problem::within;

/// The bytes of a batch, unless a record is longer (benchmark: `reads`).
const SIZE: usize = 256 << 10;

/// Records as they stand, and their sequences.
#[derive(Default)]
pub(super) struct Batch {
    /// The first `filled` bytes are the input's from `offset` on.
    text: Vec<u8>,
    filled: usize,
    offset: u64,
    /// Where each whole record is in the input, and where the next one begins.
    spans: Vec<Range<u64>>,
    began: u64,
    /// The sequences, with a newline before each.
    pub letters: Vec<u8>,
    /// Where each whole record's sequence ends in `letters`.
    pub ends: Vec<usize>,
}

impl Sink for Batch {
    #[inline]
    fn begin(&mut self, at: u64, _: &[u8]) {
        self.began = at;
        self.letters.push(b'\n');
    }

    #[inline]
    fn letters(&mut self, letters: &[u8]) {
        self.letters.extend_from_slice(letters);
    }

    #[inline]
    fn end(&mut self, at: u64) {
        self.spans.push(self.began..at);
        self.ends.push(self.letters.len());
    }
}

impl Batch {
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// The bytes that a long record has made it take beyond the usual.
    pub(super) fn excess(&self) -> usize {
        self.filled.saturating_sub(4 * SIZE)
    }

    pub(super) fn record(&self, index: usize) -> &[u8] {
        let span = &self.spans[index];
        &self.text[(span.start - self.offset) as usize..(span.end - self.offset) as usize]
    }

    pub(super) fn name(&self, index: usize) -> &[u8] {
        fasta::name(&self.record(index)[1..])
    }

    /// Room for `len` more bytes of text. It is not cleared again for each batch.
    fn room(&mut self, len: usize) -> &mut [u8] {
        if self.text.len() < self.filled + len {
            self.text.resize(self.filled + len, 0);
        }
        &mut self.text[self.filled..][..len]
    }

    /// Moves all that follows the first `len` records to `rest`, in place of what that held.
    fn split(&mut self, len: usize, rest: &mut Self) {
        let (offset, letters) =
            len.checked_sub(1).map_or((self.offset, 0), |at| (self.spans[at].end, self.ends[at]));
        let text = &self.text[(offset - self.offset) as usize..self.filled];
        (rest.filled, rest.offset, rest.began) = (0, offset, self.began);
        rest.room(text.len()).copy_from_slice(text);
        rest.filled = text.len();
        rest.spans.splice(.., self.spans.drain(len..));
        rest.ends.splice(.., self.ends.drain(len..).map(|end| end - letters));
        rest.letters.clear();
        rest.letters.extend_from_slice(&self.letters[letters..]);
        self.letters.truncate(letters);
    }
}

/// Cuts an input into batches.
pub(super) struct Reader {
    pub input: igla_files::Reader<'static>,
    parser: Parser,
    /// What has been read and not handed out.
    rest: Batch,
    ended: bool,
    error: Option<io::Error>,
}

impl Reader {
    pub(super) fn new(input: igla_files::Reader<'static>) -> Self {
        Self { input, parser: Parser::default(), rest: Batch::default(), ended: false, error: None }
    }

    /// Whether a pipe has nothing more for now.
    pub(super) fn would_wait(&self) -> bool {
        !self.input.is_ready(Duration::ZERO)
    }

    /// Gives `batch` the next records: at least `least`, unless the input has ended. It is ready for use once
    /// [`take_back`](Self::take_back) has been called.
    pub(super) fn fill(&mut self, batch: &mut Batch, least: usize) {
        self.rest.split(0, batch);
        while !self.ended && (batch.len() < least || (batch.filled < SIZE && !self.would_wait())) {
            let mut text = {
                batch.room(SIZE - batch.filled % SIZE);
                std::mem::take(&mut batch.text)
            };
            let from = batch.filled;
            let parsed = self.input.read(&mut text[from..from + SIZE - from % SIZE]).and_then(|len| {
                (batch.filled, self.ended) = (from + len, len == 0);
                if self.ended {
                    self.parser.finish(batch)
                } else {
                    self.parser.feed(&text[from..from + len], batch)
                }
            });
            batch.text = text;
            if let Err(error) = parsed {
                (self.ended, self.error) = (true, Some(within(self.input.source(), error)));
            }
        }
    }

    /// Leaves the batch its first `len` records. The rest will begin the next one.
    pub(super) fn take_back(&mut self, batch: &mut Batch, len: usize) {
        batch.split(len, &mut self.rest);
    }

    /// The name of the first record that was taken back.
    pub(super) fn next_name(&self) -> &[u8] {
        self.rest.name(0)
    }

    /// Why the input ended early, if it did.
    pub(super) fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }
}
