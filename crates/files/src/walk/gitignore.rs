//! Which entries of a folder git is told to ignore.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The ignore files in force in one folder.
pub(super) struct Rules {
    /// Absolute, as are the roots of the files' patterns.
    folder: PathBuf,
    /// The weakest first: the user's global file, the repository's `info/exclude`, then each
    /// `.gitignore` from the top down.
    files: Vec<Arc<Gitignore>>,
}

impl Rules {
    /// The rules for the folder where a walk starts, with those of its repository above it.
    pub(super) fn at(folder: &Path) -> io::Result<Self> {
        let folder = folder.canonicalize()?;
        let top = folder.ancestors().find(|above| is_repository(above)).unwrap_or(&folder);
        let below = folder.strip_prefix(top).expect("the top is an ancestor");
        Ok(below.iter().fold(Self::inheriting(top.to_owned(), &[]), |rules, name| rules.enter(name)))
    }

    pub(super) fn enter(&self, name: &OsStr) -> Self {
        Self::inheriting(self.folder.join(name), &self.files)
    }

    fn inheriting(folder: PathBuf, above: &[Arc<Gitignore>]) -> Self {
        let mut files = above.to_vec();
        if is_repository(&folder) {
            files = vec![Arc::new(GitignoreBuilder::new(&folder).build_global().0)];
            files.extend(read(&folder, ".git/info/exclude"));
        }
        files.extend(read(&folder, ".gitignore"));
        Self { folder, files }
    }

    pub(super) fn ignores(&self, name: &OsStr, is_folder: bool) -> bool {
        let path = self.folder.join(name);
        let verdict =
            self.files.iter().rev().map(|file| file.matched(&path, is_folder)).find(|m| !m.is_none());
        name == ".git" || verdict.is_some_and(|verdict| verdict.is_ignore())
    }
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// As in git, a missing file or a malformed line ignores nothing.
fn read(folder: &Path, name: &str) -> Option<Arc<Gitignore>> {
    let path = Some(folder.join(name)).filter(|path| path.is_file())?;
    let mut builder = GitignoreBuilder::new(folder);
    builder.add(path);
    builder.build().ok().map(Arc::new)
}
