//! Finds equal grams by Rabin-Karp fingerprints. A fingerprint only proposes: two grams are equal when their
//! words have been found equal.
//!
//! A suffix array of the words with its LCP array (libsais) gives the same answer, but takes several times the
//! processor time on English, whether little or most of it was shared. It orders every suffix, where all that is
//! asked is which grams are equal, and nearly all equal none.

use hashbrown::HashTable;

use igla::pool;

use crate::repeats::{self, Hand};

/// Stands for a gram that no other document has.
pub(crate) const UNSHARED: u32 = u32::MAX;

/// Any odd number with well-mixed bits serves; this is 2^64 over the golden ratio.
const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

pub(crate) fn append(sum: u64, word: u32) -> u64 {
    sum.wrapping_add(word.into()).wrapping_mul(BASE)
}

/// A sum's low bits depend only on the words' low bits, so the high ones are folded in.
pub(crate) fn mix(sum: u64) -> u64 {
    let mixed = (sum ^ sum >> 32).wrapping_mul(BASE);
    mixed ^ mixed >> 32
}

/// Calls `visit` with the position and the fingerprint of each window of `k` words.
#[inline(always)]
pub(crate) fn fingerprints(words: &[u32], k: usize, mut visit: impl FnMut(usize, u64)) {
    if words.len() < k {
        return;
    }
    let weight = BASE.wrapping_pow(k as u32);
    let mut sum = words[..k - 1].iter().fold(0, |sum, &word| append(sum, word));
    for (position, (&first, &last)) in words.iter().zip(&words[k - 1..]).enumerate() {
        sum = append(sum, last);
        visit(position, mix(sum));
        sum = sum.wrapping_sub(weight.wrapping_mul(first.into()));
    }
}

/// For each position, 31 bits of its gram's fingerprint; or `UNSHARED`, if that gram surely occurs once.
fn repeating_prints(words: &[u32], k: usize, threads: usize) -> Vec<u32> {
    let share = words.len().div_ceil(threads);
    let parts = (0..words.len()).step_by(share).map(|start| {
        let rest = &words[start..];
        &rest[..rest.len().min(share.saturating_add(k - 1))]
    });
    let hands = pool::collect(threads, parts.clone(), |part| {
        let mut hand = Hand::new(words.len(), threads);
        fingerprints(part, k, |_, print| hand.deal(print));
        hand
    });
    let mut prints = vec![0; words.len()];
    let jobs = parts.zip(repeats::filter(hands, threads)).zip(prints.chunks_mut(share));
    pool::collect(threads, jobs, |((part, mut answers), prints)| {
        fingerprints(part, k, |at, print| {
            prints[at] = if answers.may_repeat(print) { print as u32 >> 1 } else { UNSHARED }
        });
        prints[part.len().saturating_sub(k - 1)..].fill(UNSHARED);
    });
    prints
}

/// For each position, the position of the first gram that equals the one there; or `UNSHARED`, which is given
/// only to grams that occur once.
pub(crate) fn first_occurrences(words: &[u32], k: usize, threads: usize) -> Vec<u32> {
    struct Seen {
        print: u32,
        latest: u32,
    }
    let spread = |print: u32| u64::from(print) << 33 | u64::from(print);

    // Each fingerprint gives way to its answer.
    let mut firsts = repeating_prints(words, k, threads);
    let mut table = HashTable::<Seen>::new();
    // Where the gram before this one was seen earlier.
    let mut twin = None;
    for at in 0..words.len() {
        let (before, print) = (twin.take(), firsts[at]);
        if print == UNSHARED {
            continue;
        }
        // Inside a copied passage the twin moves along with us, and one word settles the matter.
        if let Some(earlier) = before.map(|twin| twin + 1)
            && words[earlier + k - 1] == words[at + k - 1]
        {
            (firsts[at], twin) = (firsts[earlier], Some(earlier));
            continue;
        }
        let equal =
            |seen: &Seen| seen.print == print && words[seen.latest as usize..][..k] == words[at..][..k];
        if let Some(seen) = table.find_mut(spread(print), equal) {
            let earlier = std::mem::replace(&mut seen.latest, at as u32) as usize;
            (firsts[at], twin) = (firsts[earlier], Some(earlier));
        } else {
            firsts[at] = at as u32;
            table.insert_unique(spread(print), Seen { print, latest: at as u32 }, |seen| spread(seen.print));
        }
    }
    firsts
}
