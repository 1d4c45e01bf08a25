//! All calls to the operating system, other than starting the worker.

#[cfg(unix)]
mod unix;
#[cfg(target_family = "wasm")]
mod web;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(target_family = "wasm")]
pub(crate) use web::*;
#[cfg(windows)]
pub(crate) use windows::*;
