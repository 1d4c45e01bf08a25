//! Which files a command reads, and on how many threads.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Context, ensure};
use igla::pool::{MOST_THREADS, Threads};
use igla_files::input::{Decoding, Reading};
use igla_files::scan::Scan;
use igla_files::walk::{Names, Walk};

use crate::args::{InOrder, Placed};
use crate::escape;

/// The flags that every command which reads files has.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Reach {
    #[command(flatten)]
    names: Placed<NameFlags>,
    /// `--exclude-from` may name a pipe, which can be read only once.
    #[arg(skip)]
    globs: OnceLock<Names>,
    /// In folders, skip .git and whatever git is told to ignore
    #[arg(long)]
    gitignore: bool,
    /// Open zip and tar files as folders, nested ones too
    #[arg(long)]
    archives: bool,
    /// Read the text of PDF, office and notebook files
    #[arg(long)]
    documents: bool,
    /// Work on N threads [default, or 0: one for each core, up to 12]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=MOST_THREADS as i64))]
    threads: Option<u16>,
}

impl Reach {
    pub fn threads(&self) -> Threads {
        Threads::new(self.threads.filter(|&count| count > 0).map(usize::from))
    }

    /// `reading`, with these flags.
    pub fn reading(&self, reading: Reading) -> anyhow::Result<Reading> {
        let opens = self.archives || self.documents;
        ensure!(
            !opens || reading.decoding != Decoding::Raw,
            "--raw cannot be used with --archives or --documents"
        );
        Ok(Reading {
            threads: self.threads(),
            archives: self.archives.then(|| self.names()).transpose()?,
            documents: self.documents.then(crate::worker::extractor).transpose()?,
            keeps_packed: reading.keeps_packed && !opens,
            ..reading
        })
    }

    pub fn scan(&self, reading: Reading) -> anyhow::Result<Scan> {
        Ok(Scan { reading: self.reading(reading)?, may_map: true, ..Scan::default() })
    }

    /// For a command that cannot look inside files, which hides these flags with [`hide_opening`].
    pub fn refuse_opening(&self, reason: &str) -> anyhow::Result<()> {
        ensure!(
            !self.archives && !self.documents,
            "--archives and --documents cannot be used here: {reason}"
        );
        Ok(())
    }

    pub fn walk(&self, operands: impl IntoIterator<Item: Into<PathBuf>>) -> anyhow::Result<Walk> {
        Ok(Walk::new(operands).gitignore(self.gitignore).archives(self.archives).names(self.names()?))
    }

    pub fn names(&self) -> anyhow::Result<Names> {
        if let Some(names) = self.globs.get() {
            return Ok(names.clone());
        }
        let mut names = Names::default();
        for rule in &self.names.items {
            match rule {
                NameRule::Include(glob) => names.include(glob.as_encoded_bytes()),
                NameRule::Exclude(glob) => names.exclude(glob.as_encoded_bytes()),
                NameRule::ExcludeDir(glob) => names.exclude_folder(glob.as_encoded_bytes()),
                NameRule::ExcludeFrom(path) => {
                    let list = std::fs::read(path).with_context(|| escape::path(path))?;
                    let globs = list.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
                    globs.filter(|glob| !glob.is_empty()).for_each(|glob| names.exclude(glob));
                }
            }
        }
        Ok(self.globs.get_or_init(|| names).clone())
    }
}

/// For clap's `mut_args`.
pub fn hide_opening(arg: clap::Arg) -> clap::Arg {
    if arg.get_id() == "archives" || arg.get_id() == "documents" { arg.hide(true) } else { arg }
}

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
    Include(OsString),
    Exclude(OsString),
    ExcludeFrom(PathBuf),
    ExcludeDir(OsString),
}

impl InOrder for NameFlags {
    type Item = NameRule;

    fn take_values(&mut self) -> Vec<(&'static str, Vec<NameRule>)> {
        vec![
            ("include", self.include.drain(..).map(NameRule::Include).collect()),
            ("exclude", self.exclude.drain(..).map(NameRule::Exclude).collect()),
            ("exclude_from", self.exclude_from.drain(..).map(NameRule::ExcludeFrom).collect()),
            ("exclude_dir", self.exclude_dir.drain(..).map(NameRule::ExcludeDir).collect()),
        ]
    }
}
