//! One pattern: find the starts at which a few of its bytes, the anchors, are in place.

use std::marker::PhantomData;

use crate::vector::{Kernel, Simd, TILE, low_bits, memory};

pub(crate) const MAX_ANCHORS: usize = 6;

/// How many starts [`Sift`] accepts or rejects together.
pub(crate) const WINDOW: usize = 2 * TILE;

/// How far ahead of the sieve the text is fetched. The processor's own prefetcher stops at the end of each page
/// (benchmark: `one`, 32 MiB, where 1, 2 and 4 KiB gain 8%, 16% and 21%, and cached text loses nothing).
const AHEAD: usize = 4096;

/// A bit for each window of a round: whether it deserves a closer look.
pub(crate) type Windows = [u64; 8];

/// Candidate starts, counted from where the round began.
pub(crate) type Starts = [u32; 384];

/// Places in a pattern, the most telling first. A pattern with fewer bytes repeats some.
pub(crate) type Anchors = [usize; MAX_ANCHORS];

/// A text, a pattern no longer than it, and anchors in the pattern.
#[derive(Clone, Copy)]
pub(crate) struct Anchored<'a> {
    pub text: &'a [u8],
    pub pattern: &'a [u8],
    pub anchors: &'a Anchors,
}

/// The first `N` anchors, ready for comparing.
pub(super) struct Probe<'a, S: Simd, const N: usize> {
    simd: S,
    text: PhantomData<&'a [u8]>,
    /// Where each anchor is for start 0.
    places: [*const u8; N],
    bytes: [S::Vector; N],
    /// At how many starts the pattern fits in the text.
    pub starts: usize,
}

impl<'a, S: Simd, const N: usize> Probe<'a, S, N> {
    #[inline(always)]
    pub(super) fn new(simd: S, text: &'a [u8], pattern: &[u8], anchors: &[usize]) -> Self {
        let starts = (text.len() + 1).saturating_sub(pattern.len());
        let (places, bytes) = ([text.as_ptr(); N], [simd.splat(0); N]);
        let mut probe = Self { simd, text: PhantomData, places, bytes, starts };
        for (i, &anchor) in anchors[..N].iter().enumerate() {
            probe.bytes[i] = simd.splat(pattern[anchor]);
            probe.places[i] = text.as_ptr().wrapping_add(anchor);
        }
        probe
    }

    /// Tests one vector of starts.
    ///
    /// # Safety
    /// `at + S::BYTES` must not exceed `self.starts`.
    #[inline(always)]
    pub(super) unsafe fn test(&self, at: usize) -> S::Mask {
        let simd = self.simd;
        // SAFETY: the pattern fits at each of these starts, and `new` checked that the anchors are in it.
        unsafe {
            let mut mask = simd.equal(simd.read(self.places[0].add(at)), self.bytes[0]);
            for i in 1..N {
                mask = simd.both(mask, simd.equal(simd.read(self.places[i].add(at)), self.bytes[i]));
            }
            mask
        }
    }

    /// Tests a window of starts, at all of which the pattern fits.
    #[inline(always)]
    fn window(&self, at: usize) -> [u64; 2] {
        assert!(at + WINDOW <= self.starts);
        let mut bits = [0; 2];
        for place in (0..WINDOW).step_by(S::BYTES) {
            // SAFETY: the window lies before `self.starts`.
            bits[place / TILE] |= self.simd.bits(unsafe { self.test(at + place) }) << (place % TILE);
        }
        bits
    }

    /// Tests a tile of starts; those at which the pattern does not fit fail. There must be a tile of starts.
    #[inline(always)]
    fn tile(&self, at: usize) -> u64 {
        assert!(self.starts >= TILE);
        let from = at.min(self.starts - TILE);
        let mut bits = 0;
        for part in 0..TILE / S::BYTES {
            // SAFETY: `from + TILE` does not exceed `self.starts`.
            bits |= self.simd.bits(unsafe { self.test(from + part * S::BYTES) }) << (part * S::BYTES);
        }
        bits >> (at - from)
    }
}

/// Marks which of `length` windows from `base` have the first `count` anchors in place somewhere.
pub(crate) struct Sift<'a> {
    pub search: Anchored<'a>,
    pub count: usize,
    pub base: usize,
    pub length: usize,
}

impl Sift<'_> {
    #[inline(always)]
    fn with<S: Simd, const N: usize>(self, simd: S) -> Windows {
        let probe = Probe::<S, N>::new(simd, self.search.text, self.search.pattern, self.search.anchors);
        assert!(self.base + self.length * WINDOW <= probe.starts);
        let (mut windows, mut at) = (Windows::default(), self.base);
        for (word, before) in windows.iter_mut().zip((0..self.length).step_by(64)) {
            let (mut bits, length) = (0_u64, (self.length - before).min(64));
            for _ in 0..length {
                for line in (0..WINDOW).step_by(TILE) {
                    memory::prefetch(self.search.text.as_ptr().wrapping_add(at + AHEAD + line));
                }
                // SAFETY: all the windows lie before `probe.starts`.
                let mask = unsafe {
                    let mut mask = probe.test(at);
                    for part in 1..WINDOW / S::BYTES {
                        mask = simd.either(mask, probe.test(at + part * S::BYTES));
                    }
                    mask
                };
                bits = bits.wrapping_add(bits).wrapping_add(u64::from(simd.any(mask)));
                at += WINDOW;
            }
            *word = bits.reverse_bits() >> (64 - length);
        }
        windows
    }
}

