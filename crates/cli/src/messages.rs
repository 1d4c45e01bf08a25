//! Messages on standard error. Each is one line that starts with `igla: `, has its control
//! characters escaped, and comes after whatever was already given to [`output`].

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::{escape, output, progress};

static FAILED: AtomicBool = AtomicBool::new(false);

/// Prints a warning or a remark. The exit code is not affected.
pub fn note(message: impl Display) {
    output::flush();
    print(message);
}

/// Prints an error and lets the run go on; it will end with exit code 2.
pub fn error(message: impl Display) {
    set_failed(true);
    note(message);
}

/// [`error`] for a file: `igla: NAME: CAUSE`.
pub fn file_error(name: impl Display, cause: &io::Error) {
    error(format_args!("{name}: {cause}"));
}

/// Whether an error has been reported.
pub fn failed() -> bool {
    FAILED.load(Relaxed)
}

pub(crate) fn set_failed(failed: bool) {
    FAILED.store(failed, Relaxed);
}

/// Prints without touching standard output.
pub(crate) fn print(message: impl Display) {
    let mut line = b"igla: ".to_vec();
    escape::push_text(&mut line, without_error_number(&message.to_string()).as_bytes());
    line.push(b'\n');
    // There is nowhere left to report a failure to write a message.
    let _ = progress::hidden(|| io::stderr().write_all(&line));
}

/// Drops the " (os error 2)" that the standard library puts after the system's own words.
pub(crate) fn without_error_number(message: &str) -> &str {
    match message.rsplit_once(" (os error ") {
        Some((words, rest)) if rest.strip_suffix(')').is_some_and(|n| n.parse::<i32>().is_ok()) => words,
        _ => message,
    }
}
