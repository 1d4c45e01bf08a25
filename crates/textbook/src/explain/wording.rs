//! How symbols, strings and counts are written in messages.

use unicode_width::UnicodeWidthChar;

/// A visible stand-in for one symbol, which cannot move a terminal's cursor or join its neighbour.
pub fn glyph(symbol: char) -> String {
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
pub fn spell(symbols: &[char]) -> String {
    if symbols.len() > 24 {
        return format!("{}…{}", spell(&symbols[..12]), spell(&symbols[symbols.len() - 8..]));
    }
    symbols.iter().copied().map(glyph).collect()
}

pub fn quote(symbols: &[char]) -> String {
    format!("“{}”", spell(symbols))
}

pub fn letter(symbol: char) -> String {
    quote(&[symbol])
}

/// "1 match", "2 matches".
pub fn plural(count: u64, noun: &str) -> String {
    let ending = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}
