//! Standard output: one buffer for the whole process, flushed when it ends.
//!
//! Writing does not return errors. When the reader has closed the pipe the process ends quietly;
//! on any other failure (a full disk) it ends with a message and exit code 2. Destructors do not
//! run then, so do not print while holding a temporary file that has a name.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use igla_files::FileId;

use crate::{progress, stderr};

/// The size of a pipe's buffer on Linux.
const CAPACITY: usize = 64 << 10;

static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());
/// What is lost if the process ends because the pipe was closed.
static LOST: OnceLock<String> = OnceLock::new();
static TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());

/// Standard output for `write!` and serialisers. It is buffered already.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        flush();
        Ok(())
    }
}

/// Prints `bytes`. On a terminal, finished lines appear at once.
pub fn write(bytes: &[u8]) {
    if bytes.is_empty() {
        return;
    }
    let mut buffer = buffer();
    if bytes.len() >= CAPACITY / 2 {
        drain(&mut buffer);
        return send(bytes);
    }
    buffer.extend_from_slice(bytes);
    if buffer.len() >= CAPACITY || (is_terminal() && bytes.contains(&b'\n')) {
        drain(&mut buffer);
    }
}

/// Hands everything printed so far to the system.
pub fn flush() {
    drain(&mut buffer());
}

/// Makes a closed pipe an error with this message, for a command that has another output to finish.
pub fn fail_when_closed(message: String) {
    LOST.get_or_init(|| message);
}

/// Whether standard output is a terminal.
pub fn is_terminal() -> bool {
    *TERMINAL
}

/// Whether standard output is this ordinary file.
pub fn goes_to(file: Option<FileId>) -> bool {
    static TARGET: LazyLock<Option<FileId>> = LazyLock::new(FileId::stdout);
    file.is_some() && file == *TARGET
}

/// Whether standard output is a pipe.
fn is_pipe() -> bool {
    #[cfg(unix)]
    let test = || {
        std::fs::metadata("/dev/stdout")
            .is_ok_and(|it| std::os::unix::fs::FileTypeExt::is_fifo(&it.file_type()))
    };
    #[cfg(windows)]
    let test = || !is_terminal() && FileId::stdout().is_none();
    static PIPE: OnceLock<bool> = OnceLock::new();
    *PIPE.get_or_init(test)
}

/// Whether an error says that the other end of a pipe has gone. Windows has a second number for that.
pub fn is_closed(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe || (cfg!(windows) && error.raw_os_error() == Some(233))
}

fn buffer() -> MutexGuard<'static, Vec<u8>> {
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn drain(buffer: &mut Vec<u8>) {
    if !buffer.is_empty() {
        send(buffer);
        buffer.clear();
    }
}

/// The console of Windows takes only valid text. A character that is cut in two waits for its end.
fn for_console(bytes: &[u8]) -> String {
    static CUT: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    let mut held = CUT.lock().unwrap_or_else(PoisonError::into_inner);
    held.extend_from_slice(bytes);
    let end = held.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_cut = str::from_utf8(end).is_err_and(|error| error.error_len().is_none());
    let whole = held.len() - if is_cut { end.len() } else { 0 };
    String::from_utf8_lossy(held.drain(..whole).as_slice()).into_owned()
}

fn send(bytes: &[u8]) {
    progress::leave_terminal_if(is_pipe);
    let write = || {
        let mut stdout = io::stdout().lock();
        let shown = (cfg!(windows) && is_terminal()).then(|| for_console(bytes));
        stdout.write_all(shown.as_ref().map_or(bytes, String::as_bytes)).and_then(|()| stdout.flush())
    };
    let Err(error) = (if is_terminal() { progress::hidden(write) } else { write() }) else { return };
    progress::clear();
    if let Some(cause) =
        if is_closed(&error) { LOST.get().cloned() } else { Some(format!("write error: {error}")) }
    {
        stderr::set_failed();
        stderr::print(cause);
    }
    std::process::exit(if stderr::failed() { 2 } else { 0 });
}

#[test]
fn a_console_gets_whole_characters() {
    assert_eq!([&b"\xffa\xc5"[..], b"\xbc"].map(for_console), ["\u{fffd}a", "ż"]);
}
