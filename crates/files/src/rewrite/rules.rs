//! What to look for, and what to put in its place.

use std::borrow::Cow;
use std::io;
use std::ops::Range;

use igla::{Matcher, Matches};

use crate::error::refuse;
use crate::escape;
use crate::lists::{Map, Values};
use crate::occurrences::{Engine, collect};
use crate::scan::Hit;

pub struct Rules {
    matcher: Matcher,
    /// One for each pattern, or one for all.
    values: Values,
    is_mask: bool,
    /// Whether a replacement takes the case of its match.
    pub preserves_case: bool,
    /// Whether no match can hold a newline.
    pub within_lines: bool,
}

impl Rules {
    /// Puts one text in place of every match. Under a mask, matches that overlap get one together. The matcher's
    /// rule is `longest`.
    pub fn with_text(matcher: Matcher, text: &[u8], is_mask: bool) -> Self {
        let mut values = Values::default();
        values.push(text);
        let matcher = if is_mask { matcher.covering() } else { matcher };
        Self { matcher, values, is_mask, preserves_case: false, within_lines: false }
    }

    /// For a matcher of the map's keys. Keys that it takes for equal must have one value.
    pub fn with_map(matcher: Matcher, map: Map, preserves_case: bool) -> io::Result<Self> {
        let Map { keys, values, lines, .. } = map;
        let rules = Self { matcher, values, is_mask: false, preserves_case, within_lines: false };
        for (row, key) in keys.iter().enumerate() {
            let first = rules.matcher.lookup(key).unwrap_or(row);
            if rules.values.get(first) != rules.values.get(row)
                && rules.value(first, key) != rules.values.get(row)
            {
                let [key, own, other] =
                    [key, rules.values.get(row), rules.values.get(first)].map(escape::text);
                refuse!(
                    "line {}: \"{key}\" becomes \"{own}\" here, but \"{other}\" on line {}",
                    lines[row],
                    lines[first]
                );
            }
        }
        Ok(rules)
    }

    pub fn matcher(&self) -> &Matcher {
        &self.matcher
    }

    pub(super) fn matches<'a>(&'a self, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        self.matcher.find_iter_in(text, starts)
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

impl Engine for Rules {
    fn context_len(&self) -> usize {
        self.matcher.context_len()
    }

    fn longest(&self) -> usize {
        self.matcher.longest()
    }

    fn overlaps(&self) -> bool {
        self.is_mask
    }

    fn settled_in(&self, text: &[u8]) -> usize {
        self.matcher.settled_in(text)
    }

    fn collect(&self, text: &[u8], starts: Range<usize>, limit: usize, hits: &mut Vec<Hit>) -> usize {
        collect(self.matches(text, starts.clone()).map(Hit::from), limit, hits).unwrap_or(starts.end)
    }

    fn plan(&self) -> String {
        self.matcher.plan()
    }
}
