//! Making a file that can take another's place, on Unix.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

pub(crate) use system::{create_unnamed, link};

fn mode(private: bool) -> u32 {
    if private { 0o600 } else { 0o666 }
}

pub(crate) fn create_named(name: &Path, private: bool) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(mode(private)).open(name)
}

/// Gives `file` the owner, the permissions and the attributes of the one at `path`.
pub(crate) fn inherit(file: &File, path: &Path, old: &Metadata) -> io::Result<()> {
    // The owner comes first, because changing it clears the set-id bits. Only root may give a file away,
    // and rights meant for one owner or group must not pass to another.
    let (new, mut mode) = (file.metadata()?, old.mode());
    if new.gid() != old.gid() && fchown(file, None, Some(old.gid())).is_err() {
        mode &= !0o2070 | (mode & 0o007) << 3;
    }
    if new.uid() != old.uid() && fchown(file, Some(old.uid()), None).is_err() {
        mode &= !0o4000;
    }
    system::copy_attributes(path, file);
    if file.metadata()?.mode() != mode {
        file.set_permissions(PermissionsExt::from_mode(mode))?;
    }
    Ok(())
}

/// Words the failure of renaming a file onto another.
pub(crate) fn explain_refusal(error: io::Error) -> io::Error {
    error
}

#[cfg(target_os = "linux")]
mod system {
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::path::PathBuf;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, XattrFlags};

    use super::{File, Path, io};

    /// The kernel's limit for a list of extended attributes, and for the value of one.
    const ATTRIBUTE_LIMIT: usize = 1 << 16;

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// `None` where the file system has no unnamed files, or there is no `/proc` to name one through.
    pub fn create_unnamed(folder: &Path, private: bool) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file =
            File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(super::mode(private))).ok()?);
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
        let mut names = Vec::from_iter(names[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty()));
        // The list comes last, as it can take away the right to set the others.
        names.sort_by_key(|name| name.starts_with(b"system."));
        for name in names {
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

    pub fn create_unnamed(_folder: &Path, _private: bool) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn copy_attributes(_from: &Path, _to: &File) {}
}
