//! A worker's limits on Windows.

use std::process::ExitStatus;
use std::ptr::null;
use std::thread;
use std::time::Duration;

use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::Diagnostics::Debug::{SEM_NOGPFAULTERRORBOX, SetErrorMode};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_PROCESS_MEMORY,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, GetProcessTimes};

/// The exit code of a worker whose time is up.
const OUT_OF_TIME: i32 = 124;

/// A job object limits the memory. Its limit on time is looked at only every few seconds, so a thread watches that.
pub(crate) fn limit_this_process(seconds: u32, memory: u32) {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
    limits.ProcessMemoryLimit = memory as usize;
    // SAFETY: the pointer and the size are those of `limits`. If no job can be made, the later calls fail harmlessly.
    unsafe {
        SetErrorMode(SEM_NOGPFAULTERRORBOX);
        let (job, size) = (CreateJobObjectW(null(), null()), size_of_val(&limits) as u32);
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, (&raw const limits).cast(), size);
        AssignProcessToJobObject(job, GetCurrentProcess());
    }
    thread::spawn(move || {
        while processor_time() < Duration::from_secs(seconds.into()) {
            thread::sleep(Duration::from_millis(100));
        }
        std::process::exit(OUT_OF_TIME);
    });
}

fn processor_time() -> Duration {
    let [mut created, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: each pointer is to a value that outlives the call.
    unsafe { GetProcessTimes(GetCurrentProcess(), &mut created, &mut ended, &mut kernel, &mut user) };
    let ticks = |time: FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    Duration::from_nanos(100 * (ticks(kernel) + ticks(user)))
}

pub(crate) fn ran_out_of_time(status: ExitStatus) -> bool {
    status.code() == Some(OUT_OF_TIME)
}

/// The codes of exceptions have their highest bit set.
pub(crate) fn crashed(status: ExitStatus) -> bool {
    status.code().is_none_or(i32::is_negative)
}
