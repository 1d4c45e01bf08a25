//! Bit maps of the bytes that give a text its structure, such as the quotes and commas of a table.

use crate::vector::{Backend, Kernel, Simd, TILE, low_bits};

/// Calls `each` for every 64 bytes of `text`, and for the rest. It gets a bit map for each class: bit `i` tells whether
/// byte `i` is from the first to the second byte of the class. Mark `each` with `#[inline(always)]`.
#[inline]
pub fn classify<const N: usize>(text: &[u8], classes: [[u8; 2]; N], each: impl FnMut([u64; N])) {
    Backend::chosen().run(Classify { text, classes, each });
}

struct Classify<'a, F, const N: usize> {
    text: &'a [u8],
    classes: [[u8; 2]; N],
    each: F,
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

impl<F: FnMut([u64; N]), const N: usize> Kernel for Classify<'_, F, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let ((tiles, rest), mut last) = (self.text.as_chunks::<TILE>(), [0; TILE]);
        for tile in tiles {
            (self.each)(maps(simd, tile, &self.classes));
        }
        if !rest.is_empty() {
            last[..rest.len()].copy_from_slice(rest);
            (self.each)(maps(simd, &last, &self.classes).map(|map| map & low_bits(rest.len())));
        }
    }
}

#[test]
fn every_back_end_marks_the_bytes_of_each_class() {
    let (text, classes) =
        (Vec::from_iter((0..=255).cycle().step_by(7).take(300)), [[0, 31], [34, 34], [200, 255]]);
    for backend in Backend::available() {
        let mut maps = Vec::new();
        backend.run(Classify { text: &text, classes, each: |tile| maps.push(tile) });
        for at in 0..320 {
            let wanted =
                classes.map(|[low, high]| text.get(at).is_some_and(|byte| (low..=high).contains(byte)));
            assert_eq!(maps[at / TILE].map(|map| map >> (at % TILE) & 1 == 1), wanted);
        }
    }
}
