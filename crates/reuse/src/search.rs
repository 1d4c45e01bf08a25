//! From the corpus to the ranking of its pairs, and to their passages.
//!
//! Where every run of `min_words` is a passage, the grams alone give the shares, and passages are worked out only for
//! the pairs that are listed. With gaps, or with characters for words, a pair's share is known only from its
//! passages, so every pair that has anything in common is worked out.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla::pool;

use crate::Comparer;
use crate::chains::{Chainer, firm_words};
use crate::corpus::Corpus;
use crate::fingerprints::UNSHARED;
use crate::grams::Grams;
use crate::junctions::Junctions;
use crate::pairing::Pairing;
use crate::rank::{self, Claim, Ranking};
use crate::runs::{Overlap, Run, RunFinder};
use crate::sweep::Sweep;

/// Beyond this many runs in a pair, chains start only from enough of them to hold every word.
const MOST_SEEDS: usize = 10_000;

pub(crate) struct Search<'a> {
    settings: &'a Comparer,
    corpus: &'a Corpus,
    pairing: &'a Pairing,
    grams: Grams,
    junctions: Option<Junctions>,
    needs_chains: bool,
}

/// What one document has in common with another, before it is made into passages.
#[derive(Clone, Default)]
struct Leads {
    stretches: Vec<Range<u32>>,
    junctions: Vec<(u32, u32)>,
}

/// One thread's tools.
struct Worker<'a> {
    search: &'a Search<'a>,
    sweep: Sweep<'a>,
    finder: RunFinder<'a>,
    chainer: Option<Chainer<'a>>,
    /// For each document. All empty between calls.
    leads: Vec<Leads>,
}

impl<'a> Search<'a> {
    pub fn new(settings: &'a Comparer, corpus: &'a Corpus, pairing: &'a Pairing) -> Self {
        let &Comparer { min_words, max_gap, threads, .. } = settings;
        let grams = Grams::new(corpus, min_words, threads);
        let junctions =
            (max_gap > 0).then(|| Junctions::new(corpus, firm_words(min_words), max_gap, threads));
        let is_too_light = |(at, &class): (u32, &u32)| {
            class != UNSHARED && !corpus.strand().is_passage(at..at + grams.k, min_words)
        };
        let needs_chains =
            max_gap > 0 || (corpus.strand().has_light_words() && (0..).zip(&grams.classes).any(is_too_light));
        Self { settings, corpus, pairing, grams, junctions, needs_chains }
    }

