//! An input that is read from start to end.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use super::content::{BLOCK, Content};
use super::{Compression, Decoding, Input, Opening, Stored};
use crate::cause::refuse;
use crate::encoding::guess::{self, Purpose, first_unusual};
use crate::encoding::{Decoder, Encoding, Offsets};
use crate::{Cause, Files, Notice, Source};

/// A piece of the text of a [`Reader`].
pub struct Block<'a> {
    /// The text. A block that was not decoded may end inside a character.
    pub text: &'a [u8],
    /// If it was decoded: the stored width for each byte of `text`. See [`Decoder`].
    pub(super) widths: Option<&'a [u8]>,
    offsets: Offsets<'a>,
}

impl Block<'_> {
    /// Whether the text was decoded, and so is valid UTF-8.
    pub fn is_decoded(&self) -> bool {
        self.widths.is_some()
    }

    /// The offset in the file of a place in the text.
    #[inline]
    pub fn offset(&self, place: usize) -> u64 {
        self.offsets.of(place)
    }
}

pub(super) enum State {
    Plain,
    /// All was ASCII so far.
    Undecided,
    Decoding(Decoder),
}

/// The text of an input, unpacked and decoded, from start to end. It is read by `Read` or by blocks.
///
/// What is UTF-8 already, binary or of unknown encoding passes through untouched, so it may be invalid UTF-8. A
/// compressed file that is cut off gives what could be read, and then an error. Errors do not name the file.
pub struct Reader<'a> {
    pub(super) content: Content<'a>,
    pub(super) decoding: Decoding,
    pub(crate) purpose: Purpose,
    pub(super) alternatives: Vec<Encoding>,
    pub(crate) notices: Vec<Notice>,
    mark: Vec<u8>,
    pub(super) state: State,
    /// While the encoding is undecided, the last few bytes that were handed out. A guess needs the start of its word.
    pub(super) begun: Vec<u8>,
    /// The last decoded block, of which `Read` has handed out `served` bytes.
    text: Vec<u8>,
    widths: Vec<u8>,
    served: usize,
    /// The stored length of the blocks so far.
    passed: u64,
    /// The stored bytes of what `Read` has decoded, if they are wanted.
    pub(crate) kept: Option<Vec<u8>>,
}

impl Files {
    /// Opens one input to be read, as a search would read it. An archive or a document is not looked into.
    ///
    /// # Errors
    /// When it cannot be opened, or is in UTF-32.
    pub fn open<'a>(&self, input: impl Into<Input<'a>>) -> io::Result<Reader<'a>> {
        let stored = match input.into().0 {
            Opening::Due(source) => Stored::open(source)?,
            Opening::Done(stored) => stored,
            Opening::Failed(notice) => {
                return Err(notice.cause().error(notice.error_kind(), notice.message()));
            }
        };
        let mut reader = Reader::unread(Arc::new(stored), self);
        reader.read_head().map(|()| reader)
    }
}

impl<'a> Reader<'a> {
    /// A reader whose start is not looked at.
    pub(crate) fn unread(stored: Arc<Stored<'a>>, files: &Files) -> Self {
        let files = if stored.is_extracted { &Files::default().raw() } else { files };
        let state = match files.decoding {
            Decoding::Guess | Decoding::Utf8Or(_) => State::Undecided,
            Decoding::Named(encoding) => State::reading(encoding),
            Decoding::Raw | Decoding::Bytes | Decoding::Marked => State::Plain,
        };
        let (purpose, alternatives, notices, mark, text, widths, served, passed, kept) = Default::default();
        let begun = stored.since_multiple_of(guess::PIECE);
        let (content, decoding) = (Content::new(stored, files), files.decoding);
        Self {
            content,
            decoding,
            purpose,
            alternatives,
            notices,
            mark,
            state,
            begun,
            text,
            widths,
            served,
            passed,
            kept,
        }
    }

    /// Acts on the byte-order mark. After an error the input can still be read, as bytes.
    pub(crate) fn read_head(&mut self) -> io::Result<()> {
        if matches!(self.decoding, Decoding::Raw | Decoding::Bytes) {
            return Ok(());
        }
        while guess::mark_needs_more(self.content.ahead()) && self.content.look_further() {}
        let head = self.content.ahead();
        let undecided = matches!(self.state, State::Undecided);
        if guess::is_utf32(head) {
            refuse!("UTF-32 is not supported; convert it with `iconv -f UTF-32 -t UTF-8`");
        } else if let Some((encoding, len)) = Encoding::for_mark(head) {
            self.mark = self.content.consume(len).to_vec();
            self.state = State::reading(encoding);
        } else if let Some(encoding) = guess::unmarked(head) {
            if undecided {
                self.adopt(vec![encoding]);
            } else if self.decoding == Decoding::Marked {
                self.remark(Cause::LooksLike(encoding), format!("looks like {encoding}"));
            }
        }
        Ok(())
    }

    /// Whether a file that begins with `head` is read just as it is stored, as far as its start can
    /// tell. Searches use positioned reads for such files.
    pub(crate) fn begins_plainly(head: &[u8], files: &Files) -> bool {
        let compressed = files.decompresses() && Compression::detect(head).is_some();
        let special = || {
            Encoding::for_mark(head).is_some_and(|(encoding, _)| encoding != Encoding::UTF_8)
                || guess::is_utf32(head)
        };
        match files.decoding {
            Decoding::Raw => true,
            Decoding::Bytes => !compressed,
            Decoding::Named(encoding) if encoding != Encoding::UTF_8 => false,
            _ => !compressed && !special() && guess::unmarked(head).is_none(),
        }
    }

