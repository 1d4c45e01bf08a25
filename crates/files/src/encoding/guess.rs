//! Telling a text's encoding from its bytes.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

pub(crate) use super::plausible::Purpose;
use super::{Encoding, UTF8_MARK, plausible, without_cut_end};

/// This many bytes beyond ASCII make the detector as sure as it gets.
const ENOUGH: usize = 4096;
/// Only so few of them can be mostly UTF-8 by chance.
const FEW: usize = 128;
/// The most that a guess reads: a few milliseconds' work.
const DETECTED: usize = 32 << 10;
/// A text is judged in pieces of this length, counted from its start. Those that are all ASCII say nothing, and are left
/// out of the sample.
pub(crate) const PIECE: usize = 64;

/// Moves on by `bytes`. `begun` holds the bytes of the piece that is under way.
pub(crate) fn pass(begun: &mut Vec<u8>, bytes: &[u8]) {
    let len = (begun.len() + bytes.len()) % PIECE;
    begun.truncate(len.saturating_sub(bytes.len()));
    begun.extend_from_slice(&bytes[bytes.len().saturating_sub(len)..]);
}

/// The place of the first byte that plain ASCII text does not have: a NUL, or one past 127.
pub(crate) fn first_unusual(bytes: &[u8]) -> Option<usize> {
    const STEP: usize = 512;
    // The greatest of unsigned bytes is one instruction on every processor.
    let most = |part: &[u8]| part.iter().fold(0, |most, byte| byte.wrapping_sub(1).max(most));
    let from = STEP * bytes.chunks(STEP).position(|part| most(part) >= 127)?;
    Some(from + bytes[from..].iter().position(|byte| byte.cast_signed() <= 0)?)
}

/// Whether a stretch that begins at a text's first unusual byte shows it to be UTF-8, whatever follows. This is much
/// quicker than gathering [`Evidence`]. `ended` says that nothing follows.
pub(crate) fn is_surely_utf8(bytes: &[u8], ended: bool) -> bool {
    // Only continuation bytes are counted, which errs on the safe side.
    let is_enough = || bytes.len() - bytecount::num_chars(bytes) > ENOUGH;
    simdutf8::basic::from_utf8(if ended { bytes } else { without_cut_end(bytes) }).is_ok()
        && if ended { plausible::rival_of_utf8(bytes).is_none() } else { is_enough() }
}

/// What the bytes seen so far say of a text. Neither the verdict nor the guess depends on how they were cut up, so a
/// file, a pipe and an archive get the same ones.
#[derive(Default)]
pub(crate) struct Evidence {
    sample: Vec<u8>,
    /// The piece that is under way, and whether it is in the sample.
    begun: Vec<u8>,
    is_taken: bool,
    binary: bool,
    /// The bytes beyond ASCII, and all bytes since the first of those.
    others: usize,
    span: u64,
    /// The span at which to stop.
    most_span: u64,
    /// Whether the text has ended, so that no character is cut.
    pub ended: bool,
}

#[derive(PartialEq)]
pub(crate) enum Verdict {
    /// UTF-8, or not text at all.
    Plain,
    /// More of it is UTF-8 than is not.
    DamagedUtf8,
    Legacy,
}

impl Evidence {
    pub(crate) fn new(most_span: u64) -> Self {
        Self { most_span, ..Self::default() }
    }

    /// Gathers the evidence of a text. An error ends it, and will be met again by the search.
    pub(crate) fn read(mut text: impl Read, most_span: u64) -> Self {
        let (mut evidence, mut buffer) = (Self::new(most_span), [0; 32 << 10]);
        while !evidence.is_enough() && !evidence.ended {
            let len = text.read(&mut buffer).unwrap_or(0);
            evidence.add(&buffer[..len]);
            evidence.ended = len == 0;
        }
        evidence
    }

    /// Takes the next stretch of the text.
    pub(crate) fn add(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() && !self.is_enough() {
            let part;
            (part, bytes) = bytes.split_at(bytes.len().min(PIECE - self.begun.len()));
            if self.begun.is_empty() {
                self.is_taken = self.sample.last().is_some_and(|last| !last.is_ascii());
            }
            if !self.is_taken && first_unusual(part).is_some() {
                self.is_taken = true;
                self.sample.extend_from_slice(&self.begun);
            }
            if self.is_taken {
                self.take(part);
            } else if self.others > 0 {
                self.span += part.len() as u64;
            }
            pass(&mut self.begun, part);
        }
    }

    /// Adds a piece or a part of one to the sample, as far as it is needed.
    fn take(&mut self, part: &[u8]) {
        // Most cannot end the evidence, and are taken whole.
        if self.others > 0
            && self.others + PIECE < ENOUGH
            && self.most_span - self.span > PIECE as u64
            && !part.contains(&0)
        {
            self.others += part.iter().filter(|byte| !byte.is_ascii()).count();
            self.span += part.len() as u64;
            return self.sample.extend_from_slice(part);
        }
        for &byte in part {
            if self.is_enough() {
                return;
            }
            self.binary |= byte == 0;
            self.others += usize::from(!byte.is_ascii());
            self.span += u64::from(self.others > 0);
            self.sample.push(byte);
        }
    }

