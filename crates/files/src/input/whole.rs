//! Reading a whole input into memory.

use std::io::{self, ErrorKind};

use super::Reader;
use crate::cause::refuse;
use crate::encoding::{Offsets, stored_len};

/// A running total of the widths is kept for each stretch of this many bytes.
const STRIDE: usize = 256;

/// A whole text, with the way back to offsets in its file.
#[derive(Debug)]
pub struct WholeText {
    /// The text, without its byte-order mark.
    pub text: Vec<u8>,
    mark_len: u64,
    /// Empty if the text was not decoded.
    widths: Vec<u8>,
    totals: Vec<u64>,
}

impl WholeText {
    /// Where the byte at `offset` of the text (or its end) is in the file.
    pub fn stored_offset(&self, offset: usize) -> u64 {
        if self.widths.is_empty() {
            return self.mark_len + offset as u64;
        }
        let (stride, rest) = (offset / STRIDE, offset % STRIDE);
        Offsets::new(&self.widths[offset - rest..], self.mark_len + self.totals[stride]).of(rest)
    }
}

impl Reader<'_> {
    /// The whole text.
    ///
    /// # Errors
    /// Those of reading. More than `limit` bytes of text is an error of the kind `FileTooLarge`.
    pub fn read_whole(&mut self, limit: usize) -> io::Result<WholeText> {
        let mut widths = Vec::new();
        let text = self.collect(limit, |before, _, more| {
            if let Some(more) = more {
                widths.resize(before, 1);
                widths.extend_from_slice(more);
            }
            Ok(())
        })?;
        let mut totals = vec![0];
        for part in widths.chunks(STRIDE) {
            totals.push(totals[totals.len() - 1] + stored_len(part));
        }
        Ok(WholeText { text, mark_len: self.mark().len() as u64, widths, totals })
    }

    /// The same without offsets. It gives up as soon as a line is longer than `longest`, which is in whole MiB.
    pub(crate) fn read_lines(&mut self, limit: usize, longest: usize) -> io::Result<Vec<u8>> {
        let mut start = 0;
        self.collect(limit, |before, text, _| {
            start = memchr::memrchr2(b'\n', b'\r', text).map_or(start, |end| before + end + 1);
            if before + text.len() - start > longest {
                refuse!("a line is longer than the limit of {} MiB", longest >> 20);
            }
            Ok(())
        })
    }

    /// `each` gets the length of the text so far, and the text and the widths of the next block.
    fn collect(
        &mut self,
        limit: usize,
        mut each: impl FnMut(usize, &[u8], Option<&[u8]>) -> io::Result<()>,
    ) -> io::Result<Vec<u8>> {
        let too_large =
            || io::Error::new(ErrorKind::FileTooLarge, format!("larger than the limit of {limit} bytes"));
        let mut text = Vec::new();
        if let (Some(size), false, None) = (self.content.stored.size(), self.is_compressed(), self.encoding())
        {
            let size = usize::try_from(size).ok().filter(|&size| size <= limit).ok_or_else(too_large)?;
            // One byte to spare lets a caller end the last line without a copy.
            text.try_reserve_exact(size + 1)?;
        }
        while let Some(block) = self.next_block()? {
            if block.text.len() > limit - text.len() {
                return Err(too_large());
            }
            each(text.len(), block.text, block.widths)?;
            text.try_reserve(block.text.len())?;
            text.extend_from_slice(block.text);
        }
        Ok(text)
    }
}
