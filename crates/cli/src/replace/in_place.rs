//! Changing files where they lie.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use igla_files::Source;
use igla_files::atomic::AtomicFile;
use igla_files::encoding::Encoding;
use igla_files::input::{Decoding, Input, Reading};
use igla_files::os::FileId;

use super::{Job, splice};
use crate::{messages, output};

pub(super) struct Editor<'a> {
    job: &'a Job,
    dry_run: bool,
    /// The map and the lists, which hold every pattern and so would always be changed.
    rule_files: Vec<PathBuf>,
    /// The files done so far. A second pass over one would replace the output of the first.
    done: HashSet<PathBuf>,
}

impl<'a> Editor<'a> {
    pub fn new<'p>(job: &'a Job, dry_run: bool, rule_files: impl Iterator<Item = &'p Path>) -> Self {
        Self {
            job,
            dry_run,
            rule_files: rule_files.flat_map(fs::canonicalize).collect(),
            done: HashSet::new(),
        }
    }

    /// Returns the number of replacements.
    pub fn edit(&mut self, source: &Source) -> io::Result<u64> {
        if source.is_stdin() || !fs::metadata(source.path())?.is_file() {
            return Err(io::Error::other("not an ordinary file, so it cannot be changed in place"));
        }
        let path = fs::canonicalize(source.path())?;
        if self.rule_files.contains(&path) {
            return skip(source, "it holds the patterns");
        }
        if self.done.contains(&path) {
            return Ok(0);
        }

        // The first pass writes nothing, so that a file with no match or with a fault costs no temporary file.
        let mut input = self.job.open(source)?;
        if let Some(format) = input.compression() {
            return skip(source, &format!("it is compressed with {format}"));
        }
        let mut binary = false;
        let counted = splice::rewrite(&self.job.rules, &mut input, &mut io::sink(), |block| {
            self.job.progress.advance(block.stored.len() as u64);
            binary = self.job.decoding != Decoding::Raw && memchr::memchr(0, block.text).is_some();
            if binary { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
        });
        let count = if binary { return skip(source, "it is binary") } else { counted? };
        if count == 0 {
            return Ok(0);
        }
        self.done.insert(path);
        if self.dry_run {
            let noun = if count == 1 { "replacement" } else { "replacements" };
            output::write(format!("{source}: {count} {noun}\n").as_bytes());
        } else {
            self.write(source, &input)?;
        }
        Ok(count)
    }

    fn write(&self, source: &Source, first_pass: &Input) -> io::Result<()> {
        let decoding = match self.job.decoding {
            Decoding::Raw => Decoding::Raw,
            _ => Decoding::Named(first_pass.encoding().unwrap_or(Encoding::UTF_8)),
        };
        let mut input = Input::open(source, &Reading::new(decoding))?;
        let mut file = AtomicFile::create(source.path()).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot make a temporary file in its folder: {error}"))
        })?;
        splice::rewrite(&self.job.rules, &mut input, &mut file, |_| Ok(()))?;
        // Syncing is slow, so it comes before the last look at the original.
        file.file().sync_data()?;
        if version(&fs::metadata(source.path())?) != version(first_pass.stored().metadata())
            || FileId::at(source.path()) != first_pass.stored().id()
        {
            return Err(io::Error::other("another program changed it meanwhile, so it is left as it is"));
        }
        file.commit()
    }
}

fn version(metadata: &Metadata) -> impl PartialEq + use<> {
    (metadata.len(), metadata.modified().ok())
}

fn skip(source: &Source, reason: &str) -> io::Result<u64> {
    messages::note(format_args!("{source}: skipped: {reason}"));
    Ok(0)
}
