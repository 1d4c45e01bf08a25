//! Which names are taken, as GNU grep's `--include`, `--exclude` and `--exclude-dir` say.

use super::glob;

/// What a glob does to the names that it matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glob {
    /// It takes files.
    Include,
    /// It skips files.
    Exclude,
    /// It skips folders.
    ExcludeDir,
}

/// Globs for the names of files and of folders.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    files: Globs,
    folders: Globs,
}

/// In the order given, each with whether it includes.
#[derive(Clone, Debug, Default)]
struct Globs(Vec<(Vec<u8>, bool)>);

impl Names {
    pub(crate) fn add(&mut self, kind: Glob, glob: &[u8]) {
        if kind != Glob::ExcludeDir {
            return self.files.0.push((glob.into(), kind == Glob::Include));
        }
        let end = glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |last| last + 1);
        self.folders.0.push((glob[..end].into(), false));
    }

    /// Whether a file or a folder is taken, or `None` if a glob excludes it. The last glob that matches decides; if none
    /// does, the opposite of the first. A path matches by all of it or by any part that follows a slash.
    pub(crate) fn admit(&self, name: &[u8], is_folder: bool) -> Option<bool> {
        let Globs(globs) = if is_folder { &self.folders } else { &self.files };
        let Some(&(_, first_includes)) = globs.first() else { return Some(true) };
        let is_slash = |at: usize| std::path::is_separator(name[at].into());
        let starts = || (0..name.len()).filter(|&at| at == 0 || (is_slash(at - 1) && !is_slash(at)));
        let decisive = globs.iter().rfind(|(glob, _)| starts().any(|at| glob::matches(glob, &name[at..])));
        decisive.map_or(Some(!first_includes), |&(_, includes)| includes.then_some(true))
    }

    /// The same for a path within an archive, which has the folders on the way. All of an archive that is wanted for its
    /// own sake is taken, unless it is excluded.
    pub(crate) fn admit_member(&self, path: &[u8], is_all_wanted: bool) -> Option<bool> {
        let mut parts = path.rsplit(|&byte| byte == b'/').filter(|part| *part != b".");
        let is_wanted = self.admit(parts.next()?, false)?;
        parts.all(|folder| self.admit(folder, true).is_some()).then_some(is_wanted || is_all_wanted)
    }
}
