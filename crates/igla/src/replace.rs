//! Replacing and masking, in one pass: what is put in is never searched.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use crate::select::Choice;
use crate::stream::{Stretch, Window};
use crate::{Error, Match, Matcher, Matches};

/// Tells which parts of a text stay, when its matches give way to other text. Every kind of replacing uses it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Splicer {
    /// The text before this offset has been kept or replaced.
    pub done: usize,
}

impl Splicer {
    /// Passes a match, and returns the text to keep before it. A match that overlaps the one before it gives `None`: it
    /// only widens the gap.
    #[inline]
    pub fn pass(&mut self, found: Range<usize>) -> Option<Range<usize>> {
        let kept = (found.start >= self.done).then_some(self.done..found.start);
        self.done = self.done.max(found.end);
        kept
    }

    /// Passes the text up to `end`, and returns the part of it to keep.
    #[inline]
    pub fn keep_until(&mut self, end: usize) -> Range<usize> {
        self.pass(end..end).unwrap_or(end..end)
    }

    /// Appends a text to `out`, with what `write` appends in place of each match.
    #[inline]
    pub fn splice(
        text: &[u8],
        matches: impl Iterator<Item = Match>,
        out: &mut Vec<u8>,
        mut write: impl FnMut(Match, &mut Vec<u8>),
    ) {
        let mut splicer = Self::default();
        matches.for_each(|found| {
            if let Some(kept) = splicer.pass(found.range()) {
                out.extend_from_slice(&text[kept]);
                write(found, out);
            }
        });
        out.extend_from_slice(&text[splicer.done..]);
    }
}

/// How far a stream has been copied or replaced.
#[derive(Default)]
struct Progress {
    done: u64,
    replaced: u64,
}

impl Progress {
    fn write<'r>(
        &mut self,
        Stretch { text, base, starts, matches }: Stretch,
        replacement: impl Fn(usize) -> &'r [u8],
        out: &mut (impl Write + ?Sized),
    ) -> io::Result<()> {
        let mut splicer = Splicer { done: (self.done - base) as usize };
        for found in matches {
            if let Some(kept) = splicer.pass(found.range()) {
                out.write_all(&text[kept])?;
                out.write_all(replacement(found.pattern))?;
                self.replaced += 1;
            }
        }
        out.write_all(&text[splicer.keep_until(starts.end)])?;
        self.done = base + splicer.done as u64;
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
    progress: Progress,
    replacement: Box<dyn Fn(usize) -> &'r [u8] + Send + Sync + 'r>,
}

impl ReplaceStream<'_> {
    /// Adds text, and writes the output that has become final.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn push(&mut self, chunk: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        self.window.push(chunk, |stretch| self.progress.write(stretch, &self.replacement, out))
    }

    /// Ends the text, writes the rest of the output, and returns the number of replacements made in all.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn finish(mut self, out: &mut (impl Write + ?Sized)) -> io::Result<u64> {
        self.window.finish(|stretch| self.progress.write(stretch, &self.replacement, out))?;
        Ok(self.progress.replaced)
    }
}

impl fmt::Debug for ReplaceStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplaceStream").finish_non_exhaustive()
    }
}

impl Matcher {
    /// Replaces each match by the replacement at its pattern's place. Matches are chosen by [`Rule::First`](crate::Rule::First) if the
    /// matcher has that rule, and otherwise by [`Rule::Longest`](crate::Rule::Longest).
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
        self.splice(text, self.choice.replacing(), write)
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
        let window = Window::new(self, self.choice.replacing());
        let replacement = Box::new(|pattern: usize| replacements[pattern].as_ref());
        Ok(ReplaceStream { window, progress: Progress::default(), replacement })
    }

    /// [`mask`](Self::mask) for text that comes in chunks.
    pub fn mask_stream<'r>(&self, mask: &'r (impl AsRef<[u8]> + ?Sized)) -> ReplaceStream<'r> {
        let (window, mask) = (Window::new(self, Choice::Cover), mask.as_ref());
        ReplaceStream { window, progress: Progress::default(), replacement: Box::new(move |_| mask) }
    }

    pub(crate) fn check_replacements(&self, replacements: usize) -> Result<(), Error> {
        match self.pattern_count() {
            patterns if patterns == replacements => Ok(()),
            patterns => Err(Error::ReplacementCount { patterns, replacements }),
        }
    }

    fn splice(&self, text: &[u8], choice: Choice, write: impl FnMut(Match, &mut Vec<u8>)) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        Splicer::splice(text, Matches::new(&self.parts, text, 0..text.len(), choice), &mut out, write);
        out
    }
}
