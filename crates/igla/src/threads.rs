//! Sharing the building of a large table among threads.

use std::ops::Range;

/// Less work than on so many patterns is done sooner than a thread is started for it.
const SHARE: usize = 20_000;

/// How many threads may work, the caller's among them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threads(usize);

impl Threads {
    /// Up to `most` threads, for work on so many patterns.
    pub(crate) fn for_patterns(most: usize, count: usize) -> Self {
        Self(most.min(count / SHARE).max(1))
    }

    pub(crate) fn are_one(self) -> bool {
        self.0 == 1
    }

    /// Runs two jobs side by side. A job whose thread cannot be started runs on this one.
    pub(crate) fn join<A: Send, B>(self, first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
        if self.are_one() {
            return (first(), second());
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().spawn_scoped(scope, &first);
            let second = second();
            let first = match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => first(),
            };
            (first, second)
        })
    }

    /// Cuts `0..count` into a range for each thread, and has `work` take them.
    pub(crate) fn split(self, count: usize, work: impl Fn(Range<usize>) + Sync) {
        self.halve(0..count, &work);
    }

    fn halve(self, range: Range<usize>, work: &(dyn Fn(Range<usize>) + Sync)) {
        if self.are_one() {
            return work(range);
        }
        let (some, others) = (Self(self.0 / 2), Self(self.0 - self.0 / 2));
        let middle = range.start + range.len() / self.0 * some.0;
        self.join(|| some.halve(range.start..middle, work), || others.halve(middle..range.end, work));
    }
}
