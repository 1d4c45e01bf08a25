//! The class `Matcher`.

use std::sync::OnceLock;

use igla::Rule;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyTuple, PyType};

use crate::record::{Options, Record};
use crate::replacements::Replacements;
use crate::results::{self, MatchList};
use crate::stream::Stream;
use crate::text::{Text, detach_if_long, to_python};
use crate::{patterns, value_error};

/// Finds many patterns at once. Build it once and search any number of texts, from any number of threads.
///
/// The patterns are all `str` or all `bytes`, and none is empty. A match is `(pattern, start, end)`: the
/// pattern's place in the list, and offsets such that `text[start:end]` is what matched.
///
/// `rule` picks the matches: "all" (overlapping too, by start and then end), "longest" (leftmost, then longest,
/// not overlapping) or "first" (leftmost, then earliest in the list, not overlapping).
/// `ignore_case` compares under Unicode simple case folding.
/// `whole_words` drops a match next to a letter, a digit or `_`, with its combining marks.
/// `normalize` makes composed and decomposed spellings equal.
/// `ignore_accents` makes letters equal whatever their accents.
#[pyclass(module = "igla", frozen, weakref)]
pub struct Matcher {
    pub engine: igla::Matcher,
    pub record: Record,
    // The rest is worked out from the record when it is first needed.
    patterns: PyOnceLock<Py<PyTuple>>,
    longest: OnceLock<igla::Matcher>,
    repeats: OnceLock<Vec<(usize, usize)>>,
    separator: OnceLock<Option<u8>>,
}

impl Matcher {
    fn build(py: Python<'_>, record: Record) -> PyResult<Self> {
        Ok(Matcher {
            engine: py.detach(|| record.build(record.options.rule)).map_err(value_error)?,
            record,
            patterns: PyOnceLock::new(),
            longest: OnceLock::new(),
            repeats: OnceLock::new(),
            separator: OnceLock::new(),
        })
    }

    #[inline]
    fn text<'a, 'py>(&self, text: &'a Bound<'py, PyAny>) -> PyResult<Text<'a, 'py>> {
        Text::like(text, "the text", self.record.kind(), "the patterns are")
    }

    /// The engine whose matches `replace` acts on: they must not overlap.
    pub fn replacing(&self, py: Python<'_>) -> PyResult<&igla::Matcher> {
        if self.engine.rule() != Rule::All {
            return Ok(&self.engine);
        }
        if let Some(longest) = self.longest.get() {
            return Ok(longest);
        }
        let longest = py.detach(|| self.record.build(Rule::Longest)).map_err(value_error)?;
        Ok(self.longest.get_or_init(|| longest))
    }

    /// Each pattern that repeats an earlier one, with the id under which it is reported.
    fn repeats(&self) -> &[(usize, usize)] {
        self.repeats.get_or_init(|| {
            let firsts = self.record.patterns().map(|pattern| self.engine.lookup(pattern));
            firsts.enumerate().filter_map(|(id, first)| Some((id, first.filter(|&f| f != id)?))).collect()
        })
    }

    /// A control character that is in no pattern. No option folds another character to it or counts it as part
    /// of a word, so texts joined by it have the same matches as they have apart.
    pub fn separator(&self) -> Option<u8> {
        *self.separator.get_or_init(|| {
            let mut used = [false; 256];
            self.record.patterns().flatten().for_each(|&byte| used[usize::from(byte)] = true);
            [b'\n'].into_iter().chain(0..b' ').find(|&byte| !used[usize::from(byte)])
        })
    }
}

