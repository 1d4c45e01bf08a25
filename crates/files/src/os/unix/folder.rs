//! Opening files by their last name, in a folder that is kept open. Following the whole path for each is a tenth of
//! the time that a tree of small files takes (benchmark: `grep`, `-r`).

use std::fs::File;
use std::os::fd::OwnedFd;

use rustix::fs::{Mode, OFlags, open, openat};

/// Opening and closing a folder costs what several of its files save, so this many are opened by their whole paths first.
const FIRST_FILES: usize = 4;

/// The folder of the last file that a thread asked for.
#[derive(Default)]
pub(crate) struct Folder {
    path: Vec<u8>,
    files: usize,
    opened: Option<OwnedFd>,
}

impl Folder {
    /// `None` for a folder's first files, and on any failure: the caller then opens the whole path.
    pub(crate) fn open(&mut self, path: &[u8]) -> Option<File> {
        let (folder, name) = path.split_at(memchr::memrchr(b'/', path)? + 1);
        let opened = self.opened.take();
        if folder != self.path {
            folder.clone_into(&mut self.path);
            self.files = 0;
        }
        self.files += 1;
        if self.files <= FIRST_FILES {
            return None;
        }
        let flags = OFlags::RDONLY | OFlags::CLOEXEC;
        let opened = opened.or_else(|| open(folder, flags | OFlags::DIRECTORY, Mode::empty()).ok())?;
        let file = openat(&opened, name, flags, Mode::empty()).ok()?;
        self.opened = Some(opened);
        Some(file.into())
    }
}
