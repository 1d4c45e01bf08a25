//! Where a document is read, and within what limits.

use std::ffi::OsString;

use crate::read::read;
use crate::worker::Worker;
use crate::{Error, Extracted, Format, SIZE_LIMIT};

/// Extracts text, in this process or in workers.
#[derive(Clone, Debug)]
#[must_use]
pub struct Extractor {
    worker: Option<Worker>,
    seconds: u32,
}

impl Default for Extractor {
    fn default() -> Self {
        Self::new()
    }
}

impl Extractor {
    /// One that reads in this process, without limits on time and memory.
    pub fn new() -> Self {
        Self { worker: None, seconds: 60 }
    }

    /// Reads each document in a new process, which may take 2 GiB of memory. `program` must call
    /// [`serve`](crate::serve) when it is given `arguments`.
    pub fn worker(
        self,
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self { worker: Some(Worker { program: program.into(), arguments }), ..self }
    }

    /// Sets the processor time, in seconds, that a worker may spend on one document. By default it is 60.
    pub fn time_limit(self, seconds: u32) -> Self {
        Self { seconds, ..self }
    }

    /// The text of a document, given all its bytes.
    pub fn extract(&self, format: Format, content: &[u8]) -> Result<Extracted, Error> {
        if content.len() > SIZE_LIMIT {
            return Err(Error::too_large());
        }
        match &self.worker {
            Some(worker) => worker.extract(format, content, self.seconds),
            None => read(format, content),
        }
    }
}
