//! The progress bar. It appears on standard error, only if that is a terminal, and only once a job
//! has run for a second; until then it costs a counter and a look at the clock.

use std::fmt;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanDuration, ProgressBar, ProgressState, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);

static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);
/// Set once results have gone down a pipe: its reader, often a pager, may be using the terminal.
static TERMINAL_SHARED: AtomicBool = AtomicBool::new(false);
static WANTED: AtomicBool = AtomicBool::new(false);

/// The progress of one job, which any thread may advance. Dropping it removes the bar.
/// [`output`](crate::output) and [`messages`](crate::messages) keep out of the bar's way by themselves.
pub struct Progress {
    label: &'static str,
    bytes: bool,
    total: Option<u64>,
    done: AtomicU64,
    /// `None` when there is no terminal to draw on.
    started: Option<Instant>,
}

impl Progress {
    /// A job measured in bytes. Without a total it shows the amount and the speed, with no bar.
    pub fn bytes(label: &'static str, total: Option<u64>) -> Self {
        Self::new(label, total, true)
    }

    /// [`bytes`](Self::bytes), for a total that is not worth finding out if nobody will see it.
    pub fn bytes_if_shown(label: &'static str, total: impl FnOnce() -> Option<u64>) -> Self {
        let mut progress = Self::bytes(label, None);
        progress.total = progress.started.and_then(|_| total());
        progress
    }

    /// A job measured in files, runs or other items.
    pub fn items(label: &'static str, total: Option<u64>) -> Self {
        Self::new(label, total, false)
    }

    fn new(label: &'static str, total: Option<u64>, bytes: bool) -> Self {
        let started = io::stderr().is_terminal().then(Instant::now);
        WANTED.store(started.is_some(), Relaxed);
        Self { label, bytes, total, done: AtomicU64::new(0), started }
    }

    /// Records that `amount` more is done.
    pub fn advance(&self, amount: u64) {
        let Some(started) = self.started else { return };
        let done = self.done.fetch_add(amount, Relaxed) + amount;
        if started.elapsed() >= DELAY && !TERMINAL_SHARED.load(Relaxed) {
            shown().get_or_insert_with(|| self.bar(started)).set_position(done);
        }
    }

    fn bar(&self, started: Instant) -> ProgressBar {
        let template = match (self.bytes, self.total) {
            (true, Some(_)) => "{msg} [{wide_bar}] {bytes} of {total_bytes}, {left} left",
            (true, None) => "{msg}: {bytes}, {speed}",
            (false, Some(_)) => "{msg} [{wide_bar}] {human_pos} of {human_len}, {left} left",
            (false, None) => "{msg}: {human_pos}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        // The crate's own estimate and speed would take all that was done before the bar appeared
        // for the work of one instant.
        let per_second =
            move |state: &ProgressState| state.pos().max(1) as f64 / started.elapsed().as_secs_f64();
        let style = style
            .progress_chars("=> ")
            .with_key("left", move |state: &ProgressState, out: &mut dyn fmt::Write| {
                let left = state.len().unwrap_or(0).saturating_sub(state.pos()) as f64 / per_second(state);
                let _ = write!(out, "{:#}", HumanDuration(Duration::from_secs(left.ceil() as u64)));
            })
            .with_key("speed", move |state: &ProgressState, out: &mut dyn fmt::Write| {
                let _ = write!(out, "{}/s", HumanBytes(per_second(state) as u64));
            });
        let bar = self.total.map_or_else(ProgressBar::no_length, ProgressBar::new);
        bar.with_style(style).with_message(self.label)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        clear();
    }
}

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the bar off the screen.
pub(crate) fn clear() {
    if let Some(bar) = shown().take() {
        bar.finish_and_clear();
    }
}

/// Runs `write`, which writes to the terminal, with the bar out of the way.
pub(crate) fn hidden<T>(write: impl FnOnce() -> T) -> T {
    match &*shown() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Shows no more bars if `is_needed` says that another program may be using the terminal.
pub(crate) fn leave_terminal_if(is_needed: impl FnOnce() -> bool) {
    if WANTED.load(Relaxed) && is_needed() {
        TERMINAL_SHARED.store(true, Relaxed);
        clear();
    }
}
