//! The 14 fonts that a PDF may use without embedding them or stating their widths.

use super::tables::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standard {
    /// With the widths of the letters of [`LATIN`].
    Latin(&'static [u16]),
    Courier,
    Symbol,
    Dingbats,
}

/// The letter of a code, in a table that begins at code 32.
pub(super) fn letter_in(table: &str, code: u8) -> Option<char> {
    table.chars().nth(code.checked_sub(32)?.into()).filter(|&letter| letter != '\0')
}

impl Standard {
    /// The one that is most like the font of this name.
    pub fn nearest(name: &str, has_serifs: bool) -> Self {
        // The name of a subset begins with six letters and a plus sign.
        let name = name.split_once('+').map_or(name, |(_, name)| name).to_ascii_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        let (is_bold, is_italic) = (has(&["bold", "demi"]), has(&["italic", "oblique"]));
        let is_sans = has(&["helvetica", "arial", "sans"]) || !(has_serifs || has(&["times", "serif"]));
        match (is_sans, is_bold, is_italic) {
            _ if name == "symbol" => Self::Symbol,
            _ if has(&["dingbats"]) => Self::Dingbats,
            _ if has(&["courier", "mono"]) => Self::Courier,
            (true, false, _) => Self::Latin(HELVETICA),
            (true, true, _) => Self::Latin(HELVETICA_BOLD),
            (false, false, false) => Self::Latin(TIMES_ROMAN),
            (false, true, false) => Self::Latin(TIMES_BOLD),
            (false, false, true) => Self::Latin(TIMES_ITALIC),
            (false, true, true) => Self::Latin(TIMES_BOLD_ITALIC),
        }
    }

    /// The encoding of a font of symbols.
    pub fn symbols(self) -> Option<&'static str> {
        match self {
            Self::Symbol => Some(SYMBOL),
            Self::Dingbats => Some(DINGBATS),
            _ => None,
        }
    }

    pub fn width(self, letter: char) -> Option<u16> {
        let (letters, widths) = match self {
            Self::Courier => return Some(600),
            Self::Latin(widths) => (LATIN, widths),
            Self::Symbol => (SYMBOL, SYMBOL_WIDTHS),
            Self::Dingbats => (DINGBATS, DINGBATS_WIDTHS),
        };
        let letter = match letter {
            '\u{A0}' => ' ',
            '\u{AD}' => '-',
            _ => letter,
        };
        Some(widths[letters.chars().position(|listed| listed == letter)?])
    }
}

#[test]
fn every_letter_has_a_width() {
    let latin = [HELVETICA, HELVETICA_BOLD, TIMES_ROMAN, TIMES_BOLD, TIMES_ITALIC, TIMES_BOLD_ITALIC];
    for (letters, widths) in latin
        .map(|widths| (LATIN, widths))
        .into_iter()
        .chain([(SYMBOL, SYMBOL_WIDTHS), (DINGBATS, DINGBATS_WIDTHS)])
    {
        assert_eq!(letters.chars().count(), widths.len());
    }
    assert_eq!(Standard::nearest("ABCDEF+Arial,Bold", true).width('W'), Some(944));
    assert_eq!(Standard::nearest("Times-Roman", false).width('\u{A0}'), Some(250));
    assert_eq!(letter_in(SYMBOL, b'a'), Some('α'));
}
