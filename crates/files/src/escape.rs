//! Users' text, written so that it stays text: it cannot drive a terminal or break a record.

use std::fmt;

/// Shows bytes with `\n`, `\r` and `\t` spelled so. Each byte of any other control character, of one that turns the
/// direction of what follows, or of invalid UTF-8 is shown as `\xNN`. All else, backslashes too, is left as it is.
///
/// The names and the text in this crate's messages are shown so.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            let mut rest = chunk.valid();
            while let Some((at, odd)) = rest.match_indices(|c: char| c.is_control() || turns_text(c)).next() {
                write!(f, "{}{}", &rest[..at], odd.as_bytes().escape_ascii())?;
                rest = &rest[at + odd.len()..];
            }
            f.write_str(rest)?;
            chunk.invalid().escape_ascii().fmt(f)?;
        }
        Ok(())
    }
}

/// Whether it embeds, overrides or isolates a direction. The marks that ordinary Hebrew and Arabic use do not.
fn turns_text(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[test]
fn controls_and_invalid_bytes_are_spelled_out() {
    assert_eq!(Escaped(b"a\x1b[2J\n\xc2\x9b\xff\\\xc5\xbc").to_string(), r"a\x1b[2J\n\xc2\x9b\xff\ż");
    assert_eq!(Escaped("a\u{202e}b".as_bytes()).to_string(), r"a\xe2\x80\xaeb");
}
