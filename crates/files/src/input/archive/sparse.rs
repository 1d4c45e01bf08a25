//! Sparse members of a pax tar, in GNU's formats 0.0, 0.1 and 1.0. The crate reads only the older kind.

use std::io::{self, Read};
use std::ops::Range;

use super::damage;

/// The most stretches of data that a member may have.
const MOST_PARTS: u64 = 1 << 22;

/// What a member's extended header says of its holes.
#[derive(Default)]
pub(super) struct Header {
    pub name: Option<Vec<u8>>,
    size: Option<u64>,
    /// Offsets and lengths by turns.
    map: Vec<u64>,
    /// In format 1.0, the map stands before the data.
    has_map_in_data: bool,
}

impl Header {
    pub fn add(&mut self, key: &[u8], value: &[u8]) {
        let numbers = || {
            value.split(|&byte| byte == b',').filter_map(|it| str::from_utf8(it).ok()?.parse::<u64>().ok())
        };
        match key.strip_prefix(b"GNU.sparse.") {
            Some(b"name") => self.name = Some(value.into()),
            Some(b"size" | b"realsize") => self.size = numbers().next(),
            Some(b"map" | b"offset" | b"numbytes") => self.map.extend(numbers()),
            Some(b"major") => self.has_map_in_data = value == b"1",
            _ => {}
        }
    }

    /// The size of the member with its holes, if it has any.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// The member's content, given what is `stored` of it.
    pub fn expand<R: Read>(mut self, mut stored: R) -> io::Result<Expanded<R>> {
        let bad = || damage("it is damaged: the map of its holes is wrong");
        if self.has_map_in_data {
            // Decimal numbers, each on a line, the first of which counts the pairs; padded to whole blocks.
            let (mut count, mut number) = (None, 0_u64);
            while count.is_none_or(|count| (self.map.len() as u64) < 2 * count) {
                let mut block = [0; 512];
                stored.read_exact(&mut block)?;
                for byte in block {
                    match (byte, count) {
                        (_, Some(count)) if self.map.len() as u64 == 2 * count => break,
                        (b'0'..=b'9', _) => {
                            number = number.saturating_mul(10).saturating_add((byte - b'0').into())
                        }
                        (b'\n', None) if number <= MOST_PARTS => count = Some(std::mem::take(&mut number)),
                        (b'\n', Some(_)) => self.map.push(std::mem::take(&mut number)),
                        _ => return Err(bad()),
                    }
                }
            }
        }
        let size = self.size.unwrap_or(0);
        let parts = self.map.as_chunks().0.iter().map(|&[offset, len]| offset..offset.saturating_add(len));
        let parts = Vec::from_iter(parts.chain(std::iter::once(size..size)).rev());
        if !parts.is_sorted_by(|later, part| part.end <= later.start) {
            return Err(bad());
        }
        Ok(Expanded { stored, parts, at: 0 })
    }
}

pub(super) struct Expanded<R> {
    stored: R,
    /// The stretches of data that are still to come, last first. All else is zeros.
    parts: Vec<Range<u64>>,
    at: u64,
}

impl<R: Read> Read for Expanded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.parts.pop_if(|part| part.end <= self.at).is_some() {}
        let Some(part) = self.parts.last() else { return Ok(0) };
        let is_hole = self.at < part.start;
        let len = (if is_hole { part.start } else { part.end } - self.at).min(buffer.len() as u64) as usize;
        let len = if is_hole {
            io::repeat(0).read(&mut buffer[..len])
        } else {
            self.stored.read(&mut buffer[..len])
        }?;
        self.at += len as u64;
        Ok(len)
    }
}
