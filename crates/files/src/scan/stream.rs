//! Chunks of what can only be read from start to end: a pipe, an unpacked or a decoded text.

use std::io;
use std::time::Duration;

use super::positioned::Chunks;
use super::{Chunk, Cut, LineEnds, Overlap};
use crate::Reader;
use crate::records::Stage;

/// A stage between a text and its search, such as one that takes the sequences out of FASTA. Offsets then count what it
/// gives. It is set by [`Text::transform`](crate::Text::transform).
pub trait Transform: Send {
    /// Appends to `out` what the next piece of the text becomes. `None` is the end of the text.
    ///
    /// # Errors
    /// Any, which ends the text. What has been appended is searched first.
    fn push(&mut self, piece: Option<&[u8]>, out: &mut Vec<u8>) -> io::Result<()>;
}

/// A transform, with what it has given.
pub(super) struct Transformed {
    transform: Box<dyn Transform>,
    text: Vec<u8>,
    served: usize,
    /// How the input ended, once it has.
    end: Option<io::Result<()>>,
}

impl Transformed {
    pub fn new(transform: Box<dyn Transform>) -> Self {
        Self { transform, text: Vec::new(), served: 0, end: None }
    }

    fn read(&mut self, reader: &mut Reader<'_>, buffer: &mut [u8]) -> io::Result<usize> {
        while self.served == self.text.len() {
            if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(())).map(|()| 0);
            }
            self.served = 0;
            self.text.clear();
            let ended = reader.next_block().and_then(|block| {
                self.transform.push(block.as_ref().map(|block| block.text), &mut self.text)?;
                Ok(block.is_none().then_some(()))
            });
            self.end = ended.transpose();
        }
        io::Read::read(&mut &self.text[self.served..], buffer).inspect(|len| self.served += len)
    }
}

/// Cuts a text into chunks. What one chunk leaves over is carried to the front of the next.
pub(super) struct Stream<'a> {
    reader: Reader<'a>,
    transformed: Option<Transformed>,
    /// The usual size of a chunk.
    size: usize,
    cut: Cut<'a>,
    stage: &'a Stage<'a>,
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

impl<'a> Stream<'a> {
    /// For a reader that begins at `offset` of its file, with `lead` bytes that were searched before.
    pub fn new(
        reader: Reader<'a>,
        Chunks { cut, size, stage, .. }: Chunks<'a>,
        offset: u64,
        lead: usize,
    ) -> Self {
        // UTF-8's mark stays in the text, as it does under positioned reads.
        let (carry, skipped) =
            if reader.encoding().is_some() { (&[][..], reader.mark()) } else { (reader.mark(), &[][..]) };
        let (carry, stored_offset) = (carry.to_vec(), offset + skipped.len() as u64);
        let (transformed, carry_widths, kept, ended) = Default::default();
        Self {
            reader,
            transformed,
            size,
            cut,
            stage,
            carry,
            carry_widths,
            kept,
            lead,
            offset,
            stored_offset,
            ended,
        }
    }

    /// Puts a stage between the reader and the chunks. It is not given the byte-order mark.
    pub fn transformed(self, transformed: Transformed) -> Self {
        Self { transformed: Some(transformed), carry: Vec::new(), stored_offset: 0, ..self }
    }

    /// Whether the text is not unpacked or decoded, so far.
    pub fn is_plain(&self) -> bool {
        !self.reader.is_compressed() && self.reader.encoding().is_none()
    }

