//! Users' text, written so that it stays text: it cannot drive a terminal or break a record.

use std::path::Path;

/// Appends `text` with `\n`, `\r` and `\t` spelled so, and each byte of any other control
/// character, of one that turns the direction of what follows, or of invalid UTF-8 as `\xNN`. Everything else, backslashes too, is left as it is.
pub fn push_text(out: &mut Vec<u8>, text: &[u8]) {
    if text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        return out.extend_from_slice(text);
    }
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match named(c) {
                Some(name) => out.extend_from_slice(name),
                None if c.is_control() || turns_text(c) => {
                    utf8(c, &mut [0; 4]).iter().for_each(|&b| push_hex(out, b"\\x", b))
                }
                None => out.extend_from_slice(utf8(c, &mut [0; 4])),
            }
        }
        chunk.invalid().iter().for_each(|&byte| push_hex(out, b"\\x", byte));
    }
}

/// [`push_text`] into a new string.
pub fn text(text: impl AsRef<[u8]>) -> String {
    let mut out = Vec::new();
    push_text(&mut out, text.as_ref());
    String::from_utf8(out).expect("invalid bytes were escaped")
}

/// [`text`] for a path.
pub fn path(path: &Path) -> String {
    text(path.as_os_str().as_encoded_bytes())
}

/// Appends `prefix` and the two hex digits of `byte`.
pub fn push_hex(out: &mut Vec<u8>, prefix: &[u8], byte: u8) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    out.extend_from_slice(prefix);
    out.extend_from_slice(&[DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]]);
}

/// The short escape of a character, which JSON shares.
pub fn named(c: char) -> Option<&'static [u8]> {
    match c {
        '\n' => Some(b"\\n"),
        '\r' => Some(b"\\r"),
        '\t' => Some(b"\\t"),
        _ => None,
    }
}

/// Whether it embeds, overrides or isolates a direction. The marks that ordinary Hebrew and Arabic use do not.
fn turns_text(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn utf8(c: char, buffer: &mut [u8; 4]) -> &[u8] {
    c.encode_utf8(buffer).as_bytes()
}

#[cfg(test)]
mod tests {
    #[test]
    fn controls_and_invalid_bytes_are_spelled_out() {
        assert_eq!(super::text(b"a\x1b[2J\n\xc2\x9b\xff\\\xc5\xbc"), r"a\x1b[2J\n\xc2\x9b\xff\ż");
        assert_eq!(super::text("a\u{202e}b"), r"a\xe2\x80\xaeb");
    }
}
