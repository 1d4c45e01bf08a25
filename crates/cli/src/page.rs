//! The file that `--html` names: it is never one of the user's own, and it is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, ensure};
use igla_files::{AtomicFile, FileId};

use crate::{escape, output};

/// What a page may take the place of, beside an empty file.
#[derive(Clone, Copy)]
pub enum Replaces {
    /// What is named as HTML, or begins as our pages do.
    AnyPage,
    /// Only a page with this signature near its start, since other pages are the command's input.
    Report(&'static str),
}

pub struct Page<'a>(&'a Path);

impl<'a> Page<'a> {
    /// Refuses to replace what is no page: in `--html a.txt b.txt` the page's name was probably forgotten.
    pub fn claim(path: &'a Path, replaces: Replaces) -> anyhow::Result<Self> {
        let mut head = Vec::new();
        if path != "-" && path.is_file() {
            File::open(path)
                .and_then(|old| old.take(256).read_to_end(&mut head))
                .context(escape::path(path))?;
        }
        let is_named = |end: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(end));
        let (is_ours, kind) = match replaces {
            Replaces::AnyPage => {
                (head.starts_with(b"<!doctype html>") || is_named("html") || is_named("htm"), "page")
            }
            Replaces::Report(signature) => (igla::find(&head, signature.as_bytes()).is_some(), "report"),
        };
        let name = escape::path(path);
        ensure!(is_ours || head.is_empty(), "{name}: --html would overwrite it, and it is not a {kind}");
        Ok(Self(path))
    }

    /// The file that will be replaced.
    pub fn earlier(&self) -> Option<FileId> {
        self.0.is_file().then(|| FileId::at(self.0)).flatten()
    }

    /// `-` is standard output.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
        let fill = |file: &mut dyn Write| {
            let mut file = BufWriter::new(file);
            content(&mut file).and_then(|()| file.flush())
        };
        let written = if self.0 == "-" {
            fill(&mut output::Stdout)
        } else if fs::metadata(self.0).is_ok_and(|old| !old.is_file()) {
            File::create(self.0).and_then(|mut device| fill(&mut device))
        } else {
            AtomicFile::create(self.0).and_then(|mut file| fill(&mut file).and_then(|()| file.commit()))
        };
        written.with_context(|| escape::path(self.0))
    }
}
