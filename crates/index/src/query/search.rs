//! Binary search among the sorted suffixes of one shard. A suffix's *rank* is its place in that order.

use std::cmp::Ordering;
use std::ops::Range;

use memmap2::MmapMut;

use super::bisect::{bisect, gallop, pivot};
use super::patterns::Patterns;
use super::reader::Reader;
use crate::error::Result;
use crate::guide;
use crate::layout::Shard;
use crate::memory::allocate;
use crate::pages::damaged;

/// The scattered reads of text that one search makes cost about as much as reading this many bytes in bulk.
const BYTES_PER_SEARCH: u64 = 1 << 15;

pub(super) struct ShardSearch<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub shard: Shard,
    /// The whole text, where there are enough searches to repay reading it.
    text: Option<MmapMut>,
}

impl<'r, 'a> ShardSearch<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, number: u64, searches: usize) -> Result<Self> {
        let shard = reader.header.shard(number);
        let worthwhile = searches as u64 > 1 + shard.len / BYTES_PER_SEARCH;
        // Without the memory the search still works, page by page.
        let mut text = worthwhile.then(|| allocate(shard.len as usize).ok()).flatten();
        if let Some(text) = &mut text {
            reader.pager.read(shard.text, text)?;
        }
        Ok(Self { reader, shard, text })
    }

    /// The offset in the shard of the suffix of this rank.
    pub fn suffix(&mut self, rank: u64) -> Result<u64> {
        let width = u64::from(self.shard.width());
        let (address, shift) = (self.shard.suffixes() + rank * width / 8, rank * width % 8);
        let mut bytes = [0; 8];
        match self.reader.pager.rest_of_page(address)?.first_chunk() {
            Some(chunk) => bytes = *chunk,
            None => self.reader.pager.read(address, &mut bytes[..(shift + width).div_ceil(8) as usize])?,
        }
        let offset = (u64::from_le_bytes(bytes) >> shift) & ((1 << width) - 1);
        if offset < self.shard.len { Ok(offset) } else { Err(damaged(address)) }
    }

    /// How many bytes the suffix of this rank shares with `pattern`, and how it sorts against it. A suffix
    /// that begins with the pattern is `Equal`.
    fn compare(&mut self, rank: u64, pattern: &[u8]) -> Result<(usize, Ordering)> {
        if let Some(place) = guide::locate(self.shard.len, rank) {
            let key = guide::key(self.reader.pager.rest_of_page(self.shard.guide + place)?);
            let shared = common_prefix(key, pattern);
            match (key.get(shared), pattern.get(shared)) {
                (_, None) => return Ok((shared, Ordering::Equal)),
                (Some(own), Some(wanted)) => return Ok((shared, own.cmp(wanted))),
                (None, Some(_)) => {}
            }
        }
        let offset = self.suffix(rank)?;
        let limit = pattern.len().min((self.shard.len - offset) as usize);
        let mut shared = 0;
        let mut order = limit.cmp(&pattern.len());
        while shared < limit {
            let at = offset + shared as u64;
            let text = match &self.text {
                Some(text) => &text[at as usize..],
                None => self.reader.pager.rest_of_page(self.shard.text + at)?,
            };
            let len = common_prefix(text, &pattern[shared..limit]);
            shared += len;
            if len < text.len() && shared < limit {
                order = text[len].cmp(&pattern[shared]);
                break;
            }
        }
        let within = self.reader.within_document(self.shard.start + offset, &pattern[..shared])?;
        Ok(if within < shared { (within, Ordering::Greater) } else { (shared, order) })
    }

    /// The ranks, among `ranks`, of the suffixes that begin with `pattern`.
    fn ranks_of(&mut self, pattern: &[u8], ranks: Range<u64>) -> Result<Range<u64>> {
        // The search for the first of them also narrows down where they end.
        let mut ends = ranks.clone();
        let start = bisect(ranks, |rank| {
            let order = self.compare(rank, pattern)?.1;
            match order {
                Ordering::Greater => ends.end = rank,
                _ => ends.start = ends.start.max(rank + 1),
            }
            Ok(order.is_ge())
        })?;
        let end = bisect(ends, |rank| Ok(self.compare(rank, pattern)?.1.is_gt()))?;
        Ok(start..end.max(start))
    }

    /// The ranks of the suffixes that begin with each pattern.
    ///
    /// The middle pattern's place divides the suffixes between the patterns before and after it. So with k
    /// patterns a search takes log(n / k) steps, and neighbours in the list read the same pages.
    pub fn ranks_of_all(&mut self, patterns: &Patterns) -> Result<Vec<Range<u32>>> {
        let mut found = vec![0..0; patterns.len()];
        let mut parts = vec![(0..patterns.len(), 0..self.shard.len)];
        while let Some((part, ranks)) = parts.pop() {
            if part.is_empty() {
                continue;
            }
            let middle = part.start.midpoint(part.end);
            let pattern = patterns.get(middle);
            let mut own = self.ranks_of(pattern, ranks.clone())?;
            if own.end == ranks.end && patterns.begins_another(middle) {
                // It may also begin the later pattern that set this bound.
                let beyond = ranks.end..self.shard.len;
                own.end = gallop(beyond, |rank| Ok(self.compare(rank, pattern)?.1.is_gt()))?;
            }
            found[middle] = own.start as u32..own.end as u32;
            parts.push((middle + 1..part.end, own.start..ranks.end));
            parts.push((part.start..middle, ranks.start..own.start));
        }
        Ok(found)
    }

    /// The length of the longest prefix of `pattern` that lies within the shard, and one position of it.
    pub fn longest_prefix(&mut self, pattern: &[u8]) -> Result<(usize, u64)> {
        // It is shared with a neighbour of the pattern's place, and the search visits both.
        let (mut low, mut high, mut best) = (0, self.shard.len, (0, 0));
        while low < high {
            let rank = pivot(low, high);
            let (shared, order) = self.compare(rank, pattern)?;
            best = best.max((shared, rank));
            match order {
                Ordering::Less => low = rank + 1,
                Ordering::Equal => break,
                Ordering::Greater => high = rank,
            }
        }
        Ok((best.0, self.shard.start + self.suffix(best.1)?))
    }

    /// Gives `found` the position and pattern of each occurrence that starts in this shard and ends in a later
    /// one. The suffixes miss these, since they stop at the shard's end.
    pub fn scan_edge(&mut self, patterns: &Patterns, mut found: impl FnMut(u64, usize)) -> Result<()> {
        let end = self.shard.end();
        self.reader.scan(patterns, self.shard.edge(patterns.max_len), |position, pattern| {
            if position + patterns.get(pattern).len() as u64 > end {
                found(position, pattern);
            }
            true
        })
    }
}

/// The number of bytes at the start of `a` and `b` that agree.
pub(super) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let done = 8 * words.take_while(|(a, b)| a == b).count();
    done + a[done..].iter().zip(&b[done..]).take_while(|(a, b)| a == b).count()
}
