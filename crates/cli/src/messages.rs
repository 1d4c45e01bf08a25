//! Messages on standard error. Each is one line that starts with `igla: `, has its control
//! characters escaped, and comes after whatever was already given to [`output`].

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io;
use std::sync::Mutex;

use igla_files::input::Input;
use igla_files::{Notice, NoticeKind};

use crate::{output, stderr};

/// Prints a warning or a remark. The exit code is not affected.
pub fn note(message: impl Display) {
    output::flush();
    stderr::print(message);
}

/// Prints an error and lets the run go on; it will end with exit code 2.
pub fn error(message: impl Display) {
    stderr::set_failed();
    note(message);
}

/// Prints a notice as an error or as a remark, as its kind has it.
pub fn tell(notice: &Notice) {
    if notice.is_failure() {
        error(notice)
    } else if is_news(notice) {
        note(notice)
    }
}

/// A note that names a flag for opening files is news only the first time.
pub fn is_news(notice: &Notice) -> bool {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    notice.kind() != NoticeKind::Unopened
        || TOLD.lock().is_ok_and(|mut told| told.insert(notice.message().into()))
}

/// Reads from an input, and then prints what there is to say of it.
pub fn reading<T>(mut input: Input, read: impl FnOnce(&mut Input) -> T) -> T {
    let result = read(&mut input);
    input.notices().iter().for_each(tell);
    result
}

/// [`error`] for a file: `igla: NAME: CAUSE`.
pub fn file_error(name: impl Display, cause: &io::Error) {
    error(format_args!("{name}: {cause}"));
}
