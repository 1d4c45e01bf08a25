//! An open input, as it is stored.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::Source;
use crate::os::{self, FileId};

/// How often a thread that waits for a pipe looks whether it still should.
const WAKE_UP: Duration = Duration::from_millis(100);

/// A file, pipe or device, open for reading.
#[derive(Debug)]
pub struct Stored {
    source: Source,
    file: File,
    metadata: Metadata,
    /// Where the input begins in the file: standard input may have been partly read already.
    origin: u64,
    abandoned: AtomicBool,
}

impl Stored {
    /// Opens `source`, with one `open` and one `stat`.
    pub fn open(source: Source) -> io::Result<Self> {
        let file = if source.is_stdin() { os::standard_input() } else { File::open(source.path()) }?;
        let mut stored = Self::of(source, file)?;
        if stored.source.is_stdin() && stored.metadata.is_file() {
            stored.origin = stored.file.stream_position()?;
        }
        Ok(stored)
    }

    /// Takes a file that has just been opened.
    pub fn of(source: Source, file: File) -> io::Result<Self> {
        Ok(Self { source, metadata: file.metadata()?, file, origin: 0, abandoned: AtomicBool::new(false) })
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn file(&self) -> &File {
        &self.file
    }

    /// What the system said of it when it was opened.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The size of an ordinary file, which allows positioned reads. `None` for a pipe or a device,
    /// and for a size of 0, which files in `/proc` report whatever they hold.
    pub fn size(&self) -> Option<u64> {
        Some(self.metadata.len().saturating_sub(self.origin))
            .filter(|&size| size > 0 && self.metadata.is_file())
    }

    /// Whether a read may wait for a writer, so that results should be flushed before it.
    pub fn is_live(&self) -> bool {
        !self.metadata.is_file()
    }

    /// Which ordinary file it is.
    pub fn id(&self) -> Option<FileId> {
        self.metadata.is_file().then(|| FileId::of(&self.file, &self.metadata)).flatten()
    }

    /// Fills `buffer` from `offset` of an ordinary file; less is read only at its end.
    pub(crate) fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            let at = self.origin + offset + filled as u64;
            match os::read_at(&self.file, &mut buffer[filled..], at) {
                Ok(0) => break,
                // A short read that stops at the known size needs no second call to confirm it.
                Ok(n) if at + n as u64 == self.metadata.len() => return Ok(filled + n),
                Ok(n) => filled += n,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    /// Moves the place where plain reads of an ordinary file go on.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        (&self.file).seek(io::SeekFrom::Start(self.origin + offset)).map(drop)
    }

    /// How far plain reads of an ordinary file have come.
    pub fn position(&self) -> Option<u64> {
        self.size()?;
        Some((&self.file).stream_position().ok()?.saturating_sub(self.origin))
    }

    /// Ends the input for a thread that is waiting for more of it.
    pub(crate) fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }

    /// Waits at most `patience` for a read to be possible without blocking.
    pub(super) fn is_ready(&self, patience: Duration) -> bool {
        os::is_ready(&self.file, patience)
    }
}

/// Reads an ordinary file from an offset on, and leaves the place of plain reads where it is.
pub(super) struct Positioned<S> {
    pub stored: S,
    pub offset: u64,
}

impl<S: Deref<Target = Stored>> Read for Positioned<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stored.read_at(buffer, self.offset).inspect(|&len| self.offset += len as u64)
    }
}

impl Read for &Stored {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.abandoned.load(Relaxed) {
            if self.is_live() && !self.is_ready(WAKE_UP) {
                continue;
            }
            match (&self.file).read(buffer) {
                // A parent may hand over a pipe in non-blocking mode.
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {}
                result => return result,
            }
        }
        Ok(0)
    }
}
