//! A hash table of whole patterns, for candidates whose length is known: one look-up settles each.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::hits::{Hit, NONE};
use super::level::{Edge, Level, Node, mix, seeds};
use super::patterns::Patterns;
use super::trie::AHEAD;
use crate::kernel::direct::same;
use crate::kernel::words::{MEASURED, Words};
use crate::unicode::word_length;
use crate::vector::{Backend, Kernel, Simd, memory, word_at};

/// The most bytes in a pattern. Each candidate is hashed whole, so the bound keeps the time linear.
pub(super) const MAX_ENTRY: usize = 128;

/// The bytes of a key.
const KEY: usize = 8;

/// How some bytes become a key.
#[derive(Clone, Copy)]
enum Keys {
    /// Up to [`KEY`] bytes are their own key. A longer key is a hash with these seeds, and a hit must be compared.
    Hashed([u64; 2]),
    /// The patterns have 8 to 32 bytes and only these letters, which differ in their second and third bits, as A, C, T
    /// and G do. Those bits are the key, so a hit needs no comparing, and saves the wait for its pattern.
    Packed([u8; 4]),
}

impl Keys {
    /// The length stands as the parent. Bytes that can be no pattern get a length that none has.
    #[inline(always)]
    fn edge(self, text: &[u8], at: usize, length: usize) -> Edge {
        match self {
            Self::Hashed(seeds) => {
                let (mut first, mut seed, mut done) = (word_at(text, at), seeds[1], 0);
                let own = first.wrapping_shl(64_u32.wrapping_sub(8 * length as u32));
                while done + 2 * KEY < length {
                    seed = mix(first ^ seeds[0], word_at(text, at + done + KEY) ^ seed);
                    done += 2 * KEY;
                    first = word_at(text, at + done.min(length - 2 * KEY));
                }
                let hash = mix(first ^ seeds[0], word_at(text, at + length.max(KEY) - KEY) ^ seed);
                Edge { parent: length as u32, key: select_unpredictable(length <= KEY, own, hash) }
            }
            Self::Packed(letters) => {
                const ONES: u64 = u64::from_ne_bytes([1; 8]);
                let ([a, c, t, g], mut key, mut foreign) = (letters.map(u64::from), 0, 0);
                for i in 0..4 {
                    let word = word_at(text, at + (i * KEY).min(length - KEY));
                    let (low, high) = (word >> 1 & ONES, word >> 2 & ONES);
                    let spelt = (ONES * a) ^ (low * (a ^ c)) ^ (high * (a ^ t)) ^ ((low & high) * (a ^ c ^ t ^ g));
                    key |= (low | high << 1) << (2 * i);
                    foreign |= word ^ spelt;
                }
                Edge { parent: select_unpredictable(foreign == 0, length as u32, NO_LENGTH), key }
            }
        }
    }
}

const NO_LENGTH: u32 = MAX_ENTRY as u32 + 1;

pub(super) struct Lexicon {
    level: Level,
    keys: Keys,
    /// Whether there is a pattern of each length.
    lengths: [bool; NO_LENGTH as usize + 1],
}

/// How the length of a candidate is known.
#[derive(Clone, Copy)]
pub(super) enum Length<'a> {
    Fixed(usize),
    /// It is that of the word there, which is read.
    OfWord,
    /// It is that of the word there, in a span that begins at the given offset and has been cut.
    Cut(&'a Words, usize),
}

/// The letters of the patterns, if their keys can be packed.
fn four_letters(patterns: &Patterns, ids: &[u32]) -> Option<[u8; 4]> {
    let mut letters = [0, 2, 4, 6];
    for &byte in ids.iter().take(64).flat_map(|&id| patterns.get(id)) {
        letters[usize::from(byte >> 1 & 3)] = byte;
    }
    let fits = |range: Range<usize>| {
        (KEY..=4 * KEY).contains(&range.len())
            && Keys::Packed(letters).edge(patterns.padded(), range.start, range.len()).parent != NO_LENGTH
    };
    ids.iter().all(|&id| fits(patterns.range(id))).then_some(letters)
}

impl Lexicon {
    /// `ids` ascend, and no pattern among them is longer than [`MAX_ENTRY`].
    pub(super) fn new(backend: Backend, patterns: &Patterns, ids: &[u32]) -> Self {
        let (letters, mut seeds) = (four_letters(patterns, ids), seeds());
        loop {
            let keys = letters.map_or(Keys::Hashed(seeds), Keys::Packed);
            let mut lexicon = Self { level: Level::new(ids.len()), keys, lengths: [false; _] };
            if backend.run(Fill { lexicon: &mut lexicon, patterns, ids }) {
                return lexicon;
            }
            seeds = seeds.map(|seed| mix(seed, !seed) | 1);
        }
    }
}

/// Tells whether different patterns got different keys.
struct Fill<'a> {
    lexicon: &'a mut Lexicon,
    patterns: &'a Patterns,
    ids: &'a [u32],
}

impl Kernel for Fill<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self { lexicon: Lexicon { level, keys, lengths }, patterns, ids } = self;
        let (seeds, mut waiting) = (seeds(), [(Edge::default(), 0); 2 * AHEAD]);
        for ids in ids.chunks(waiting.len()) {
            for (waiting, &id) in waiting.iter_mut().zip(ids) {
                let range = patterns.range(id);
                let edge = keys.edge(patterns.padded(), range.start, range.len());
                *waiting = (edge, edge.hash(seeds));
                level.prefetch_hash(waiting.1);
                lengths[range.len()] = true;
            }
            for (&(edge, hash), &id) in waiting.iter().zip(ids) {
                match level.enter(simd, edge, hash) {
                    (number, true) => level.set(number, Node::leaf(id)),
                    (number, false) if patterns.get(level.node(number).id()) == patterns.get(id) => {}
                    _ => return false,
                }
            }
        }
        true
    }
}

