//! The command, run by this package.

use std::ffi::OsString;

use igla_cli::worker;
use igla_documents::Extractor;
use pyo3::prelude::*;

/// Has the command's workers started by this interpreter. `-P` keeps modules in the working folder from being run.
fn launch_by_python(py: Python<'_>) -> PyResult<()> {
    worker::launch_as(py.import("sys")?.getattr("executable")?.extract()?, &["-P", "-m", "igla"]);
    Ok(())
}

/// Reads each document in a process of its own.
pub fn extractor(py: Python<'_>) -> PyResult<Extractor> {
    launch_by_python(py)?;
    Ok(worker::extractor()?)
}

/// Run the command with these arguments, and return its exit code. It may also end the process.
#[pyfunction]
pub fn run_command(py: Python<'_>, mut arguments: Vec<OsString>) -> PyResult<u8> {
    launch_by_python(py)?;
    arguments.insert(0, "igla".into());
    Ok(py.detach(|| igla_cli::run(&arguments)))
}
