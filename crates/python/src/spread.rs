//! The search of one text, on all cores if it is huge.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::mpsc::SyncSender;

use igla::{Match, Matcher};
use igla_files::pool::{self, Threads};
use pyo3::prelude::*;

use crate::pieces::{Pick, Pieces, find_some, piece_for};
use crate::watch::{self, BATCH, HUGE_TEXT, Stop};

/// Passes on the matches in order, without the GIL.
#[inline]
pub fn run(py: Python<'_>, search: Search<'_>, mut sink: impl FnMut(Match) + Send) -> PyResult<()> {
    let (Search { engine, text, pick }, stop) = (search, &Stop::default());
    watch::run(py, text.len(), stop, || {
        if text.len() < HUGE_TEXT {
            return Pieces::new(engine, text, pick, stop).for_each(sink);
        }
        search.on_all_cores(stop, |found| {
            found.into_iter().for_each(&mut sink);
            Continue(())
        });
    })
}

/// The same for a sink that needs the GIL. It is the slowest step, so whatever `prepare` can do is done before it.
#[inline]
pub fn for_each<T: Send>(
    py: Python<'_>,
    search: Search<'_>,
    mut prepare: impl FnMut(Match) -> T + Send,
    mut sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    let (Search { engine, text, pick }, stop) = (search, &Stop::default());
    if text.len() < HUGE_TEXT {
        return watch::for_each(
            py,
            (text.len(), stop),
            Pieces::new(engine, text, pick, stop).map(prepare),
            sink,
        );
    }
    let find = |sender: SyncSender<Vec<T>>| {
        search.on_all_cores(stop, |found| {
            sender.send(found.into_iter().map(&mut prepare).collect()).map_or(Break(()), Continue)
        });
    };
    watch::beside(py, stop, find, |found| found.into_iter().try_for_each(&mut sink))
}

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub engine: &'a Matcher,
    pub text: &'a [u8],
    pub pick: Pick,
}

impl Search<'_> {
    /// Each piece is begun on the guess that no match is chosen across its start. Where one is, or where a piece has more
    /// than a batch of matches, it is finished when its turn comes.
    fn on_all_cores(self, stop: &Stop, mut take: impl FnMut(Vec<Match>) -> ControlFlow<()> + Send) {
        let (Self { engine, text, pick }, mut next) = (self, 0);
        let size = piece_for(engine.longest());
        let end_of = |piece: usize| text.len().min(piece + size);
        let some = |from, piece| find_some(engine, text, pick, from..end_of(piece), BATCH);
        let threads = Threads::default().count().min(text.len() / HUGE_TEXT);
        let pieces = (0..text.len()).step_by(size);
        pool::map(
            (threads, 2),
            pieces,
            |piece| (piece, some(piece, piece)),
            |(piece, guessed)| {
                let mut guessed = (next == piece).then_some(guessed);
                while next < end_of(piece) {
                    let found;
                    (found, next) = guessed.take().unwrap_or_else(|| some(next, piece));
                    if stop.is_set() {
                        return Break(());
                    }
                    if !found.is_empty() {
                        take(found)?;
                    }
                }
                Continue(())
            },
        );
    }
}
