//! This program as the worker of `igla-documents`, which reads each document in a process of its own.

use std::io;

use igla_documents::Extractor;

use crate::{Outcome, output};

/// An extractor whose workers are `igla reuse --worker`.
pub fn extractor() -> io::Result<Extractor> {
    Ok(Extractor::new().worker(std::env::current_exe()?, ["reuse", "--worker"]))
}

pub(super) fn serve() -> anyhow::Result<Outcome> {
    igla_documents::serve(io::stdin(), output::Stdout)?;
    Ok(Outcome::Success)
}
