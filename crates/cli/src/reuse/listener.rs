//! What a check has to say while it runs goes to standard error, with the flags that help.

use std::sync::RwLock;

use igla_collection::{Listener, Problem, Setting};
use igla_files::Notice;

use crate::messages;
use crate::progress::Progress;

/// It holds the progress of the files that are being read.
#[derive(Default)]
pub(super) struct Terminal(RwLock<Option<Progress>>);

impl Terminal {
    fn show(&self, progress: Option<Progress>) {
        if let Ok(mut shown) = self.0.write() {
            *shown = progress;
        }
    }
}

impl Listener for Terminal {
    fn notice(&self, notice: &Notice) {
        messages::tell(notice);
    }

    fn problem(&self, Problem { source, cause }: &Problem) {
        messages::error(format_args!("{source}: {cause}"));
    }

    fn remark(&self, remark: &str) {
        messages::note(remark);
    }

    fn error(&self, error: &str) {
        messages::error(error);
    }

    fn begin(&self, total: &dyn Fn() -> Option<u64>) {
        self.show(Some(Progress::bytes_if_shown("reading", total)));
    }

    fn advance(&self, bytes: u64) {
        if let Ok(Some(progress)) = self.0.read().as_deref() {
            progress.advance(bytes);
        }
    }

    fn end(&self) {
        self.show(None);
    }

    fn describe(&self, notice: &Notice) -> String {
        messages::advice(notice)
    }

    fn name_of(&self, setting: Setting) -> Option<&'static str> {
        Some(match setting {
            Setting::Sources => "--against",
            Setting::NameField => "--name-field",
            Setting::MaxPairs => "--max-pairs",
            Setting::MaxPassages => "--max-passages",
            Setting::TimeLimit => "--time-limit",
        })
    }
}
