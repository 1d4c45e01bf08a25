//! Where the results of a scan go: standard output, standard error and the progress bar.

use std::io;
use std::ops::ControlFlow::{self, Continue};

use igla_files::Notice;
use igla_files::input::Stored;
use igla_files::scan::{Out, Outlet};
use igla_files::walk::Walk;

use crate::progress::Progress;
use crate::{messages, output, progress};

pub struct Console<'a> {
    progress: Progress,
    pub tell: &'a (dyn Fn(&Notice) + Sync),
}

impl Console<'_> {
    /// `label` says what is being done to the files of the walk.
    pub fn new(label: &'static str, walk: &Walk) -> Self {
        Self { progress: Progress::bytes_if_shown(label, || walk.total_size()), tell: &messages::tell }
    }
}

impl Outlet for Console<'_> {
    fn write(&self, bytes: &[u8]) -> ControlFlow<()> {
        output::write(bytes);
        Continue(())
    }

    fn notice(&self, notice: Notice) -> ControlFlow<()> {
        (self.tell)(&notice);
        Continue(())
    }

    fn flush(&self) {
        output::flush();
    }

    fn advance(&self, bytes: u64) {
        self.progress.advance(bytes);
    }
}

/// Under `-q` a match means success, whatever errors there were, and at once.
pub fn quit_with_success(out: &mut Out<'_>) -> ! {
    out.send();
    progress::clear();
    std::process::exit(0)
}

/// Refuses an input that would grow with what is printed of it.
pub fn check_apart(stored: &Stored) -> io::Result<()> {
    if output::goes_to(stored.id()) { Err(io::Error::other("input file is also the output")) } else { Ok(()) }
}
