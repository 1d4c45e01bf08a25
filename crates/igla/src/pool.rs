//! The one thread pool: a pipeline whose jobs are worked on in parallel and finished in order.
//!
//! There is no coordinating thread. Each worker fetches a job into a slot of its own and works on
//! it; if all earlier jobs are finished it finishes the job itself, while the data is still in its
//! cache, and otherwise leaves the slot for whoever finishes the job before. A worker has a fixed
//! number of slots, which bounds the memory however slow the finishing is.
//!
//! It is here because the engine builds long lists on it, and every crate that runs threads depends on the engine. It
//! is no part of the library's interface, and may change in any release.

use std::collections::VecDeque;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

/// The most threads that may be asked for.
pub const MOST_THREADS: usize = 1024;
/// Past this many the memory's bandwidth is used up.
const MOST_THREADS_UNASKED: usize = 12;
/// A shorter list is built sooner than the cores are counted.
const LONG_LIST: usize = 10_000;
/// The work on fewer patterns than this is done sooner than a thread is started for it.
const PATTERNS_PER_THREAD: usize = 20_000;

/// A number of threads. By default it is one for each core, up to 12; asking the system takes several calls, so that
/// is left until threads are wanted.
#[derive(Clone, Debug, Default)]
pub struct Threads(OnceLock<usize>);

impl Threads {
    pub fn new(asked: Option<usize>) -> Self {
        asked.map_or_else(Self::default, |count| Self(count.clamp(1, MOST_THREADS).into()))
    }

    pub fn count(&self) -> usize {
        *self
            .0
            .get_or_init(|| thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS_UNASKED))
    }

    /// How many may build a matcher, given the number of its `patterns`.
    pub fn for_building(&self, patterns: usize) -> usize {
        if patterns < LONG_LIST { 1 } else { self.count() }
    }
}

/// How many of `threads` are worth starting to build a table of `patterns` patterns.
pub(crate) fn for_patterns(threads: usize, patterns: usize) -> usize {
    threads.min(patterns / PATTERNS_PER_THREAD).max(1)
}

/// Maps `items` on up to `threads` threads, and gives the results to `take` in order, until it breaks. A thread may
/// be `depth` items ahead.
///
/// The threads end with the call: a lasting pool would leave a forked child waiting for workers that it does not have.
pub fn map<I: Send, T: Send, B: Send>(
    (threads, depth): (usize, usize),
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
    take: impl FnMut(T) -> ControlFlow<B> + Send,
) -> Option<B> {
    map_with((threads, depth), items, || (), |(), item| work(item), take)
}

/// [`map`], where each thread makes its own scratch space with `start`.
pub fn map_with<I: Send, W, T: Send, B: Send>(
    (threads, depth): (usize, usize),
    mut items: impl Iterator<Item = I> + Send,
    start: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, I) -> T + Sync,
    mut take: impl FnMut(T) -> ControlFlow<B> + Send,
) -> Option<B> {
    run(
        threads.min(items.size_hint().1.unwrap_or(usize::MAX)),
        depth,
        |(item, _): &mut (Option<I>, Option<T>)| items.next().map(|next| *item = Some(next)).is_some(),
        |(item, result), scratch: &mut Option<W>, _| {
            *result = item.take().map(|item| work(scratch.get_or_insert_with(&start), item))
        },
        |(_, result)| result.take().map_or(ControlFlow::Continue(()), &mut take),
    )
}

/// All the results of [`map`].
pub fn collect<I: Send, T: Send>(
    threads: usize,
    items: impl IntoIterator<Item = I, IntoIter: Send>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    collect_with(threads, items, || (), |(), item| work(item))
}

/// All the results of [`map_with`].
pub fn collect_with<I: Send, W, T: Send>(
    threads: usize,
    items: impl IntoIterator<Item = I, IntoIter: Send>,
    start: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, I) -> T + Sync,
) -> Vec<T> {
    let mut results = Vec::new();
    map_with((threads, usize::MAX), items.into_iter(), start, work, |result| {
        results.push(result);
        ControlFlow::<()>::Continue(())
    });
    results
}

/// Runs two jobs, side by side if there are `threads` for that.
pub(crate) fn join<A: Send, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads <= 1 {
        return (first(), second());
    }
    let (mut a, mut b) = (None, None);
    let jobs: [Box<dyn FnOnce() + Send>; 2] =
        [Box::new(|| a = Some(first())), Box::new(|| b = Some(second()))];
    collect(threads, jobs, |job| job());
    a.zip(b).expect("both jobs have run")
}

/// A job's place in the order.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    order: &'a dyn Order,
    job: u64,
}

impl Turn<'_> {
    /// Whether all earlier jobs are finished.
    pub fn has_come(&self) -> bool {
        self.order.head() == self.job
    }

    /// Blocks until all earlier jobs are finished.
    pub fn wait(&self) {
        if !self.has_come() {
            self.order.wait_for(self.job);
        }
    }
}

trait Order: Sync {
    fn head(&self) -> u64;
    fn wait_for(&self, job: u64);
}

struct Pipeline<S> {
    /// The next job to finish. Changed only under the lock.
    head: AtomicU64,
    state: Mutex<State<S>>,
    changed: Condvar,
}

struct State<S> {
    /// The jobs after the head. One that was done before its turn is here, with the worker whose slot it is.
    early: VecDeque<Option<(usize, Box<S>)>>,
    /// Each worker's free slots, the one used last on top, and how many more it may make.
    free: Vec<(Vec<Box<S>>, usize)>,
    sleepers: usize,
    stopped: bool,
}

