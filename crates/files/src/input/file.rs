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
    metadata: Option<Metadata>,
    /// Where the input begins in the file: standard input may have been partly read already.
    origin: u64,
    /// How far plain reads have come from there.
    position: AtomicU64,
    /// The bytes of plain reads that [`Stored::progress`] has not told yet.
    untold: AtomicU64,
}

impl Stored {
    /// Opens `source`, with one `open` and one `stat`.
    pub fn open(source: Source) -> io::Result<Self> {
        let file = if source.is_stdin() { os::standard_input() } else { os::open(source.path()) }?;
        Self::of(source, file)
    }

    /// Takes a file that has just been opened.
    pub fn of(source: Source, mut file: File) -> io::Result<Self> {
        let metadata = os::ordinary(&file)?;
        let origin = if source.is_stdin() && metadata.is_some() { file.stream_position()? } else { 0 };
        if metadata.is_none() {
            os::widen_pipe(&file);
        }
        let outer = Arc::new(Outer { file, metadata, origin, position: 0.into(), untold: 0.into() });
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

    /// What the system said of the outermost file when it was opened, if that is an ordinary one.
    pub fn metadata(&self) -> Option<&Metadata> {
        self.outer.metadata.as_ref()
    }

    /// The size of an ordinary file, which allows positioned reads. `None` for a pipe or a device,
    /// and for a size of 0, which files in `/proc` report whatever they hold.
    pub fn size(&self) -> Option<u64> {
        Some(self.metadata()?.len().saturating_sub(self.outer.origin))
            .filter(|&size| size > 0 && self.is_outermost())
    }

    /// Whether a read may wait for a writer, so that results should be flushed before it.
    pub fn is_live(&self) -> bool {
        self.metadata().is_none()
    }

    /// Which ordinary file it is.
    pub fn id(&self) -> Option<FileId> {
        FileId::of(self.file(), self.metadata()?)
    }

    /// Fills `buffer` from `offset` of an ordinary file; less is read only at its end.
    pub(crate) fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            let at = self.outer.origin + offset + filled as u64;
            match os::read_at(&self.outer.file, &mut buffer[filled..], at) {
                Ok(0) => break,
                // A short read that stops at the known size needs no second call to confirm it.
                Ok(n) if Some(at + n as u64) == self.metadata().map(Metadata::len) => return Ok(filled + n),
                Ok(n) => filled += n,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    /// Moves the place where plain reads of an ordinary file go on.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        self.outer.position.store(offset, Relaxed);
        (&self.outer.file).seek(io::SeekFrom::Start(self.outer.origin + offset)).map(drop)
    }

    /// How far plain reads of an ordinary file have come.
    pub fn position(&self) -> Option<u64> {
        self.size().map(|_| self.outer.position.load(Relaxed))
    }

    /// Ends the input for a thread that is waiting for more of it.
    pub(crate) fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
        if self.is_outermost() && self.is_live() {
            os::interrupt(self.file());
        }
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
            let Outer { file, origin, position, untold, .. } = &*self.outer;
            match os::read(file, buffer, self.metadata().map(|_| origin + position.load(Relaxed))) {
                Ok(len) => {
                    [position, untold].iter().for_each(|count| _ = count.fetch_add(len as u64, Relaxed));
                    return Ok(len);
                }
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {}
                Err(_) if self.abandoned.load(Relaxed) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(0)
    }
}
