//! The list of patterns, in one buffer.

use std::ops::Range;

use crate::Error;
use crate::vector::{TILE, memory};

/// Ids have 27 bits in the trie.
pub(crate) const MAX_PATTERNS: usize = 100_000_000;
/// Offsets in a block of text have 32 bits, and a folded block can be ten times as long as the longest pattern.
const MAX_LENGTH: usize = 256 << 20;
const MAX_BYTES: usize = u32::MAX as usize - TILE;

pub(crate) struct Patterns {
    /// Ends in a tile of zeros, so that a whole vector can be read at any pattern.
    bytes: Vec<u8>,
    /// Pattern `i` lies between entries `i` and `i + 1`.
    bounds: Vec<u32>,
    longest: usize,
}

impl Patterns {
    /// `append` copies a pattern to the end of the buffer, folding it if need be.
    pub(crate) fn collect(
        patterns: impl Iterator<Item: AsRef<[u8]>>,
        mut append: impl FnMut(&[u8], &mut Vec<u8>),
    ) -> Result<Self, Error> {
        let expected = patterns.size_hint().0;
        if expected > MAX_PATTERNS {
            return Err(Error::TooManyPatterns { limit: MAX_PATTERNS });
        }
        let (mut bytes, mut bounds, mut longest) = (Vec::new(), memory::reserved(expected + 1), 0);
        bounds.push(0);
        for (index, pattern) in patterns.enumerate() {
            let (pattern, before) = (pattern.as_ref(), bytes.len());
            if pattern.is_empty() {
                return Err(Error::EmptyPattern { index });
            }
            if index == MAX_PATTERNS {
                return Err(Error::TooManyPatterns { limit: MAX_PATTERNS });
            }
            if pattern.len() <= MAX_LENGTH {
                append(pattern, &mut bytes);
            }
            if pattern.len().max(bytes.len() - before) > MAX_LENGTH {
                return Err(Error::PatternTooLong { index, limit: MAX_LENGTH });
            }
            if bytes.len() == before {
                return Err(Error::InvisiblePattern { index });
            }
            if bytes.len() > MAX_BYTES {
                return Err(Error::ListTooLarge { limit: MAX_BYTES });
            }
            longest = longest.max(bytes.len() - before);
            bounds.push(bytes.len() as u32);
            if index == 1000 && expected > 10_000 {
                // The first thousand tell how much room the rest will need.
                let mut room = memory::reserved((bytes.len() / 1000 + 2).min(64).saturating_mul(expected));
                room.extend_from_slice(&bytes);
                bytes = room;
            }
        }
        bytes.extend_from_slice(&[0; TILE]);
        Ok(Self { bytes, bounds, longest })
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.bytes.capacity() + size_of::<u32>() * self.bounds.capacity()
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
        self.bounds.shrink_to_fit();
    }

    /// The pattern that holds an offset of the [joined](Self::joined) patterns.
    pub(crate) fn id_at(&self, offset: u32) -> u32 {
        self.bounds.partition_point(|&start| start <= offset) as u32 - 1
    }

    pub(crate) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn longest(&self) -> usize {
        self.longest
    }

    #[inline(always)]
    pub(crate) fn range(&self, id: u32) -> Range<usize> {
        self.bounds[id as usize] as usize..self.bounds[id as usize + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: u32) -> &[u8] {
        &self.bytes[self.range(id)]
    }

    #[inline(always)]
    pub(super) fn prefetch_range(&self, id: u32) {
        memory::prefetch(self.bounds.as_ptr().wrapping_add(id as usize));
    }

    /// All patterns, one after the other.
    pub(crate) fn joined(&self) -> &[u8] {
        &self.bytes[..self.bytes.len() - TILE]
    }

    #[inline(always)]
    pub(super) fn padded(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.count() as u32).map(|id| self.get(id))
    }

    pub(crate) fn are_utf8(&self) -> bool {
        let joined = self.joined();
        joined.is_ascii()
            || str::from_utf8(joined)
                .is_ok_and(|all| self.bounds.iter().all(|&at| all.is_char_boundary(at as usize)))
    }
}
