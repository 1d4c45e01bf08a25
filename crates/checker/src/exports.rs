//! What the worker calls, and what it provides.

use std::io;
use std::path::Path;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Loads a file and gives its length; or -1 if it cannot.
    fn load(path: *const u8, len: usize) -> f64;
    /// Writes what was last loaded to `to`. Before any file, that is the request.
    fn copy(to: *mut u8);
    fn post(event: *const u8, event_len: usize, bytes: *const u8, len: usize);
}

struct Worker;

/// # Safety
/// `len` must be the length of what was last loaded.
unsafe fn loaded(len: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(len).map_err(|_| io::Error::other("too large for the browser's memory"))?;
    bytes.resize(len, 0);
    // SAFETY: the worker writes `len` bytes.
    unsafe { copy(bytes.as_mut_ptr()) };
    Ok(bytes)
}

impl crate::Page for Worker {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = path.as_os_str().as_encoded_bytes();
        // SAFETY: the worker only reads the path.
        let len = unsafe { load(path.as_ptr(), path.len()) };
        if len < 0.0 {
            return Err(io::Error::other(
                "the browser cannot read it; if it was changed or moved, add it again",
            ));
        }
        // SAFETY: the worker has just told the length. One that is too large is cut to a length that cannot be reserved.
        unsafe { loaded(len as usize) }
    }

    fn post(&self, event: &str, bytes: &[u8]) {
        // SAFETY: the worker only reads the two.
        unsafe { post(event.as_ptr(), event.len(), bytes.as_ptr(), bytes.len()) }
    }
}

/// Carries out the request.
///
/// # Safety
/// `len` must be its length.
#[unsafe(no_mangle)]
unsafe extern "C" fn respond(len: usize) {
    // SAFETY: no file has been loaded yet.
    crate::respond(&unsafe { loaded(len) }.unwrap_or_default(), &Worker);
}
