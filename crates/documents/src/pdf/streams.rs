//! The bytes of content streams, the text of strings, and the items of arrays.

use flate2::{Decompress, FlushDecompress, Status};
use hayro_syntax::Filter;
use hayro_syntax::object::{Array, Object, Stream};

/// Appends what can be unpacked of a stream, and tells whether that was all of it.
pub(super) fn unpack(stream: &Stream, content: &mut Vec<u8>) -> bool {
    let Ok(bytes) = stream.decoded_data() else { return false };
    content.extend_from_slice(&bytes);
    content.push(b'\n');
    // The parser makes what it can of damaged data, and does not tell.
    stream.filters().first() != Some(&Filter::FlateDecode) || is_whole(&stream.raw_data())
}

/// Whether zlib data is undamaged. Some writers leave out the header, the checksum or the last block.
fn is_whole(packed: &[u8]) -> bool {
    let ends = |has_header: bool, packed: &[u8]| {
        let (mut inflater, mut scratch) = (Decompress::new(has_header), [0; 1 << 14]);
        loop {
            let rest = &packed[inflater.total_in() as usize..];
            match inflater.decompress(rest, &mut scratch, FlushDecompress::None).ok()? {
                Status::Ok => {}
                status => return Some(status == Status::StreamEnd),
            }
        }
    };
    let trimmed = packed.trim_ascii_end();
    match ends(true, packed) {
        Some(true) => true,
        Some(false) if trimmed.is_empty() || trimmed.ends_with(b"\0\0\xFF\xFF") => true,
        Some(false) => packed.get(2..).and_then(|bare| ends(false, bare)) == Some(true),
        None => ends(false, packed) == Some(true),
    }
}

/// A string that is text by itself, and not codes of a font.
pub(super) fn text_string(bytes: &[u8]) -> String {
    /// PDFDocEncoding from 0x80 to 0xA0. The rest is Latin-1.
    const OWN: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{FFFD}€";
    let letter =
        |&byte: &u8| byte.checked_sub(0x80).and_then(|at| OWN.chars().nth(at.into())).unwrap_or(byte.into());
    match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode(bytes).0.into(),
        None => bytes.iter().map(letter).collect(),
    }
}

/// Each item, or `None` for a reference to nothing. The parser's own iterator would end at the first of those.
pub(super) fn items<'a>(array: &Array<'a>) -> impl Iterator<Item = Option<Object<'a>>> + use<'a> {
    let mut resolved = array.flex_iter();
    array.raw_iter().map(move |_| resolved.next::<Object>())
}
