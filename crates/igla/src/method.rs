//! The filters that a group can have: which fit its patterns, and what they cost before any candidate is verified.

use std::fmt;

use crate::kernel::gram::{MAX_GRAM, Shape};
use crate::kernel::shift_or::places;
use crate::kernel::teddy::MAX_PROBES;
use crate::prices::{
    BLOOM, BLOOM_SCALAR, COMMON, CUT, DEAL, ENTER, LANE, PASS, PROBE, SHIFT_OR, VERDICTS, miss,
};
use crate::vector::Backend;

/// With more patterns Teddy passes nearly everything.
const MAX_TEDDY: usize = 256;

/// The least and the most bits of a table's index.
const TABLE_BITS: (u32, u32) = (11, 26);

/// How a group finds its candidates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Shuffles test nibbles.
    Teddy {
        /// How many nibbles.
        probes: usize,
    },
    /// Bytes that all patterns have are compared.
    Common {
        /// How many bytes.
        bytes: usize,
    },
    /// Hashed samples are looked up: by Shift-Or up to a stride of 4, and beyond that in a Bloom filter.
    Grams(Shape),
    /// Every word is a candidate.
    Words,
}

impl Method {
    /// The methods for `count` patterns, each with the smallest table that could do.
    pub(crate) fn all(count: usize, shortest: usize, words: bool) -> Vec<Self> {
        let teddies = [2, 3, 4, 5, 7, MAX_PROBES].into_iter().filter(|_| count <= MAX_TEDDY);
        let mut all: Vec<_> = teddies.map(|probes| Self::Teddy { probes }).collect();
        for stride in [1, 2, 4, 8, 16].into_iter().filter(|&stride| stride == 1 || stride < shortest) {
            let longest = MAX_GRAM.min(shortest + 1 - stride);
            let bits = (count * stride.div_ceil(8)).ilog2().clamp(TABLE_BITS.0, TABLE_BITS.1);
            // A q-gram fills its lanes, unless the patterns are too short. A Bloom filter has at least two.
            let grams =
                [4, 8, 16].into_iter().filter(|&gram| gram >= stride && (gram / 2 < longest || gram == 4));
            all.extend(grams.map(|gram| Self::Grams(Shape { gram: gram.min(longest), stride, bits })));
        }
        all.extend(words.then_some(Self::Words));
        all
    }

    /// The same with a table of twice the size.
    pub(crate) fn larger(self) -> Option<Self> {
        match self {
            Self::Grams(shape) if shape.bits < TABLE_BITS.1 => {
                Some(Self::Grams(Shape { bits: shape.bits + 1, ..shape }))
            }
            _ => None,
        }
    }

    /// The nearest method that can serve patterns of `shortest` bytes.
    pub(crate) fn fitted(self, shortest: usize, words: bool) -> Self {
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
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Grams(shape) => (if shape.is_bloom() { 4 } else { 8 }) << shape.bits,
            _ => 0,
        }
    }

    /// For each byte of text.
    pub(crate) fn price(self, backend: Backend) -> f32 {
        let (shuffled_bytes, gathers) = backend.abilities();
        PASS + match self {
            Self::Teddy { probes } => PROBE * probes as f32 / shuffled_bytes as f32,
            Self::Common { bytes } => COMMON * bytes as f32 / shuffled_bytes.max(16) as f32,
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

    /// The price of building it for `count` patterns.
    pub(crate) fn building_price(self, count: usize) -> f32 {
        match self {
            Self::Teddy { probes } => DEAL * (count * probes) as f32,
            Self::Common { .. } => DEAL * count as f32,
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
            Self::Teddy { probes } => write!(f, "test {probes} nibbles at every position (Teddy)"),
            Self::Common { bytes } => write!(f, "compare {bytes} shared bytes at every position"),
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
