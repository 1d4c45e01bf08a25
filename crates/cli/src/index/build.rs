//! `igla index build`.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, ensure};
use igla::pool::lock;
use igla_files::{FileId, Reader, Source, Text, Walk};
use igla_index::{Index, IndexWriter};

use crate::args::InputArgs;
use crate::console::Console;
use crate::inputs::WalkArgs;
use crate::progress::Progress;
use crate::{Outcome, escape, messages, stderr};

const EXAMPLES: &str = "\
Examples:
  igla index build corpus/ -o corpus.igla                  index a folder, compressed files too
  igla index build --memory 500M genomes/ -o genomes.igla  in less memory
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
    /// The memory to sort in; sizes look like 500M or 8GiB, and the corpus may be larger
    #[arg(long, value_name = "SIZE", default_value = "2GB", value_parser = parse_size)]
    memory: u64,
    /// How much text each shard of the index holds; larger shards are slower to build and faster to search; the default
    /// is up to 64MiB, and the limit is 1GiB or an eighth of --memory
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    shard_size: Option<u64>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    walk: WalkArgs,
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).ok().filter(|&size| size > 0).ok_or("sizes look like 500M, 2GB or 64MiB")
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let name = || escape::path(&args.output);
    ensure!(args.output.as_os_str() != "-", "an index is written to a file, not to standard output");
    let files = args.walk.files(&args.paths, args.input.decoding(true))?;
    let walk = files.walk();
    let mut builder = Index::builder().memory(args.memory).from_folder(walk.is_many());
    builder = builder.threads(args.walk.threads().count());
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
    if args.paths.iter().any(|path| Path::new(path).is_dir()) {
        writer.record_choice(&files);
    }
    let (progress, state) = (Progress::bytes("indexing", total), Mutex::new((writer, Ok(false))));
    // An index takes one text at a time, and its threads sort meanwhile.
    for source in sources.into_iter().take_while(|_| lock(&state).1.is_ok()) {
        files.search([source], Console::without_progress(), |text| {
            let (reader, (writer, added)) = (text.reader()?, &mut *lock(&state));
            *added = add(writer, reader, text, &progress).map(|now| now || matches!(added, Ok(true)));
            if added.is_err() {
                text.out.stop();
            }
            Ok(())
        })?;
    }
    let (writer, added) = state.into_inner().expect("a panic would have ended the search");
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

/// Adds as much of a text as can be read, and returns whether that was all or any of it.
fn add(
    writer: &mut IndexWriter,
    mut reader: Reader<'_>,
    text: &mut Text<'_, u8>,
    progress: &Progress,
) -> Result<bool, igla_index::Error> {
    let source = text.source();
    let metadata = text.metadata().filter(|_| !source.name().starts_with(Source::operand("-").name()));
    let (mut document, mut has_text) = (writer.document(source.path(), metadata)?, false);
    if reader.encoding().is_none() {
        document.push(reader.mark())?;
    }
    loop {
        reader.notices().into_iter().for_each(|notice| text.out.notice(notice));
        let block = match reader.next_block() {
            Ok(Some(block)) => block,
            Ok(None) => return Ok(true),
            Err(error) => {
                text.fail(&error);
                return Ok(has_text);
            }
        };
        match block.is_decoded().then(|| str::from_utf8(block.text)) {
            Some(Ok(decoded)) => document.push_decoded(decoded, |boundary| block.offset(boundary))?,
            _ => document.push(block.text)?,
        }
        has_text = true;
        progress.advance(reader.progress());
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
