//! Which entries of a folder git is told to ignore.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gix_ignore::glob::pattern::Case;
use gix_ignore::glob::wildmatch::Mode;

use super::git_config::Config;

/// The ignore files in force in one folder.
pub(super) struct Rules {
    /// Absolute.
    folder: PathBuf,
    /// The weakest first: the user's global file, the repository's `info/exclude`, then each
    /// `.gitignore` from the top down.
    files: Vec<Arc<File>>,
    case: Case,
}

struct File {
    /// The folder that its patterns start from.
    root: PathBuf,
    patterns: Vec<gix_ignore::glob::Pattern>,
}

impl Rules {
    /// The rules for the folder where a walk starts, with those of its repository above it.
    pub(super) fn at(folder: &Path) -> io::Result<Self> {
        let folder = folder.canonicalize()?;
        let top = folder.ancestors().find(|above| is_repository(above)).unwrap_or(&folder);
        let below = folder.strip_prefix(top).expect("the top is an ancestor");
        let outside = Self { folder: PathBuf::new(), files: Vec::new(), case: Case::Sensitive };
        Ok(below.iter().fold(outside.enter(top.as_os_str()), |rules, name| rules.enter(name)))
    }

    pub(super) fn enter(&self, name: &OsStr) -> Self {
        let (folder, mut files, mut case) = (self.folder.join(name), self.files.clone(), self.case);
        if is_repository(&folder) {
            let config = Config::of(&folder);
            files = config.excludes.iter().filter_map(|path| read(&folder, path)).collect();
            case = if config.ignores_case { Case::Fold } else { Case::Sensitive };
        }
        // Git does not follow a link of this name.
        let own = Some(folder.join(".gitignore")).filter(|path| !path.is_symlink());
        files.extend(own.and_then(|path| read(&folder, &path)));
        Self { folder, files, case }
    }

    pub(super) fn ignores(&self, name: &OsStr, is_folder: bool) -> bool {
        let path = self.folder.join(name);
        let verdict = self.files.iter().rev().find_map(|file| {
            let parts = path.strip_prefix(&file.root).ok()?.iter().map(OsStr::as_encoded_bytes);
            let path = Vec::from_iter(parts).join(&b'/');
            let (path, name_at) = (path.as_slice().into(), Some(path.len() - name.len()));
            let mode = Mode::NO_MATCH_SLASH_LITERAL;
            let mut patterns = file.patterns.iter();
            let decisive = patterns.rfind(|it| {
                it.matches_repo_relative_path(
                    path,
                    name_at.filter(|&at| at > 0),
                    Some(is_folder),
                    self.case,
                    mode,
                )
            })?;
            Some(!decisive.is_negative())
        });
        name == ".git" || verdict == Some(true)
    }
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// As in git, a missing file or a malformed line ignores nothing.
fn read(root: &Path, path: &Path) -> Option<Arc<File>> {
    let text = std::fs::read(Some(path).filter(|path| path.is_file())?).ok()?;
    let patterns = gix_ignore::parse(&text, false).map(|(pattern, ..)| pattern).collect();
    Some(Arc::new(File { root: root.to_owned(), patterns }))
}
