//! An open input, as it is stored.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::os::{self, FileId};
use crate::{Pages, Source};
use igla::pool::lock;

/// A file, pipe or device that is open for reading, a slice or a reader; or a text that is unpacked from one.
pub(crate) struct Stored<'a> {
    source: Source,
    outer: Arc<Outer<'a>>,
    inner: Option<Box<dyn SharedRead + 'a>>,
    /// Whether it is the text of a document, which is UTF-8 whatever the other inputs are.
    pub is_extracted: bool,
    pub pages: Pages,
    abandoned: AtomicBool,
}

/// What was opened.
struct Outer<'a> {
    medium: Medium<'a>,
    /// Where the input begins in the file: standard input may have been partly read already.
    origin: u64,
    /// How far plain reads have come from there.
    position: AtomicU64,
    /// The bytes of plain reads that [`Stored::progress`] has not told yet.
    untold: AtomicU64,
}

enum Medium<'a> {
    /// With its metadata, if it is an ordinary file.
    File(File, Option<Metadata>),
    Slice(&'a [u8]),
    Reader(Box<dyn SharedRead + 'a>),
}

/// A reader behind a lock. Unlike a `Mutex` of a boxed reader, a box of this lets its lifetime be shortened.
trait SharedRead: Send + Sync {
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize>;
}

impl<R: Read + Send> SharedRead for Mutex<R> {
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        lock(self).read(buffer)
    }
}

impl<'a> Stored<'a> {
    fn new(source: Source, medium: Medium<'a>, origin: u64) -> Self {
        let outer = Arc::new(Outer { medium, origin, position: 0.into(), untold: 0.into() });
        Self {
            source,
            outer,
            inner: None,
            is_extracted: false,
            pages: Pages::default(),
            abandoned: false.into(),
        }
    }

    /// Opens `source`, with one `open` and one `stat`.
    pub fn open(source: Source) -> io::Result<Self> {
        let file = if source.is_stdin() { os::standard_input() } else { os::open(source.path()) }?;
        Self::of_file(source, file)
    }

    /// Takes a file that has just been opened.
    pub fn of_file(source: Source, mut file: File) -> io::Result<Self> {
        let metadata = os::ordinary(&file)?;
        let origin = if source.is_stdin() && metadata.is_some() { file.stream_position()? } else { 0 };
        if metadata.is_none() {
            os::widen_pipe(&file);
        }
        Ok(Self::new(source, Medium::File(file, metadata), origin))
    }

    pub fn of_slice(source: Source, bytes: &'a [u8]) -> Self {
        Self::new(source, Medium::Slice(bytes), 0)
    }

    pub fn of_reader(source: Source, reader: impl Read + Send + 'a) -> Self {
        Self::new(source, Medium::Reader(Box::new(Mutex::new(reader))), 0)
    }

    /// A text that `content` takes out of this one.
    pub(super) fn holding(&self, source: Source, content: impl Read + Send + 'a) -> Self {
        let inner = Some(Box::new(Mutex::new(content)) as _);
        Self {
            source,
            outer: self.outer.clone(),
            inner,
            is_extracted: false,
            pages: Pages::default(),
            abandoned: false.into(),
        }
    }

    /// The text of the document that this is.
    pub(super) fn extracted(&self, text: String, pages: &[(usize, usize)]) -> Self {
        Self {
            is_extracted: true,
            pages: Pages::new(&text, pages),
            ..self.holding(self.source.clone(), io::Cursor::new(text))
        }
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

    pub fn slice(&self) -> Option<&'a [u8]> {
        if let Medium::Slice(bytes) = self.outer.medium { Some(bytes) } else { None }
    }

    /// The outermost file and what the system said of it when it was opened, if it is an ordinary one.
    pub fn ordinary(&self) -> Option<(&File, &Metadata)> {
        if let Medium::File(file, Some(metadata)) = &self.outer.medium {
            Some((file, metadata))
        } else {
            None
        }
    }

