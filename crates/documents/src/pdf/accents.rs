//! Accents that are drawn apart from their letters, as TeX's first fonts need.

use unicode_normalization::UnicodeNormalization;

use super::glyph::Glyph;

/// The combining mark that a glyph stands for, if it is an accent.
fn mark(glyph: &Glyph) -> Option<char> {
    let mut chars = glyph.text.trim_start().chars();
    Some(match chars.next().filter(|_| chars.next().is_none())? {
        '`' | 'ˋ' => '\u{300}',
        '´' | 'ˊ' => '\u{301}',
        '^' | 'ˆ' => '\u{302}',
        '~' | '˜' => '\u{303}',
        '¯' | 'ˉ' => '\u{304}',
        '˘' => '\u{306}',
        '˙' => '\u{307}',
        '¨' => '\u{308}',
        '˚' => '\u{30A}',
        '˝' => '\u{30B}',
        'ˇ' => '\u{30C}',
        '¸' => '\u{327}',
        '˛' => '\u{328}',
        // Only the stroke of ł comes before its letter; the other combining marks are in their place.
        '\u{337}' => '\u{337}',
        _ => return None,
    })
}

/// Whether the accent is over or under the letter, and not beside it.
fn is_on(accent: &Glyph, letter: &Glyph) -> bool {
    let shared = accent.end.min(letter.end) - accent.start.max(letter.start);
    letter.text.starts_with(char::is_alphabetic)
        && mark(letter).is_none()
        && shared > 0.4 * (accent.end - accent.start).min(letter.end - letter.start)
}

fn put_on(letter: &mut Glyph, mark: char) {
    let whole = match (&*letter.text, mark) {
        ("l", '\u{337}') => "ł".into(),
        ("L", '\u{337}') => "Ł".into(),
        // The dot gave way to the accent.
        (text, _) => text.replace('ı', "i").replace(['ȷ', '\u{F6BE}'], "j") + mark.encode_utf8(&mut [0; 4]),
    };
    letter.text = whole.nfc().collect::<String>().into();
}

/// Makes one glyph of each letter and the accents that are drawn just before or after it.
pub(super) fn join(line: &mut Vec<Glyph>) {
    if !line.iter().any(|glyph| mark(glyph).is_some()) {
        return;
    }
    let mut joined = Vec::<Glyph>::with_capacity(line.len());
    for mut glyph in line.drain(..) {
        if let (Some(mark), Some(letter)) = (mark(&glyph), joined.last_mut())
            && is_on(&glyph, letter)
        {
            put_on(letter, mark);
            continue;
        }
        while let Some(mark) = joined.last().and_then(|accent| mark(accent).filter(|_| is_on(accent, &glyph)))
        {
            put_on(&mut glyph, mark);
            joined.pop();
        }
        joined.push(glyph);
    }
    *line = joined;
}
