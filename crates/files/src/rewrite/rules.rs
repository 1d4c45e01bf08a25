//! What to look for, and what to put in its place.

use std::borrow::Cow;
use std::io;

use igla::Matcher;
use igla_documents::Extractor;

use crate::Escaped;
use crate::cause::refuse;
use crate::lists::{Map, Values};

/// What to look for, and what to put in its place. Matches are chosen as [`Matcher::replace`] chooses them.
#[derive(Debug)]
pub struct Rewriter {
    pub(super) matcher: Matcher,
    /// One for each pattern, or one for all.
    values: Values,
    preserves_case: bool,
    /// Whether the value is written once for each character that is covered.
    pub(super) is_per_char: bool,
    pub(super) is_mask: bool,
    pub(super) extractor: Option<Extractor>,
}

impl Rewriter {
    /// Puts one text in place of every match. With `preserves_case` it is lower, UPPER or Capitalised if its match is.
    pub fn replace(matcher: &Matcher, text: &[u8], preserves_case: bool) -> Self {
        let mut values = Values::default();
        values.push(text);
        Self::new(matcher, values, preserves_case)
    }

    fn new(matcher: &Matcher, values: Values, preserves_case: bool) -> Self {
        let (is_per_char, is_mask, extractor) = Default::default();
        Self { matcher: matcher.replacing(), values, preserves_case, is_per_char, is_mask, extractor }
    }

    /// What reads the documents that [`edit`](Self::edit) skips under a mask, to tell whether they hold a match.
    #[must_use]
    pub fn documents(self, extractor: Extractor) -> Self {
        Self { extractor: Some(extractor), ..self }
    }

    /// The same for every occurrence, whatever the rule. Those that overlap get one text together.
    pub fn mask(matcher: &Matcher, text: &[u8], preserves_case: bool) -> Self {
        Self { matcher: matcher.covering(), is_mask: true, ..Self::replace(matcher, text, preserves_case) }
    }

    /// The same, with one `character` for each that is covered, as the text reads.
    pub fn mask_chars(matcher: &Matcher, character: char) -> Self {
        Self { is_per_char: true, ..Self::mask(matcher, character.to_string().as_bytes(), false) }
    }

    /// Puts its value in place of each key. The matcher's patterns are the map's keys.
    ///
    /// # Errors
    /// When keys that the matcher takes for equal have different values.
    pub fn map(matcher: &Matcher, map: Map, preserves_case: bool) -> io::Result<Self> {
        let Map { keys, values, lines, .. } = map;
        let rewriter = Self::new(matcher, values, preserves_case);
        for (row, key) in keys.patterns().enumerate() {
            let first = rewriter.matcher.lookup(key).unwrap_or(row);
            if rewriter.values.get(first) != rewriter.values.get(row)
                && rewriter.value(first, key) != rewriter.values.get(row)
            {
                let [key, own, other] =
                    [key, rewriter.values.get(row), rewriter.values.get(first)].map(Escaped);
                refuse!(
                    "line {}: \"{key}\" becomes \"{own}\" here, but \"{other}\" on line {}",
                    lines[row],
                    lines[first]
                );
            }
        }
        Ok(rewriter)
    }

    /// The text that replaces `matched`.
    #[inline]
    pub(super) fn value(&self, pattern: usize, matched: &[u8]) -> Cow<'_, [u8]> {
        let value = self.values.get(if self.values.len() == 1 { 0 } else { pattern });
        let recased = self
            .preserves_case
            .then(|| recased(str::from_utf8(value).ok()?, &String::from_utf8_lossy(matched)));
        recased.flatten().map_or(value.into(), |text| text.into_bytes().into())
    }

    /// Whether the replacements are the same bytes in UTF-8 and in any code page.
    pub(super) fn writes_ascii(&self) -> bool {
        self.values.is_ascii()
    }
}

/// `value` in the case of `matched`, if that is lower, UPPER or Capitalised. One capital alone is Capitalised.
fn recased(value: &str, matched: &str) -> Option<String> {
    let has_case = |c: char| c.is_lowercase() || c.is_uppercase();
    let letters = Vec::from_iter(matched.chars().filter(|&c| has_case(c)));
    let (first, rest) = letters.split_first()?;
    if rest.iter().all(|c| c.is_lowercase()) {
        let mut lower = value.to_lowercase();
        if let Some((at, c)) =
            lower.char_indices().find(|&(_, c)| has_case(c)).filter(|_| first.is_uppercase())
        {
            // A ligature becomes several letters, of which only the first is a capital.
            let mut upper = c.to_uppercase();
            let title = String::from_iter(upper.next().into_iter().chain(upper.flat_map(char::to_lowercase)));
            lower.replace_range(at..at + c.len_utf8(), &title);
        }
        return Some(lower);
    }
    // `ß` stands in words of capitals too.
    letters.iter().all(|&c| c.is_uppercase() || c == 'ß').then(|| value.to_uppercase())
}