    /// Runs `work` on each item, on all threads.
    fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I, IntoIter: Send>,
        work: impl Fn(&mut Worker, I) -> T + Sync,
    ) -> Vec<T> {
        let &Comparer { min_words, max_gap, threads, .. } = self.settings;
        let start = || Worker {
            search: self,
            sweep: Sweep::new(self.corpus, &self.grams, self.pairing),
            finder: RunFinder::new(self.corpus, &self.grams),
            chainer: self.needs_chains.then(|| Chainer::new(self.corpus, min_words, max_gap)),
            leads: vec![Leads::default(); self.corpus.document_count()],
        };
        pool::collect_with(threads, items, start, work)
    }

    /// How many shared words each document has, and the better claim of each of the best `count` pairs.
    pub fn rank(&self, count: usize) -> (Vec<u32>, Vec<Claim>) {
        let (corpus, documents) = (self.corpus, 0..self.corpus.document_count());
        let mut ranking = Ranking::new(self.pairing, self.settings.min_share, count);
        if !self.needs_chains {
            let totals = self.map(documents, |worker, document| worker.sweep.shared_words(document));
            rank::add_best(corpus, &mut Sweep::new(corpus, &self.grams, self.pairing), &totals, &mut ranking);
            return (totals, ranking.finish());
        }
        let is_shared = Vec::from_iter(corpus.words.iter().map(|_| AtomicBool::new(false)));
        let flags =
            |positions: Range<u32>| is_shared[positions.start as usize..positions.end as usize].iter();
        let ranking = Mutex::new(ranking);
        self.map(documents.clone(), |worker, document| {
            let mut claims = Vec::new();
            worker.overlaps(
                document,
                |other| (other > document).then_some(usize::MAX),
                |other, overlap, runs| {
                    runs.iter()
                        .flat_map(Run::sides)
                        .flat_map(flags)
                        .for_each(|flag| flag.store(true, Relaxed));
                    let own = Claim::new(corpus.share(document, overlap.words_here), document, other);
                    claims.push(own.min(Claim::new(
                        corpus.share(other, overlap.words_there),
                        other,
                        document,
                    )));
                },
            );
            let mut ranking = ranking.lock().expect("no thread has panicked");
            claims.into_iter().for_each(|claim| ranking.add(claim));
        });
        let total =
            |document| flags(corpus.positions(document)).filter(|flag| flag.load(Relaxed)).count() as u32;
        (documents.map(total).collect(), ranking.into_inner().expect("no thread has panicked").finish())
    }

    /// What `make` gives for each claim's two documents, their overlap and the runs of its chains.
    pub fn list<T: Send>(
        &self,
        claims: &[Claim],
        make: impl Fn(usize, usize, Overlap, &[Run]) -> T + Sync,
    ) -> Vec<T> {
        let sides = |claim: &Claim| {
            let (own, other) = (claim.document as usize, claim.other as usize);
            // A chain may come out otherwise from the other side.
            if self.needs_chains { (own.min(other), own.max(other)) } else { (own, other) }
        };
        let mut places = Vec::from_iter(claims.iter().map(sides).zip(0usize..));
        places.sort_unstable();
        // One sweep serves all the claims of a document.
        let made = self.map(places.chunk_by(|a, b| a.0.0 == b.0.0), |worker, places| {
            let document = places[0].0.0;
            let place =
                |other| Some(places[places.binary_search_by_key(&other, |(sides, _)| sides.1).ok()?].1);
            // The pairs that will be read get room, and a million pairs still fit in memory.
            let limit = |place: usize| {
                self.settings.max_passages.unwrap_or((2_000_000 / (place + 1)).clamp(20, 10_000))
            };
            let mut made = Vec::new();
            worker.overlaps(
                document,
                |other| place(other).map(limit),
                |other, overlap, runs| {
                    made.push((place(other), make(document, other, overlap, runs)));
                },
            );
            made
        });
        let mut made = Vec::from_iter(made.into_iter().flatten());
        made.sort_unstable_by_key(|(place, _)| *place);
        made.into_iter().map(|(_, made)| made).collect()
    }
}

impl Worker<'_> {
    /// Visits the overlap of `document` with each other one that shares a passage with it and has a `limit` on them.
    /// With chains, their runs are given too.
    fn overlaps(
        &mut self,
        document: usize,
        limit: impl Fn(usize) -> Option<usize>,
        mut visit: impl FnMut(usize, Overlap, &[Run]),
    ) {
        let Self { search, sweep, finder, chainer, leads } = self;
        let Search { corpus, pairing, settings, .. } = search;
        let mut others = Vec::new();
        sweep.stretches(document, |other, stretch| {
            let words = stretch.start..stretch.end + search.grams.k - 1;
            if limit(other).is_some()
                && (chainer.is_none() || corpus.strand().is_passage(words, settings.min_words))
            {
                others.extend(leads[other].stretches.is_empty().then_some(other));
                leads[other].stretches.push(stretch);
            }
        });
        for (here, there) in search.junctions.iter().flat_map(|all| all.twins(corpus.positions(document))) {
            let other = corpus.document_at(there);
            if pairing.compares(document, other) && limit(other).is_some() {
                others.extend(
                    (leads[other].stretches.is_empty() && leads[other].junctions.is_empty()).then_some(other),
                );
                leads[other].junctions.push((here, there));
            }
        }
        for other in others {
            let Leads { stretches, mut junctions } = std::mem::take(&mut leads[other]);
            let limit = limit(other).expect("only such documents have leads");
            let most_runs = if chainer.is_some() { MOST_SEEDS } else { limit };
            let (runs, capped) = finder.runs(document, other, &stretches, most_runs);
            junctions.sort_unstable();
            let mut overlap = match chainer {
                Some(chainer) => chainer.overlap(runs, &junctions),
                None => Overlap::of(runs),
            };
            if overlap.words_here > 0 {
                overlap.capped = capped;
                overlap.keep_longest(limit);
                visit(other, overlap, chainer.as_ref().map_or(&[], |chainer| &chainer.runs));
            }
        }
    }
}
