//! What the filters for many patterns share: they mark starts in a bit map, which is then turned into a list.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::vector::{Backend, Kernel, Simd, TILE, low_bits, memory};

/// The most starts that are marked at a time. Text, marks and lists then stay in the first cache.
pub(crate) const SPAN: usize = 8192;

/// Two of the filters deal the patterns into this many buckets, one for each bit of a byte.
pub(crate) const BUCKETS: usize = 8;

/// A tile of starts, and the bytes after it that a filter may read.
pub(crate) type TileText = [u8; 2 * TILE];

/// A bit for each start of a span.
pub(crate) struct Marks {
    bits: [u64; SPAN / TILE],
    tiles: usize,
}

impl Default for Marks {
    fn default() -> Self {
        Self { bits: [0; _], tiles: 0 }
    }
}

pub(crate) trait Filter: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Sets a bit for every start at which a pattern may occur, and for as few others as it can. `text` has a
    /// whole [`TileText`] for each tile.
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]);
}

/// How far ahead of a filter the text is fetched. A filter has too much under way for the processor to look so far.
/// Twice as far gains nothing, and four times as far loses 3% (benchmarks: `words` and `case`).
const AHEAD: usize = 2048;

/// The text of each of the first `tiles` tiles.
#[inline(always)]
pub(super) fn tile_texts(text: &[u8], tiles: usize) -> impl Iterator<Item = &TileText> {
    assert!(tiles == 0 || tiles < text.len() / TILE);
    (0..tiles).map(move |tile| {
        let at = text.as_ptr().wrapping_add(tile * TILE);
        memory::prefetch(at.wrapping_add(AHEAD));
        // SAFETY: a whole tile of text follows the last, as asserted.
        unsafe { &*at.cast() }
    })
}

impl Marks {
    #[inline]
    pub(crate) fn bits(&self) -> &[u64] {
        &self.bits[..self.tiles]
    }

    #[inline]
    pub(crate) fn bits_mut(&mut self) -> &mut [u64] {
        &mut self.bits[..self.tiles]
    }

    /// Has `fill` mark the tiles of `count` starts, and clears what it marks beyond them.
    #[inline]
    pub(crate) fn set(&mut self, count: usize, fill: impl FnOnce(&mut [u64])) {
        self.tiles = count.div_ceil(TILE);
        fill(self.bits_mut());
        if let Some(last) = self.bits_mut().last_mut() {
            *last &= low_bits((count - 1) % TILE + 1);
        }
    }

    /// Marks those of the first `count` starts of `text` that pass a filter.
    pub(crate) fn filter(
        &mut self,
        filter: &(impl Filter + ?Sized),
        backend: Backend,
        text: &[u8],
        count: usize,
    ) {
        self.set(count, |marks| {
            let in_place = (text.len() / TILE).saturating_sub(1).min(marks.len());
            let (body, tail) = marks.split_at_mut(in_place);
            if !body.is_empty() {
                filter.mark(backend, text, body);
            }
            if !tail.is_empty() {
                let rest = &text[in_place * TILE..];
                let mut padded = [0; 3 * TILE];
                padded[..rest.len()].copy_from_slice(rest);
                filter.mark(backend, &padded, tail);
            }
        });
    }

    /// How many starts are marked.
    pub(crate) fn count(&self, backend: Backend) -> usize {
        backend.run(Count(self.bits()))
    }

    /// The marked starts, each with `base` added, at the front of `list`.
    pub(crate) fn list<'a>(&self, backend: Backend, base: usize, list: &'a mut Vec<u32>) -> &'a mut [u32] {
        if list.len() < self.tiles * TILE {
            list.resize(self.tiles * TILE, 0);
        }
        let listed = backend.run(List { marks: self.bits(), base: base as u32, list });
        &mut list[..listed]
    }
}

struct Count<'a>(&'a [u64]);

impl Kernel for Count<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> usize {
        let mut count = 0;
        for bits in self.0 {
            count += bits.count_ones() as usize;
        }
        count
    }
}

struct List<'a> {
    marks: &'a [u64],
    base: u32,
    list: &'a mut [u32],
}

impl Kernel for List<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let mut listed = 0;
        for (i, marks) in self.marks.chunks(64).enumerate() {
            let mut marked = 0;
            for (tile, &bits) in marks.iter().enumerate() {
                marked |= u64::from(bits != 0) << tile;
            }
            while marked != 0 {
                let tile = marked.trailing_zeros() as usize;
                let room =
                    self.list[listed..].first_chunk_mut().expect("the list has a place for each start");
                listed += simd.spread(marks[tile], self.base + ((64 * i + tile) * TILE) as u32, room);
                marked &= marked - 1;
            }
        }
        listed
    }
}
