//! What a check tells its caller while it runs, and asks of it.

use std::fmt::Display;
use std::io;

use igla_files::{Notice, Source};

use crate::Problem;

/// A setting that a message may point to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The sources.
    Sources,
    /// The cell that names a record.
    NameField,
    /// The cap on pairs.
    MaxPairs,
    /// The cap on a pair's passages.
    MaxPassages,
    /// The time that a document may take.
    TimeLimit,
}

/// Follows a [`Check`](crate::Check), on any of its threads. By default it ignores everything.
pub trait Listener: Sync {
    /// Hears how a file was read.
    fn notice(&self, _notice: &Notice) {}

    /// Hears of a file that was not read in full.
    fn problem(&self, _problem: &Problem) {}

    /// Hears a remark on the whole check.
    fn remark(&self, _remark: &str) {}

    /// Hears that a setting could not be followed. The check goes on.
    fn error(&self, _error: &str) {}

    /// Hears that some files are about to be read. `total` finds out their size, which takes time.
    fn begin(&self, _total: &dyn Fn() -> Option<u64>) {}

    /// Hears that so many more of their bytes are read.
    fn advance(&self, _bytes: u64) {}

    /// Hears that they have all been read.
    fn end(&self) {}

    /// Hears that a file or a member of an archive is about to be read, and may refuse it. Unless it does,
    /// [`leave`](Self::leave) follows. The members of an archive come between the two calls for the archive.
    fn enter(&self, _source: &Source) -> io::Result<()> {
        Ok(())
    }

    /// Hears that what was entered has been read.
    fn leave(&self) {}

    /// The message of a notice, with any advice.
    fn describe(&self, notice: &Notice) -> String {
        notice.message().into()
    }

    /// What the user knows a setting as, if the user can change it.
    fn name_of(&self, _setting: Setting) -> Option<&'static str> {
        None
    }
}

impl dyn Listener + '_ {
    /// The message, and what a setting does about it if the user has that setting.
    pub(crate) fn advised(&self, message: impl Display, setting: Setting, effect: &str) -> String {
        self.name_of(setting)
            .map_or_else(|| message.to_string(), |name| format!("{message}; {name} {effect}"))
    }
}
