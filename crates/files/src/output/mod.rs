//! Writing a file that may be compressed, and that appears whole or not at all.

mod blocks;

use std::fs::{self, File};
use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use igla::pool;

use crate::cause::within;
use crate::{AtomicFile, FileId, Source, os};
use blocks::Format;

/// The pieces that may wait for a file's threads.
const WAITING: usize = 4;

/// A file to write, compressed if it is named `.gz` or `.zst`. Dropping it leaves an old file as it was. Errors name it.
///
/// It has threads of its own that compress and write. A program that reads two pipes in step would otherwise wait for
/// one while the other is being filled.
#[derive(Debug)]
pub struct Output {
    name: Source,
    format: Format,
    /// `None` for a pipe or a device.
    atomic: Option<AtomicFile>,
    piece: Vec<u8>,
    pieces: Option<SyncSender<Vec<u8>>>,
    writer: Option<JoinHandle<io::Result<()>>>,
}

impl Output {
    /// `-` is standard output. A pipe or a device is written as it goes.
    ///
    /// # Errors
    /// When it cannot be created, or its name promises another format.
    pub fn create(path: &Path, threads: usize) -> io::Result<Self> {
        Self::start(path, threads).map_err(|error| within(Source::file(path), error))
    }

    fn start(path: &Path, threads: usize) -> io::Result<Self> {
        let format = Format::of(path)?;
        let is_stdout =
            path == Path::new("-") || FileId::stdout().is_some_and(|id| FileId::at(path) == Some(id));
        let (mut file, atomic) = if is_stdout {
            (os::standard_output()?, None)
        } else if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            (File::options().write(true).open(path)?, None)
        } else {
            let atomic = AtomicFile::create(path)?;
            (atomic.file().try_clone()?, Some(atomic))
        };
        let (pieces, coming) = sync_channel(WAITING);
        let (threads, syncs) = (if format == Format::Plain { 1 } else { threads }, atomic.is_some());
        let writer = thread::Builder::new().spawn(move || {
            let mut ended = false;
            let coming = coming.into_iter().inspect(|piece: &Vec<u8>| ended = piece.is_empty());
            let write = |packed: io::Result<Vec<u8>>| {
                packed.and_then(|bytes| file.write_all(&bytes)).map_or_else(Break, Continue)
            };
            match pool::map((threads, 2), coming, |piece| format.pack(piece), write) {
                Some(error) => Err(error),
                None if ended && syncs => file.sync_all(),
                None => Ok(()),
            }
        })?;
        let (name, piece) = (Source::file(path), Vec::new());
        Ok(Self { name, format, atomic, piece, pieces: Some(pieces), writer: Some(writer) })
    }

    /// Appends `bytes`.
    ///
    /// # Errors
    /// Those of this write or of an earlier one.
    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let part;
            (part, bytes) = bytes.split_at(bytes.len().min(Format::PIECE - self.piece.len()));
            self.piece.extend_from_slice(part);
            if self.piece.len() == Format::PIECE || self.format == Format::Plain {
                self.send()?;
            }
        }
        Ok(())
    }

    /// Puts the files in place, once all are whole on the disk.
    ///
    /// # Errors
    /// Those of the last writes, and of renaming.
    pub fn commit(outputs: impl IntoIterator<Item = Self>) -> io::Result<()> {
        let mut outputs = Vec::from_iter(outputs);
        outputs.iter_mut().try_for_each(Self::end)?;
        outputs.iter_mut().try_for_each(Self::wait)?;
        outputs.iter_mut().try_for_each(|it| {
            it.atomic.take().map_or(Ok(()), AtomicFile::commit).map_err(|error| within(&it.name, error))
        })
    }

    fn send(&mut self) -> io::Result<()> {
        let piece = std::mem::take(&mut self.piece);
        // The writer hangs up only when it has failed.
        if self.pieces.as_ref().is_some_and(|pieces| pieces.send(piece).is_ok()) {
            Ok(())
        } else {
            self.wait()?;
            Err(within(&self.name, io::Error::other("an earlier write failed")))
        }
    }

    /// Sends what is left, and the empty piece that ends a file.
    fn end(&mut self) -> io::Result<()> {
        if !self.piece.is_empty() {
            self.send()?;
        }
        self.send().map(|()| self.pieces = None)
    }

    /// Waits until all that was sent is written.
    fn wait(&mut self) -> io::Result<()> {
        self.pieces = None;
        let Some(writer) = self.writer.take() else { return Ok(()) };
        writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(|error| {
            // A closed pipe here is no quiet end, as it is on standard output: the other file would be lost.
            io::Error::other(within(&self.name, error))
        })
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let _ = self.wait();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_is_not_committed_after_a_failed_write() {
    let mut output = Output::create(Path::new("/dev/full"), 1).unwrap();
    while output.write(b"text").is_ok() {}
    assert!(output.write(b"text").is_err() && Output::commit([output]).is_err());
}
