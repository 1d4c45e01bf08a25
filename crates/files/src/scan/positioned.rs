//! Chunks of an ordinary file, by positioned reads: any thread can read any chunk, and a file that
//! shrinks meanwhile merely ends sooner.

use std::io;
use std::sync::Arc;

use super::chunk::{Chunk, Cut, LineEnds, SIZE, Windows};
use crate::input::Stored;
use crate::os::Mapping;

/// Read past a chunk's end in the same call, since its last line nearly always ends there.
const SLACK: usize = 1024;

/// Reads the chunk with the 0-based number `index`.
pub(super) fn read(stored: &Stored, cut: Cut, index: u64, chunk: &mut Chunk) {
    let read = match cut {
        Cut::Lines(ends) => read_lines(stored, ends, index, chunk),
        Cut::Windows(windows) => read_window(stored, windows, index, chunk),
        Cut::Rows(_) => Err(io::ErrorKind::Unsupported.into()),
    };
    read.unwrap_or_else(|error| chunk.fail(error));
}

/// Makes the chunk that [`read`] would, but in place. Returns false for the unusual ones: the first, the last, and
/// those with a long line at an edge.
pub(super) fn view(mapping: &Arc<Mapping>, cut: Cut, index: u64, chunk: &mut Chunk) -> bool {
    let offset = index as usize * SIZE;
    let (Cut::Lines(ends), Some(text)) = (cut, mapping.bytes().get(offset..offset + SIZE + SLACK)) else {
        return false;
    };
    if index == 0 {
        return false;
    }
    mapping.advance(offset, offset + SIZE);
    chunk.reset(offset as u64, SIZE);
    if mapping.is_spoilt() || chunk.room(text.len()).is_err() {
        return false;
    }
    let Some((start, end)) = ends.first(&text[..SIZE]).zip(ends.first(&text[SIZE..])) else { return false };
    (chunk.len, chunk.own, chunk.view) = (text.len(), start + 1..SIZE + end + 1, Some(mapping.clone()));
    true
}

/// Appends `wanted` bytes to the chunk, and returns whether there were that many. The memory grows with what is there.
fn read_more(stored: &Stored, chunk: &mut Chunk, wanted: usize) -> io::Result<bool> {
    let full = chunk.len + wanted;
    while chunk.len < full {
        let (offset, piece) = (chunk.offset + chunk.len as u64, chunk.next_piece(full));
        let read = stored.read_at(chunk.room(piece)?, offset)?;
        chunk.len += read;
        if read < piece {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A chunk owns the lines that begin just after a terminator in its stretch of the file. So a long
/// line is read whole by one chunk, and the chunks inside it own nothing.
fn read_lines(stored: &Stored, ends: LineEnds, index: u64, chunk: &mut Chunk) -> io::Result<()> {
    chunk.reset(index * SIZE as u64, SIZE);
    let mut more = read_more(stored, chunk, SIZE + SLACK)?;
    if index > 0 {
        let Some(end) = ends.first(&chunk.text()[..chunk.len.min(SIZE)]) else {
            chunk.last = chunk.len <= SIZE;
            return Ok(());
        };
        chunk.own.start = end + 1;
    }
    let mut searched = SIZE.min(chunk.len);
    loop {
        if let Some(end) = ends.first(&chunk.text()[searched..]) {
            chunk.own.end = searched + end + 1;
            return Ok(());
        }
        if !more {
            return chunk.end_lines(ends);
        }
        searched = chunk.len;
        more = read_more(stored, chunk, (2 * (searched - SIZE)).min(4 * SIZE))?;
    }
}

fn read_window(stored: &Stored, windows: Windows, index: u64, chunk: &mut Chunk) -> io::Result<()> {
    let (size, lead) = (windows.size(), if index == 0 { 0 } else { windows.before() });
    chunk.reset(index * size as u64 - lead as u64, size);
    let mut wanted = lead + size + windows.after();
    while read_more(stored, chunk, wanted)? && windows.certain(chunk.text()) < lead + size {
        wanted = chunk.len - lead - size;
    }
    chunk.own = lead.min(chunk.len)..(lead + size).min(chunk.len);
    chunk.last = chunk.own.end == chunk.len;
    Ok(())
}
