//! Replacing and masking in files.
//!
//! The search runs on decoded text, but the output is put together from the stored bytes: only the replacements are
//! encoded. So all else stays the same to the byte, even where it is malformed or has two spellings in its encoding.

mod cells;
mod diff;
mod in_place;
mod rules;
mod skipped;
mod splice;

use std::io;
use std::ops::ControlFlow::{Break, Continue};

use crate::encoding::guess::Purpose;
use crate::occurrences::{Options, Searcher, Sequence};
use crate::{Decoding, Encoding, Out, Reader, Text};
pub use in_place::{Editing, editable};
pub use rules::Rewriter;
use splice::{Pass, Target};

/// The new text, as output.
struct Printed;

impl Target for Printed {
    #[inline(always)]
    fn keep(&mut self, out: &mut Out<'_, u8>, stored: &[u8]) -> io::Result<()> {
        out.write(stored);
        Ok(())
    }

    #[inline(always)]
    fn change(&mut self, out: &mut Out<'_, u8>, _old: &[u8], new: &[u8]) -> io::Result<()> {
        self.keep(out, new)
    }
}

impl Rewriter {
    /// Prints a text with its matches replaced, and returns their number.
    ///
    /// # Errors
    /// When it cannot be read, or a guess of its encoding would decide what is written. What came before has been printed.
    pub fn print(&self, text: &mut Text<'_, u8>) -> io::Result<u64> {
        self.rewrite(text, &mut Printed)
    }

    fn rewrite(&self, text: &mut Text<'_, u8>, target: &mut impl Target) -> io::Result<u64> {
        let searcher = Searcher::new(&self.matcher, Options::default());
        let (mut sequence, mut failure) = (Sequence::new(&searcher), Ok(()));
        let mut pass = Pass::new(self, text.files.decoding, self.foresee(text)?, target);
        text.is_rewritten = true;
        let read = text.read(&searcher, |chunk, found, out| {
            failure = pass.take(chunk, out, |each| _ = sequence.take(chunk, found, each));
            if failure.is_ok() { Continue(()) } else { Break(()) }
        });
        failure.and(read).map(|()| pass.count)
    }

    /// A file may be ASCII for a long way before it shows its code page, so where that matters to the replacements, it
    /// is read that far beforehand. Returns the encoding and its alternatives, or nothing.
    fn foresee(&self, text: &Text<'_, u8>) -> io::Result<Vec<Encoding>> {
        let Text { stored, files, .. } = *text;
        if files.decoding != Decoding::Guess || self.writes_ascii() || stored.size().is_none() {
            return Ok(Vec::new());
        }
        let mut reader = Reader::unread(stored.clone(), files);
        reader.purpose = Purpose { sought: Some(self.matcher.clone()), is_for_writing: true };
        reader.read_head()?;
        // A read error will come up again, after the text before it.
        while reader.encoding().is_none()
            && matches!(reader.next_block(), Ok(Some(block)) if block.text.is_ascii())
        {}
        stored.seek(0)?;
        stored.progress();
        Ok([&[reader.encoding().unwrap_or(Encoding::UTF_8)], reader.alternatives()].concat())
    }
}
