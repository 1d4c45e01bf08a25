//! How a run is to be explained.

use crate::Hashing;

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
