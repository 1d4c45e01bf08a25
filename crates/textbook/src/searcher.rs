//! Any algorithm, chosen at run time, for any list of patterns.

use crate::checks::distinct;
use crate::index::Index;
use crate::{
    AhoCorasick, Algorithm, Automaton, BadCharacter, Bndm, BoyerMoore, Error, Event, Flow, Hashing, Horspool,
    Kmp, KmpStrong, Naive, Observer, Occurrence, QuickSearch, RabinKarp, Search, ShiftOr, Simd, Symbol,
    TwoWay, WuManber, Z,
};

/// Each pass has tables of its own and reads the whole text, so more would take gigabytes and hours.
const MAX_PASSES: usize = 10_000;

/// An [`Algorithm`] prepared for a list of patterns.
///
/// An algorithm that takes one pattern reads the text once for each, and accepts up to 10,000 of them. An
/// [index](Algorithm::is_index) is built anew for each text.
#[derive(Clone, Debug)]
pub struct Searcher<S> {
    algorithm: Algorithm,
    /// The passes over the text, each with the list position of its first pattern.
    passes: Vec<(usize, Pass<S>)>,
    ordered: bool,
}

#[derive(Clone, Debug)]
enum Pass<S> {
    Naive(Naive<S>),
    Kmp(Kmp<S>),
    KmpStrong(KmpStrong<S>),
    RabinKarp(RabinKarp<S>),
    Z(Z<S>),
    BoyerMoore(BoyerMoore<S>),
    Horspool(Horspool<S>),
    QuickSearch(QuickSearch<S>),
    ShiftOr(ShiftOr<S>),
    Automaton(Automaton<S>),
    TwoWay(TwoWay<S>),
    AhoCorasick(AhoCorasick<S>),
    BadCharacter(BadCharacter<S>),
    Bndm(Bndm<S>),
    WuManber(WuManber<S>),
    Simd(Simd<S>),
    /// A pattern to ask an index for.
    Query(Vec<S>),
}

impl<S: Symbol> Searcher<S> {
    /// Builds the tables. An empty pattern is an error; an empty list matches nothing.
    pub fn new(algorithm: Algorithm, patterns: &[impl AsRef<[S]>]) -> Result<Self, Error> {
        Self::observed(algorithm, patterns, Hashing::default(), &mut ())
    }

    /// Builds the tables while `observer` watches. Only Rabin-Karp uses `hashing`.
    pub fn observed(
        algorithm: Algorithm,
        patterns: &[impl AsRef<[S]>],
        hashing: Hashing,
        observer: &mut impl Observer,
    ) -> Result<Self, Error> {
        let distinct = distinct(patterns)?;
        if distinct.len() > MAX_PASSES && !algorithm.takes_many() {
            return Err(Error::TooLarge {
                what: "patterns for an algorithm that takes one at a time",
                limit: MAX_PASSES,
            });
        }
        let mut passes = Vec::new();
        let is_one_pass = algorithm.takes_many() && !algorithm.is_index();
        for &(id, pattern) in distinct.iter().take(if is_one_pass { 1 } else { usize::MAX }) {
            let pass = match algorithm {
                Algorithm::Naive => Pass::Naive(Naive::new(pattern)?),
                Algorithm::Kmp => Pass::Kmp(Kmp::observed(pattern, observer)?),
                Algorithm::KmpStrong => Pass::KmpStrong(KmpStrong::observed(pattern, observer)?),
                Algorithm::Z => Pass::Z(Z::observed(pattern, observer)?),
                Algorithm::BoyerMoore => Pass::BoyerMoore(BoyerMoore::observed(pattern, observer)?),
                Algorithm::Horspool => Pass::Horspool(Horspool::observed(pattern, observer)?),
                Algorithm::QuickSearch => Pass::QuickSearch(QuickSearch::observed(pattern, observer)?),
                Algorithm::ShiftOr => Pass::ShiftOr(ShiftOr::observed(pattern, observer)?),
                Algorithm::Automaton => Pass::Automaton(Automaton::observed(pattern, observer)?),
                Algorithm::TwoWay => Pass::TwoWay(TwoWay::observed(pattern, observer)?),
                Algorithm::RabinKarp => Pass::RabinKarp(RabinKarp::many(patterns, hashing)?),
                Algorithm::AhoCorasick => Pass::AhoCorasick(AhoCorasick::observed(patterns, observer)?),
                Algorithm::BadCharacter => Pass::BadCharacter(BadCharacter::observed(pattern, observer)?),
                Algorithm::Bndm => Pass::Bndm(Bndm::observed(pattern, observer)?),
                Algorithm::WuManber => Pass::WuManber(WuManber::observed(patterns, observer)?),
                Algorithm::Simd => Pass::Simd(Simd::new(pattern)?),
                Algorithm::SuffixTree | Algorithm::SuffixArray | Algorithm::FmIndex => {
                    Pass::Query(pattern.to_vec())
                }
            };
            passes.push((id, pass));
        }
        Ok(Self { algorithm, passes, ordered: distinct.len() <= 1 })
    }