/// Runs jobs on `threads` threads, the caller's among them, with `depth` slots for each.
///
/// `fetch` puts the next job into a slot, or returns false; `work` also gets scratch space that
/// belongs to its thread; `finish` sees the slots in the order fetched, until it breaks.
pub fn run<S: Default + Send, W: Default, B: Send>(
    threads: usize,
    depth: usize,
    fetch: impl FnMut(&mut S) -> bool + Send,
    work: impl Fn(&mut S, &mut W, Turn<'_>) + Sync,
    finish: impl FnMut(&mut S) -> ControlFlow<B> + Send,
) -> Option<B> {
    let free = (0..threads.max(1)).map(|_| (Vec::new(), depth)).collect();
    let state = Mutex::new(State { early: VecDeque::new(), free, sleepers: 0, stopped: false });
    let pipeline = Pipeline { head: AtomicU64::new(0), state, changed: Condvar::new() };
    let fetcher = Mutex::new((fetch, Some(0)));
    let finisher = Mutex::new((finish, None));

    let next_job = |slot: &mut S| {
        let (fetch, next) = &mut *lock(&fetcher);
        let job = next.take().filter(|_| fetch(slot))?;
        *next = Some(job + 1);
        Some(job)
    };
    let finish = |slot: &mut S| {
        let (finish, broke) = &mut *lock(&finisher);
        *broke = finish(slot).break_value();
        broke.is_none()
    };
    let worker = |me: usize| {
        let _guard = StopOnPanic(&pipeline);
        let mut scratch = W::default();
        while let Some(mut slot) = pipeline.take_slot(me)
            && let Some(job) = next_job(&mut slot)
        {
            work(&mut slot, &mut scratch, Turn { order: &pipeline, job });
            pipeline.hand_in(job, me, slot, &finish);
        }
    };
    on_threads(threads, &worker);
    lock(&finisher).1.take()
}

/// It is not generic, so that the code that starts threads is compiled once and not for each caller of [`run`].
fn on_threads(threads: usize, worker: &(dyn Fn(usize) + Sync)) {
    thread::scope(|scope| {
        for id in 1..threads {
            // If the system has no thread to give, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, move || worker(id));
        }
        worker(0);
    });
}

impl<S> Pipeline<S> {
    fn take_slot(&self, worker: usize) -> Option<Box<S>>
    where
        S: Default,
    {
        let mut state =
            self.sleep_until(|state| !state.free[worker].0.is_empty() || state.free[worker].1 > 0);
        if state.stopped {
            return None;
        }
        let (slots, unmade) = &mut state.free[worker];
        *unmade -= usize::from(slots.is_empty());
        Some(slots.pop().unwrap_or_default())
    }

    /// Finishes `job` if its turn has come, and then every early job that follows it.
    fn hand_in(&self, mut job: u64, mut owner: usize, mut slot: Box<S>, finish: &impl Fn(&mut S) -> bool) {
        let mut state = lock(&self.state);
        if let Some(place) = ((job - self.head.load(Ordering::Acquire)) as usize).checked_sub(1) {
            if state.early.len() <= place {
                state.early.resize_with(place + 1, || None);
            }
            state.early[place] = Some((owner, slot));
            return;
        }
        while !state.stopped {
            drop(state);
            let go_on = finish(&mut slot);
            state = lock(&self.state);
            state.stopped |= !go_on;
            state.free[owner].0.push(slot);
            job += 1;
            self.head.store(job, Ordering::Release);
            if state.sleepers > 0 {
                self.changed.notify_all();
            }
            let Some(next) = state.early.pop_front().flatten() else { break };
            (owner, slot) = next;
        }
    }

    fn sleep_until(&self, ready: impl Fn(&State<S>) -> bool) -> MutexGuard<'_, State<S>> {
        let mut state = lock(&self.state);
        while !state.stopped && !ready(&state) {
            state.sleepers += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state
    }
}

impl<S: Send> Order for Pipeline<S> {
    fn head(&self) -> u64 {
        self.head.load(Ordering::Acquire)
    }

    fn wait_for(&self, job: u64) {
        drop(self.sleep_until(|_| self.head() == job));
    }
}

/// Keeps the other workers from waiting for ever for a job whose thread has died.
struct StopOnPanic<'a, S>(&'a Pipeline<S>);

impl<S> Drop for StopOnPanic<'_, S> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.state).stopped = true;
            self.0.changed.notify_all();
        }
    }
}

/// Locks a mutex, even if a thread has panicked while holding it.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_finish_in_order_until_the_break() {
        for (threads, depth, stop) in [(0, 1, 500), (1, 1, 500), (4, 1, 500), (4, 3, 123), (7, 8, 0)] {
            let mut jobs = 0..500;
            let finished = Mutex::new(Vec::new());
            let broke = run(
                threads,
                depth,
                |slot: &mut usize| jobs.next().map(|job| *slot = job).is_some(),
                |&mut job, (): &mut (), turn| {
                    if job % 7 == 0 && job <= stop {
                        turn.wait();
                        assert_eq!(lock(&finished).len(), job);
                    }
                },
                |&mut job| {
                    if job == stop {
                        return ControlFlow::Break(job);
                    }
                    lock(&finished).push(job);
                    ControlFlow::Continue(())
                },
            );
            assert_eq!(broke, (stop < 500).then_some(stop));
            assert!(lock(&finished).iter().copied().eq(0..stop));
        }
    }
}
