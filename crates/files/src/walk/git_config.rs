//! The two settings of git that bear on what it ignores.
//!
//! They are read here because running git would run whatever a strange repository's settings name.

use std::env::{home_dir, var_os};
use std::fs;
use std::path::{Path, PathBuf};

/// As many files as git follows.
const MOST_INCLUDES: usize = 10;

pub(super) struct Config {
    /// The user's ignore file, then the repository's.
    pub excludes: [PathBuf; 2],
    pub ignores_case: bool,
}

impl Config {
    /// For the repository whose top is `top`.
    pub(super) fn of(top: &Path) -> Self {
        // In a linked worktree and a submodule `.git` is a file that says where the folder is.
        let follow = |from: &Path, file: &str, prefix: &str| {
            Some(from.join(fs::read_to_string(from.join(file)).ok()?.strip_prefix(prefix)?.trim()))
        };
        let own = follow(top, ".git", "gitdir:").unwrap_or_else(|| top.join(".git"));
        let common = follow(&own, "commondir", "").unwrap_or_else(|| own.clone());

        let variable = |name| var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let home = variable("HOME").or_else(home_dir).unwrap_or_default();
        let user = variable("XDG_CONFIG_HOME").unwrap_or_else(|| home.join(".config")).join("git");
        let mut files = Vec::new();
        if variable("GIT_CONFIG_NOSYSTEM").is_none() {
            files.push(variable("GIT_CONFIG_SYSTEM").unwrap_or("/etc/gitconfig".into()));
        }
        files.extend(
            variable("GIT_CONFIG_GLOBAL")
                .map_or(vec![user.join("config"), home.join(".gitconfig")], |file| vec![file]),
        );
        files.extend([common.join("config"), own.join("config.worktree")]);

        let mut config =
            Self { excludes: [user.join("ignore"), common.join("info/exclude")], ignores_case: false };
        files.iter().for_each(|file| config.read(file, &home, 0));
        config.excludes[0] = top.join(&config.excludes[0]);
        config
    }

    fn read(&mut self, file: &Path, home: &Path, depth: usize) {
        let Some(Ok(text)) = (file.is_file() && depth <= MOST_INCLUDES).then(|| fs::read(file)) else {
            return;
        };
        let mut section = String::new();
        for mut line in String::from_utf8_lossy(&text).trim_start_matches('\u{feff}').lines().map(str::trim) {
            if let Some((name, rest)) = line.strip_prefix('[').and_then(|line| line.split_once(']')) {
                (section, line) = (name.trim().to_lowercase(), rest);
            }
            let (key, value) = line.split_once('=').unwrap_or((line, "true"));
            let value = unquoted(value);
            let path =
                || value.strip_prefix("~/").map_or_else(|| PathBuf::from(&value), |rest| home.join(rest));
            match (&*section, &*key.trim().to_lowercase()) {
                ("core", "excludesfile") => self.excludes[0] = path(),
                ("core", "ignorecase") => {
                    self.ignores_case = matches!(&*value.to_lowercase(), "true" | "yes" | "on" | "1")
                }
                ("include", "path") => self.read(&file.with_file_name("").join(path()), home, depth + 1),
                _ => {}
            }
        }
    }
}

/// A value without its quotes, escapes and comment.
fn unquoted(value: &str) -> String {
    let (mut text, mut is_quoted, mut chars) = (String::new(), false, value.chars());
    while let Some(c) = chars.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            '\\' => text.extend(chars.next()),
            '#' | ';' if !is_quoted => break,
            _ => text.push(c),
        }
    }
    text.trim().to_owned()
}
