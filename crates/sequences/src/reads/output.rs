//! Where kept records go: to a sink, or to files that appear whole or not at all.

use std::path::{Path, PathBuf};
use std::{fs, io};

use igla_files::{FileId, Output, Sink, Source};

use crate::Problem;
use crate::problem::invalid;

/// The files of the kept records and of their mates, and then those of the other records and of their mates.
pub type Paths<'a> = [Option<&'a Path>; 4];

/// The outputs of a run. Dropping them leaves every file as it was.
pub struct Outputs {
    files: [Option<Output>; 4],
    prints: bool,
}

impl Outputs {
    /// Kept records without a file go to the sink if it `prints`. Mates without a file follow their records.
    /// None of the `inputs` may be an output.
    pub fn create(paths: Paths<'_>, prints: bool, inputs: &[Source], threads: usize) -> io::Result<Self> {
        let (prints, mut places) = (prints && paths[0].is_none(), paths);
        places[0] = places[0].or(prints.then_some("-".as_ref()));
        let is_shared = |at: usize, other: usize| {
            let [own, other] = [at, other].map(|at| places[at].map(|path| Place::of(path).ok_or(path)));
            // Two streams may go to one device, but not to standard output.
            own == other && own.is_some_and(|own| own.is_ok() || own == Err("-".as_ref()))
        };
        if is_shared(0, 1) {
            return Err(invalid(Problem::MatesInOneFile));
        }
        if is_shared(2, 3) {
            return Err(invalid("the rest and their mates cannot go to one file"));
        }
        if (0..2).any(|kept| (2..4).any(|other| is_shared(kept, other))) {
            return Err(invalid("the kept records and the rest cannot go to one file"));
        }
        let places = places.map(|path| path.and_then(Place::of));
        for input in inputs {
            let place =
                if input.is_stdin() { FileId::stdin() } else { FileId::at(input.path()) }.map(Place::Taken);
            if place.is_some() && places.contains(&place) {
                return Err(invalid(format!("{input}: input file is also the output")));
            }
        }
        let mut files = [const { None }; 4];
        for (file, path) in files.iter_mut().zip(paths) {
            *file = path.map(|path| Output::create(path, threads)).transpose()?;
        }
        Ok(Self { files, prints })
    }

    /// Which output takes the records and which their mates, for those that are kept and for the rest.
    pub(super) fn layout(&self) -> [[Option<usize>; 2]; 2] {
        let file = |at: usize| self.files[at].as_ref().map(|_| at);
        let first = file(0).or(self.prints.then_some(0));
        [[first, file(1).or(first)], [file(2), file(3).or(file(2))]]
    }

    /// Writes what is for each output, and returns whether the sink wants more.
    pub(super) fn write(&mut self, kept: &[Vec<u8>; 4], sink: &mut impl Sink<u8>) -> io::Result<bool> {
        for (file, bytes) in self.files.iter_mut().zip(kept) {
            file.iter_mut().try_for_each(|file| file.write(bytes))?;
        }
        Ok(!self.prints || sink.batch(kept[0][..].into())?.is_continue())
    }

    /// Puts the files in place, once all are whole on the disk.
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
