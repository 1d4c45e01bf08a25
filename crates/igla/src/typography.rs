//! The characters that only typesetting tells apart.

use unicode_normalization::char::decompose_compatible;

/// The soft hyphen, the zero-width spaces and joiners, and the marks of writing direction.
#[inline]
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{AD}' | '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{2064}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// The ASCII character for a kind of quote or dash. Primes and the acute accent are often typed for quotes.
fn punctuation(character: char) -> Option<char> {
    match character {
        '‘' | '’' | '‚' | '‛' | '‹' | '›' | '『' | '』' | 'ʼ' | '′' | '´' | '\u{1FFD}' => {
            Some('\'')
        }
        '“' | '”' | '„' | '‟' | '⹂' | '«' | '»' | '「' | '」' | '〝' | '〞' | '〟' | '″' => {
            Some('"')
        }
        '\u{2010}'..='\u{2015}'
        | '\u{2043}'
        | '\u{2212}'
        | '\u{2E3A}'
        | '\u{2E3B}'
        | '\u{58A}'
        | '\u{5BE}' => Some('-'),
        _ => None,
    }
}

/// The compatibility decomposition, with plain quotes and dashes.
pub(crate) fn decompose(character: char, mut emit: impl FnMut(char)) {
    match punctuation(character) {
        Some(plain) => emit(plain),
        None => decompose_compatible(character, |part| emit(punctuation(part).unwrap_or(part))),
    }
}

/// The one character that this one stands for, or else itself.
pub(crate) fn plain_char(character: char) -> char {
    let (mut plain, mut parts) = (character, 0);
    decompose(character, |part| (plain, parts) = (part, parts + 1));
    if parts == 1 { plain } else { character }
}
