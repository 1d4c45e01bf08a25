//! How many starts a filter will pass, before any text has been seen: the text is taken to resemble the patterns.
//!
//! The forecast decides how a list is cut into groups. Of a group's filter it is only the first choice.

use super::patterns::Patterns;
use crate::kernel::gram::{MAX_GRAM, Shape};
use crate::kernel::marks::BUCKETS;
use crate::kernel::shift_or::places;
use crate::kernel::teddy::MAX_LOW_PROBES;
use crate::method::Method;
use crate::single::rarity::COMMONNESS;

/// The front of this many patterns is read, up to this many bytes.
const SAMPLED: (usize, usize) = (256, 64);

/// A short list says little, so ordinary text is given the weight of this many bytes.
const USUAL_BYTES: f32 = 24.0;

/// Letters are taken as independent if there are no more than in hexadecimal, and none is much commoner than the
/// others: two of them are equal at most so much oftener than among equally common ones.
const CODE_LETTERS: f32 = 17.0;
const CODE_UNEVENNESS: f32 = 1.25;

/// In a language, a q-gram's first byte tells a little more than its frequency in a list promises, since a text has
/// spaces too. Each later one tells this share of what the one before it did, down to a least. (Counted for words of
/// English, Polish, Portuguese and Russian in prose.)
const FIRST_WORTH: f32 = 1.15;
const NEXT_WORTH: f32 = 0.82;
const LEAST_WORTH: f32 = 0.25;

/// Many words of a language share their commonest q-grams, so a list covers a text more slowly than independent tries
/// would. The lower this is, the more slowly.
const VARIETY: f32 = 0.03;

/// Real lists have a few q-grams that are far commoner than chance, such as spaces or `https://`. They stand at this
/// share of the text, divided by the cube of q.
const STOCK_GRAMS: f32 = 0.3;

/// The bytes of text for each word, and the share of words that go on after any of their bytes.
const WORD_SPACING: f32 = 6.0;
const WORD_GOES_ON: f32 = 0.78;

/// The patterns of a narrow range of lengths.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub count: usize,
    pub shortest: usize,
    pub longest: usize,
}

/// The share of each byte in a sample, with a little ordinary text mixed in.
pub(super) fn frequencies(sample: impl Iterator<Item = u8>) -> [f32; 256] {
    let mut counts = [0_u32; 256];
    sample.for_each(|byte| counts[usize::from(byte)] += 1);
    let usual = COMMONNESS.map(|commonness| (1 << (commonness / 16)) as f32);
    let weight = USUAL_BYTES / usual.iter().sum::<f32>();
    let total = counts.iter().sum::<u32>() as f32 + USUAL_BYTES;
    std::array::from_fn(|byte| (counts[byte] as f32 + weight * usual[byte]) / total)
}

/// The chance of an event that happens `expected` times on average.
fn at_least_once(expected: f32) -> f32 {
    -(-expected).exp_m1()
}

pub(super) struct Forecast {
    pub frequencies: [f32; 256],
    /// The chance that q given bytes of a pattern stand at a given place of the text.
    chances: [f32; MAX_GRAM + 1],
    /// The same for the low nibble of one byte.
    nibble_chance: f32,
    is_code: bool,
}

impl Forecast {
    pub(super) fn new(patterns: &Patterns) -> Self {
        let ids = (0..patterns.count() as u32).step_by(patterns.count() / SAMPLED.0 + 1);
        let sample = || ids.clone().flat_map(|id| patterns.get(id).iter().take(SAMPLED.1).copied());
        let (frequencies, mut used, mut nibbles) = (frequencies(sample()), [false; 256], [0.0; 16]);
        sample().for_each(|byte| used[usize::from(byte)] = true);
        frequencies.iter().enumerate().for_each(|(byte, share)| nibbles[byte % 16] += share);
        let equal = |shares: &[f32]| shares.iter().map(|share| share * share).sum::<f32>();
        let (chance, letters) = (equal(&frequencies), used.iter().filter(|&&used| used).count() as f32);
        let is_code = letters <= CODE_LETTERS && chance * letters < CODE_UNEVENNESS;
        let worth =
            |place| if is_code { 1.0 } else { (FIRST_WORTH * NEXT_WORTH.powi(place)).max(LEAST_WORTH) };
        let chances = std::array::from_fn(|q| chance.powf((0..q as i32).map(worth).sum()));
        Self { frequencies, chances, nibble_chance: equal(&nibbles), is_code }
    }

