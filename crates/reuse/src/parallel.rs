//! Work on several threads.

use std::sync::Mutex;
use std::thread;

/// The results of `work` on each item, in order. Each thread makes its own scratch space with `start`.
pub(crate) fn map_with<I: Send, S, T: Send>(
    threads: usize,
    items: impl IntoIterator<Item = I, IntoIter: Send>,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, I) -> T + Sync,
) -> Vec<T> {
    let items = items.into_iter().enumerate();
    let threads = threads.min(items.size_hint().1.unwrap_or(usize::MAX));
    let items = Mutex::new(items);
    let worker = || {
        let mut scratch = start();
        let own = std::iter::from_fn(|| items.lock().ok()?.next());
        Vec::from_iter(own.map(|(index, item)| (index, work(&mut scratch, item))))
    };
    let mut results = thread::scope(|scope| {
        // If the system has no thread to give, the others do its share.
        let others = Vec::from_iter(
            (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, worker).ok()),
        );
        let mut results = worker();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// [`map_with`], without scratch space.
pub(crate) fn map<I: Send, T: Send>(
    threads: usize,
    items: impl IntoIterator<Item = I, IntoIter: Send>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    map_with(threads, items, || (), |(), item| work(item))
}
