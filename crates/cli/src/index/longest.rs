//! `igla index longest`.

use std::io::Write;
use std::path::PathBuf;

use igla_files::Source;

use crate::args::InputArgs;
use crate::escape::push_text;
use crate::json::push_json;
use crate::{Outcome, output};

/// The file is held in memory, with working arrays that can be tens of times its size.
const MAX_FILE_BYTES: usize = 64 << 20;

const EXAMPLES: &str = "\
Each line is START:END:SOURCE:OFFSET:TEXT: where the stretch is in FILE, and one place where the corpus has it.

Examples:
  igla index longest corpus.igla draft.txt                        stretches of 50 bytes or more
  igla index longest corpus.igla --min-length 20 --json read.txt  shorter ones, as JSON";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The index, from `igla index build`
    index: PathBuf,
    /// The text to look for (- is standard input)
    file: PathBuf,
    /// Print stretches of N bytes or more
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u32).range(1..))]
    min_length: u32,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let file = args.input.read(&Source::operand(&args.file), true, MAX_FILE_BYTES)?;
    super::with_query(&args.index, |index| {
        let stretches = index.longest(&file.text, args.min_length as usize)?;
        for stretch in &stretches {
            let (start, end) = (file.stored_offset(stretch.start()), file.stored_offset(stretch.end()));
            let (text, place) = (&file.text[stretch.start()..stretch.end()], stretch.place());
            let document = index.document(place.document())?;
            super::note_if_outdated(&args.index, &document);
            let name = document.name().as_os_str().as_encoded_bytes();
            let mut line = Vec::new();
            if args.json {
                write!(line, r#"{{"start":{start},"end":{end},"source":"#)?;
                push_json(&mut line, name);
                write!(line, r#","source_start":{},"source_end":{},"text":"#, place.start(), place.end())?;
                push_json(&mut line, text);
                line.push(b'}');
            } else {
                write!(line, "{start}:{end}:")?;
                push_text(&mut line, name);
                write!(line, ":{}:", place.start())?;
                push_text(&mut line, text);
            }
            line.push(b'\n');
            output::write(&line);
        }
        Ok(Outcome::found(!stretches.is_empty()))
    })
}
