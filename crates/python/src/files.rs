//! Lists and texts that are files: the work of `igla-files`, with its notices as warnings.

use std::io;
use std::num::NonZero;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use igla_files::{Column, Files, ListReader, Notice, NoticeKind, Occurrence, Sink, Source};
use pyo3::panic::PanicException;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::found::Match;
use crate::matcher::Matcher;
use crate::record::{Kind, Options, Record};
use crate::text::{is_text, to_python, wrong_type};
use crate::watch::{self, Stop};
use crate::{value_error, warn};

/// The search waits once it is so many results ahead of its iterator.
const AHEAD: usize = 4096;

/// The flags that messages advise, and the keywords that do the same here.
const KEYWORDS: [(&str, &str); 6] = [
    ("--list-encoding ", "encoding="),
    ("--encoding ", "encoding="),
    ("--clean-list", "clean=True"),
    ("--list-field", "field="),
    ("--archives", "archives=True"),
    ("--documents", "documents=True"),
];

fn describe(notice: &Notice) -> String {
    let reword = |message: String, (flag, keyword)| message.replace(flag, keyword);
    format!("{}: {}", notice.source(), KEYWORDS.into_iter().fold(notice.message().to_owned(), reword))
}

/// A column of a table, by its number from 1 or by its name.
pub fn column(object: &Bound<'_, PyAny>, role: &str) -> PyResult<Column> {
    if let Ok(name) = object.extract() {
        return Ok(Column::Name(name));
    }
    let number: isize =
        object.extract().map_err(|_| wrong_type(object, role, "a column's number or name"))?;
    let number = usize::try_from(number).ok().and_then(NonZero::new);
    number.map(Column::Number).ok_or_else(|| value_error(format!("{role} counts columns from 1")))
}

/// The items of an argument that may also be one by itself.
pub fn one_or_many<'py, T: FromPyObjectOwned<'py>>(object: Option<&Bound<'py, PyAny>>) -> PyResult<Vec<T>> {
    let extract = |item: &Bound<'py, PyAny>| item.extract::<T>().map_err(Into::into);
    match object {
        None => Ok(Vec::new()),
        Some(one) if is_text(one) || one.hasattr("__fspath__")? => Ok(vec![extract(one)?]),
        Some(many) => many.try_iter()?.map(|item| extract(&item?)).collect(),
    }
}

/// The patterns of a list, and its labels if it has any.
pub fn read_list<'py>(
    py: Python<'py>,
    (reader, has_labels): (&ListReader, bool),
    path: PathBuf,
    kind: Kind,
    options: Options,
) -> PyResult<(Record, Option<Bound<'py, PyTuple>>)> {
    let list = py.detach(|| reader.read(&path)).map_err(|error| match error.kind() {
        io::ErrorKind::InvalidData => value_error(error),
        _ => error.into(),
    })?;
    list.notices().iter().try_for_each(|notice| warn(py, describe(notice)))?;
    let checked = |text: &[u8]| match kind == Kind::Str && str::from_utf8(text).is_err() {
        true => Err(value_error(format!(
            "{}: \"{}\" is not text; pass encoding=, or binary=True for patterns of bytes",
            Source::file(&path),
            text.escape_ascii()
        ))),
        false => Ok(()),
    };
    let mut record = Record::new(options);
    for pattern in list.patterns() {
        checked(pattern)?;
        record.push(kind, pattern).map_err(value_error)?;
    }
    let labels = (0..list.patterns().len()).map(|place| list.label(place).unwrap_or_default());
    let labels = labels.map(|label| checked(label).and_then(|()| to_python(py, kind, label)));
    let labels = has_labels.then(|| PyTuple::new(py, labels.collect::<PyResult<Vec<_>>>()?));
    Ok((record, labels.transpose()?))
}

enum Event {
    Found(Occurrence),
    Notice(Notice),
}

struct Sender(SyncSender<Event>, Arc<Stop>);

impl Sender {
    fn send(&self, event: Event) -> io::Result<ControlFlow<()>> {
        Ok(if self.0.send(event).is_ok() { Continue(()) } else { Break(()) })
    }
}

impl Sink<Occurrence> for Sender {
    fn found(&mut self, found: Occurrence) -> io::Result<ControlFlow<()>> {
        self.send(Event::Found(found))
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        self.send(Event::Notice(notice))
    }

    fn progress(&mut self, _: u64) -> io::Result<ControlFlow<()>> {
        Ok(if self.1.is_set() { Break(()) } else { Continue(()) })
    }
}

/// The iterator of `Matcher.find_in_files`. The search runs on other threads, and ends when this is dropped.
#[pyclass(module = "igla._igla")]
pub struct FileMatches {
    matcher: Py<Matcher>,
    /// The lock only lets the class be shared; it is never taken.
    events: Mutex<Receiver<Event>>,
    search: Option<JoinHandle<io::Result<()>>>,
    stop: Arc<Stop>,
    raises: bool,
    /// The matches of one file share its path.
    file: Option<(Arc<Source>, Py<PyAny>)>,
}

impl FileMatches {
    /// With `raises`, an input that cannot be read is an exception and not a warning.
    pub fn start(matcher: Py<Matcher>, files: Files, raises: bool) -> PyResult<Self> {
        let ((sender, events), stop) = (sync_channel(AHEAD), Arc::<Stop>::default());
        let (engine, sink) = (matcher.get().compiled.engine.clone(), Sender(sender, stop.clone()));
        let search = std::thread::Builder::new().spawn(move || files.occurrences(&engine, sink))?;
        Ok(Self { matcher, events: Mutex::new(events), search: Some(search), stop, raises, file: None })
    }

    fn convert(&mut self, py: Python<'_>, found: Occurrence) -> PyResult<Match> {
        let path = match self.file.take().filter(|file| Arc::ptr_eq(&file.0, &found.source)) {
            Some((_, path)) => path,
            None => found.source.path().as_os_str().into_pyobject(py)?.into_any().unbind(),
        };
        self.file = Some((found.source, path.clone_ref(py)));
        let matcher = self.matcher.get();
        let kind = matcher.compiled.record.kind().unwrap_or(Kind::Str);
        Ok(Match {
            start: found.offsets.start,
            end: found.offsets.end,
            path: Some(path),
            line: found.line_and_column.map(|(line, _)| line),
            ..Match::new(py, matcher, (found.pattern, 0..0), (kind, &found.text))?
        })
    }
}

#[pymethods]
impl FileMatches {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Match>> {
        loop {
            let event = watch::receive(py, self.events.get_mut().unwrap_or_else(PoisonError::into_inner));
            match self.matcher.get().compiled.checked(py, event)? {
                Some(Event::Found(found)) => return self.convert(py, found).map(Some),
                Some(Event::Notice(notice)) => match notice.kind() {
                    NoticeKind::Failure(kind) if self.raises => {
                        return Err(io::Error::new(kind, describe(&notice)).into());
                    }
                    _ => warn(py, describe(&notice))?,
                },
                None => {
                    let ended = self.search.take().map_or(Ok(Ok(())), |search| py.detach(|| search.join()));
                    ended.map_err(|_| PanicException::new_err("the search has failed"))??;
                    return Ok(None);
                }
            }
        }
    }
}

impl Drop for FileMatches {
    fn drop(&mut self) {
        self.stop.set();
    }
}
