//! `igla index build`.

use std::ffi::OsString;
use std::fs;
use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, ensure};
use igla_files::encoding::Encoding;
use igla_files::encoding::Offsets;
use igla_files::input::{Input, Stored, unpack};
use igla_files::os::FileId;
use igla_files::walk::Walk;
use igla_files::{Notice, Source};
use igla_index::{Index, IndexWriter};

use crate::args::InputArgs;
use crate::progress::Progress;
use crate::reach::Reach;
use crate::{Outcome, escape, messages, stderr};

const EXAMPLES: &str = "\
Examples:
  igla index build corpus/ -o corpus.igla                  index a folder, compressed files too
  igla index build --gitignore --memory 500M . -o ../i     a source tree, in less memory
  igla index build --raw disk.img -o disk.igla             bytes as they are, for --hex";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Files and folders (- is standard input)
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<OsString>,
    /// The index to write; an old one there stays whole until the new one is complete
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,
    /// The memory to sort in, such as 500M or 8GiB; the corpus may be larger
    #[arg(long, value_name = "SIZE", default_value = "2GB", value_parser = parse_size)]
    memory: u64,
    /// The text in each shard (up to 64MiB by default, and at most 1GiB or an eighth of --memory); larger ones
    /// build slower and answer faster
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    shard_size: Option<u64>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reach: Reach,
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).ok().filter(|&size| size > 0).ok_or("sizes look like 500M, 2GB or 64MiB")
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let name = || escape::path(&args.output);
    ensure!(args.output.as_os_str() != "-", "an index is written to a file, not to standard output");
    let walk = args.reach.walk(&args.paths)?;
    let mut builder = Index::builder().memory(args.memory).from_folder(walk.is_many());
    builder = builder.threads(args.reach.threads().count());
    if let Some(size) = args.shard_size {
        if size < 4096 {
            messages::note(format_args!(
                "shards of {size} bytes make a large, slow index; sizes look like 64MiB"
            ));
        }
        builder = builder.shard_size(size);
    }
    // The walk comes first, so that it cannot meet the file being written.
    let (sources, total) = list(walk, FileId::at(&args.output));
    let mut writer = builder.create(&args.output).with_context(name)?;
    let progress = Progress::bytes("indexing", total);
    let (reading, mut added) = (args.reach.reading(args.input.reading(true))?, Ok(false));
    for source in sources {
        let Ok(stored) =
            Stored::open(source.clone()).inspect_err(|error| messages::file_error(&source, error))
        else {
            continue;
        };
        let flow = unpack(stored, &reading, &mut |text| {
            let open = |text: Arc<Stored>| {
                Input::new(text.clone(), &reading).map_err(|error| Notice::failure(text.source(), &error))
            };
            if let (Ok(input), Ok(before)) = (text.and_then(open).inspect_err(messages::tell), &added) {
                input.unopened(&reading).iter().for_each(messages::tell);
                added = add(&mut writer, input, &progress).map(|now| now || *before);
            }
            if added.is_ok() { Continue(()) } else { Break(()) }
        });
        if flow.is_break() {
            break;
        }
    }
    let added = added.map_err(advise).with_context(name)?;
    let cause = if stderr::failed() { "nothing could be read" } else { "there is no file to index" };
    ensure!(added, "{}: not written, because {cause}", name());
    writer.finish().map_err(advise).with_context(name)?;
    Ok(Outcome::Success)
}

/// The inputs without the old index, and their size if all are ordinary files.
fn list(walk: Walk, old_index: Option<FileId>) -> (Vec<Source>, Option<u64>) {
    let (mut sources, mut total) = (Vec::new(), Some(0));
    for source in walk.filter_map(|found| found.inspect_err(messages::tell).ok()) {
        let metadata = fs::metadata(source.path()).ok().filter(|found| found.is_file() && !source.is_stdin());
        if metadata.is_none() || old_index.is_none() || FileId::at(source.path()) != old_index {
            total = total.zip(metadata).map(|(total, metadata)| total + metadata.len());
            sources.push(source);
        }
    }
    (sources, total)
}

/// Adds as much of `input` as can be read, and returns whether that was all or any of it.
fn add(writer: &mut IndexWriter, mut input: Input, progress: &Progress) -> Result<bool, igla_index::Error> {
    let stored = input.stored().clone();
    let source = stored.source();
    let metadata = stored.metadata().filter(|_| !source.is_stdin() && source.members().is_empty());
    let mut document = writer.document(source.path(), metadata)?;
    if Encoding::for_mark(input.mark()).is_some_and(|(encoding, _)| encoding == Encoding::UTF_8) {
        document.push(input.mark())?;
    }
    let (mut offset, mut has_text) = (input.mark().len() as u64, false);
    loop {
        input.notices().iter().for_each(messages::tell);
        let block = match input.next_block() {
            Ok(Some(block)) => block,
            Ok(None) => return Ok(true),
            Err(error) => {
                messages::file_error(source, &error);
                return Ok(has_text);
            }
        };
        match block.widths.and_then(|widths| Some((widths, str::from_utf8(block.text).ok()?))) {
            Some((widths, text)) => {
                let offsets = Offsets::new(widths, offset);
                document.push_decoded(text, |boundary| offsets.of(boundary))?;
            }
            None => document.push(block.text)?,
        }
        offset += block.stored.len() as u64;
        has_text = true;
        progress.advance(stored.progress());
    }
}

fn advise(error: igla_index::Error) -> anyhow::Error {
    match error {
        igla_index::Error::Io(cause) if cause.kind() == std::io::ErrorKind::OutOfMemory => {
            anyhow::anyhow!("{cause}; try a smaller --memory")
        }
        error => error.into(),
    }
}
