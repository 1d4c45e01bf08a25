//! The symbols of an explained run, and how they are written.

use unicode_width::UnicodeWidthChar;

/// A character, or a byte beyond ASCII when a run is on UTF-8 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Letter {
    Char(char),
    Byte(u8),
}

impl From<Letter> for u32 {
    fn from(letter: Letter) -> u32 {
        match letter {
            Letter::Char(character) => character.into(),
            Letter::Byte(byte) => byte.into(),
        }
    }
}

pub fn letters(text: &str, bytes: bool) -> Vec<Letter> {
    let of_byte = |byte: u8| if byte.is_ascii() { Letter::Char(byte.into()) } else { Letter::Byte(byte) };
    if bytes { text.bytes().map(of_byte).collect() } else { text.chars().map(Letter::Char).collect() }
}

/// A symbol that is none of `used`: `$` if that is free, as in books.
pub fn separator(used: &[Letter]) -> Letter {
    let mut free =
        "$#%&@".chars().chain('\u{4e00}'..).map(Letter::Char).filter(|letter| !used.contains(letter));
    free.next().expect("an input has fewer symbols than Unicode")
}

/// The symbols as JSON has them: characters as they are, and bytes in hexadecimal.
pub fn plain(symbols: &[Letter]) -> String {
    symbols
        .iter()
        .map(|&letter| if let Letter::Char(c) = letter { c.into() } else { glyph(letter) })
        .collect()
}

/// A visible stand-in for one symbol, which cannot move a terminal's cursor or join its neighbour.
pub fn glyph(letter: Letter) -> String {
    let symbol = match letter {
        Letter::Char(symbol) => symbol,
        Letter::Byte(byte) => return format!("\\x{byte:02X}"),
    };
    let invisible = matches!(symbol, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180b}'..='\u{180f}'
        | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{3164}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e0fff}');
    // Flags and skin tones would merge with the symbol before them.
    let merges = matches!(symbol, '\u{1f1e6}'..='\u{1f1ff}' | '\u{1f3fb}'..='\u{1f3ff}');
    match symbol {
        ' ' => "␣".into(),
        '\n' | '\r' | '\t' => symbol.escape_default().collect(),
        _ if invisible || merges || symbol.is_control() || symbol.is_whitespace() => {
            format!("U+{:04X}", u32::from(symbol))
        }
        _ if symbol.width() == Some(0) => format!("◌{symbol}"),
        _ => symbol.into(),
    }
}

/// The symbols in a row; a long string loses its middle.
pub fn spell(symbols: &[Letter]) -> String {
    if symbols.len() > 24 {
        return format!("{}…{}", spell(&symbols[..12]), spell(&symbols[symbols.len() - 8..]));
    }
    symbols.iter().copied().map(glyph).collect()
}
