//! The threads that sort shards, and one that sends finished shards to the disk meanwhile.

use std::io;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use super::sort::Job;
use crate::pages::PageFile;

/// Dropping the pool waits for its threads.
#[derive(Debug)]
pub(super) struct Pool {
    file: Arc<PageFile>,
    /// Jobs whose outcome has not been collected, and the most there may be.
    busy: usize,
    limit: usize,
    jobs: Sender<Job>,
    queue: Arc<Mutex<Receiver<Job>>>,
    report: Sender<io::Result<()>>,
    outcomes: Mutex<Receiver<io::Result<()>>>,
    wake_syncer: SyncSender<()>,
    /// Last, so that the channels are closed by the time it is dropped.
    threads: Threads,
}

impl Pool {
    pub fn new(file: Arc<PageFile>, limit: usize) -> io::Result<Self> {
        let (jobs, queue) = channel();
        let (report, outcomes) = channel();
        let (wake_syncer, wakes) = sync_channel(1);
        // Left alone, the kernel would keep gigabytes for the final sync, while the processors idle.
        let syncer = spawn({
            let file = Arc::clone(&file);
            move || wakes.iter().try_for_each(|()| file.file.sync_data())
        })?;
        let (queue, outcomes) = (Arc::new(Mutex::new(queue)), Mutex::new(outcomes));
        let threads = Threads(vec![syncer]);
        Ok(Self { file, busy: 0, limit, jobs, queue, report, outcomes, wake_syncer, threads })
    }

    /// Waits until a thread is free, and hands it `job`. An error may be that of an earlier job.
    pub fn submit(&mut self, job: Job) -> io::Result<()> {
        if self.busy == self.limit {
            self.collect()?;
        } else {
            self.start_sorter()?;
        }
        self.busy += 1;
        self.jobs.send(job).map_err(|_| lost_thread())
    }

    pub fn finish(mut self) -> io::Result<()> {
        while self.busy > 0 {
            self.collect()?;
        }
        let mut threads = std::mem::take(&mut self.threads);
        drop(self);
        threads.join()
    }

    fn collect(&mut self) -> io::Result<()> {
        self.busy -= 1;
        self.outcomes.get_mut().map_err(|_| lost_thread())?.recv().map_err(|_| lost_thread())??;
        // A full channel means that a sync is due anyway; a closed one, that `finish` will get its error.
        let _ = self.wake_syncer.try_send(());
        Ok(())
    }

    fn start_sorter(&mut self) -> io::Result<()> {
        let (file, queue, report) = (Arc::clone(&self.file), Arc::clone(&self.queue), self.report.clone());
        self.threads.0.push(spawn(move || {
            let mut scratch = None;
            let next = || queue.lock().ok()?.recv().ok();
            while let Some(job) = next() {
                let run = std::panic::AssertUnwindSafe(|| job.run(&file, &mut scratch));
                let outcome = std::panic::catch_unwind(run).unwrap_or_else(|_| Err(lost_thread()));
                if report.send(outcome).is_err() {
                    break;
                }
            }
            Ok(())
        })?);
        Ok(())
    }
}

#[derive(Debug, Default)]
struct Threads(Vec<JoinHandle<io::Result<()>>>);

impl Threads {
    fn join(&mut self) -> io::Result<()> {
        let outcomes: Vec<_> = self.0.drain(..).map(JoinHandle::join).collect();
        outcomes.into_iter().try_for_each(|outcome| outcome.map_err(|_| lost_thread())?)
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        let _ = self.join();
    }
}

fn spawn(work: impl FnOnce() -> io::Result<()> + Send + 'static) -> io::Result<JoinHandle<io::Result<()>>> {
    thread::Builder::new()
        .spawn(work)
        .map_err(|error| io::Error::new(error.kind(), format!("cannot start a thread: {error}")))
}

fn lost_thread() -> io::Error {
    io::Error::other("a thread that was building the index stopped")
}
