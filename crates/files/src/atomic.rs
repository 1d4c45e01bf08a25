//! Replacing a file so that a crash, a kill or a full disk leaves the old one or the new one, whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::os;

/// The next version of a file. Dropping it leaves the old version as it was.
///
/// On Linux it has no name until it is complete, so that even a killed process leaves nothing behind.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    name: Option<TempPath>,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts a new version of `path`, or of the file that it links to.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (target, exists) = match fs::canonicalize(path) {
            Ok(target) => (target, true),
            Err(error) if error.kind() == io::ErrorKind::NotFound => (std::path::absolute(path)?, false),
            Err(error) => return Err(error),
        };
        // The new version of a private file must not be open to others while it is written.
        if let Some(file) = os::create_unnamed(folder_of(&target), exists) {
            return Ok(Self { file, name: None, target });
        }
        Self::create_named(target, exists)
    }

    fn create_named(target: PathBuf, private: bool) -> io::Result<Self> {
        let (file, name) = make_beside(&target, |name| os::create_named(name, private))?;
        Ok(Self { file, name: Some(name), target })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Gives the new version the old one's owner and permissions, syncs it, and renames it into place.
    pub fn commit(self) -> io::Result<()> {
        match fs::metadata(&self.target) {
            Ok(old) => os::inherit(&self.file, &self.target, &old)?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        self.file.sync_all()?;
        let name = match self.name {
            Some(name) => name,
            None => make_beside(&self.target, |name| os::link(&self.file, name))?.1,
        };
        drop(self.file);
        name.persist(&self.target).map_err(|refused| os::explain_refusal(refused.error))?;
        // The file is in place either way, and not every system can sync a folder.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a name is one that a new version has until it is complete.
pub(crate) fn is_temporary(name: &std::ffi::OsStr) -> bool {
    name.to_str().is_some_and(|name| name.starts_with(".igla-") && name.ends_with(".tmp"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Calls `make` with a free temporary name in the folder of `target`.
fn make_beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let made = tempfile::Builder::new().prefix(".igla-").suffix(".tmp").make_in(folder_of(target), make)?;
    Ok(made.into_parts())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_and_unnamed_files_replace_the_target_only_on_commit() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("n".repeat(255));
        for (named, commit) in [(false, false), (false, true), (true, false), (true, true)] {
            fs::write(&target, "old").unwrap();
            let created = if named {
                AtomicFile::create_named(target.clone(), true)
            } else {
                AtomicFile::create(&target)
            };
            let mut file = created.unwrap();
            file.write_all(b"new").unwrap();
            assert_eq!(fs::read(&target).unwrap(), b"old");
            if commit {
                file.commit().unwrap()
            } else {
                drop(file)
            }
            assert_eq!(fs::read_to_string(&target).unwrap(), if commit { "new" } else { "old" });
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn extended_attributes_are_kept() {
        let target = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        if rustix::fs::setxattr(&*target, "user.note", b"kept", rustix::fs::XattrFlags::empty()).is_err() {
            return; // This file system has none.
        }
        AtomicFile::create(&target).unwrap().commit().unwrap();
        let mut value = [0; 4];
        rustix::fs::getxattr(&*target, "user.note", &mut value).unwrap();
        assert_eq!(&value, b"kept");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_folder_grants_no_rights_that_the_old_file_lacked() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("t");
        fs::write(&target, "old").unwrap();
        // The version, and then entries of a kind, rights and an id: the owner, user 7, the group, the mask and others.
        let entries = [1, 2, 4, 16, 32].map(|kind| [kind, 0, 6, 0, 7, 0, 0, 0]);
        let list = [&[2, 0, 0, 0], entries.as_flattened()].concat();
        match rustix::fs::setxattr(
            folder.path(),
            "system.posix_acl_default",
            &list,
            rustix::fs::XattrFlags::empty(),
        ) {
            Err(rustix::io::Errno::NOTSUP) => return,
            set => set.unwrap(),
        }
        let has_list =
            |path: &Path| rustix::fs::getxattr(path, "system.posix_acl_access", &mut [0; 64]).is_ok();
        for (path, inherits) in [(target, false), (folder.path().join("new"), true)] {
            AtomicFile::create(&path).unwrap().commit().unwrap();
            assert_eq!(has_list(&path), inherits);
        }
    }
}
