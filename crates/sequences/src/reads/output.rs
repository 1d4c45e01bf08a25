//! Where kept records go: to a sink, or to files that appear whole or not at all.

use std::path::{Path, PathBuf};
use std::{fs, io};

use igla_files::{FileId, Output, Sink, Source};

use crate::Problem;
use crate::problem::invalid;

/// The outputs of a run. Dropping them leaves every file as it was.
pub struct Outputs {
    /// The file of the records, and that of their mates.
    files: [Option<Output>; 2],
    prints: bool,
}

impl Outputs {
    /// Records without a file go to the sink if it `prints`. Mates without a file follow their records.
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
            return Err(invalid(Problem::MatesInOneFile));
        }
        for input in inputs {
            let place =
                if input.is_stdin() { FileId::stdin() } else { FileId::at(input.path()) }.map(Place::Taken);
            if place.is_some() && places.contains(&place) {
                return Err(invalid(format!("{input}: input file is also the output")));
            }
        }
        let create = |path| Output::create(path, threads);
        Ok(Self { files: [paths[0].map(create).transpose()?, paths[1].map(create).transpose()?], prints })
    }

    /// Which output takes the records, and which their mates.
    pub(super) fn layout(&self) -> [Option<usize>; 2] {
        let first = (self.prints || self.files[0].is_some()).then_some(0);
        [first, if self.files[1].is_some() { Some(1) } else { first }]
    }

    /// Writes what is for each output, and returns whether the sink wants more.
    pub(super) fn write(&mut self, kept: &[Vec<u8>; 2], sink: &mut impl Sink<u8>) -> io::Result<bool> {
        for (file, bytes) in self.files.iter_mut().zip(kept) {
            file.iter_mut().try_for_each(|file| file.write(bytes))?;
        }
        Ok(!self.prints || sink.batch(kept[0][..].into())?.is_continue())
    }

    /// Puts the files in place, once both are whole on the disk.
    pub fn commit(self) -> io::Result<()> {
        Output::commit(self.files.into_iter().flatten())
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
            return FileId::stdout().map(Self::Taken);
        }
        if let Ok(metadata) = fs::metadata(path) {
            return FileId::at(path).filter(|_| metadata.is_file()).map(Self::Taken);
        }
        let path = std::path::absolute(path).ok()?;
        Some(Self::Free(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?)))
    }
}
