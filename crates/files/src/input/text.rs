//! Reading a whole input into memory.

use std::io::{self, ErrorKind};

use super::{Block, Input};
use crate::encoding::{Offsets, stored_len};
use crate::error::refuse;

/// A running total of the widths is kept for each stretch of this many bytes.
const STRIDE: usize = 256;

/// A whole text, with the way back to offsets in its file.
pub struct MappedText {
    /// The text, without its byte-order mark.
    pub text: Vec<u8>,
    /// The encoding it was decoded from, if it was.
    pub encoding: Option<crate::encoding::Encoding>,
    mark_len: u64,
    /// Empty if the text was not decoded.
    widths: Vec<u8>,
    totals: Vec<u64>,
}

impl MappedText {
    /// Where the byte at `offset` of the text (or its end) is in the file.
    pub fn stored_offset(&self, offset: usize) -> u64 {
        if self.widths.is_empty() {
            return self.mark_len + offset as u64;
        }
        let (stride, rest) = (offset / STRIDE, offset % STRIDE);
        Offsets::new(&self.widths[offset - rest..], self.mark_len + self.totals[stride]).of(rest)
    }
}

impl Input {
    /// The whole text. More than `limit` bytes of it is an error of kind `FileTooLarge`.
    pub fn read_text(&mut self, limit: usize) -> io::Result<Vec<u8>> {
        self.collect(limit, |_, _| Ok(()))
    }

    /// The same, but it gives up as soon as a line is longer than `longest`, which is in whole MiB.
    pub(crate) fn read_lines(&mut self, limit: usize, longest: usize) -> io::Result<Vec<u8>> {
        let mut start = 0;
        self.collect(limit, |before, block| {
            start = memchr::memrchr2(b'\n', b'\r', block.text).map_or(start, |end| before + end + 1);
            if before + block.text.len() - start > longest {
                refuse!("a line is longer than the limit of {} MiB", longest >> 20);
            }
            Ok(())
        })
    }

    /// [`read_text`](Self::read_text), with offsets mapped.
    pub fn read_mapped_text(&mut self, limit: usize) -> io::Result<MappedText> {
        let mark_len = self.mark().len() as u64;
        let mut widths = Vec::new();
        let text = self.collect(limit, |before, block| {
            if let Some(more) = block.widths {
                widths.resize(before, 1);
                widths.extend_from_slice(more);
            }
            Ok(())
        })?;
        let mut totals = vec![0];
        for part in widths.chunks(STRIDE) {
            totals.push(totals[totals.len() - 1] + stored_len(part));
        }
        Ok(MappedText { text, encoding: self.encoding(), mark_len, widths, totals })
    }

    fn collect(
        &mut self,
        limit: usize,
        mut each: impl FnMut(usize, &Block<'_>) -> io::Result<()>,
    ) -> io::Result<Vec<u8>> {
        let too_large =
            || io::Error::new(ErrorKind::FileTooLarge, format!("larger than the limit of {limit} bytes"));
        let mut text = Vec::new();
        if let (Some(size), None, None) = (self.stored().size(), self.compression(), self.encoding()) {
            let size = usize::try_from(size).ok().filter(|&size| size <= limit).ok_or_else(too_large)?;
            // One byte to spare lets a caller end the last line without a copy.
            text.try_reserve_exact(size + 1)?;
        }
        while let Some(block) = self.next_block()? {
            if block.text.len() > limit - text.len() {
                return Err(too_large());
            }
            each(text.len(), &block)?;
            text.try_reserve(block.text.len())?;
            text.extend_from_slice(block.text);
        }
        Ok(text)
    }
}
