//! Lines with context, inversion and counts, printed as `grep -n` prints them.
//!
//! Usage: `cargo run --example grep -- [-v] [-c] [-C] PATTERN PATH...`

use std::io::{self, Write};

use igla::Matcher;
use igla_files::lines::{LineRef, Options, Printer, Searcher, Wanted};
use igla_files::{Files, Out, Source, Writer};

/// Prints the lines of one text. They are borrowed from the searcher, so nothing is allocated for them.
struct Numbered<'a>(&'a Source);

impl Printer<u8> for Numbered<'_> {
    fn line(&mut self, out: &mut Out<'_, u8>, line: &LineRef<'_>) {
        let mark = if line.selected { ':' } else { '-' };
        write!(out.buffer, "{}{mark}{}{mark}", self.0, line.number).expect("a vector takes any bytes");
        out.write(line.text);
    }

    fn begin_group(&mut self, out: &mut Out<'_, u8>, is_first: bool) {
        out.write(if is_first { b"" } else { b"--\n" });
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (flags, operands): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|arg| arg.starts_with('-'));
    let (pattern, paths) = operands.split_first().ok_or("usage: grep [-v] [-c] [-C] PATTERN PATH...")?;
    let has = |flag: &str| flags.iter().any(|given| given == flag);

    let mut options = Options::default();
    options.numbers = true;
    options.invert = has("-v");
    options.context = has("-C").then_some((2, 2));
    options.wanted = if has("-c") { Wanted::Count } else { Wanted::Lines };
    let searcher = Searcher::new(&Matcher::new([pattern])?, options);

    // The closure runs on all cores, and what it writes reaches the sink in the order of the paths.
    let files = Files::new(paths).gitignore(true);
    files.search(files.walk(), Writer(io::stdout()), |text| {
        let source = text.source();
        let summary = searcher.search(text, &mut Numbered(source));
        if has("-c") {
            text.out.write(format!("{source}:{}\n", summary.count).as_bytes());
        }
        Ok(())
    })?;
    Ok(())
}
