//! The engine for one pattern.
//!
//! A search goes in rounds of three steps: a sieve picks windows of the text, more anchors pick starts in those
//! windows, and a comparison verifies each start. The sieve adapts to the text ([`tactics`]). Comparing has a
//! budget, and while that is overdrawn [`two_way`] takes over, so the time is linear.

pub(crate) mod rarity;
mod tactics;
mod two_way;

use crate::forced::Forced;
use crate::kernel::anchors::{Anchored, Anchors, Confirm, MAX_ANCHORS, Sift, Starts, WINDOW, Windows};
use crate::kernel::direct::same;
use crate::kernel::samples::{Grams, Sample};
use crate::vector::{Backend, TILE, low_bits, word_at};
use tactics::{Ladder, Sieve, Tactics};
use two_way::TwoWay;

/// How many bytes may be compared for each start passed. Comparing is vectorised, so this much is still faster
/// than Two-Way.
const COMPARISONS_PER_START: usize = 16;

/// A round of this many starts stays in the first cache. In the benchmark `one`, `dna/512K/64` loses 14% if no round
/// is this short, and `polish/512K/8` 20% if all are.
const SHORT_ROUND: usize = 16 << 10;

/// What is worked out from a pattern once.
#[derive(Clone)]
pub(crate) struct Needle {
    pub backend: Backend,
    pub anchors: Anchors,
    grams: Option<Grams>,
    ladder: Ladder,
    /// Whether Two-Way is in charge from the start.
    linear: bool,
}

impl Needle {
    pub(crate) fn new(pattern: &[u8], forced: Forced) -> Self {
        Self::with_grams(pattern, Grams::new(pattern), forced)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.grams.as_ref().map_or(0, Grams::memory_usage)
    }

    pub(crate) fn without_allocation(pattern: &[u8]) -> Self {
        Self::with_grams(pattern, None, Forced::default())
    }

    fn with_grams(pattern: &[u8], grams: Option<Grams>, forced: Forced) -> Self {
        let anchors = if pattern.is_empty() { Anchors::default() } else { rarity::choose(pattern) };
        let ladder = Ladder::new(pattern.len().max(1), grams.as_ref().map(|grams| grams.stride));
        Self { backend: forced.backend(), anchors, grams, ladder, linear: forced.linear }
    }
}

fn first_windows(count: usize) -> Windows {
    std::array::from_fn(|word| low_bits(count.saturating_sub(64 * word)))
}

/// The state of a search for the occurrences of a pattern that is not empty.
#[derive(Clone)]
pub(crate) struct Scan {
    /// The first start that has not been decided.
    pub at: usize,
    /// How many starts the next round may take. It grows, so that finding the first occurrence costs time in
    /// proportion to its distance.
    round_len: usize,
    tactics: Tactics,
    /// How many bytes may still be compared.
    budget: usize,
    two_way: Option<TwoWay>,
    /// For how many more starts Two-Way is in charge, and how many bytes it knows to match at `at`.
    linear: usize,
    known: usize,
    /// The least distance between two occurrences that are reported, and the least start of the next.
    gap: usize,
    floor: usize,
}

impl Scan {
    pub(crate) fn new(needle: &Needle, pattern: &[u8], gap: usize) -> Self {
        let budget = pattern.len().saturating_mul(4).saturating_add(1024);
        let tactics = Tactics::new(needle);
        let linear = if needle.linear { usize::MAX } else { 0 };
        Self { at: 0, round_len: 4096, tactics, budget, two_way: None, linear, known: 0, gap, floor: 0 }
    }

    /// Goes on at another start, perhaps of another text, and keeps what has been learned.
    pub(crate) fn restart(&mut self, at: usize) {
        (self.at, self.known, self.floor) = (at, 0, 0);
    }

    /// Decides some starts from `self.at`, which must be less than `end`; the pattern must fit at all starts
    /// before `end`. Returns the number of occurrences, which are in `found`, counted from the old `self.at`.
    pub(crate) fn round(
        &mut self,
        needle: &Needle,
        search: (&[u8], &[u8]),
        end: usize,
        found: &mut Starts,
    ) -> usize {
        let base = self.at;
        let count = self.occurrences(needle, search, end, found);
        if self.gap <= 1 {
            return count;
        }
        let mut kept = 0;
        for i in 0..count {
            let start = base + found[i] as usize;
            if start >= self.floor {
                found[kept] = found[i];
                (kept, self.floor) = (kept + 1, start + self.gap);
            }
        }
        kept
    }

    /// The same, but occurrences that are too close to another may be among them.
    #[inline]
    fn occurrences(
        &mut self,
        needle: &Needle,
        (text, pattern): (&[u8], &[u8]),
        end: usize,
        found: &mut Starts,
    ) -> usize {
        let base = self.at;
        let end = end.min(base.saturating_add(self.round_len));

        if self.linear > 0 {
            let two_way = self.two_way.get_or_insert_with(|| TwoWay::new(pattern));
            let count = two_way.search((text, pattern), (&mut self.at, &mut self.known), end, found);
            self.linear = self.linear.saturating_sub(self.at - base);
            return count;
        }
        self.known = 0;
        let count = if text.len() + 1 - pattern.len() < TILE {
            self.list_few(text, pattern, end, found)
        } else {
            // Where two anchors are enough for the sieve, four are for confirming.
            let anchors =
                if matches!(self.tactics.sieve(needle), Sieve::Anchors(..=2)) { 4 } else { MAX_ANCHORS };
            let anchors = if pattern.len() <= 4 {
                anchors
            } else {
                anchors.min(self.tactics.telling.next_multiple_of(2))
            };
            let count = self.list(needle, (text, pattern), (end, anchors), found);
            if pattern.len() <= anchors {
                return count;
            }
            count
        };
        self.compare(&text[base..], pattern, base, &mut found[..count])
    }

