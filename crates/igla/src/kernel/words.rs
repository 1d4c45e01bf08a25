//! Cutting a span of text into words, as a bit for each byte that is inside one.
//!
//! Vectors decide ASCII, and the characters whose first byte only letters have: most of Latin, Cyrillic, Han and
//! Hangul. The others are decoded one by one. The result is that of [`word_length`](crate::unicode::word_length).

use std::ops::RangeInclusive;

use super::marks::{Marks, SPAN};
use crate::unicode::{Class, char_at, class_in_words};
use crate::vector::{Backend, Kernel, Simd, TILE, word_at};

/// The most bytes that a word can be known to have by one load of the bit map.
pub(crate) const MEASURED: usize = 56;

/// The first bytes of two-byte characters, and of three-byte ones, that are all letters.
const SURE_PAIRS: [(u8, u8); 2] = [(0xC4, 0xCA), (0xD0, 0xD1)];
const HAN: (u8, u8) = (0xE5, 0xE9);
const SURE_TRIPLES: [(u8, u8); 2] = [HAN, (0xEB, 0xEC)];

pub(crate) struct Words {
    /// One tile more than a span, for the words that begin at its end, and one for loads that straddle.
    inside: [[u8; 8]; SPAN / TILE + 2],
}

impl Default for Words {
    fn default() -> Self {
        Self { inside: [[0; 8]; _] }
    }
}

impl Words {
    /// Cuts the span at the front of `text`, and clears its marks where no word of the given lengths begins. Returns
    /// how many characters had to be decoded.
    pub(crate) fn cut(
        &mut self,
        backend: Backend,
        (text, unspaced): (&[u8], bool),
        lengths: &RangeInclusive<usize>,
        marks: &mut Marks,
    ) -> usize {
        let inside = &mut self.inside[..=marks.bits().len()];
        let decoded = backend.run(Cut { text, unspaced, inside });
        backend.run(KeepStarts {
            inside,
            lengths: [*lengths.start(), lengths.end() + 1],
            marks: marks.bits_mut(),
        });
        decoded
    }

    /// Marks where words begin and end among the first `count` bytes of `text`, which are at most a span.
    pub(crate) fn mark_edges(&mut self, backend: Backend, text: &[u8], count: usize, marks: &mut Marks) {
        marks.set(count, |marks| {
            let (inside, mut last) = (&mut self.inside[..marks.len()], 0);
            backend.run(Cut { text, unspaced: false, inside });
            for (marks, inside) in marks.iter_mut().zip(inside.iter().copied().map(u64::from_le_bytes)) {
                (*marks, last) = (inside ^ (inside << 1 | last), inside >> 63);
            }
        });
    }

    /// How many bytes of word stand from a place of the span. Over [`MEASURED`] there may be more.
    #[inline(always)]
    pub(crate) fn length(&self, at: usize) -> usize {
        (word_at(self.inside.as_flattened(), at % SPAN / 8) >> (at % 8)).trailing_ones() as usize
    }
}

struct KeepStarts<'a> {
    /// A tile more than the marks.
    inside: &'a [[u8; 8]],
    /// The least length that is wanted, and the least above that is not.
    lengths: [usize; 2],
    marks: &'a mut [u64],
}

impl Kernel for KeepStarts<'_> {
    type Output = ();

    /// The compiler vectorises these loops.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { inside, lengths: [least, too_long], marks } = self;
        // The places from which `run` bytes are inside a word. Past the last tile none is taken to be.
        let (mut runs, mut run, tiles) = ([0; SPAN / TILE + 2], 1, marks.len());
        runs.iter_mut().zip(inside).for_each(|(runs, inside)| *runs = u64::from_le_bytes(*inside));
        marks[0] &= runs[0] & !(runs[0] << 1);
        for (marks, pair) in marks[1..].iter_mut().zip(runs.windows(2)) {
            *marks &= pair[1] & !(pair[1] << 1 | pair[0] >> 63);
        }
        for (length, flip) in [(least.min(TILE), 0), (too_long, u64::MAX)] {
            if length > TILE {
                break;
            }
            while run < length {
                let step = run.min(length - run);
                for i in 0..tiles + 1 {
                    runs[i] &= runs[i] >> step | runs[i + 1] << (TILE - step);
                }
                run += step;
            }
            marks.iter_mut().zip(&runs).for_each(|(marks, runs)| *marks &= runs ^ flip);
        }
    }
}

struct Cut<'a> {
    text: &'a [u8],
    unspaced: bool,
    inside: &'a mut [[u8; 8]],
}

