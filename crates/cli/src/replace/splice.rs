//! One pass over one input.
//!
//! The search runs on decoded text, but the output is put together from the stored bytes: only the
//! replacements are encoded. So all else stays the same to the byte, even where it is malformed or has two
//! spellings in its encoding. That is why this is not the engine's `ReplaceStream`, which copies what it searches.

use std::borrow::Cow;
use std::io::{self, Write};

use igla::StreamMatch;
use igla_files::encoding::Encoding;

use super::rules::Rules;
use crate::escape;
use igla_files::encoding::Offsets;
use igla_files::input::{Block, Input};

/// Output is handed on in pieces of about this size.
const PIECE: usize = 64 << 10;

/// Writes `input` with its matches replaced, and returns their number. `inspect` sees each block first, and may
/// stop the pass. After a read error, what came before it has been written.
pub(super) fn rewrite(
    rules: &Rules,
    input: &mut Input,
    out: &mut dyn Write,
    mut inspect: impl FnMut(&Block<'_>) -> io::Result<()>,
) -> io::Result<u64> {
    if input.encoding() == Some(Encoding::ISO_2022_JP) {
        return Err(io::Error::other("cannot be changed as ISO-2022-JP; convert it to UTF-8 first"));
    }
    let mut splicer = Splicer::new(rules, input.mark(), out);
    let mut stream = rules.stream();
    let mut text = Vec::new();
    let ended = loop {
        match input.next_block() {
            Ok(Some(block)) => {
                inspect(&block)?;
                splicer.pending.append(&block);
                text.clear();
                text.extend_from_slice(block.text);
            }
            end => break end.map(drop),
        }
        input.notices().iter().for_each(crate::messages::tell);
        splicer.set_encoding(input.encoding())?;
        stream.push(&text, |found| splicer.replace(found));
        splicer.copy_to(stream.settled());
        splicer.hand_on()?;
        if input.stored().is_live() {
            splicer.out.flush()?;
        }
    };
    stream.finish(|found| splicer.replace(found));
    splicer.copy_to(splicer.pending.end);
    splicer.hand_on()?;
    ended.map(|()| splicer.count)
}

/// The stored bytes that have been read, but neither copied nor replaced yet.
#[derive(Default)]
struct Pending {
    /// The offsets in the text that they stand for.
    start: u64,
    end: u64,
    stored: Vec<u8>,
    /// How much at the front of `stored` is done with.
    taken: usize,
    /// The stored width of each of the last bytes of text. Those before them were not decoded.
    widths: Vec<u8>,
}

impl Pending {
    fn append(&mut self, block: &Block<'_>) {
        self.stored.drain(..std::mem::take(&mut self.taken));
        self.widths.drain(..self.widths.len().saturating_sub((self.end - self.start) as usize));
        self.stored.extend_from_slice(block.stored);
        self.widths.extend_from_slice(block.widths.unwrap_or_default());
        self.end += block.text.len() as u64;
    }

    /// Takes out the stored bytes for the text up to `offset`.
    fn take(&mut self, offset: u64) -> &[u8] {
        let offset = offset.max(self.start);
        let decoded_from = self.end - self.widths.len() as u64;
        let plain = offset.min(decoded_from).saturating_sub(self.start);
        let place = |offset: u64| offset.saturating_sub(decoded_from) as usize;
        let len = (plain
            + Offsets::new(&self.widths[place(self.start)..], 0).of(place(offset) - place(self.start)))
            as usize;
        self.start = offset;
        self.taken += len;
        &self.stored[self.taken - len..self.taken]
    }
}

struct Splicer<'a> {
    rules: &'a Rules,
    pending: Pending,
    encoding: Option<Encoding>,
    /// Whether a replacement went out as UTF-8 that a code page would spell otherwise.
    wrote_utf8: bool,
    count: u64,
    piece: Vec<u8>,
    out: &'a mut dyn Write,
    /// The stream's callback cannot fail, so the first error waits here.
    error: Option<io::Error>,
}

impl<'a> Splicer<'a> {
    fn new(rules: &'a Rules, mark: &[u8], out: &'a mut dyn Write) -> Self {
        let (pending, piece) = (Pending::default(), mark.to_vec());
        Self { rules, pending, encoding: None, wrote_utf8: false, count: 0, piece, out, error: None }
    }

    fn set_encoding(&mut self, encoding: Option<Encoding>) -> io::Result<()> {
        if let Some(name) = encoding.filter(|_| self.wrote_utf8).map(Encoding::name) {
            let cause =
                format!("turned out to be {name} after UTF-8 was written into it; pass --encoding {name}");
            return Err(io::Error::other(cause));
        }
        self.encoding = encoding;
        Ok(())
    }

    fn replace(&mut self, found: StreamMatch) {
        if self.error.is_some() {
            return;
        }
        // Only the matches of a mask overlap, and then the later one just widens what the mask covers.
        if found.start() >= self.pending.start {
            self.copy_to(found.start());
            let value = self.rules.value(found.pattern());
            self.wrote_utf8 |= self.encoding.is_none() && !value.is_ascii();
            match self.encoding.map_or(Ok(value.into()), |encoding| encode(value, encoding)) {
                Ok(bytes) => self.piece.extend_from_slice(&bytes),
                Err(error) => self.error = Some(error),
            }
            self.count += 1;
        }
        self.pending.take(found.end());
        if self.piece.len() >= 2 * PIECE {
            self.error = self.hand_on().err();
        }
    }

    fn copy_to(&mut self, offset: u64) {
        self.piece.extend_from_slice(self.pending.take(offset));
    }

    fn hand_on(&mut self) -> io::Result<()> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        self.out.write_all(&self.piece)?;
        self.piece.clear();
        Ok(())
    }
}

fn encode<'a>(value: &'a [u8], encoding: Encoding) -> io::Result<Cow<'a, [u8]>> {
    let refusal = || {
        let (value, name) = (escape::text(value), encoding.name());
        io::Error::new(
            io::ErrorKind::InvalidData,
            format!("\"{value}\" cannot be written in its encoding, {name}"),
        )
    };
    let text = str::from_utf8(value).map_err(|_| refusal())?;
    encoding.encode(text).ok_or_else(refusal)
}
