//! Replacing and masking, in one pass: what is put in is never searched.

use std::fmt;
use std::io::{self, Write};

use crate::select::Choice;
use crate::stream::{Stretch, Window};
use crate::{Error, Matcher, Matches, Rule};

/// How far a text has been copied or replaced.
#[derive(Default)]
struct Splicer {
    done: u64,
    replaced: u64,
}

impl Splicer {
    /// A match that overlaps the one before it only widens the gap.
    fn write<'r>(
        &mut self,
        Stretch { text, base, starts, matches }: Stretch,
        replacement: impl Fn(usize) -> &'r [u8],
        out: &mut (impl Write + ?Sized),
    ) -> io::Result<()> {
        let mut done = (self.done - base) as usize;
        for found in matches {
            if found.start >= done {
                out.write_all(&text[done..found.start])?;
                out.write_all(replacement(found.pattern))?;
                self.replaced += 1;
            }
            done = done.max(found.end);
        }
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
        Ok(self.splice(text, self.replacing(replacements.len())?, |pattern| replacements[pattern].as_ref()))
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
        self.splice(text, Choice::Cover, |_| mask.as_ref())
    }

    /// [`replace`](Self::replace) for text that comes in chunks.
    ///
    /// # Errors
    /// When there is not exactly one replacement for each pattern.
    pub fn replace_stream<'r>(
        &self,
        replacements: &'r [impl AsRef<[u8]> + Sync],
    ) -> Result<ReplaceStream<'r>, Error> {
        let window = Window::new(self, self.replacing(replacements.len())?);
        let replacement = Box::new(|pattern: usize| replacements[pattern].as_ref());
        Ok(ReplaceStream { window, splicer: Splicer::default(), replacement })
    }

    /// [`mask`](Self::mask) for text that comes in chunks.
    pub fn mask_stream<'r>(&self, mask: &'r (impl AsRef<[u8]> + ?Sized)) -> ReplaceStream<'r> {
        let (window, mask) = (Window::new(self, Choice::Cover), mask.as_ref());
        ReplaceStream { window, splicer: Splicer::default(), replacement: Box::new(move |_| mask) }
    }

    fn replacing(&self, replacements: usize) -> Result<Choice, Error> {
        if replacements != self.pattern_count() {
            return Err(Error::ReplacementCount { patterns: self.pattern_count(), replacements });
        }
        Ok(Choice::Rule(if self.rule() == Rule::First { Rule::First } else { Rule::Longest }))
    }

    fn splice<'r>(&self, text: &[u8], choice: Choice, replacement: impl Fn(usize) -> &'r [u8]) -> Vec<u8> {
        let (mut out, starts) = (Vec::with_capacity(text.len()), 0..text.len());
        let matches = &mut Matches::new(&self.0, text, starts.clone(), choice);
        let written =
            Splicer::default().write(Stretch { text, base: 0, starts, matches }, replacement, &mut out);
        written.expect("writing to a vector cannot fail");
        out
    }
}
