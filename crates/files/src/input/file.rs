//! An open input, as it is stored.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::Source;
use crate::os::{self, FileId};
use crate::pool::lock;

/// How often a thread that waits for a pipe looks whether it still should.
const WAKE_UP: Duration = Duration::from_millis(100);

/// A file, pipe or device, open for reading; or a text that is unpacked from one.
pub struct Stored {
    source: Source,
    outer: Arc<Outer>,
    inner: Option<Mutex<Box<dyn Read + Send>>>,
    /// Whether it is the text of a document, which is UTF-8 whatever the other inputs are.
    pub(crate) is_extracted: bool,
    abandoned: AtomicBool,
}

/// What the system opened.
struct Outer {
    file: File,
    metadata: Metadata,
    /// Where the input begins in the file: standard input may have been partly read already.
    origin: u64,
    /// The bytes of plain reads that [`Stored::progress`] has not told yet.
    untold: AtomicU64,
}

impl Stored {
    /// Opens `source`, with one `open` and one `stat`.
    pub fn open(source: Source) -> io::Result<Self> {
        let file = if source.is_stdin() { os::standard_input() } else { File::open(source.path()) }?;
        Self::of(source, file)
    }

    /// Takes a file that has just been opened.
    pub fn of(source: Source, mut file: File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        let origin = if source.is_stdin() && metadata.is_file() { file.stream_position()? } else { 0 };
        if !metadata.is_file() {
            os::widen_pipe(&file);
        }
        let outer = Arc::new(Outer { file, metadata, origin, untold: 0.into() });
        Ok(Self { source, outer, inner: None, is_extracted: false, abandoned: false.into() })
    }

    /// A text that `content` takes out of this one.
    pub(super) fn holding(&self, source: Source, content: impl Read + Send + 'static) -> Self {
        let inner = Some(Mutex::new(Box::new(content) as _));
        Self { source, outer: self.outer.clone(), inner, is_extracted: false, abandoned: false.into() }
    }

    /// The text of the document that this is.
    pub(super) fn extracted(&self, text: String) -> Self {
        Self { is_extracted: true, ..self.holding(self.source.clone(), io::Cursor::new(text)) }
    }

    /// Whether it is read from the file as it is, and not taken out of it.
    pub fn is_outermost(&self) -> bool {
        self.inner.is_none()
    }

    /// How many bytes plain reads have taken from the file since this was last asked.
    pub fn progress(&self) -> u64 {
        self.outer.untold.swap(0, Relaxed)
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn file(&self) -> &File {
        &self.outer.file
    }

    /// What the system said of the outermost file when it was opened.
    pub fn metadata(&self) -> &Metadata {
        &self.outer.metadata
    }

    /// The size of an ordinary file, which allows positioned reads. `None` for a pipe or a device,
    /// and for a size of 0, which files in `/proc` report whatever they hold.
    pub fn size(&self) -> Option<u64> {
        Some(self.outer.metadata.len().saturating_sub(self.outer.origin))
            .filter(|&size| size > 0 && self.is_outermost() && self.outer.metadata.is_file())
    }

    /// Whether a read may wait for a writer, so that results should be flushed before it.
    pub fn is_live(&self) -> bool {
        !self.outer.metadata.is_file()
    }

    /// Which ordinary file it is.
    pub fn id(&self) -> Option<FileId> {
        self.outer.metadata.is_file().then(|| FileId::of(&self.outer.file, &self.outer.metadata)).flatten()
    }

    /// Fills `buffer` from `offset` of an ordinary file; less is read only at its end.
    pub(crate) fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            let at = self.outer.origin + offset + filled as u64;
            match os::read_at(&self.outer.file, &mut buffer[filled..], at) {
                Ok(0) => break,
                // A short read that stops at the known size needs no second call to confirm it.
                Ok(n) if at + n as u64 == self.outer.metadata.len() => return Ok(filled + n),
                Ok(n) => filled += n,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    /// Moves the place where plain reads of an ordinary file go on.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        (&self.outer.file).seek(io::SeekFrom::Start(self.outer.origin + offset)).map(drop)
    }

    /// How far plain reads of an ordinary file have come.
    pub fn position(&self) -> Option<u64> {
        self.size()?;
        Some((&self.outer.file).stream_position().ok()?.saturating_sub(self.outer.origin))
    }

    /// Ends the input for a thread that is waiting for more of it.
    pub(crate) fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }

    /// Waits at most `patience` for a read to be possible without blocking.
    pub(super) fn is_ready(&self, patience: Duration) -> bool {
        os::is_ready(&self.outer.file, patience)
    }
}

/// Reads an ordinary file from an offset on, and leaves the place of plain reads where it is.
pub(crate) struct Positioned<S> {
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
            if let Some(inner) = &self.inner {
                return lock(inner).read(buffer);
            }
            if self.is_live() && !self.is_ready(WAKE_UP) {
                continue;
            }
            match (&self.outer.file).read(buffer) {
                // A parent may hand over a pipe in non-blocking mode.
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {}
                result => return result.inspect(|&len| _ = self.outer.untold.fetch_add(len as u64, Relaxed)),
            }
        }
        Ok(0)
    }
}
