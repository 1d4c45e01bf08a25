//! Reading an input as text: stored bytes → decompress → decode → UTF-8.
//!
//! Text that is UTF-8 already, binary or of unknown encoding passes through untouched, so it may
//! be invalid UTF-8. A compressed file that is cut off gives what could be read, and then an error.
//! Errors do not name the file.

mod archive;
mod choice;
mod compression;
mod content;
mod file;
mod text;
mod unpack;

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use crate::encoding::Encoding;

use igla::Matcher;
use igla_documents::Extractor;

use crate::encoding::Decoder;
use crate::encoding::guess::{self, first_unusual};
use crate::pool::Threads;
use crate::walk::Names;
use crate::{Notice, Source};
pub use compression::Compression;
use content::{BLOCK, Content};
pub(crate) use file::Positioned;
pub use file::Stored;
pub use text::MappedText;
pub(crate) use unpack::unopened;
pub use unpack::unpack;

/// How stored bytes become text.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub decoding: Decoding,
    /// Whether what is compressed is left so.
    pub keeps_packed: bool,
    /// Whether the input is a list, whose encoding has a flag of its own.
    pub is_list: bool,
    /// Whether the input is to be written again, so that its stored bytes are needed beside its text.
    pub is_rewritten: bool,
    /// The patterns, as evidence of the encoding.
    pub sought: Option<Matcher>,
    /// Whether a zip or a tar is a folder, and which of its members are taken.
    pub archives: Option<Names>,
    /// What reads documents, if they are searched as their text.
    pub documents: Option<Extractor>,
    /// How many may unpack and search.
    pub threads: Threads,
}

impl Reading {
    pub fn new(decoding: Decoding) -> Self {
        Self { decoding, ..Self::default() }
    }

    fn decompresses(&self) -> bool {
        !self.keeps_packed && self.decoding != Decoding::Raw
    }
}

/// How to find an input's encoding. Except under `Raw`, a byte-order mark always settles it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Decoding {
    /// The bytes as they are stored, not even decompressed.
    Raw,
    /// The bytes as they are after decompression.
    Bytes,
    /// Decode only what has a byte-order mark.
    Marked,
    /// Guess the encoding of what is neither UTF-8 nor binary, and name it in a notice. The
    /// choice is made at the first byte that is not ASCII, however late that comes.
    #[default]
    Guess,
    /// Like `Guess`, with this encoding in place of the guess.
    Utf8Or(Encoding),
    /// Decode from this encoding.
    Named(Encoding),
}

/// A piece of an input.
pub struct Block<'a> {
    /// The text. A block of plain UTF-8 may end inside a character.
    pub text: &'a [u8],
    /// The bytes that `text` was decoded from; the same as `text` if it was not decoded.
    pub stored: &'a [u8],
    /// If it was decoded: the stored width for each byte of `text`. See [`Decoder`].
    pub widths: Option<&'a [u8]>,
}

enum State {
    Plain,
    /// All was ASCII so far.
    Undecided,
    Decoding(Decoder),
}

/// An input being read from start to end. As a `Read` it gives the text.
pub struct Input {
    content: Content,
    decoding: Decoding,
    /// The flag that a guess tells the user to settle it with.
    flag: &'static str,
    sought: Option<Matcher>,
    /// The other encodings that a guess found plausible.
    rivals: Vec<Encoding>,
    notices: Vec<Notice>,
    mark: Vec<u8>,
    state: State,
    /// The last decoded block, of which `Read` has handed out `served` bytes.
    text: Vec<u8>,
    widths: Vec<u8>,
    served: usize,
    /// The stored bytes of what `Read` has decoded, if they are wanted.
    pub(crate) kept: Option<Vec<u8>>,
}

impl Input {
    /// Opens `source`, and reads enough to know its compression and byte-order mark.
    pub fn open(source: &Source, reading: &Reading) -> io::Result<Self> {
        Self::new(Arc::new(Stored::open(source.clone())?), reading)
    }

    /// Like [`open`](Self::open) for what is open already.
    pub fn new(stored: Arc<Stored>, reading: &Reading) -> io::Result<Self> {
        let mut input = Self::unread(stored, reading);
        input.read_head()?;
        Ok(input)
    }

