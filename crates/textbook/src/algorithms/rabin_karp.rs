use std::collections::BTreeMap;

use crate::checks::distinct;
use crate::window::same;
use crate::{Error, Event, Flow, Hashing, Observer, Occurrence, Search, Symbol};

/// Rabin-Karp (1987), for one pattern or many.
///
/// **Idea.** Compare numbers instead of strings. The hash of the next window follows from this one's in
/// constant time: take away the symbol that leaves, and append the one that enters. Only a window that has a
/// pattern's hash is compared with it; if they differ, that was a *collision*.
///
/// **Invariant.** `hash` is the hash of the window. Equal strings have equal hashes, so none is missed.
///
/// **Costs.** O(m) to build. One pass of n hash updates for each distinct pattern length, and up to m
/// comparisons for each occurrence or collision, so O(nm) at worst.
#[derive(Clone, Debug)]
pub struct RabinKarp<S> {
    hashing: Hashing,
    /// For each length, the patterns of that length, sorted by hash.
    by_length: BTreeMap<usize, Vec<Hashed<S>>>,
}

#[derive(Clone, Debug)]
struct Hashed<S> {
    hash: u64,
    id: usize,
    symbols: Vec<S>,
}

impl<S: Symbol> RabinKarp<S> {
    /// Hashes one pattern, which must not be empty, with the default [`Hashing`].
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        Self::many(&[pattern], Hashing::default())
    }

    /// Hashes any number of patterns, none of them empty. [`Hashing::hash`] gives the values.
    pub fn many(patterns: &[impl AsRef<[S]>], hashing: Hashing) -> Result<Self, Error> {
        let mut by_length = BTreeMap::<_, Vec<_>>::new();
        for (id, pattern) in distinct(patterns)? {
            let hashed = Hashed { hash: hashing.hash(pattern), id, symbols: pattern.to_vec() };
            by_length.entry(pattern.len()).or_default().push(hashed);
        }
        by_length.values_mut().for_each(|patterns| patterns.sort_by_key(|pattern| pattern.hash));
        Ok(Self { hashing, by_length })
    }
}

impl<S: Symbol> Search<S> for RabinKarp<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        for (&len, patterns) in self.by_length.range(..=text.len()) {
            let roll = self.hashing.roller(len);
            let mut hash = self.hashing.hash(&text[..len]);
            for start in 0..=text.len() - len {
                observer.checkpoint()?;
                if start > 0 {
                    hash = roll(hash, text[start - 1], text[start + len - 1]);
                }
                observer.event(Event::Hash { start, len, value: hash });
                let Ok(hit) = patterns.binary_search_by_key(&hash, |pattern| pattern.hash) else { continue };
                let first = patterns[..hit].partition_point(|pattern| pattern.hash < hash);
                for pattern in patterns[first..].iter().take_while(|pattern| pattern.hash == hash) {
                    observer.event(Event::HashHit { pattern: pattern.id });
                    if (0..len).all(|j| same(text, start + j, &pattern.symbols, j, observer)) {
                        observer.found(Occurrence { start, end: start + len, pattern: pattern.id })?;
                    } else {
                        observer.event(Event::Collision);
                    }
                }
            }
        }
        Flow::Continue(())
    }

    fn is_ordered(&self) -> bool {
        self.by_length.len() <= 1
    }
}
