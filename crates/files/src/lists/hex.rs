//! Patterns written as hex digits.

use std::io;

use crate::Escaped;
use crate::cause::refuse;

/// Appends the bytes that `text` spells: pairs of hex digits in either case, in groups that may
/// begin with `0x` or `\x` and may be separated by white space, commas or colons.
pub fn parse(text: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
    let before = out.len();
    let mut rest = text;
    loop {
        let gap = rest.iter().take_while(|&&b| b.is_ascii_whitespace() || b == b',' || b == b':').count();
        rest = match &rest[gap..] {
            [] => break,
            [b'0' | b'\\', b'x' | b'X', digits @ ..] if !digits.is_empty() => digits,
            digits => digits,
        };
        let (Some(high), low) = (digit(rest.first()), digit(rest.get(1))) else {
            refuse!("{}", not_a_digit(text, rest))
        };
        match (low, rest.get(1)) {
            (Some(low), _) => out.push(high << 4 | low),
            (None, Some(next)) if next.is_ascii_alphabetic() => refuse!("{}", not_a_digit(text, &rest[1..])),
            (None, _) => refuse!("bad hex pattern '{}': each byte needs two digits", shown(text)),
        }
        rest = &rest[2..];
    }
    if out.len() == before {
        refuse!("the hex pattern is empty");
    }
    Ok(())
}

fn digit(byte: Option<&u8>) -> Option<u8> {
    char::from(*byte?).to_digit(16).map(|value| value as u8)
}

fn not_a_digit(text: &[u8], rest: &[u8]) -> String {
    let culprit = String::from_utf8_lossy(&rest[..rest.len().min(4)]).chars().next().unwrap_or(' ');
    format!("bad hex pattern '{}': '{culprit}' is not a hex digit", shown(text))
}

fn shown(text: &[u8]) -> String {
    const LONGEST: usize = 80;
    Escaped(&text[..text.len().min(LONGEST)]).to_string() + if text.len() > LONGEST { "..." } else { "" }
}

#[cfg(test)]
mod tests {
    fn parse(text: &str) -> Result<Vec<u8>, String> {
        let mut out = Vec::new();
        super::parse(text.as_bytes(), &mut out).map(|()| out).map_err(|error| error.to_string())
    }

    #[test]
    fn every_common_spelling_is_read() {
        for text in ["e90a00", "E9 0A 00", "0xE90a00", "0xe9, 0x0A, 0X00", r"\xe9\x0a\x00", " e9:0a:00\t"] {
            assert_eq!(parse(text), Ok(vec![0xe9, 0x0a, 0]), "{text}");
        }
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("E9Z", "'Z' is not"),
            ("E9A", "two digits"),
            ("E 9", "two digits"),
            ("0x", "'x' is not"),
            (" ", "empty"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
