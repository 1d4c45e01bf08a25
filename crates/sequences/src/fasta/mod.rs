//! Reading FASTA and FASTQ, a piece at a time.

mod lines;
#[cfg(test)]
mod tests;

use std::io;

use memchr::{memchr, memchr3};

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

/// A longer record name is an error.
const MAX_NAME: usize = 64 << 10;

/// What is told of the records. Offsets count the bytes that the parser was fed.
pub trait Sink {
    /// A record begins at `at`. The [`name`] is at the start of `header`.
    fn begin(&mut self, at: u64, header: &[u8]);
    /// More of its sequence, without white space.
    fn letters(&mut self, letters: &[u8]);
    /// It is whole, and ends before `at`: in FASTQ with its quality, and in FASTA where the next one begins.
    fn end(&mut self, _at: u64) {}
}

/// The first word of a text that follows a `>` or an `@`.
pub fn name(header: &[u8]) -> &[u8] {
    let blanks = header.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0C')).count();
    header[blanks..].split(u8::is_ascii_whitespace).next().unwrap_or_default()
}

/// The start of a record.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    pub name: Vec<u8>,
    /// Where its sequence begins in all the text that was [`Joined`].
    pub start: u64,
}

/// The bare sequences with a newline before each, so that a pattern without one matches across line wraps and never
/// across records. Both lists may be emptied at any time.
#[derive(Default)]
pub struct Joined {
    pub text: Vec<u8>,
    pub records: Vec<Record>,
    written: u64,
}

impl Sink for Joined {
    fn begin(&mut self, _: u64, header: &[u8]) {
        self.letters(b"\n");
        self.records.push(Record { name: name(header).to_vec(), start: self.written });
    }

    fn letters(&mut self, letters: &[u8]) {
        self.text.extend_from_slice(letters);
        self.written += letters.len() as u64;
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Before the first record, or after a FASTQ record.
    #[default]
    Between,
    Name,
    Description,
    Sequence,
    Plus,
    Quality,
    /// After the plus line of an empty sequence, whose empty quality line may be left out.
    NoQuality,
    /// In a line of a list that has no header.
    Bare,
}

/// Tells a [`Sink`] the same, wherever the text is cut.
#[derive(Default)]
pub struct Parser {
    takes_bare_lines: bool,
    state: State,
    fastq: bool,
    /// Whether the sink has yet to hear of a record's end.
    open: bool,
    mid_line: bool,
    in_comment: bool,
    /// Whether the last byte was a CR, which an LF may complete.
    after_cr: bool,
    /// How much of a byte-order mark the last bytes were.
    half_mark: usize,
    /// Where a byte-order mark stood, if only comments have followed: there another file was joined on.
    seam: Option<u64>,
    /// The bytes and the lines that have been passed.
    offset: u64,
    lines: u64,
    /// Where the record began whose name is being read.
    began: u64,
    name: Vec<u8>,
    /// The letters of this record that have no quality yet.
    unrated: u64,
}

impl Parser {
    /// A parser to which a line without a header is a sequence too. Such a line keeps its white space.
    pub fn for_list() -> Self {
        Self { takes_bare_lines: true, ..Self::default() }
    }

    /// Parses the next piece of a file. What came before an error has been told.
    pub fn feed(&mut self, mut text: &[u8], sink: &mut impl Sink) -> io::Result<()> {
        while !text.is_empty() {
            let len = match self.take_plain_lines(text, sink) {
                0 => self.step(text, sink)?,
                len => len,
            };
            (text, self.offset) = (&text[len..], self.offset + len as u64);
            if self.state == State::Between && !self.after_cr {
                self.close(self.offset, sink);
            }
        }
        Ok(())
    }

    /// Ends the file.
    pub fn finish(&mut self, sink: &mut impl Sink) -> io::Result<()> {
        self.take_half_mark(sink)?;
        if self.mid_line {
            self.end_line(sink);
        }
        if self.fastq && !matches!(self.state, State::Between | State::NoQuality) {
            return Err(io::Error::other("the last FASTQ record is cut off"));
        }
        self.close(self.offset, sink);
        Ok(())
    }

