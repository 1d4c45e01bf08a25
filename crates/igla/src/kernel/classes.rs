//! Listing the bytes that give a text its structure, such as the quotes and commas of a table.

use std::ops::Range;

use crate::vector::{Backend, Kernel, Simd, TILE, low_bits};

/// Offsets in a text of less than 4 GiB, in ascending order.
#[derive(Default)]
pub struct Places {
    /// Its length is only that of its room.
    list: Vec<u32>,
    len: usize,
}

impl Places {
    /// All of them.
    #[inline]
    pub fn get(&self) -> &[u32] {
        &self.list[..self.len]
    }

    /// Keeps the first `len`.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Keeps those that pass a test, which sees them in order.
    pub fn retain(&mut self, keep: impl FnMut(&u32) -> bool) {
        self.list.truncate(self.len);
        self.list.retain(keep);
        self.len = self.list.len();
    }

    /// Adds the offsets in a `part` of `text` that `choose` picks. It is called for every 64 bytes and for the rest, with a
    /// bit map for each class: bit `i` tells whether byte `i` is from the first to the second byte of the class. Mark it
    /// with `#[inline(always)]`.
    #[inline]
    pub fn extend<const N: usize>(
        &mut self,
        (text, part): (&[u8], Range<usize>),
        classes: [[u8; 2]; N],
        choose: impl FnMut([u64; N]) -> u64,
    ) {
        Backend::chosen().run(Classify {
            places: self,
            base: part.start,
            text: &text[part],
            classes,
            choose,
        });
    }
}

struct Classify<'a, F, const N: usize> {
    places: &'a mut Places,
    base: usize,
    text: &'a [u8],
    classes: [[u8; 2]; N],
    choose: F,
}

#[inline(always)]
fn maps<S: Simd, const N: usize>(simd: S, tile: &[u8; TILE], classes: &[[u8; 2]; N]) -> [u64; N] {
    let mut maps = [0; N];
    for part in 0..TILE / S::BYTES {
        let bytes = simd.load(&tile[part * S::BYTES..]);
        for (map, &[low, high]) in maps.iter_mut().zip(classes) {
            *map |= simd.bits(simd.within(bytes, low, high)) << (part * S::BYTES);
        }
    }
    maps
}

impl<F: FnMut([u64; N]) -> u64, const N: usize> Kernel for Classify<'_, F, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        /// Room is made for this many bytes at a time.
        const STRETCH: usize = 64 * TILE;
        let Self { places, mut base, text, classes, mut choose } = self;
        for stretch in text.chunks(STRETCH) {
            places.list.resize(places.list.len().max(places.len + STRETCH), 0);
            let ((tiles, rest), list, mut len) =
                (stretch.as_chunks::<TILE>(), &mut places.list[..], places.len);
            for tile in tiles {
                let room = list[len..].first_chunk_mut().expect("each byte has room");
                len += simd.spread(choose(maps(simd, tile, &classes)), base as u32, room);
                base += TILE;
            }
            if let (Some(room), false) = (list[len..].first_chunk_mut(), rest.is_empty()) {
                let (mut last, inside) = ([0; TILE], low_bits(rest.len()));
                last[..rest.len()].copy_from_slice(rest);
                len += simd.spread(
                    choose(maps(simd, &last, &classes).map(|map| map & inside)) & inside,
                    base as u32,
                    room,
                );
            }
            places.len = len;
        }
    }
}

#[test]
fn every_back_end_lists_the_bytes_of_each_class() {
    let text = Vec::from_iter((0..=255).cycle().step_by(7).take(9000));
    for backend in Backend::available() {
        for classes in [[[0, 31], [34, 34]], [[200, 255], [0, 199]]] {
            let mut places = Places::default();
            backend.run(Classify {
                places: &mut places,
                base: 5,
                text: &text,
                classes,
                choose: |[a, b]: [u64; 2]| a | b,
            });
            let is_wanted =
                |&at: &u32| classes.iter().any(|&[low, high]| (low..=high).contains(&text[at as usize - 5]));
            assert_eq!(places.get(), Vec::from_iter((5..9005).filter(is_wanted)));
        }
    }
}
