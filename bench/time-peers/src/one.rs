//! The peers for one pattern. All but Vectorscan find only the first match, so the search is restarted one
//! period of the pattern further on: the furthest that is safe.

use memchr::memmem::Finder;
use timer::{Answer, Job, Result};

use crate::vectorscan::Database;

fn period(pattern: &[u8]) -> usize {
    (1..pattern.len()).find(|&shift| pattern.starts_with(&pattern[shift..])).unwrap_or(pattern.len())
}

fn all_starts(text: &[u8], period: usize, find: impl Fn(&[u8]) -> Option<usize>) -> Answer {
    let (mut answer, mut from) = (Answer::default(), 0);
    while let Some(at) = find(&text[from..]) {
        answer = answer.with(0, from + at);
        from += at + period;
    }
    answer
}

pub fn restarting(job: &Job, find: impl Fn(&[u8], &[u8]) -> Option<usize>) -> Result<String> {
    job.time_each(
        |pattern| Ok((pattern, period(pattern))),
        |&(pattern, period), text| all_starts(text, period, |rest| find(rest, pattern)),
    )
}

pub fn memchr(job: &Job) -> Result<String> {
    job.time_each(
        |pattern| Ok((Finder::new(pattern), period(pattern))),
        |(finder, period), text| {
            // Its own iterator remembers whether the prefilter pays, but skips overlapping matches.
            if *period == finder.needle().len() {
                Answer::of(finder.find_iter(text).map(|start| (0, start)))
            } else {
                all_starts(text, *period, |rest| finder.find(rest))
            }
        },
    )
}

pub fn vectorscan(job: &Job) -> Result<String> {
    job.time_each(
        |pattern| Ok((Database::new(&[pattern])?, pattern.len())),
        |(database, length), text| database.scan(text, *length),
    )
}

pub fn glibc_memmem(text: &[u8], pattern: &[u8]) -> Option<usize> {
    // SAFETY: each pointer comes with the length of its own slice.
    let found =
        unsafe { libc::memmem(text.as_ptr().cast(), text.len(), pattern.as_ptr().cast(), pattern.len()) };
    (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
}
