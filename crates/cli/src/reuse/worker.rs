//! Runs each extractor in a process of its own, so that a file which makes one panic, overflow its stack, eat
//! memory or loop for ever costs that file alone.
//!
//! The worker is this program, started as `igla reuse --worker FORMAT`. It reads the file from standard input
//! and writes one line, the gap in the text or nothing, and then the text. A refusal goes to standard error.

use std::io::{self, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use clap::ValueEnum;

use super::count;
use super::extract::{Extracted, Format};
use crate::{Outcome, output};

const MEMORY_LIMIT: libc::rlim_t = 2 << 30;

pub(super) fn extract(format: Format, content: &[u8], seconds: usize) -> io::Result<Extracted> {
    let name = format.to_possible_value().expect("no format is skipped");
    let mut child = Command::new(std::env::current_exe()?)
        .args(["reuse", "--worker", name.get_name(), "--time-limit", &seconds.to_string()])
        .env_remove("RUST_BACKTRACE")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // The worker reads everything before it writes. If it died sooner, its status tells why.
    let _ = child.stdin.take().expect("it is piped").write_all(content);
    let done = child.wait_with_output()?;

    let (said, wrote) = (String::from_utf8_lossy(&done.stderr), String::from_utf8_lossy(&done.stdout));
    let cause = match (wrote.split_once('\n'), said.strip_prefix("igla: ")) {
        (Some((gap, text)), _) if done.status.success() => {
            return Ok(Extracted { text: text.into(), gap: (!gap.is_empty()).then(|| gap.into()) });
        }
        (_, Some(refusal)) => refusal.trim_end().into(),
        _ if done.status.signal() == Some(libc::SIGXCPU) => {
            format!("still not read after {}; --time-limit allows more", count(seconds, "second"))
        }
        _ if said.contains("memory allocation") => {
            format!("reading it takes more than the limit of {} GiB of memory", MEMORY_LIMIT >> 30)
        }
        _ => "damaged, or written in a way that igla cannot read; try saving it again".into(),
    };
    Err(io::Error::other(cause))
}

/// The worker's side.
pub(super) fn serve(format: Format, seconds: usize) -> anyhow::Result<Outcome> {
    // Processor time, not the clock's: a busy machine must not make a file unreadable.
    let seconds = seconds.min(u32::MAX as usize) as libc::rlim_t;
    for (resource, most) in
        [(libc::RLIMIT_CPU, seconds), (libc::RLIMIT_AS, MEMORY_LIMIT), (libc::RLIMIT_CORE, 0)]
    {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: both calls touch only `limit`, which outlives them.
        unsafe {
            if libc::getrlimit(resource, &mut limit) == 0 {
                limit.rlim_cur = limit.rlim_cur.min(most);
                libc::setrlimit(resource, &limit);
            }
        }
    }
    let mut content = Vec::new();
    io::stdin().read_to_end(&mut content)?;
    let extracted = format.extract(&content)?;
    for part in [&extracted.gap.unwrap_or_default(), "\n", &extracted.text] {
        output::write(part.as_bytes());
    }
    Ok(Outcome::Success)
}
