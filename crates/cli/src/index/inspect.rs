//! `igla index info` and `igla index verify`.

use std::io::Write;
use std::path::PathBuf;

use igla_index::SourceStatus;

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
        let mut stale = 0;
        for number in 0..index.document_count() {
            let document = index.document(number)?;
            let (status, bytes) = (document.source_status(), document.text_len());
            stale += usize::from(matches!(status, SourceStatus::Changed | SourceStatus::Missing));
            if args.json {
                let mut line = br#"{"path":"#.to_vec();
                crate::json::push_json(&mut line, document.name().as_os_str().as_encoded_bytes());
                writeln!(line, r#","bytes":{bytes},"status":"{status}"}}"#)?;
                output::write(&line);
            } else {
                writeln!(Stdout, "{status}\t{bytes}\t{}", escape::path(document.name()))?;
            }
        }
        if !args.json {
            writeln!(Stdout, "\nfiles: {}, of which changed or missing: {stale}", index.document_count())?;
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
