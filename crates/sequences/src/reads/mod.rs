//! Keeping or dropping whole records, by what their sequences hold or by their names.
//!
//! One thread at a time reads and parses a `batch` of records, with their mates. Any thread then asks the `selector`
//! about them, and those that are kept go to the `output` in order.

mod batch;
mod output;
mod selector;

use std::io;
use std::ops::ControlFlow::{Break, Continue};

use igla::pool;
use igla_files::{Escaped, Files, Input, Notice, Sink, Source};

use crate::problem::{invalid, within};
use batch::{Batch, Reader};
pub use output::Outputs;
pub use selector::{Kmers, Selector};

/// The batches that a thread may have under way.
const DEPTH: usize = 4;
/// Once long records have taken so much memory, no more is read until they are done and it is given back.
const MOST_HELD: usize = 32 << 20;

/// Which records are kept.
#[non_exhaustive]
pub struct Filter {
    selector: Selector,
    /// The places at which a match must start, in a record and its mate together.
    pub min_hits: u64,
    /// Whether it is the other records that are kept.
    pub invert: bool,
    /// How many threads search.
    pub threads: usize,
}

/// Numbers of records, or of pairs.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Counts {
    /// All that were read.
    pub read: u64,
    /// Those that were kept.
    pub kept: u64,
}

/// Records with their mates, on their way through the threads.
#[derive(Default)]
struct Slot {
    /// A batch from each file, of equal length.
    batches: Vec<Batch>,
    /// How many records came before.
    before: u64,
    counts: Counts,
    /// What goes to each output.
    kept: [Vec<u8>; 2],
    notices: Vec<Notice>,
    /// The bytes of the first file that it stands for.
    progress: u64,
    /// Whether the input may keep the run waiting after it.
    pauses: bool,
    /// Why no records follow.
    error: Option<io::Error>,
}

impl Filter {
    /// Keeps the records in which `selector` finds anything, on one thread.
    pub fn new(selector: Selector) -> Self {
        Self { selector, min_hits: 1, invert: false, threads: 1 }
    }

