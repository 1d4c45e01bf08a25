//! The planner: which patterns to search for together, and with which filter.
//!
//! A filter can use no more bytes than its shortest pattern has, so a few short patterns would spoil it for a
//! million long ones; but each group costs a pass over the text. The planner prices every way to cut the list by
//! length and takes the cheapest. Prices are cycles for each byte of text, taken from the many-patterns benchmark.
//! The text is unknown, so it is assumed to resemble the patterns.

use std::fmt;
use std::ops::RangeInclusive;

use super::patterns::Patterns;
use crate::kernel::bloom::{MAX_GRAM, Shape};
use crate::kernel::teddy::{BUCKETS, MAX_PLACES};
use crate::single::rarity::COMMONNESS;
use crate::vector::{Backend, low_bits, word_at};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Teddy { places: usize },
    Bloom(Shape),
}

impl Method {
    /// Whether the shortest pattern has bytes that the filter does not test together, so that a screen can help.
    pub(super) fn leaves_work(self, shortest: usize) -> bool {
        match self {
            Self::Teddy { .. } => shortest > 1,
            Self::Bloom(shape) => shape.gram < shortest,
        }
    }
}

/// The patterns of a range of lengths, and their filter. A lone pattern needs none.
#[derive(Clone)]
pub(super) struct Part {
    pub lengths: RangeInclusive<usize>,
    pub count: usize,
    pub method: Option<Method>,
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, shortest, longest) = (self.count, self.lengths.start(), self.lengths.end());
        write!(f, "{count} of {shortest}")?;
        if longest != shortest {
            write!(f, " to {longest}")?;
        }
        match self.method {
            None => write!(f, " bytes: anchors"),
            Some(Method::Teddy { places }) => write!(f, " bytes: shuffle filter on {places} bytes"),
            Some(Method::Bloom(Shape { gram, stride, bits })) => {
                write!(
                    f,
                    " bytes: {} KiB filter of {gram}-grams at stride {stride}",
                    (4_u64 << bits).div_ceil(1024)
                )
            }
        }
    }
}

/// The lengths at which a cut can pay: those that allow a longer q-gram or stride.
const CUTS: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 15, 19, 23, 31, 47];

/// With more patterns a shuffle filter passes nearly everything.
const MAX_TEDDY: usize = 256;

/// The patterns between two cuts.
#[derive(Clone, Copy)]
struct Class {
    count: usize,
    shortest: usize,
    longest: usize,
    /// For each number of bytes, a hashed set of the patterns' fronts. Words with one stem are one to a shuffle filter.
    fronts: [[u64; 8]; MAX_PLACES],
}

