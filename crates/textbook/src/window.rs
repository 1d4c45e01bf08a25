//! The pattern laid against the text. Every comparison of every algorithm is made, and reported, here.

use std::ops::Range;

use crate::{Event, Flow, Observer, Occurrence, Reason, Symbol};

/// Tests `text[i]` against `pattern[j]`.
#[inline(always)]
pub(crate) fn same<S: Symbol>(
    text: &[S],
    i: usize,
    pattern: &[S],
    j: usize,
    observer: &mut impl Observer,
) -> bool {
    let equal = text[i] == pattern[j];
    observer.event(Event::Compare { text: i, pattern: j, equal });
    equal
}

/// A pattern that slides along a text, from left to right.
pub(crate) struct Window<'a, S, O> {
    pattern: &'a [S],
    text: &'a [S],
    pub start: usize,
    pub observer: &'a mut O,
}

impl<'a, S: Symbol, O: Observer> Window<'a, S, O> {
    #[inline(always)]
    pub fn new(pattern: &'a [S], text: &'a [S], observer: &'a mut O) -> Self {
        Self { pattern, text, start: 0, observer }
    }

    /// Whether the pattern still fits in the text. If so, this begins an attempt, in which the first `known`
    /// symbols need no comparison.
    #[inline(always)]
    pub fn fits(&mut self, known: usize) -> bool {
        let fits = self.start + self.pattern.len() <= self.text.len();
        if fits {
            self.observer.event(Event::Window { start: self.start, known });
        }
        fits
    }

    /// Tests symbol `j` of the pattern against the text above it.
    #[inline(always)]
    pub fn same(&mut self, j: usize) -> bool {
        same(self.text, self.start + j, self.pattern, j, self.observer)
    }

    /// The first of these positions that differs, comparing left to right.
    #[inline(always)]
    pub fn first_mismatch(&mut self, mut positions: Range<usize>) -> Option<usize> {
        positions.find(|&j| !self.same(j))
    }

    /// The last of these positions that differs, comparing right to left.
    #[inline(always)]
    pub fn last_mismatch(&mut self, mut positions: Range<usize>) -> Option<usize> {
        positions.rfind(|&j| !self.same(j))
    }

    /// Reports an occurrence here.
    #[inline(always)]
    pub fn report(&mut self) -> Flow {
        self.observer.found(Occurrence::at(self.start, self.pattern.len()))
    }

    #[inline(always)]
    pub fn shift(&mut self, by: usize, reason: Reason) {
        self.observer.event(Event::Shift { by, reason });
        self.start += by;
    }
}