    /// Takes a line end, a byte of a byte-order mark, or the text up to the next of them. Returns its length.
    fn step(&mut self, text: &[u8], sink: &mut impl Sink) -> io::Result<usize> {
        if std::mem::take(&mut self.after_cr) {
            return Ok(usize::from(text[0] == b'\n'));
        }
        if text[0] == UTF8_MARK[self.half_mark] && !matches!(self.state, State::Name | State::Description) {
            self.half_mark = (self.half_mark + 1) % UTF8_MARK.len();
            if self.half_mark == 0 {
                self.seam.get_or_insert(self.offset + 1 - UTF8_MARK.len() as u64);
                if self.mid_line {
                    self.end_line(sink);
                }
            }
            return Ok(1);
        }
        if self.half_mark > 0 {
            return self.take_half_mark(sink).map(|()| 0);
        }
        if matches!(text[0], b'\n' | b'\r') {
            (self.after_cr, self.lines) = (text[0] == b'\r', self.lines + 1);
            self.end_line(sink);
            return Ok(1);
        }
        let mut len = memchr3(b'\n', b'\r', UTF8_MARK[0], &text[1..]).map_or(text.len(), |at| at + 1);
        if self.state == State::Sequence && !self.fastq && !self.in_comment {
            // A header follows at once where a file without a final newline has another joined on.
            self.mid_line &= text[0] != b'>';
            len = memchr(b'>', &text[1..len]).map_or(len, |at| at + 1);
        }
        self.take(&text[..len], self.offset, sink).map(|()| len)
    }

    /// Takes what only began like a byte-order mark as ordinary text.
    fn take_half_mark(&mut self, sink: &mut impl Sink) -> io::Result<()> {
        match std::mem::take(&mut self.half_mark) {
            0 => Ok(()),
            len => self.take(&UTF8_MARK[..len], self.offset - len as u64, sink),
        }
    }

    /// Acts on the first byte of a line at `at`, and returns whether it is a marker.
    fn begin_line(&mut self, first: u8, at: u64, sink: &mut impl Sink) -> io::Result<bool> {
        if self.state == State::NoQuality {
            self.close(at, sink);
            self.state = State::Between;
        }
        let in_fasta = self.state == State::Sequence && !self.fastq;
        let between = self.state == State::Between;
        let at_top = between && (!self.fastq || self.seam.is_some());
        match first {
            b';' | b'#' if in_fasta || at_top => self.in_comment = true,
            b'>' | b'@' if between || in_fasta => {
                self.close(at, sink);
                (self.state, self.fastq, self.began, self.seam) = (State::Name, first == b'@', at, None);
            }
            b'>' | b'@' if self.state == State::Sequence => {
                return Err(self.error("the FASTQ record before this one has no quality"));
            }
            b'+' if self.state == State::Sequence && self.fastq => self.state = State::Plus,
            _ => {
                if at_top && self.takes_bare_lines {
                    self.begin(State::Bare, at, b"", sink);
                }
                self.seam = None;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes a part of a line, which is not empty.
    fn take(&mut self, mut part: &[u8], at: u64, sink: &mut impl Sink) -> io::Result<()> {
        if !std::mem::replace(&mut self.mid_line, true) && self.begin_line(part[0], at, sink)? {
            part = &part[1..];
        }
        match self.state {
            _ if self.in_comment => {}
            State::Sequence => {
                for letters in lines::words(part) {
                    sink.letters(letters);
                    self.unrated += letters.len() as u64;
                }
            }
            State::Quality => {
                let unrated =
                    self.unrated.checked_sub(lines::words(part).map(|word| word.len() as u64).sum());
                self.unrated =
                    unrated.ok_or_else(|| self.error("the quality is not as long as the sequence"))?;
            }
            State::Name => {
                let part = if self.name.is_empty() { part.trim_ascii_start() } else { part };
                let len = part.iter().position(u8::is_ascii_whitespace);
                self.name.extend_from_slice(&part[..len.unwrap_or(part.len())]);
                self.state = if len.is_some() { State::Description } else { State::Name };
                if self.name.len() > MAX_NAME {
                    return Err(self.error("the record's name is longer than the limit of 64 KiB"));
                }
            }
            State::Bare => sink.letters(part),
            State::Between if !part.trim_ascii().is_empty() => {
                return Err(self.error("not FASTA or FASTQ: a record should begin here, with > or @"));
            }
            State::Between | State::Description | State::Plus | State::NoQuality => {}
        }
        Ok(())
    }

    fn end_line(&mut self, sink: &mut impl Sink) {
        (self.mid_line, self.in_comment) = (false, false);
        match self.state {
            State::Name | State::Description => {
                let name = std::mem::take(&mut self.name);
                self.begin(State::Sequence, self.began, &name, sink);
            }
            State::Plus => self.state = if self.unrated == 0 { State::NoQuality } else { State::Quality },
            State::Quality if self.unrated > 0 => {}
            State::Quality | State::NoQuality | State::Bare => self.state = State::Between,
            State::Between | State::Sequence => {}
        }
    }

    fn begin(&mut self, state: State, at: u64, header: &[u8], sink: &mut impl Sink) {
        (self.state, self.open, self.unrated) = (state, true, 0);
        sink.begin(at, header);
    }

    fn close(&mut self, at: u64, sink: &mut impl Sink) {
        if std::mem::take(&mut self.open) {
            sink.end(self.seam.unwrap_or(at));
        }
    }

    fn error(&self, cause: &str) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, format!("line {}: {cause}", self.lines + 1))
    }
}