    /// What has been read ahead. Just after opening, that is the start of the content.
    pub(crate) fn head(&self) -> &[u8] {
        self.content.ahead()
    }

    pub(crate) fn remark(&mut self, cause: Cause, message: String) {
        self.notices.push(Notice::remark(self.source(), message).because(cause));
    }

    /// Takes out what there is to say of the text so far.
    pub fn notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    /// What is being read.
    pub fn source(&self) -> &Source {
        self.content.stored.source()
    }

    /// How many bytes of the file have been read since this was last asked.
    pub fn progress(&self) -> u64 {
        self.content.stored.progress()
    }

    /// A function that ends the text, for another thread to call while this one may be waiting for a pipe.
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<'a> {
        let stored = self.content.stored.clone();
        move || stored.abandon()
    }

    /// Whether a read would return without waiting longer than `patience` for a pipe's writer.
    pub fn is_ready(&self, patience: Duration) -> bool {
        let fed = self.state.pending();
        self.served < self.text.len() || self.content.ahead().len() > fed || self.content.is_ready(patience)
    }

    /// Whether the input is being decompressed.
    pub fn is_compressed(&self) -> bool {
        self.content.compression.is_some()
    }

    /// The byte-order mark that was taken off the start. Offsets in the file count it.
    pub fn mark(&self) -> &[u8] {
        &self.mark
    }

    /// The encoding being decoded. Under a guess it can turn from `None` to `Some` at any block.
    pub fn encoding(&self) -> Option<Encoding> {
        match &self.state {
            State::Decoding(decoder) => Some(decoder.encoding()),
            _ => None,
        }
    }

    /// The other encodings that the text may be in, if its own was guessed.
    pub(crate) fn alternatives(&self) -> &[Encoding] {
        &self.alternatives
    }

    /// The next piece, or `None` at the end. A live pipe is waited for only when nothing is at hand.
    ///
    /// # Errors
    /// When the input cannot be read or unpacked any further.
    pub fn next_block(&mut self) -> io::Result<Option<Block<'_>>> {
        let Some((len, decoded)) = self.advance()? else { return Ok(None) };
        let (stored, offsets) =
            (self.content.consume(len), Offsets::new(&self.widths, self.mark.len() as u64 + self.passed));
        (self.served, self.passed) = (self.text.len(), self.passed + len as u64);
        guess::pass(&mut self.begun, stored);
        let text = if decoded { &self.text } else { stored };
        Ok(Some(Block { text, widths: decoded.then_some(&self.widths), offsets }))
    }

    /// Like `Read::read`, and also returns the widths of the bytes read if they were decoded.
    pub(crate) fn read_with_widths(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<&[u8]>)> {
        if matches!(self.state, State::Plain) {
            return Ok((self.content.read(buffer)?, None));
        }
        if matches!(self.state, State::Undecided) && self.content.ahead().is_empty() {
            // ASCII needs no decoding, so it is read straight into its place.
            let len = self.content.read(buffer)?;
            if first_unusual(&buffer[..len]).is_none() {
                guess::pass(&mut self.begun, &buffer[..len]);
                return Ok((len, None));
            }
            self.content.put_back(&buffer[..len]);
        }
        if self.served == self.text.len() {
            match self.advance()? {
                None => return Ok((0, None)),
                Some((len, true)) => {
                    let stored = self.content.consume(len);
                    self.kept.iter_mut().for_each(|kept| kept.extend_from_slice(stored));
                }
                Some((len, false)) => {
                    let len = len.min(buffer.len());
                    let len = self.content.read(&mut buffer[..len])?;
                    guess::pass(&mut self.begun, &buffer[..len]);
                    return Ok((len, None));
                }
            }
        }
        let part = self.served..self.text.len().min(self.served + buffer.len());
        buffer[..part.len()].copy_from_slice(&self.text[part.clone()]);
        self.served = part.end;
        Ok((part.len(), Some(&self.widths[part])))
    }

    /// Prepares the next block. Returns its stored length, and whether it was decoded into `text`.
    fn advance(&mut self) -> io::Result<Option<(usize, bool)>> {
        self.served = 0;
        self.text.clear();
        self.widths.clear();
        loop {
            let fed = self.state.pending();
            if self.content.ahead().len() == fed {
                self.content.look_further();
            }
            let (ahead, ended) = (self.content.ahead(), self.content.is_ended());
            if ahead.is_empty() {
                return self.content.take_error().map(|()| None);
            }
            match &mut self.state {
                State::Plain => return Ok(Some((ahead.len(), false))),
                State::Undecided if first_unusual(ahead).is_none() => return Ok(Some((ahead.len(), false))),
                State::Undecided => self.decide(),
                State::Decoding(decoder) => {
                    let end = ahead.len().min(fed + BLOCK);
                    let last = ended && end == ahead.len();
                    decoder.decode(&ahead[fed..end], last, &mut self.text, &mut self.widths);
                    let len = if last { end } else { end - decoder.pending() };
                    if last {
                        self.state = State::reading(decoder.encoding());
                    }
                    if last && self.text.is_empty() {
                        // Only an escape sequence of ISO-2022-JP was left.
                        self.content.consume(len);
                    } else if !self.text.is_empty() {
                        return Ok(Some((len, true)));
                    }
                }
            }
        }
    }
}

impl State {
    /// How many of the bytes ahead the decoder has seen already.
    fn pending(&self) -> usize {
        if let Self::Decoding(decoder) = self { decoder.pending() } else { 0 }
    }

    pub(super) fn reading(encoding: Encoding) -> Self {
        if encoding == Encoding::UTF_8 { Self::Plain } else { Self::Decoding(Decoder::new(encoding)) }
    }
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_with_widths(buffer).map(|(len, _)| len)
    }
}
