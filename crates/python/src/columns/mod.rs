//! Searches over Arrow columns: `import` → `batch` → `operation` → `export`, with no Python object for a row.

mod batch;
mod dictionary;
mod export;
mod import;
mod operation;
mod rows;

use pyo3::prelude::*;

pub use self::export::Array;
use self::export::Rowwise;
use self::import::{Column, Content, malformed};
use self::operation::{Operation, Search, Values};
use self::rows::Rows;
use crate::matcher::Matcher;
use crate::record::Kind;
use crate::replacements::Replacements;
use crate::search::credited;
use crate::text::{Text, same_kind};
use crate::watch::{self, Stop};
use crate::{thread_limit, value_error};

/// Calls `each` with the number, the kind and the text of every row.
pub fn for_each_row(
    column: &Bound<'_, PyAny>,
    role: &str,
    mut each: impl FnMut(usize, Kind, Option<&[u8]>) -> PyResult<()>,
) -> PyResult<()> {
    let column = Column::import(column, role)?;
    let mut number = 0..;
    let mut each = |row| each(number.next().unwrap_or_default(), column.kind.unwrap_or(Kind::Str), row);
    match column.content()? {
        Content::Plain(chunks) => chunks.iter().try_for_each(|chunk| {
            (0..chunk.len).try_for_each(|row| {
                each(Some(chunk.get(row).ok_or_else(malformed)?).filter(|_| chunk.is_valid(row)))
            })
        }),
        Content::Encoded(distinct) => {
            distinct.places.iter().try_for_each(|place| each(place.map(|place| distinct.values[place])))
        }
    }
}

/// One of the functions of `igla.columns` with its arguments checked, ready for any number of columns.
#[pyclass(module = "igla._igla", frozen)]
pub struct ColumnOperation {
    matcher: Py<Matcher>,
    /// What the patterns and the one replacement or mask are; `None` if there are none.
    kind: Option<Kind>,
    operation: Operation,
}

/// The bytes of a replacement or mask, which sets `kind` if the patterns have not.
fn new_text(object: &Bound<'_, PyAny>, role: &str, kind: &mut Option<Kind>) -> PyResult<Vec<u8>> {
    let text = Text::like(object, role, *kind, "the patterns are")?;
    check_storable(text.kind(), text.bytes(), role)?;
    *kind = Some(text.kind());
    Ok(text.bytes().to_vec())
}

fn check_storable(kind: Kind, bytes: &[u8], role: &str) -> PyResult<()> {
    match kind == Kind::Str && str::from_utf8(bytes).is_err() {
        true => Err(value_error(format!("{role} has a lone surrogate, which an Arrow string cannot hold"))),
        false => Ok(()),
    }
}

#[pymethods]
impl ColumnOperation {
    /// `argument` is the function's own, such as `na` for `contains`.
    #[new]
    fn new(matcher: &Bound<'_, Matcher>, name: &str, argument: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (py, mut kind) = (argument.py(), matcher.get().compiled.record.kind());
        let operation = match name {
            "contains" => Operation::Contains { na: argument.extract()? },
            "count" => Operation::Count,
            "find_all" => Operation::FindAll,
            "extract" if argument.is_truthy()? => {
                Operation::Values(Values::of(matcher.get().needed_values(py, "cannot extract values")?)?)
            }
            "extract" => Operation::Extract,
            "mask" => Operation::Mask(new_text(argument, "the mask", &mut kind)?),
            "replace" => {
                let given = Some(argument).filter(|argument| !argument.is_none());
                match Replacements::new(py, matcher.get(), given)?.same() {
                    Some(same) => Operation::ReplaceAll(new_text(same, "a replacement", &mut kind)?),
                    None => Operation::Replace(given.map(|given| given.clone().unbind())),
                }
            }
            _ => return Err(value_error(format!("there is no operation {name:?}"))),
        };
        Ok(ColumnOperation { matcher: matcher.clone().unbind(), kind, operation })
    }

    /// The type of the texts or the values in the result: "string", "binary" or "int64".
    #[getter]
    fn item_type(&self) -> &'static str {
        match (&self.operation, self.kind) {
            (Operation::Values(Values::Integers), _) => "int64",
            (Operation::Values(Values::Texts(Kind::Str)), _) => "string",
            (Operation::Values(_), _) | (_, Some(Kind::Bytes)) => "binary",
            _ => "string",
        }
    }

    /// Run the operation on a column.
    fn apply(&self, py: Python<'_>, column: &Bound<'_, PyAny>, threads: Option<isize>) -> PyResult<Array> {
        self.search(column, threads, |search, rows| search.run(py, &self.operation, rows))
    }

    /// Return how often each pattern matches in a column.
    fn tally(
        &self,
        py: Python<'_>,
        column: &Bound<'_, PyAny>,
        threads: Option<isize>,
    ) -> PyResult<Vec<usize>> {
        self.search(column, threads, |search, rows| {
            credited(py, &search.matcher.compiled, search.tally(py, rows)?)
        })
    }
}

impl ColumnOperation {
    fn search<T>(
        &self,
        column: &Bound<'_, PyAny>,
        threads: Option<isize>,
        work: impl FnOnce(Search<'_>, Rowwise<'_>) -> PyResult<T>,
    ) -> PyResult<T> {
        let py = column.py();
        let (column, matcher) = (Column::import(column, "the column")?, self.matcher.get());
        let threads = thread_limit(threads)?.or(matcher.compiled.threads());
        let stop = &Stop::new(threads);
        let kind = column.kind.or(self.kind).unwrap_or(Kind::Str);
        same_kind("the column", kind, "the patterns are", self.kind)?;

        let content = watch::run(py, column.len(), stop, || column.content())??;
        let (distinct, chunks, rows);
        (chunks, rows) = match &content {
            Content::Plain(chunks) => (&chunks[..], Rowwise::Same(chunks)),
            Content::Encoded(encoded) => {
                distinct = [Rows::listed(&encoded.values)];
                (&distinct[..], Rowwise::From(&encoded.places))
            }
        };
        let batches =
            watch::run(py, column.len(), stop, || batch::split(chunks, stop))?.ok_or_else(malformed)?;
        let search = Search { matcher, kind, batches: &batches, threads, stop };
        matcher.compiled.checked(py, work(search, rows))
    }
}
