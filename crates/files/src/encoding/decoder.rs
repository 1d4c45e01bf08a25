//! Decoding to UTF-8 while keeping track of where each character came from.

use encoding_rs::{CoderResult, DecoderResult};

use super::kind::Kind;
use super::{Encoding, is_continuation, stored_len};

/// Decodes a text piece by piece. Beside each byte of UTF-8 it gives a *width*: for the first byte
/// of a character, the number of stored bytes that the character took, and 0 for the others. So a
/// decoded offset maps to the sum of the widths before it. What is malformed becomes U+FFFD.
pub struct Decoder {
    encoding: Encoding,
    /// Unused for a code page of DOS.
    inner: encoding_rs::Decoder,
    /// Stored bytes that were fed but belong to no character yet.
    pending: usize,
}

impl Decoder {
    /// A decoder for text whose byte-order mark, if any, has been taken off.
    pub fn new(encoding: Encoding) -> Self {
        let web = if let Kind::Web(web) = encoding.0 { web } else { encoding_rs::UTF_8 };
        Self { encoding, inner: web.new_decoder_without_bom_handling(), pending: 0 }
    }

    /// The encoding it reads.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// How many of the bytes fed so far are not counted in any width yet.
    pub fn pending(&self) -> usize {
        self.pending
    }

    /// Appends to `text` and to `widths`, equally. `last` says that nothing follows `stored`.
    pub fn decode(&mut self, stored: &[u8], last: bool, text: &mut Vec<u8>, widths: &mut Vec<u8>) {
        let encoding = self.encoding();
        if encoding.is_single_byte() {
            self.decode_regular(stored, last, text, widths, |lead| u8::from(!is_continuation(lead)));
        } else if encoding == Encoding::UTF_16LE || encoding == Encoding::UTF_16BE {
            let width = |lead| 2 * (u8::from(!is_continuation(lead)) + u8::from(lead >= 0xf0));
            self.decode_regular(stored, last, text, widths, width);
        } else {
            self.decode_stepwise(stored, last, text, widths);
        }
    }

    /// For encodings in which a character's UTF-8 form tells its stored width.
    fn decode_regular(
        &mut self,
        stored: &[u8],
        last: bool,
        text: &mut Vec<u8>,
        widths: &mut Vec<u8>,
        width: impl Fn(u8) -> u8,
    ) {
        let (text_start, widths_start) = (text.len(), widths.len());
        self.feed(stored, last, text);
        widths.extend(text[text_start..].iter().map(|&lead| width(lead)));
        let counted = stored_len(&widths[widths_start..]) as usize;
        // Only the final U+FFFD of a cut-off UTF-16 text can stand for one byte or three.
        if let (true, Some(end)) = (last, widths[widths_start..].iter_mut().rfind(|width| **width > 0)) {
            *end = (usize::from(*end) + self.pending - counted) as u8;
            self.pending = 0;
        } else {
            self.pending -= counted;
        }
    }

    /// For the East Asian encodings: feeds one byte at a time and sees what comes out.
    fn decode_stepwise(&mut self, mut stored: &[u8], last: bool, text: &mut Vec<u8>, widths: &mut Vec<u8>) {
        let ascii_is_plain = self.encoding().is_ascii_compatible();
        while !stored.is_empty() {
            let run = if ascii_is_plain && self.pending == 0 {
                encoding_rs::Encoding::ascii_valid_up_to(stored)
            } else {
                0
            };
            if run > 0 {
                text.extend_from_slice(&stored[..run]);
                widths.resize(widths.len() + run, 1);
            } else {
                self.step(&stored[..1], false, text, widths);
            }
            stored = &stored[run.max(1)..];
        }
        if last {
            self.step(&[], true, text, widths);
        }
    }

    fn step(&mut self, mut byte: &[u8], last: bool, text: &mut Vec<u8>, widths: &mut Vec<u8>) {
        let ascii_is_plain = self.encoding().is_ascii_compatible();
        loop {
            let mut decoded = [0; 16];
            let (result, read, written) =
                self.inner.decode_to_utf8_without_replacement(byte, &mut decoded, last);
            byte = &byte[read..];
            self.pending += read;
            // A malformed sequence of `bad` bytes was followed by `again`, which are read anew.
            let (bad, again) = match result {
                DecoderResult::Malformed(bad, again) => (usize::from(bad), usize::from(again)),
                _ => (0, 0),
            };
            for &unit in &decoded[..written] {
                let most = if unit.is_ascii() && ascii_is_plain { 1 } else { usize::MAX };
                widths.push(if is_continuation(unit) { 0 } else { self.claim(most, bad + again) });
            }
            text.extend_from_slice(&decoded[..written]);
            if bad == 0 {
                return;
            }
            text.extend_from_slice("\u{fffd}".as_bytes());
            widths.extend([self.claim(usize::MAX, again), 0, 0]);
        }
    }

    /// Takes up to `most` of the pending bytes for a character, leaving `reserved` for later ones.
    fn claim(&mut self, most: usize, reserved: usize) -> u8 {
        let width = self.pending.saturating_sub(reserved).min(most).min(u8::MAX.into());
        self.pending -= width;
        width as u8
    }

    fn feed(&mut self, stored: &[u8], last: bool, text: &mut Vec<u8>) {
        self.pending += stored.len();
        if let Kind::Dos(_) = self.encoding.0 {
            return text.extend_from_slice(self.encoding.decode(stored).as_bytes());
        }
        let start = text.len();
        let room = self.inner.max_utf8_buffer_length(stored.len()).expect("pieces are far below usize::MAX");
        text.resize(start + room, 0);
        let (result, _, written, _) = self.inner.decode_to_utf8(stored, &mut text[start..], last);
        debug_assert_eq!(result, CoderResult::InputEmpty);
        text.truncate(start + written);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whatever the bytes and the cuts, the text is encoding_rs's, the widths cover the input, and
    /// each well-formed character decodes alone from the bytes that its width points to.
    #[test]
    fn widths_point_at_the_stored_bytes() {
        let mut random = fastrand::Rng::with_seed(2);
        for name in [
            "utf-16le",
            "utf-16be",
            "windows-1250",
            "cp852",
            "shift_jis",
            "euc-jp",
            "euc-kr",
            "big5",
            "gb18030",
        ] {
            let encoding = name.parse::<Encoding>().unwrap();
            for _ in 0..1000 {
                let alphabet = [b'a', b'1', b' ', 0, 0x81, 0x8f, 0xa4, 0xb0, 0xd8, 0xdc, 0xff];
                let stored: Vec<u8> =
                    (0..random.usize(..12)).map(|_| random.choice(alphabet).unwrap()).collect();
                let (head, tail) = stored.split_at(random.usize(..=stored.len()));
                let (mut decoder, mut text, mut widths) = (Decoder::new(encoding), Vec::new(), Vec::new());
                decoder.decode(head, false, &mut text, &mut widths);
                decoder.decode(tail, true, &mut text, &mut widths);

                let text = String::from_utf8(text).unwrap();
                assert_eq!(text, encoding.decode(&stored));
                assert_eq!(stored_len(&widths), stored.len() as u64, "{name} {stored:x?}");
                for (at, c) in text.char_indices().filter(|&(_, c)| c != char::REPLACEMENT_CHARACTER) {
                    let own = &stored[stored_len(&widths[..at]) as usize..][..widths[at].into()];
                    assert_eq!(encoding.decode(own), c.to_string(), "{name} {stored:x?}");
                }
            }
        }
    }
}
