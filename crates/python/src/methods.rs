//! The methods of the class `Matcher`, as Python sees them.

use std::num::NonZero;
use std::path::PathBuf;

use igla::pool::MOST_THREADS;
use igla_files::{Decoding, Files, List};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyMapping, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::compiled::Compiled;
use crate::files::{self, FileMatches, one_or_many};
use crate::found::Matches;
use crate::matcher::Matcher;
use crate::record::{Kind, Options, Record};
use crate::stream::Stream;
use crate::text::{is_text, same_kind, to_python};
use crate::{command, patterns, pickling, search, thread_limit, value_error};

#[pymethods]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
impl Matcher {
    #[new]
    #[pyo3(signature = (
        patterns, rule = "all", ignore_case = false, whole_words = false, *, word_chars = None, domains = false,
        unspaced = false, normalize = false, ignore_accents = false, ignore_typography = false, any_space = false,
        allow = None, ngrams = None, threads = None
    ))]
    fn new(
        patterns: &Bound<'_, PyAny>,
        rule: &str,
        ignore_case: bool,
        whole_words: bool,
        word_chars: Option<String>,
        domains: bool,
        unspaced: bool,
        normalize: bool,
        ignore_accents: bool,
        ignore_typography: bool,
        any_space: bool,
        allow: Option<&Bound<'_, PyAny>>,
        ngrams: Option<isize>,
        threads: Option<isize>,
    ) -> PyResult<Self> {
        let flags = [
            ignore_case,
            whole_words,
            normalize,
            ignore_accents,
            domains,
            unspaced,
            any_space,
            ignore_typography,
        ];
        let mut options = Options::new(rule.parse().map_err(value_error)?, flags, word_chars);
        options.threads =
            thread_limit(threads)?.and_then(|count| NonZero::new(count.min(MOST_THREADS) as u32));
        // The engine refuses 0, and names the numbers that it takes.
        options.ngrams = ngrams.map(|words| words.try_into().unwrap_or(0));
        let allowed = allow.map(phrases).transpose()?;
        options.allowed.extend(allowed.iter().flat_map(Record::patterns).map(Vec::from));
        let (is_exact, record) = (options.is_exact(), patterns::read(patterns, options)?);
        if let Some(kind) = allowed.and_then(|allowed| allowed.kind()) {
            same_kind("an allowed phrase", kind, "the patterns are", record.kind())?;
        }
        let values =
            patterns.cast::<PyMapping>().ok().map(|mapping| mapping.values().map(|list| list.to_tuple()));
        let matcher = Self::of(Compiled::build(patterns.py(), record)?, values.transpose()?)?;
        if is_exact { Ok(matcher) } else { matcher.review_values(patterns.py()) }
    }

    /// Read the patterns from a list, as `igla find -f` does: one on each line, in any encoding, compressed or not.
    ///
    /// With `field` or `label` the list is a table. It may also be JSON. `field` is the column of the patterns,
    /// or several, and `label` that of their values: a number from 1, or a name.
    /// `clean` trims each pattern, and skips lines that begin with `#`; with `domains` it reads blocklists too.
    /// With `binary` the patterns are `bytes`. The `options` are those of `Matcher`.
    #[classmethod]
    #[pyo3(signature = (path, *, field = None, label = None, clean = false, encoding = None, binary = false, **options))]
    fn from_file(
        class: &Bound<'_, PyType>,
        path: PathBuf,
        field: Option<&Bound<'_, PyAny>>,
        label: Option<&Bound<'_, PyAny>>,
        clean: bool,
        encoding: Option<&str>,
        binary: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let (py, mut reader) = (class.py(), List::reader().clean(clean));
        let empty = class.call((PyTuple::empty(py),), options)?.cast_into::<Self>()?;
        let domains = options.and_then(|all| all.get_item("domains").transpose()).transpose()?;
        let domains = domains.map_or(Ok(false), |given| given.is_truthy())?;
        reader = reader.fields(files::columns(field)?).domains(domains);
        if let Some(label) = label {
            reader = reader.label(files::column(label, "label")?);
        }
        if let Some(name) = encoding {
            reader = reader.decoding(name.parse().map_err(value_error)?);
        }
        let (kind, options) =
            (if binary { Kind::Bytes } else { Kind::Str }, &empty.get().compiled.record.options);
        let (record, labels) =
            files::read_list(py, (&reader, label.is_some(), domains), path, kind, options.clone())?;
        Self::of(Compiled::build(py, record)?, labels)
    }

    /// The patterns as they were given: a match's first item is a place in this tuple.
    #[getter]
    fn patterns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let record = &self.compiled.record;
        let patterns = self.patterns.get_or_try_init(py, || {
            let Some(kind) = record.kind() else { return Ok(PyTuple::empty(py).unbind()) };
            let patterns = record.patterns().map(|pattern| to_python(py, kind, pattern));
            PyTuple::new(py, patterns.collect::<PyResult<Vec<_>>>()?).map(Bound::unbind)
        })?;
        Ok(patterns.bind(py).clone())
    }

    /// The patterns' values in the same order, or `None` if they were given none.
    #[getter]
    fn values<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyTuple>> {
        self.values.as_ref().map(|values| values.bind(py).clone())
    }

    /// Return the matches in `text` as a list of `(pattern, start, end)`.
    fn find_all<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.compiled.checked(text.py(), search::find_all(self, &self.text(text)?))
    }

    /// Return an iterator of the matches in `text`, each a `Match`. They are found as they are asked for.
    fn find_iter(this: &Bound<'_, Self>, text: &Bound<'_, PyAny>) -> PyResult<Matches> {
        Ok(Matches::new(this.clone().unbind(), this.get().text(text)?.hold()?))
    }

    /// Return what matched in `text`, as the text spells it; or with `values`, the value of each match's pattern.
    #[pyo3(signature = (text, *, values = false))]
    fn extract<'py>(&self, text: &Bound<'py, PyAny>, values: bool) -> PyResult<Bound<'py, PyList>> {
        let values = values.then(|| self.needed_values(text.py(), "cannot extract values")).transpose()?;
        self.compiled.checked(text.py(), search::extract(self, &self.text(text)?, values))
    }

    /// Return the number of matches in `text`.
    fn count(&self, text: &Bound<'_, PyAny>) -> PyResult<usize> {
        self.compiled.checked(text.py(), search::count(self, &self.text(text)?))
    }

    /// Return whether `text` has a match. The search stops at the first.
    fn is_match(&self, text: &Bound<'_, PyAny>) -> PyResult<bool> {
        self.compiled.checked(text.py(), search::is_match(self, &self.text(text)?))
    }

    /// Return how often each pattern matches in `text`, in the order of the patterns.
    ///
    /// A pattern given twice has its count in both places. With `ngrams`, a match counts for every entry that holds it.
    fn tally(&self, text: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
        self.compiled.checked(text.py(), search::tally(text.py(), self, [text.clone()]))
    }

    /// Return `text` with its matches replaced, in one pass: a replacement is never searched.
    ///
    /// `replacements` is a list or a column with an item for each pattern, a dict from pattern to replacement, one
    /// string for them all, or a function that takes a `Match`. By default they are the patterns' values. Each is
    /// looked up when its pattern occurs. Under the rule "all", the matches replaced are those of the rule "longest".
    #[pyo3(signature = (text, replacements = None))]
    fn replace<'py>(
        &self,
        text: &Bound<'py, PyAny>,
        replacements: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.compiled.checked(text.py(), search::replace(self, &self.text(text)?, replacements))
    }

    /// Return `text` with `mask` in place of every occurrence, whatever the rule. Those that overlap
    /// become one mask.
    fn mask<'py>(&self, text: &Bound<'py, PyAny>, mask: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.compiled.checked(text.py(), search::mask(self, &self.text(text)?, mask))
    }

    /// Start a search through a text that comes in chunks.
    fn stream(&self) -> Stream {
        Stream::new(self.compiled.clone())
    }

    /// Return an iterator of the matches in files and folders, as `igla find` finds them: in order, on all cores.
    ///
    /// `paths` is one path or several. Each `Match` has its `path`, and offsets in bytes; with `line_numbers`, its
    /// `line` too. Files are decompressed and decoded unless `raw`, as `encoding` or by a guess, which is a warning.
    /// Patterns of `bytes` are sought in the bytes of the files, which are decoded only if there is an `encoding`.
    /// `include`, `exclude` and `exclude_dir` are one glob or several, for names. `gitignore` skips what git ignores.
    /// `archives` opens zip and tar files as folders, and `documents` searches the text of PDF and office files.
    /// `field` searches only that cell of each record, in tables and JSON Lines. `unescape` searches the text as it reads
    /// once the escapes of "json", "url" or "ansi" are undone. Each may be a list.
    /// A file that cannot be read raises `OSError`, or with `errors="warn"` is a warning.
    #[pyo3(signature = (
        paths, *, include = None, exclude = None, exclude_dir = None, gitignore = false, archives = false,
        documents = false, encoding = None, raw = false, line_numbers = false, errors = "raise", threads = None,
        field = None, unescape = None
    ))]
    fn find_in_files(
        this: &Bound<'_, Self>,
        paths: &Bound<'_, PyAny>,
        include: Option<&Bound<'_, PyAny>>,
        exclude: Option<&Bound<'_, PyAny>>,
        exclude_dir: Option<&Bound<'_, PyAny>>,
        gitignore: bool,
        archives: bool,
        documents: bool,
        encoding: Option<&str>,
        raw: bool,
        line_numbers: bool,
        errors: &str,
        threads: Option<isize>,
        field: Option<&Bound<'_, PyAny>>,
        unescape: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<FileMatches> {
        if !["raise", "warn"].contains(&errors) {
            return Err(value_error(format!("errors must be \"raise\" or \"warn\", not {errors:?}")));
        }
        if raw && encoding.is_some() {
            return Err(value_error("raw files have no encoding"));
        }
        let files = Files::new(one_or_many::<PathBuf>(Some(paths))?);
        let mut files = files.gitignore(gitignore).archives(archives).line_numbers(line_numbers);
        // The last glob that matches decides, so one that excludes wins.
        let add: [fn(Files, &str) -> Files; 3] = [Files::include, Files::exclude, Files::exclude_dir];
        for (globs, add) in [include, exclude, exclude_dir].into_iter().zip(add) {
            files = one_or_many::<String>(globs)?.iter().fold(files, |files, glob| add(files, glob));
        }
        files = files::columns(field)?.into_iter().fold(files, Files::field);
        for name in one_or_many::<String>(unescape)? {
            files = files.unescape(name.parse().map_err(value_error)?);
        }
        let compiled = &this.get().compiled;
        let unnamed =
            if compiled.record.kind() == Some(Kind::Bytes) { Decoding::Bytes } else { Decoding::Guess };
        files = files.decoding(if raw {
            Decoding::Raw
        } else {
            encoding.map_or(Ok(unnamed), str::parse).map_err(value_error)?
        });
        let threads = thread_limit(threads)?.or(compiled.threads());
        files = threads.into_iter().fold(files, Files::threads);
        files = if documents { files.documents(command::extractor(this.py())?) } else { files };
        let is_alone = threads == Some(1) && compiled.threads() == Some(1);
        FileMatches::start(this.clone().unbind(), files, is_alone, errors == "raise")
    }

    /// The tally of several texts together.
    fn _tally_all<'py>(&self, py: Python<'py>, texts: Vec<Bound<'py, PyAny>>) -> PyResult<Vec<usize>> {
        self.compiled.checked(py, search::tally(py, self, texts))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (options, count) = (&self.compiled.record.options, self.compiled.engine.pattern_count());
        let mut flags = String::from_iter(options.names().map(|name| format!(", {name}=True")));
        if let Some(chars) = &options.word_chars {
            flags += &format!(", word_chars={}", chars.into_pyobject(py)?.repr()?);
        }
        flags.extend(
            Some(options.allowed.len()).filter(|&count| count > 0).map(|count| format!(", allow=<{count}>")),
        );
        flags.extend(options.ngrams.map(|words| format!(", ngrams={words}")));
        flags.extend(options.threads.map(|count| format!(", threads={count}")));
        let (plural, rule) = (if count == 1 { "" } else { "s" }, options.rule);
        Ok(format!("<igla.Matcher of {count} pattern{plural}, rule='{rule}'{flags}>"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let arguments = pickling::arguments(py, &self.compiled.record, self.values(py))?;
        Ok((py.get_type::<Self>().getattr("_from_record")?, arguments))
    }

    // Stored pickles call this by name.
    #[classmethod]
    #[pyo3(signature = (record, values = None))]
    fn _from_record(
        class: &Bound<'_, PyType>,
        record: &[u8],
        values: Option<Bound<'_, PyTuple>>,
    ) -> PyResult<Self> {
        Self::of(Compiled::load(class.py(), record)?, values)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.values)
    }
}

/// The argument `allow`: one phrase or several.
fn phrases(allow: &Bound<'_, PyAny>) -> PyResult<Record> {
    let allow = if is_text(allow) { &PyTuple::new(allow.py(), [allow])?.into_any() } else { allow };
    patterns::read(allow, Options::default())
}
