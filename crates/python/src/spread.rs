//! The search of one text, on the threads of `igla-files` if it is huge.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Mutex;
use std::sync::mpsc::SyncSender;

use igla::Match;
use igla::pool::lock;
use igla_files::occurrences::{Options, Searcher};
use igla_files::{Files, Input};
use pyo3::prelude::*;

use crate::matcher::Matcher;
use crate::pieces::Pieces;
use crate::text::Text;
use crate::watch::{self, Stop};

/// Passes on the matches in order, without the GIL. `engine` is one of the matcher's own.
#[inline]
pub fn run(
    matcher: &Matcher,
    engine: &igla::Matcher,
    text: &Text<'_, '_>,
    mut sink: impl FnMut(Match) + Send,
) -> PyResult<()> {
    let (bytes, threads) = (text.bytes(), matcher.compiled.threads());
    let stop = &Stop::new(threads);
    watch::run(text.py(), bytes.len(), stop, || {
        if stop.stays(bytes.len()) {
            return Pieces::new(engine, bytes, stop).for_each(sink);
        }
        on_threads(engine, bytes, threads, stop, |found| {
            found.iter().copied().for_each(&mut sink);
            Continue(())
        });
    })
}

/// The same for a sink that needs the GIL. It is the slowest step, so whatever `prepare` can do is done before it.
#[inline]
pub fn for_each<T: Send>(
    matcher: &Matcher,
    engine: &igla::Matcher,
    text: &Text<'_, '_>,
    mut prepare: impl FnMut(Match) -> T + Send,
    mut sink: impl FnMut(T) -> PyResult<()>,
) -> PyResult<()> {
    let (py, bytes, threads) = (text.py(), text.bytes(), matcher.compiled.threads());
    let stop = &Stop::new(threads);
    if stop.stays(bytes.len()) {
        return watch::for_each(py, (bytes.len(), stop), Pieces::new(engine, bytes, stop).map(prepare), sink);
    }
    let find = |sender: SyncSender<Vec<T>>| {
        on_threads(engine, bytes, threads, stop, |found| {
            sender.send(found.iter().copied().map(&mut prepare).collect()).map_or(Break(()), Continue)
        });
    };
    watch::beside(py, stop, find, |found| found.into_iter().try_for_each(&mut sink))
}

fn on_threads(
    engine: &igla::Matcher,
    bytes: &[u8],
    threads: Option<usize>,
    stop: &Stop,
    take: impl FnMut(&[Match]) -> ControlFlow<()> + Send,
) {
    let files = threads.into_iter().fold(Files::default().raw(), Files::threads);
    let (searcher, take) = (Searcher::new(engine, Options::default()), Mutex::new(take));
    let searched = files.search(
        [Input::slice("text", bytes)],
        |(): ()| Ok(Continue(())),
        |text| {
            let (take, found) = (&mut *lock(&take), &mut Vec::new());
            searcher.search(text, |batch, out| {
                found.clear();
                found
                    .extend(batch.map(|it| {
                        Match::new(it.pattern, it.offsets.start as usize..it.offsets.end as usize)
                    }));
                if stop.is_set() || (!found.is_empty() && take(found).is_break()) {
                    out.stop();
                }
            });
            Ok(())
        },
    );
    searched.expect("a slice can be read");
}
