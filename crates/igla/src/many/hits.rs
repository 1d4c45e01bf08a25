//! What the engines report: the longest pattern at a start, and the way from it to the shorter ones.
//!
//! The other patterns at that start are the longest one's prefixes, whatever the text. They are linked once, when
//! the matcher is built, so a list of hits stays small however many occurrences it stands for.

use std::hint::select_unpredictable;

/// The id of no pattern. Ids have so many bits.
pub(super) const NONE: u32 = (1 << 27) - 1;

/// Set beside an id when a shorter pattern of the same group is a prefix of that one.
pub(super) const NESTED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub(crate) struct Hit {
    pub start: u32,
    pub end: u32,
    /// An id, perhaps with [`NESTED`].
    pub(super) tagged: u32,
}

impl Hit {
    #[inline(always)]
    pub(crate) fn id(self) -> u32 {
        self.tagged & NONE
    }

    #[inline(always)]
    pub(crate) fn is_nested(self) -> bool {
        self.tagged & NESTED != 0
    }
}

/// For each nested pattern: its longest prefix among the patterns (tagged), the length of that, and the lowest id
/// among the pattern and all its prefixes. Empty when no pattern is nested.
#[derive(Default)]
pub(crate) struct Prefixes(Vec<[u32; 3]>);

impl Prefixes {
    /// Notes that `prefix`, which is tagged and already linked, is the longest within pattern `id` of `count`.
    pub(super) fn link(&mut self, count: usize, id: u32, prefix: u32, length: usize) {
        if self.0.is_empty() {
            self.0 = vec![[0; 3]; count];
        }
        self.0[id as usize] = [prefix, length as u32, id.min(self.earliest_of(prefix))];
    }

    pub(super) fn tag(&self, id: u32) -> u32 {
        if self.0.get(id as usize).is_some_and(|link| link[1] != 0) { id | NESTED } else { id }
    }

    fn earliest_of(&self, tagged: u32) -> u32 {
        if tagged & NESTED == 0 { tagged } else { self.0[(tagged & NONE) as usize][2] }
    }

    /// The lowest id in the hit's chain.
    pub(crate) fn earliest(&self, hit: Hit) -> u32 {
        self.earliest_of(hit.tagged)
    }

    /// The hit and those that it stands for, longest first.
    #[inline(always)]
    pub(crate) fn chain(&self, hit: Hit) -> impl Iterator<Item = Hit> {
        std::iter::successors(Some(hit), |hit| {
            hit.is_nested().then(|| {
                let [tagged, length, _] = self.0[hit.id() as usize];
                Hit { start: hit.start, end: hit.start + length, tagged }
            })
        })
    }
}

/// Merges two lists that are ordered by start. At one start, hits of the first come first.
pub(super) fn merge(first: &[Hit], second: &[Hit], out: &mut Vec<Hit>) {
    out.clear();
    out.reserve(first.len() + second.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        let take_first = a.start <= b.start;
        out.push(*select_unpredictable(take_first, a, b));
        i += usize::from(take_first);
        j += usize::from(!take_first);
    }
    out.extend_from_slice(&first[i..]);
    out.extend_from_slice(&second[j..]);
}
