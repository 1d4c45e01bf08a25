//! What is to be explained, and its limits.

use super::letter::letters;
use super::story::Story;
use super::{Explanation, Input, narrators};
use crate::{Algorithm, Error, Hashing};

/// The options of an explanation. Start from the default, and set its fields.
///
/// ```
/// use igla_textbook::{Algorithm, Lesson};
///
/// let mut lesson = Lesson::default();
/// (lesson.first, lesson.from_one) = (true, true);
/// let run = lesson.explain(Algorithm::Kmp, &["ab"], Some("cabab"))?;
/// assert_eq!(run.matches(), [1]);
/// assert!(run.to_text(80, false).contains("first occurs at 2"));
/// # Ok::<(), igla_textbook::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lesson {
    /// The hash of Rabin-Karp.
    pub hashing: Hashing,
    /// Stop at the first match that the algorithm finds.
    pub first: bool,
    /// Count positions from 1 in the text and on the page. The JSON and the occurrences still count from 0.
    pub from_one: bool,
    /// Run on UTF-8 bytes instead of characters. Positions and limits then count bytes.
    pub bytes: bool,
    /// For KMP and Z: build one table of the pattern, a separator and the text, and read the matches from it.
    pub joined: bool,
}

impl Lesson {
    /// Runs `algorithm` and records every step, as [`explain`](crate::explain()) does. With no text, or with no
    /// pattern for an [index](Algorithm::is_index), it only builds the tables.
    pub fn explain(
        &self,
        algorithm: Algorithm,
        patterns: &[impl AsRef<str>],
        text: Option<&str>,
    ) -> Result<Explanation, Error> {
        let patterns = patterns.iter().map(|pattern| pattern.as_ref().into()).collect();
        let input = Input { patterns, text: text.map(String::from) };
        Ok(Explanation { story: self.story(algorithm, &input)?, input })
    }

    pub(super) fn story(&self, algorithm: Algorithm, input: &Input) -> Result<Story, Error> {
        let given = input.patterns.len();
        if (given == 0 && !algorithm.is_index()) || (given > 1 && !algorithm.takes_many()) {
            return Err(Error::PatternCount { algorithm, given });
        }
        if self.joined && !algorithm.is_joinable() {
            return Err(Error::NotJoinable(algorithm));
        }
        if input.text.is_none() && (algorithm == Algorithm::Naive || algorithm.is_index() || self.joined) {
            return Err(Error::NoText(algorithm));
        }
        let within = |size: usize, limit, what| {
            if size > limit { Err(Error::TooLarge { what, limit }) } else { Ok(()) }
        };
        let size = |text: &String| if self.bytes { text.len() } else { text.chars().count() };
        let [of_text, of_patterns] = if self.bytes {
            ["bytes of text to explain", "bytes of patterns to explain"]
        } else {
            ["characters of text to explain", "characters of patterns to explain"]
        };
        within(input.text.as_ref().map_or(0, size), Explanation::MAX_TEXT, of_text)?;
        within(input.patterns.iter().map(size).sum(), Explanation::MAX_PATTERNS, of_patterns)?;
        let patterns: Vec<_> = input.patterns.iter().map(|pattern| letters(pattern, self.bytes)).collect();
        crate::searcher::distinct(&patterns)?;

        let mut story =
            Story::new(algorithm, *self, patterns, input.text.as_ref().map(|text| letters(text, self.bytes)));
        narrators::narrate(&mut story)?;
        within(story.steps.len(), Explanation::MAX_STEPS, "steps to explain for this pattern and text")?;
        story.finish();
        Ok(story)
    }
}
