//! One input on its way through a search, chunk by chunk.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Chunk, Cut, Feed, Out, Report, Scan, Search, Stream, positioned};
use crate::atomic::AtomicFile;
use crate::encoding::guess::{first_unusual, is_surely_utf8};
use crate::input::{Decoding, Input, Reading, Stored, unopened, unpack};
use crate::os::{Folder, Mapping};
use crate::{Notice, Source, pool};

/// Chunks that a thread may have under way.
const CHUNK_DEPTH: usize = 3;
/// The same in a mapping, where the other threads must not wait for one that is mapping or giving up pages
/// (benchmark: `grep`, one pattern).
const IN_PLACE_DEPTH: usize = 32;
/// Less than this is searched sooner than threads are started for it.
const WORTH_THREADS: u64 = 1 << 20;
/// A pipe shows progress only past this, so that `tail -f` does not get a bar.
const QUIET_PIPE: u64 = 16 << 20;

#[derive(Default)]
pub(super) struct Slot<F> {
    index: u64,
    chunk: Chunk,
    /// How much of the file the chunk stands for.
    progress: u64,
    alphabet: Alphabet,
    found: F,
    folder: Folder,
}

/// What a chunk says of its file's encoding.
#[derive(Clone, Copy, Default, PartialEq)]
enum Alphabet {
    #[default]
    Ascii,
    Utf8OrBinary,
    /// The text from this offset of the file on must tell.
    Open(u64),
}

enum End {
    Done(io::Result<()>),
    /// From this offset on, of which the given number of bytes are only context, the file may need decoding.
    Undecided(u64, usize),
}

/// One thread's means to search an input.
pub struct Job<'a, F> {
    pub out: Out<'a>,
    pub(super) scan: &'a Scan,
    pub(super) slot: &'a mut Slot<F>,
    /// What takes the input's place once that is closed: Windows does not replace a file that is open.
    pub(crate) successor: Option<AtomicFile>,
}

impl<'a, F: Default + Send> Job<'a, F> {
    pub(super) fn take(
        &mut self,
        input: Result<Source, Notice>,
        visit: &impl Fn(&mut Self, &Arc<Stored>) -> io::Result<()>,
    ) {
        let source = match input {
            Ok(source) => source,
            Err(notice) => return self.out.notice(notice),
        };
        // Standard input and pipes are read in their turn, as others may name them too.
        if source.is_stdin() {
            self.out.send();
        }
        let stored = match self.open(&source) {
            Ok(stored) => stored,
            Err(error) => return self.out.fail(&source, &error),
        };
        let _ = unpack(stored, self.reading(), &mut |text| {
            match text {
                Ok(_) if self.out.is_closed() => {}
                Ok(text) => visit(self, &text).unwrap_or_else(|error| self.out.fail(text.source(), &error)),
                Err(notice) => self.out.notice(notice),
            }
            if self.out.is_closed() { Break(()) } else { Continue(()) }
        });
        if let Some(Err(error)) = self.successor.take().map(AtomicFile::commit) {
            self.out.fail(&source, &error);
        }
    }

    fn open(&mut self, source: &Source) -> io::Result<Stored> {
        let stored = match self.slot.folder.open(source.name()) {
            Some(file) => Stored::of(source.clone(), file)?,
            None => Stored::open(source.clone())?,
        };
        if stored.is_live() {
            self.out.send();
            self.out.gate.outlet.flush();
        }
        Ok(stored)
    }

