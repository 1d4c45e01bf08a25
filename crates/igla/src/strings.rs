//! The calls of a matcher for `str`. No match of theirs cuts a character, even if a pattern is not UTF-8.

use crate::select::Choice;
use crate::{Error, Match, Matcher, Matches, Rule, Splicer};

impl Matcher {
    fn matches_in_str<'a>(&'a self, text: &'a str, choice: Choice) -> Matches<'a> {
        Matches::new(&self.parts, text.as_bytes(), 0..text.len(), choice).of_whole_chars()
    }

    /// [`find_iter`](Self::find_iter) for a string, which each match's range can slice.
    ///
    /// ```
    /// let (matcher, text) = (igla::Matcher::builder().ignore_case(true).build(["łódź"])?, "ŁÓDŹ, Łódź");
    /// assert!(matcher.find_iter_str(text).map(|m| &text[m.range()]).eq(["ŁÓDŹ", "Łódź"]));
    /// # Ok::<(), igla::Error>(())
    /// ```
    #[inline]
    pub fn find_iter_str<'a>(&'a self, text: &'a str) -> Matches<'a> {
        self.matches_in_str(text, self.choice)
    }

    /// [`find`](Self::find) for a string.
    pub fn find_str(&self, text: &str) -> Option<Match> {
        self.find_iter_str(text).next()
    }

    /// [`is_match`](Self::is_match) for a string.
    pub fn is_match_str(&self, text: &str) -> bool {
        self.matches_in_str(text, Choice::Rule(Rule::Longest)).next().is_some()
    }

    /// [`replace`](Self::replace) for strings.
    ///
    /// # Errors
    /// When there is not exactly one replacement for each pattern.
    pub fn replace_str(&self, text: &str, replacements: &[impl AsRef<str>]) -> Result<String, Error> {
        self.check_replacements(replacements.len())?;
        Ok(self.replace_str_with(text, |found, out| out.push_str(replacements[found.pattern].as_ref())))
    }

    /// [`replace_with`](Self::replace_with) for strings.
    ///
    /// ```
    /// let (matcher, text) = (igla::Matcher::new(["cat", "dog"])?, "cat and dog");
    /// let loud = matcher.replace_str_with(text, |m, out| out.push_str(&text[m.range()].to_uppercase()));
    /// assert_eq!(loud, "CAT and DOG");
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn replace_str_with(&self, text: &str, write: impl FnMut(Match, &mut String)) -> String {
        self.splice_str(text, self.choice.replacing(), write)
    }

    /// [`mask`](Self::mask) for strings.
    pub fn mask_str(&self, text: &str, mask: &str) -> String {
        self.splice_str(text, Choice::Cover, |_, out| out.push_str(mask))
    }

    fn splice_str(&self, text: &str, choice: Choice, mut write: impl FnMut(Match, &mut String)) -> String {
        let (mut out, mut splicer) = (String::with_capacity(text.len()), Splicer::default());
        self.matches_in_str(text, choice).for_each(|found| {
            if let Some(kept) = splicer.pass(found.range()) {
                out.push_str(&text[kept]);
                write(found, &mut out);
            }
        });
        out + &text[splicer.done..]
    }
}
