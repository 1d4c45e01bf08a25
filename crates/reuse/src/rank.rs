//! Picks the pairs with the highest shares, without holding, or in most cases even visiting, all the others.

use std::cmp::Reverse;

use foldhash::HashSet;

use crate::corpus::Corpus;
use crate::pairing::Pairing;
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
    pub fn new(share: f64, document: usize, other: usize) -> Self {
        Self { share: Reverse(share.to_bits()), document: document as u32, other: other as u32 }
    }
}

/// The best claims so far.
pub(crate) struct Ranking<'a> {
    pairing: &'a Pairing,
    min_share: f64,
    count: usize,
    claims: Vec<Claim>,
    /// Once the list is full, what a claim must beat.
    worst_kept: Option<Claim>,
}

impl<'a> Ranking<'a> {
    /// For the best `count` pairs.
    pub fn new(pairing: &'a Pairing, min_share: f64, count: usize) -> Self {
        Self { pairing, min_share, count, claims: Vec::new(), worst_kept: None }
    }

    fn has_room_for(&self, claim: Claim) -> bool {
        f64::from_bits(claim.share.0) >= self.min_share && self.worst_kept.is_none_or(|worst| claim <= worst)
    }

    pub fn add(&mut self, claim: Claim) {
        if self.has_room_for(claim) && !self.pairing.is_repeat(claim.document as usize, claim.other as usize)
        {
            self.claims.push(claim);
        }
        if self.claims.len() / 2 >= self.count {
            self.keep_best();
            self.worst_kept = self.claims.last().copied();
        }
    }

    fn keep_best(&mut self) {
        self.claims.sort_unstable();
        let mut pairs = HashSet::default();
        self.claims.retain(|&Claim { document, other, .. }| {
            pairs.len() < self.count && pairs.insert((document.min(other), document.max(other)))
        });
    }

    /// The better claim of each pair, best first.
    pub fn finish(mut self) -> Vec<Claim> {
        self.keep_best();
        self.claims
    }
}

/// Adds the claims that can be among the best. `totals` has each document's shared words.
pub(crate) fn add_best(corpus: &Corpus, sweep: &mut Sweep, totals: &[u32], ranking: &mut Ranking) {
    // No claim of a document can beat its total share. Taken in the order of these bounds, most documents need
    // no sweep once the list is full: that is what keeps a sentence found in all of them from costing n².
    let mut bounds: Vec<Claim> = (totals.iter().enumerate())
        .filter(|&(_, &words)| words > 0)
        .map(|(document, &words)| Claim::new(corpus.share(document, words), document, 0))
        .collect();
    bounds.sort_unstable();

    let mut coverage = vec![Coverage::default(); totals.len()];
    let mut others = Vec::new();
    for bound in bounds {
        if !ranking.has_room_for(bound) {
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
            ranking.add(Claim::new(share, document, other));
        }
    }
}
