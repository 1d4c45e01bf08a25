//! The pieces of a line of JSON.

use crate::escape::push_hex;

/// Appends `text` as a string, quotes included. JSON cannot hold a byte of invalid UTF-8, so the string has the four
/// characters `\xNN` in its place.
pub fn push_json(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\n' | '\r' | '\t' | '"' | '\\' => out.extend((c as u8).escape_ascii()),
                _ if c.is_control() => push_hex(out, b"\\u00", c as u8),
                _ if c.is_ascii() => out.push(c as u8),
                _ => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        chunk.invalid().iter().for_each(|&byte| push_hex(out, b"\\\\x", byte));
    }
    out.push(b'"');
}

/// Appends `number` in decimal.
pub fn push_number(out: &mut Vec<u8>, number: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Appends the name of any field but the first.
#[inline]
pub fn push_key(out: &mut Vec<u8>, key: &str) {
    out.extend_from_slice(b",\"");
    out.extend_from_slice(key.as_bytes());
    out.extend_from_slice(b"\":");
}

pub fn push_number_field(out: &mut Vec<u8>, key: &str, number: u64) {
    push_key(out, key);
    push_number(out, number);
}

pub fn push_text_field(out: &mut Vec<u8>, key: &str, text: &[u8]) {
    push_key(out, key);
    push_json(out, text);
}

#[test]
fn strings_are_valid_for_any_bytes() {
    let mut out = Vec::new();
    push_json(&mut out, b"\"\\\t\x00\xff\xc5\xbc");
    assert_eq!(String::from_utf8(out).unwrap(), r#""\"\\\t\u0000\\xffż""#);
}
