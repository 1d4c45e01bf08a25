//! WebAssembly in a browser has no processes, so no worker ever starts or ends there.

use std::process::ExitStatus;

pub(crate) fn limit_this_process(_seconds: u32, _memory: u32) {}

pub(crate) fn ran_out_of_time(_status: ExitStatus) -> bool {
    false
}

pub(crate) fn crashed(_status: ExitStatus) -> bool {
    false
}
