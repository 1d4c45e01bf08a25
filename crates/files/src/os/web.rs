//! WebAssembly in a browser. It has no files and no pipes, so only slices and readers can be searched there.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// There is no file, and so no value of this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileId {}

impl FileId {
    pub(crate) fn of(_file: &File, _metadata: &Metadata) -> Option<Self> {
        None
    }

    /// The file or folder at a path, of which there is none.
    pub fn at(_path: &Path) -> Option<Self> {
        None
    }
}

/// Defines functions that need a file system, and so fail.
macro_rules! unsupported {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {$(
        pub(crate) fn $name($(_: $argument),*) -> io::Result<$result> {
            Err(io::ErrorKind::Unsupported.into())
        }
    )*};
}

unsupported! {
    open(&Path) -> File;
    ordinary(&File) -> Option<Metadata>;
    standard_input() -> File;
    standard_output() -> File;
    read(&File, &mut [u8], Option<u64>) -> usize;
    read_at(&File, &mut [u8], u64) -> usize;
    create_named(&Path, bool) -> File;
    inherit(&File, &Path, &Metadata) -> ();
    link(&File, &Path) -> ();
}

/// A name that is not UTF-8 has the replacement character for its other bytes.
pub(crate) fn os_string(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub(crate) fn join(folder: &Path, name: &OsStr) -> PathBuf {
    folder.join(name)
}

pub(crate) fn expand(operand: PathBuf) -> [PathBuf; 1] {
    [operand]
}

pub(crate) fn widen_pipe(_file: &File) {}

pub(crate) fn interrupt(_file: &File) {}

pub(crate) fn is_ready(_file: &File, _patience: Duration) -> bool {
    true
}

pub(crate) fn most_open_files() -> usize {
    usize::MAX
}

pub(crate) fn create_unnamed(_folder: &Path, _private: bool) -> Option<File> {
    None
}

pub(crate) fn explain_refusal(error: io::Error) -> io::Error {
    error
}

#[derive(Default)]
pub(crate) struct Folder {}

impl Folder {
    pub(crate) fn open(&mut self, _path: &[u8]) -> Option<File> {
        None
    }
}
