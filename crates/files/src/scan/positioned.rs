//! Chunks of an ordinary file or a slice, by positioned reads: any thread can read any chunk, and a file that
//! shrinks meanwhile merely ends sooner. Files are not mapped: that took a tenth to a half longer, on files of 90 MB and
//! 1.2 GB in the page cache (benchmark: `grep`, one pattern).

use std::io;

use super::{Chunk, Cut, LineEnds, Overlap};
use crate::input::Stored;
use crate::records::Stage;

/// Read past a chunk's end in the same call, since its last line nearly always ends there.
const SLACK: usize = 1024;
/// However small the chunks are, the first has this many bytes, to tell the format and the encoding by.
const HEAD: usize = 32 << 10;

/// A search that has no notion of a line leaves one of more chunks than this to a stream, which need not hold it whole.
const LONG_LINE: usize = 8;

/// An input, as any thread reads its chunks.
#[derive(Clone, Copy)]
pub(super) struct Chunks<'a> {
    pub stored: &'a Stored<'a>,
    pub cut: Cut<'a>,
    pub stage: &'a Stage<'a>,
    /// The usual size of a chunk.
    pub size: usize,
}

impl<'a> Chunks<'a> {
    /// Reads the chunk with the 0-based number `index`.
    pub fn read(self, index: u64, chunk: &mut Chunk<'a>) {
        let read = match self.cut {
            Cut::Lines(ends, None) => self.read_lines(ends, index, chunk),
            Cut::Anywhere(overlap) if !self.stage.settings.escapes.any() => {
                self.read_anywhere(overlap, index, chunk)
            }
            // Only at the start of a line is it sure that no escape is under way.
            Cut::Anywhere(overlap) if overlap.is_within_lines() && overlap.chars_around == 0 => {
                self.read_lines(LineEnds::NEWLINE, index, chunk)
            }
            _ => Err(io::ErrorKind::Unsupported.into()),
        };
        read.unwrap_or_else(|error| chunk.fail(error));
    }

    /// Appends at least `wanted` bytes to the chunk, and returns whether there were that many. The memory grows with what
    /// is there. Of a slice, what is wanted at first is seen in place.
    fn read_more(self, chunk: &mut Chunk<'a>, wanted: usize) -> io::Result<bool> {
        let full = (chunk.len + wanted).max(if chunk.offset == 0 { HEAD } else { 0 });
        let borrowed = self.stored.slice().and_then(|all| all.get(chunk.offset as usize..)?.get(..full));
        if chunk.len == 0 && borrowed.is_some() {
            (chunk.borrowed, chunk.len) = (borrowed, full);
        }
        while chunk.len < full {
            let (offset, piece) = (chunk.offset + chunk.len as u64, chunk.next_piece(full));
            let read = self.stored.read_at(chunk.room(piece)?, offset)?;
            chunk.len += read;
            if read < piece {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A chunk owns the lines that begin just after a terminator in its stretch of the file. So a long
    /// line is read whole by one chunk, and the chunks inside it own nothing.
    fn read_lines(self, ends: LineEnds, index: u64, chunk: &mut Chunk<'a>) -> io::Result<()> {
        let size = self.size;
        chunk.reset(index * size as u64, size);
        let mut more = self.read_more(chunk, size + SLACK)?;
        if index > 0 {
            let Some(end) = ends.first(&chunk.text()[..chunk.len.min(size)]) else {
                chunk.last = chunk.len <= size;
                return Ok(());
            };
            chunk.own.start = end + 1;
        }
        let mut searched = size.min(chunk.len);
        loop {
            if let Some(end) = ends.first(&chunk.text()[searched..]) {
                chunk.own.end = searched + end + 1;
                return Ok(());
            }
            if !more {
                return chunk.end_lines(ends);
            }
            if matches!(self.cut, Cut::Anywhere(_)) && chunk.len > LONG_LINE * size {
                (chunk.own.end, chunk.needs_stream) = (chunk.own.start, true);
                return Ok(());
            }
            self.stage.check_length(chunk.len - chunk.own.start)?;
            searched = chunk.len;
            more = self.read_more(chunk, (2 * (searched - size)).min(4 * size))?;
        }
    }

    fn read_anywhere(self, overlap: Overlap<'_>, index: u64, chunk: &mut Chunk<'a>) -> io::Result<()> {
        let size = overlap.size(self.size);
        let (start, mut lead) = (index * size as u64, overlap.before() + overlap.allowed());
        loop {
            lead = start.min(lead as u64) as usize;
            chunk.reset(start - lead as u64, size);
            let mut wanted = lead + size + overlap.after();
            while self.read_more(chunk, wanted)? && overlap.certain(chunk.text()) < lead + size {
                wanted = chunk.len - lead - size;
            }
            if chunk.offset == 0 || lead >= chunk.len || overlap.context_start(chunk.text(), lead).is_some() {
                break;
            }
            lead *= 2;
        }
        chunk.own = lead.min(chunk.len)..(lead + size).min(chunk.len);
        chunk.last = chunk.own.end == chunk.len;
        Ok(())
    }
}
