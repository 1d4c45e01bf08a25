//! Lists and texts that are files: the work of `igla-files`, with its notices as warnings.

use std::fmt::Display;
use std::io;
use std::iter::Peekable;
use std::num::NonZero;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use igla::pool::lock;
use igla_files::{Cause, Column, Files, ListReader, Notice, NoticeKind, Occurrence, Sink, Source, Walk};
use pyo3::panic::PanicException;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::found::Match;
use crate::matcher::Matcher;
use crate::record::{Kind, Options, Record};
use crate::text::{is_text, to_python, wrong_type};
use crate::watch::{self, Stop};
use crate::{value_error, warn};

/// The search waits once it is this many results ahead of its iterator.
const AHEAD: usize = 4096;

/// A message of `igla-files`, with the keyword that helps.
fn advised(message: impl Display, cause: Cause) -> String {
    let advice = match cause {
        Cause::Guessed(_) | Cause::UnsureEncoding => "pass encoding= to name its encoding",
        Cause::LooksLike(name) => &format!("pass encoding=\"{name}\" to read it so"),
        Cause::NulInList => "if it is UTF-16, pass encoding=\"utf-16le\" or \"utf-16be\"",
        Cause::Archive => "archives=True opens this and other zip and tar files",
        Cause::Document => "documents=True reads the text of this and other documents",
        Cause::Parquet => "read its column with pyarrow or Polars, and search that with igla.columns",
        Cause::JsonEscapes => "field= or unescape=\"json\" searches it as it reads",
        Cause::JsonDocument => "unescape=\"json\" searches all of it as it reads",
        Cause::LikeATable => "field= takes one column",
        Cause::PaddedPattern => "clean=True trims them",
        _ => return message.to_string(),
    };
    format!("{message}; {advice}")
}

fn describe(notice: &Notice) -> String {
    advised(notice, notice.cause())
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

/// The argument `field`: no column, one, or several.
pub fn columns(field: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<Column>> {
    match field.map(|field| (field, field.try_iter().ok().filter(|_| !is_text(field)))) {
        None => Ok(Vec::new()),
        Some((one, None)) => Ok(vec![column(one, "field")?]),
        Some((_, Some(many))) => many.map(|one| column(&one?, "field")).collect(),
    }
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
    (reader, has_labels, has_domains): (&ListReader, bool, bool),
    path: PathBuf,
    kind: Kind,
    options: Options,
) -> PyResult<(Record, Option<Bound<'py, PyTuple>>)> {
    let list = py.detach(|| reader.read(&path)).map_err(|error| match error.kind() {
        io::ErrorKind::InvalidData => value_error(advised(&error, Cause::of(&error))),
        _ => error.into(),
    })?;
    list.notices().iter().try_for_each(|notice| warn(py, describe(notice)))?;
    if let Some(doubt) = has_domains.then(|| list.doubt_of_domains()).flatten() {
        warn(py, format_args!("{}: {doubt}; clean=True reads blocklists", Source::file(&path)))?;
    }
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

/// Sends an event, and returns whether anybody listens.
struct Sender<F>(F, Arc<Stop>);

impl<F: Fn(Event) -> bool> Sender<F> {
    fn send(&self, event: Event) -> io::Result<ControlFlow<()>> {
        Ok(if self.0(event) { Continue(()) } else { Break(()) })
    }
}

impl<F: Fn(Event) -> bool + Send> Sink<Occurrence> for Sender<F> {
    fn found(&mut self, found: Occurrence) -> io::Result<ControlFlow<()>> {
        self.send(Event::Found(found))
    }

    fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
        self.send(Event::Notice(notice))
    }

    fn progress(&mut self, _: u64) -> io::Result<ControlFlow<()>> {
        Ok(if self.1.poll() { Break(()) } else { Continue(()) })
    }
}

/// The iterator of `Matcher.find_in_files`. The search runs on other threads, and ends when this is dropped.
#[pyclass(module = "igla._igla")]
pub struct FileMatches {
    matcher: Py<Matcher>,
    /// The lock only lets the class be shared; it is never taken.
    events: Mutex<Receiver<Event>>,
    search: Option<JoinHandle<io::Result<()>>>,
    /// If no thread may be started, the files still to come. Each is searched when the one before it is done with.
    alone: Option<(Files, Mutex<Peekable<Walk>>)>,
    stop: Arc<Stop>,
    raises: bool,
    /// Whether the note about the escapes of JSON has been given, which holds for all files.
    knows_of_escapes: bool,
    /// The matches of one file share its path.
    file: Option<(Arc<Source>, Py<PyAny>)>,
}

impl FileMatches {
    /// With `raises`, an input that cannot be read is an exception and not a warning.
    pub fn start(matcher: Py<Matcher>, files: Files, is_alone: bool, raises: bool) -> PyResult<Self> {
        let ((sender, events), stop) = (sync_channel(AHEAD), Arc::<Stop>::default());
        let (engine, sink) = (
            matcher.get().compiled.engine.clone(),
            Sender(move |event| sender.send(event).is_ok(), stop.clone()),
        );
        let alone = is_alone.then(|| (files.clone(), files.walk().peekable().into()));
        let search =
            (!is_alone).then(|| std::thread::Builder::new().spawn(move || files.occurrences(&engine, sink)));
        Ok(Self {
            matcher,
            events: events.into(),
            search: search.transpose()?,
            alone,
            stop,
            raises,
            knows_of_escapes: false,
            file: None,
        })
    }

    /// Searches the next file on this thread, if there is one for that. After Ctrl-C, the same file is still the next.
    fn search_next(&mut self, py: Python<'_>) -> PyResult<bool> {
        let Some((files, walk)) = &self.alone else { return Ok(false) };
        let Some(input) = lock(walk).peek().cloned() else { return Ok(false) };
        let ((sender, events), stop) = (channel(), Arc::new(Stop::new(Some(1))));
        let sink = Sender(move |event| sender.send(event).is_ok(), stop.clone());
        let engine = &self.matcher.get().compiled.engine;
        watch::run(py, usize::MAX, &stop, || files.occurrences_in([input], engine, sink))??;
        lock(walk).next();
        self.events = events.into();
        Ok(true)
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
                    _ if notice.cause() == Cause::JsonEscapes
                        && std::mem::replace(&mut self.knows_of_escapes, true) => {}
                    _ => warn(py, describe(&notice))?,
                },
                None if self.search_next(py)? => {}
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
