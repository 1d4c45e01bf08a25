//! A text's words as hashes, which need no vocabulary. Two words that differ may have one hash; that only keeps a little
//! more of a source.

use std::ops::Range;

use foldhash::HashSet;

use crate::disguises::Readings;
use crate::strand::Strand;
use crate::words::{self, Folded, Hyphen, WORD};

/// The two lowest bits of a hash say what the word weighs.
const WEIGHTS: [u8; 4] = [WORD as u8, WORD as u8 / 2, WORD as u8 / 3, WORD as u8 / 4];
pub(super) const WEIGHT_BITS: u32 = 3;
pub(super) const BARRIER: u32 = 1 << 31;

#[inline(always)]
fn hash(word: Folded) -> u32 {
    // The constants are digits of pi. Each holds a control character, so no word makes a factor zero.
    let step = |hash: u64, bytes: u128| {
        let [low, high] =
            [bytes as u64 ^ 0x243F_6A88_85A3_08D3, (bytes >> 64) as u64 ^ 0x1319_8A2E_0370_7344];
        let product = u128::from(low) * u128::from(high ^ hash);
        product as u64 ^ (product >> 64) as u64
    };
    let hash = match word {
        Folded::Short(word) => step(0, word),
        Folded::Long(word) => word.chunks(16).fold(0, |hash, bytes| {
            step(hash, bytes.iter().fold(0, |all, &byte| all << 8 | u128::from(byte)))
        }),
    };
    let weight = word.weight();
    (hash >> 33) as u32 & !WEIGHT_BITS | if weight == WORD { 0 } else { WORD / weight - 1 }
}

/// The weights of a [`Strand`] of these words.
pub(super) fn weights(words: &[u32]) -> &'static [u8] {
    if words.iter().fold(0, |all, word| all | word) & WEIGHT_BITS == 0 { &[] } else { &WEIGHTS }
}

pub(super) fn strand(words: &[u32]) -> Strand<'_> {
    Strand { words, weights: weights(words), mask: WEIGHT_BITS }
}

/// The words of one text, between barriers.
pub(super) struct Hashed {
    pub words: Vec<u32>,
    /// Each word's bytes. The barriers have none, at the two ends.
    pub spans: Vec<[u32; 2]>,
    /// The positions of the words that have a hyphen before them, inside a line.
    pub hyphenated: Vec<usize>,
    /// The words that line ends have broken: the positions of their parts, and their hashes when whole.
    pub broken: Vec<(Range<usize>, u32)>,
}

impl Hashed {
    /// Broken words are in their parts.
    pub fn new(text: &str, readings: &Readings) -> Self {
        let room = text.len() / 4 + 2;
        let (mut words, mut spans) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (mut hyphenated, mut broken, mut previous_end) = (Vec::new(), Vec::new(), usize::MAX);
        words.push(BARRIER);
        spans.push([0; 2]);
        readings.split(
            text,
            0..text.len(),
            #[inline(always)]
            |word, span| {
                match words::hyphen_between(text, std::mem::replace(&mut previous_end, span.end)..span.start)
                {
                    Some(Hyphen::InLine) => hyphenated.push(words.len()),
                    Some(Hyphen::AtLineEnd) => broken.push(words.len()),
                    None => {}
                }
                words.push(hash(word));
                spans.push([span.start as u32, span.end as u32]);
            },
        );
        words.push(BARRIER);
        spans.push([text.len() as u32; 2]);
        let whole = |chain: &[usize]| {
            let parts = chain[0] - 1..chain[chain.len() - 1] + 1;
            let bytes = spans[parts.start][0] as usize..spans[parts.end - 1][1] as usize;
            (parts, hash(Folded::new(&readings.joined(text, bytes))))
        };
        let broken = broken.chunk_by(|a, b| a + 1 == *b).map(whole).collect();
        Self { words, spans, hyphenated, broken }
    }
}

/// What the documents say of hyphens.
#[derive(Default)]
pub(super) struct Spellings {
    pub written: HashSet<u32>,
    compounds: HashSet<[u32; 2]>,
}

impl Spellings {
    pub fn add(&mut self, text: &Hashed) {
        self.written.extend(&text.words);
        self.compounds.extend(text.hyphenated.iter().map(|&at| [text.words[at - 1], text.words[at]]));
    }

    /// Whether a broken word is one word, by the rule of [`Corpus`](crate::corpus::Corpus).
    pub fn is_whole(&self, parts: &[u32], whole: u32) -> bool {
        self.written.contains(&whole)
            || !matches!(*parts, [left, right] if self.compounds.contains(&[left, right]))
    }
}
