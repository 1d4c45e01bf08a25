//! Chunks of what can only be read from start to end: a pipe, an unpacked or a decoded text.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use memchr::memrchr;

use super::chunk::{Chunk, Cut, LineEnds, SIZE, Windows};
use crate::encoding::{back_by_chars, without_cut_end};
use crate::input::{Input, Stored};

/// Text that comes in order.
pub(crate) trait Feed: Send {
    /// As [`Input::read_mapped`].
    fn read_mapped(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<&[u8]>)>;
    /// The input that it comes from.
    fn input(&mut self) -> &mut Input;
    /// Whether a read would return without waiting longer than `patience` for a writer.
    fn is_ready(&self, patience: Duration) -> bool;
}

impl Feed for Input {
    fn read_mapped(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<&[u8]>)> {
        self.read_mapped(buffer)
    }

    fn input(&mut self) -> &mut Input {
        self
    }

    fn is_ready(&self, patience: Duration) -> bool {
        self.is_ready(patience)
    }
}

/// Cuts a feed into chunks. What one chunk leaves over is carried to the front of the next.
pub(crate) struct Stream<'a, F> {
    feed: F,
    cut: Cut<'a>,
    carry: Vec<u8>,
    carry_widths: Vec<u8>,
    /// The stored bytes from `stored_offset` on, if they are decoded and are to be written again.
    kept: Vec<u8>,
    /// How much of the next chunk's text is only context.
    lead: usize,
    offset: u64,
    stored_offset: u64,
    ended: bool,
}

impl<'a, F: Feed> Stream<'a, F> {
    pub(crate) fn new(feed: F, cut: Cut<'a>) -> Self {
        let (carry, carry_widths, kept) = Default::default();
        Self { feed, cut, carry, carry_widths, kept, lead: 0, offset: 0, stored_offset: 0, ended: false }
    }

    /// For a feed that begins at `offset` of its file, with `lead` bytes that were searched before.
    pub(super) fn resumed(feed: F, cut: Cut<'a>, offset: u64, lead: usize) -> Self {
        Self { lead, offset, stored_offset: offset, ..Self::new(feed, cut) }
    }

    pub(super) fn stored(&mut self) -> &Arc<Stored> {
        self.feed.input().stored()
    }

    /// Whether the text is read as it is stored, so far.
    pub(super) fn is_plain(&mut self) -> bool {
        let input = self.feed.input();
        input.compression().is_none() && input.encoding().is_none() && input.stored().is_outermost()
    }

