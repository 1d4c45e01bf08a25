//! A hash table of whole patterns, for candidates whose length is known: one look-up verifies each.

use super::hits::{NONE, RawMatch};
use super::keys::{HASHED, KEY, Keys};
use super::level::{Edge, Level, Node, seeds};
use super::patterns::Patterns;
use super::trie::AHEAD;
use crate::kernel::direct::same;
use crate::kernel::words::{MEASURED, Words};
use crate::unicode::word_length;
use crate::vector::{Backend, Kernel, Simd, memory};

/// The most bytes in a pattern. Each candidate is hashed whole, so the bound keeps the time linear.
pub(super) const MAX_ENTRY: usize = 128;

pub(super) struct Lexicon {
    level: Level,
    keys: Keys,
    /// Whether there is a pattern of each length.
    lengths: [bool; MAX_ENTRY + 2],
    longest: usize,
}

/// How the length of a candidate is known.
#[derive(Clone, Copy)]
pub(super) enum Length<'a> {
    Fixed(usize),
    /// It is that of the word there, which is read.
    OfWord,
    /// It is that of the word there, in a span that begins at the given offset and has been cut.
    Cut(&'a Words, usize),
    /// It reaches to the next candidate, or to the end of the text.
    ToNext,
}

impl Lexicon {
    /// `ids` ascend. Unless only whole texts are looked up, no pattern among them has more than [`MAX_ENTRY`] bytes.
    pub(super) fn new(backend: Backend, patterns: &Patterns, ids: &[u32], longest: usize) -> Self {
        let mut keys = Keys::new(ids.iter().map(|&id| patterns.get(id)));
        loop {
            let mut lexicon = Self { level: Level::new(ids.len()), keys, lengths: [false; _], longest };
            if backend.run(Fill { lexicon: &mut lexicon, patterns, ids }) {
                return lexicon;
            }
            keys = keys.reseeded();
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.level.memory_usage()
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
        let Self { lexicon: Lexicon { level, keys, lengths, .. }, patterns, ids } = self;
        let (seeds, mut waiting) = (seeds(), [(Edge::default(), 0); 2 * AHEAD]);
        for ids in ids.chunks(waiting.len()) {
            for (waiting, &id) in waiting.iter_mut().zip(ids) {
                let range = patterns.range(id);
                let edge = keys.edge(patterns.padded(), range.start, range.len());
                *waiting = (edge, edge.hash(seeds));
                level.prefetch_hash(waiting.1);
                lengths[range.len().min(MAX_ENTRY + 1)] = true;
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
    found: Vec<RawMatch>,
    /// The places in `found` of hits whose keys are hashes.
    unsure: Vec<u32>,
}

/// Appends the hits among `starts`.
pub(super) struct LookUp<'a> {
    pub lexicon: &'a Lexicon,
    pub patterns: &'a Patterns,
    pub text: &'a [u8],
    pub starts: &'a [u32],
    pub length: Length<'a>,
    pub unspaced: bool,
    pub lists: &'a mut LookUpLists,
    pub hits: &'a mut Vec<RawMatch>,
}

/// The length of the word at `at`, if it is no more than [`MAX_ENTRY`]; otherwise one more than that.
#[inline(never)]
fn read_length(text: &[u8], at: usize, unspaced: bool) -> usize {
    word_length(&text[at..text.len().min(at + MAX_ENTRY + 4)], unspaced).min(MAX_ENTRY + 1)
}

impl LookUp<'_> {
    /// Lists the candidates that have the length of some pattern, and returns how many they are.
    #[inline(always)]
    fn measure(&mut self, mut length: impl FnMut(usize) -> usize) -> usize {
        let (lexicon, found, mut kept) = (self.lexicon, &mut self.lists.found[..], 0);
        for &start in self.starts {
            let length = length(start as usize);
            found[kept] = RawMatch { start, end: start + length as u32, tagged: NONE };
            kept += usize::from(lexicon.lengths[length.min(MAX_ENTRY + 1)]);
        }
        kept
    }

    /// Works out the edges of the listed candidates.
    #[inline(always)]
    fn hash(&mut self, count: usize, edge: impl Fn(usize, usize) -> Edge) {
        let seeds = seeds();
        for (hit, ready) in self.lists.found[..count].iter().zip(&mut self.lists.edges[..count]) {
            let edge = edge(hit.start as usize, (hit.end - hit.start) as usize);
            *ready = (edge, edge.hash(seeds));
        }
    }

    /// Keeps those of the listed candidates whose key is in the table. Returns how many they are, and how many of
    /// them are listed as unsure.
    #[inline(always)]
    fn find<S: Simd>(&mut self, simd: S, count: usize) -> (usize, usize) {
        let (LookUpLists { edges, found, unsure }, level) = (&mut *self.lists, &self.lexicon.level);
        let (edges, found, mut kept, mut listed) = (&edges[..count], &mut found[..count], 0, 0);
        let mut ahead = edges[..if level.is_far() { count } else { 0 }].iter();
        ahead.by_ref().take(AHEAD).for_each(|&(_, hash)| level.prefetch_hash(hash));
        for (i, &(edge, hash)) in edges.iter().enumerate() {
            ahead.next().inspect(|&&(_, hash)| level.prefetch_hash(hash));
            let tagged = level.find_hashed(simd, edge, hash).0.id();
            found[kept] = RawMatch { tagged, ..found[i] };
            unsure[listed] = kept as u32;
            listed += usize::from((tagged != NONE) & (edge.parent & HASHED != 0));
            kept += usize::from(tagged != NONE);
        }
        (kept, listed)
    }

    /// Compares the hits that are unsure, and tells whether all were right. The others lose their ids.
    #[inline(always)]
    fn compare(&mut self, listed: usize) -> bool {
        let (patterns, found, unsure) =
            (self.patterns, &mut self.lists.found[..], &self.lists.unsure[..listed]);
        let mut right = true;
        for batch in unsure.chunks(2 * AHEAD) {
            if self.lexicon.level.is_far() {
                batch.iter().for_each(|&i| patterns.prefetch_range(found[i as usize].tagged));
                for pattern in batch.iter().map(|&i| patterns.get(found[i as usize].tagged).as_ptr_range()) {
                    memory::prefetch(pattern.start);
                    memory::prefetch(pattern.end.wrapping_sub(1));
                }
            }
            for &i in batch {
                let hit = &mut found[i as usize];
                if !same(&self.text[hit.start as usize..], patterns.get(hit.tagged)) {
                    (hit.tagged, right) = (NONE, false);
                }
            }
        }
        right
    }
}

impl Kernel for LookUp<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let (text, keys, most) = (self.text, self.lexicon.keys, self.starts.len());
        if self.lists.found.len() < most {
            self.lists.edges.resize(most, Default::default());
            self.lists.found.resize(most, RawMatch::default());
            self.lists.unsure.resize(most, 0);
        }
        let unspaced = self.unspaced;
        let count = match self.length {
            Length::Fixed(length) => self.measure(|_| length),
            Length::ToNext => {
                let mut ends = self.starts.iter().skip(1);
                self.measure(|at| ends.next().map_or(text.len(), |&end| end as usize) - at)
            }
            Length::OfWord => self.measure(|at| read_length(text, at, unspaced)),
            Length::Cut(words, from) => self.measure(|at| match words.length(at - from) {
                length @ ..=MEASURED => length,
                _ => read_length(text, at, unspaced),
            }),
        };
        // The common cases get loops of their own, without what only the others need.
        match (keys.letters, self.lexicon.longest) {
            (None, ..=KEY) => self.hash(
                count,
                #[inline(always)]
                |at, length| keys.unpacked_edge(text, at, length.min(KEY)),
            ),
            (None, _) => self.hash(
                count,
                #[inline(always)]
                |at, length| keys.unpacked_edge(text, at, length),
            ),
            _ => self.hash(
                count,
                #[inline(always)]
                |at, length| keys.edge(text, at, length),
            ),
        }
        let (count, unsure) = self.find(simd, count);
        if self.compare(unsure) {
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
