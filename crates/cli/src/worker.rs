//! This program as the worker of `igla-documents`, which reads each document in a process of its own.

use std::ffi::OsString;
use std::io;
use std::sync::OnceLock;

use igla_documents::Extractor;

use crate::{Outcome, output};

static LAUNCH: OnceLock<(OsString, &[&str])> = OnceLock::new();

/// Says how the command is started, in a process that is not the command's own program.
pub fn launch_as(program: OsString, arguments: &'static [&'static str]) {
    LAUNCH.get_or_init(|| (program, arguments));
}

/// An extractor whose workers are `igla reuse --worker`.
pub fn extractor() -> io::Result<Extractor> {
    let (program, arguments) = match LAUNCH.get() {
        Some(launch) => launch.clone(),
        None => (std::env::current_exe()?.into(), &[][..]),
    };
    Ok(Extractor::new().worker(program, arguments.iter().chain(&["reuse", "--worker"])))
}

pub(crate) fn serve() -> anyhow::Result<Outcome> {
    igla_documents::serve(io::stdin(), output::Stdout)?;
    Ok(Outcome::Success)
}