    /// Fills `chunk`, unless the last one has been given.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> bool {
        if self.ended {
            return false;
        }
        self.fill(chunk).unwrap_or_else(|error| chunk.fail(error));
        let input = self.feed.input();
        (chunk.notices, chunk.encoding, chunk.rivals) =
            (input.notices(), input.encoding(), input.rivals().into());
        chunk.stored.clone_from(&self.kept);
        self.kept.drain(
            ..self
                .kept
                .len()
                .min((self.stored_offset - chunk.stored_offset.min(self.stored_offset)) as usize),
        );
        self.ended = chunk.last;
        true
    }

    fn fill(&mut self, chunk: &mut Chunk) -> io::Result<()> {
        let (size, before, after) = match self.cut {
            Cut::Lines(_) | Cut::Rows(_) => (SIZE, 0, 0),
            Cut::Windows(windows) => (windows.size(), windows.before(), windows.after()),
        };
        chunk.reset(self.offset, size);
        chunk.stored_offset = self.stored_offset;
        chunk.room(self.carry.len())?.copy_from_slice(&self.carry);
        chunk.widths.append(&mut self.carry_widths);
        (chunk.len, chunk.own) = (self.carry.len(), self.lead..self.lead);

        // Context is searched again with each chunk, so much of it is worth a wait for a full one.
        let patience = Duration::from_millis(if after > SIZE / 16 { 10 } else { 0 });
        let full = self.lead + size + after;
        let mut searched = chunk.len;
        loop {
            let wanted = chunk.next_piece(if chunk.len < full { full } else { chunk.len + size });
            if !self.read(chunk, wanted)? {
                return self.end(chunk);
            }
            if chunk.len < full && self.feed.is_ready(patience) {
                continue;
            }
            let end = match self.cut {
                Cut::Lines(ends) => lines_end(chunk.text(), searched, ends),
                Cut::Rows(rows) => rows.end(chunk.text(), false)?,
                Cut::Windows(windows) if chunk.len >= full => windows.certain(chunk.text()),
                Cut::Windows(windows) => settled_end(chunk.text(), windows),
            };
            if end > self.lead {
                chunk.own.end = end;
                self.carry_over(chunk, end.saturating_sub(before));
                return Ok(());
            }
            searched = chunk.len;
        }
    }

    /// Reads once, and returns whether anything came.
    fn read(&mut self, chunk: &mut Chunk, wanted: usize) -> io::Result<bool> {
        let (read, widths) = match self.feed.read_mapped(chunk.room(wanted)?) {
            Ok(read) => read,
            Err(error) => {
                chunk.error = Some(error);
                (0, None)
            }
        };
        if let Some(widths) = widths {
            chunk.widths.try_reserve((chunk.len + read).saturating_sub(chunk.widths.len()))?;
            // What came before the decoding began was ASCII.
            let plain = chunk.widths.len()..chunk.len;
            chunk.widths.resize(chunk.len, 1);
            chunk.widths.extend_from_slice(widths);
            if let Some(more) = &mut self.feed.input().kept {
                self.kept.extend_from_slice(&chunk.text()[plain]);
                self.kept.append(more);
            }
        }
        chunk.len += read;
        Ok(read > 0)
    }

    fn end(&self, chunk: &mut Chunk) -> io::Result<()> {
        (chunk.own, chunk.last) = (self.lead.min(chunk.len)..chunk.len, true);
        match self.cut {
            Cut::Lines(ends) => chunk.end_lines(ends),
            Cut::Windows(_) => Ok(()),
            Cut::Rows(rows) => {
                chunk.end_lines(LineEnds { terminator: b'\n', nul: false })?;
                chunk.own.end = rows.end(chunk.text(), true)?;
                if chunk.own.end < chunk.len {
                    chunk.error.get_or_insert_with(|| rows.unclosed());
                }
                Ok(())
            }
        }
    }

    fn carry_over(&mut self, chunk: &Chunk, from: usize) {
        self.carry.clear();
        self.carry.extend_from_slice(&chunk.text()[from..]);
        self.lead = chunk.own.end - from;
        self.offset += from as u64;
        self.stored_offset = chunk.offsets().of(from);
        self.carry_widths.extend_from_slice(chunk.widths(from..chunk.len));
    }
}

impl<'a> Stream<'a, Input> {
    /// Streams an input from its start.
    pub(super) fn of(input: Input, cut: Cut<'a>) -> Self {
        let (mark, decoded) = (input.mark().to_vec(), input.encoding().is_some());
        let stream = Self::new(input, cut);
        // UTF-8's mark stays in the text, as it does under positioned reads.
        if decoded {
            Self { stored_offset: mark.len() as u64, ..stream }
        } else {
            Self { carry: mark, ..stream }
        }
    }
}

/// The end of the last whole line, or 0. There is no terminator before `searched`.
fn lines_end(text: &[u8], searched: usize, ends: LineEnds) -> usize {
    ends.last(&text[searched..]).map_or(0, |end| searched + end + 1)
}

/// How far the matches are certain when a pipe has nothing more for now.
fn settled_end(text: &[u8], windows: Windows) -> usize {
    let text = without_cut_end(text);
    let usable = back_by_chars(text, text.len(), windows.chars_around);
    let newline = memrchr(b'\n', &text[..text.len().min(usable + 1)]).filter(|_| windows.newline_settles);
    newline.map_or(0, |newline| newline + 1).max(windows.search.settled_in(&text[..usable]))
}
