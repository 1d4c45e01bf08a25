//! Cutting a text into words, and folding and hashing them.

use std::ops::Range;

use super::AHEAD;
use crate::fold::{Folded, Folding, UnitNormalizer};
use crate::forced::count_steps;
use crate::kernel::marks::{Marks, SPAN};
use crate::kernel::words::Words;
use crate::many::{mix, seeds};
use crate::unicode::{Class, char_at, class_of, is_ascii_word, word_length};
use crate::vector::{Backend, word_at};
use crate::words::WordTest;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// For each length up to 16, ones in that many bytes.
const KEPT: [[u64; 2]; 17] = {
    let (mut masks, mut length) = ([[u64::MAX; 2]; 17], 0);
    while length < 16 {
        let mask = (1_u128 << (8 * length)) - 1;
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

/// A word begins with a letter, a digit or `_`, and goes on until the test for whole words lets a match end.
pub(super) struct Tokenizer {
    pub backend: Backend,
    pub folding: Folding,
    pub units: Option<UnitNormalizer>,
    pub test: WordTest,
}

#[derive(Default)]
pub(super) struct Buffers {
    words: Words,
    marks: Marks,
    listed: Vec<u32>,
    folded: Vec<u8>,
    pub spare: Folded,
}

impl Tokenizer {
    /// Whether words are those of plain `whole_words`, which the vector kernel finds.
    fn is_plain(&self) -> bool {
        !(self.test.unspaced || self.folding.typography)
    }

    /// The first place in `starts` where a word would begin if none went on there.
    pub fn next_start(text: &[u8], mut starts: Range<usize>) -> Option<usize> {
        starts.find(|&at| char_at(text, at).is_some_and(|character| class_of(character) == Class::Word))
    }

    /// The end of the word that begins at `start`.
    pub fn end(&self, text: &[u8], start: usize) -> usize {
        if self.is_plain() {
            return start + word_length(&text[start..], false);
        }
        let mut at = start;
        while let Some(character) = char_at(text, at) {
            at += character.len_utf8();
            if character.is_ascii() {
                at += text[at..].iter().take_while(|&&byte| is_ascii_word(byte)).count();
            }
            if self.test.may_end(text, at) {
                break;
            }
        }
        at
    }

    /// Appends the start and the end of each word that begins in `starts`, counted from its beginning. The first may be
    /// the rest of a word that began earlier; where that goes on past all the starts, it is left out.
    pub fn cut(&self, text: &[u8], starts: Range<usize>, buffers: &mut Buffers, edges: &mut Vec<u32>) {
        let Some(mut at) = Self::next_start(text, starts.clone()) else { return };
        // Without this, every block inside a very long word would read on to its end.
        if !self.test.may_start(text, at)
            && self.end(&text[..text.len().min(starts.end + AHEAD)], at) > starts.end
        {
            return;
        }
        while at < starts.end {
            let open = if self.is_plain() {
                let (Buffers { words, marks, listed, .. }, count) =
                    (&mut *buffers, SPAN.min(starts.end - at));
                words.mark_edges(self.backend, &text[at..], count, marks);
                edges.extend_from_slice(marks.list(self.backend, at - starts.start, listed));
                at += count;
                edges
                    .pop_if(|_| marks.count(self.backend) % 2 == 1)
                    .map(|start| starts.start + start as usize)
            } else {
                Self::next_start(text, std::mem::replace(&mut at, starts.end)..starts.end)
            };
            if let Some(start) = open {
                at = self.end(text, start);
                count_steps(at - start);
                edges.extend([start, at].map(|edge| (edge - starts.start) as u32));
            }
        }
    }

    /// Appends a word as it is compared.
    #[inline]
    pub fn fold(&self, word: &[u8], out: &mut Vec<u8>, spare: &mut Folded) {
        self.folding.append(self.units.as_ref(), word, out, spare);
    }

    /// Writes the hash of each word, as [`hash`] gives it once the word is folded. One over `longest` gets any hash.
    #[inline(always)]
    pub fn hash_each(
        &self,
        text: &[u8],
        edges: &[u32],
        longest: usize,
        buffers: &mut Buffers,
        out: &mut [u64],
    ) {
        let seeds = seeds();
        for (out, &[start, end]) in out.iter_mut().zip(edges.as_chunks().0) {
            let (start, length) = (start as usize, (end - start) as usize);
            if let (Some(bytes), Some(kept)) = (text[start..].first_chunk::<16>(), KEPT.get(length)) {
                let both = u128::from_le_bytes(*bytes);
                let pair = [both as u64 & kept[0], (both >> 64) as u64 & kept[1]];
                if (pair[0] | pair[1]) & HIGH_BITS == 0 {
                    *out = step(0, pair, seeds);
                    continue;
                }
            }
            *out = self.hash_slowly(&text[start..][..length.min(longest)], buffers);
        }
    }

    #[inline(never)]
    fn hash_slowly(&self, word: &[u8], Buffers { folded, spare, .. }: &mut Buffers) -> u64 {
        folded.clear();
        self.fold(word, folded, spare);
        let length = folded.len();
        folded.extend([0; 16]);
        hash(folded, 0..length)
    }
}

/// The hash of a folded word in `text`.
#[inline]
pub(super) fn hash(text: &[u8], word: Range<usize>) -> u64 {
    let (seeds, end) = (seeds(), word.end);
    word.step_by(16).fold(0, |hash, at| {
        let kept = KEPT[16.min(end - at)];
        step(hash, [word_at(text, at) & kept[0], word_at(text, at + 8) & kept[1]], seeds)
    })
}

/// Takes in 16 bytes. The bit of case is set in each ASCII byte, so that ASCII need not be folded first.
#[inline(always)]
fn step(hash: u64, pair: [u64; 2], seeds: [u64; 2]) -> u64 {
    let [low, high] = pair.map(|bytes| bytes | (!bytes & HIGH_BITS) >> 2);
    mix(low ^ seeds[0], high ^ seeds[1] ^ hash)
}
