//! A run of compressed members, read as one text.

use std::io::{self, BufRead, Read};

use super::codec::{Codec, Step};
use super::skip_zeros;

/// Gives all that could be unpacked before it gives an error. Zeros after a member are padding, as on a tape.
pub struct Members<R> {
    pub(super) stored: R,
    begin: fn() -> io::Result<Codec>,
    /// `None` between members.
    codec: Option<Codec>,
    has_begun: bool,
    /// Whether the codec may have more to give without more input, for which a pipe would wait.
    was_full: bool,
    error: Option<io::Error>,
}

impl<R: BufRead> Members<R> {
    pub fn new(stored: R, begin: fn() -> io::Result<Codec>) -> Self {
        Self { stored, begin, codec: None, has_begun: false, was_full: false, error: None }
    }

    pub(super) fn is_between(&self) -> bool {
        self.codec.is_none() && self.error.is_none()
    }

    /// Passes over whole members that have been unpacked elsewhere.
    pub(super) fn skip(&mut self, len: usize) {
        self.stored.consume(len);
        self.has_begun |= len > 0;
    }

    /// Reads from one member; `None` at the end of all.
    pub(super) fn step(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        self.error.take().map_or(Ok(()), Err)?;
        let codec = match &mut self.codec {
            Some(codec) => codec,
            None if self.has_begun && !skip_zeros(&mut self.stored)? => return Ok(None),
            none => none.insert((self.begin)()?),
        };
        let stored = if self.was_full { &[] } else { self.stored.fill_buf()? };
        let is_cut = stored.is_empty() && !self.was_full;
        let Step { read, written, ended } = codec.step(stored, buffer);
        self.stored.consume(read);
        (self.has_begun, self.was_full) = (true, written == buffer.len());
        match ended {
            Ok(true) => (self.codec, self.was_full) = (None, false),
            Ok(false) if is_cut && written == 0 => self.error = Some(io::ErrorKind::UnexpectedEof.into()),
            Ok(false) => {}
            Err(error) => self.error = Some(error),
        }
        Ok(Some(written))
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            match self.step(buffer)? {
                Some(0) => {}
                written => return Ok(written.unwrap_or(0)),
            }
        }
        Ok(0)
    }
}
