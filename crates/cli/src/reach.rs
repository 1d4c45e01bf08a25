//! Which files a command reads, and on how many threads.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Context;
use igla_files::input::Reading;
use igla_files::pool::{MOST_THREADS, Threads};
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
    /// In folders, skip .git and whatever git is told to ignore
    #[arg(long)]
    gitignore: bool,
    /// Work on N threads [default: one for each core, up to 12]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS as i64))]
    threads: Option<u16>,
}

impl Reach {
    pub fn threads(&self) -> Threads {
        Threads::new(self.threads.map(usize::from))
    }

    pub fn scan(&self, reading: Reading) -> Scan {
        Scan { threads: self.threads(), reading, may_map: true, ..Scan::default() }
    }

    pub fn walk(&self, operands: impl IntoIterator<Item: Into<PathBuf>>) -> anyhow::Result<Walk> {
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
        Ok(Walk::new(operands).gitignore(self.gitignore).names(names))
    }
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
