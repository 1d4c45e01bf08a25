//! From operands to the files they stand for, lazily and in path order.

mod git_config;
mod gitignore;
pub(crate) mod glob;
mod names;

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use crate::os::{self, FileId, os_string};
use crate::{Notice, NoticeKind, Source};
use gitignore::Rules;
pub use names::Glob;
pub(crate) use names::Names;

fn failure(path: &Path) -> impl Fn(io::Error) -> Notice {
    move |cause| Notice::failure(&Source::file(path), &cause)
}

/// Something that the walk came to, for [`Walk::keep`] to judge.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// An operand as it was given, or the last part of the path of anything found in a folder.
    pub name: &'a OsStr,
    /// The operand, joined with the names below it.
    pub path: &'a Path,
    /// What it is, after any link that is followed.
    pub kind: FileType,
    /// Whether it is one of the paths that were given.
    pub is_operand: bool,
}

type Filter = Box<dyn Fn(&Entry<'_>) -> bool + Send>;

/// An iterator over the inputs: operands in the order given, each folder depth first with its
/// entries sorted by name. Inside folders only regular files are taken, and links are not
/// followed. No folder is kept open, so depth costs no descriptors.
#[must_use]
pub struct Walk {
    operands: std::vec::IntoIter<PathBuf>,
    many: bool,
    levels: Vec<Level>,
    gitignore: bool,
    follow_links: bool,
    enter_folders: bool,
    is_here: bool,
    /// How many bytes at the start of each operand the globs do not see, because the user did not write them.
    pub(crate) unwritten: usize,
    archives: bool,
    names: Names,
    filter: Filter,
}

/// A folder being walked.
struct Level {
    path: PathBuf,
    /// What is still to come, last first.
    entries: Vec<(OsString, FileType)>,
    /// Known when links are followed.
    identity: Option<FileId>,
    rules: Option<Rules>,
}

impl Walk {
    /// With `archives` it yields too the files that no glob asks for, since they may have members that one does.
    pub(crate) fn new(operands: &[PathBuf], names: Names, gitignore: bool, archives: bool) -> Self {
        let operands = Vec::from_iter(operands.iter().cloned().flat_map(os::expand));
        let many = match &operands[..] {
            [] => false,
            [only] => only.as_os_str() != "-" && only.is_dir(),
            _ => true,
        };
        Self {
            operands: operands.into_iter(),
            many,
            levels: Vec::new(),
            gitignore,
            follow_links: false,
            enter_folders: true,
            is_here: false,
            unwritten: 0,
            archives,
            names,
            filter: Box::new(|entry| entry.is_operand || entry.kind.is_file() || entry.kind.is_dir()),
        }
    }

    /// Whether there are several operands or a folder, so that results need a path in front.
    pub fn is_many(&self) -> bool {
        self.many
    }

    /// How many operands are still to come.
    pub fn operands(&self) -> usize {
        self.operands.len()
    }

    /// The size of all the operands still to come, if they are ordinary files.
    pub fn total_size(&self) -> Option<u64> {
        let size = |path| fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| file.len());
        self.operands.as_slice().iter().map(size).sum()
    }

    /// Follows symbolic links inside folders too.
    pub fn follow_links(self, follow_links: bool) -> Self {
        Self { follow_links, ..self }
    }

    /// With `false`, an operand that is a folder is yielded like a file.
    pub fn enter_folders(self, enter_folders: bool) -> Self {
        Self { enter_folders, ..self }
    }

    /// Decides which files are taken and which folders are entered, in place of the usual test.
    pub fn keep(self, filter: impl Fn(&Entry<'_>) -> bool + Send + 'static) -> Self {
        Self { filter: Box::new(filter), ..self }
    }

    /// Walks the current folder, which no glob can exclude, in place of the operands.
    pub fn here(self) -> Self {
        Self { operands: vec![".".into()].into_iter(), many: true, is_here: true, ..self }
    }

    /// `None` for what is skipped, and otherwise whether it is wanted for its own sake.
    fn admits(&self, entry: &Entry<'_>) -> Option<bool> {
        if !(self.filter)(entry) {
            return None;
        } else if self.is_here && entry.is_operand {
            return Some(true);
        }
        let name = entry.name.as_encoded_bytes();
        let name = name.get(self.unwritten..).filter(|_| entry.is_operand).unwrap_or(name);
        let is_wanted = self.names.admit(name, entry.kind.is_dir());
        is_wanted.filter(|&is_wanted| is_wanted || self.archives)
    }

    fn visit_operand(&mut self, path: PathBuf) -> Result<Option<Source>, Notice> {
        if path.as_os_str() == "-" {
            return Ok(Some(Source::operand(path)));
        }
        let kind = fs::metadata(&path).map_err(failure(&path))?.file_type();
        let Some(is_wanted) =
            self.admits(&Entry { name: path.as_os_str(), path: &path, kind, is_operand: true })
        else {
            return Ok(None);
        };
        // Of the slashes at its end one is kept, as GNU grep does.
        let mut name = path.as_os_str().as_encoded_bytes();
        while name.ends_with(b"//") {
            name = &name[..name.len() - 1];
        }
        let trimmed = (name.len() < path.as_os_str().len()).then(|| os_string(name).into());
        self.take(trimmed.unwrap_or(path), kind, is_wanted)
    }

    fn visit_entry(&mut self, name: &OsStr, mut kind: FileType) -> Result<Option<Source>, Notice> {
        let level = self.levels.last().expect("an entry comes from a level");
        let path = os::join(&level.path, name);
        if kind.is_symlink() {
            if !self.follow_links {
                return Ok(None);
            }
            match fs::metadata(&path) {
                Ok(target) => kind = target.file_type(),
                Err(cause)
                    if self.admits(&Entry { name, path: &path, kind, is_operand: false }) == Some(true) =>
                {
                    return Err(failure(&path)(cause));
                }
                Err(_) => return Ok(None),
            }
        }
        let ignored = level.rules.as_ref().is_some_and(|rules| rules.ignores(name, kind.is_dir()));
        match self.admits(&Entry { name, path: &path, kind, is_operand: false }) {
            Some(is_wanted) if !ignored => self.take(path, kind, is_wanted),
            _ => Ok(None),
        }
    }

    fn take(&mut self, path: PathBuf, kind: FileType, is_wanted: bool) -> Result<Option<Source>, Notice> {
        if !kind.is_dir() || !self.enter_folders {
            return Ok(Some(Source::file(path).wanted(is_wanted)));
        }
        let level = self.read_level(&path).map_err(failure(&path))?;
        if level.identity.is_some() && self.levels.iter().any(|above| above.identity == level.identity) {
            return Err(Notice::new(
                &Source::file(path),
                NoticeKind::Loop,
                "warning: recursive directory loop",
            ));
        }
        self.levels.push(level);
        Ok(None)
    }

    fn read_level(&self, path: &Path) -> io::Result<Level> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(path)? {
            let entry = entry?;
            entries.push((entry.file_name(), entry.file_type()?));
        }
        entries.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let identity = self.follow_links.then(|| FileId::at(path)).flatten();
        let rules = match self.levels.last().and_then(|above| above.rules.as_ref()) {
            Some(above) => Some(above.enter(path.file_name().unwrap_or_default())),
            None if self.gitignore => Some(Rules::at(path)?),
            None => None,
        };
        Ok(Level { path: path.to_owned(), entries, identity, rules })
    }
}

impl Iterator for Walk {
    type Item = Result<Source, Notice>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let visited = match self.levels.last_mut().map(|level| level.entries.pop()) {
                Some(Some((name, kind))) => self.visit_entry(&name, kind),
                Some(None) => {
                    self.levels.pop();
                    continue;
                }
                None => {
                    let operand = self.operands.next()?;
                    self.visit_operand(operand)
                }
            };
            if let Some(found) = visited.transpose() {
                return Some(found);
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, (!self.many).then_some(1))
    }
}
