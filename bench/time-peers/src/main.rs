//! Times the libraries that igla is raced against. Each lists all occurrences, overlapping ones too.

mod many;
mod one;
mod vectorscan;

use timer::{Answer, Job, Result};

fn run(job: &Job) -> Result<String> {
    match job.engine {
        // Looking for a byte that the text lacks does little more than load it.
        "read" => job.time_each(
            |pattern| Ok(pattern[0]),
            |&byte, text| Answer::of(memchr::memchr_iter(byte, text).map(|at| (0, at))),
        ),
        "memchr" => one::memchr(job),
        "memchr-one-shot" => job.time_pairs(memchr::memmem::find),
        "stringzilla" => one::restarting(job, |text, pattern| stringzilla::sz::find(text, pattern)),
        "glibc" => one::restarting(job, one::glibc_memmem),
        "vectorscan-each" => one::vectorscan(job),
        "vectorscan" => many::vectorscan(job),
        "daachorse" => many::daachorse(job),
        "ac-dfa" => many::aho_corasick(job, aho_corasick::AhoCorasickKind::DFA),
        "ac-nfa" => many::aho_corasick(job, aho_corasick::AhoCorasickKind::ContiguousNFA),
        "ac-teddy" => many::teddy(job),
        other => Err(format!("no engine is called {other}").into()),
    }
}

fn main() -> Result<()> {
    timer::serve(run)
}
