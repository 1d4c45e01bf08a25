//! Patterns and maps, read as people save them.

mod all_patterns;
mod domains;
mod hex;
mod list;
mod map;
mod reader;
mod rows;
mod values;

pub use all_patterns::AllPatterns;
pub(crate) use all_patterns::Checklist;
pub use list::{List, Syntax};
pub use map::Map;
pub use reader::{ListReader, Unsure};
pub(crate) use rows::QUOTING;
pub(crate) use values::Values;

/// In a text that has no LF, the lines end with CR. This makes those LF.
fn mend_bare_returns(text: &mut [u8]) {
    if !text.contains(&b'\n') {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
}

/// `text` without the white space and the invisible characters at its ends.
#[inline]
fn trim_unseen(mut text: &[u8]) -> &[u8] {
    let is_unseen = |c: char| {
        c.is_whitespace()
            || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{3164}' | '\u{feff}')
            || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    let is_one = |bytes: Option<&[u8]>| {
        bytes.and_then(|bytes| str::from_utf8(bytes).ok()).is_some_and(|text| text.chars().all(is_unseen))
    };
    while text.first().is_some_and(|first| !first.is_ascii_graphic())
        && let Some(len) = (1..=3).find(|&len| is_one(text.get(..len)))
    {
        text = &text[len..];
    }
    while text.last().is_some_and(|last| !last.is_ascii_graphic())
        && let Some(start) =
            (text.len().saturating_sub(3)..text.len()).find(|&start| is_one(text.get(start..)))
    {
        text = &text[..start];
    }
    text
}
