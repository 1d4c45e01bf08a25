//! Replacing and masking, in one pass: what is put in is never searched.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use crate::select::Choice;
use crate::stream::{Stretch, Window};
use crate::{Error, Match, Matcher, Matches, Rule};

/// Calls `write` with the text to keep before each match, and the match. Returns how far that got, from `done`. A match
/// that overlaps the one before it only widens the gap.
#[inline]
pub(crate) fn splice(
    matches: impl Iterator<Item = Match>,
    done: usize,
    mut write: impl FnMut(Range<usize>, Match),
) -> usize {
    matches.fold(done, |done, found| {
        if found.start >= done {
            write(done..found.start, found);
        }
        done.max(found.end)
    })
}

/// How far a text has been copied or replaced.
#[derive(Default)]
struct Splicer {
    done: u64,
    replaced: u64,
}

impl Splicer {
    fn write<'r>(
        &mut self,
        Stretch { text, base, starts, matches }: Stretch,
        replacement: impl Fn(usize) -> &'r [u8],
        out: &mut (impl Write + ?Sized),
    ) -> io::Result<()> {
        let mut written = Ok(());
        let done = splice(matches, (self.done - base) as usize, |kept, found| {
            if written.is_ok() {
                written = out.write_all(&text[kept]).and_then(|()| out.write_all(replacement(found.pattern)));
                self.replaced += 1;
            }
        });
        written?;
        if done < starts.end {
            out.write_all(&text[done..starts.end])?;
        }
        self.done = base + done.max(starts.end) as u64;
        Ok(())
    }
}

/// Replaces or masks in text that is pushed in chunks of any size, with the same result as on the whole text.
///
/// After an error from the writer, the output is incomplete and the stream must be dropped.
///
/// ```
/// let mut stream = igla::Matcher::new(["secret"])?.mask_stream(b"***");
/// let mut out = Vec::new();
/// stream.push(b"a sec", &mut out)?;
/// stream.push(b"ret word", &mut out)?;
/// assert_eq!(stream.finish(&mut out)?, 1);
/// assert_eq!(out, b"a *** word");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ReplaceStream<'r> {
    window: Window,
    splicer: Splicer,
    replacement: Box<dyn Fn(usize) -> &'r [u8] + Send + Sync + 'r>,
}

impl ReplaceStream<'_> {
    /// Adds text, and writes the output that has become final.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn push(&mut self, chunk: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        self.window.push(chunk, |stretch| self.splicer.write(stretch, &self.replacement, out))
    }

    /// Ends the text, writes the rest of the output, and returns the number of replacements made in all.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn finish(mut self, out: &mut (impl Write + ?Sized)) -> io::Result<u64> {
        self.window.finish(|stretch| self.splicer.write(stretch, &self.replacement, out))?;
        Ok(self.splicer.replaced)
    }
}

impl fmt::Debug for ReplaceStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplaceStream").finish_non_exhaustive()
    }
}

impl Matcher {
    /// Replaces each match by the replacement at its pattern's place. Matches are chosen by [`Rule::First`] if the
    /// matcher has that rule, and otherwise by [`Rule::Longest`].
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["cat", "dog"])?;
    /// assert_eq!(matcher.replace(b"cat and dog", &["dog", "cat"])?, b"dog and cat");
    /// # Ok::<(), igla::Error>(())
    /// ```
    ///
    /// # Errors
    /// When there is not exactly one replacement for each pattern.
    pub fn replace(&self, text: &[u8], replacements: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Error> {
        self.check_replacements(replacements.len())?;
        Ok(self.replace_with(text, |found, out| out.extend_from_slice(replacements[found.pattern].as_ref())))
    }

    /// Replaces each match by what `write` appends to the output. Matches are chosen as by [`replace`](Self::replace).
    ///
    /// ```
    /// let (matcher, text) = (igla::Matcher::new(["cat", "mouse"])?, b"cat and mouse");
    /// let hidden = matcher.replace_with(text, |m, out| out.extend(b"*".repeat(m.range().len())));
    /// assert_eq!(hidden, b"*** and *****");
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn replace_with(&self, text: &[u8], write: impl FnMut(Match, &mut Vec<u8>)) -> Vec<u8> {
        self.splice(text, self.replacing(), write)
    }

    /// Puts one `mask` in place of each run of overlapping matches, whatever the matcher's rule, so that no piece
    /// of a match is left.
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["abc", "cde"])?;
    /// assert_eq!(matcher.mask(b"abcde, abc", "#"), b"#, #");
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn mask(&self, text: &[u8], mask: impl AsRef<[u8]>) -> Vec<u8> {
        self.splice(text, Choice::Cover, |_, out| out.extend_from_slice(mask.as_ref()))
    }

    /// [`replace`](Self::replace) for text that comes in chunks.
    ///
    /// # Errors
    /// When there is not exactly one replacement for each pattern.
    pub fn replace_stream<'r>(
        &self,
        replacements: &'r [impl AsRef<[u8]> + Sync],
    ) -> Result<ReplaceStream<'r>, Error> {
        self.check_replacements(replacements.len())?;
        let window = Window::new(self, self.replacing());
        let replacement = Box::new(|pattern: usize| replacements[pattern].as_ref());
        Ok(ReplaceStream { window, splicer: Splicer::default(), replacement })
    }

    /// [`mask`](Self::mask) for text that comes in chunks.
    pub fn mask_stream<'r>(&self, mask: &'r (impl AsRef<[u8]> + ?Sized)) -> ReplaceStream<'r> {
        let (window, mask) = (Window::new(self, Choice::Cover), mask.as_ref());
        ReplaceStream { window, splicer: Splicer::default(), replacement: Box::new(move |_| mask) }
    }

    pub(crate) fn check_replacements(&self, replacements: usize) -> Result<(), Error> {
        match self.pattern_count() {
            patterns if patterns == replacements => Ok(()),
            patterns => Err(Error::ReplacementCount { patterns, replacements }),
        }
    }

    pub(crate) fn replacing(&self) -> Choice {
        Choice::Rule(if self.rule() == Rule::First { Rule::First } else { Rule::Longest })
    }

    /// The matches that start in a range, chosen as by [`replace`](Self::replace).
    #[doc(hidden)]
    pub fn replaced_in<'a>(&'a self, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        Matches::new(&self.0, text, starts, self.replacing())
    }

    fn splice(&self, text: &[u8], choice: Choice, mut write: impl FnMut(Match, &mut Vec<u8>)) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        let done = splice(Matches::new(&self.0, text, 0..text.len(), choice), 0, |kept, found| {
            out.extend_from_slice(&text[kept]);
            write(found, &mut out);
        });
        out.extend_from_slice(&text[done..]);
        out
    }
}
