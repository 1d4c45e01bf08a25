//! Which files a command reads, and on how many threads.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use igla::pool::{MOST_THREADS, Threads};
use igla_files::{Decoding, Files, Glob};

use crate::args::{InOrder, Placed};
use crate::escape;

/// The flags that every command which reads files has.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct WalkArgs {
    #[command(flatten)]
    names: Placed<NameFlags>,

    /// Skip .git and the files that git ignores; this applies within folders
    #[arg(long)]
    gitignore: bool,
    /// Open zip, tar and deb files as folders; nested ones are opened too
    #[arg(long)]
    archives: bool,
    /// Read the text of PDF, office and notebook files
    #[arg(long)]
    pub documents: bool,
    /// Work on N threads; by default, or with 0, there is one for each core, up to 12
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=MOST_THREADS as i64))]
    threads: Option<u16>,
}

impl WalkArgs {
    pub fn threads(&self) -> Threads {
        Threads::new(self.asked_threads())
    }

    fn asked_threads(&self) -> Option<usize> {
        self.threads.filter(|&count| count > 0).map(usize::from)
    }

    /// The files under these flags; with no operands, standard input. `--exclude-from` may name a pipe, so call it once.
    pub fn files(&self, operands: &[impl AsRef<OsStr>], decoding: Decoding) -> anyhow::Result<Files> {
        ensure!(
            !self.opens() || decoding != Decoding::Raw,
            "--raw cannot be used with --archives or --documents"
        );
        let files =
            Files::new(operands.iter().map(AsRef::as_ref).chain(operands.is_empty().then_some("-".as_ref())));
        let mut files = files.decoding(decoding).gitignore(self.gitignore).archives(self.archives);
        files = self.asked_threads().into_iter().fold(files, Files::threads);
        files = self
            .documents
            .then(crate::worker::extractor)
            .transpose()?
            .into_iter()
            .fold(files, Files::documents);
        self.names.items.iter().try_fold(files, |files, rule| match rule {
            NameRule::Glob(kind, glob) => Ok(files.glob(*kind, glob.as_encoded_bytes())),
            NameRule::ExcludeFrom(path) => {
                let list = std::fs::read(path).with_context(|| escape::path(path))?;
                let globs = list.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
                Ok(globs
                    .filter(|glob| !glob.is_empty())
                    .fold(files, |files, glob| files.glob(Glob::Exclude, glob)))
            }
        })
    }

    /// Whether files are looked into.
    pub fn opens(&self) -> bool {
        self.archives || self.documents
    }

    /// For a command that cannot look inside files, and so hides the flags of [`OPENING`].
    pub fn refuse_opening(&self, reason: &str) -> anyhow::Result<()> {
        ensure!(!self.opens(), "--archives and --documents cannot be used here: {reason}");
        Ok(())
    }
}

/// The ids of the flags that look inside files.
pub const OPENING: &[&str] = &["archives", "documents"];

#[derive(clap::Args)]
struct NameFlags {
    /// Read only files whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    include: Vec<OsString>,
    /// Skip files whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    exclude: Vec<OsString>,
    /// Skip files whose name matches a line of FILE
    #[arg(long, value_name = "FILE")]
    exclude_from: Vec<PathBuf>,
    /// Skip folders whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    exclude_dir: Vec<OsString>,
}

enum NameRule {
    Glob(Glob, OsString),
    ExcludeFrom(PathBuf),
}

impl InOrder for NameFlags {
    type Item = NameRule;

    fn take_values(&mut self) -> Vec<(&'static str, Vec<NameRule>)> {
        let globs =
            |kind, globs: &mut Vec<_>| globs.drain(..).map(|glob| NameRule::Glob(kind, glob)).collect();
        vec![
            ("include", globs(Glob::Include, &mut self.include)),
            ("exclude", globs(Glob::Exclude, &mut self.exclude)),
            ("exclude_from", self.exclude_from.drain(..).map(NameRule::ExcludeFrom).collect()),
            ("exclude_dir", globs(Glob::ExcludeDir, &mut self.exclude_dir)),
        ]
    }
}
