//! The native half of the Python package `igla`. The other half, and the type stubs, are in `python/igla`.

#![cfg(feature = "extension")]

mod columns;
mod command;
mod compiled;
mod explain;
mod files;
mod find;
mod found;
mod index;
mod kept;
mod matcher;
mod methods;
mod offsets;
mod patterns;
mod pickling;
mod pieces;
mod record;
mod replacements;
mod results;
mod reuse;
mod search;
mod spread;
mod stream;
mod text;
mod watch;

use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    igla,
    SearchWarning,
    PyUserWarning,
    "Something was guessed, skipped or may not be what was meant, so a match may be missing."
);

/// The native half of igla. Import its names from `igla`.
#[pymodule]
mod _igla {
    use igla_reuse::Comparer;

    #[pymodule_export]
    use crate::{
        SearchWarning,
        columns::{Array, ColumnOperation},
        command::run_command,
        explain::Run,
        find::find_all,
        found::Match,
        index::Index,
        matcher::Matcher,
        reuse::compare_documents,
        stream::Stream,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const DEFAULT_MIN_WORDS: usize = Comparer::DEFAULT_MIN_WORDS;
    #[pymodule_export]
    const DEFAULT_MAX_PAIRS: usize = Comparer::DEFAULT_MAX_PAIRS;
}

fn value_error(error: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn warn(py: Python<'_>, message: impl std::fmt::Display) -> PyResult<()> {
    py.import("warnings")?
        .call_method1("warn", (message.to_string(), py.get_type::<SearchWarning>()))
        .map(drop)
}

/// Checks the argument `threads`, where `None` stands for all cores.
fn thread_limit(threads: Option<isize>) -> PyResult<Option<usize>> {
    match threads {
        Some(..1) => Err(value_error("threads must be at least 1, or None for all cores")),
        _ => Ok(threads.map(isize::unsigned_abs)),
    }
}
