//! Changing files where they lie, or showing what that would do.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use super::Rewriter;
use super::diff::Diff;
use super::splice::Target;
use crate::atomic::{self, AtomicFile};
use crate::cause::within;
use crate::input::{Compression, Positioned, Stored, is_parquet};
use crate::{Cause, Decoding, Entry, FileId, Notice, Out, Source, Text, Walk};

const NOT_A_FILE: &str = "not an ordinary file, so it cannot be changed in place";

/// What version control systems keep for themselves. Changing it would ruin the repository.
const VERSION_CONTROL: [&str; 21] = [
    ".git",
    ".hg",
    ".svn",
    "_svn",
    ".bzr",
    ".jj",
    ".sl",
    ".pijul",
    "_darcs",
    "CVS",
    "CVSROOT",
    "RCS",
    "SCCS",
    "_MTN",
    "{arch}",
    ".arch-ids",
    "BitKeeper",
    ".bk",
    ".fslckout",
    "_FOSSIL_",
    ".repo",
];

/// What [`Rewriter::edit`] does with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Editing {
    /// Changes it, whole or not at all.
    InPlace,
    /// Makes the same checks, and changes nothing.
    DryRun,
    /// Prints the changes as a patch, and changes nothing.
    Diff,
}

/// The files of a walk that may be changed, each once: a second pass would replace the output of the first.
/// `rule_files` hold every pattern, and so would always be changed.
pub fn editable<'a>(
    walk: Walk,
    rule_files: impl Iterator<Item = &'a Path>,
) -> impl Iterator<Item = Result<Source, Notice>> + Send {
    let (rule_files, mut seen) = (Vec::from_iter(rule_files.flat_map(fs::canonicalize)), HashSet::new());
    let is_users = |entry: &Entry<'_>| {
        (entry.kind.is_file() || entry.kind.is_dir())
            && !VERSION_CONTROL.iter().any(|name| entry.name == *name)
            && !atomic::is_temporary(entry.name)
    };
    let mut check = move |source: Source| {
        let fail = |error| Notice::failure(&source, &error);
        if source.is_stdin() || !fs::metadata(source.path()).map_err(fail)?.is_file() {
            return Err(fail(io::Error::other(NOT_A_FILE)));
        }
        let path = fs::canonicalize(source.path()).map_err(fail)?;
        if rule_files.contains(&path) {
            return Err(Notice::remark(&source, "skipped: it holds the patterns"));
        }
        Ok(seen.insert(path).then_some(source))
    };
    // A bare repository can have any name.
    let is_store = |path: &Path| {
        path.join("HEAD").is_file() && path.join("objects").is_dir() && path.join("refs").is_dir()
    };
    let walk = walk.keep(move |entry| {
        entry.is_operand || (is_users(entry) && !(entry.kind.is_dir() && is_store(entry.path)))
    });
    walk.filter_map(move |found| found.and_then(&mut check).transpose())
}

/// The next version of a file, which is begun at the first change.
struct Edit<'a> {
    stored: &'a Stored<'a>,
    editing: Editing,
    skips_binary: bool,
    is_binary: bool,
    /// The bytes before the first change.
    kept: u64,
    file: Option<BufWriter<AtomicFile>>,
    diff: Option<Diff>,
}

impl Target for Edit<'_> {
    fn inspect(&mut self, text: &[u8]) -> io::Result<()> {
        self.is_binary = self.skips_binary && memchr::memchr(0, text).is_some();
        if self.is_binary { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
    }

    fn keep(&mut self, _: &mut Out<'_, u8>, stored: &[u8]) -> io::Result<()> {
        match (&mut self.diff, &mut self.file) {
            (Some(diff), _) => diff.keep(stored),
            (_, Some(file)) if self.editing == Editing::InPlace => file.write_all(stored)?,
            _ => self.kept += stored.len() as u64,
        }
        Ok(())
    }

    fn change(&mut self, out: &mut Out<'_, u8>, old: &[u8], new: &[u8]) -> io::Result<()> {
        if let Some(diff) = &mut self.diff {
            diff.change(old, new);
            return Ok(());
        }
        if self.file.is_none() {
            let file = AtomicFile::create(self.stored.source().path())
                .map_err(|error| within("cannot make a temporary file in its folder", error))?;
            let file = self.file.insert(BufWriter::with_capacity(64 << 10, file));
            if self.editing == Editing::InPlace {
                io::copy(&mut Positioned { stored: self.stored, offset: 0 }.take(self.kept), file)?;
            }
        }
        self.keep(out, new)
    }
}

impl Rewriter {
    /// Changes a file of [`editable`], and returns the number of replacements.
    ///
    /// # Errors
    /// As for [`print`](Self::print), and those of writing. The file is then as it was. A compressed or binary
    /// file is skipped; under a mask, that is an error if the file holds a match or cannot be searched.
    pub fn edit(&self, text: &mut Text<'_, u8>, editing: Editing) -> io::Result<u64> {
        let stored = text.stored;
        if stored.ordinary().is_none() || text.is_inner() || text.source().is_stdin() {
            return Err(io::Error::other(NOT_A_FILE));
        }
        let (source, is_raw, mut head) = (stored.source(), text.files.decoding == Decoding::Raw, [0; 16]);
        let len = stored.read_at(&mut head, 0)?;
        if let Some(format) = Compression::detect(&head[..len]).filter(|_| !is_raw) {
            return self.skip(text, &format!("compressed with {format}"), Cause::Other);
        }
        if is_parquet(&head) && !is_raw {
            return self.skip(text, "Parquet", Cause::Parquet);
        }
        let diff = (editing == Editing::Diff).then(|| Diff::new(source));
        let mut edit =
            Edit { stored, editing, skips_binary: !is_raw, is_binary: false, kept: 0, file: None, diff };
        let count = match self.rewrite(text, &mut edit) {
            Err(_) if edit.is_binary => return self.skip(text, "binary", Cause::Other),
            count => count?,
        };
        edit.diff.into_iter().for_each(|diff| text.out.write(&diff.finish()));
        if let Some(file) = edit.file.filter(|_| editing == Editing::InPlace) {
            text.successor = Some(checked(file.into_inner()?, stored)?);
        }
        Ok(count)
    }
}

fn checked(file: AtomicFile, old: &Stored<'_>) -> io::Result<AtomicFile> {
    let version = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
    // Syncing is slow, so it comes before the last look at the original.
    file.file().sync_data()?;
    let path = old.source().path();
    if Some(version(&fs::metadata(path)?)) != old.ordinary().map(|(_, opened)| version(opened))
        || FileId::at(path) != old.id()
    {
        return Err(io::Error::other("another program changed it meanwhile, so it is left as it is"));
    }
    Ok(file)
}
