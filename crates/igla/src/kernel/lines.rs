//! Where lines end, and bit maps taken a line at a time.
//!
//! Adding 1 to a run of ones clears the run and sets the bit after it. So one addition carries every line's first bit
//! forward to the next thing of interest, in all lines at once.

use super::marks::Filter;
use crate::vector::{Backend, Baseline, Kernel, Simd, TILE};

/// Marks the bytes that end a line.
pub(crate) struct Terminator(pub u8);

impl Filter for Terminator {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { byte: self.0, text, marks });
    }
}

struct Mark<'a> {
    byte: u8,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        for (marks, tile) in self.marks.iter_mut().zip(self.text.chunks_exact(TILE)) {
            *marks = simd.tile_equal(tile, self.byte);
        }
    }
}

/// One word of a long addition.
#[inline(always)]
fn add(a: u64, b: u64, carry: &mut bool) -> u64 {
    let sum = u128::from(a) + u128::from(b) + u128::from(*carry);
    *carry = sum >> 64 != 0;
    sum as u64
}

/// Moves the first mark of each line from `marks` to `firsts`.
pub(crate) fn take_firsts(marks: &mut [u64], line_ends: &[u64], firsts: &mut [u64]) {
    let (mut begins, mut carry) = (1, false);
    for ((marks, &ends), firsts) in marks.iter_mut().zip(line_ends).zip(firsts) {
        *firsts = add(!(*marks | ends), ends << 1 | begins, &mut carry) & *marks;
        *marks ^= *firsts;
        begins = ends >> 63;
    }
}

/// Clears the marks from each place in `done`, of which a line has at most one, to the end of its line.
pub(crate) fn clear_rests(marks: &mut [u64], line_ends: &[u64], done: &[u64]) {
    let mut carry = false;
    for ((marks, &ends), &done) in marks.iter_mut().zip(line_ends).zip(done) {
        *marks &= add(!ends, done, &mut carry) ^ ends;
    }
}

/// Lines are short, so these two are inlined and use the vectors that need no asking.
const WIDTH: usize = Baseline::BYTES;

#[inline(always)]
fn places(vector: &[u8], byte: u8) -> u64 {
    Baseline.bits(Baseline.equal(Baseline.load(vector), Baseline.splat(byte)))
}

/// The offset after the first `terminator` from `at` on, or else the end of the text.
#[inline]
pub(crate) fn line_end(text: &[u8], mut at: usize, terminator: u8) -> usize {
    while let Some(tile) = text.get(at..at + TILE) {
        match Baseline.tile_equal(tile, terminator) {
            0 => at += TILE,
            found => return at + found.trailing_zeros() as usize + 1,
        }
    }
    text[at..].iter().position(|&byte| byte == terminator).map_or(text.len(), |found| at + found + 1)
}

/// The offset after the last `terminator` before `at`, or else 0.
#[inline]
pub(crate) fn line_start(text: &[u8], mut at: usize, terminator: u8) -> usize {
    while let Some(from) = at.checked_sub(WIDTH) {
        match places(&text[from..], terminator) {
            0 => at = from,
            found => return from + found.ilog2() as usize + 1,
        }
    }
    text[..at].iter().rposition(|&byte| byte == terminator).map_or(0, |found| found + 1)
}
