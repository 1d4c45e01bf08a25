//! The threads that sort shards, and one that sends finished shards to the disk meanwhile.
//!
//! A writer is given its text piece by piece, so the pool cannot run inside one of its calls. It runs on a thread of
//! its own, and takes its jobs from a channel.

use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use igla::pool;

use super::sort::Job;
use crate::pages::PageFile;

/// Dropping this waits for its threads.
#[derive(Debug)]
pub(super) struct Sorters(Option<(SyncSender<Job>, JoinHandle<io::Result<()>>)>);

impl Sorters {
    pub fn new(file: Arc<PageFile>, threads: usize) -> io::Result<Self> {
        // No job waits in the channel, so no more shards are in memory than there are threads to sort them.
        let (jobs, queue) = sync_channel(0);
        let thread =
            thread::Builder::new().spawn(move || sort_all(&file, threads, queue)).map_err(no_thread)?;
        Ok(Self(Some((jobs, thread))))
    }

    /// Waits until a thread is free, and hands it `job`. An error is that of an earlier job.
    pub fn submit(&mut self, job: Job) -> io::Result<()> {
        match &self.0 {
            Some((jobs, _)) if jobs.send(job).is_ok() => Ok(()),
            _ => self.finish().and(Err(lost_thread())),
        }
    }

    /// Waits until every job is done.
    pub fn finish(&mut self) -> io::Result<()> {
        let (jobs, thread) = self.0.take().ok_or_else(lost_thread)?;
        drop(jobs);
        thread.join().map_err(|_| lost_thread())?
    }
}

impl Drop for Sorters {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

fn sort_all(file: &PageFile, threads: usize, queue: Receiver<Job>) -> io::Result<()> {
    thread::scope(|scope| {
        // Left alone, the kernel would keep gigabytes for the final sync, while the processors idle.
        let (wake, wakes) = sync_channel(1);
        let sync = move || wakes.iter().try_for_each(|()| file.file.sync_data());
        let syncer = thread::Builder::new().spawn_scoped(scope, sync).map_err(no_thread)?;
        let sort = |scratch: &mut _, job: Job| job.run(file, scratch);
        let failed = pool::map_with(
            (threads, usize::MAX),
            queue.into_iter(),
            || None,
            sort,
            move |outcome| {
                // A full channel means that a sync is due anyway; a closed one, that the syncer has an error to return.
                let _ = wake.try_send(());
                outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
            },
        );
        failed.map_or(Ok(()), Err).and(syncer.join().map_err(|_| lost_thread())?)
    })
}

fn no_thread(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot start a thread: {error}"))
}

fn lost_thread() -> io::Error {
    io::Error::other("a thread that was building the index stopped")
}
