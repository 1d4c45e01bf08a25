//! Driving a search over inputs on several threads, with the output in order.
//!
//! Inputs are spread over the threads in small batches. Each is cut into [`Chunk`]s, which go
//! through a [`Search`] in two steps: `search`, which knows nothing of the other chunks and so runs
//! on any thread, and `report`, which sees them in order and keeps the running state. A large input
//! whose turn has come gets threads of its own. No thread is started for one small input.

mod chunk;
mod folder;
mod job;
mod mapping;
mod ordered;
mod out;
mod positioned;
mod stream;

use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Continue};
use std::sync::OnceLock;

use crate::input::Decoding;
use crate::output;
use crate::progress::Progress;
use crate::walk::{Source, Walk, WalkError};
pub(crate) use chunk::{Chunk, Cut, LineEnds, Offsets, Windows};
pub(crate) use job::Job;
use job::Slot;
pub(crate) use out::Out;
pub(crate) use stream::{Feed, Stream};

/// Past this many threads the memory's bandwidth is used up.
const MOST_THREADS_UNASKED: usize = 12;
/// A shorter list is built sooner than the cores are counted.
const LONG_LIST: usize = 10_000;
/// Batches of files that a thread may have under way: enough to get past one slow file.
const BATCH_DEPTH: usize = 16;
const LARGEST_BATCH: usize = 16;
/// The output that all threads together may hold back.
const HELD_OUTPUT: usize = 16 << 20;

/// The part of a search that can run on any thread.
pub(crate) trait Search: Sync {
    /// What it finds in one chunk. The value is used again for later chunks.
    type Found: Default + Send;

    fn cut(&self) -> Cut<'_>;
    fn search(&self, chunk: &mut Chunk, found: &mut Self::Found);

    /// Whether the search is faster than copying the text, and calls [`Chunk::keep`] for the little of it that its
    /// report reads. A large file is then searched in place.
    fn skims(&self) -> bool {
        false
    }
}

/// The part that sees the chunks of one input in order, until it breaks.
pub(crate) trait Report<F>: FnMut(&Chunk, &mut F, &mut Out<'_>) -> ControlFlow<()> + Send {}
impl<F, T: FnMut(&Chunk, &mut F, &mut Out<'_>) -> ControlFlow<()> + Send> Report<F> for T {}

/// `-j`.
#[derive(Clone, Copy, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct ThreadArgs {
    /// Search on N threads [default: one for each core, up to 12]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadArgs {
    /// Asking the system takes several calls, so it is left until threads are wanted.
    pub(crate) fn count(self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores =
            || std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_THREADS_UNASKED);
        self.threads.map_or_else(|| *CORES.get_or_init(cores), usize::from)
    }

    /// How many may build a matcher of so many patterns.
    pub(crate) fn for_building(self, patterns: usize) -> usize {
        if patterns < LONG_LIST { 1 } else { self.count() }
    }
}

/// How a run reads its inputs.
pub(crate) struct Scan {
    pub(crate) threads: ThreadArgs,
    pub(crate) decoding: Decoding,
    pub(crate) decompress: bool,
    /// Flush after every chunk, as is always done for a pipe.
    pub(crate) line_buffered: bool,
}

#[derive(Default)]
struct Batch {
    sources: Vec<Result<Source, WalkError>>,
    printed: Vec<u8>,
}

impl Scan {
    /// Calls `visit` for each input, on any thread.
    pub(crate) fn run<F: Default + Send>(
        &self,
        mut walk: Walk,
        visit: impl Fn(&mut Job<'_, F>, Result<Source, WalkError>) + Sync,
    ) {
        let progress = &Progress::bytes_if_shown("searching", || walk.total_size());
        if !walk.is_many() || self.threads.count() == 1 {
            let (mut printed, slot) = (Vec::new(), &mut Slot::default());
            let mut job = Job { out: Out::alone(&mut printed), scan: self, progress, slot, alone: true };
            for source in walk {
                visit(&mut job, source);
                job.out.send();
            }
            return;
        }
        let threads = self.threads.count().min(most_open_files());
        let mut taken = 0;
        let fetch = |batch: &mut Batch| {
            // Single files at first, so that a few large ones are spread too.
            batch.sources.extend(walk.by_ref().take((1 + taken / (16 * threads)).min(LARGEST_BATCH)));
            taken += batch.sources.len();
            !batch.sources.is_empty()
        };
        ordered::run(
            threads,
            BATCH_DEPTH,
            fetch,
            |batch, slot, turn| {
                let out = Out::in_turn(&mut batch.printed, turn, HELD_OUTPUT / (threads * BATCH_DEPTH));
                let mut job = Job { out, scan: self, progress, slot, alone: false };
                batch.sources.drain(..).for_each(|source| visit(&mut job, source));
            },
            |batch| {
                self.pass_on(&mut Out::alone(&mut batch.printed), false);
                Continue::<()>(())
            },
        );
    }

    /// Lets out what has been printed, if that needs no waiting.
    fn pass_on(&self, out: &mut Out<'_>, live: bool) {
        if !out.buffer.is_empty() && out.is_first() {
            out.send();
        }
        if live || self.line_buffered {
            output::flush();
        }
    }
}

/// How many inputs may be open at once, each with its folder, leaving descriptors for everything else.
fn most_open_files() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to an `rlimit` that outlives the call. On failure it is left as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    usize::try_from(limit.rlim_cur / 4).unwrap_or(usize::MAX).max(1)
}
