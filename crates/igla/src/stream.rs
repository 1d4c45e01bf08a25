//! Searching text that comes in pieces.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::io::{self, ErrorKind, Read};
use std::ops::{ControlFlow, Range};

use crate::select::Choice;
use crate::{Match, Matcher, Matches};

/// How much of a chunk is copied and searched at a time.
const PIECE: usize = 64 << 10;

/// An occurrence in a stream. Its offsets are bytes from the stream's beginning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StreamMatch {
    pattern: usize,
    start: u64,
    end: u64,
}

impl StreamMatch {
    /// The pattern's place in the list, from 0. Of patterns that are equal, the first is named.
    #[inline]
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(&self) -> u64 {
        self.end
    }
}

/// A stretch of a stream whose matches are final.
pub(crate) struct Stretch<'a, 'm> {
    pub text: &'m [u8],
    /// Where in the stream `text` begins.
    pub base: u64,
    pub starts: Range<usize>,
    pub matches: &'a mut Matches<'m>,
}

/// The recent text of a stream.
pub(crate) struct Window {
    matcher: Matcher,
    choice: Choice,
    buffer: Vec<u8>,
    base: u64,
    /// The first start in the buffer that has not been decided.
    next: usize,
    /// How much of the buffer is not needed any more.
    spent: usize,
    /// How many bytes must wait before a search is tried without a byte that makes them final.
    due: usize,
}

impl Window {
    pub(crate) fn new(matcher: &Matcher, choice: Choice) -> Self {
        Self {
            matcher: matcher.clone(),
            choice,
            buffer: Vec::new(),
            base: 0,
            next: 0,
            spent: 0,
            due: 2 * matcher.longest(),
        }
    }

    /// `visit` must take all of a stretch's matches.
    pub(crate) fn push<E>(
        &mut self,
        chunk: &[u8],
        mut visit: impl FnMut(Stretch) -> Result<(), E>,
    ) -> Result<(), E> {
        let context = self.matcher.context_len();
        for piece in chunk.chunks(PIECE) {
            if self.spent >= self.buffer.len() / 2 {
                let spent = std::mem::take(&mut self.spent);
                self.buffer.drain(..spent);
                (self.base, self.next) = (self.base + spent as u64, self.next - spent);
            }
            self.buffer.extend_from_slice(piece);
            let (length, foreign) = (self.buffer.len(), self.matcher.parts.foreign());
            let after = piece.iter().rev().take(context).position(|&byte| foreign[usize::from(byte)]);
            match after {
                Some(after) => self.decide(length - after, length - after, &mut visit)?,
                None if length - self.next >= self.due => {
                    let end = self.matcher.settled_in(&self.buffer);
                    // Waiting for as many starts as there is context keeps tiny chunks linear.
                    self.due = 2 * (length - end.max(self.next));
                    if end > self.next {
                        self.decide(end, length, &mut visit)?
                    }
                }
                None => {}
            }
        }
        Ok(())
    }

    pub(crate) fn finish<E>(mut self, mut visit: impl FnMut(Stretch) -> Result<(), E>) -> Result<(), E> {
        self.decide(self.buffer.len(), self.buffer.len(), &mut visit)
    }

    /// Decides the starts before `end` from the first `length` bytes.
    fn decide<E>(
        &mut self,
        end: usize,
        length: usize,
        visit: &mut impl FnMut(Stretch) -> Result<(), E>,
    ) -> Result<(), E> {
        let (text, starts) = (&self.buffer[..length], self.next..end);
        let mut matches = Matches::new(&self.matcher.parts, text, starts.clone(), self.choice);
        visit(Stretch { text, base: self.base, starts, matches: &mut matches })?;
        self.next = matches.resume_at();
        self.spent = self.matcher.context_start(text, self.next).unwrap_or(0);
        Ok(())
    }
}

/// A search of text that is pushed in chunks of any size. It finds what [`Matcher::find_iter`] would find in the
/// whole text, in memory that depends only on the longest pattern.
///
/// A match is reported once the text after it cannot change it: at the next ASCII byte that is in no pattern (so at
/// the end of a line, as a rule), and at the latest after twice [`Matcher::context_len`] bytes.
///
/// ```
/// let mut stream = igla::Matcher::new(["needle"])?.stream();
/// let mut starts = Vec::new();
/// stream.push(b"a nee", |found| starts.push(found.start()));
/// stream.push(b"dle", |found| starts.push(found.start()));
/// stream.finish(|found| starts.push(found.start()));
/// assert_eq!(starts, [2]);
/// # Ok::<(), igla::Error>(())
/// ```
pub struct Stream(Window);

