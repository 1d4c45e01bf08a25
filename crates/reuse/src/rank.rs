//! Picks the pairs with the highest shares, without holding, or in most cases even visiting, all the others.

use std::cmp::Reverse;

use foldhash::HashSet;

use crate::corpus::Corpus;
use crate::sweep::{Coverage, Sweep};

/// The share of `document` that is in `other`. A pair makes two claims, and ranks by the better. Better claims
/// sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Claim {
    /// The bits of a positive float sort as it does.
    share: Reverse<u64>,
    pub document: u32,
    pub other: u32,
}

impl Claim {
    fn new(share: f64, document: usize, other: usize) -> Self {
        Self { share: Reverse(share.to_bits()), document: document as u32, other: other as u32 }
    }
}

/// The better claim of each of the best `count` pairs, best first. `totals` has each document's shared words.
pub(crate) fn best_pairs(
    corpus: &Corpus,
    sweep: &mut Sweep,
    totals: &[u32],
    min_share: f64,
    count: usize,
) -> Vec<Claim> {
    // No claim of a document can beat its total share. Taken in the order of these bounds, most documents need
    // no sweep once the list is full: that is what keeps a sentence found in all of them from costing n².
    let mut bounds: Vec<Claim> = (totals.iter().enumerate())
        .filter(|&(document, &words)| words > 0 && corpus.share(document, words) >= min_share)
        .map(|(document, &words)| Claim::new(corpus.share(document, words), document, 0))
        .collect();
    bounds.sort_unstable();

    let mut claims = Vec::new();
    let mut worst_kept = None;
    let mut coverage = vec![Coverage::default(); totals.len()];
    let mut others = Vec::new();
    for bound in bounds {
        if worst_kept.is_some_and(|worst| bound > worst) {
            break;
        }
        let document = bound.document as usize;
        let k = sweep.gram_len();
        sweep.stretches(document, |other, stretch| {
            if coverage[other].words == 0 {
                others.push(other);
            }
            coverage[other].add(stretch.start..stretch.end + k - 1);
        });
        for other in others.drain(..) {
            let share = corpus.share(document, std::mem::take(&mut coverage[other]).words);
            let claim = Claim::new(share, document, other);
            if share >= min_share && worst_kept.is_none_or(|worst| claim < worst) {
                claims.push(claim);
            }
        }
        if claims.len() / 2 >= count {
            keep_best(&mut claims, count);
            worst_kept = claims.last().copied();
        }
    }
    keep_best(&mut claims, count);
    claims
}

fn keep_best(claims: &mut Vec<Claim>, count: usize) {
    claims.sort_unstable();
    let mut pairs = HashSet::default();
    claims.retain(|&Claim { document, other, .. }| {
        pairs.len() < count && pairs.insert((document.min(other), document.max(other)))
    });
}
