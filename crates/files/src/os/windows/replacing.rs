//! Making a file that can take another's place, on Windows.

use std::fs::{File, Metadata};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetKernelObjectSecurity, SetKernelObjectSecurity,
};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_GENERIC_WRITE, FILE_SHARE_DELETE, READ_CONTROL, WRITE_DAC,
};

/// An access control list cannot be larger, and the rest of a descriptor is small.
const DESCRIPTOR_LIMIT: usize = 65 << 10;

pub(crate) fn create_unnamed(_folder: &Path, _private: bool) -> Option<File> {
    None
}

pub(crate) fn link(_file: &File, _name: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Nobody else can read it until it is complete.
pub(crate) fn create_named(name: &Path, _private: bool) -> io::Result<File> {
    File::options()
        .write(true)
        .create_new(true)
        .access_mode(FILE_GENERIC_WRITE | WRITE_DAC)
        .share_mode(FILE_SHARE_DELETE)
        .open(name)
}

/// Copies the access control list, where the file system has one.
pub(crate) fn inherit(file: &File, path: &Path, _old: &Metadata) -> io::Result<()> {
    let old = File::options().access_mode(READ_CONTROL).open(path)?;
    let (mut descriptor, mut len) = (vec![0u64; DESCRIPTOR_LIMIT / 8], 0);
    let (descriptor, part) = (descriptor.as_mut_ptr().cast(), DACL_SECURITY_INFORMATION);
    // SAFETY: both handles are open, and the buffer has the stated size and is read only after the system has filled it.
    let is_refused = unsafe {
        GetKernelObjectSecurity(old.as_raw_handle(), part, descriptor, DESCRIPTOR_LIMIT as u32, &mut len) != 0
            && SetKernelObjectSecurity(file.as_raw_handle(), part, descriptor) == 0
    };
    let error = io::Error::last_os_error();
    if is_refused && error.kind() == io::ErrorKind::PermissionDenied { Err(error) } else { Ok(()) }
}

pub(crate) fn explain_refusal(error: io::Error) -> io::Error {
    match error.raw_os_error().map(i32::cast_unsigned) {
        Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION) => io::Error::new(
            error.kind(),
            "it is left as it is: another program has it open, or it is read-only",
        ),
        _ => error,
    }
}