fn classes(patterns: &Patterns) -> Vec<Class> {
    let last = CUTS[CUTS.len() - 1];
    let class_of: [u8; 48] =
        std::array::from_fn(|length| CUTS[1..].partition_point(|&cut| cut <= length) as u8);
    let mut classes = [Class { count: 0, shortest: usize::MAX, longest: 0, fronts: [[0; _]; _] }; CUTS.len()];
    for (id, length) in (0..).zip(patterns.lengths()) {
        let class = &mut classes[usize::from(class_of[length.min(last)])];
        class.count += 1;
        (class.shortest, class.longest) = (class.shortest.min(length), class.longest.max(length));
        if class.count <= MAX_TEDDY {
            let word = word_at(patterns.get(id), 0);
            for (place, set) in class.fronts.iter_mut().enumerate() {
                let hash =
                    ((word & low_bits(8 * place + 8)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 55) as usize;
                set[hash / 64] |= 1 << (hash % 64);
            }
        }
    }
    classes.into_iter().filter(|class| class.count > 0).collect()
}

pub(super) struct Planner {
    backend: Backend,
    /// The share of each byte in the text.
    pub frequencies: [f32; 256],
    /// The chance that q given bytes of a pattern stand at a given place of the text.
    chances: [f32; MAX_GRAM + 1],
}

impl Planner {
    pub(super) fn new(backend: Backend, patterns: &Patterns) -> Self {
        let mut counts = [0.0_f32; 256];
        for id in (0..patterns.count()).step_by(patterns.count() / 256 + 1) {
            patterns.get(id as u32).iter().take(64).for_each(|&byte| counts[usize::from(byte)] += 1.0);
        }
        let letters = counts.iter().filter(|&&count| count > 0.0).count() as f32;
        // A short list says little, so ordinary text is given the weight of a few dozen bytes.
        let usual = COMMONNESS.map(|commonness| (1 << (commonness / 16)) as f32);
        let weight = 24.0 / usual.iter().sum::<f32>();
        let total = counts.iter().sum::<f32>() + 24.0;
        let frequencies: [f32; 256] =
            std::array::from_fn(|byte| (counts[byte] + weight * usual[byte]) / total);
        let equal: f32 = frequencies.iter().map(|share| share * share).sum();
        // Letters that are all about as common (hashes, DNA) are independent. In a language, each letter after the
        // fourth is much more predictable than that.
        let worth = if equal * letters < 1.25 && letters <= 17.0 { 1.0 } else { 0.4 };
        let chances =
            std::array::from_fn(|q| equal.powf(q.min(4) as f32 + worth * q.saturating_sub(4) as f32));
        Self { backend, frequencies, chances }
    }

    pub(super) fn plan(&self, patterns: &Patterns) -> Vec<Part> {
        let classes = classes(patterns);
        // For each number of classes, the cheapest way to serve the first so many: its price, where its last part
        // begins, and that part's method.
        let mut best = vec![(0.0, 0, None)];
        for end in 1..=classes.len() {
            let ways = (0..end).map(|from| {
                let (price, method) = self.cheapest(&classes[from..end]);
                (best[from].0 + price, from, method)
            });
            best.extend(ways.min_by(|a, b| f32::total_cmp(&a.0, &b.0)));
        }
        let (mut parts, mut end) = (Vec::new(), classes.len());
        while end > 0 {
            let (_, from, method) = best[end];
            let count = classes[from..end].iter().map(|class| class.count).sum();
            parts.push(Part { lengths: classes[from].shortest..=classes[end - 1].longest, count, method });
            end = from;
        }
        parts.reverse();
        parts
    }

    fn cheapest(&self, classes: &[Class]) -> (f32, Option<Method>) {
        let (count, shortest) = (classes.iter().map(|class| class.count).sum(), classes[0].shortest);
        #[cfg(test)]
        if let Some(forced) = crate::suite::forced().planner {
            let (price, method) = forced(shortest);
            return (price, Some(method));
        }
        if count == 1 {
            return (0.08 + 8.0 * self.chance(shortest), None);
        }
        let teddies = (1..=MAX_PLACES).filter(|_| count <= MAX_TEDDY).map(|places| Method::Teddy { places });
        let prices = teddies.chain(shapes(count, shortest).map(Method::Bloom)).map(|method| {
            let (filtering, passing) = match method {
                Method::Teddy { places } => self.teddy(classes, places),
                Method::Bloom(shape) => self.bloom(count, shape),
            };
            // Large tables miss the caches.
            let distance = (count as f32 / 16384.0).max(1.0).log2();
            let (screening, walking) = if method.leaves_work(shortest) {
                (
                    passing * (if shortest <= 8 { 14.0 } else { 22.0 } + 2.0 * distance),
                    passing.min(count as f32 * self.chance(shortest) + 0.02 * passing),
                )
            } else {
                (0.0, passing)
            };
            (0.06 + filtering + screening + walking * (40.0 + 12.0 * distance), Some(method))
        });
        prices.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a stride of 1 always fits")
    }

    fn chance(&self, bytes: usize) -> f32 {
        self.chances[bytes.min(MAX_GRAM)]
    }

    /// The price of filtering, and the share of starts that pass.
    fn teddy(&self, classes: &[Class], places: usize) -> (f32, f32) {
        let fronts = |class: &Class| class.fronts[places - 1];
        let all =
            classes.iter().fold([0; 8], |all, class| std::array::from_fn(|i| all[i] | fronts(class)[i]));
        let total = classes.iter().map(|class| ones(&fronts(class))).sum::<f32>();
        let different = ones(&all);
        // A bucket of n patterns accepts their bytes, and mixtures of those bytes' halves.
        let crowd = (different / BUCKETS as f32).max(1.0);
        let accepts = 1.0 - (1.0 - self.chances[1]).powf(crowd.powf(1.15));
        let passing = classes.iter().map(|class| {
            let used = class.shortest.min(places);
            ones(&fronts(class)) * different / total
                * (accepts.powi(used as i32) / crowd).max(self.chance(used))
        });
        let per_place = match self.backend.abilities().0 {
            64 => 0.045,
            32 => 0.06,
            16 => 0.12,
            _ => 2.0,
        };
        // A front that most patterns share is probably common in the text too.
        let count: usize = classes.iter().map(|class| class.count).sum();
        let shared = 0.03 * (1.0 - different / count as f32).powi(6);
        (per_place * places as f32, (passing.sum::<f32>() + shared).min(1.0))
    }

    /// The price of filtering, and the share of starts that pass.
    fn bloom(&self, count: usize, Shape { gram, stride, bits }: Shape) -> (f32, f32) {
        // Real lists have a few q-grams that are far more common than chance, such as spaces or `https://`.
        let present = count as f32 * self.chance(gram) + 0.7 / (gram * gram * gram) as f32;
        let entries = stride as f32 * (count as f32).min(4.0 / self.chance(gram));
        let fill = 1.0 - (-3.0 * entries / (32_u64 << bits) as f32).exp();
        let mistaken = fill * (fill + 0.05) * (fill + 0.15);
        let lanes = gram.div_ceil(4).next_power_of_two() as f32;
        let hashing = if self.backend.abilities().1 { 2.0 + 0.15 * lanes } else { 4.0 + lanes };
        let fetching = match 4_usize << bits >> 10 {
            0..=16 => 0.0,
            17..=128 => 0.4,
            129..=256 => 0.7,
            257..=512 => 1.5,
            513..=1024 => 4.0,
            1025..=4096 => 7.0,
            4097..=8192 => 10.0,
            _ => 16.0,
        };
        // Building is spread over a text of 256 MB.
        let building = ((count * stride) as f32 * (8.0 + fetching) + (1 << bits) as f32) / 256e6;
        ((hashing + fetching) / stride as f32 + building, (present + mistaken).min(1.0))
    }
}

fn ones(set: &[u64; 8]) -> f32 {
    set.iter().map(|word| word.count_ones()).sum::<u32>() as f32
}

/// The Bloom filters worth pricing for so many patterns.
fn shapes(count: usize, shortest: usize) -> impl Iterator<Item = Shape> {
    let strides = [1, 2, 4, 8, 16].into_iter().filter(move |&stride| stride <= shortest);
    strides.flat_map(move |stride| {
        let longest = (shortest + 1 - stride).min(MAX_GRAM);
        // At a long stride hashing is cheap, and a shorter q-gram saves nothing.
        let grams = [4, 8].into_iter().filter(move |&gram| gram < longest && stride <= 4).chain([longest]);
        // A filter takes at most 16 MiB, or 8 bytes for each pattern.
        let most = (2 * count).ilog2().clamp(22, 26);
        let even = (count * stride).ilog2();
        let sizes = even.saturating_sub(3).clamp(8, most)..=(even + 3).clamp(8, most);
        grams.flat_map(move |gram| sizes.clone().map(move |bits| Shape { gram, stride, bits }))
    })
}
