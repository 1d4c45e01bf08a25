//! What the engines report: the longest pattern at a start, and the way from it to the shorter ones.
//!
//! The other patterns at that start are the longest one's prefixes, whatever the text. They are linked once, when
//! the matcher is built, so a list of hits stays small however many occurrences it stands for.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::patterns::Patterns;
use crate::vector::memory;

/// The id of no pattern. Ids have this many bits.
pub(super) const NONE: u32 = (1 << 27) - 1;

/// Set beside an id when a shorter pattern of the same group is a prefix of that one.
pub(super) const NESTED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub(crate) struct RawMatch {
    pub start: u32,
    pub end: u32,
    /// An id, perhaps with [`NESTED`].
    pub(super) tagged: u32,
}

impl RawMatch {
    /// A hit that stands for no shorter one.
    pub(crate) fn new(place: Range<u32>, id: u32) -> Self {
        Self { start: place.start, end: place.end, tagged: id }
    }

    #[inline(always)]
    pub(crate) fn id(self) -> u32 {
        self.tagged & NONE
    }

    #[inline(always)]
    pub(crate) fn is_nested(self) -> bool {
        self.tagged & NESTED != 0
    }
}

/// Whether a match may end at an offset inside a longer pattern, as far as that pattern's bytes can tell.
pub(crate) type MayEnd = Box<dyn Fn(&[u8], usize) -> bool + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// The next shorter pattern in a chain.
#[derive(Clone, Copy, Default)]
struct Link {
    tagged: u32,
    /// 0 if there is none.
    length: u32,
    /// The lowest id from that pattern to the chain's end.
    earliest: u32,
}

/// The chains of nested patterns. A prefix that could be no match where the longer pattern stands, such as `cat` in
/// `cats` among whole words, is left out, so that no search has to pass over it.
pub(crate) struct Prefixes {
    /// For each pattern; empty when none is nested.
    links: Vec<Link>,
    /// The same with nothing left out, if folding can make a text irregular.
    whole: Option<Vec<Link>>,
    /// None if every end may.
    may_end: Option<MayEnd>,
}

impl Prefixes {
    pub(crate) fn new(may_end: Option<MayEnd>, keeps_whole: bool) -> Self {
        Self { links: Vec::new(), whole: keeps_whole.then(Vec::new), may_end }
    }

    /// Notes that `prefix`, which is tagged and already linked, is the longest within pattern `id`.
    pub(super) fn link(&mut self, patterns: &Patterns, id: u32, prefix: u32, length: usize) {
        let link = |links: &mut Vec<Link>, is_kept: bool| {
            if links.is_empty() {
                *links = memory::table(patterns.count(), Link::default());
            }
            let (is_nested, prefix, length) = (prefix & NESTED != 0, prefix & NONE, length as u32);
            let next = if is_nested { links[prefix as usize] } else { Link::default() };
            links[id as usize] = match is_kept {
                true if next.length == 0 => Link { tagged: prefix, length, earliest: prefix },
                true => Link { tagged: prefix | NESTED, length, earliest: prefix.min(next.earliest) },
                false => next,
            };
        };
        link(&mut self.links, self.may_end.as_ref().is_none_or(|may_end| may_end(patterns.get(id), length)));
        if let Some(whole) = &mut self.whole {
            link(whole, true);
        }
    }

    pub(super) fn tag(&self, id: u32) -> u32 {
        if self.chains(true).0.get(id as usize).is_some_and(|link| link.length != 0) {
            id | NESTED
        } else {
            id
        }
    }

    /// The chains that hold in a block.
    #[inline]
    pub(crate) fn chains(&self, is_irregular: bool) -> Chains<'_> {
        Chains(self.whole.as_ref().filter(|_| is_irregular).unwrap_or(&self.links))
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of::<Link>() * (self.links.len() + self.whole.as_ref().map_or(0, Vec::len))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Chains<'a>(&'a [Link]);

impl Chains<'_> {
    #[inline(always)]
    fn link_of(&self, hit: RawMatch) -> Option<Link> {
        hit.is_nested().then(|| self.0[hit.id() as usize]).filter(|link| link.length != 0)
    }

    /// Of the shorter patterns that a hit stands for, the one with the lowest id.
    #[inline(always)]
    pub(crate) fn earliest_shorter(&self, patterns: &Patterns, hit: RawMatch) -> Option<RawMatch> {
        let id = self.link_of(hit)?.earliest;
        Some(RawMatch { start: hit.start, end: hit.start + patterns.range(id).len() as u32, tagged: id })
    }

    /// The hit and those that it stands for, longest first.
    #[inline(always)]
    pub(crate) fn chain(&self, hit: RawMatch) -> impl Iterator<Item = RawMatch> {
        std::iter::successors(Some(hit), |&hit| {
            crate::forced::count_steps(1);
            self.link_of(hit).map(|link| RawMatch {
                start: hit.start,
                end: hit.start + link.length,
                tagged: link.tagged,
            })
        })
    }
}

/// Merges two lists that are ordered by start. At one start, hits of the first come first.
pub(super) fn merge(first: &[RawMatch], second: &[RawMatch], out: &mut Vec<RawMatch>) {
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
