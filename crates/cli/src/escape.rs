//! Users' text, written so that it stays text: it cannot drive a terminal or break a record.

use std::io::Write;

use igla_files::Escaped;

/// Appends `text` as [`Escaped`] shows it.
pub fn push_text(out: &mut Vec<u8>, text: &[u8]) {
    if text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        return out.extend_from_slice(text);
    }
    let _ = write!(out, "{}", Escaped(text));
}

pub fn text(text: impl AsRef<[u8]>) -> String {
    Escaped(text.as_ref()).to_string()
}

pub fn path(path: &std::path::Path) -> String {
    text(path.as_os_str().as_encoded_bytes())
}

/// Appends `prefix` and the two hex digits of `byte`.
pub fn push_hex(out: &mut Vec<u8>, prefix: &[u8], byte: u8) {
    out.extend(
        prefix.iter().chain([byte >> 4, byte & 15].map(|digit| &b"0123456789abcdef"[usize::from(digit)])),
    );
}
