//! Searches over Arrow columns: `import` → `batch` → `operation` → `export`, with no Python object for a row.

mod batch;
mod export;
mod import;
mod operation;
mod rows;

use pyo3::prelude::*;

pub use self::export::Array;
use self::import::{Column, malformed};
use self::operation::{Operation, Search};
use crate::matcher::Matcher;
use crate::record::Kind;
use crate::replacements::Replacements;
use crate::text::{Text, same_kind};
use crate::{thread_limit, value_error};

/// One of the functions of `igla.columns` with its arguments converted, ready for any number of columns.
#[pyclass(module = "igla._igla", frozen)]
pub struct ColumnOperation {
    engine: igla::Matcher,
    separator: Option<u8>,
    /// What the patterns and replacements are; `None` if there are none.
    kind: Option<Kind>,
    operation: Operation,
}

/// The bytes of a replacement or mask, which sets `kind` if the patterns have not.
fn new_text(object: &Bound<'_, PyAny>, role: &str, kind: &mut Option<Kind>) -> PyResult<Vec<u8>> {
    let text = Text::like(object, role, *kind, "the patterns are")?;
    if text.kind() == Kind::Str && str::from_utf8(text.bytes()).is_err() {
        return Err(value_error(format!("{role} has a lone surrogate, which an Arrow string cannot hold")));
    }
    *kind = Some(text.kind());
    Ok(text.bytes().to_vec())
}

#[pymethods]
impl ColumnOperation {
    #[new]
    fn new(matcher: &Matcher, name: &str, argument: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = argument.py();
        let mut engine = &matcher.engine;
        let mut kind = matcher.record.kind();
        let operation = match name {
            "contains" => Operation::Contains,
            "count" => Operation::Count,
            "find_all" => Operation::FindAll,
            "mask" => Operation::Mask(new_text(argument, "the mask", &mut kind)?),
            "replace" => {
                engine = matcher.replacing(py)?;
                let replacements = Replacements::new(matcher, argument)?;
                let count = if let Replacements::Same(_) = replacements { 1 } else { engine.pattern_count() };
                let texts = (0..count).map(|id| new_text(&replacements.get(id)?, "a replacement", &mut kind));
                Operation::Replace(texts.collect::<PyResult<_>>()?)
            }
            _ => return Err(value_error(format!("there is no operation {name:?}"))),
        };
        Ok(ColumnOperation { engine: engine.clone(), separator: matcher.separator(), kind, operation })
    }

    /// Whether the operation is for binary columns only.
    #[getter]
    fn binary(&self) -> bool {
        self.kind == Some(Kind::Bytes)
    }

    /// Run the operation on a column.
    fn apply(&self, py: Python<'_>, column: &Bound<'_, PyAny>, threads: Option<isize>) -> PyResult<Array> {
        let threads = thread_limit(threads)?;
        let column = Column::import(column)?;
        let kind = column.kind.or(self.kind).unwrap_or(Kind::Str);
        same_kind("the column", kind, "the patterns are", self.kind)?;
        let search = Search { engine: &self.engine, separator: self.separator, kind };
        py.detach(|| {
            let chunks = column.chunks()?;
            let batches = batch::split(&chunks).ok_or_else(malformed)?;
            let values = search.run(&self.operation, &batches, threads);
            values.and_then(|values| Array::new(values, &chunks)).map_err(value_error)
        })
    }
}