    /// Lists candidates in a text too short for the kernels.
    fn list_few(&mut self, text: &[u8], pattern: &[u8], end: usize, found: &mut Starts) -> usize {
        let [first, second, ..] = self.tactics.anchors;
        let mut count = 0;
        for (start, (&a, &b)) in
            text[self.at + first..end + first].iter().zip(&text[self.at + second..]).enumerate()
        {
            found[count] = start as u32;
            count += usize::from((a == pattern[first]) & (b == pattern[second]));
        }
        self.at = end;
        count
    }

    /// Lists the starts before `end` at which the first `anchors` anchors are in place.
    fn list(
        &mut self,
        needle: &Needle,
        (text, pattern): (&[u8], &[u8]),
        (end, anchors): (usize, usize),
        found: &mut Starts,
    ) -> usize {
        let (backend, base, sieve) = (needle.backend, self.at, self.tactics.sieve(needle));
        let search = Anchored { text, pattern, anchors: &self.tactics.anchors };
        let (width, skip) = match (sieve, &needle.grams) {
            (Sieve::Samples, Some(grams)) => (grams.stride, grams.misalignment(&text[base..])),
            // A load that straddles two cache lines costs double, so the first anchor's are aligned.
            _ => (WINDOW, (text.as_ptr().addr() + base + search.anchors[0]).wrapping_neg() % TILE),
        };
        let length = ((end - base) / width).min(8 * size_of::<Windows>());
        if length == 0 || skip > 0 {
            let width = if length == 0 { end - base } else { skip };
            let (count, full) = backend.run(Confirm {
                search,
                count: anchors,
                base,
                windows: &first_windows(1),
                width,
                starts: found,
            });
            self.at = full.unwrap_or(base + width);
            return count;
        }
        let windows: Windows = match (sieve, &needle.grams) {
            (Sieve::Samples, Some(grams)) => backend.run(Sample { grams, text: &text[base..], length }),
            (Sieve::Anchors(count), _) => {
                backend.for_loading().run(Sift { search, count: count.into(), base, length })
            }
            _ => first_windows(length),
        };
        let passed: u32 = windows.iter().map(|word| word.count_ones()).sum();

        let confirm = Confirm { search, count: anchors, base, windows: &windows, width, starts: found };
        let (count, full) = if passed == 0 { (0, None) } else { backend.run(confirm) };
        self.at = full.unwrap_or(base + length * width);
        // Sifting further than the list has room for would be wasted.
        let done = self.at - base;
        self.round_len = if count > found.len() / 2 {
            done + 2 * width
        } else if width <= WINDOW && passed as usize > length / 8 {
            // Memory idles while windows are confirmed, and they should still be in the first cache.
            SHORT_ROUND
        } else {
            (4 * done).max(self.round_len).min(1 << 20)
        };
        self.tactics.review(needle, (&text[base..], pattern), (passed as usize, length), width);
        if self.tactics.sieve(needle) != sieve {
            // A sieve on trial must not get a long round, which it might be slow to finish.
            self.round_len = SHORT_ROUND;
        }
        count
    }

    /// Keeps the candidates that are occurrences. They are counted from `base`, where `text` begins.
    fn compare(&mut self, text: &[u8], pattern: &[u8], base: usize, found: &mut [u32]) -> usize {
        let mut count = 0;
        if pattern.len() <= 16 {
            for i in 0..found.len() {
                let start = found[i];
                found[count] = start;
                count += usize::from(same(&text[start as usize..], pattern));
            }
            return count;
        }
        let limit = pattern.len().saturating_mul(4).saturating_add(1 << 20);
        self.budget = self.budget.saturating_add((self.at - base) * COMPARISONS_PER_START).min(limit);
        let (mut miss, mut misses, mut floor) = (None, 0, self.floor.saturating_sub(base));
        for i in 0..found.len() {
            let start = found[i] as usize;
            if start < floor {
                continue;
            }
            let window = &text[start..start + pattern.len()];
            if word_at(window, 0) == word_at(pattern, 0) {
                let Some(left) = self.budget.checked_sub(pattern.len()) else {
                    (self.at, self.linear) = (base + start, pattern.len().saturating_mul(4).max(1 << 14));
                    break;
                };
                self.budget = left;
                if window == pattern {
                    found[count] = start as u32;
                    (count, floor) = (count + 1, start + self.gap);
                    continue;
                }
            }
            (miss, misses) = (Some(window), misses + 1);
        }
        if let Some(window) = miss.filter(|_| misses > 32) {
            // Paid for: the difference is in the first word, or the comparison was charged.
            if let Some(place) = window.iter().zip(pattern).position(|(a, b)| a != b) {
                self.tactics.promote(place);
            }
        }
        count
    }
}
