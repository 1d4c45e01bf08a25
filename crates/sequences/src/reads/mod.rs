//! Keeping or dropping whole records, by what their sequences hold or by their names.
//!
//! One thread at a time reads and parses a `batch` of records, with their mates. Any thread then asks the `selector`
//! about them, and those that are kept go to the `output` in order.

mod batch;
mod output;
mod pairs;
mod selector;

use std::io;
use std::ops::ControlFlow::{Break, Continue};

use igla::pool;
use igla_files::{Escaped, Files, Input, Notice, Sink, Source};

use crate::Problem;
use crate::problem::{invalid, within};
use batch::{Batch, Reader};
pub use output::{Outputs, Paths};
use pairs::{begin_with_a_pair, name_of_pair};
pub use selector::{Kmers, Selector};

/// The batches that a thread may have under way.
const DEPTH: usize = 4;
/// Once long records have taken this much memory, no more is read until they are done and it is given back.
const MOST_HELD: usize = 32 << 20;

/// Which records are kept.
#[non_exhaustive]
pub struct Filter {
    selector: Selector,
    /// The places at which a match must start, in a record and its mate together.
    pub min_hits: u64,
    /// Whether it is the other records that are kept.
    pub invert: bool,
    /// Whether the records come in pairs, each before its mate. There must then be no file of mates.
    pub interleaved: bool,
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
    kept: [Vec<u8>; 4],
    looks_interleaved: bool,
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
        Self { selector, min_hits: 1, invert: false, interleaved: false, threads: 1 }
    }

    /// Filters one file, or one with that of its mates, as `files` reads them, and adds to `counts`. An error names its
    /// file, and comes after the records before it have been written. `warn` hears of a doubt about the file.
    pub fn run(
        &self,
        (files, sources): (&Files, &[&Source]),
        outputs: &mut Outputs,
        sink: &mut impl Sink<u8>,
        counts: &mut Counts,
        warn: impl Fn(Problem) + Sync,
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
                read += (slot.batches[0].len() / self.step()) as u64;
                held += slot.batches.iter().map(Batch::excess).sum::<usize>();
                true
            };
            let work = |slot: &mut Slot, scratch: &mut _, _: pool::Turn<'_>| {
                self.sift(slot, sources, layout, scratch)
            };
            let finish = |slot: &mut Slot| {
                slot.looks_interleaved.then(|| warn(Problem::LooksInterleaved));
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

    /// How many records of one file are kept or dropped together.
    fn step(&self) -> usize {
        1 + usize::from(self.interleaved)
    }

    /// Fills the slot with as many records from each file, and returns whether more may follow.
    fn fetch(&self, readers: &mut [Reader], slot: &mut Slot) -> bool {
        slot.batches.resize_with(readers.len(), Batch::default);
        let threads =
            if readers.iter().all(|reader| reader.input.is_compressed()) { self.threads } else { 1 };
        pool::collect(threads, readers.iter_mut().zip(&mut slot.batches), |(reader, batch)| {
            reader.fill(batch, self.step())
        });
        let len = slot.batches.iter().map(Batch::len).min().unwrap_or(0) / self.step() * self.step();
        let lengths: Vec<_> = slot.batches.iter().map(Batch::len).collect();
        for (reader, batch) in readers.iter_mut().zip(&mut slot.batches) {
            reader.take_back(batch, len);
            slot.notices.append(&mut reader.input.notices());
        }
        (slot.progress, slot.pauses) = (readers[0].input.progress(), readers.iter().any(Reader::would_wait));
        if len > 0 {
            return true;
        }
        let ended = readers.iter_mut().zip(&lengths).filter(|(_, len)| **len < self.step());
        slot.error = ended.filter_map(|(reader, _)| reader.take_error()).next().or_else(|| {
            let longer = lengths.iter().position(|&len| len > 0)?;
            let (name, shorter) =
                (Escaped(readers[longer].next_name()), readers[readers.len() - 1 - longer].input.source());
            let number = slot.before * self.step() as u64 + 1;
            let cause = format!("record {number}, '{name}', has no mate: {shorter} ends before it");
            Some(within(readers[longer].input.source(), invalid(cause)))
        });
        false
    }

    /// Decides on each record of the slot, and gathers those that are kept.
    fn sift(
        &self,
        slot: &mut Slot,
        sources: &[&Source],
        layout: [[Option<usize>; 2]; 2],
        scratch: &mut selector::Scratch,
    ) {
        let (step, first) = (self.step(), &slot.batches[0]);
        let (mut len, is_paired) = (first.len() / step, self.interleaved || slot.batches.len() == 2);
        // The batch of a record or of its mate, and its place there.
        let last = slot.batches.len() - 1;
        let place = |at: usize, side: usize| (side * last, at * step + side * (step - 1));
        let names =
            |at: usize| [0, 1].map(|side| place(at, side)).map(|(batch, at)| slot.batches[batch].name(at));
        let is_odd = |&at: &usize| name_of_pair(names(at)[0], names(at)[1]).is_none();
        slot.looks_interleaved = !is_paired
            && slot.before == 0
            && begin_with_a_pair(&Vec::from_iter((0..len.min(3)).map(|at| first.name(at))));
        if let Some(at) = (0..if is_paired { len } else { 0 }).find(is_odd) {
            let ([name, other], number) =
                (names(at).map(Escaped), (slot.before + at as u64) * step as u64 + 1);
            let mate = sources.get(1).map_or("the next".into(), |file| format!("its mate in {file}"));
            let cause = format!("record {number} is '{name}', but {mate} is '{other}'");
            (len, slot.error) = (at, Some(within(sources[0], invalid(cause))));
        }
        let lacking = self.selector.lacking((&mut slot.batches, self.interleaved), self.min_hits, scratch);
        slot.counts = Counts { read: len as u64, kept: 0 };
        for (kept, batch) in slot.kept.iter_mut().zip(&mut slot.batches) {
            // The letters are done with, and a chromosome is better not held a third time.
            std::mem::swap(kept, &mut batch.letters);
        }
        slot.kept.iter_mut().for_each(Vec::clear);
        for (at, &lacks) in lacking[..len].iter().enumerate() {
            let is_kept = (lacks == 0) != self.invert;
            slot.counts.kept += u64::from(is_kept);
            for (side, output) in
                layout[usize::from(!is_kept)].into_iter().enumerate().take(1 + usize::from(is_paired))
            {
                let (Some(output), (batch, at)) = (output, place(at, side)) else { continue };
                let (record, kept) = (slot.batches[batch].record(at), &mut slot.kept[output]);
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
