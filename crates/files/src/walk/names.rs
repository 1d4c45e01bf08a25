//! Which names are taken, as GNU grep's `--include`, `--exclude` and `--exclude-dir` say.

use std::collections::HashMap;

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

#[derive(Clone, Debug, Default)]
struct Globs {
    /// In the order given, each with whether it includes.
    all: Vec<(Vec<u8>, bool)>,
    /// The places of those with wildcards. The others are looked up, since a list may name thousands of files.
    wild: Vec<usize>,
    literal: HashMap<Vec<u8>, usize>,
}

impl Globs {
    fn push(&mut self, glob: &[u8], includes: bool) {
        if glob.iter().any(|byte| b"*?[\\".contains(byte)) {
            self.wild.push(self.all.len());
        } else {
            self.literal.insert(glob::key(glob).into(), self.all.len());
        }
        self.all.push((glob.into(), includes));
    }

    /// The place of the last that matches.
    fn last_for(&self, name: &[u8]) -> Option<usize> {
        let wild = self.wild.iter().rfind(|&&place| glob::matches(&self.all[place].0, name));
        wild.max(self.literal.get(&*glob::key(name))).copied()
    }
}

impl Names {
    pub(crate) fn add(&mut self, kind: Glob, glob: &[u8]) {
        if kind != Glob::ExcludeDir {
            return self.files.push(glob, kind == Glob::Include);
        }
        let end = glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |last| last + 1);
        self.folders.push(&glob[..end], false);
    }

    /// All the globs, so that adding them in this order gives the same names.
    pub(crate) fn globs(&self) -> impl Iterator<Item = (Glob, &[u8])> {
        let files = self
            .files
            .all
            .iter()
            .map(|(glob, includes)| (if *includes { Glob::Include } else { Glob::Exclude }, glob));
        files
            .chain(self.folders.all.iter().map(|(glob, _)| (Glob::ExcludeDir, glob)))
            .map(|(kind, glob)| (kind, &glob[..]))
    }

    /// Whether a file or a folder is taken, or `None` if a glob excludes it. The last glob that matches decides; if none
    /// does, the opposite of the first. A path matches by all of it or by any part that follows a slash.
    pub(crate) fn admit(&self, name: &[u8], is_folder: bool) -> Option<bool> {
        let globs = if is_folder { &self.folders } else { &self.files };
        let Some(&(_, first_includes)) = globs.all.first() else { return Some(true) };
        let is_slash = |at: usize| std::path::is_separator(name[at].into());
        let starts = || (0..name.len()).filter(|&at| at == 0 || (is_slash(at - 1) && !is_slash(at)));
        let decisive =
            starts().filter_map(|at| globs.last_for(&name[at..])).max().map(|place| &globs.all[place]);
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