impl Kernel for Sift<'_> {
    type Output = Windows;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Windows {
        match self.count {
            1 => self.with::<S, 1>(simd),
            2 => self.with::<S, 2>(simd),
            3 => self.with::<S, 3>(simd),
            4 => self.with::<S, 4>(simd),
            _ => self.with::<S, 5>(simd),
        }
    }
}

/// Lists the starts in the marked windows at which `count` anchors are in place. Returns the length of the list and, if
/// it filled up, the first start that was not tested.
pub(crate) struct Confirm<'a> {
    pub search: Anchored<'a>,
    pub count: usize,
    pub base: usize,
    pub windows: &'a Windows,
    pub width: usize,
    pub starts: &'a mut Starts,
}

impl Confirm<'_> {
    #[inline(always)]
    fn with<S: Simd, const N: usize>(self, simd: S) -> (usize, Option<usize>) {
        let probe = Probe::<S, N>::new(simd, self.search.text, self.search.pattern, self.search.anchors);
        let short = self.search.pattern.len() <= 4;
        let Self { base, windows, width, starts, .. } = self;

        let mut listed = 0;
        for (i, &(mut marked)) in windows.iter().enumerate() {
            while marked != 0 {
                let from = (64 * i + marked.trailing_zeros() as usize) * width;
                marked &= marked - 1;
                if width == WINDOW && listed + WINDOW <= starts.len() {
                    let bits = probe.window(base + from);
                    // For all but the shortest patterns most windows turn out empty, and the branch is a safe bet.
                    if short || bits != [0; 2] {
                        for (bits, at) in bits.into_iter().zip([from, from + TILE]) {
                            let room =
                                starts[listed..].first_chunk_mut().expect("there was room for a window");
                            listed += simd.spread(bits, at as u32, room);
                        }
                    }
                    continue;
                }
                for at in (from..from + width).step_by(TILE) {
                    let Some(room) = starts[listed..].first_chunk_mut() else {
                        return (listed, Some(base + at));
                    };
                    let bits = probe.tile(base + at) & low_bits(from + width - at);
                    if bits != 0 {
                        listed += simd.spread(bits, at as u32, room);
                    }
                }
            }
        }
        (listed, None)
    }
}

impl Kernel for Confirm<'_> {
    type Output = (usize, Option<usize>);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        match self.search.pattern.len().min(self.count) {
            1 | 2 => self.with::<S, 2>(simd),
            3 | 4 => self.with::<S, 4>(simd),
            _ => self.with::<S, MAX_ANCHORS>(simd),
        }
    }
}

/// The starts that a census looks at, and the most places of the pattern that it tries.
pub(crate) const CENSUS: usize = 1536;
const MOST_PLACES: usize = 24;

/// Chooses anchors by a sample of the text: each time the place that leaves fewest starts together with those before
/// it. The pattern fits at [`CENSUS`] starts.
/// Returns them, and how many rule out anything.
pub(crate) struct Census<'a> {
    pub search: Anchored<'a>,
    /// Whether other places are tried than the present anchors.
    pub widely: bool,
}

impl Kernel for Census<'_> {
    type Output = (Anchors, usize);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Anchored { text, pattern, anchors } = self.search;
        // The present anchors come first, and win a tie.
        let (mut places, mut count) = ([0; MOST_PLACES], 0);
        let others = (0..if self.widely { pattern.len() } else { 0 })
            .step_by(pattern.len().div_ceil(MOST_PLACES - MAX_ANCHORS));
        for place in anchors.iter().copied().chain(others) {
            places[count] = place;
            count += usize::from(!places[..count].contains(&place));
        }
        let mut starts = [[0; CENSUS / TILE]; MOST_PLACES];
        for (starts, &place) in starts.iter_mut().zip(&places[..count]) {
            for (starts, tile) in starts.iter_mut().zip(text[place..][..CENSUS].chunks_exact(TILE)) {
                *starts = simd.tile_equal(tile, pattern[place]);
            }
        }
        let (mut chosen, mut left, mut taken) = (*anchors, [u64::MAX; CENSUS / TILE], 0_u32);
        let (mut fewest, mut telling) = (u32::MAX, 0);
        for (turn, chosen) in chosen[..count.min(MAX_ANCHORS)].iter_mut().enumerate() {
            let mut best = (u32::MAX, 0);
            for i in (0..count).filter(|i| taken >> i & 1 == 0) {
                let mut passing = 0;
                for (left, starts) in left.iter().zip(&starts[i]) {
                    passing += (left & starts).count_ones();
                }
                best = best.min((passing, i));
                if passing == 0 {
                    break;
                }
            }
            left.iter_mut().zip(&starts[best.1]).for_each(|(left, starts)| *left &= starts);
            (*chosen, taken) = (places[best.1], taken | 1 << best.1);
            if best.0 < fewest {
                (fewest, telling) = (best.0, turn + 1);
            }
        }
        (chosen, telling)
    }
}
