//! Lines on standard error, and whether any of them was an error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::{escape, progress};

static FAILED: AtomicBool = AtomicBool::new(false);

/// Whether an error has been reported.
pub fn failed() -> bool {
    FAILED.load(Relaxed)
}

pub fn set_failed() {
    FAILED.store(true, Relaxed);
}

/// Prints without touching standard output.
pub fn print(message: impl Display) {
    let mut line = b"igla: ".to_vec();
    escape::push_text(&mut line, without_error_number(&message.to_string()).as_bytes());
    line.push(b'\n');
    // There is nowhere left to report a failure to write a message.
    let _ = progress::hidden(|| io::stderr().write_all(&line));
}

/// Drops the " (os error 2)" that the standard library puts after the system's own words.
fn without_error_number(message: &str) -> &str {
    match message.rsplit_once(" (os error ") {
        Some((words, rest)) if rest.strip_suffix(')').is_some_and(|n| n.parse::<i32>().is_ok()) => words,
        _ => message,
    }
}
