//! The filters that a group can have: which fit its patterns, and what they cost before any candidate is settled.

use std::fmt;

use super::prices::{BLOOM, BLOOM_SCALAR, CUT, DEAL, ENTER, LANE, PASS, PROBE, SHIFT_OR, VERDICTS, miss};
use crate::kernel::gram::{MAX_GRAM, Shape};
use crate::kernel::shift_or::places;
use crate::kernel::teddy::MAX_PROBES;
use crate::vector::Backend;

/// With more patterns Teddy passes nearly everything.
const MAX_TEDDY: usize = 256;

/// The sizes of table that are tried: so many doublings of the number of patterns, and within these bounds.
const TABLE_DOUBLINGS: [u32; 4] = [0, 2, 4, 6];
const TABLE_BITS: (u32, u32) = (10, 26);

/// How a group finds its candidates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Shuffles test halves of bytes.
    Teddy {
        /// How many halves.
        probes: usize,
    },
    /// Hashed samples are looked up: by Shift-Or up to a stride of 4, and beyond that in a Bloom filter.
    Grams(Shape),
    /// Every word is a candidate.
    Words,
}

impl Method {
    /// The methods for so many patterns. Each inner list has one filter in several sizes.
    pub(super) fn all(count: usize, shortest: usize, words: bool) -> Vec<Vec<Self>> {
        let teddies = [2, 3, 4, 5, 7, MAX_PROBES].into_iter().filter(|_| count <= MAX_TEDDY);
        let mut all: Vec<_> = teddies.map(|probes| vec![Self::Teddy { probes }]).collect();
        for stride in [1, 2, 4, 8, 16].into_iter().filter(|&stride| stride == 1 || stride < shortest) {
            let longest = MAX_GRAM.min(shortest + 1 - stride);
            // A q-gram fills its lanes, unless the patterns are too short. A Bloom filter has at least two.
            let lanes = [4, 8, 16].into_iter().filter(|&gram| gram / 2 < longest || gram == 4);
            for gram in lanes.filter(|&gram| gram >= stride).map(|gram| gram.min(longest)) {
                let least = (count * stride.div_ceil(8)).ilog2();
                let bits = TABLE_DOUBLINGS.map(|more| (least + more).clamp(TABLE_BITS.0, TABLE_BITS.1));
                let mut sizes = bits.map(|bits| Self::Grams(Shape { gram, stride, bits })).to_vec();
                sizes.dedup();
                all.push(sizes);
            }
        }
        all.extend(words.then(|| vec![Self::Words]));
        all
    }

    /// The nearest method that can serve patterns of so many bytes.
    pub(super) fn fitted(self, shortest: usize, words: bool) -> Self {
        match self {
            Self::Grams(Shape { gram, stride, bits }) => {
                let stride = 1 << stride.min(shortest).ilog2();
                Self::Grams(Shape { gram: gram.min(shortest + 1 - stride), stride, bits })
            }
            Self::Words if !words => Self::Teddy { probes: 3 },
            _ => self,
        }
    }

    /// The bytes of its table.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Grams(shape) => (if shape.is_bloom() { 4 } else { 8 }) << shape.bits,
            _ => 0,
        }
    }

    /// For each byte of text.
    pub(super) fn price(self, backend: Backend) -> f32 {
        let (shuffled_bytes, gathers) = backend.abilities();
        PASS + match self {
            Self::Teddy { probes } => PROBE * probes as f32 / shuffled_bytes as f32,
            Self::Grams(shape) => {
                let asking = match (shape.is_bloom(), gathers) {
                    (false, _) => SHIFT_OR + VERDICTS * shape.stride as f32,
                    (true, true) => BLOOM,
                    (true, false) => BLOOM_SCALAR,
                };
                (LANE * shape.lanes() as f32 + asking + miss(self.size())) / shape.stride as f32
            }
            Self::Words => CUT,
        }
    }

    /// For building it, of so many patterns.
    pub(super) fn building_price(self, count: usize) -> f32 {
        match self {
            Self::Teddy { probes } => DEAL * (count * probes) as f32,
            Self::Grams(shape) => {
                let grams = if shape.is_bloom() { shape.stride } else { places(shape.stride) };
                (ENTER + miss(self.size())) * (count * grams + self.size() / 64) as f32
            }
            Self::Words => 0.0,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Teddy { probes } => write!(f, "test {probes} half-bytes at every position (Teddy)"),
            Self::Grams(shape @ Shape { gram, stride, .. }) => {
                let every = match stride {
                    1 => String::new(),
                    2 => "2nd ".to_owned(),
                    _ => format!("{stride}th "),
                };
                let (size, name) =
                    (self.size().div_ceil(1024), if shape.is_bloom() { "Bloom" } else { "Shift-Or" });
                write!(f, "hash {gram} bytes at every {every}position ({name}, {size} KiB)")
            }
            Self::Words => write!(f, "cut the text into words"),
        }
    }
}
