//! Reading an input as text: stored bytes → decompress → decode → UTF-8.
//!
//! ```ignore
//! let mut input = Input::open(&source, args.input.decoding(true))?;
//! let mut offset = input.mark().len() as u64;       // in the file, or in an archive's content
//! while let Some(block) = input.next_block()? {     // or `Read`, or `read_text`, or `read_mapped`
//!     search(block.text);
//!     offset += block.stored.len() as u64;
//! }
//! ```
//!
//! Text that is UTF-8 already, binary or of unknown encoding passes through untouched, so it may
//! be invalid UTF-8. An archive that is cut off gives what could be read, and then an error.
//! Errors do not name the file: pass them to [`messages::file_error`].

mod choice;
mod compression;
mod content;
mod decoder;
mod file;
mod guess;
mod text;
mod utf8;

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use encoding_rs::{Encoding, UTF_8};

use crate::messages;
use crate::walk::Source;
pub use compression::Compression;
use content::{BLOCK, Content};
pub use decoder::{Decoder, stored_len};
pub use file::Stored;
pub(crate) use file::identity;
pub(crate) use guess::{first_unusual, is_surely_utf8};
pub use text::MappedText;
pub use utf8::{UTF8_MARK, back_by_chars, count_chars, forward_by_chars, is_continuation, without_cut_end};

/// How to find an input's encoding. Except under `Raw`, a byte-order mark always settles it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoding {
    /// The bytes as they are stored, not even decompressed.
    Raw,
    /// The bytes as they are after decompression.
    Bytes,
    /// Decode only what has a byte-order mark.
    Marked,
    /// Guess the encoding of what is neither UTF-8 nor binary, and name it on standard error. The
    /// choice is made at the first byte that is not ASCII, however late that comes.
    Guess,
    /// Like `Guess`, with this encoding in place of the guess.
    Utf8Or(&'static Encoding),
    /// Decode from this encoding.
    Named(&'static Encoding),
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
    source: Source,
    content: Content,
    decoding: Decoding,
    /// The flag that a guess tells the user to settle it with.
    flag: &'static str,
    mark: Vec<u8>,
    state: State,
    /// The last decoded block, of which `Read` has handed out `served` bytes.
    text: Vec<u8>,
    widths: Vec<u8>,
    served: usize,
}

impl Input {
    /// Opens `source`, and reads enough to know its compression and byte-order mark.
    pub fn open(source: &Source, decoding: Decoding) -> io::Result<Self> {
        Self::new(source, Arc::new(Stored::open(source)?), decoding, true)
    }

    /// [`open`](Self::open) for a list of patterns.
    pub(crate) fn open_list(source: &Source, decoding: Decoding) -> io::Result<Self> {
        let mut input = Self::unread(source, Arc::new(Stored::open(source)?), decoding, true)?;
        input.flag = "--list-encoding";
        input.read_head()?;
        Ok(input)
    }

    /// Like [`open`](Self::open) for what is open already; archives are opened if `decompress`.
    pub fn new(
        source: &Source,
        stored: Arc<Stored>,
        decoding: Decoding,
        decompress: bool,
    ) -> io::Result<Self> {
        let mut input = Self::unread(source, stored, decoding, decompress)?;
        input.read_head()?;
        Ok(input)
    }

    /// An input whose start is not looked at.
    pub(crate) fn unread(
        source: &Source,
        stored: Arc<Stored>,
        decoding: Decoding,
        decompress: bool,
    ) -> io::Result<Self> {
        let state = match decoding {
            Decoding::Guess | Decoding::Utf8Or(_) => State::Undecided,
            Decoding::Named(encoding) => State::reading(encoding),
            Decoding::Raw | Decoding::Bytes | Decoding::Marked => State::Plain,
        };
        Ok(Self {
            source: source.clone(),
            content: Content::new(stored, decompress && decoding != Decoding::Raw)?,
            decoding,
            flag: "--encoding",
            mark: Vec::new(),
            state,
            text: Vec::new(),
            widths: Vec::new(),
            served: 0,
        })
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
        } else if let Some((encoding, len)) = Encoding::for_bom(head) {
            self.mark = self.content.consume(len).to_vec();
            self.state = State::reading(encoding);
        } else if let Some(encoding) = guess::unmarked_utf16(head) {
            if undecided {
                self.adopt(encoding);
            } else if self.decoding == Decoding::Marked {
                let (source, name) = (&self.source, encoding.name());
                messages::note(format_args!(
                    "{source}: looks like {name}; to read it so, pass --encoding {name}"
                ));
            }
        }
        Ok(())
    }

    /// Whether a file that begins with `head` is read just as it is stored, as far as its start can
    /// tell. Searches use positioned reads for such files.
    pub fn begins_plainly(head: &[u8], decoding: Decoding, decompress: bool) -> bool {
        let compressed = decompress && Compression::detect(head).is_some();
        let special = || {
            Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding != UTF_8) || guess::is_utf32(head)
        };
        match decoding {
            Decoding::Raw => true,
            Decoding::Bytes => !compressed,
            Decoding::Named(encoding) if encoding != UTF_8 => false,
            _ => !compressed && !special() && guess::unmarked_utf16(head).is_none(),
        }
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
    pub fn encoding(&self) -> Option<&'static Encoding> {
        match &self.state {
            State::Decoding(decoder) => Some(decoder.encoding()),
            _ => None,
        }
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
                Some((len, true)) => _ = self.content.consume(len),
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

    fn reading(encoding: &'static Encoding) -> Self {
        if encoding == UTF_8 { Self::Plain } else { Self::Decoding(Decoder::new(encoding)) }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_mapped(buffer).map(|(len, _)| len)
    }
}