    pub(crate) fn reading(&self) -> &'a Reading {
        &self.scan.reading
    }

    /// Searches an open input. After an error, all that came before it has been reported.
    pub(crate) fn read(
        &mut self,
        stored: &Arc<Stored>,
        search: &impl Search<Found = F>,
        mut report: impl Report<F>,
    ) -> io::Result<()> {
        let (cut, reading) = (search.cut(), self.reading());
        if let Some(size) = stored.size() {
            positioned::read(stored, cut, 0, &mut self.slot.chunk);
            // Tables and some file systems refuse positioned reads; any other error will be met again below.
            let head = &self.slot.chunk;
            if head.error.is_none() && Input::begins_plainly(head.text(), reading) {
                unopened(stored.source(), head.text(), reading)
                    .into_iter()
                    .for_each(|it| self.out.notice(it));
                match self.read_positioned(stored, size, search, &mut report) {
                    // Whoever shares standard input expects it to have been consumed.
                    End::Done(result) if stored.source().is_stdin() => {
                        return result.and_then(|()| stored.seek(size));
                    }
                    End::Done(result) => return result,
                    End::Undecided(0, _) => {}
                    End::Undecided(offset, lead) => {
                        stored.seek(offset)?;
                        let input =
                            Input::unread(stored.clone(), &Reading { keeps_packed: true, ..reading.clone() });
                        return self.read_stream(Stream::resumed(input, cut, offset, lead), search, report);
                    }
                }
            }
        }
        let mut input = Input::unread(stored.clone(), reading);
        match input.read_head() {
            Err(cause) if reading.is_rewritten => return Err(cause),
            Err(cause) => input.remark(format!("searched as bytes: {cause}")),
            Ok(()) => input.unopened(reading).into_iter().for_each(|it| self.out.notice(it)),
        }
        self.read_stream(Stream::of(input, cut), search, report)
    }

    /// The first chunk is in the job's slot already.
    fn read_positioned(
        &mut self,
        stored: &Stored,
        size: u64,
        search: &impl Search<Found = F>,
        report: &mut impl Report<F>,
    ) -> End {
        let cut = search.cut();
        let undecided = AtomicBool::new(self.reading().decoding == Decoding::Guess);
        // Beside other files the cores are busy as it is, and only a very large one holds them up.
        let worth_threads = if self.out.is_alone() { WORTH_THREADS } else { 8 * WORTH_THREADS };
        let mapped =
            stored.metadata().filter(|file| self.scan.may_map && search.skims() && size == file.len());
        let mapping = mapped.and_then(|_| Mapping::of(stored.file(), size));
        let examine = |slot: &mut Slot<F>| {
            slot.progress = slot.chunk.own.len() as u64;
            slot.alphabet = if undecided.load(Relaxed) { alphabet(&slot.chunk) } else { Alphabet::Ascii };
            search.search(&mut slot.chunk, &mut slot.found);
        };
        let mut indices = 0..;
        self.drive(
            if mapping.is_some() { IN_PLACE_DEPTH } else { CHUNK_DEPTH },
            |done| size.saturating_sub(done) >= worth_threads,
            |slot| indices.next().map(|index| slot.index = index).is_some(),
            |slot| {
                if let Some(mapping) = &mapping
                    && positioned::view(mapping, cut, slot.index, &mut slot.chunk)
                {
                    examine(slot);
                    if mapped.is_some_and(|opened| mapping.was_faithful(stored.file(), opened)) {
                        return;
                    }
                }
                if slot.index > 0 {
                    positioned::read(stored, cut, slot.index, &mut slot.chunk);
                }
                examine(slot);
            },
            |Slot { chunk, alphabet, found, .. }, out| {
                if *alphabet != Alphabet::Ascii
                    && undecided.swap(false, Relaxed)
                    && matches!(*alphabet, Alphabet::Open(offset) if !Input::stays_plain(stored, offset))
                {
                    return Break(match cut {
                        Cut::Windows(_) => End::Undecided(chunk.offset, chunk.own.start),
                        _ => End::Undecided(chunk.offset + chunk.own.start as u64, 0),
                    });
                }
                report(chunk, found, out).map_break(|()| End::Done(Ok(())))
            },
        )
    }

    /// Searches text that comes in order; one thread reads on while others search.
    pub(crate) fn read_stream(
        &mut self,
        mut stream: Stream<'_, impl Feed>,
        search: &impl Search<Found = F>,
        mut report: impl Report<F>,
    ) -> io::Result<()> {
        let stored = stream.stored().clone();
        // A second thread would only take the core that the pipe's writer needs.
        let (scan, is_all_copying) = (self.scan, stored.is_live() && search.skims() && stream.is_plain());
        let end = self.drive(
            CHUNK_DEPTH,
            |done| done >= WORTH_THREADS && !is_all_copying,
            |slot| {
                let more = stream.next(&mut slot.chunk);
                let is_quiet = stored.is_live() && slot.chunk.offset < QUIET_PIPE;
                slot.progress = if is_quiet { 0 } else { stored.progress() };
                more
            },
            |slot| search.search(&mut slot.chunk, &mut slot.found),
            |slot, out| {
                let flow = report(&slot.chunk, &mut slot.found, out);
                scan.pass_on(out, stored.is_live());
                if flow.is_continue() && !out.is_closed() {
                    return Continue(());
                }
                stored.abandon();
                Break(End::Done(Ok(())))
            },
        );
        if let End::Done(result) = end { result } else { Ok(()) }
    }

    /// Takes chunks through their steps on this thread, and on several once `worth_threads` says so
    /// of the number of bytes done.
    fn drive(
        &mut self,
        depth: usize,
        worth_threads: impl Fn(u64) -> bool,
        mut fetch: impl FnMut(&mut Slot<F>) -> bool + Send,
        work: impl Fn(&mut Slot<F>) + Sync,
        mut report: impl FnMut(&mut Slot<F>, &mut Out<'_>) -> ControlFlow<End> + Send,
    ) -> End {
        let Self { out, scan, slot, .. } = self;
        let mut finish = |slot: &mut Slot<F>, out: &mut Out<'_>| {
            slot.chunk.notices.drain(..).for_each(|notice| out.notice(notice));
            let flow = report(slot, out);
            out.gate.advance(slot.progress);
            if !slot.chunk.last {
                scan.pass_on(out, false);
            }
            flow?;
            if slot.chunk.last || out.is_closed() {
                Break(End::Done(slot.chunk.error.take().map_or(Ok(()), Err)))
            } else {
                Continue(())
            }
        };
        while fetch(slot) {
            work(slot);
            if let Break(end) = finish(slot, out) {
                return end;
            }
            if worth_threads(slot.chunk.offset + slot.chunk.own.end as u64)
                && out.is_first()
                && scan.reading.threads.count() > 1
            {
                break;
            }
        }
        let work = |slot: &mut Slot<F>, (): &mut (), _: pool::Turn<'_>| work(slot);
        pool::run(scan.reading.threads.count(), depth, fetch, work, |slot| finish(slot, out))
            .unwrap_or(End::Done(Ok(())))
    }
}

fn alphabet(chunk: &Chunk) -> Alphabet {
    let text = chunk.text();
    match first_unusual(text) {
        None => Alphabet::Ascii,
        Some(at) if text[at] == 0 || is_surely_utf8(&text[at..], chunk.last) => Alphabet::Utf8OrBinary,
        Some(at) => Alphabet::Open(chunk.offset + at as u64),
    }
}