    /// The share of starts at which one of `count` patterns has its first `bytes` in place.
    pub(super) fn present(&self, count: usize, bytes: usize) -> f32 {
        self.any(count as f32, bytes)
    }

    fn any(&self, patterns: f32, bytes: usize) -> f32 {
        let expected = patterns * self.chances[bytes.min(MAX_GRAM)];
        match bytes {
            0 => 1.0,
            _ if self.is_code || bytes == 1 => at_least_once(expected),
            _ => at_least_once(VARIETY * (expected / VARIETY).ln_1p()),
        }
    }

    /// How many different q-grams `patterns` patterns have at one place. A language has far more than its common ones.
    fn different(&self, patterns: f32, gram: usize) -> f32 {
        let possible = self.chances[1].powi(-(gram as i32));
        patterns.min(possible)
    }

    /// The share of starts that pass.
    pub(super) fn passing(&self, method: Method, classes: &[Class]) -> f32 {
        let count: usize = classes.iter().map(|class| class.count).sum();
        // Each class has its part of the buckets, and at least one.
        let over_buckets = |passing: &dyn Fn(f32, usize) -> f32| {
            let each = classes.iter().map(|class| {
                let buckets = ((BUCKETS * class.count) as f32 / count as f32).clamp(1.0, class.count as f32);
                buckets * passing(class.count as f32 / buckets, class.shortest)
            });
            each.sum::<f32>()
        };
        let passing = match method {
            Method::Teddy { probes } => over_buckets(&|crowd, length| self.teddy(probes, crowd, length)),
            Method::Common { .. } => 1.0,
            Method::Grams(shape) if shape.is_bloom() => self.bloom(shape, count),
            Method::Grams(shape) => over_buckets(&|crowd, length| self.shift_or(shape, crowd, length)),
            Method::Words => {
                let longer = |length: usize| WORD_GOES_ON.powi(length as i32);
                (longer(classes[0].shortest - 1) - longer(classes[classes.len() - 1].longest)) / WORD_SPACING
            }
        };
        passing.min(1.0)
    }

    /// For one bucket, which accepts its patterns' nibbles in any mixture.
    fn teddy(&self, probes: usize, crowd: f32, length: usize) -> f32 {
        let lows = probes.min(MAX_LOW_PROBES).min(length);
        let accepts = 1.0 - (1.0 - self.nibble_chance).powf(crowd);
        // The probes that are left over make whole bytes of nibbles.
        let highs = (self.chances[1] / self.nibble_chance).powf((probes - lows).min(length) as f32 / crowd);
        (accepts.powi(lows as i32) * highs).max(self.any(crowd, lows))
    }

    /// For one bucket. A sample overlaps the one before it, so only its last bytes are news.
    fn shift_or(&self, Shape { gram, stride, bits }: Shape, crowd: f32, length: usize) -> f32 {
        let samples = (length + 1 - gram).min(places(stride)) as f32 / stride as f32;
        let mistaken = at_least_once(self.different(crowd, gram) / (1_u64 << bits) as f32);
        let [whole, overlap] = [gram, gram.saturating_sub(stride)].map(|q| self.any(crowd, q));
        let first = whole + mistaken + STOCK_GRAMS / (BUCKETS * gram.pow(3)) as f32;
        let later = (whole / overlap + mistaken).min(1.0);
        // Some starts cover one sample more than the others.
        first * later.powi(samples as i32 - 1) * (1.0 - samples.fract() * (1.0 - later))
    }

    /// A look-up tests three bits of one word, and some words are fuller than others.
    fn bloom(&self, Shape { gram, stride, bits }: Shape, count: usize) -> f32 {
        let grams = stride as f32 * self.different(count as f32, gram);
        let fill = at_least_once(3.0 * grams / (32_u64 << bits) as f32);
        let mistaken = fill * (fill + 3.0 / 32.0).powi(2);
        self.present(count, gram) + STOCK_GRAMS / gram.pow(3) as f32 + mistaken
    }
}
