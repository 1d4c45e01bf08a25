//! The parser's short cut through whole lines that hold nothing odd, which is nearly all of any file.

use memchr::memchr2;

use super::{MAX_NAME, Parser, Sink, State};

/// The first character that is neither white space nor a control character.
const SOLID: u8 = b'!';
/// The first letter. Every marker comes before it.
const LETTER: u8 = b'A';

impl Parser {
    /// Does what its steps would do with the plain lines that `text` begins with, and returns their length.
    #[inline]
    pub(super) fn take_plain_lines(&mut self, text: &[u8], sink: &mut impl Sink) -> usize {
        if self.mid_line || self.after_cr || self.half_mark > 0 || self.seam.is_some() {
            return 0;
        }
        let mut rest = text;
        while let Some(after) = self.take_plain(rest, self.offset + (text.len() - rest.len()) as u64, sink) {
            rest = after;
        }
        text.len() - rest.len()
    }

    /// Takes a FASTQ record of four lines or one line of anything else, and returns what follows.
    #[inline]
    fn take_plain<'a>(&mut self, text: &'a [u8], at: u64, sink: &mut impl Sink) -> Option<&'a [u8]> {
        let end = |rest: &[u8]| at + (text.len() - rest.len()) as u64;
        let rest = match (self.state, *text.first()?, self.fastq) {
            (State::Between, b'@', _) => {
                let (header, rest) = header_line(text)?;
                let (letters, rest) = letter_line(rest)?;
                let rest = rest.strip_prefix(b"+")?;
                let rest = after_line_end(rest).or_else(|| after_ascii_line(rest))?;
                let rest = after_line_end(
                    rest.split_at_checked(letters.len()).filter(|split| are_from(SOLID, split.0))?.1,
                )?;
                sink.begin(at, header);
                sink.letters(letters);
                sink.end(end(rest));
                (self.fastq, self.lines) = (true, self.lines + 3);
                rest
            }
            (State::Sequence, b'>', false) => {
                let (header, rest) = header_line(text)?;
                sink.end(at);
                sink.begin(at, header);
                rest
            }
            (State::Sequence, _, false) => {
                let (letters, rest) = letter_line(text)?;
                sink.letters(letters);
                rest
            }
            (State::Between, _, false) if self.takes_bare_lines => {
                let (letters, rest) = letter_line(text)?;
                sink.begin(at, b"");
                sink.letters(letters);
                sink.end(end(rest));
                rest
            }
            _ => return None,
        };
        self.lines += 1;
        Some(rest)
    }
}

/// What follows the LF or CRLF that `text` begins with.
#[inline]
fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// The first line without its marker, and what follows.
#[inline]
fn header_line(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let len = memchr2(b'\n', b'\r', &text[..text.len().min(MAX_NAME)])?;
    Some((&text[1..len], after_line_end(&text[len..])?))
}

/// What follows the first line, if that is ASCII.
fn after_ascii_line(text: &[u8]) -> Option<&[u8]> {
    let (line, rest) = text.split_at(memchr2(b'\n', b'\r', text)?);
    after_line_end(rest).filter(|_| line.is_ascii())
}

/// The first line if it has nothing but letters, and what follows.
#[inline(always)]
fn letter_line(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (line, rest) = text.split_at(len_from(LETTER, text));
    Some((line, after_line_end(rest)?)).filter(|_| !line.is_empty())
}

/// Whether all is ASCII from `least` up, in a form that compiles to vector code.
#[inline(always)]
fn are_from(least: u8, line: &[u8]) -> bool {
    let all = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & (byte as i8 >= least as i8));
    let (blocks, rest) = line.as_chunks::<32>();
    blocks.iter().all(|block| all(block)) && line.last_chunk::<32>().map_or_else(|| all(rest), |end| all(end))
}

/// How many bytes at the start are.
#[inline(always)]
fn len_from(least: u8, text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut len = 32 * text.as_chunks::<32>().0.iter().take_while(|block| are_from(least, *block)).count();
    while let Some(word) = text[len..].first_chunk().map(|word| u64::from_le_bytes(*word)) {
        match (word.wrapping_sub(ONES * u64::from(least)) | word) & (ONES * 0x80) {
            0 => len += 8,
            others => return len + others.trailing_zeros() as usize / 8,
        }
    }
    len + text[len..].iter().take_while(|byte| (least..0x80).contains(byte)).count()
}

/// The stretches between white space and control characters.
pub(super) fn words(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        text = &text[text.iter().position(|&byte| byte > b' ')?..];
        text.split_off(..len_from(SOLID, text).max(1))
    })
}
