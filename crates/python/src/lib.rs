//! The native half of the Python package `igla`. The other half, and the type stubs, are in `python/igla`.

#![cfg(feature = "extension")]

mod columns;
mod explain;
mod find;
mod index;
mod matcher;
mod offsets;
mod patterns;
mod record;
mod replacements;
mod results;
mod reuse;
mod stream;
mod text;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The native half of igla. Import its names from `igla`.
#[pymodule]
mod _igla {
    use igla_reuse::Comparer;

    #[pymodule_export]
    use crate::{
        columns::{Array, ColumnOperation},
        explain::Run,
        find::find_all,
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

/// Checks the argument `threads`, where `None` stands for all cores.
fn thread_limit(threads: Option<isize>) -> PyResult<Option<usize>> {
    match threads {
        Some(..1) => Err(value_error("threads must be at least 1, or None for all cores")),
        _ => Ok(threads.map(isize::unsigned_abs)),
    }
}
