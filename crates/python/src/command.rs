//! What this package does as a program of its own.

use std::ffi::OsString;
use std::io;

use pyo3::prelude::*;

/// The program and the arguments that start a worker. `-P` keeps modules in the working folder from being run.
pub fn worker(py: Python<'_>) -> PyResult<(OsString, [&'static str; 3])> {
    let script = "from igla._igla import serve_document; serve_document()";
    Ok((py.import("sys")?.getattr("executable")?.extract()?, ["-P", "-c", script]))
}

/// Read one document as a worker. It lowers the limits of this process for good.
#[pyfunction]
pub fn serve_document() -> io::Result<()> {
    igla_documents::serve(io::stdin(), io::stdout())
}
