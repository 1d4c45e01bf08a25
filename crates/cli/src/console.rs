//! Where the results of a search go: standard output, standard error and the progress bar.

use std::borrow::Cow;
use std::io;
use std::ops::ControlFlow::{self, Continue};

use igla_files::{Notice, Out, Sink, Text, Walk};

use crate::progress::Progress;
use crate::stats::Stats;
use crate::{messages, output, progress};

pub struct Console<'a> {
    progress: Option<Progress>,
    pub tell: &'a (dyn Fn(&Notice) + Sync),
    pub line_buffered: bool,
}

impl Console<'_> {
    /// `label` says what is being done to the files of the walk.
    pub fn new(label: &'static str, walk: &Walk) -> Self {
        Self {
            progress: Some(Progress::bytes_if_shown(label, || walk.total_size())),
            ..Self::without_progress()
        }
    }

    pub fn without_progress() -> Self {
        Self { progress: None, tell: &messages::tell, line_buffered: false }
    }
}

impl Sink<u8> for Console<'_> {
    fn found(&mut self, byte: u8) -> io::Result<ControlFlow<()>> {
        self.batch([byte][..].into())
    }

    fn batch(&mut self, bytes: Cow<'_, [u8]>) -> io::Result<ControlFlow<()>> {
        output::write(&bytes);
        if self.line_buffered {
            output::flush();
        }
        Ok(Continue(()))
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        (self.tell)(&notice);
        Ok(Continue(()))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::Write::flush(&mut output::Stdout)
    }

    fn progress(&mut self, bytes: u64) -> io::Result<ControlFlow<()>> {
        self.progress.iter().for_each(|progress| progress.advance(bytes));
        Ok(Continue(()))
    }
}

/// Under `-q` a match means success, whatever errors there were, and at once.
pub fn quit_with_success(out: &mut Out<'_, u8>, stats: Option<&Stats<'_>>) -> ! {
    out.send();
    progress::clear();
    stats.into_iter().for_each(Stats::print);
    std::process::exit(0)
}

/// Refuses an input that would grow with what is printed of it.
pub fn check_apart(text: &Text<'_, u8>) -> io::Result<()> {
    if output::goes_to(text.file_id()) {
        Err(io::Error::other("input file is also the output"))
    } else {
        Ok(())
    }
}
