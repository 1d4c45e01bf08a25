//! Words in a row, each as a number. A *position* is an index into them.

use crate::Comparer;
use crate::words::WORD;

/// Before and after each text stands a *barrier*, a number that equals no word's, so no comparison of two places needs to
/// look out for a text's edge.
#[derive(Clone, Copy)]
pub(crate) struct Strand<'a> {
    pub words: &'a [u32],
    /// The [weights](crate::words::Folded::weight) by the bits of a number under `mask`. Empty if all are whole words.
    pub weights: &'a [u8],
    pub mask: u32,
}

impl Strand<'_> {
    /// Whether some words are characters of a script without spaces.
    pub fn has_light_words(self) -> bool {
        !self.weights.is_empty()
    }

    pub fn weight(self, position: u32) -> u32 {
        let index = self.words[position as usize] & self.mask;
        self.weights.get(index as usize).map_or(WORD, |&weight| weight.into())
    }

    /// Whether these words are long enough for a passage of `min_words`.
    ///
    /// Beyond the default length, characters need only be that many: nobody who asks for twenty means fifty.
    pub fn is_passage(self, mut positions: impl Iterator<Item = u32>, min_words: usize) -> bool {
        let too_light = (min_words.min(Comparer::DEFAULT_MIN_WORDS) as u32 - 1) * WORD;
        let (mut words, mut weight) = (0, 0u32);
        positions.any(|position| {
            (words, weight) = (words + 1, weight.saturating_add(self.weight(position)));
            words >= min_words && weight > too_light
        })
    }
}

pub(crate) fn is_barrier(word: u32) -> bool {
    word >= 1 << 31
}