    pub(crate) fn is_enough(&self) -> bool {
        self.binary || self.others >= ENOUGH || self.span >= self.most_span
    }

    /// Whether a code page is suspected on the strength of a few bytes, which may be strays in UTF-8.
    pub(crate) fn is_thin(&self) -> bool {
        self.span >= self.most_span && self.verdict() == Verdict::Legacy
    }

    fn is_complete(&self) -> bool {
        self.ended && !self.is_enough()
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let sample = if self.is_complete() { &self.sample[..] } else { without_cut_end(&self.sample) };
        if self.binary || simdutf8::basic::from_utf8(sample).is_ok() {
            return Verdict::Plain;
        }
        let (mut valid, mut invalid) = (0, 0);
        if !sample.windows(2).fold(false, |any, pair| any | ((pair[0] >= 0xc2) & (pair[1] & 0xc0 == 0x80))) {
            return Verdict::Legacy;
        }
        for chunk in sample.utf8_chunks() {
            valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
            invalid += usize::from(!chunk.invalid().is_empty());
        }
        if valid >= invalid { Verdict::DamagedUtf8 } else { Verdict::Legacy }
    }

    /// For a text that is valid UTF-8: another encoding that it is likelier to be in.
    pub(crate) fn rival(&self) -> Option<Encoding> {
        (self.is_complete() && self.others > 0).then(|| plausible::rival_of_utf8(&self.sample))?
    }

    /// The plausible encodings, the likeliest first.
    pub(crate) fn guess(&self, purpose: &Purpose) -> Vec<Encoding> {
        let may_be_utf8 = self.verdict() == Verdict::DamagedUtf8;
        if may_be_utf8 && self.others > FEW {
            return vec![Encoding::UTF_8];
        }
        // Lines of UTF-8 at the front would mislead the choice of a code page.
        let valid =
            self.sample.utf8_chunks().next().filter(|_| !may_be_utf8).map_or("", |chunk| chunk.valid());
        let mut sample = &self.sample[valid.rfind('\n').unwrap_or(0)..];
        let is_whole = self.is_complete() && sample.len() < DETECTED;
        if !is_whole {
            // A sample may end inside a character, which would count against its encoding.
            sample = &sample[..sample.len().min(DETECTED)];
            let end = sample.iter().rposition(|&byte| byte < b'0').filter(|&end| end > sample.len() / 2);
            sample = &sample[..end.unwrap_or(sample.len())];
        }
        let detect = || {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            // It is slow, and learns nothing from a word of ASCII.
            let words = sample.split_inclusive(u8::is_ascii_whitespace).filter(|word| !word.is_ascii());
            detector.feed(&Vec::from_iter(words.chain(is_whole.then_some(&b"\n"[..]))).concat(), false);
            Encoding::web(detector.guess(None, Utf8Detection::Deny))
        };
        plausible::rank(sample, detect, may_be_utf8, purpose)
    }
}

/// Whether `text` has one of the escapes with which ISO 2022 turns to a set of two-byte characters.
pub(crate) fn has_iso_2022_escape(text: &[u8]) -> bool {
    let escapes: [&[u8]; 5] = [b"$B", b"$@", b"$A", b"$(", b"$)"];
    memchr::memchr_iter(0x1b, text).any(|at| escapes.iter().any(|escape| text[at + 1..].starts_with(escape)))
}

/// An encoding that the start of a text shows, though it has no mark and may be all ASCII or look binary.
pub(crate) fn unmarked(head: &[u8]) -> Option<Encoding> {
    let head = &head[..head.len().min(DETECTED)];
    let is_japanese = || has_iso_2022_escape(head) && first_unusual(head).is_none();
    unmarked_utf16(head).or_else(|| is_japanese().then_some(Encoding::ISO_2022_JP))
}

/// Recognises UTF-16 without a byte-order mark, if it begins mostly in the Latin alphabet: every
/// other byte is then zero, and no unit is a control character.
fn unmarked_utf16(head: &[u8]) -> Option<Encoding> {
    let (units, _) = head[..head.len().min(256)].as_chunks::<2>();
    if units.len() < 4 || memchr::memchr(0, &head[..head.len().min(16)]).is_none() {
        return None;
    }
    let reads_as = |unit: fn([u8; 2]) -> u16| {
        let values = || units.iter().map(|&pair| unit(pair));
        let ascii = values().filter(|&value| value < 0x7f).count();
        ascii * 2 > units.len() && values().all(|value| value >= 0x20 || matches!(value, 9 | 10 | 13))
    };
    match (reads_as(u16::from_le_bytes), reads_as(u16::from_be_bytes)) {
        (true, _) => Some(Encoding::UTF_16LE),
        (_, true) => Some(Encoding::UTF_16BE),
        _ => None,
    }
}

/// Whether `head` begins with a byte-order mark of UTF-32, which encoding_rs does not read.
pub(crate) fn is_utf32(head: &[u8]) -> bool {
    head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff")
}

/// Whether more bytes after `head` could complete a byte-order mark.
pub(crate) fn mark_needs_more(head: &[u8]) -> bool {
    let marks: [&[u8]; 3] = [UTF8_MARK, b"\xff\xfe\0\0", b"\xfe\xff"];
    marks.iter().any(|mark| head.len() < mark.len() && mark.starts_with(head))
}
