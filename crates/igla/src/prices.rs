//! What each step of a search costs, in nanoseconds on Zen 3 with AVX2. Only their ratios matter.
//!
//! `cargo run --release -p igla --example prices` measures them again, and prints each beside the figure here.

/// For each byte of text: the search for a lone pattern.
pub const LONE: f32 = 0.022;
/// For each byte of text: a group's pass over it, whatever its filter.
pub const PASS: f32 = 0.02;
/// For each byte of text: cutting it into words.
pub const CUT: f32 = 0.1;
/// For each character that vectors cannot tell for a letter, as in Greek or Hindi: decoding it, while cutting words.
pub const DECODE: f32 = 3.0;

/// For each vector of text: one of Teddy's probes.
pub const PROBE: f32 = 0.28;
/// For each vector of text: comparing one byte that all patterns have.
pub const COMMON: f32 = 0.13;
/// For each sample of the text: hashing four bytes of it.
pub const LANE: f32 = 0.09;
/// For each sample of the text: a look-up in Shift-Or's table.
pub const SHIFT_OR: f32 = 0.3;
/// For each byte of text: joining Shift-Or's verdicts.
pub const VERDICTS: f32 = 0.055;
/// For each sample of the text: a look-up in a Bloom filter, by a gather.
pub const BLOOM: f32 = 1.75;
/// The same on a back end that has no gathers.
pub const BLOOM_SCALAR: f32 = 2.75;

/// For each candidate: moving it from the bit map to a list.
pub const LIST: f32 = 3.5;
/// For each candidate: the screen's test.
pub const SCREEN: f32 = 3.0;
/// For each candidate: its look-up in a lexicon.
pub const LOOK_UP: f32 = 10.0;
/// For each candidate: its walk down a trie.
pub const WALK: f32 = 18.0;
/// For each candidate: folding an excerpt of the text, and searching that.
pub const EXCERPT: f32 = 60.0;

/// For each q-gram of a pattern: entering it in a filter.
pub const ENTER: f32 = 2.0;
/// For each pattern and probe: dealing it into Teddy's buckets.
pub const DEAL: f32 = 125.0;

/// For each look-up in a table of this many KiB: waiting for the memory. Beyond the second cache this varies with what
/// other cores do, and the figures lie between a quiet machine's and a busy one's.
pub const MISS: [(usize, f32); 7] =
    [(16, 0.0), (128, 0.18), (512, 0.37), (1024, 0.8), (4096, 2.5), (16384, 6.0), (65536, 12.0)];

/// [`MISS`] for any size, along straight lines between its figures.
pub(crate) fn miss(bytes: usize) -> f32 {
    let size = (bytes >> 10).clamp(MISS[0].0, MISS[MISS.len() - 1].0);
    let above = MISS.partition_point(|&(listed, _)| listed < size).max(1);
    let ((small, low), (large, high)) = (MISS[above - 1], MISS[above]);
    low + (high - low) * (size - small) as f32 / (large - small) as f32
}
