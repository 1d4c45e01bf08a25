//! `grep --rest`: the file that takes the lines which are not selected.

use std::io;
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, ensure};
use igla::pool::lock;
use igla_files::lines::{LineRef, Printer};
use igla_files::{FileId, Out, Output, Text};

use crate::{escape, output};

/// The lines are gathered into pieces of this size.
const PIECE: usize = 256 << 10;

pub(super) struct Rest {
    /// The file that will be replaced.
    earlier: Option<FileId>,
    /// After a failure, nothing is written.
    output: Mutex<io::Result<Output>>,
}

impl Rest {
    /// `inputs` are the operands and the lists.
    pub fn create<'a>(
        path: &Path,
        mut inputs: impl Iterator<Item = &'a Path>,
        threads: usize,
    ) -> anyhow::Result<Self> {
        let (name, earlier) = (escape::path(path), path.is_file().then(|| FileId::at(path)).flatten());
        let id = |input: &Path| if input == "-" { FileId::stdin() } else { FileId::at(input) };
        ensure!(
            path != "-" && !output::goes_to(earlier),
            "{name}: --rest needs another file than standard output"
        );
        ensure!(
            earlier.is_none() || !inputs.any(|input| id(input) == earlier),
            "{name}: input file is also the output"
        );
        output::fail_when_closed(format!("{name}: not written, because standard output was closed"));
        Ok(Self { earlier, output: Ok(Output::create(path, threads)?).into() })
    }

    /// Ends the run if a walk has come to the file, which is then left as it is.
    pub fn check_apart(&self, text: &mut Text<'_, u8>) -> bool {
        let is_apart = self.earlier.is_none() || text.file_id() != self.earlier;
        if !is_apart {
            text.out.stop();
            *lock(&self.output) =
                Err(io::Error::other(format!("{}: input file is also the output", text.source())));
        }
        is_apart
    }

    pub fn commit(self) -> anyhow::Result<()> {
        let output = self.output.into_inner().expect("a panic would have ended the search");
        output.and_then(|output| Output::commit([output])).context("the file of --rest was not written")
    }

    /// Writes in the order of the inputs.
    fn write(&self, out: &mut Out<'_, u8>, piece: &[u8]) {
        out.send();
        let mut output = lock(&self.output);
        if let Ok(file) = &mut *output
            && let Err(error) = file.write(piece)
        {
            *output = Err(error);
            out.stop();
        }
    }
}

/// A printer, and the lines of its text that have not gone to the rest yet.
pub(super) struct WithRest<'a, P> {
    printer: &'a mut P,
    rest: &'a Rest,
    piece: Vec<u8>,
}

impl<'a, P> WithRest<'a, P> {
    pub fn new(printer: &'a mut P, rest: &'a Rest) -> Self {
        Self { printer, rest, piece: Vec::new() }
    }

    pub fn finish(self, out: &mut Out<'_, u8>) {
        self.rest.write(out, &self.piece);
    }
}

impl<P: Printer<u8>> Printer<u8> for WithRest<'_, P> {
    fn line(&mut self, out: &mut Out<'_, u8>, line: &LineRef<'_>) {
        self.printer.line(out, line);
    }

    fn lines(&mut self, out: &mut Out<'_, u8>, lines: &[u8]) -> bool {
        self.printer.lines(out, lines)
    }

    fn begin_group(&mut self, out: &mut Out<'_, u8>, is_first: bool) {
        self.printer.begin_group(out, is_first);
    }

    fn rest(&mut self, out: &mut Out<'_, u8>, stored: &[u8]) {
        self.piece.extend_from_slice(stored);
        if self.piece.len() >= PIECE {
            self.rest.write(out, &self.piece);
            self.piece.clear();
        }
    }
}