    /// Searches with the `index` that this algorithm has made of `text`, if it makes one.
    pub(crate) fn search_with(
        &self,
        index: Option<&Index<'_, S>>,
        text: &[S],
        observer: &mut impl Observer,
    ) -> Flow {
        for (first, pass) in &self.passes {
            observer.checkpoint()?;
            let observer = &mut Renumber { first: *first, observer };
            match pass {
                Pass::Naive(pass) => run(pass, text, observer),
                Pass::Kmp(pass) => run(pass, text, observer),
                Pass::KmpStrong(pass) => run(pass, text, observer),
                Pass::RabinKarp(pass) => run(pass, text, observer),
                Pass::Z(pass) => run(pass, text, observer),
                Pass::BoyerMoore(pass) => run(pass, text, observer),
                Pass::Horspool(pass) => run(pass, text, observer),
                Pass::QuickSearch(pass) => run(pass, text, observer),
                Pass::ShiftOr(pass) => run(pass, text, observer),
                Pass::Automaton(pass) => run(pass, text, observer),
                Pass::TwoWay(pass) => run(pass, text, observer),
                Pass::AhoCorasick(pass) => run(pass, text, observer),
                Pass::BadCharacter(pass) => run(pass, text, observer),
                Pass::Bndm(pass) => run(pass, text, observer),
                Pass::WuManber(pass) => run(pass, text, observer),
                Pass::Simd(pass) => run(pass, text, observer),
                Pass::Query(pattern) => index.iter().try_for_each(|index| index.search(pattern, observer)),
            }?;
        }
        Flow::Continue(())
    }
}

impl<S: Symbol> Search<S> for Searcher<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        self.search_with(Index::observed(self.algorithm, text, observer).as_ref(), text, observer)
    }

    fn is_ordered(&self) -> bool {
        self.ordered
    }
}

/// Keeps each loop in a function of its own, so that timings do not depend on how they share registers.
#[inline(never)]
fn run<S>(algorithm: &impl Search<S>, text: &[S], observer: &mut impl Observer) -> Flow {
    algorithm.search(text, observer)
}

/// Turns a pass's pattern numbers into places in the whole list.
struct Renumber<'a, O> {
    first: usize,
    observer: &'a mut O,
}

impl<O: Observer> Observer for Renumber<'_, O> {
    #[inline(always)]
    fn found(&mut self, occurrence: Occurrence) -> Flow {
        self.observer.found(Occurrence { pattern: self.first + occurrence.pattern, ..occurrence })
    }

    #[inline(always)]
    fn event(&mut self, event: Event<'_>) {
        self.observer.event(event);
    }

    #[inline(always)]
    fn checkpoint(&mut self) -> Flow {
        self.observer.checkpoint()
    }
}
