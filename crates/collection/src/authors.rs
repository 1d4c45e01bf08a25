//! Whose each document is, by its folder or by the name that Moodle or Canvas gave it.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

use igla_files::Source;

/// A document's path with each archive as a folder, and how many of its steps are inside archives.
/// A record's name is one step, even if it is a date with slashes.
pub(crate) fn unfolded(file: &Source, found: &Source, is_record: bool) -> (PathBuf, usize) {
    let mut members = found.members().to_vec();
    if let Some(name) = members.last_mut().filter(|_| is_record) {
        *name = name.to_string_lossy().replace(['/', '\\'], "\u{2215}").into();
    }
    let steps = members.iter().flat_map(|member| member.components());
    let steps = steps.filter(|step| matches!(step, Component::Normal(_)));
    (file.path().components().chain(steps.clone()).collect(), steps.count())
}

/// For each [`unfolded`] path, a path that stands for its author; or `None` if it is an author by itself.
/// `top` is the one file or folder that holds them all.
pub(crate) fn authors(paths: &[(PathBuf, usize)], top: Option<&Path>) -> Vec<Option<PathBuf>> {
    let class = top.map(|top| class_in_archive(paths).unwrap_or(top));
    let canvas = canvas_folders(paths);
    let author = |path: &Path| {
        let named = path.ancestors().filter_map(|step| {
            let (folder, name) = (step.parent()?, step.file_name()?.to_str()?);
            let student =
                moodle_student(name).or_else(|| canvas_student(name).filter(|_| canvas.contains(folder)));
            student.map(|(name, number)| folder.join(format!("{name}_{number}")))
        });
        let folder = match class {
            Some(class) if class != path => {
                path.ancestors().skip(1).find(|folder| folder.parent() == Some(class))
            }
            _ => path.parent(),
        };
        named.last().or(folder.map(Into::into))
    };
    paths.iter().map(|(path, _)| author(path)).collect()
}

/// The innermost folder that holds all the documents, if it is an archive or in one. A zip of a class often has one
/// folder at its top.
fn class_in_archive(paths: &[(PathBuf, usize)]) -> Option<&Path> {
    let (first, in_archive) = paths.first()?;
    first
        .ancestors()
        .skip(1)
        .take(*in_archive)
        .find(|folder| paths.iter().all(|(path, _)| path.starts_with(folder)))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Moodle names a folder, or the start of a file, `Ann Lee_123_assignsubmission_file_` or `…_onlinetext_`.
fn moodle_student(name: &str) -> Option<(&str, &str)> {
    name.split_once("_assignsubmission_")?.0.rsplit_once('_').filter(|(_, number)| is_number(number))
}

/// Canvas names a file `leeann_123_4567_essay.docx` or `leeann_123_text.html`, with `LATE_` before the first number
/// if it was.
fn canvas_student(name: &str) -> Option<(&str, &str)> {
    let mut parts = name.split('_');
    let student =
        parts.by_ref().take_while(|part| !is_number(part)).map(|part| part.len() + 1).sum::<usize>();
    let number = name.get(student..)?.split('_').next()?;
    let is_submission = parts.next().is_some_and(|next| match next {
        "text.html" | "link.html" | "question" => true,
        file => is_number(file) && parts.next().is_some(),
    });
    let student = name[..student].trim_end_matches('_').trim_end_matches("_LATE").trim_end_matches("_late");
    (is_submission && student.starts_with(char::is_alphabetic) && !student.contains(char::is_uppercase))
        .then_some((student, number))
}

/// The folders whose names are Canvas's. Names such as `essay_2024_05_ann.txt` look the same, and must not become one
/// author. So there must be two students or more, and no number may belong to two.
fn canvas_folders(paths: &[(PathBuf, usize)]) -> HashSet<&Path> {
    let mut folders = HashMap::<&Path, HashSet<(&str, &str)>>::new();
    for step in paths.iter().flat_map(|(path, _)| path.ancestors()) {
        if let (Some(folder), Some(student)) =
            (step.parent(), step.file_name().and_then(|name| canvas_student(name.to_str()?)))
        {
            folders.entry(folder).or_default().insert(student);
        }
    }
    folders.retain(|_, students| {
        let (names, numbers): (HashSet<&str>, HashSet<&str>) = students.iter().copied().unzip();
        names.len() > 1 && numbers.len() == students.len()
    });
    folders.into_keys().collect()
}
