//! Reading FASTA and FASTQ, a piece at a time.

use std::io;

use memchr::memchr2;

/// A longer record name is an error.
const MAX_NAME: usize = 64 << 10;

/// The start of a record.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    /// The header up to its first white space.
    pub name: Vec<u8>,
    /// Where its sequence begins in the parser's output.
    pub start: u64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Before the first record, or after a FASTQ record.
    #[default]
    Between,
    Name,
    Description,
    Sequence,
    /// A line that is skipped, after which the sequence goes on.
    Comment,
    Plus,
    Quality,
}

/// Turns records into their bare sequences, with a newline before each, so that a pattern without
/// one matches across line wraps and never across records.
#[derive(Default)]
pub struct Parser {
    state: State,
    fastq: bool,
    mid_line: bool,
    /// Whether the last byte was a CR, which an LF may complete.
    after_cr: bool,
    /// The lines that have ended.
    lines: u64,
    name: Vec<u8>,
    written: u64,
    /// The letters of this record that have no quality yet.
    unrated: u64,
}

impl Parser {
    /// Parses the next piece of a file. What came before an error has been appended.
    pub fn feed(&mut self, mut text: &[u8], out: &mut Vec<u8>, records: &mut Vec<Record>) -> io::Result<()> {
        while !text.is_empty() {
            if std::mem::take(&mut self.after_cr) && text[0] == b'\n' {
                text = &text[1..];
                continue;
            }
            let newline = memchr2(b'\n', b'\r', text);
            self.after_cr = newline.is_some_and(|at| text[at] == b'\r');
            let mut part = &text[..newline.unwrap_or(text.len())];
            text = &text[newline.map_or(text.len(), |at| at + 1)..];
            if !self.mid_line && !part.is_empty() {
                part = self.begin_line(part);
                self.mid_line = true;
            }
            self.take(part, out)?;
            if newline.is_some() {
                self.end_line(out, records);
            }
        }
        Ok(())
    }

    /// Ends the file.
    pub fn finish(&mut self, out: &mut Vec<u8>, records: &mut Vec<Record>) -> io::Result<()> {
        let state = self.state;
        if self.mid_line {
            self.end_line(out, records);
        }
        let whole = self.state == State::Between
            || (matches!(state, State::Plus | State::Quality) && self.unrated == 0);
        if self.fastq && !whole { Err(io::Error::other("the last FASTQ record is cut off")) } else { Ok(()) }
    }

    /// Acts on a line's first byte, and returns the line without it if it was a marker.
    fn begin_line<'a>(&mut self, line: &'a [u8]) -> &'a [u8] {
        match (self.state, line[0], self.fastq) {
            (State::Between, b'>' | b'@', _) | (State::Sequence, b'>', false) => {
                (self.state, self.fastq) = (State::Name, line[0] == b'@');
            }
            (State::Sequence, b'+', true) => self.state = State::Plus,
            (State::Sequence, b';', false) => self.state = State::Comment,
            _ => return line,
        }
        &line[1..]
    }

    fn take(&mut self, part: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
        match self.state {
            State::Sequence => {
                let before = out.len();
                if is_solid(part) {
                    out.extend_from_slice(part);
                } else {
                    out.extend(part.iter().filter(|&&byte| byte > b' '));
                }
                self.written += (out.len() - before) as u64;
                self.unrated += (out.len() - before) as u64;
            }
            State::Quality => {
                let rated = part.iter().filter(|&&byte| byte > b' ').count() as u64;
                let unrated = self.unrated.checked_sub(rated);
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
            State::Between if !part.trim_ascii().is_empty() => {
                return Err(self.error("not FASTA or FASTQ: a record should begin here, with > or @"));
            }
            State::Between | State::Description | State::Comment | State::Plus => {}
        }
        Ok(())
    }

    fn end_line(&mut self, out: &mut Vec<u8>, records: &mut Vec<Record>) {
        (self.lines, self.mid_line) = (self.lines + 1, false);
        self.state = match self.state {
            State::Name | State::Description => {
                out.push(b'\n');
                (self.written, self.unrated) = (self.written + 1, 0);
                records.push(Record { name: std::mem::take(&mut self.name), start: self.written });
                State::Sequence
            }
            State::Plus | State::Quality if self.unrated == 0 => State::Between,
            State::Plus => State::Quality,
            State::Comment => State::Sequence,
            state => state,
        };
    }

    fn error(&self, cause: &str) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, format!("line {}: {cause}", self.lines + 1))
    }
}

/// Whether there is no white space or control character, in a form that compiles to vector code.
fn is_solid(line: &[u8]) -> bool {
    let (blocks, rest) = line.as_chunks::<16>();
    let solid = |bytes: &[u8]| bytes.iter().fold(true, |solid, &byte| solid & (byte > b' '));
    blocks.iter().all(|block| solid(block))
        && line.last_chunk::<16>().map_or_else(|| solid(rest), |end| solid(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The records as `name=sequence`, or the error, which must not depend on where the text is cut.
    fn parse(text: &str) -> Result<String, String> {
        let at_cut = |cut| -> io::Result<String> {
            let (mut parser, mut out, mut records) = (Parser::default(), Vec::new(), Vec::new());
            parser.feed(&text.as_bytes()[..cut], &mut out, &mut records)?;
            parser.feed(&text.as_bytes()[cut..], &mut out, &mut records)?;
            parser.finish(&mut out, &mut records)?;
            let sequence = |start: u64| out[start as usize..].split(|&byte| byte == b'\n').next().unwrap();
            Ok(records
                .iter()
                .map(|r| format!("{}={} ", r.name.escape_ascii(), sequence(r.start).escape_ascii()))
                .collect())
        };
        let whole = at_cut(0).map_err(|error| error.to_string());
        (1..=text.len())
            .for_each(|cut| assert_eq!(at_cut(cut).map_err(|error| error.to_string()), whole, "{cut}"));
        whole
    }

    #[test]
    fn fasta_loses_its_wraps_comments_and_descriptions() {
        assert_eq!(parse("\n>a one\r\nAC\r\n;note\nG T\n\n>b\r> c\tx\nTT").unwrap(), "a=ACGT b= c=TT ");
    }

    #[test]
    fn fastq_quality_may_look_like_a_header() {
        assert_eq!(parse("@a\nAC\nGT\n+a\n@>\n+I\n@b\n\n+\n\n@c\nA\n+\n@").unwrap(), "a=ACGT b= c=A ");
    }

    #[test]
    fn damage_is_named() {
        assert!(parse("ACGT\n").unwrap_err().starts_with("line 1: not FASTA"));
        assert!(parse("@a\nAC\n+\nIII\n").unwrap_err().starts_with("line 4: the quality"));
        for cut_off in ["@a", "@a\nAC\n", "@a\nAC\n+\nI"] {
            assert!(parse(cut_off).unwrap_err().contains("cut off"));
        }
    }
}
