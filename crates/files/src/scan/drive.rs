//! One text on its way through a search, chunk by chunk.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla::{Matcher, pool};

use super::positioned::Chunks;
use super::stream::Stream;
use super::{Chunk, Cut, Out, Report, Search, Text};
use crate::encoding::guess::{Purpose, first_unusual, is_surely_utf8};
use crate::input::{unescaped, unopened};
use crate::records::Stage;
use crate::{Cause, Decoding, Reader};

/// Chunks that a thread may have under way.
const CHUNK_DEPTH: usize = 3;
/// Up to this many patterns are found in less time than the text is copied.
const FEW_PATTERNS: usize = 16;

/// Fewer chunks than this are searched sooner than threads are started for them.
const WORTH_THREADS: f64 = 3.5;
/// A pipe shows progress only past this, so that `tail -f` does not get a bar.
const QUIET_PIPE: u64 = 16 << 20;

#[derive(Default)]
struct Slot<'a, F> {
    index: u64,
    chunk: Chunk<'a>,
    /// How much of the file the chunk stands for.
    progress: u64,
    alphabet: Alphabet,
    found: Box<F>,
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
    /// The rest must be read in order.
    Stream(Rest),
}

/// The part of a text that is read in order.
#[derive(Default)]
struct Rest {
    offset: u64,
    /// How many bytes from there on are only context.
    lead: usize,
    /// Whether the text has been found to need no decoding.
    is_plain: bool,
}

impl<'a, T: Clone + Send> Text<'a, T> {
    /// Searches the text. After an error, all that came before it has been reported.
    pub(crate) fn read<S: Search>(
        &mut self,
        search: &S,
        mut report: impl Report<S::Found, T>,
    ) -> io::Result<()> {
        let (records, is_extracted) = (&self.files.records, self.stored.is_extracted);
        let sheet = (is_extracted && !records.fields.is_empty()).then(|| records.for_sheet());
        let settings = sheet.as_ref().unwrap_or(records);
        let stage = &Stage::new(
            settings,
            search.matcher(),
            search.needs_only_matches() && search.matcher().pattern_count() <= FEW_PATTERNS,
        );
        let cut = match search.cut() {
            _ if settings.has_records() => Cut::Records,
            Cut::Lines(ends, _) if settings.escapes.any() => Cut::Lines(ends, None),
            cut => cut,
        };
        let mut slot = Slot::default();
        slot.chunk.buffer = std::mem::take(&mut self.scratch.buffer);
        if let Some(Ok(found)) = self.scratch.found.take().map(|found| found.downcast()) {
            slot.found = found;
        }
        let chunks = Chunks { stored: self.stored, cut, stage, size: self.files.chunk_size.0 };
        let result = match self.read_positioned(chunks, &mut slot, search, &mut report) {
            End::Done(result) => result,
            End::Stream(rest) => self
                .stream(chunks, rest, search)
                .and_then(|stream| self.read_stream((stream, stage), &mut slot, search, report)),
        };
        (self.scratch.buffer, self.scratch.found) = (slot.chunk.buffer, Some(slot.found as _));
        result
    }

