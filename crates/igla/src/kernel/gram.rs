//! What the two hashing filters share: their shape, and the hash of a q-gram.

use crate::vector::{low_bits, word_at};

pub(crate) const MAX_GRAM: usize = 16;

/// A table of more bytes does not stay in the second cache, so its entries are fetched in a pass of their own.
pub(super) const NEAR_TABLE: usize = 512 << 10;

/// A hash is the sum of a q-gram's 32-bit lanes, each times its factor.
pub(super) const FACTORS: [u32; 4] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D, 0x27D4_EB2F];

/// What a hashing filter looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// How many bytes are hashed together, at most 16.
    pub gram: usize,
    /// The distance between two samples of the text.
    pub stride: usize,
    /// The table has 2 to this power entries.
    pub bits: u32,
}

impl Shape {
    /// How many bytes a pattern needs to cover a whole sample wherever it starts.
    pub(crate) fn width(self) -> usize {
        self.gram + self.stride - 1
    }

    /// Whether the stride is too long for Shift-Or.
    pub(crate) fn is_bloom(self) -> bool {
        self.stride > 4
    }

    /// How many 32-bit lanes are hashed: 1, 2 or 4.
    pub(crate) fn lanes(self) -> usize {
        self.gram.div_ceil(4).next_power_of_two()
    }

    /// The bits of each lane that belong to the q-gram. `ignored_bit` counts in no byte.
    pub(super) fn masks(self, ignored_bit: u8) -> [u32; 4] {
        [0, 4, 8, 12].map(|before| {
            low_bits(8 * self.gram.saturating_sub(before)) as u32 & !u32::from_ne_bytes([ignored_bit; 4])
        })
    }
}

/// The hash of the q-gram at `at`, which fits in `LANES` lanes.
#[inline(always)]
pub(super) fn hash<const LANES: usize>(masks: &[u32; 4], text: &[u8], at: usize) -> u32 {
    let gram = [word_at(text, at), if LANES > 2 { word_at(text, at + 8) } else { 0 }];
    let mut hash = 0_u32;
    for (i, factor) in FACTORS[..LANES].iter().enumerate() {
        let lane = (gram[i / 2] >> (i % 2 * 32)) as u32 & masks[i];
        hash = hash.wrapping_add(lane.wrapping_mul(*factor));
    }
    hash
}
