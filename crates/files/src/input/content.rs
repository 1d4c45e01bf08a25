//! The bytes of an input after decompression, with room to look ahead.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use igla::pool::Threads;

use super::{Compression, Positioned, Stored};
use crate::Files;

/// How much one step reads.
pub(super) const BLOCK: usize = 64 << 10;

/// How many times over a file may be compressed. One can be made to unpack to itself.
const MOST_LAYERS: usize = 8;

pub(super) struct Content<'a> {
    pub(super) stored: Arc<Stored<'a>>,
    /// The innermost, and how many there are.
    pub(super) compression: Option<Compression>,
    layers: usize,
    reader: Box<dyn Read + Send + 'a>,
    /// Read, and not yet consumed from `start` on.
    ahead: Vec<u8>,
    start: usize,
    ended: bool,
    /// Met while looking ahead; it is due when what came before it has been consumed.
    error: Option<io::Error>,
}

struct Shared<'a>(Arc<Stored<'a>>);

impl Read for Shared<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&*self.0).read(buffer)
    }
}

impl<'a> Content<'a> {
    pub(super) fn new(stored: Arc<Stored<'a>>, files: &Files) -> Self {
        let reader = Box::new(Shared(stored.clone()));
        let mut content = Self {
            stored,
            compression: None,
            layers: 0,
            reader,
            ahead: Vec::new(),
            start: 0,
            ended: false,
            error: None,
        };
        while files.decompresses() {
            while Compression::needs_more(content.ahead()) && content.look_further() {}
            let Some(format) = Compression::detect(content.ahead()).filter(|_| content.error.is_none())
            else {
                break;
            };
            let head = std::mem::take(&mut content.ahead);
            if content.layers == MOST_LAYERS {
                let cause = format!("it is compressed more often than the limit of {MOST_LAYERS} times");
                (content.error, content.ended) = (Some(io::Error::other(cause)), true);
                break;
            }
            content.reader = format.open(head, content.reader, &files.threads);
            (content.compression, content.layers, content.ended) = (Some(format), content.layers + 1, false);
        }
        content
    }

    /// The content from its start once more, if it comes from an ordinary file.
    pub(super) fn again(&self) -> Option<Box<dyn Read + Send + 'a>> {
        let stored = self
            .stored
            .size()
            .filter(|_| self.layers < 2)
            .map(|_| Positioned { stored: self.stored.clone(), offset: 0 })?;
        match self.compression {
            Some(format) => Some(format.open(Vec::new(), stored, &Threads::new(Some(1)))),
            None => Some(Box::new(stored)),
        }
    }

    pub(super) fn ahead(&self) -> &[u8] {
        &self.ahead[self.start..]
    }

    /// What is ahead, which is at least `len` bytes unless the content ends sooner.
    pub(super) fn peek(&mut self, len: usize) -> &[u8] {
        while self.ahead().len() < len && self.look_further() {}
        self.ahead()
    }

    /// Whether nothing follows [`ahead`](Self::ahead).
    pub(super) fn is_ended(&self) -> bool {
        self.ended
    }

    /// Takes `len` bytes off the front of [`ahead`](Self::ahead).
    pub(super) fn consume(&mut self, len: usize) -> &[u8] {
        self.start += len;
        &self.ahead[self.start - len..self.start]
    }

    /// Makes what has just been read the start of [`ahead`](Self::ahead), which is empty.
    pub(super) fn put_back(&mut self, bytes: &[u8]) {
        self.ahead.extend_from_slice(bytes);
    }

    /// Reads once more into [`ahead`](Self::ahead), and returns whether it grew.
    pub(super) fn look_further(&mut self) -> bool {
        if self.ended {
            return false;
        }
        let mut ahead = std::mem::take(&mut self.ahead);
        ahead.drain(..std::mem::take(&mut self.start));
        let len = ahead.len();
        ahead.resize(len + BLOCK, 0);
        let read = self.read_on(&mut ahead[len..]).unwrap_or_else(|error| {
            self.error = Some(error);
            0
        });
        ahead.truncate(len + read);
        self.ahead = ahead;
        read > 0
    }

    /// Whether [`look_further`](Self::look_further) would return within `patience`.
    pub(super) fn is_ready(&self, patience: Duration) -> bool {
        self.ended || self.stored.is_ready(patience)
    }

    /// The error that ended the content, once.
    pub(super) fn take_error(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let result = self.reader.read(buffer);
        self.ended = !matches!(result, Ok(1..));
        result.map_err(|error| match self.compression {
            Some(format) => format.explain(error),
            None => error,
        })
    }
}

impl Read for Content<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.ahead().len().min(buffer.len()) {
            0 if buffer.is_empty() => Ok(0),
            0 if self.ended => self.take_error().map(|()| 0),
            0 => self.read_on(buffer),
            len => {
                buffer[..len].copy_from_slice(self.consume(len));
                Ok(len)
            }
        }
    }
}
