//! The public face of the search for one pattern.

use std::fmt;
use std::iter::FusedIterator;

use crate::forced::Forced;
use crate::kernel::anchors::Starts;
use crate::kernel::direct::{Direct, Outcome};
use crate::single::{Needle, Scan};
use crate::vector::{Backend, Baseline, Kernel};

/// Searches for one pattern of any bytes, in time linear in the text and the pattern.
///
/// An empty pattern occurs at every offset, the end of the text included.
///
/// ```
/// let finder = igla::Finder::new("ana");
/// assert_eq!(finder.find(b"bananas"), Some(1));
/// assert_eq!(finder.rfind(b"bananas"), Some(3));
/// assert!(finder.find_iter(b"bananas").eq([1]));
/// assert!(finder.find_overlapping_iter(b"bananas").eq([1, 3]));
/// ```
#[derive(Clone)]
pub struct Finder {
    pattern: Box<[u8]>,
    needle: Needle,
}

impl Finder {
    /// Copies the pattern and prepares the search, with at most 4 KiB of tables.
    pub fn new(pattern: impl AsRef<[u8]>) -> Self {
        Self::forced(pattern.as_ref(), Forced::default())
    }

    #[doc(hidden)]
    pub fn forced(pattern: &[u8], forced: Forced) -> Self {
        Self { pattern: pattern.into(), needle: Needle::new(pattern, forced) }
    }

    /// The start of the first occurrence.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        search::<false>(text, &self.pattern, Some(&self.needle))
    }

    /// The start of the last occurrence.
    #[inline]
    pub fn rfind(&self, text: &[u8]) -> Option<usize> {
        search::<true>(text, &self.pattern, Some(&self.needle))
    }

    /// The starts of the occurrences that do not overlap an earlier one of them, in order.
    #[inline]
    pub fn find_iter<'a>(&'a self, text: &'a [u8]) -> Occurrences<'a> {
        Occurrences::new(text, &self.pattern, &self.needle, self.pattern.len())
    }

    /// The starts of the occurrences that do not overlap a later one of them, from the last to the first.
    ///
    /// ```
    /// assert!(igla::Finder::new("aa").rfind_iter(b"aaaaa").eq([3, 1]));
    /// ```
    pub fn rfind_iter<'a>(&'a self, text: &'a [u8]) -> impl FusedIterator<Item = usize> + Clone + use<'a> {
        // An empty pattern would be found at one place for ever.
        let step = usize::from(self.pattern.is_empty());
        let mut end = Some(text.len());
        let next = move || {
            let start = self.rfind(&text[..end?])?;
            end = start.checked_sub(step);
            Some(start)
        };
        std::iter::from_fn(next).fuse()
    }

    /// The starts of all occurrences, in order.
    #[inline]
    pub fn find_overlapping_iter<'a>(&'a self, text: &'a [u8]) -> Occurrences<'a> {
        Occurrences::new(text, &self.pattern, &self.needle, 1)
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Finder(\"{}\")", self.pattern.escape_ascii())
    }
}

/// The start of the first occurrence of `pattern` in `text`. Nothing is allocated.
///
/// To search several texts, or a long one for a long pattern, a [`Finder`] is faster.
///
/// ```
/// assert_eq!(igla::find(b"haystack", "st"), Some(3));
/// ```
#[inline]
pub fn find(text: &[u8], pattern: impl AsRef<[u8]>) -> Option<usize> {
    search::<false>(text, pattern.as_ref(), None)
}

/// The start of the last occurrence of `pattern` in `text`. Nothing is allocated.
///
/// ```
/// assert_eq!(igla::rfind(b"haystack", "a"), Some(5));
/// ```
#[inline]
pub fn rfind(text: &[u8], pattern: impl AsRef<[u8]>) -> Option<usize> {
    search::<true>(text, pattern.as_ref(), None)
}

