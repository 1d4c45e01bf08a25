//! What an object of the class `Matcher` holds.

use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;

use crate::compiled::Compiled;
use crate::text::Text;
use crate::{value_error, warn};

/// Finds many patterns at once. Build it once and search any number of texts, from any number of threads.
///
/// The patterns are all `str` or all `bytes`, and none is empty. A mapping gives each pattern a value. A match is
/// `(pattern, start, end)`: the pattern's place in the list, and offsets such that `text[start:end]` is what matched.
///
/// `rule` picks the matches: "all" (overlapping too, by start and then end), "longest" (leftmost, then longest,
/// not overlapping) or "first" (leftmost, then earliest in the list, not overlapping).
/// `ignore_case` compares under Unicode simple case folding.
/// `whole_words` drops a match next to a letter, a digit or `_`, with its combining marks.
/// `word_chars` does so too, and next to one of these characters with a letter or digit beyond it.
/// `domains` matches whole domain names and their subdomains, in any case.
/// `unspaced` is `whole_words` in which every letter of Chinese, Japanese, Thai and the like is a word.
/// `normalize` makes composed and decomposed spellings equal.
/// `ignore_accents` makes letters equal whatever their accents.
/// `ignore_typography` ignores ligatures, widths, kinds of quote and dash, and invisible characters.
/// `any_space` makes any run of white space equal to any other.
///
/// `allow` lists phrases: a match that lies wholly inside an occurrence of one does not count.
/// `ngrams` searches for every run of that many words of the patterns, whatever their case and what stands between them.
/// `threads` is the most threads that a search uses, by default one for each core. With 1 it stays on the caller's.
#[pyclass(module = "igla", frozen, weakref, generic)]
pub struct Matcher {
    pub compiled: Arc<Compiled>,
    pub values: Option<Py<PyTuple>>,
    /// Made from the record when it is first needed.
    pub patterns: PyOnceLock<Py<PyTuple>>,
}

impl Matcher {
    pub fn of(compiled: Arc<Compiled>, values: Option<Bound<'_, PyTuple>>) -> PyResult<Self> {
        let patterns = compiled.engine.pattern_count();
        if let Some(values) = values.as_ref().filter(|values| values.len() != patterns) {
            return Err(value_error(format!("there are {} values for {patterns} patterns", values.len())));
        }
        Ok(Self { compiled, values: values.map(Bound::unbind), patterns: PyOnceLock::new() })
    }

    /// Warns of keys that are equal under the options and have different values, since only the first value is ever given.
    pub fn review_values(self, py: Python<'_>) -> PyResult<Self> {
        let Some(values) = self.values.as_ref().map(|values| values.bind(py)) else { return Ok(self) };
        // Values such as arrays cannot be compared.
        let differ = |a, b| {
            let [a, b] = [values.get_item(a)?, values.get_item(b)?];
            PyResult::Ok(!a.is(&b) && a.ne(b).unwrap_or(true))
        };
        for &(id, first) in self.compiled.repeats() {
            if differ(id, first)? {
                let [own, other] =
                    [self.compiled.pattern(py, id)?.repr()?, self.compiled.pattern(py, first)?.repr()?];
                warn(
                    py,
                    format_args!(
                        "{other} and {own} are equal under these options but have different values; the first is used"
                    ),
                )?;
                break;
            }
        }
        Ok(self)
    }

    #[inline]
    pub fn text<'a, 'py>(&self, text: &'a Bound<'py, PyAny>) -> PyResult<Text<'a, 'py>> {
        Text::like(text, "the text", self.compiled.record.kind(), "the patterns are")
    }

    pub fn value(&self, py: Python<'_>, pattern: usize) -> PyResult<Option<Py<PyAny>>> {
        self.values.as_ref().map(|values| Ok(values.bind(py).get_item(pattern)?.unbind())).transpose()
    }

    /// The values, or an error that begins with `need`.
    pub fn needed_values<'py>(&self, py: Python<'py>, need: &str) -> PyResult<&Bound<'py, PyTuple>> {
        let lacking = || {
            PyTypeError::new_err(format!("{need}: the matcher was not built from a dict, and has no values"))
        };
        self.values.as_ref().map(|values| values.bind(py)).ok_or_else(lacking)
    }
}
