//! All that differs between operating systems. The modules have the same items; those for Unix describe them.

#[cfg(unix)]
mod unix;
#[cfg(target_family = "wasm")]
mod web;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(target_family = "wasm")]
pub use web::*;
#[cfg(windows)]
pub use windows::*;

impl FileId {
    /// The ordinary file that standard input comes from, if it does.
    pub fn stdin() -> Option<Self> {
        Self::of_open(standard_input().ok()?)
    }

    /// The ordinary file that standard output goes to, if it does.
    pub fn stdout() -> Option<Self> {
        Self::of_open(standard_output().ok()?)
    }

    fn of_open(file: std::fs::File) -> Option<Self> {
        Self::of(&file, &ordinary(&file).ok()??)
    }
}