#[inline]
fn search<const BACKWARDS: bool>(text: &[u8], pattern: &[u8], needle: Option<&Needle>) -> Option<usize> {
    if pattern.len() > text.len() {
        return None;
    }
    if pattern.is_empty() {
        return Some(if BACKWARDS { text.len() } else { 0 });
    }
    let anchors = match needle {
        Some(&Needle { anchors: [a, b, c, ..], .. }) => [a, b, c],
        None => [0, pattern.len() / 2, pattern.len() - 1],
    };
    let direct = Direct::<BACKWARDS> { text, pattern, anchors };
    let outcome = if text.len() - pattern.len() < 15 {
        direct.run(Baseline)
    } else {
        needle.map_or_else(Backend::chosen, |needle| needle.backend).run(direct)
    };
    match outcome {
        Outcome::Found(start) => Some(start),
        Outcome::Absent => None,
        Outcome::Unfinished(done) => search_with_set_up::<BACKWARDS>(text, pattern, needle, done),
    }
}

#[inline(never)]
fn search_with_set_up<const BACKWARDS: bool>(
    text: &[u8],
    pattern: &[u8],
    needle: Option<&Needle>,
    done: usize,
) -> Option<usize> {
    let Some(needle) = needle else {
        return search_with_set_up::<BACKWARDS>(
            text,
            pattern,
            Some(&Needle::without_allocation(pattern)),
            done,
        );
    };
    if !BACKWARDS {
        return Occurrences::new(&text[done..], pattern, needle, 1).next().map(|start| done + start);
    }
    // Blocks that double in size are searched forwards, from the last to the first. Each is at least as long as
    // the pattern, so their overlaps add no more than a constant factor.
    let (mut end, mut size) = (text.len() + 1 - pattern.len() - done, done.max(pattern.len()));
    while end > 0 {
        let from = end.saturating_sub(size);
        if let Some(start) = Occurrences::new(&text[from..end - 1 + pattern.len()], pattern, needle, 1).last()
        {
            return Some(from + start);
        }
        (end, size) = (from, size.saturating_mul(2));
    }
    None
}

/// The starts of a [`Finder`]'s occurrences in a text. It does not allocate.
#[derive(Clone)]
pub struct Occurrences<'a> {
    text: &'a [u8],
    pattern: &'a [u8],
    needle: &'a Needle,
    scan: Scan,
    /// `found[taken..count]`, counted from `base`, are still to be reported.
    found: Starts,
    base: usize,
    taken: usize,
    count: usize,
}

impl<'a> Occurrences<'a> {
    #[inline]
    fn new(text: &'a [u8], pattern: &'a [u8], needle: &'a Needle, gap: usize) -> Self {
        let scan = Scan::new(needle, pattern, gap);
        Self { text, pattern, needle, scan, found: [0; _], base: 0, taken: 0, count: 0 }
    }

    /// Finds the next batch, and tells whether there is one.
    fn refill(&mut self) -> bool {
        let end = (self.text.len() + 1).saturating_sub(self.pattern.len());
        (self.taken, self.count) = (0, 0);
        while self.count == 0 && self.scan.at < end {
            self.base = self.scan.at;
            if self.pattern.is_empty() {
                (self.scan.at, self.count) = (self.base + 1, 1);
            } else {
                self.count = self.scan.round(self.needle, (self.text, self.pattern), end, &mut self.found);
            }
        }
        self.count > 0
    }
}

impl Iterator for Occurrences<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.taken == self.count && !self.refill() {
            return None;
        }
        self.taken += 1;
        Some(self.base + self.found[self.taken - 1] as usize)
    }

    #[inline]
    fn fold<B, F: FnMut(B, usize) -> B>(mut self, mut value: B, mut step: F) -> B {
        loop {
            for &start in &self.found[self.taken..self.count] {
                value = step(value, self.base + start as usize);
            }
            if !self.refill() {
                return value;
            }
        }
    }
}

impl FusedIterator for Occurrences<'_> {}

impl fmt::Debug for Occurrences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Occurrences").finish_non_exhaustive()
    }
}
