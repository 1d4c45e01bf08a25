//! Where files come from, and what makes two of them the same file.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use igla_files::{Entry, Files, Walk};

use crate::read::is_litter;

/// Where some files are.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// Files and folders on a disk.
    Paths(&'a [PathBuf]),
    /// Files that the caller hands over, as a browser does.
    Given(Given<'a>),
}

/// Files that are on no disk.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    /// Their paths, which are relative. In one check, files with the same path are taken for the same file.
    pub files: &'a [PathBuf],
    /// Gives the content of one of them.
    pub read: &'a (dyn Fn(&Path) -> io::Result<Vec<u8>> + Sync),
}

impl Origin<'_> {
    pub(crate) fn is_empty(self) -> bool {
        matches!(self, Self::Paths([]) | Self::Given(Given { files: [], .. }))
    }

    /// The one folder or file that holds all the others, if there is one. Given files always have one, which may be
    /// the empty path.
    pub(crate) fn top(self) -> Option<PathBuf> {
        match self {
            Self::Paths([only]) => Some(only.clone()),
            Self::Paths(_) => None,
            Self::Given(Given { files, .. }) => {
                let first = files.first().and_then(|path| path.iter().next());
                Some(
                    first
                        .filter(|first| files.iter().all(|path| path.starts_with(first)))
                        .unwrap_or_default()
                        .into(),
                )
            }
        }
    }
}

impl<'a> Given<'a> {
    /// The files that are no litter, in the order of a walk.
    pub(crate) fn in_order(self) -> Vec<&'a PathBuf> {
        let mut files = Vec::from_iter(self.files.iter().filter(|path| !path.iter().any(is_litter)));
        files.sort();
        files
    }
}

/// Leaves out only litter. Any other file is either compared or named as unreadable.
pub(crate) fn walk(files: &Files, operands: &[PathBuf]) -> Walk {
    files.clone().paths(operands).walk().follow_links(true).keep(|entry: &Entry<'_>| {
        entry.is_operand
            || (!is_litter(entry.name)
                && (entry.kind.is_file() || entry.kind.is_dir() || entry.kind.is_symlink()))
    })
}

/// A set of places, each in 16 bytes, since there may be millions of sources.
#[derive(Clone, Default)]
pub(crate) struct Seen(RandomState, HashSet<[u64; 2]>);

impl Seen {
    pub fn insert(&mut self, place: &Path) -> bool {
        self.1.insert([0_u8, 1].map(|half| self.0.hash_one((half, place.as_os_str()))))
    }
}

/// Gives each file of an origin one name, however it is reached.
pub(crate) struct Places<'a> {
    origin: Origin<'a>,
    /// The canonical paths of the folders that were met lately.
    folders: HashMap<PathBuf, PathBuf>,
}

impl<'a> Places<'a> {
    pub fn new(origin: Origin<'a>) -> Self {
        Self { origin, folders: HashMap::new() }
    }

    /// A link to a file is an entry of its own: handing in a link to another's essay is copying it.
    pub fn of(&mut self, path: &Path) -> PathBuf {
        self.canonical(path.parent().unwrap_or(path)).join(path.file_name().unwrap_or_default())
    }

    /// The steps that lie in an archive stay as they are.
    pub fn canonical(&mut self, folder: &Path) -> &Path {
        let resolve = |outer: &Path| {
            Some(Path::new(".").join(outer).canonicalize().ok()?.join(folder.strip_prefix(outer).ok()?))
        };
        if self.folders.len() == 1000 {
            self.folders.clear();
        }
        self.folders.entry(folder.into()).or_insert_with(|| match self.origin {
            Origin::Paths(_) => folder.ancestors().find_map(resolve).unwrap_or(folder.into()),
            Origin::Given(_) => folder.into(),
        })
    }
}
