//! A large file seen in place, for a search so fast that copying the text would be most of its time.
//!
//! A mapping has two dangers. The file may change under it; so a chunk counts only if the file is still as it was
//! afterwards, and is otherwise read in the usual way. And a page that no longer exists raises SIGBUS; so a handler
//! puts zeros there and notes it. Nothing is ever printed from the mapping: what will be is copied out first.

use std::ffi::{c_int, c_void};
use std::fs::{File, Metadata};
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Once};

/// A smaller file is copied in about the time that mapping it takes (benchmark: `grep`, one pattern).
const SMALLEST: u64 = 16 << 20;
/// Pages are given up in steps of this size, two steps behind the search, so that memory stays flat.
const STEP: usize = 8 << 20;

/// The one mapping that may exist at a time, for the handler. Its length is 0 while there is none.
static START: AtomicUsize = AtomicUsize::new(0);
static LENGTH: AtomicUsize = AtomicUsize::new(0);
static TAKEN: AtomicBool = AtomicBool::new(false);
static SPOILT: AtomicBool = AtomicBool::new(false);

pub(crate) struct Mapping {
    start: usize,
    length: usize,
}

extern "C" fn on_bus_error(_: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    let (start, length) = (START.load(SeqCst), LENGTH.load(SeqCst));
    // SAFETY: the system passes a valid `info`. The new pages replace only our own mapping, and are as readable as
    // it was. Both calls are plain system calls.
    unsafe {
        let ours = (*info).si_addr().addr().wrapping_sub(start) < length;
        SPOILT.store(true, SeqCst);
        let zeros = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
        if !ours
            || libc::mmap(start as *mut c_void, length, libc::PROT_READ, zeros, -1, 0) == libc::MAP_FAILED
        {
            libc::signal(libc::SIGBUS, libc::SIG_DFL);
        }
    }
}

impl Mapping {
    /// `None` where reading is the better way, or the only one.
    pub(crate) fn of(file: &File, size: u64) -> Option<Arc<Self>> {
        let length = usize::try_from(size).ok().filter(|_| size >= SMALLEST && cfg!(target_os = "linux"))?;
        if TAKEN.swap(true, SeqCst) {
            return None;
        }
        static HANDLER: Once = Once::new();
        // SAFETY: all zeros is a valid `sigaction`, and the handler has the signature that the flag asks for.
        HANDLER.call_once(|| unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_bus_error as extern "C" fn(_, _, _) as libc::sighandler_t;
            action.sa_flags = libc::SA_SIGINFO;
            libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
        });
        let file = file.as_raw_fd();
        // SAFETY: the system picks the place, so nothing that exists is touched.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), length, libc::PROT_READ, libc::MAP_SHARED, file, 0) };
        if start == libc::MAP_FAILED {
            TAKEN.store(false, SeqCst);
            return None;
        }
        SPOILT.store(false, SeqCst);
        START.store(start as usize, SeqCst);
        LENGTH.store(length, SeqCst);
        Some(Arc::new(Self { start: start as usize, length }))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        // SAFETY: the range stays readable while `self` lives, thanks to the handler. Another process may change the
        // bytes; no search takes an address from them unchecked, and its result is then thrown away.
        unsafe { std::slice::from_raw_parts(self.start as *const u8, self.length) }
    }

    pub(crate) fn is_spoilt(&self) -> bool {
        SPOILT.load(SeqCst)
    }

    /// Whether all that has been seen through the mapping is the file as it was opened.
    pub(crate) fn was_faithful(&self, file: &File, opened: &Metadata) -> bool {
        let state = |file: &Metadata| (file.len(), file.ctime(), file.ctime_nsec());
        if !file.metadata().is_ok_and(|now| state(&now) == state(opened)) {
            SPOILT.store(true, SeqCst);
        }
        !self.is_spoilt()
    }

    /// Notes that the search moves from one offset to another, and gives up the pages that it has left behind.
    pub(crate) fn advance(&self, from: usize, to: usize) {
        let step = (self.start + to) / STEP;
        let passed = step.saturating_sub(2) * STEP;
        if step > (self.start + from) / STEP && passed >= self.start && to <= self.length {
            // SAFETY: the range lies in the mapping, whose pages come back from the file if they are read again.
            unsafe { libc::madvise(passed as *mut c_void, STEP, libc::MADV_DONTNEED) };
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        LENGTH.store(0, SeqCst);
        // SAFETY: this is the mapping made in `of`, and nothing borrows from it any more.
        unsafe { libc::munmap(self.start as *mut c_void, self.length) };
        TAKEN.store(false, SeqCst);
    }
}