#[pymethods]
impl Matcher {
    #[new]
    #[pyo3(signature = (
        patterns, rule = "all", ignore_case = false, whole_words = false, *, normalize = false, ignore_accents = false
    ))]
    fn new(
        patterns: &Bound<'_, PyAny>,
        rule: &str,
        ignore_case: bool,
        whole_words: bool,
        normalize: bool,
        ignore_accents: bool,
    ) -> PyResult<Self> {
        let rule = rule.parse().map_err(value_error)?;
        let options = Options { rule, ignore_case, whole_words, normalize, ignore_accents };
        Matcher::build(patterns.py(), patterns::read(patterns, options)?)
    }

    /// The patterns as they were given: a match's first item is a place in this tuple.
    #[getter]
    pub fn patterns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let patterns = self.patterns.get_or_try_init(py, || {
            let Some(kind) = self.record.kind() else { return Ok(PyTuple::empty(py).unbind()) };
            let patterns = self.record.patterns().map(|pattern| to_python(py, kind, pattern));
            PyTuple::new(py, patterns.collect::<PyResult<Vec<_>>>()?).map(Bound::unbind)
        })?;
        Ok(patterns.bind(py).clone())
    }

    /// Return the matches in `text` as a list of `(pattern, start, end)`.
    fn find_all<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let py = text.py();
        let text = self.text(text)?;
        let mut offsets = text.offsets()?;
        let matches = self.engine.find_iter(text.bytes()).map(|m| (m.pattern(), offsets.range(m.range())));
        let mut list = MatchList::new(py);
        results::for_each(py, text.bytes().len(), matches, |(pattern, range)| {
            list.push(pattern, range.start as u64, range.end as u64)
        })?;
        Ok(list.finish())
    }

    /// Return the number of matches in `text`.
    fn count(&self, py: Python<'_>, text: &Bound<'_, PyAny>) -> PyResult<usize> {
        let text = self.text(text)?;
        let bytes = text.bytes();
        Ok(detach_if_long(py, bytes.len(), || self.engine.count(bytes)))
    }

    /// Return whether `text` has a match. The search stops at the first.
    fn is_match(&self, py: Python<'_>, text: &Bound<'_, PyAny>) -> PyResult<bool> {
        let text = self.text(text)?;
        let bytes = text.bytes();
        Ok(detach_if_long(py, bytes.len(), || self.engine.is_match(bytes)))
    }

    /// Return how often each pattern matches in `text`, in the order of the patterns.
    ///
    /// A pattern given twice has its count in both places.
    fn tally(&self, py: Python<'_>, text: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
        let text = self.text(text)?;
        let bytes = text.bytes();
        let patterns = self.engine.pattern_count();
        Ok(detach_if_long(py, bytes.len() + patterns, || {
            let mut counts = vec![0; patterns];
            self.engine.find_iter(bytes).for_each(|m| counts[m.pattern()] += 1);
            self.repeats().iter().for_each(|&(id, first)| counts[id] = counts[first]);
            counts
        }))
    }

    /// Return `text` with its matches replaced, in one pass: a replacement is never searched.
    ///
    /// `replacements` is a list with an item for each pattern, a dict from pattern to replacement, or one
    /// string for them all. Under the rule "all", the matches replaced are those of the rule "longest".
    fn replace<'py>(
        &self,
        text: &Bound<'py, PyAny>,
        replacements: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = text.py();
        let text = self.text(text)?;
        let (bytes, kind) = (text.bytes(), text.kind());
        let replacements = Replacements::new(self, replacements)?;
        let mut out = Vec::with_capacity(bytes.len());
        let mut copied = 0;
        results::for_each(py, bytes.len(), self.replacing(py)?.find_iter(bytes), |m| {
            let replacement = replacements.get(m.pattern())?;
            out.extend(&bytes[copied..m.start()]);
            out.extend(Text::like(&replacement, "a replacement", Some(kind), "the text is")?.bytes());
            copied = m.end();
            Ok(())
        })?;
        out.extend(&bytes[copied..]);
        to_python(py, kind, &out)
    }

    /// Return `text` with `mask` in place of every occurrence, whatever the rule. Those that overlap
    /// become one mask.
    fn mask<'py>(&self, text: &Bound<'py, PyAny>, mask: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = text.py();
        let text = self.text(text)?;
        let mask = Text::like(mask, "the mask", Some(text.kind()), "the text is")?;
        let (bytes, mask) = (text.bytes(), mask.bytes());
        to_python(py, text.kind(), &detach_if_long(py, bytes.len(), || self.engine.mask(bytes, mask)))
    }

    /// Start a search through a text that comes in chunks.
    fn stream(&self) -> Stream {
        Stream::new(self.engine.stream(), self.record.kind())
    }

    fn __repr__(&self) -> String {
        let Options { rule, ignore_case, whole_words, normalize, ignore_accents } = self.record.options;
        let flags = [
            (ignore_case, ", ignore_case=True"),
            (whole_words, ", whole_words=True"),
            (normalize, ", normalize=True"),
            (ignore_accents, ", ignore_accents=True"),
        ];
        let flags: String = flags.into_iter().filter_map(|(set, name)| set.then_some(name)).collect();
        let count = self.engine.pattern_count();
        format!(
            "<igla.Matcher of {count} pattern{}, rule='{rule}'{flags}>",
            if count == 1 { "" } else { "s" }
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        Ok((py.get_type::<Self>().getattr("_from_record")?, (self.record.to_bytes(),)))
    }

    // Stored pickles call this by name.
    #[classmethod]
    fn _from_record(class: &Bound<'_, PyType>, record: &[u8]) -> PyResult<Self> {
        Matcher::build(class.py(), Record::parse(record).map_err(value_error)?)
    }
}
