//! A recorded run of an algorithm, and its three renderings.
//!
//! The algorithm's events go to a narrator, which words them and adds them to a `Story`. The terminal text,
//! the JSON and the page are all drawn from the finished story; none of them searches.

mod listing;
mod narrators;
mod page;
mod record;
mod story;
mod terminal;
mod wording;

use serde::Serialize;

use crate::{Algorithm, Error, Hashing, Occurrence};
use record::{Step, Tables};
use story::Story;

/// The record of one run: its tables, its steps and its result. Positions count characters, from 0.
#[derive(Clone, Debug)]
pub struct Explanation(Story);

/// Runs `algorithm` on the characters of `text` and records every step. Only Rabin-Karp uses `hashing`.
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
    let within =
        |size: usize, limit, what| if size > limit { Err(Error::TooLarge { what, limit }) } else { Ok(()) };
    if patterns.is_empty() || (patterns.len() > 1 && !algorithm.takes_many()) {
        return Err(Error::PatternCount { algorithm, given: patterns.len() });
    }
    within(text.chars().count(), Explanation::MAX_TEXT, "characters of text to explain")?;
    let pattern_size = patterns.iter().map(|pattern| pattern.as_ref().chars().count()).sum();
    within(pattern_size, Explanation::MAX_PATTERNS, "characters of patterns to explain")?;
    let patterns: Vec<Vec<char>> =
        patterns.iter().map(|pattern| pattern.as_ref().chars().collect()).collect();
    crate::searcher::distinct(&patterns)?;

    let mut story = Story::new(algorithm, patterns, text.chars().collect(), hashing);
    narrators::narrate(&mut story)?;
    within(story.steps.len(), Explanation::MAX_STEPS, "steps to explain for this pattern and text")?;
    story.finish();
    Ok(Explanation(story))
}

impl Explanation {
    /// The most characters that the text may have.
    pub const MAX_TEXT: usize = 1000;
    /// The most characters that the patterns may have together.
    pub const MAX_PATTERNS: usize = 200;
    /// The most steps that a run may take.
    pub const MAX_STEPS: usize = 20_000;

    /// The start of each occurrence, in order.
    pub fn matches(&self) -> Vec<usize> {
        self.0.occurrences.iter().map(|occurrence| occurrence.start).collect()
    }

    /// The occurrences, ordered by start, then end.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.0.occurrences
    }

    /// How often a pattern symbol was tested against a text symbol.
    pub fn comparisons(&self) -> u64 {
        self.0.searching.comparisons
    }

    /// The tables and every alignment, for a terminal `width` columns wide, with ANSI colours if `color`.
    pub fn to_text(&self, width: usize, color: bool) -> String {
        terminal::render(&self.0, width, color)
    }

    /// One JSON object on one line: `algorithm`, `patterns`, `text`, `matches`, `occurrences`, `comparisons`,
    /// `table_comparisons`, `lookups`, `collisions`, `tables`, `pseudocode` and `steps`.
    pub fn to_json(&self) -> String {
        let story = &self.0;
        to_json(&Json {
            algorithm: story.algorithm.name(),
            patterns: story.patterns.iter().map(String::from_iter).collect(),
            text: String::from_iter(&story.text),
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
            pseudocode: story.listing.code(),
            steps: &story.steps,
        })
    }

    /// A whole HTML page that replays the steps. It loads nothing from anywhere.
    pub fn to_html(&self) -> String {
        page::render(&self.0)
    }
}

#[derive(Serialize)]
struct Json<'a> {
    algorithm: &'a str,
    patterns: Vec<String>,
    text: String,
    matches: Vec<usize>,
    occurrences: Vec<Span>,
    comparisons: u64,
    table_comparisons: u64,
    lookups: u64,
    collisions: u64,
    tables: &'a Tables,
    pseudocode: Vec<&'a str>,
    steps: &'a [Step],
}

#[derive(Serialize)]
struct Span {
    pattern: usize,
    start: usize,
    end: usize,
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the record's maps all have string keys")
}