#[derive(Default)]
pub(super) struct LookUpLists {
    edges: Vec<(Edge, u32)>,
    found: Vec<Hit>,
    long: Vec<u32>,
}

/// Appends the hits among `starts`.
pub(super) struct LookUp<'a> {
    pub lexicon: &'a Lexicon,
    pub patterns: &'a Patterns,
    pub text: &'a [u8],
    pub starts: &'a [u32],
    pub length: Length<'a>,
    pub lists: &'a mut LookUpLists,
    pub hits: &'a mut Vec<Hit>,
}

/// The length of the word at `at`, if it is no more than [`MAX_ENTRY`]; otherwise one more than that.
#[inline(never)]
fn read_length(text: &[u8], at: usize) -> usize {
    word_length(&text[at..text.len().min(at + MAX_ENTRY + 4)]).min(MAX_ENTRY + 1)
}

impl LookUp<'_> {
    /// Lists the candidates that have the length of some pattern, and returns how many they are.
    #[inline(always)]
    fn measure(&mut self, length: impl Fn(usize) -> usize) -> usize {
        let (lexicon, found, mut kept) = (self.lexicon, &mut self.lists.found[..], 0);
        for &start in self.starts {
            let length = length(start as usize);
            found[kept] = Hit { start, end: start + length as u32, tagged: NONE };
            kept += usize::from(lexicon.lengths[length]);
        }
        kept
    }

    /// Keeps those of the listed candidates whose key is in the table.
    #[inline(always)]
    fn find<S: Simd>(&mut self, simd: S, count: usize) -> usize {
        let (Lexicon { level, keys, .. }, text) = (self.lexicon, self.text);
        let (found, edges) = (&mut self.lists.found[..count], &mut self.lists.edges[..count]);
        let seeds = seeds();
        for (hit, ready) in found.iter().zip(&mut *edges) {
            let edge = keys.edge(text, hit.start as usize, (hit.end - hit.start) as usize);
            *ready = (edge, edge.hash(seeds));
        }
        let (is_far, mut kept) = (level.is_far(), 0);
        for i in 0..count {
            if let Some(&(_, hash)) = edges.get(i + AHEAD).filter(|_| is_far) {
                level.prefetch_hash(hash);
            }
            let tagged = level.find_hashed(simd, edges[i].0, edges[i].1).0.id();
            found[kept] = Hit { tagged, ..found[i] };
            kept += usize::from(tagged != NONE);
        }
        kept
    }

    /// Compares the hits whose keys are hashes, and tells whether all were right. The others lose their ids.
    #[inline(always)]
    fn compare(&mut self, count: usize) -> bool {
        let (patterns, found, long) =
            (self.patterns, &mut self.lists.found[..count], &mut self.lists.long[..]);
        let mut listed = 0;
        for (i, hit) in found.iter().enumerate() {
            long[listed] = i as u32;
            listed += usize::from((hit.end - hit.start) as usize > KEY);
        }
        let long = &long[..listed];
        let ahead = |i: usize, found: &[Hit]| long.get(i).map(|&i| found[i as usize].tagged);
        let (is_far, mut right) = (self.lexicon.level.is_far(), true);
        for i in 0..listed + if is_far { 2 * AHEAD } else { 0 } {
            if is_far {
                ahead(i, found).inspect(|&id| patterns.prefetch_range(id));
                if let Some(id) = ahead(i.wrapping_sub(AHEAD), found) {
                    let pattern = patterns.get(id).as_ptr_range();
                    memory::prefetch(pattern.start);
                    memory::prefetch(pattern.end.wrapping_sub(1));
                }
            }
            let Some(&i) = long.get(i.wrapping_sub(if is_far { 2 * AHEAD } else { 0 })) else { continue };
            let hit = &mut found[i as usize];
            if !same(&self.text[hit.start as usize..], patterns.get(hit.tagged)) {
                (hit.tagged, right) = (NONE, false);
            }
        }
        right
    }
}

impl Kernel for LookUp<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let (text, most) = (self.text, self.starts.len());
        if self.lists.found.len() < most {
            self.lists.edges.resize(most, Default::default());
            self.lists.found.resize(most, Hit::default());
            self.lists.long.resize(most, 0);
        }
        let count = match self.length {
            Length::Fixed(length) => self.measure(|_| length),
            Length::OfWord => self.measure(|at| read_length(text, at)),
            Length::Cut(words, from) => self.measure(|at| match words.length(at - from) {
                length @ ..=MEASURED => length,
                _ => read_length(text, at),
            }),
        };
        let count = self.find(simd, count);
        if matches!(self.lexicon.keys, Keys::Packed(_)) || self.compare(count) {
            self.hits.extend_from_slice(&self.lists.found[..count]);
        } else {
            self.hits.extend(self.lists.found[..count].iter().filter(|hit| hit.tagged != NONE));
        }
    }
}

/// The pattern that equals a text, which is no shorter than the shortest and no longer than the longest.
pub(super) struct LookUpWhole<'a>(pub &'a Lexicon, pub &'a Patterns, pub &'a [u8]);

impl Kernel for LookUpWhole<'_> {
    type Output = Option<u32>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<u32> {
        let Self(lexicon, patterns, text) = self;
        let id = lexicon.level.find(simd, lexicon.keys.edge(text, 0, text.len())).0.id();
        (id != NONE && (text.len() <= KEY || patterns.get(id) == text)).then_some(id)
    }
}
