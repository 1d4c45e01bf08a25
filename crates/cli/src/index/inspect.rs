//! `igla index info` and `igla index verify`.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::output::{self, Stdout};
use crate::progress::Progress;
use crate::{Outcome, escape};

const INFO_EXAMPLES: &str = "\
Examples:
  igla index info corpus.igla                        each file's status, then totals
  igla index info corpus.igla | grep -v ^unchanged   only what is out of date";

const VERIFY_EXAMPLES: &str = "\
Examples:
  igla index verify corpus.igla   exit code 0 if it is sound, 2 if it is not";

#[derive(clap::Args)]
#[command(after_help = INFO_EXAMPLES)]
pub(super) struct InfoArgs {
    /// The index, from `igla index build`
    index: PathBuf,
    /// Print one JSON object for each file, and no totals
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[command(after_help = VERIFY_EXAMPLES)]
pub(super) struct VerifyArgs {
    /// The index, from `igla index build`
    index: PathBuf,
}

pub(super) fn info(args: InfoArgs) -> anyhow::Result<Outcome> {
    super::with_index(&args.index, |index| {
        let print = |status: &dyn Display, bytes: u64, path: &Path| {
            if !args.json {
                return writeln!(Stdout, "{status}\t{bytes}\t{}", escape::path(path));
            }
            let mut line = br#"{"path":"#.to_vec();
            crate::json::push_json(&mut line, path.as_os_str().as_encoded_bytes());
            writeln!(line, r#","bytes":{bytes},"status":"{status}"}}"#).map(|()| output::write(&line))
        };
        let mut stale = 0;
        for number in 0..index.document_count() {
            let document = index.document(number)?;
            let status = document.source_status();
            stale += usize::from(status.is_outdated());
            print(&status, document.text_len(), document.name())?;
        }
        let new = index.new_files()?;
        new.iter().try_for_each(|path| print(&"new", 0, path))?;
        if !args.json {
            writeln!(Stdout, "\nfiles: {}, of which changed or missing: {stale}", index.document_count())?;
            if !new.is_empty() {
                writeln!(Stdout, "new files: {}", new.len())?;
            }
            writeln!(Stdout, "text: {} bytes", index.text_len())?;
            writeln!(Stdout, "index: {} bytes\nshards: {}", index.file_size(), index.shard_count())?;
        }
        Ok(Outcome::Success)
    })
}

pub(super) fn verify(args: VerifyArgs) -> anyhow::Result<Outcome> {
    super::with_index(&args.index, |index| {
        let (progress, mut shown) = (Progress::bytes("verifying", Some(index.file_size())), 0);
        index.verify(|done| progress.advance(done - std::mem::replace(&mut shown, done)))?;
        writeln!(Stdout, "{}: ok", escape::path(&args.index))?;
        Ok(Outcome::Success)
    })
}