    /// Fills `chunk`, unless the last one has been given.
    pub(super) fn next(&mut self, chunk: &mut Chunk<'_>) -> bool {
        if self.ended {
            return false;
        }
        self.fill(chunk).unwrap_or_else(|error| chunk.fail(error));
        let reader = &mut self.reader;
        (chunk.notices, chunk.encoding, chunk.alternatives) =
            (reader.notices(), reader.encoding(), reader.alternatives().into());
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

    fn fill(&mut self, chunk: &mut Chunk<'_>) -> io::Result<()> {
        let overlap = match self.cut {
            Cut::Lines(_, overlap) => overlap,
            Cut::Anywhere(overlap) => Some(overlap),
            Cut::Records => None,
        };
        let (size, after) = overlap.map_or((self.size, 0), |it| (it.size(self.size), it.after()));
        chunk.reset(self.offset, size);
        chunk.stored_offset = self.stored_offset;
        chunk.room(self.carry.len())?.copy_from_slice(&self.carry);
        chunk.widths.append(&mut self.carry_widths);
        (chunk.len, chunk.own) = (self.carry.len(), self.lead..self.lead);

        // What is carried over is looked at again, so at least as much must be new for the time to stay linear.
        let mut full = (self.lead + size + after).max(2 * chunk.len);
        // No line of the chunk's own ends before this.
        let mut searched = if matches!(self.cut, Cut::Lines(_, None)) { chunk.len } else { self.lead };
        loop {
            let wanted = chunk.next_piece(full.max(chunk.len + 1));
            if !self.read(chunk, wanted)? {
                return self.end(chunk);
            }
            let is_held = self.transformed.as_ref().is_some_and(|it| it.served < it.text.len());
            // Context, and a piece that could not be cut, are looked at again each time, so much of them is worth a wait.
            let patience =
                Duration::from_millis(if after > self.size / 16 || chunk.len > 2 * size { 10 } else { 0 });
            if chunk.len < full && (is_held || self.reader.is_ready(patience)) {
                continue;
            }
            let certain =
                overlap.map_or(chunk.len, |overlap| self.certain(overlap, chunk, chunk.len >= full));
            let end = match self.cut {
                Cut::Lines(ends, _) => ends
                    .last(&chunk.text()[searched.min(certain)..certain])
                    .map_or(0, |end| searched + end + 1),
                Cut::Records => self.stage.end_of_records(chunk, searched)?,
                Cut::Anywhere(_) => certain,
            };
            if end > self.lead {
                chunk.own.end = end;
                let (text, own) = chunk.searched();
                let context = overlap
                    .map(|overlap| overlap.context_start(text, own.end).map_or(0, |at| chunk.view.start(at)));
                self.carry_over(chunk, context.unwrap_or(end));
                return Ok(());
            }
            self.stage.check_length(chunk.len)?;
            // A piece that cannot be cut is looked at again each time it has grown by a quarter, so the time stays linear.
            full = if chunk.len < full { full } else { chunk.len + size.max(chunk.len / 4) };
            searched = searched.max(certain);
        }
    }

    /// How much of a chunk has all the context after it that it needs. Escapes are undone to tell.
    fn certain(&self, overlap: Overlap<'_>, chunk: &mut Chunk<'_>, is_full: bool) -> usize {
        let escapes = self.stage.settings.escapes;
        chunk.unescape(escapes, 0..chunk.len);
        let text = escapes.finished(chunk.view.text(chunk.text()));
        chunk.view.start(if is_full { overlap.certain(text) } else { overlap.certain_so_far(text) })
    }

    /// Reads once, and returns whether anything came.
    fn read(&mut self, chunk: &mut Chunk<'_>, wanted: usize) -> io::Result<bool> {
        let read = match &mut self.transformed {
            Some(transformed) => {
                transformed.read(&mut self.reader, chunk.room(wanted)?).map(|len| (len, None))
            }
            None => self.reader.read_with_widths(chunk.room(wanted)?),
        };
        let (read, widths) = match read {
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
            if let Some(more) = &mut self.reader.kept {
                self.kept.extend_from_slice(&chunk.text()[plain]);
                self.kept.append(more);
            }
        }
        chunk.len += read;
        Ok(read > 0)
    }

    fn end(&self, chunk: &mut Chunk<'_>) -> io::Result<()> {
        (chunk.own, chunk.last) = (self.lead.min(chunk.len)..chunk.len, true);
        match self.cut {
            Cut::Lines(ends, _) => chunk.end_lines(ends),
            Cut::Anywhere(_) => {
                chunk.unescape(self.stage.settings.escapes, 0..chunk.len);
                Ok(())
            }
            Cut::Records => {
                chunk.end_lines(LineEnds::NEWLINE)?;
                self.stage.end_of_records(chunk, 0).map(|end| chunk.own.end = end)
            }
        }
    }

    fn carry_over(&mut self, chunk: &Chunk<'_>, from: usize) {
        self.carry.clear();
        self.carry.extend_from_slice(&chunk.text()[from..]);
        self.lead = chunk.own.end - from;
        self.offset += from as u64;
        self.stored_offset = chunk.offsets().of(from);
        self.carry_widths.extend_from_slice(chunk.widths(from..chunk.len));
    }
}
