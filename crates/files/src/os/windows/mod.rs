//! Files, pipes and names on Windows.

mod names;
mod replacing;

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read};
use std::os::windows::fs::{FileExt, OpenOptionsExt};
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::path::Path;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::ERROR_PIPE_NOT_CONNECTED;
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_FLAG_BACKUP_SEMANTICS, FILE_TYPE_DISK, FILE_TYPE_PIPE,
    GetFileInformationByHandle, GetFileType,
};
use windows_sys::Win32::System::IO::CancelIoEx;
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

pub(crate) use names::{expand, join, os_string};
pub(crate) use replacing::{create_named, create_unnamed, explain_refusal, inherit, link};

/// Equal for one file, whichever path, link or handle leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(u32, u32, u32);

impl FileId {
    pub(crate) fn of(file: &File, _metadata: &Metadata) -> Option<Self> {
        Self::of_handle(file)
    }

    /// The file or folder at a path, if there is one.
    pub fn at(path: &Path) -> Option<Self> {
        Self::of_handle(
            &File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path).ok()?,
        )
    }

    fn of_handle(file: &File) -> Option<Self> {
        let mut facts = BY_HANDLE_FILE_INFORMATION::default();
        // SAFETY: the handle is open, and the pointer is to a value that outlives the call.
        let is_known = kind(file) == FILE_TYPE_DISK
            && unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut facts) } != 0;
        // Some network drives give every file the number zero.
        (is_known && facts.nFileIndexHigh | facts.nFileIndexLow != 0).then_some(Self(
            facts.dwVolumeSerialNumber,
            facts.nFileIndexHigh,
            facts.nFileIndexLow,
        ))
    }
}

fn kind(file: &File) -> u32 {
    // SAFETY: the handle is open.
    unsafe { GetFileType(file.as_raw_handle()) }
}

/// The standard library takes a pipe for an ordinary file, and fails on a console. What cannot be examined is read in
/// order, like those.
pub(crate) fn ordinary(file: &File) -> io::Result<Option<Metadata>> {
    Ok((kind(file) == FILE_TYPE_DISK).then(|| file.metadata().ok()).flatten().filter(Metadata::is_file))
}

pub(crate) fn open(path: &Path) -> io::Result<File> {
    File::open(path).map_err(|error| match path.is_dir() {
        true => io::Error::new(io::ErrorKind::IsADirectory, "Is a directory"),
        false => error,
    })
}

pub(crate) fn standard_input() -> io::Result<File> {
    io::stdin().as_handle().try_clone_to_owned().map(File::from)
}

pub(crate) fn standard_output() -> io::Result<File> {
    io::stdout().as_handle().try_clone_to_owned().map(File::from)
}

fn is_closed(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
        || error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED.cast_signed())
}

pub(crate) fn widen_pipe(_file: &File) {}

pub(crate) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.seek_read(buffer, offset)
}

/// A positioned read moves the file's own place here, so that cannot be relied on.
pub(crate) fn read(mut file: &File, buffer: &mut [u8], position: Option<u64>) -> io::Result<usize> {
    match position {
        Some(offset) => file.seek_read(buffer, offset),
        // Only this turns what is typed into UTF-8.
        None if kind(file) != FILE_TYPE_PIPE && file.is_terminal() => io::stdin().read(buffer),
        None => file.read(buffer),
    }
}

pub(crate) fn interrupt(file: &File) {
    // SAFETY: the handle is open, and null asks for all its pending reads.
    unsafe { CancelIoEx(file.as_raw_handle(), null_mut()) };
}

pub(crate) fn is_ready(file: &File, patience: Duration) -> bool {
    let (began, mut waiting) = (Instant::now(), 0);
    // SAFETY: the handle is open, nothing is to be copied, and the one pointer is to a value that outlives the call.
    while unsafe { PeekNamedPipe(file.as_raw_handle(), null_mut(), 0, null_mut(), &mut waiting, null_mut()) }
        != 0
        && waiting == 0
    {
        if began.elapsed() >= patience {
            return false;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    // Of a console, and of a pipe that cannot be peeked at, nothing is known unless it has ended.
    waiting > 0 || is_closed(&io::Error::last_os_error())
}

pub(crate) fn most_open_files() -> usize {
    usize::MAX
}

/// Files are opened by their whole path.
#[derive(Default)]
pub(crate) struct Folder {}

impl Folder {
    pub(crate) fn open(&mut self, _path: &[u8]) -> Option<File> {
        None
    }
}
