//! Names and wildcards on Windows.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::walk::glob;

pub(crate) fn os_string(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Windows takes either slash. The forward one gives the output of other systems, unless the user wrote the other.
pub(crate) fn join(folder: &Path, name: &OsStr) -> PathBuf {
    let bytes = folder.as_os_str().as_encoded_bytes();
    if bytes.contains(&b'\\') || matches!(bytes.last(), None | Some(b'/' | b':')) {
        return folder.join(name);
    }
    OsString::from_iter([folder.as_os_str(), "/".as_ref(), name]).into()
}

/// The shell leaves `*` and `?` to the program. No name can hold them, so in a path they are always wildcards; patterns
/// and globs are never expanded. A path that matches nothing stays, for its error.
pub(crate) fn expand(operand: PathBuf) -> Vec<PathBuf> {
    let is_wild = |part: &Component| matches!(part, Component::Normal(name) if name.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte)));
    let Some(wild) =
        operand.ancestors().filter(|path| path.components().next_back().as_ref().is_some_and(is_wild)).last()
    else {
        return vec![operand];
    };
    let (folder, glob) = (
        wild.parent().unwrap_or(wild),
        wild.file_name().unwrap_or_default().to_string_lossy().replace('[', "[[]"),
    );
    let entries =
        fs::read_dir(if folder == "" { ".".as_ref() } else { folder }).into_iter().flatten().flatten();
    let mut names = Vec::from_iter(entries.map(|entry| entry.file_name()));
    // To the programs of Windows, `*.*` is every name.
    names.retain(|name| glob == "*.*" || glob::matches(glob.as_bytes(), name.as_encoded_bytes()));
    names.sort_unstable();
    let rest = operand.strip_prefix(wild).unwrap_or(&operand);
    let paths = names
        .iter()
        .flat_map(|name| expand(rest.iter().fold(join(folder, name), |path, part| join(&path, part))));
    let found = Vec::from_iter(paths.filter(|path| path.symlink_metadata().is_ok()));
    if found.is_empty() { vec![operand] } else { found }
}