/// The bytes of a tile that lie in any of the ranges.
#[inline(always)]
pub(super) fn within<S: Simd, const N: usize>(simd: S, tile: &[u8], ranges: [(u8, u8); N]) -> u64 {
    let mut bits = 0;
    for part in 0..TILE / S::BYTES {
        let bytes = simd.load(&tile[part * S::BYTES..]);
        let mut mask = simd.within(bytes, ranges[0].0, ranges[0].1);
        for &(low, high) in &ranges[1..] {
            mask = simd.either(mask, simd.within(bytes, low, high));
        }
        bits |= simd.bits(mask) << (part * S::BYTES);
    }
    bits
}

/// Of the characters that begin at `leads`: those that make words, and the combining marks.
#[inline(always)]
fn classify(mut leads: u64, unspaced: bool, decode: impl Fn(usize) -> Option<char>) -> (u64, u64) {
    let (mut words, mut marks) = (0, 0);
    while leads != 0 {
        let at = leads.trailing_zeros() as usize;
        let class = decode(at).map_or(Class::Other, |character| class_in_words(character, unspaced));
        words |= u64::from(class == Class::Word) << at;
        marks |= u64::from(class == Class::Mark) << at;
        leads &= leads - 1;
    }
    (words, marks)
}

impl Kernel for Cut<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        // The bits of the next tile that a character at the end of this one covers, and this tile's last bit.
        let (mut spill, mut last) = (0, 0);
        let mut decoded = 0;
        for (i, inside) in self.inside.iter_mut().enumerate() {
            let (text, mut padded) = (self.text.get(i * TILE..).unwrap_or_default(), [0; TILE + 2]);
            let tile = text.first_chunk().unwrap_or_else(|| {
                padded[..text.len()].copy_from_slice(text);
                &padded
            });
            let ascii = within(simd, tile, [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b'_', b'_')]);
            let mut bits = u128::from(ascii | spill);
            let leads = within(simd, tile, [(0xC2, 0xF4)]);
            if leads != 0 {
                let pairs = within(simd, &tile[1..], [(0x80, 0xBF)]);
                let triples =
                    within(simd, &tile[2..], [(0x80, 0xBF)]) & pairs & within(simd, tile, [(0xE0, 0xEF)]);
                let pairs = pairs & within(simd, tile, [(0xC2, 0xDF)]);
                let sure =
                    within(simd, tile, SURE_PAIRS) & pairs | within(simd, tile, SURE_TRIPLES) & triples;
                let outside = if self.unspaced { within(simd, tile, [HAN]) } else { 0 };
                decoded += (leads & !sure).count_ones() as usize;
                // Each length has a loop of its own, in which decoding does not branch.
                let low = |at: usize| u32::from(tile[at] & 63);
                let classes = if leads & !sure == 0 {
                    [(0, 0); 3]
                } else {
                    [
                        classify(pairs & !sure, false, |at| char::from_u32(low(at) << 6 | low(at + 1))),
                        classify(triples & !sure, self.unspaced, |at| {
                            char::from_u32((low(at) & 15) << 12 | low(at + 1) << 6 | low(at + 2))
                                .filter(|&it| it >= '\u{800}')
                        }),
                        classify(within(simd, tile, [(0xF0, 0xF4)]), self.unspaced, |at| char_at(text, at)),
                    ]
                };
                let covered = |[two, three, four]: [u64; 3]| {
                    (u128::from(two) * 0b11) | (u128::from(three) * 0b111) | (u128::from(four) * 0b1111)
                };
                bits |= covered([
                    classes[0].0 | sure & pairs,
                    classes[1].0 | sure & triples & !outside,
                    classes[2].0,
                ]);
                // A carry runs from the end of a word through the marks that follow it.
                let marks = covered([classes[0].1, classes[1].1, classes[2].1]);
                bits |= marks & !(marks + (marks & (bits << 1 | last)));
            }
            (*inside, spill, last) = ((bits as u64).to_le_bytes(), (bits >> 64) as u64, bits >> 63 & 1);
        }
        decoded
    }
}

#[test]
fn the_sure_first_bytes_begin_only_letters() {
    for character in '\u{80}'..='\u{FFFF}' {
        let first = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let is_sure =
            SURE_PAIRS.iter().chain(&SURE_TRIPLES).any(|range| (range.0..=range.1).contains(&first));
        assert!(!is_sure || class_in_words(character, false) == Class::Word, "{character:?}");
        assert!(!is_sure || crate::unicode::is_unspaced(character) == (HAN.0..=HAN.1).contains(&first));
    }
}