    /// Searches as much as can be searched just as it is stored.
    fn read_positioned<'c, S: Search>(
        &mut self,
        chunks: Chunks<'c>,
        slot: &mut Slot<'c, S::Found>,
        search: &S,
        report: &mut impl Report<S::Found, T>,
    ) -> End {
        let (stored, files) = (chunks.stored, self.files);
        let Some(size) = stored.size().filter(|_| self.transformed.is_none()) else {
            return End::Stream(Rest::default());
        };
        chunks.read(0, &mut slot.chunk);
        // Tables and some file systems refuse positioned reads; any other error will be met again in the stream.
        if slot.chunk.error.is_some()
            || slot.chunk.needs_stream
            || !Reader::begins_plainly(slot.chunk.text(), files)
        {
            return End::Stream(Rest::default());
        }
        self.note_unopened(slot.chunk.text(), Some(search.matcher()));
        let undecided = AtomicBool::new(matches!(files.decoding, Decoding::Guess | Decoding::Utf8Or(_)));
        // Beside other files the cores are busy as it is, and only a very large one holds them up.
        let worth_threads = self.worth_threads() * if self.out.turn.is_none() { 1 } else { 8 };
        let examine = |slot: &mut Slot<'c, S::Found>| {
            if slot.index > 0 {
                chunks.read(slot.index, &mut slot.chunk);
            }
            slot.progress = slot.chunk.own.len() as u64;
            // A chunk within a long line owns nothing, and is no place to start a stream from.
            let may_decide = undecided.load(Relaxed) && !slot.chunk.own.is_empty();
            slot.alphabet = if may_decide { alphabet(&slot.chunk) } else { Alphabet::Ascii };
            chunks.stage.view(&mut slot.chunk);
            search.search(&mut slot.chunk, &mut slot.found);
        };
        let mut indices = 0..;
        let end = self.drive(
            slot,
            |done| size.saturating_sub(done) >= worth_threads,
            |slot| indices.next().map(|index| slot.index = index).is_some(),
            examine,
            |Slot { chunk, alphabet, found, .. }, out| {
                let is_decided = *alphabet == Alphabet::Ascii || !undecided.swap(false, Relaxed);
                let is_plain = is_decided
                    || !matches!(*alphabet, Alphabet::Open(offset) if !Reader::stays_plain(stored, offset));
                if !is_plain || chunk.needs_stream {
                    let has_context = matches!(chunks.cut, Cut::Anywhere(_)) && !files.records.escapes.any();
                    let lead = if has_context { chunk.own.start } else { 0 };
                    let offset = chunk.offset + (chunk.own.start - lead) as u64;
                    return Break(End::Stream(Rest {
                        offset,
                        lead,
                        is_plain: is_plain && !undecided.load(Relaxed),
                    }));
                }
                report(chunk, found, out).map_break(|()| End::Done(Ok(())))
            },
        );
        match end {
            // Whoever shares standard input expects it to have been consumed.
            End::Done(Ok(())) if stored.source().is_stdin() => End::Done(stored.seek(size)),
            end => end,
        }
    }

    fn stream<'c>(
        &mut self,
        chunks: Chunks<'c>,
        Rest { offset, lead, is_plain }: Rest,
        search: &impl Search,
    ) -> io::Result<Stream<'c>>
    where
        'a: 'c,
    {
        let mut reader = if offset > 0 {
            self.stored.seek(offset)?;
            Reader::unread(
                self.stored.clone(),
                &self.files.clone().decompress(false).decoding(if is_plain {
                    Decoding::Bytes
                } else {
                    self.files.decoding
                }),
            )
        } else {
            Reader::unread(self.stored.clone(), self.files)
        };
        let sought = Some(search.matcher().clone()).filter(|it| it.pattern_count() > 0);
        reader.purpose = Purpose { sought, is_for_writing: self.is_rewritten };
        reader.kept = (self.is_rewritten || self.keeps_stored).then(Vec::new);
        match (offset == 0).then(|| reader.read_head()) {
            Some(Err(cause)) if self.is_rewritten => return Err(cause),
            Some(Err(cause)) => reader.remark(Cause::Other, format!("searched as bytes: {cause}")),
            Some(Ok(())) => self.note_unopened(reader.head(), Some(search.matcher())),
            None => {}
        }
        let stream = Stream::new(reader, chunks, offset, lead);
        Ok(self.transformed.take().into_iter().fold(stream, Stream::transformed))
    }

    /// Says so if a text that begins with `head` does not read as it is stored. `sought` has the patterns of a search.
    pub(super) fn note_unopened(&mut self, head: &[u8], sought: Option<&Matcher>) {
        let escaped = || unescaped(self.stored, head, self.files, (sought?, self.is_rewritten));
        let notice = unopened(self.source(), head, self.files, self.is_rewritten).or_else(escaped);
        notice.into_iter().filter(|_| !self.stored.is_extracted).for_each(|it| self.out.notice(it));
    }

    fn worth_threads(&self) -> u64 {
        (WORTH_THREADS * self.files.chunk_size.0 as f64) as u64
    }

    /// Searches text that comes in order; one thread reads on while others search.
    fn read_stream<S: Search>(
        &mut self,
        (mut stream, stage): (Stream<'_>, &Stage<'_>),
        slot: &mut Slot<'_, S::Found>,
        search: &S,
        mut report: impl Report<S::Found, T>,
    ) -> io::Result<()> {
        let (stored, worth_threads) = (self.stored, self.worth_threads());
        // A second thread would only take the core that the pipe's writer needs.
        let is_all_copying = stored.is_live()
            && stored.is_outermost()
            && stage.skims
            && matches!(search.cut(), Cut::Lines(..))
            && stream.is_plain()
            && !stage.settings.has_records();
        let end = self.drive(
            slot,
            |done| done >= worth_threads && !is_all_copying,
            |slot| {
                let more = stream.next(&mut slot.chunk);
                let is_quiet = stored.is_live() && slot.chunk.offset < QUIET_PIPE;
                slot.progress = if is_quiet { 0 } else { stored.progress() };
                more
            },
            |slot| {
                stage.view(&mut slot.chunk);
                search.search(&mut slot.chunk, &mut slot.found)
            },
            |slot, out| {
                stage.follow(&mut slot.chunk, stored.source());
                slot.chunk.notices.drain(..).for_each(|notice| out.notice(notice));
                let flow = report(&slot.chunk, &mut slot.found, out);
                out.send_if_first();
                if stored.is_live() {
                    out.flush();
                }
                if flow.is_break() || out.is_stopped() || slot.chunk.error.is_some() {
                    stored.abandon();
                }
                flow.map_break(|()| End::Done(Ok(())))
            },
        );
        if let End::Done(result) = end { result } else { Ok(()) }
    }

    /// Takes chunks through their steps on this thread, and on several once `worth_threads` says so
    /// of the number of bytes done.
    fn drive<'c, F: Default + Send>(
        &mut self,
        slot: &mut Slot<'c, F>,
        worth_threads: impl Fn(u64) -> bool,
        mut fetch: impl FnMut(&mut Slot<'c, F>) -> bool + Send,
        work: impl Fn(&mut Slot<'c, F>) + Sync,
        mut report: impl FnMut(&mut Slot<'c, F>, &mut Out<'_, T>) -> ControlFlow<End> + Send,
    ) -> End {
        let Self { out, files, .. } = self;
        let mut finish = |slot: &mut Slot<'c, F>, out: &mut Out<'_, T>| {
            let flow = report(slot, out);
            out.advance(slot.progress);
            if !slot.chunk.last {
                out.send_if_first();
            }
            flow?;
            if slot.chunk.last || out.is_stopped() {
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
                && files.threads.count() > 1
            {
                break;
            }
        }
        let work = |slot: &mut Slot<'c, F>, (): &mut (), _: pool::Turn<'_>| work(slot);
        pool::run(files.threads.count(), CHUNK_DEPTH, fetch, work, |slot| finish(slot, out))
            .unwrap_or(End::Done(Ok(())))
    }
}

fn alphabet(chunk: &Chunk<'_>) -> Alphabet {
    let text = chunk.text();
    match first_unusual(text) {
        None => Alphabet::Ascii,
        Some(at) if text[at] == 0 || is_surely_utf8(&text[at..], chunk.last) => Alphabet::Utf8OrBinary,
        Some(at) => Alphabet::Open(chunk.offset + at as u64),
    }
}
