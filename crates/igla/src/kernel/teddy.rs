//! A few patterns: a filter that lives in registers, after Hyperscan's Teddy.
//!
//! The patterns are dealt into eight buckets, one for each bit of a byte. A probe is the low or the high nibble of the
//! byte at one place, and its table of 16 bytes says which buckets have a pattern with that nibble there. One shuffle
//! looks up a whole vector of text in such a table. A start passes if some bucket survives all probes.
//!
//! In letters the low nibble tells nearly as much as the whole byte, so most probes are low ones at different places.

use std::fmt;

use super::marks::{BUCKETS, Filter, tile_texts};
use crate::vector::{Backend, Kernel, Shuffle, Simd, TILE};

/// Probes are chosen among this many places.
pub(crate) const PLACES: usize = 12;

/// The most probes of low nibbles, and of high nibbles: with these the tables still fit in registers.
const MOST: [usize; 2] = [7, 3];
pub(crate) const MAX_LOW_PROBES: usize = MOST[0];
pub(crate) const MAX_PROBES: usize = MOST[0] + MOST[1];

#[derive(Clone, Copy, PartialEq)]
struct Probe {
    high: bool,
    place: usize,
}

impl Probe {
    /// The nibbles that a pattern accepts here, as a set. Past its end it accepts all.
    fn accepted(self, pattern: &[u8], ignored_bit: u8) -> u16 {
        let nibble = |byte: u8| 1 << if self.high { byte >> 4 } else { byte & 15 };
        pattern.get(self.place).map_or(u16::MAX, |&byte| nibble(byte) | nibble(byte ^ ignored_bit))
    }
}

/// The share of the text that has each low nibble, and each high nibble.
struct Shares([[f32; 16]; 2]);

impl Shares {
    fn new(frequencies: &[f32; 256]) -> Self {
        let mut shares = [[0.0; 16]; 2];
        for (byte, frequency) in frequencies.iter().enumerate() {
            shares[0][byte & 15] += frequency;
            shares[1][byte >> 4] += frequency;
        }
        Self(shares)
    }

    /// The chance that a probe finds one of a set of nibbles.
    fn chance(&self, probe: Probe, mut set: u16) -> f32 {
        if set == u16::MAX {
            return 1.0;
        }
        let mut chance = 0.0;
        while set != 0 {
            chance += self.0[usize::from(probe.high)][set.trailing_zeros() as usize];
            set &= set - 1;
        }
        chance
    }
}

/// Takes one probe after another, each time the one that leaves least text passing. Low probes are listed first.
fn choose_probes(patterns: &[&[u8]], count: usize, ignored_bit: u8, shares: &Shares) -> Vec<Probe> {
    let places = patterns.iter().map(|pattern| pattern.len()).max().unwrap_or(1);
    let (mut chosen, mut passing) = (Vec::<Probe>::new(), vec![1.0; patterns.len()]);
    let chances =
        |probe: Probe| patterns.iter().map(move |p| shares.chance(probe, probe.accepted(p, ignored_bit)));
    while chosen.len() < count {
        let is_free = |probe: &Probe| {
            let like_it = chosen.iter().filter(|other| other.high == probe.high).count();
            !chosen.contains(probe)
                && like_it < MOST[usize::from(probe.high)]
                && !(probe.high && chosen.is_empty())
        };
        let free =
            (0..places).flat_map(|place| [false, true].map(|high| Probe { high, place })).filter(is_free);
        let left = free.map(|probe| (chances(probe).zip(&passing).map(|(a, b)| a * b).sum::<f32>(), probe));
        let Some((_, best)) = left.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        passing.iter_mut().zip(chances(best)).for_each(|(passing, chance)| *passing *= chance);
        chosen.push(best);
    }
    chosen.sort_by_key(|probe| probe.high);
    chosen
}

pub(crate) struct Teddy {
    probes: Vec<(Probe, [u8; 16])>,
    lows: usize,
}

