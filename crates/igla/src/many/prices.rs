//! What each step of a search costs, in nanoseconds on Zen 3 with AVX2. Only their ratios matter.
//!
//! `cargo run --release -p igla --example prices` measures them again, and prints each beside the figure here.

/// For each byte of text: the search for a lone pattern.
pub const LONE: f32 = 0.025;
/// For each byte of text: a group's pass over it, whatever its filter.
pub const PASS: f32 = 0.012;
/// For each byte of text: cutting it into words.
pub const CUT: f32 = 0.08;

/// For each vector of text: one of Teddy's probes.
pub const PROBE: f32 = 0.25;
/// For each sample of the text: hashing four bytes of it.
pub const LANE: f32 = 0.04;
/// For each sample of the text: a look-up in Shift-Or's table.
pub const SHIFT_OR: f32 = 0.22;
/// For each sample of the text: a look-up in a Bloom filter, by a gather.
pub const BLOOM: f32 = 0.6;
/// The same on a back end that has no gathers.
pub const BLOOM_SCALAR: f32 = 1.8;

/// For each candidate: moving it from the bit map to a list.
pub const LIST: f32 = 1.5;
/// For each candidate: the screen's test.
pub const SCREEN: f32 = 2.0;
/// For each candidate: its look-up in a lexicon.
pub const LOOK_UP: f32 = 4.0;
/// For each candidate: its walk down a trie.
pub const WALK: f32 = 12.0;
/// For each candidate: folding an excerpt of the text, and searching that.
pub const EXCERPT: f32 = 25.0;

/// For each q-gram of a pattern: entering it in a filter.
pub const ENTER: f32 = 3.0;
/// For each pattern and probe: dealing it into Teddy's buckets.
pub const DEAL: f32 = 150.0;

/// For each look-up in a table of up to so many KiB: waiting for the memory.
pub const MISS: [(usize, f32); 7] =
    [(16, 0.0), (128, 0.1), (512, 0.3), (1024, 0.9), (4096, 1.6), (16384, 3.0), (usize::MAX, 5.0)];

pub(super) fn miss(bytes: usize) -> f32 {
    MISS.iter().find(|&&(most, _)| bytes >> 10 <= most).map_or(0.0, |&(_, price)| price)
}
