//! Replacing and masking in files.
//!
//! The search runs on decoded text, but the output is put together from the stored bytes: only the replacements are
//! encoded. So all else stays the same to the byte, even where it is malformed or has two spellings in its encoding.

mod diff;
mod in_place;
mod rules;
mod splice;

use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use crate::encoding::Encoding;
use crate::input::{Decoding, Input, Reading, Stored};
use crate::occurrences::{Collector, Detail, Found, Sequence, Wanted};
use crate::scan::{Chunk, Job, Out};
pub use in_place::{Editing, editable};
pub use rules::Rules;
use splice::{Splicer, Target};

/// The new text, as output.
struct Printed;

impl Target for Printed {
    fn keep(&mut self, out: &mut Out<'_>, stored: &[u8]) -> io::Result<()> {
        out.write(stored);
        Ok(())
    }

    fn change(&mut self, out: &mut Out<'_>, _old: &[u8], new: &[u8]) -> io::Result<()> {
        self.keep(out, new)
    }
}

impl Rules {
    /// Prints an input with its matches replaced, and returns their number. The job's reading must say that it
    /// `is_rewritten`. After a read error, what came before it has been printed.
    pub fn print(&self, job: &mut Job<'_, Found>, stored: &Arc<Stored>) -> io::Result<u64> {
        self.rewrite(job, stored, &mut Printed)
    }

    fn rewrite(
        &self,
        job: &mut Job<'_, Found>,
        stored: &Arc<Stored>,
        target: &mut impl Target,
    ) -> io::Result<u64> {
        let collector =
            Collector::new(self, Wanted::Each(Detail::default()), None).within_lines(self.within_lines);
        let (mut sequence, mut failure) = (Sequence::new(&collector), Ok(()));
        let mut splicer =
            Splicer::new(self, job.reading().decoding, self.foresee(stored, job.reading())?, target);
        let read = job.read(stored, &collector, |chunk: &Chunk, found: &mut Found, out: &mut Out<'_>| {
            failure = splicer.take(chunk, out, |each| _ = sequence.take(chunk, found, each));
            if failure.is_ok() { Continue(()) } else { Break(()) }
        });
        failure.and(read).map(|()| splicer.count)
    }

    /// A file may be ASCII for a long way before it shows its code page, so where that matters to the replacements, it
    /// is read that far beforehand. Returns the encoding and its rivals, or nothing.
    fn foresee(&self, stored: &Arc<Stored>, reading: &Reading) -> io::Result<Vec<Encoding>> {
        if reading.decoding != Decoding::Guess || self.writes_ascii() || stored.size().is_none() {
            return Ok(Vec::new());
        }
        let mut input = Input::new(stored.clone(), reading)?;
        // A read error will come up again, after the text before it.
        while input.encoding().is_none()
            && matches!(input.next_block(), Ok(Some(block)) if block.text.is_ascii())
        {}
        stored.seek(0)?;
        stored.progress();
        Ok([&[input.encoding().unwrap_or(Encoding::UTF_8)], input.rivals()].concat())
    }
}