impl Teddy {
    /// A filter of up to `probes` probes, for a text whose bytes have the given frequencies. The bit `ignored_bit`, if there
    /// is one, counts in no byte.
    pub(crate) fn new(
        mut patterns: Vec<&[u8]>,
        probes: usize,
        ignored_bit: u8,
        frequencies: &[f32; 256],
    ) -> Self {
        patterns.iter_mut().for_each(|pattern| *pattern = &pattern[..PLACES.min(pattern.len())]);
        patterns.sort_unstable_by_key(|&pattern| (pattern.len(), pattern));
        patterns.dedup();
        let shares = Shares::new(frequencies);
        let probes = choose_probes(&patterns, probes, ignored_bit, &shares);

        // Each pattern goes to the bucket where it lets least more text pass. Of equal ones it takes the first, whatever
        // the rounding, so that empty buckets are kept for the patterns that need them.
        let mut buckets = [([0; MAX_PROBES], 0.0); BUCKETS];
        for pattern in patterns {
            let mut best = (f32::INFINITY, 0, buckets[0]);
            for (i, &(mut sets, before)) in buckets.iter().enumerate() {
                let mut after = 1.0;
                for (set, &probe) in sets.iter_mut().zip(&probes) {
                    *set |= probe.accepted(pattern, ignored_bit);
                    after *= shares.chance(probe, *set);
                }
                if after - before < 0.999 * best.0 {
                    best = (after - before, i, (sets, after));
                }
            }
            buckets[best.1] = best.2;
        }
        let table = |i: usize| {
            std::array::from_fn(|nibble| {
                (0..BUCKETS).fold(0, |all, b| all | ((buckets[b].0[i] >> nibble & 1) as u8) << b)
            })
        };
        let lows = probes.iter().filter(|probe| !probe.high).count();
        Self { probes: probes.into_iter().enumerate().map(|(i, probe)| (probe, table(i))).collect(), lows }
    }
}

/// A row for each probe: the buckets that accept each value of its nibble, in hexadecimal.
impl fmt::Debug for Teddy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.probes.iter().try_for_each(|(Probe { high, place }, table)| {
            write!(f, "{} nibble of byte {place}:", if *high { "high" } else { " low" })?;
            table.iter().try_for_each(|buckets| write!(f, " {buckets:02x}"))?;
            writeln!(f)
        })
    }
}

impl Filter for Teddy {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { teddy: self, text, marks });
    }
}

struct Mark<'a> {
    teddy: &'a Teddy,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Mark<'_> {
    #[inline(always)]
    fn with<S: Shuffle, const LOWS: usize, const HIGHS: usize>(self, simd: S) {
        let mut probes = [(0, simd.splat(0)); MAX_PROBES];
        for (ready, (probe, table)) in probes.iter_mut().zip(&self.teddy.probes[..LOWS + HIGHS]) {
            // The remainder tells the compiler that no load needs a check.
            *ready = (probe.place % PLACES.next_power_of_two(), simd.table(table));
        }
        for (text, marks) in tile_texts(self.text, self.marks.len()).zip(self.marks) {
            let mut bits = 0;
            for part in 0..TILE / S::BYTES {
                let mut buckets = simd.splat(u8::MAX);
                for (i, &(place, table)) in probes[..LOWS + HIGHS].iter().enumerate() {
                    let bytes = simd.load(&text[part * S::BYTES + place..]);
                    let found = if i < LOWS {
                        simd.look_up_low(table, bytes)
                    } else {
                        simd.look_up_high(table, bytes)
                    };
                    buckets = simd.and(buckets, found);
                }
                bits |= simd.nonzero(buckets) << (part * S::BYTES);
            }
            *marks = bits;
        }
    }

    #[inline(always)]
    fn with_lows<S: Shuffle, const LOWS: usize>(self, simd: S) {
        match self.teddy.probes.len() - LOWS {
            0 => self.with::<S, LOWS, 0>(simd),
            1 => self.with::<S, LOWS, 1>(simd),
            2 => self.with::<S, LOWS, 2>(simd),
            _ => self.with::<S, LOWS, 3>(simd),
        }
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        for (text, marks) in tile_texts(self.text, self.marks.len()).zip(self.marks) {
            *marks = (0..TILE).fold(0, |bits, start| {
                let buckets = self.teddy.probes.iter().fold(u8::MAX, |buckets, (probe, table)| {
                    buckets & table[usize::from(text[start + probe.place] >> (4 * u8::from(probe.high)) & 15)]
                });
                bits | u64::from(buckets != 0) << start
            });
        }
    }

    #[inline(always)]
    fn run_with_shuffles<S: Shuffle>(self, simd: S) {
        match self.teddy.lows {
            1 => self.with_lows::<S, 1>(simd),
            2 => self.with_lows::<S, 2>(simd),
            3 => self.with_lows::<S, 3>(simd),
            4 => self.with_lows::<S, 4>(simd),
            5 => self.with_lows::<S, 5>(simd),
            6 => self.with_lows::<S, 6>(simd),
            _ => self.with_lows::<S, 7>(simd),
        }
    }
}
