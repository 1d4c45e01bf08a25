//! Running out of memory is an error like any other: a message, and exit code 2.
//!
//! Where an allocation cannot report its failure, Rust aborts the process, and stable Rust has no hook for that. So
//! once the system has refused memory, the allocator installs a handler for the abort signal. Windows has no such
//! signal, so there Rust's own message and exit code stand.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static REFUSED: AtomicBool = AtomicBool::new(false);

/// The system's allocator, watched.
pub struct Allocator;

#[inline]
fn noted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() && !REFUSED.swap(true, Relaxed) {
        // SAFETY: the handler makes only calls that are allowed in one.
        #[cfg(unix)]
        unsafe {
            libc::signal(libc::SIGABRT, leave as extern "C" fn(libc::c_int) as libc::sighandler_t)
        };
    }
    memory
}

#[cfg(unix)]
extern "C" fn leave(_: libc::c_int) {
    let message = "igla: out of memory: the list or the input needs more than this process may have\n";
    // SAFETY: the pointer and the length are those of one string, and both calls are safe in a signal handler.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(2);
    }
}

// SAFETY: every call goes to the system's allocator with its arguments, and its result comes back unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that the system's allocator needs.
        noted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}
