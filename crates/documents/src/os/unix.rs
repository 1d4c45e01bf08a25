//! A worker's limits on Unix.

use std::process::ExitStatus;

/// Holds this process to so much processor time and memory. The clock's time would make a file unreadable on a busy
/// machine.
pub(crate) fn limit_this_process(seconds: u32, memory: u32) {
    for (resource, most) in [(libc::RLIMIT_CPU, seconds), (libc::RLIMIT_AS, memory), (libc::RLIMIT_CORE, 0)] {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: both calls touch only `limit`, which outlives them.
        unsafe {
            if libc::getrlimit(resource, &mut limit) == 0 {
                limit.rlim_cur = limit.rlim_cur.min(most.into());
                libc::setrlimit(resource, &limit);
            }
        }
    }
}

/// Whether a process ended because its time was up.
pub(crate) fn ran_out_of_time(status: ExitStatus) -> bool {
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(libc::SIGXCPU)
}

/// Whether a process ended without meaning to.
pub(crate) fn crashed(status: ExitStatus) -> bool {
    status.code().is_none()
}
