//! Files, pipes and names on Unix.

mod folder;
mod replacing;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use folder::Folder;
pub(crate) use replacing::{create_named, create_unnamed, explain_refusal, inherit, link};

/// How often a thread that waits for a pipe looks whether it still should.
const WAKE_UP: Duration = Duration::from_millis(100);

/// Equal for one file, whichever path, link or descriptor leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(u64, u64);

impl FileId {
    /// Takes the metadata of the same file.
    pub(crate) fn of(_file: &File, metadata: &Metadata) -> Option<Self> {
        Some(Self(metadata.dev(), metadata.ino()))
    }

    /// The file or folder at a path, if there is one.
    pub fn at(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(|metadata| Self(metadata.dev(), metadata.ino()))
    }
}

/// The name that has these bytes.
pub(crate) fn os_string(bytes: &[u8]) -> OsString {
    OsStr::from_bytes(bytes).into()
}

/// The path of something found in a folder.
pub(crate) fn join(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.extend([folder.as_os_str(), name]);
    path
}

/// The paths that an operand stands for. Here the shell has expanded any wildcards.
pub(crate) fn expand(operand: PathBuf) -> [PathBuf; 1] {
    [operand]
}

pub(crate) fn open(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// What the system says of a file, unless it is a pipe, a device or a folder.
pub(crate) fn ordinary(file: &File) -> io::Result<Option<Metadata>> {
    Ok(Some(file.metadata()?).filter(Metadata::is_file))
}

pub(crate) fn standard_input() -> io::Result<File> {
    io::stdin().as_fd().try_clone_to_owned().map(File::from)
}

pub(crate) fn standard_output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// Lets a pipe's writer get further ahead, so that each side sleeps less often. Anything else is left as it is.
pub(crate) fn widen_pipe(_file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_file, 1 << 20);
}

/// Reads on, at the `position` that an ordinary file has come to. Anything else may give `WouldBlock`, so that the caller
/// can look whether it should still wait.
pub(crate) fn read(mut file: &File, buffer: &mut [u8], position: Option<u64>) -> io::Result<usize> {
    if position.is_none() && !is_ready(file, WAKE_UP) {
        return Err(io::ErrorKind::WouldBlock.into());
    }
    file.read(buffer)
}

/// Makes a [`read`] that is waiting return soon, as here it does anyway.
pub(crate) fn interrupt(_file: &File) {}

/// Reads once at an offset. It has no bearing on [`read`].
pub(crate) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

/// Waits at most `patience` for a read to be possible without blocking.
pub(crate) fn is_ready(file: &File, patience: Duration) -> bool {
    let mut request = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one initialised `pollfd`, as the count says, for the whole call.
    unsafe { libc::poll(&mut request, 1, patience.as_millis() as libc::c_int) > 0 }
}

/// How many inputs may be open at once, each with its folder, leaving descriptors for everything else.
pub(crate) fn most_open_files() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to an `rlimit` that outlives the call. On failure it is left as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    usize::try_from(limit.rlim_cur / 4).unwrap_or(usize::MAX).max(1)
}
