//! The few calls of Vectorscan's C interface that the races need: literals, in block mode.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use timer::{Answer, Result};

const BLOCK_MODE: c_uint = 1;

#[repr(C)]
struct CompileError {
    message: *const c_char,
    expression: c_int,
}

type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile_lit_multi(
        literals: *const *const u8,
        flags: *const c_uint,
        ids: *const c_uint,
        lengths: *const usize,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut *mut c_void,
        error: *mut *mut CompileError,
    ) -> c_int;
    fn hs_compile_multi(
        expressions: *const *const u8,
        flags: *const c_uint,
        ids: *const c_uint,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut *mut c_void,
        error: *mut *mut CompileError,
    ) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: *mut *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        text: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        context: *mut c_void,
    ) -> c_int;
    fn hs_free_compile_error(error: *mut CompileError) -> c_int;
    fn hs_free_scratch(scratch: *mut c_void) -> c_int;
    fn hs_free_database(database: *mut c_void) -> c_int;
}

pub struct Database {
    compiled: *mut c_void,
    scratch: *mut c_void,
}

impl Database {
    pub fn new(patterns: &[&[u8]]) -> Result<Self> {
        let count = c_uint::try_from(patterns.len())?;
        // The call for literals takes one that begins with NUL for empty, so such lists go in as expressions.
        let has_nul = patterns.iter().any(|pattern| pattern[0] == 0);
        let escape =
            |pattern: &&[u8]| String::from_iter(pattern.iter().map(|byte| format!("\\x{byte:02x}"))) + "\0";
        let escaped: Vec<String> = if has_nul { patterns.iter().map(escape).collect() } else { Vec::new() };
        let texts: Vec<_> = match has_nul {
            true => escaped.iter().map(|expression| expression.as_ptr()).collect(),
            false => patterns.iter().map(|pattern| pattern.as_ptr()).collect(),
        };
        let lengths: Vec<_> = patterns.iter().map(|pattern| pattern.len()).collect();
        let (flags, ids) = (vec![0; patterns.len()], Vec::from_iter(0..count));
        let mut database = Self { compiled: null_mut(), scratch: null_mut() };
        let mut error = null_mut();
        // SAFETY: the arrays have `count` entries each, expressions end with NUL, and a failure sets `error`.
        unsafe {
            let (texts, flags, ids, out) =
                (texts.as_ptr(), flags.as_ptr(), ids.as_ptr(), &mut database.compiled);
            let status = if has_nul {
                hs_compile_multi(texts, flags, ids, count, BLOCK_MODE, null(), out, &mut error)
            } else {
                hs_compile_lit_multi(
                    texts,
                    flags,
                    ids,
                    lengths.as_ptr(),
                    count,
                    BLOCK_MODE,
                    null(),
                    out,
                    &mut error,
                )
            };
            if status != 0 {
                let message = CStr::from_ptr((*error).message).to_string_lossy().into_owned();
                hs_free_compile_error(error);
                return Err(message.into());
            }
            if hs_alloc_scratch(database.compiled, &mut database.scratch) != 0 {
                return Err("no memory for Vectorscan's scratch space".into());
            }
        }
        Ok(database)
    }

    /// Digests every match by the offset `back` bytes before its end.
    pub fn scan(&self, text: &[u8], back: usize) -> Answer {
        unsafe extern "C" fn on_match(
            id: c_uint,
            _: u64,
            end: u64,
            _: c_uint,
            context: *mut c_void,
        ) -> c_int {
            // SAFETY: `scan` passes a pointer to this pair, and does not touch it during the scan.
            let (answer, back) = unsafe { &mut *context.cast::<(Answer, usize)>() };
            *answer = answer.with(id as usize, end as usize - *back);
            0
        }
        let length = c_uint::try_from(text.len()).expect("a text under 4 GiB");
        let mut context = (Answer::default(), back);
        // SAFETY: the scratch space was made for this database, and `Database` is not `Sync`.
        let status = unsafe {
            hs_scan(
                self.compiled,
                text.as_ptr(),
                length,
                0,
                self.scratch,
                on_match,
                (&raw mut context).cast(),
            )
        };
        assert_eq!(status, 0, "Vectorscan's scan failed");
        context.0
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: each pointer is null, which both calls accept, or is ours to free.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.compiled);
        }
    }
}
