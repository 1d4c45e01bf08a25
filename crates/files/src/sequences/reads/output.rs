//! Where kept records go: to the outlet, or to files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::blocks::Format;
use crate::atomic::AtomicFile;
use crate::error::{refuse, within};
use crate::os::{self, FileId};
use crate::scan::Outlet;
use crate::{Source, pool};

/// The pieces that may wait for a file's threads.
const WAITING: usize = 4;

/// The outputs of a run. Dropping them leaves every file as it was.
pub struct Outputs {
    /// The file of the records, and that of their mates.
    files: [Option<Output>; 2],
    prints: bool,
}

impl Outputs {
    /// Records without a file go to the outlet if it `prints`. Mates without a file follow their records.
    /// None of the `inputs` may be an output.
    pub fn create(
        paths: [Option<&Path>; 2],
        prints: bool,
        inputs: &[Source],
        threads: usize,
    ) -> io::Result<Self> {
        let prints = prints && paths[0].is_none();
        let places =
            [paths[0].or(prints.then_some("-".as_ref())), paths[1]].map(|path| path.and_then(Place::of));
        if places[0].is_some() && places[0] == places[1] {
            refuse!(
                "the records and their mates cannot go to one file; without --mates-output they take turns"
            );
        }
        for input in inputs {
            let place = match input.is_stdin() {
                true => os::standard_input().ok().as_ref().and_then(Place::of_open),
                false => FileId::at(input.path()).map(Place::Taken),
            };
            if place.is_some() && places.contains(&place) {
                refuse!("{input}: input file is also the output");
            }
        }
        let create =
            |path: &Path| Output::create(path, threads).map_err(|error| within(Source::file(path), error));
        Ok(Self { files: [paths[0].map(create).transpose()?, paths[1].map(create).transpose()?], prints })
    }

    /// Which output takes the records, and which their mates.
    pub(super) fn layout(&self) -> [Option<usize>; 2] {
        let first = (self.prints || self.files[0].is_some()).then_some(0);
        [first, if self.files[1].is_some() { Some(1) } else { first }]
    }

    /// Writes what is for each output, and returns whether the outlet wants more.
    pub(super) fn write(&mut self, kept: &[Vec<u8>; 2], outlet: &dyn Outlet) -> io::Result<bool> {
        for (file, bytes) in self.files.iter_mut().zip(kept) {
            file.iter_mut().try_for_each(|file| file.write(bytes))?;
        }
        Ok(!self.prints || outlet.write(&kept[0]).is_continue())
    }

    /// Puts the files in place, once both are whole on the disk.
    pub fn commit(mut self) -> io::Result<()> {
        self.files.iter_mut().flatten().try_for_each(Output::end)?;
        self.files.iter_mut().flatten().try_for_each(Output::wait)?;
        for file in self.files.iter_mut().flatten() {
            file.atomic
                .take()
                .map_or(Ok(()), AtomicFile::commit)
                .map_err(|error| within(&file.name, error))?;
        }
        Ok(())
    }
}

/// An ordinary file, whichever path leads to it.
#[derive(PartialEq)]
enum Place {
    Taken(FileId),
    Free(PathBuf),
}

impl Place {
    fn of(path: &Path) -> Option<Self> {
        if path == Path::new("-") {
            return Self::of_open(&os::standard_output().ok()?);
        }
        if let Ok(metadata) = fs::metadata(path) {
            return FileId::at(path).filter(|_| metadata.is_file()).map(Self::Taken);
        }
        let path = std::path::absolute(path).ok()?;
        Some(Self::Free(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?)))
    }

    fn of_open(file: &File) -> Option<Self> {
        FileId::of(file, &file.metadata().ok().filter(fs::Metadata::is_file)?).map(Self::Taken)
    }
}

/// A file, with threads of its own that compress and write. A program that reads two pipes in step would otherwise
/// wait for one while the other is being filled.
struct Output {
    name: Source,
    format: Format,
    /// `None` for a pipe or a device.
    atomic: Option<AtomicFile>,
    piece: Vec<u8>,
    pieces: Option<SyncSender<Vec<u8>>>,
    writer: Option<JoinHandle<io::Result<()>>>,
}

impl Output {
    fn create(path: &Path, threads: usize) -> io::Result<Self> {
        let format = Format::of(path)?;
        let is_stdout = path == Path::new("-")
            || Place::of(path).is_some_and(|place| Place::of("-".as_ref()) == Some(place));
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

    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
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

    fn send(&mut self) -> io::Result<()> {
        let piece = std::mem::take(&mut self.piece);
        // The writer hangs up only when it has failed.
        if self.pieces.as_ref().is_some_and(|pieces| pieces.send(piece).is_ok()) {
            Ok(())
        } else {
            self.wait()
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