fn report<B>(stretch: Stretch, found: &mut impl FnMut(StreamMatch) -> ControlFlow<B>) -> Result<(), B> {
    for Match { pattern, start, end } in stretch.matches {
        let (start, end) = (stretch.base + start as u64, stretch.base + end as u64);
        if let ControlFlow::Break(reason) = found(StreamMatch { pattern, start, end }) {
            return Err(reason);
        }
    }
    Ok(())
}

fn to_the_end(mut found: impl FnMut(StreamMatch)) -> impl FnMut(StreamMatch) -> ControlFlow<Infallible> {
    move |each| {
        found(each);
        ControlFlow::Continue(())
    }
}

impl Stream {
    /// Adds text, and reports the matches that have become final.
    pub fn push(&mut self, chunk: &[u8], found: impl FnMut(StreamMatch)) {
        let mut found = to_the_end(found);
        let Ok(()) = self.0.push(chunk, |stretch| report(stretch, &mut found));
    }

    /// Ends the text, and reports the remaining matches.
    pub fn finish(self, found: impl FnMut(StreamMatch)) {
        let ControlFlow::Continue(()) = self.try_finish(to_the_end(found));
    }

    /// [`push`](Self::push) that `found` can stop. The stream is given back unless it does.
    ///
    /// ```
    /// use std::ops::ControlFlow::{self, Break};
    ///
    /// fn first(matcher: &igla::Matcher, chunks: &[&str]) -> ControlFlow<u64> {
    ///     let mut stream = matcher.stream();
    ///     for chunk in chunks {
    ///         stream = stream.try_push(chunk.as_bytes(), |m| Break(m.start()))?;
    ///     }
    ///     stream.try_finish(|m| Break(m.start()))
    /// }
    /// assert_eq!(first(&igla::Matcher::new(["needle"])?, &["a nee", "dle, a needle"]), Break(2));
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn try_push<B>(
        mut self,
        chunk: &[u8],
        mut found: impl FnMut(StreamMatch) -> ControlFlow<B>,
    ) -> ControlFlow<B, Self> {
        match self.0.push(chunk, |stretch| report(stretch, &mut found)) {
            Ok(()) => ControlFlow::Continue(self),
            Err(reason) => ControlFlow::Break(reason),
        }
    }

    /// [`finish`](Self::finish) that `found` can stop.
    pub fn try_finish<B>(self, mut found: impl FnMut(StreamMatch) -> ControlFlow<B>) -> ControlFlow<B> {
        self.0
            .finish(|stretch| report(stretch, &mut found))
            .map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }

    /// An offset before which no further match will start.
    pub fn settled(&self) -> u64 {
        self.0.base + self.0.next as u64
    }
}

impl std::fmt::Debug for Stream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("settled", &self.settled()).finish_non_exhaustive()
    }
}

impl Matcher {
    /// Starts a search of text that comes in chunks.
    pub fn stream(&self) -> Stream {
        Stream(Window::new(self, self.choice))
    }

    /// A stream that reports only the longest match at each start, whatever the matcher's rule. These cover all that
    /// any occurrence covers, however many there are, so they tell what to mask or to highlight.
    ///
    /// ```
    /// let mut stream = igla::Matcher::new(["a", "ab", "bc"])?.cover_stream();
    /// let mut covered = Vec::new();
    /// stream.push(b"abc\n", |found| covered.push(found.start()..found.end()));
    /// assert_eq!(covered, [0..2, 1..3]);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn cover_stream(&self) -> Stream {
        Stream(Window::new(self, Choice::Cover))
    }

    /// The matches in all that a reader yields. If reading fails, the matches that were final come first, and the
    /// error is the last item.
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["b"])?;
    /// let starts: Result<Vec<_>, _> = matcher.find_in_reader(&b"abab"[..]).map(|m| m.map(|m| m.start())).collect();
    /// assert_eq!(starts?, [1, 3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_in_reader<R: Read>(
        &self,
        mut reader: R,
    ) -> impl Iterator<Item = io::Result<StreamMatch>> + use<R> {
        let (mut stream, mut ready) = (Some(self.stream()), VecDeque::new());
        let (mut buffer, mut unsearched) = (vec![0; PIECE], 0..0);
        std::iter::from_fn(move || {
            while ready.is_empty() {
                let open = stream.as_mut()?;
                if !unsearched.is_empty() {
                    // A little at a time, since its matches wait in memory.
                    let piece = unsearched.start..unsearched.end.min(unsearched.start + PIECE / 8);
                    unsearched.start = piece.end;
                    open.push(&buffer[piece], |found| ready.push_back(found));
                    continue;
                }
                match reader.read(&mut buffer) {
                    Ok(0) => stream.take()?.finish(|found| ready.push_back(found)),
                    Ok(length) => unsearched = 0..length,
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return stream.take().map(|_| Err(error)),
                }
            }
            ready.pop_front().map(Ok)
        })
    }
}
