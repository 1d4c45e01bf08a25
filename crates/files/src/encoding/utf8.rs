//! Characters in text that may not be valid UTF-8. Each byte of an invalid sequence is one character.

use std::ops::Range;

/// UTF-8's byte-order mark.
pub const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Whether all of `text` is valid.
pub fn is_utf8(text: &[u8]) -> bool {
    text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
}

/// Whether `byte` continues a UTF-8 character.
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// `bytes` without a UTF-8 character that its end cuts in two.
pub fn without_cut_end(bytes: &[u8]) -> &[u8] {
    let tail = bytes.iter().rev().take(3).take_while(|&&byte| is_continuation(byte)).count();
    match bytes.len().checked_sub(tail + 1) {
        Some(lead) if bytes[lead] >= 0xc0 && tail + 1 < bytes[lead].leading_ones() as usize => &bytes[..lead],
        _ => bytes,
    }
}

/// The bytes of the character that holds the byte at `at`.
fn char_around(text: &[u8], at: usize) -> Range<usize> {
    let whole = || {
        let start = (at.saturating_sub(3)..=at).rfind(|&place| !is_continuation(text[place]))?;
        let end = start + text[start].leading_ones() as usize;
        (end > at && str::from_utf8(text.get(start..end)?).is_ok()).then_some(start..end)
    };
    if text[at].is_ascii() { None } else { whole() }.unwrap_or(at..at + 1)
}

/// The place `count` characters before `from`, or 0.
#[inline]
pub fn back_by_chars(text: &[u8], from: usize, count: usize) -> usize {
    (0..count).try_fold(from, |at, _| Some(char_around(text, at.checked_sub(1)?).start)).unwrap_or(0)
}

/// The place `count` characters after `from`, or the end.
#[inline]
pub fn forward_by_chars(text: &[u8], from: usize, count: usize) -> usize {
    (0..count)
        .try_fold(from, |at, _| (at < text.len()).then(|| char_around(text, at).end))
        .unwrap_or(text.len())
}

/// How many characters of `text` begin in `range`.
pub fn count_chars(text: &[u8], range: Range<usize>) -> u64 {
    let boundary = |at: usize| match text.get(at) {
        Some(&byte) if is_continuation(byte) => {
            Some(char_around(text, at)).filter(|c| c.start < at).map_or(at, |c| c.end)
        }
        _ => at,
    };
    let part = &text[boundary(range.start)..boundary(range.end)];
    if simdutf8::basic::from_utf8(part).is_ok() {
        return bytecount::num_chars(part) as u64;
    }
    part.utf8_chunks().map(|chunk| (chunk.valid().chars().count() + chunk.invalid().len()) as u64).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_steps_agree_wherever_the_text_is_cut() {
        let text = b"a\xc5\xbc\x80\xf0\x9f\x98\x80\xe2\x82z\xff";
        let starts = [0, 1, 3, 4, 8, 9, 10, 11, 12];
        for cut in 0..=text.len() {
            let before = starts[..8].iter().filter(|&&start| start < cut).count() as u64;
            assert_eq!((count_chars(text, 0..cut), count_chars(text, cut..text.len())), (before, 8 - before));
        }
        for (count, &start) in starts.iter().enumerate() {
            assert_eq!(
                (forward_by_chars(text, 0, count), back_by_chars(text, 12, 8 - count)),
                (start, start)
            );
        }
        assert_eq!((forward_by_chars(text, 0, 99), back_by_chars(text, 12, 99)), (12, 0));
    }
}
