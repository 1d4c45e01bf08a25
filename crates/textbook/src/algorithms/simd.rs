use std::cmp::Reverse;

use crate::checks::nonempty;
use crate::window::same;
use crate::{Error, Event, Flow, Observer, Occurrence, Search, Symbol};

/// The bytes in a vector register of SSE2, NEON or WebAssembly.
pub(crate) const LANES: usize = 16;

/// The symbols of English text, from rare to common. All others are taken to be rarer still.
const COMMON: &[u8] = b"zqjxkvbywgpfmucdlhrsnioate ";

/// Vector search by two anchors, the method of igla's own engine and of the crate `memchr`.
///
/// **Idea.** One instruction compares 16 symbols with a given one, each in a *lane* of its own. Choose two
/// symbols of the pattern that are likely to be rare, the *anchors*, and test 16 starts at once for each.
/// Only a start that has both is compared with the pattern. The lanes are plain arrays here, which the
/// compiler turns into vector instructions.
///
/// **Invariant.** Every occurrence that starts before the vector has been reported.
///
/// **Costs.** O(m + σ) to choose. n/8 vector tests, and up to m comparisons for each start that passes: few on
/// most texts, but O(nm) at worst. Real engines count that work, and turn to Two-Way when it grows.
#[derive(Clone, Debug)]
pub struct Simd<S> {
    pattern: Vec<S>,
    anchors: [usize; 2],
}

impl<S: Symbol> Simd<S> {
    /// Chooses the anchors. The pattern must not be empty.
    pub fn new(pattern: &[S]) -> Result<Self, Error> {
        let places = 0..nonempty(pattern, 0)?.len();
        let commonness = |j: usize| COMMON.iter().position(|&byte| u32::from(byte) == pattern[j].code());
        let first = places.clone().min_by_key(|&j| commonness(j)).unwrap_or(0);
        // Equal symbols and neighbours often come together, so they tell less.
        let cost = |&j: &usize| (pattern[j] == pattern[first], commonness(j), Reverse(j.abs_diff(first)));
        let second = places.min_by_key(cost).unwrap_or(0);
        Ok(Self { pattern: pattern.to_vec(), anchors: [first, second] })
    }

    /// The anchors' positions in the pattern, the rarer first. A pattern of one symbol has it twice.
    pub fn anchors(&self) -> [usize; 2] {
        self.anchors
    }

    /// Settles the starts of the first `lanes` lanes from `start`. `load` gives the symbols from a position on.
    #[inline(always)]
    fn vector(
        &self,
        text: &[S],
        start: usize,
        lanes: usize,
        load: impl Fn(usize) -> [S; LANES],
        observer: &mut impl Observer,
    ) -> Flow {
        let mut passed = [true; LANES];
        for anchor in 0..2 {
            let (symbols, wanted) = (load(start + self.anchors[anchor]), self.pattern[self.anchors[anchor]]);
            let mut equal = [false; LANES];
            for lane in 0..LANES {
                equal[lane] = symbols[lane] == wanted;
                passed[lane] &= equal[lane];
            }
            observer.event(Event::Lanes { start, anchor, equal: &equal[..lanes] });
        }
        if passed.iter().fold(false, |any, &lane| any | lane) {
            self.check(text, start, &passed[..lanes], observer)?;
        }
        Flow::Continue(())
    }

    /// Out of line, so that the vectors of the common case stay in registers.
    #[inline(never)]
    fn check(&self, text: &[S], first: usize, passed: &[bool], observer: &mut impl Observer) -> Flow {
        let m = self.pattern.len();
        for (start, _) in (first..).zip(passed).filter(|lane| *lane.1) {
            observer.checkpoint()?;
            observer.event(Event::Candidate { pattern: 0, start });
            if (0..m).all(|j| same(text, start + j, &self.pattern, j, observer)) {
                observer.found(Occurrence::at(start, m))?;
            }
        }
        Flow::Continue(())
    }
}

impl<S: Symbol> Search<S> for Simd<S> {
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow {
        let starts = (text.len() + 1).saturating_sub(self.pattern.len());
        let load = |at: usize| *text[at..].first_chunk().expect("the pattern fits at each lane's start");
        for vector in 0..starts / LANES {
            self.vector(text, vector * LANES, LANES, load, observer)?;
        }
        // The spare lanes of the last vector repeat the text's last symbol, and are ignored.
        let load_rest = |at: usize| std::array::from_fn(|lane| text[(at + lane).min(text.len() - 1)]);
        match starts % LANES {
            0 => Flow::Continue(()),
            rest => self.vector(text, starts - rest, rest, load_rest, observer),
        }
    }
}
