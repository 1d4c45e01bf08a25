//! What the page calls: it fills a buffer, asks for an answer, and reads that from another.

use std::cell::RefCell;
use std::time::Duration;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// `performance.now()`.
    safe fn milliseconds() -> f64;
}

const REQUEST: usize = 0;
const LONG_TEXT: usize = 1;
const ANSWER: usize = 2;

thread_local! {
    static BUFFERS: RefCell<[Vec<u8>; 3]> = RefCell::default();
}

/// Makes one of the buffers `len` bytes long, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(which: usize, len: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers[which].resize(len, 0);
        buffers[which].as_mut_ptr()
    })
}

/// Answers the request, and gives the answer's length.
#[unsafe(no_mangle)]
extern "C" fn respond() -> usize {
    let clock = || Duration::from_secs_f64(milliseconds() / 1000.0);
    BUFFERS.with_borrow_mut(|buffers| {
        buffers[ANSWER] = crate::respond(&buffers[REQUEST], &buffers[LONG_TEXT], clock).into_bytes();
        buffers[ANSWER].len()
    })
}
