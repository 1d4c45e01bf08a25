//! Replacing a file so that a crash, a kill or a full disk leaves the old one or the new one, whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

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
        let mode = if exists { 0o600 } else { 0o666 };
        if let Some(file) = system::create_unnamed(folder_of(&target), mode) {
            return Ok(Self { file, name: None, target });
        }
        Self::create_named(target, mode)
    }

    fn create_named(target: PathBuf, mode: u32) -> io::Result<Self> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
        #[cfg(not(unix))]
        let _ = mode;
        let (file, name) = make_beside(&target, |name| options.open(name))?;
        Ok(Self { file, name: Some(name), target })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Gives the new version the old one's owner and permissions, syncs it, and renames it into place.
    pub fn commit(self) -> io::Result<()> {
        match fs::metadata(&self.target) {
            Ok(old) => self.inherit(&old)?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        self.file.sync_all()?;
        let name = match self.name {
            Some(name) => name,
            None => make_beside(&self.target, |name| system::link(&self.file, name))?.1,
        };
        name.persist(&self.target)?;
        // The file is in place either way, and not every system can sync a folder.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn inherit(&self, old: &fs::Metadata) -> io::Result<()> {
        #[allow(unused_mut, reason = "changed on Unix only")]
        let mut permissions = old.permissions();
        // The owner comes first, because changing it clears the set-id bits. Only root may give a file away,
        // and rights meant for one owner or group must not pass to another.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
            let new = self.file.metadata()?;
            let mut mode = old.mode();
            if new.gid() != old.gid() && fchown(&self.file, None, Some(old.gid())).is_err() {
                mode &= !0o2070 | (mode & 0o007) << 3;
            }
            if new.uid() != old.uid() && fchown(&self.file, Some(old.uid()), None).is_err() {
                mode &= !0o4000;
            }
            permissions.set_mode(mode);
        }
        system::copy_attributes(&self.target, &self.file);
        if self.file.metadata()?.permissions() != permissions {
            self.file.set_permissions(permissions)?;
        }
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

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Calls `make` with a free temporary name in the folder of `target`.
fn make_beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let made = tempfile::Builder::new().prefix(".igla-").suffix(".tmp").make_in(folder_of(target), make)?;
    Ok(made.into_parts())
}

#[cfg(target_os = "linux")]
mod system {
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, XattrFlags};

    use super::{File, Path, PathBuf, io};

    /// The kernel's limit for a list of extended attributes, and for the value of one.
    const ATTRIBUTE_LIMIT: usize = 1 << 16;

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// `None` where the file system has no unnamed files, or there is no `/proc` to name one through.
    pub fn create_unnamed(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    /// Copies the access control list and the other extended attributes, as far as this user may.
    pub fn copy_attributes(from: &Path, to: &File) {
        // A list inherited from the folder would open the file to more people than the old one was.
        let _ = rustix::fs::fremovexattr(to, "system.posix_acl_access");
        let mut buffer = vec![0; 2 * ATTRIBUTE_LIMIT];
        let (names, value) = buffer.split_at_mut(ATTRIBUTE_LIMIT);
        let len = rustix::fs::listxattr(from, &mut *names).unwrap_or(0);
        for name in names[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            let name = std::ffi::OsStr::from_bytes(name);
            if let Ok(len) = rustix::fs::getxattr(from, name, &mut *value) {
                let _ = rustix::fs::fsetxattr(to, name, &value[..len], XattrFlags::empty());
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::{File, Path, io};

    pub fn create_unnamed(_folder: &Path, _mode: u32) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn copy_attributes(_from: &Path, _to: &File) {}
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
                AtomicFile::create_named(target.clone(), 0o600)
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
}
