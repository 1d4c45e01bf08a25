//! Driving a search over inputs on several threads, with the results in order.
//!
//! Inputs are spread over the threads in small batches. Each is cut into [`Chunk`]s, which go
//! through a `Search` in two steps: `search`, which knows nothing of the other chunks and so runs
//! on any thread, and a report, which sees them in order and keeps the running state. A large input
//! whose turn has come gets threads of its own. No thread is started for one small input.

mod chunk;
mod cut;
mod drive;
mod out;
mod positioned;
mod stream;
mod text;

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};

use igla::Matcher;
use igla::pool::{self, Turn};

use crate::input::{Opening, Stored, unpack};
use crate::{AtomicFile, Files, Input, Notice, Sink, os};
pub(crate) use chunk::Chunk;
pub(crate) use cut::{Cut, LineEnds, Overlap};
pub use out::Out;
use out::{Held, SharedSink};
pub use stream::Transform;
use text::Scratch;
pub use text::{Summary, Text};

/// Batches of files that a thread may have under way: enough to get past one slow file.
const BATCH_DEPTH: usize = 16;
const LARGEST_BATCH: usize = 16;
/// The output that all threads together may hold back.
const HELD_OUTPUT: usize = 16 << 20;
/// The turn of an input that is searched with no other beside it, and what it may hold back.
const ALONE: (Option<Turn<'_>>, usize) = (None, out::BATCH);

/// The part of a search that can run on any thread.
pub(crate) trait Search: Sync {
    /// What it finds in one chunk. The value is used again for later chunks.
    type Found: Default + Send + 'static;

    /// Its patterns are evidence of a text's encoding.
    fn matcher(&self) -> &Matcher;
    fn cut(&self) -> Cut<'_>;
    fn search(&self, chunk: &mut Chunk<'_>, found: &mut Self::Found);

    /// Whether a line or a record without a match is of no use to it.
    fn needs_only_matches(&self) -> bool {
        true
    }
}

/// The part that sees the chunks of one input in order, until it breaks.
pub(crate) trait Report<F, T>:
    FnMut(&Chunk<'_>, &mut F, &mut Out<'_, T>) -> ControlFlow<()> + Send
{
}
impl<F, T, R: FnMut(&Chunk<'_>, &mut F, &mut Out<'_, T>) -> ControlFlow<()> + Send> Report<F, T> for R {}

impl Files {
    /// Opens each input and calls `visit` with each text in it, on any thread. The inputs are usually those of
    /// [`walk`](Self::walk). `visit` gives the text to a searcher, and its results to [`Text::out`]; they reach `sink` in
    /// the order of the inputs. What cannot be read, and an error from `visit`, is a failure at its place in that order.
    ///
    /// # Errors
    /// The first that the sink returns. Unless it says otherwise, that includes any failure.
    pub fn search<'a, T: Clone + Send>(
        &self,
        inputs: impl IntoIterator<Item: Into<Input<'a>>, IntoIter: Send>,
        sink: impl Sink<T>,
        visit: impl Fn(&mut Text<'_, T>) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let (mut inputs, sink) = (inputs.into_iter().map(Into::into), SharedSink::new(sink));
        let (mut held, mut scratch) = (Held::default(), Scratch::default());
        if inputs.size_hint().1.is_some_and(|most| most <= 1) || self.threads.count() == 1 {
            inputs.all(|input| {
                self.take(input, (&mut held, &sink, ALONE), &mut scratch, &visit);
                pass_on(Out::new(&mut held, &sink, ALONE)).is_continue()
            });
            return sink.into_result();
        }
        let (threads, mut taken) = (self.threads.count().min(os::most_open_files()), 0);
        let fetch = |(batch, _): &mut (Vec<Input<'a>>, Held<T>)| {
            // Single files at first, so that a few large ones are spread too.
            batch.extend(inputs.by_ref().take((1 + taken / (16 * threads)).min(LARGEST_BATCH)));
            taken += batch.len();
            !batch.is_empty()
        };
        let work = |(batch, held): &mut (Vec<_>, _), scratch: &mut _, turn: Turn<'_>| {
            let turn = (Some(turn), HELD_OUTPUT / (threads * BATCH_DEPTH));
            batch.drain(..).for_each(|input| self.take(input, (held, &sink, turn), scratch, &visit));
        };
        pool::run(threads, BATCH_DEPTH, fetch, work, |(_, held)| pass_on(Out::new(held, &sink, ALONE)));
        Out::new(&mut held, &sink, ALONE).advance(0);
        sink.into_result()
    }

    /// Opens one input, and visits its texts.
    fn take<T: Clone + Send>(
        &self,
        input: Input<'_>,
        (held, sink, turn): (&mut Held<T>, &SharedSink<impl Sink<T>>, (Option<Turn<'_>>, usize)),
        scratch: &mut Scratch,
        visit: &impl Fn(&mut Text<'_, T>) -> io::Result<()>,
    ) {
        let mut out = Out::new(held, sink, turn);
        let stored = match open(input, &mut scratch.folder, &mut out) {
            Ok(stored) => stored,
            Err(notice) => return out.notice(notice),
        };
        let mut successor = None;
        let _ = unpack(stored, self, &mut |stored| {
            let mut out = Out::new(held, sink, turn);
            match stored {
                _ if out.is_stopped() => return Break(()),
                Ok(stored) => {
                    let mut text = Text::new(out, self, &stored, scratch);
                    visit(&mut text).unwrap_or_else(|error| text.fail(&error));
                    successor = text.successor.map(|file| (file, stored.source().clone()));
                    if text.out.is_stopped() {
                        return Break(());
                    }
                }
                Err(notice) => out.notice(notice),
            }
            Continue(())
        });
        if let Some((file, source)) = successor
            && let Err(error) = AtomicFile::commit(file)
        {
            Out::new(held, sink, turn).notice(Notice::failure(&source, &error));
        }
    }
}

fn open<'a, T: Clone>(
    input: Input<'a>,
    folder: &mut os::Folder,
    out: &mut Out<'_, T>,
) -> Result<Stored<'a>, Notice> {
    // Standard input and pipes are read in their turn, as others may name them too.
    if input.source().is_stdin() {
        out.send();
    }
    let stored = match input.0 {
        Opening::Due(source) => match folder.open(source.name()) {
            Some(file) => Stored::of_file(source.clone(), file),
            None => Stored::open(source.clone()),
        }
        .map_err(|error| Notice::failure(&source, &error))?,
        Opening::Done(stored) => stored,
        Opening::Failed(notice) => return Err(notice),
    };
    if stored.is_live() {
        out.send();
        out.flush();
    }
    Ok(stored)
}

fn pass_on<T: Clone>(mut out: Out<'_, T>) -> ControlFlow<()> {
    out.send_if_first();
    if out.is_stopped() { Break(()) } else { Continue(()) }
}