    /// An input whose start is not looked at.
    pub(crate) fn unread(stored: Arc<Stored>, reading: &Reading) -> Self {
        let extracted = Reading::new(Decoding::Raw);
        let reading = if stored.is_extracted { &extracted } else { reading };
        let state = match reading.decoding {
            Decoding::Guess | Decoding::Utf8Or(_) => State::Undecided,
            Decoding::Named(encoding) => State::reading(encoding),
            Decoding::Raw | Decoding::Bytes | Decoding::Marked => State::Plain,
        };
        Self {
            content: Content::new(stored, reading),
            decoding: reading.decoding,
            flag: if reading.is_list { "--list-encoding" } else { "--encoding" },
            notices: Vec::new(),
            mark: Vec::new(),
            state,
            text: Vec::new(),
            widths: Vec::new(),
            served: 0,
            sought: reading.sought.clone(),
            rivals: Vec::new(),
            kept: reading.is_rewritten.then(Vec::new),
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
            const CAUSE: &str = "UTF-32 is not supported; convert it with `iconv -f UTF-32 -t UTF-8`";
            return Err(io::Error::new(io::ErrorKind::InvalidData, CAUSE));
        } else if let Some((encoding, len)) = Encoding::for_mark(head) {
            self.mark = self.content.consume(len).to_vec();
            self.state = State::reading(encoding);
        } else if let Some(encoding) = guess::unmarked(head) {
            if undecided {
                self.adopt(vec![encoding]);
            } else if self.decoding == Decoding::Marked {
                let name = encoding.name();
                self.remark(format!("looks like {name}; to read it so, pass --encoding {name}"));
            }
        }
        Ok(())
    }

    /// Whether a file that begins with `head` is read just as it is stored, as far as its start can
    /// tell. Searches use positioned reads for such files.
    pub(crate) fn begins_plainly(head: &[u8], reading: &Reading) -> bool {
        let compressed = reading.decompresses() && Compression::detect(head).is_some();
        let special = || {
            Encoding::for_mark(head).is_some_and(|(encoding, _)| encoding != Encoding::UTF_8)
                || guess::is_utf32(head)
        };
        match reading.decoding {
            Decoding::Raw => true,
            Decoding::Bytes => !compressed,
            Decoding::Named(encoding) if encoding != Encoding::UTF_8 => false,
            _ => !compressed && !special() && guess::unmarked(head).is_none(),
        }
    }

    /// For an input that has just been opened: the remark that it is an archive or a document, searched as it is.
    pub fn unopened(&self, reading: &Reading) -> Option<Notice> {
        unopened(self.stored().source(), self.content.ahead(), reading)
            .filter(|_| !self.stored().is_extracted)
    }

    pub(crate) fn remark(&mut self, message: String) {
        self.notices.push(Notice::remark(self.content.stored.source(), message));
    }

    /// Takes out what there is to say of the text so far.
    pub fn notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    /// The file underneath: its size, its position (for progress) and whether it is a live pipe.
    pub fn stored(&self) -> &Arc<Stored> {
        &self.content.stored
    }

    /// Whether a read would return without waiting longer than `patience` for a pipe's writer.
    pub fn is_ready(&self, patience: Duration) -> bool {
        let fed = self.state.pending();
        self.served < self.text.len() || self.content.ahead().len() > fed || self.content.is_ready(patience)
    }

    /// The format, if the input is being decompressed.
    pub fn compression(&self) -> Option<Compression> {
        self.content.compression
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
    pub fn rivals(&self) -> &[Encoding] {
        &self.rivals
    }

    /// The next piece, or `None` at the end. A live pipe is waited for only when nothing is at hand.
    pub fn next_block(&mut self) -> io::Result<Option<Block<'_>>> {
        let Some((len, decoded)) = self.advance()? else { return Ok(None) };
        let stored = self.content.consume(len);
        self.served = self.text.len();
        Ok(Some(match decoded {
            true => Block { text: &self.text, stored, widths: Some(&self.widths) },
            false => Block { text: stored, stored, widths: None },
        }))
    }

    /// Like `Read::read`, and also returns the widths of the bytes read if they were decoded.
    pub fn read_mapped(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<&[u8]>)> {
        if matches!(self.state, State::Plain) {
            return Ok((self.content.read(buffer)?, None));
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
                    return Ok((self.content.read(&mut buffer[..len])?, None));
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

    fn reading(encoding: Encoding) -> Self {
        if encoding == Encoding::UTF_8 { Self::Plain } else { Self::Decoding(Decoder::new(encoding)) }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_mapped(buffer).map(|(len, _)| len)
    }
}