    /// Filters one file, or one with that of its mates, as `files` reads them, and adds to `counts`. An error names its
    /// file, and comes after the records before it have been written.
    pub fn run(
        &self,
        (files, sources): (&Files, &[&Source]),
        outputs: &mut Outputs,
        sink: &mut impl Sink<u8>,
        counts: &mut Counts,
    ) -> io::Result<()> {
        // One program may write both pipes, and then writes nothing until both are open.
        let open = |source: &&Source| Input::open((*source).clone()).map_err(|error| within(source, error));
        let inputs = sources.iter().map(open).collect::<io::Result<Vec<_>>>()?;
        let read =
            |(input, source)| files.open(input).map(Reader::new).map_err(|error| within(source, error));
        let mut readers = inputs.into_iter().zip(sources).map(read).collect::<io::Result<Vec<_>>>()?;
        let cancellers = Vec::from_iter(readers.iter().map(|reader| reader.input.canceller()));
        let (layout, mut read, mut ended) = (outputs.layout(), 0, false);

        while !ended {
            let mut held = 0;
            let fetch = |slot: &mut Slot| {
                if ended || held >= MOST_HELD {
                    return false;
                }
                slot.before = read;
                ended = !self.fetch(&mut readers, slot);
                read += slot.batches[0].len() as u64;
                held += slot.batches.iter().map(Batch::excess).sum::<usize>();
                true
            };
            let work = |slot: &mut Slot, scratch: &mut _, _: pool::Turn<'_>| {
                self.sift(slot, sources, layout, scratch)
            };
            let finish = |slot: &mut Slot| {
                let flow = match slot.hand_over(outputs, sink, counts) {
                    Ok(true) => return Continue(()),
                    result => Break(result.map(drop)),
                };
                cancellers.iter().for_each(|cancel| cancel());
                flow
            };
            if let Some(result) = pool::run(self.threads, DEPTH, fetch, work, finish) {
                return result;
            }
        }
        Ok(())
    }

    /// Fills the slot with as many records from each file, and returns whether more may follow.
    fn fetch(&self, readers: &mut [Reader], slot: &mut Slot) -> bool {
        slot.batches.resize_with(readers.len(), Batch::default);
        let threads =
            if readers.iter().all(|reader| reader.input.is_compressed()) { self.threads } else { 1 };
        pool::collect(threads, readers.iter_mut().zip(&mut slot.batches), |(reader, batch)| {
            reader.fill(batch)
        });
        let len = slot.batches.iter().map(Batch::len).min().unwrap_or(0);
        let lengths: Vec<_> = slot.batches.iter().map(Batch::len).collect();
        for (reader, batch) in readers.iter_mut().zip(&mut slot.batches) {
            reader.take_back(batch, len);
            slot.notices.append(&mut reader.input.notices());
        }
        (slot.progress, slot.pauses) = (readers[0].input.progress(), readers.iter().any(Reader::would_wait));
        if len > 0 {
            return true;
        }
        let ended = readers.iter_mut().zip(&lengths).filter(|(_, len)| **len == 0);
        slot.error = ended.filter_map(|(reader, _)| reader.take_error()).next().or_else(|| {
            let longer = lengths.iter().position(|&len| len > 0)?;
            let (name, shorter) = (Escaped(readers[longer].next_name()), readers[1 - longer].input.source());
            let cause =
                format!("record {}, '{name}', has no mate: {shorter} ends before it", slot.before + 1);
            Some(within(readers[longer].input.source(), invalid(cause)))
        });
        false
    }

    /// Decides on each record of the slot, and gathers those that are kept.
    fn sift(
        &self,
        slot: &mut Slot,
        sources: &[&Source],
        layout: [Option<usize>; 2],
        scratch: &mut selector::Scratch,
    ) {
        let mut len = slot.batches[0].len();
        if let [first, second] = &slot.batches[..]
            && let Some(at) = (0..len).find(|&at| !are_mates(first.name(at), second.name(at)))
        {
            let [name, other] = [first, second].map(|batch| Escaped(batch.name(at)));
            let number = slot.before + at as u64 + 1;
            let cause = format!("record {number} is '{name}', but its mate in {} is '{other}'", sources[1]);
            (len, slot.error) = (at, Some(within(sources[0], invalid(cause))));
        }
        let lacking = self.selector.lacking(&mut slot.batches, self.min_hits, scratch);
        slot.counts = Counts { read: len as u64, kept: 0 };
        for (kept, batch) in slot.kept.iter_mut().zip(&mut slot.batches) {
            // The letters are done with, and a chromosome is better not held a third time.
            std::mem::swap(kept, &mut batch.letters);
            kept.clear();
        }
        for at in (0..len).filter(|&at| (lacking[at] == 0) != self.invert) {
            slot.counts.kept += 1;
            for (batch, output) in slot.batches.iter().zip(layout) {
                let Some(output) = output else { continue };
                let (record, kept) = (batch.record(at), &mut slot.kept[output]);
                kept.extend_from_slice(record);
                if !matches!(record.last(), Some(b'\n' | b'\r')) {
                    kept.push(b'\n');
                }
            }
        }
    }
}

impl Slot {
    /// Passes on what was found, and returns whether the sink wants more.
    fn hand_over(
        &mut self,
        outputs: &mut Outputs,
        sink: &mut impl Sink<u8>,
        counts: &mut Counts,
    ) -> io::Result<bool> {
        *counts = Counts { read: counts.read + self.counts.read, kept: counts.kept + self.counts.kept };
        let mut goes_on = sink.progress(self.progress)?.is_continue();
        for notice in self.notices.drain(..) {
            goes_on = goes_on && sink.notice(notice)?.is_continue();
        }
        goes_on = goes_on && outputs.write(&self.kept, sink)?;
        if self.pauses {
            sink.flush()?;
        }
        for (kept, batch) in self.kept.iter_mut().zip(&mut self.batches) {
            std::mem::swap(kept, &mut batch.letters);
        }
        self.error.take().map_or(Ok(goes_on), Err)
    }
}

/// Whether two names are equal, apart from `/1` and `/2`.
fn are_mates(first: &[u8], second: &[u8]) -> bool {
    fn stem(name: &[u8]) -> &[u8] {
        if let [stem @ .., b'/', b'1' | b'2'] = name { stem } else { name }
    }
    stem(first) == stem(second)
}
