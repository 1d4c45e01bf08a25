//! Taking choices out of the engine's hands, so that tests, fuzzers and the measuring of prices reach every method.
//!
//! This is no part of the library's interface, and may change in any release. No setting changes an answer.

use std::cell::Cell;

pub use crate::kernel::gram::Shape;
pub use crate::method::Method;
use crate::vector::Backend;

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

/// The steps that searches have taken on this thread, in the parts that could make a search slower than linear: look-ups
/// in a trie, bytes through an automaton or in a word that is read to its end, and hits and their shorter patterns in the
/// selector. Only a build with debug assertions counts them.
pub fn steps() -> usize {
    STEPS.get()
}

#[inline(always)]
pub(crate) fn count_steps(count: usize) {
    if cfg!(debug_assertions) {
        STEPS.set(STEPS.get().wrapping_add(count));
    }
}

/// What is decided for the engine. The default decides nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forced {
    /// The name of a back end that this processor has.
    pub backend: Option<&'static str>,
    /// The filter of every group, cut down to fit its patterns. The list is then one group.
    pub method: Option<Method>,
    /// Make as many groups as can be.
    pub split: bool,
    /// Go straight to Two-Way or the automaton.
    pub linear: bool,
    /// Do at every block what repays only a long or a dense text: reviews, excerpts, rounds and the fronts of lines.
    pub eager: bool,
    /// The number of starts in a block.
    pub block: Option<usize>,
}

impl Forced {
    pub(crate) fn backend(self) -> Backend {
        let named = self.backend.and_then(|name| Backend::available().find(|backend| backend.name() == name));
        named.unwrap_or_else(Backend::chosen)
    }

    /// Each back end as it comes, and the linear engines.
    pub fn backends() -> Vec<Self> {
        let each =
            Backend::available().map(|backend| Self { backend: Some(backend.name()), ..Self::default() });
        each.chain([Self { linear: true, ..Self::default() }]).collect()
    }

    /// Each method on each back end, in one group or in many.
    pub fn all() -> Vec<Self> {
        let shape = |gram, stride, bits| Shape { gram, stride, bits };
        // A small table is crowded, and a large one is fetched in a pass of its own.
        let methods = [
            Method::Teddy { probes: 1 },
            Method::Teddy { probes: 4 },
            Method::Teddy { probes: 10 },
            Method::Common { bytes: 2 },
            Method::Common { bytes: 3 },
            Method::Grams(shape(3, 1, 8)),
            Method::Grams(shape(16, 1, 8)),
            Method::Grams(shape(2, 2, 4)),
            Method::Grams(shape(7, 2, 8)),
            Method::Grams(shape(4, 4, 8)),
            Method::Grams(shape(16, 4, 8)),
            Method::Grams(shape(8, 8, 8)),
            Method::Grams(shape(11, 8, 8)),
            Method::Grams(shape(16, 16, 8)),
            Method::Grams(shape(8, 2, 17)),
            Method::Grams(shape(16, 16, 18)),
            Method::Words,
        ];
        let mut all = Self::backends();
        for (i, backend) in Backend::available().map(|backend| Some(backend.name())).enumerate() {
            all.push(Self { backend, eager: true, ..Self::default() });
            for (j, method) in methods.map(Some).into_iter().enumerate() {
                let (split, eager) = ((i + j) % 2 == 0, (i + j) % 3 == 0);
                all.push(Self { backend, method, split, eager, ..Self::default() });
            }
        }
        all.push(Self { split: true, linear: true, method: Some(methods[0]), ..Self::default() });
        all
    }
}
