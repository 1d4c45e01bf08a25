//! A recorded run of an algorithm, and its three renderings.
//!
//! The algorithm's events go to a narrator, which words them and adds them to a `Story`. The terminal text,
//! the JSON and the page are all drawn from the finished story; none of them searches.

mod lesson;
mod letter;
mod listing;
mod narrators;
mod page;
mod record;
mod story;
mod telling;
mod terminal;
mod words;

use serde::Serialize;

use crate::checks::distinct;
use crate::{Algorithm, Error, Hashing, Occurrence};
pub use lesson::Lesson;
use letter::letters;
use record::{Step, Tables, to_json};
use story::Story;

/// The record of one run: its tables, its steps and its result. Positions count characters, from 0.
#[derive(Clone, Debug)]
pub struct Explanation {
    input: Input,
    story: Story,
}

#[derive(Clone, Debug, Serialize)]
struct Input {
    patterns: Vec<String>,
    text: Option<String>,
}

/// Runs `algorithm` on the characters of `text` and records every step. Only Rabin-Karp uses `hashing`.
/// [`Lesson`] has more options.
///
/// There must be one pattern, or several if the algorithm [takes many](Algorithm::takes_many). The limits are
/// [`Explanation::MAX_TEXT`], [`Explanation::MAX_PATTERNS`] and [`Explanation::MAX_STEPS`].
///
/// ```
/// use igla_textbook::{Algorithm, Hashing, explain};
///
/// let run = explain(Algorithm::Kmp, &["żół"], "żółżółw", Hashing::default())?;
/// assert_eq!(run.matches(), [0, 3]);
/// assert!(run.to_json().contains(r#""prefix":[0,0,0]"#));
/// # Ok::<(), igla_textbook::Error>(())
/// ```
pub fn explain(
    algorithm: Algorithm,
    patterns: &[impl AsRef<str>],
    text: &str,
    hashing: Hashing,
) -> Result<Explanation, Error> {
    if patterns.is_empty() {
        return Err(Error::PatternCount { algorithm, given: 0 });
    }
    Lesson { hashing, ..Lesson::default() }.explain(algorithm, patterns, Some(text))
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

    fn story(&self, algorithm: Algorithm, input: &Input) -> Result<Story, Error> {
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
        distinct(&patterns)?;

        let mut story =
            Story::new(algorithm, *self, patterns, input.text.as_ref().map(|text| letters(text, self.bytes)));
        narrators::narrate(&mut story)?;
        within(story.steps.len(), Explanation::MAX_STEPS, "steps to explain for this pattern and text")?;
        story.finish();
        Ok(story)
    }
}

impl Explanation {
    /// The most characters that the text may have.
    pub const MAX_TEXT: usize = 1000;
    /// The most characters that the patterns may have together.
    pub const MAX_PATTERNS: usize = 200;
    /// The most steps that a run may take.
    pub const MAX_STEPS: usize = telling::MAX_STEPS;

    /// The start of each occurrence, in order.
    pub fn matches(&self) -> Vec<usize> {
        self.story.occurrences.iter().map(|occurrence| occurrence.start).collect()
    }

    /// The occurrences, ordered by start, then end.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.story.occurrences
    }

    /// How often a pattern symbol was tested against a text symbol.
    pub fn comparisons(&self) -> u64 {
        self.story.searching.comparisons
    }

    /// The tables and every alignment, for a terminal `width` columns wide, with ANSI colours if `color`.
    pub fn to_text(&self, width: usize, color: bool) -> String {
        terminal::render(&self.story, width, color)
    }

    /// One JSON object on one line: `algorithm`, `patterns`, `text`, `matches`, `occurrences`, `comparisons`,
    /// `table_comparisons`, `lookups`, `collisions`, `tables`, `pseudocode` and `steps`. It always counts from 0.
    pub fn to_json(&self) -> String {
        let lesson = Lesson { from_one: false, ..self.story.lesson };
        let retold = self.story.lesson.from_one.then(|| lesson.story(self.story.algorithm, &self.input));
        let retold = retold.map(|story| story.expect("the same run has passed the limits once"));
        let story = retold.as_ref().unwrap_or(&self.story);
        to_json(&Json {
            algorithm: story.algorithm.name(),
            input: &self.input,
            matches: self.matches(),
            occurrences: story
                .occurrences
                .iter()
                .map(|o| Span { pattern: o.pattern, start: o.start, end: o.end })
                .collect(),
            comparisons: story.searching.comparisons,
            table_comparisons: story.building.comparisons,
            lookups: story.searching.lookups,
            collisions: story.searching.collisions,
            tables: &story.tables,
            pseudocode: &story.listing.code,
            steps: &story.steps,
        })
    }

    /// A whole HTML page that replays the steps. It loads nothing from anywhere.
    pub fn to_html(&self) -> String {
        page::render(&self.story)
    }

    /// What the page's player is handed, as JSON. It is for the playground, and may change in any release.
    #[doc(hidden)]
    pub fn to_player_data(&self) -> String {
        page::data(&self.story)
    }
}

#[derive(Serialize)]
struct Json<'a> {
    algorithm: &'a str,
    #[serde(flatten)]
    input: &'a Input,
    matches: Vec<usize>,
    occurrences: Vec<Span>,
    comparisons: u64,
    table_comparisons: u64,
    lookups: u64,
    collisions: u64,
    tables: &'a Tables,
    pseudocode: &'a [String],
    steps: &'a [Step],
}

#[derive(Serialize)]
struct Span {
    pattern: usize,
    start: usize,
    end: usize,
}