    /// The outermost file, if it is a pipe or a device.
    fn pipe(&self) -> Option<&File> {
        if let Medium::File(file, None) = &self.outer.medium { Some(file) } else { None }
    }

    /// The size of an ordinary file or a slice, which allows positioned reads. `None` for anything else,
    /// and for a size of 0, which files in `/proc` report whatever they hold.
    pub fn size(&self) -> Option<u64> {
        let len = self.slice().map(|bytes| bytes.len() as u64).or_else(|| Some(self.ordinary()?.1.len()))?;
        Some(len.saturating_sub(self.outer.origin)).filter(|&size| size > 0 && self.is_outermost())
    }

    /// Whether a read may wait for a writer, so that results should be flushed before it.
    pub fn is_live(&self) -> bool {
        self.pipe().is_some()
    }

    /// Which ordinary file it is.
    pub fn id(&self) -> Option<FileId> {
        self.ordinary().and_then(|(file, metadata)| FileId::of(file, metadata))
    }

    /// Fills `buffer` from `offset` of an ordinary file or a slice; less is read only at its end.
    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let Some((file, metadata)) = self.ordinary() else {
            return self
                .slice()
                .and_then(|bytes| bytes.get(offset as usize..))
                .unwrap_or_default()
                .read(buffer);
        };
        let mut filled = 0;
        while filled < buffer.len() {
            let at = self.outer.origin + offset + filled as u64;
            match os::read_at(file, &mut buffer[filled..], at) {
                Ok(0) => break,
                // A short read that stops at the known size needs no second call to confirm it.
                Ok(n) if at + n as u64 == metadata.len() => return Ok(filled + n),
                Ok(n) => filled += n,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    /// Moves the place where plain reads go on, of an input that has a [`size`](Self::size).
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        self.outer.position.store(offset, Relaxed);
        let to = io::SeekFrom::Start(self.outer.origin + offset);
        self.ordinary().map_or(Ok(()), |(mut file, _)| file.seek(to).map(drop))
    }

    /// The bytes between the last multiple of `unit` and the place where plain reads go on, if they can be read again.
    pub(super) fn since_multiple_of(&self, unit: usize) -> Vec<u8> {
        let at = self.size().map_or(0, |_| self.outer.position.load(Relaxed));
        let mut bytes = vec![0; (at % unit as u64) as usize];
        let start = at - bytes.len() as u64;
        let len = self.read_at(&mut bytes, start).unwrap_or(0);
        bytes.truncate(len);
        bytes
    }

    /// Ends the input for a thread that is waiting for more of it.
    pub fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
        self.pipe().into_iter().filter(|_| self.is_outermost()).for_each(os::interrupt);
    }

    /// Waits at most `patience` for a read to be possible without blocking.
    pub(super) fn is_ready(&self, patience: Duration) -> bool {
        self.pipe().is_none_or(|pipe| os::is_ready(pipe, patience))
    }
}

/// Reads an ordinary file from an offset on, and leaves the place of plain reads where it is.
pub(crate) struct Positioned<S> {
    pub stored: S,
    pub offset: u64,
}

impl<'a, S: Deref<Target = Stored<'a>>> Read for Positioned<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stored.read_at(buffer, self.offset).inspect(|&len| self.offset += len as u64)
    }
}

impl Read for &Stored<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.abandoned.load(Relaxed) {
            if let Some(inner) = &self.inner {
                return inner.read(buffer);
            }
            let Outer { medium, origin, position, untold } = &*self.outer;
            let at = origin + position.load(Relaxed);
            let read = match medium {
                Medium::File(file, metadata) => os::read(file, buffer, metadata.as_ref().map(|_| at)),
                Medium::Slice(_) => self.read_at(buffer, at),
                Medium::Reader(reader) => reader.read(buffer),
            };
            match read {
                Ok(len) => {
                    [position, untold].iter().for_each(|count| _ = count.fetch_add(len as u64, Relaxed));
                    return Ok(len);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == io::ErrorKind::WouldBlock && self.is_live() => {}
                Err(_) if self.abandoned.load(Relaxed) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(0)
    }
}
